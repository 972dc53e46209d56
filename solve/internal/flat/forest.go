// Package flat lays a problem out in flat arrays for the solvers' inner loops,
// and keeps a schedule's figures up to date as single blocks move.
//
// Here periods count from 0, and period T means never, so that "earliest" is
// a plain minimum. Blocks and legs are renumbered along the road tree.
package flat

import (
	"cmp"
	"math"
	"slices"

	"greenup/solve"
)

// A Plan gives each block, in the forest's order, its period.
type Plan []uint8

// A Choice is what cutting one block in one period yields.
type Choice struct{ Margin, Volume float64 }

// A Forest is a read-only problem.
type Forest struct {
	Problem *solve.Problem
	Rules   solve.Rules
	N, T    int // blocks and periods
	Stride  int // T+1: block b in period t is at b*Stride+t

	Choices []Choice
	Allowed []bool // a locked block keeps its lock even where another restriction bars it
	Area    []float64
	Source  []int32 // each block's index in Problem

	Roads
	Discount []float64 // by period; 0 for never

	// Money, Volume and Hectares are those of a typical block. They scale
	// temperatures and steps to the data's own units.
	Money, Volume, Hectares float64

	Old *OldForest // nil when there is no floor

	links     []int32 // block b's neighbours are links[linkStart[b]:linkStart[b+1]]
	linkStart []int32
	close     []PeriodSet // the periods within green-up of each period
}

// New lays out a valid problem.
func New(p *solve.Problem) *Forest {
	f := &Forest{Problem: p, Rules: p.Rules, N: len(p.Blocks), T: p.Periods, Stride: p.Periods + 1}
	f.Discount, f.close = make([]float64, f.Stride), make([]PeriodSet, f.Stride)
	for t := range f.T {
		f.Discount[t] = p.Discount(t + 1)
		for u := range f.T {
			if p.Rules.TooClose(t+1, u+1) {
				f.close[t].Add(u)
			}
		}
	}
	neighbours := p.Neighbours()
	legOf := f.layRoads(p)
	f.Source = nearbyOrder(neighbours)
	slices.SortStableFunc(f.Source, func(a, b int32) int { return cmp.Compare(legOf[a], legOf[b]) })
	f.attachBlocks(legOf)
	f.layChoices(p)
	f.layLinks(neighbours)
	f.banOversized()
	f.measure()
	f.Old = newOldForest(f)
	return f
}

// nearbyOrder lists the blocks breadth first, which keeps neighbours close in memory.
func nearbyOrder(neighbours [][]int) []int32 {
	order := make([]int32, 0, len(neighbours))
	seen := make([]bool, len(neighbours))
	for start, next := 0, 0; start < len(neighbours); start++ {
		if !seen[start] {
			seen[start] = true
			order = append(order, int32(start))
		}
		for ; next < len(order); next++ {
			for _, c := range neighbours[order[next]] {
				if !seen[c] {
					seen[c] = true
					order = append(order, int32(c))
				}
			}
		}
	}
	return order
}

func (f *Forest) layChoices(p *solve.Problem) {
	f.Choices, f.Allowed = make([]Choice, f.N*f.Stride), make([]bool, f.N*f.Stride)
	f.Area = make([]float64, f.N)
	for b, source := range f.Source {
		block := &p.Blocks[source]
		f.Area[b] = block.Area
		for t := range f.T {
			f.Choices[b*f.Stride+t] = Choice{block.Margin[t], block.Volume[t]}
			f.Allowed[b*f.Stride+t] = block.Lock == t+1 || p.Allowed(int(source), t+1)
		}
		f.Allowed[b*f.Stride+f.T] = block.Lock == 0
	}
}

func (f *Forest) layLinks(neighbours [][]int) {
	place := make([]int32, f.N)
	for b, source := range f.Source {
		place[source] = int32(b)
	}
	f.linkStart = make([]int32, f.N+1)
	for b, source := range f.Source {
		if f.Rules.Greenup > 0 {
			for _, c := range neighbours[source] {
				f.links = append(f.links, place[c])
			}
		}
		slices.Sort(f.links[f.linkStart[b]:])
		f.linkStart[b+1] = int32(len(f.links))
	}
}

func (f *Forest) measure() {
	var money, volume, area, count float64
	for b := range f.N {
		area += f.Area[b] / float64(f.N)
		var most Choice
		for i := b * f.Stride; i < b*f.Stride+f.T; i++ {
			if f.Allowed[i] {
				most = Choice{max(most.Margin, math.Abs(f.Choices[i].Margin)), max(most.Volume, f.Choices[i].Volume)}
			}
		}
		if most != (Choice{}) {
			money, volume, count = money+most.Margin, volume+most.Volume, count+1
		}
	}
	f.Money, f.Volume = cmp.Or(money/max(count, 1), 1), cmp.Or(volume/max(count, 1), 1)
	f.Hectares = cmp.Or(area, 1)
}

// Neighbours returns a block's neighbours in ascending order; none when green-up is off.
func (f *Forest) Neighbours(b int) []int32 { return f.links[f.linkStart[b]:f.linkStart[b+1]] }

// Links returns the number of (block, neighbour) links, two for each pair.
func (f *Forest) Links() int { return len(f.links) }

// Link returns the number below Links that stands for a pair, if a and b are neighbours.
func (f *Forest) Link(a, b int) (link int, neighbours bool) {
	a, b = min(a, b), max(a, b)
	i, found := slices.BinarySearch(f.Neighbours(a), int32(b))
	return int(f.linkStart[a]) + i, found
}

// Close reports whether cuts in periods t and u fall within green-up of each other.
func (f *Forest) Close(t, u int) bool { return f.close[t].Has(u) }

// Plan converts a schedule. A period that a block may not take becomes its lock, or never.
func (f *Forest) Plan(s solve.Schedule) Plan {
	plan := make(Plan, f.N)
	for b, source := range f.Source {
		t := f.T
		if lock := f.Problem.Blocks[source].Lock; lock != 0 {
			t = lock - 1
		} else if s != nil && s[source] != solve.Never && f.Allowed[b*f.Stride+s[source]-1] {
			t = s[source] - 1
		}
		plan[b] = uint8(t)
	}
	return plan
}

// Schedule converts a plan.
func (f *Forest) Schedule(plan Plan) solve.Schedule {
	s := make(solve.Schedule, f.N)
	for b, t := range plan {
		s[f.Source[b]] = (int(t) + 1) % f.Stride
	}
	return s
}

// A PeriodSet holds periods, up to solve.MaxPeriods.
type PeriodSet struct{ low, high uint64 }

// Add puts t in the set.
func (s *PeriodSet) Add(t int) {
	s.low |= 1 << uint(t)
	s.high |= 1 << uint(t-64)
}

// Has reports whether t is in the set.
func (s PeriodSet) Has(t int) bool {
	word := s.low
	if t >= 64 {
		word = s.high
	}
	return word>>(t&63)&1 != 0
}

// Mix folds a value into a hash key.
func Mix(key, value uint64) uint64 {
	key = (key ^ value ^ 0x2545f4914f6cdd1d) * 0x9e3779b97f4a7c15
	return key ^ key>>29
}
