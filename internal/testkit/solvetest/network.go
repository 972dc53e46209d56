package solvetest

import (
	"iter"
	"math/rand/v2"
	"slices"

	"greenup/solve"
	"greenup/solve/estate"
)

// Looped returns a seeded network for so many blocks, with so many loops, and nodes that are only junctions. Its own
// tree is any one. Costs are in scale with the margins of Random.
func Looped(seed uint64, blocks, loops int) *estate.Network {
	r := dice{rand.New(rand.NewPCG(seed, 0x6c6f6f70))}
	n, nodes := &estate.Network{}, blocks+1+r.IntN(3)
	kept, hauled := float64(r.IntN(2)), float64(r.IntN(2))
	join := func(a, b int) {
		s := estate.Stretch{A: a, B: b, Upkeep: kept * 20 * r.Float64(), Haul: hauled * 2 * r.Float64()}
		if !r.oneIn(6) {
			s.Cost = float64(r.IntN(900))
		}
		n.Stretches = append(n.Stretches, s)
	}
	for node := 1; node < nodes; node++ {
		join(node, r.IntN(node))
		n.Tree = append(n.Tree, node-1)
	}
	for range loops {
		a := r.IntN(nodes)
		join(a, (a+1+r.IntN(nodes-1))%nodes)
	}
	for range blocks {
		n.BlockNode = append(n.BlockNode, r.IntN(nodes))
	}
	return n
}

// Trees yields every tree that spans a connected network.
func Trees(n *estate.Network) iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		var extend func(tree, part []int, next int) bool
		extend = func(tree, part []int, next int) bool {
			if len(tree) == len(part)-1 {
				return yield(tree)
			}
			for i := next; i < len(n.Stretches); i++ {
				a, b, joined := part[n.Stretches[i].A], part[n.Stretches[i].B], slices.Clone(part)
				for node := range joined {
					if joined[node] == b {
						joined[node] = a
					}
				}
				if a != b && !extend(append(slices.Clip(tree), i), joined, i+1) {
					return false
				}
			}
			return true
		}
		parts := make([]int, n.Nodes())
		for node := range parts {
			parts[node] = node
		}
		extend(nil, parts, 0)
	}
}

// OnTree returns a problem with a tree for its roads and the haul taken off its margins, and the legs' upkeep. It
// shares no code with the product.
func OnTree(p *solve.Problem, n *estate.Network, tree []int) (laid *solve.Problem, upkeep []float64) {
	laid = new(*p)
	laid.Legs, laid.Blocks, upkeep = make([]solve.Leg, len(tree)), slices.Clone(p.Blocks), make([]float64, len(tree))
	var walk func(node, leg int, haul float64)
	walk = func(node, leg int, haul float64) {
		for b := range laid.Blocks {
			if block := &laid.Blocks[b]; n.BlockNode[b] == node {
				block.Leg, block.Margin = leg, slices.Clone(block.Margin)
				for t, volume := range block.Volume {
					block.Margin[t] -= haul * volume * p.Discount(t+1)
				}
			}
		}
		for l, i := range tree {
			if s := n.Stretches[i]; l != leg && (s.A == node || s.B == node) {
				laid.Legs[l], upkeep[l] = solve.Leg{Parent: leg, Cost: s.Cost}, s.Upkeep
				walk(s.A+s.B-node, l, haul+s.Haul)
			}
		}
	}
	walk(0, solve.NoLeg, 0)
	return laid, upkeep
}
