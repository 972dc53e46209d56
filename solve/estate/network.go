package estate

import (
	"errors"
	"fmt"
	"slices"

	"greenup/solve"
)

// A Stretch is a piece of road between two nodes, which a tree may use in either direction.
type Stretch struct {
	A, B   int
	Cost   float64 // as Leg.Cost
	Upkeep float64 // as Problem.Upkeep
	Haul   float64 // money for each m³ that goes over it
}

// A Network is the roads among which a problem's tree was chosen. Node 0 stands for all the mills. A tree is a list of
// stretches, in any order, that join every block's node to it and make no loop.
type Network struct {
	Stretches []Stretch
	BlockNode []int
	// Tree is the problem's own. Each block's Price is already less the haul along it.
	Tree []int
}

// Nodes returns the number of nodes.
func (n *Network) Nodes() (nodes int) {
	for _, s := range n.Stretches {
		nodes = max(nodes, s.A, s.B)
	}
	return nodes + 1
}

// Validate returns the first thing that keeps the network from being that of a problem.
func (n *Network) Validate(p *Problem) error {
	for i, s := range n.Stretches {
		switch {
		case min(s.A, s.B) < 0:
			return fmt.Errorf("stretch %d: there is no node %d", i, min(s.A, s.B))
		case !within(s.Cost, 0, largest) || !within(s.Upkeep, 0, largest) || !within(s.Haul, 0, largest):
			return fmt.Errorf("stretch %d: its cost, upkeep and haul must be from 0 to %g", i, largest)
		}
	}
	if len(n.BlockNode) != len(p.Blocks) {
		return fmt.Errorf("the network has %d blocks, and the problem %d", len(n.BlockNode), len(p.Blocks))
	}
	_, err := n.orient(n.Tree)
	return err
}

// An orientation is a tree as it runs out from the mills. Its legs are in the tree's order.
type orientation struct {
	legs []solve.Leg
	leg  []int     // by node, the one that ends there
	haul []float64 // by node, for each m³ from there to the mill
}

func (n *Network) orient(tree []int) (*orientation, error) {
	nodes := n.Nodes()
	touching := make([][]int, nodes)
	for l, i := range tree {
		if i < 0 || i >= len(n.Stretches) {
			return nil, fmt.Errorf("there is no stretch %d", i)
		}
		s := &n.Stretches[i]
		touching[s.A], touching[s.B] = append(touching[s.A], l), append(touching[s.B], l)
	}
	o := &orientation{make([]solve.Leg, len(tree)), slices.Repeat([]int{solve.NoLeg}, nodes), make([]float64, nodes)}
	reached := []int{0}
	for next := 0; next < len(reached); next++ {
		node := reached[next]
		for _, l := range touching[node] {
			s := &n.Stretches[tree[l]]
			switch far := s.A + s.B - node; {
			case l == o.leg[node]:
			case far == 0 || o.leg[far] != solve.NoLeg:
				return nil, fmt.Errorf("stretch %d closes a loop in the tree", tree[l])
			default:
				o.legs[l] = solve.Leg{Parent: o.leg[node], Cost: s.Cost}
				o.leg[far], o.haul[far] = l, o.haul[node]+s.Haul
				reached = append(reached, far)
			}
		}
	}
	if len(reached) <= len(tree) {
		return nil, errors.New("part of the tree reaches no mill")
	}
	for b, node := range n.BlockNode {
		if node < 0 || node >= nodes || node > 0 && o.leg[node] == solve.NoLeg {
			return nil, fmt.Errorf("the tree does not reach block %d", b)
		}
	}
	return o, nil
}

// Lay returns a problem of the network with another tree in the place of its own.
func (n *Network) Lay(p *Problem, tree []int) (*Problem, error) {
	before, err := n.orient(n.Tree)
	if err != nil {
		return nil, err
	}
	after, err := n.orient(tree)
	if err != nil {
		return nil, err
	}
	laid := *p
	laid.Legs, laid.Upkeep, laid.Blocks = after.legs, make([]float64, len(tree)), slices.Clone(p.Blocks)
	for l, i := range tree {
		laid.Upkeep[l] = n.Stretches[i].Upkeep
	}
	for b, node := range n.BlockNode {
		laid.Blocks[b].Leg = after.leg[node]
		laid.Blocks[b].Price += before.haul[node] - after.haul[node]
	}
	return &laid, nil
}
