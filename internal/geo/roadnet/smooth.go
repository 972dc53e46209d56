package roadnet

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"greenup/internal/geo/plane"
)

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

// In spacings: the longest road between two pegs, and the weight that is worth adding to have one peg fewer.
const longest, pegWeight = 6, 0.01

// rehang gives a peg another parent, if that makes some pegs lighter.
func (s *sketch) rehang(i, parent int, affected []int) bool {
	if planar.Distance(s.pegs[i].Point, s.pegs[parent].Point) > longest*s.spacing {
		return false
	}
	before, old := s.weigh(affected), s.pegs[i].parent
	s.look(i, parent, old)
	if s.hang(i, parent); s.weigh(affected) < before {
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
		if other >= 0 && other != i && other != junction && s.rehang(i, other, near) {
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
