package roads

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"greenup/geo/internal/plane"
)

// depth is the metres by which a new road enters a block, so that no rounding leaves it outside.
const depth = 0.25

// targets are blocks that roads must enter.
type targets struct {
	outlines []*plane.Outline
	index    plane.Index
}

func newTargets(blocks []orb.MultiPolygon) (t targets) {
	for _, block := range blocks {
		t.outlines = append(t.outlines, plane.NewOutline(block))
	}
	t.index = plane.NewIndex(len(blocks), func(b int) (orb.Bound, bool) { return t.outlines[b].Bound() })
	return t
}

func (t targets) holds(block int, p orb.Point) bool {
	if !t.outlines[block].Contains(p) {
		return false
	}
	_, _, d := t.outlines[block].Approach(plane.Segment{P: p, Q: p}, depth)
	return d >= depth
}

// at returns a block that holds a point, or -1.
func (t targets) at(p orb.Point) int {
	found := -1
	t.index.Search(p.Bound(), func(b int) {
		if b > found && t.holds(b, p) {
			found = b
		}
	})
	return found
}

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

// sweeps returns how often to go over the pegs: less often where the roads cross very many cells.
func (s *sketch) sweeps(effort float64) int {
	const least, most, mostCells = 16, 60, 5e6
	cells := 3 * float64(len(s.pegs))
	if s.terrain != nil {
		cells *= max(s.spacing/s.terrain.cellSize(), 1)
	}
	return int(effort * min(max(mostCells/cells, least), most))
}

// smooth goes over the pegs in ever smaller steps, with a share of the usual effort.
func (s *sketch) smooth(ctx context.Context, effort float64, progress func(float64)) {
	random, sweeps := rand.New(rand.NewPCG(3, 4)), s.sweeps(effort)
	for sweep := 0; sweep < sweeps && ctx.Err() == nil; sweep++ {
		done := float64(sweep) / float64(sweeps)
		progress(done)
		for i := range len(s.pegs) {
			if s.pegs[i].gone {
				continue
			}
			near := s.around(i)
			s.look(i, near...)
			for range 4 {
				angle, step := 2*math.Pi*random.Float64(), s.spacing*math.Pow(0.02, (done+random.Float64())/2)
				s.move(i, near, orb.Point{s.pegs[i].X() + step*math.Cos(angle), s.pegs[i].Y() + step*math.Sin(angle)})
			}
			if done < 0.6 {
				s.shift(i)
				s.drop(i, near)
			} else if sweep%4 == 0 {
				s.round(i)
			}
		}
	}
}

// move puts a peg at a point, if that is allowed and better.
func (s *sketch) move(i int, near []int, to orb.Point) {
	p := &s.pegs[i]
	if p.tie >= 0 {
		at, _ := s.roads.nearest(to)
		road := s.roads.list[at.segment]
		if to = road.At(at.t); s.pieces[road.line] != p.tie || planar.Distance(to, p.Point) > s.spacing {
			return
		}
	}
	if p.tie == fixed || s.needed(i) && !s.targets.holds(p.block, to) {
		return
	}
	before, from, weights := s.weigh(near), p.Point, make([]float64, 0, 6)
	p.Point = to
	for _, j := range near[1:] {
		q := &s.pegs[j]
		if weights = append(weights, q.weight); q.parent >= 0 {
			if q.weight = s.trace(q.Point, s.pegs[q.parent].Point); q.weight == never {
				break
			}
		}
	}
	if s.weigh(near) >= before {
		for k, weight := range weights {
			s.pegs[near[1+k]].weight = weight
		}
		p.Point = from
	} else if !s.needed(i) && p.tie == loose && len(s.covers) > 0 {
		s.enter(i, s.targets.at(to))
	}
}

// longest is the most spacings between two pegs.
const longest = 6

// rehang gives a peg another parent, if that makes some pegs lighter by a gain, which may be negative.
func (s *sketch) rehang(i, parent int, affected []int, gain float64) bool {
	if planar.Distance(s.pegs[i].Point, s.pegs[parent].Point) > longest*s.spacing {
		return false
	}
	before, old := s.weigh(affected), s.pegs[i].parent
	s.look(i, parent, old)
	if s.hang(i, parent); s.weigh(affected) < before-gain {
		return true
	}
	s.hang(i, old)
	return false
}

// shift moves the junction from which a peg hangs along to the next peg, if that is better.
func (s *sketch) shift(i int) {
	junction := s.pegs[i].parent
	if junction < 0 || len(s.pegs[junction].children) < 2 {
		return
	}
	near := s.around(junction)
	for _, other := range near {
		if other >= 0 && other != i && other != junction && s.rehang(i, other, near, 0) {
			return
		}
	}
}

// drop removes a peg that no block needs, if it is a dead end or the road is as good without it.
func (s *sketch) drop(i int, near []int) {
	p := &s.pegs[i]
	if p.tie != loose || s.needed(i) || len(p.children) > 1 {
		return
	}
	parent, before := p.parent, s.weigh(near)
	s.look(i, s.around(i)...)
	if len(p.children) == 1 {
		child := p.children[0]
		if planar.Distance(s.pegs[child].Point, s.pegs[parent].Point) > longest*s.spacing {
			return
		}
		s.hang(child, parent)
		if s.hang(i, -1); s.weigh(near) > before+pegWeight*s.spacing {
			s.hang(i, parent)
			s.hang(child, i)
			return
		}
	}
	s.hang(i, -1)
	s.enter(i, -1)
	p.gone = true
}

var pegWeight = 0.01

// round puts a peg half way along a long road that has a bend at an end, so that the bend may become a curve.
func (s *sketch) round(i int) {
	parent := s.pegs[i].parent
	if parent < 0 {
		return
	}
	road, ends := plane.Segment{P: s.pegs[i].Point, Q: s.pegs[parent].Point}, []int{i, parent}
	before := s.weigh(ends)
	if road.Length() < 1.5*s.spacing || before-s.pegs[i].weight-s.pegs[parent].weight < bend(0.98) {
		return
	}
	s.look(i, parent)
	middle := road.At(0.5)
	if s.trace(road.P, middle)+s.trace(middle, road.Q) < s.pegs[i].weight+pegWeight*s.spacing {
		added := s.add(middle, parent, -1, loose)
		s.look(i, added)
		s.hang(i, added)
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
