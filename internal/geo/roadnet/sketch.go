package roadnet

import (
	"math/bits"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
)

// What a peg is tied to, if not to the piece of road of some number.
const (
	loose = -1
	fixed = -2
)

// A peg is a point of a new road, from which the road is traced to the next.
type peg struct {
	orb.Point
	parent   int // toward the root; -1 for none
	children []int
	weight   float64 // of the road to its parent
	block    int     // that it is in, or -1
	tie      int
	gone     bool
}

// A sketch is trees of new road, free of the lattice. It is smoothed by small changes that keep every rule.
type sketch struct {
	*lattice
	pegs    []peg
	targets targets
	covers  []int    // by block, the pegs in it
	roads   segments // that pegs are tied to
	pieces  []int    // of those roads' lines
}

// add puts a peg after another, or -1.
func (s *sketch) add(p orb.Point, parent, block, tie int) int {
	i := len(s.pegs)
	s.pegs = append(s.pegs, peg{Point: p, parent: -1, tie: tie, block: -1})
	s.enter(i, block)
	if parent >= 0 {
		s.look(i, parent)
		s.hang(i, parent)
	}
	return i
}

func (s *sketch) enter(i, block int) {
	if old := s.pegs[i].block; old >= 0 {
		s.covers[old]--
	}
	if s.pegs[i].block = block; block >= 0 {
		s.covers[block]++
	}
}

// needed reports whether a peg is the only one in its block.
func (s *sketch) needed(i int) bool { return s.pegs[i].block >= 0 && s.covers[s.pegs[i].block] == 1 }

// look readies the tracer for roads among a peg and some others, which may each move by a spacing or two.
func (s *sketch) look(i int, others ...int) {
	reach := 0.0
	for _, other := range others {
		if other >= 0 {
			reach = max(reach, planar.Distance(s.pegs[i].Point, s.pegs[other].Point))
		}
	}
	s.focus(s.pegs[i].Point, 2*(reach+s.spacing))
}

// hang gives a peg another parent, or -1.
func (s *sketch) hang(i, parent int) {
	p := &s.pegs[i]
	if p.parent >= 0 {
		old := &s.pegs[p.parent]
		old.children = slices.DeleteFunc(old.children, func(c int) bool { return c == i })
	}
	if p.parent, p.weight = parent, 0; parent >= 0 {
		s.pegs[parent].children = append(s.pegs[parent].children, i)
		p.weight = s.trace(p.Point, s.pegs[parent].Point)
	}
}

// around returns a peg's neighbours, with -1 for a root's parent, and last itself.
func (s *sketch) around(i int) []int {
	return append(append(append(make([]int, 0, 6), s.pegs[i].parent), s.pegs[i].children...), i)
}

// weigh returns the weight of the bends at some pegs, and of their roads to their parents.
func (s *sketch) weigh(pegs []int) (weight float64) {
	for _, i := range pegs {
		if i < 0 {
			continue
		}
		p := &s.pegs[i]
		if weight += p.weight; p.parent >= 0 && len(p.children) == 1 {
			weight += bendAt(s.pegs[p.parent].Point, p.Point, s.pegs[p.children[0]].Point)
		}
	}
	return weight
}

// copyTo gives a sketch a peg for each node of the tree.
func (t *steiner) copyTo(s *sketch) {
	type waiting struct {
		node int32
		peg  int
	}
	var queue []waiting
	for node, n := range t.nodes {
		if n.root && n.arms != 0 {
			queue = append(queue, waiting{int32(node), s.add(t.points[node], -1, -1, 0)})
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		at := queue[0]
		for arms := t.nodes[at.node].arms; arms != 0; arms &= arms - 1 {
			if way := bits.TrailingZeros32(arms); way != int(t.nodes[at.node].up) {
				next := at.node + t.offsets[way]
				queue = append(queue, waiting{next, s.add(t.points[next], at.peg, int(t.nodes[next].block), loose)})
			}
		}
	}
}

// chains visits each road between two roots, junctions or ends, the nearer to the root first.
func (s *sketch) chains(visit func(from, to int, path orb.LineString)) {
	var starts []int
	for i, p := range s.pegs {
		if p.parent < 0 {
			starts = append(starts, i)
		}
	}
	for k := 0; k < len(starts); k++ {
		for _, i := range s.pegs[starts[k]].children {
			path := orb.LineString{s.pegs[starts[k]].Point}
			for {
				s.look(i, s.pegs[i].parent)
				if path = s.follow(path, path[len(path)-1], s.pegs[i].Point); len(s.pegs[i].children) != 1 {
					break
				}
				i = s.pegs[i].children[0]
			}
			visit(starts[k], i, path)
			starts = append(starts, i)
		}
	}
}
