package graph

import (
	"iter"
	"slices"

	"greenup/solve/estate"
)

// A Stance is all that a block's neighbours and its road feel of its regime.
type Stance struct {
	Opens PeriodSet
	Near  PeriodSet // the periods within green-up of those
	First uint8     // the period of its first treatment
}

// A Regime is a path with its sums, for a block of size 1. It never changes once made.
type Regime struct {
	Stance
	Acts    PeriodSet // the periods of its actions
	Key     uint64    // the same for the same actions
	Margin  float64   // toward the objective, apart from the block's price
	Timber  float64   // the volume removed, discounted, which that price multiplies
	Largest float64   // the most volume removed at once
	Terms   []Term    // the volumes removed come first, one for each action
	Actions estate.Regime
	Loads   PeriodSet // the periods in which it removes any volume

	repeats PeriodSet
}

// Regime sums up a path of arcs from a first treatment on; none is the untreated path.
func (g *Graph) Regime(path []int32) *Regime {
	r := &Regime{Stance: Stance{First: uint8(len(g.Start))}, Key: g.key(path)}
	if len(path) > 0 {
		r.First = g.Arcs[path[0]].Period
	}
	idle, actions, terms := g.IdleBefore(int(r.First)), 0, 0
	for _, arc := range path {
		if terms += int(g.Arcs[arc].End - g.Arcs[arc].First); g.Arcs[arc].Treatment != estate.None {
			actions++
		}
	}
	r.Terms = append(make([]Term, actions, actions+len(idle)+terms), idle...)
	r.Actions = slices.Grow(r.Actions, actions)
	for _, arc := range path {
		a := &g.Arcs[arc]
		r.Terms = append(r.Terms, g.Terms[a.First:a.End]...)
		if a.Treatment == estate.None {
			continue
		}
		r.Terms[len(r.Actions)] = Term{Amount: a.Volume, Slot: int32(a.Period), Period: a.Period}
		r.Actions = append(r.Actions, estate.Action{Period: int(a.Period) + 1, Treatment: int(a.Treatment)})
		r.Margin += a.Margin
		r.Timber += a.Volume * g.set.Discount[a.Period]
		r.Largest = max(r.Largest, a.Volume)
		if r.Acts.Add(int(a.Period)); a.Opening != Closed {
			r.Opens.Add(int(a.Period))
			r.Near = r.Near.Or(g.set.Close[a.Period])
		}
		if a.Volume > 0 {
			r.Loads.Add(int(a.Period))
		}
		if a.Opening == Repeat {
			r.repeats.Add(int(a.Period))
		}
	}
	return r
}

// Cuts returns the terms for the volume that each action removes.
func (r *Regime) Cuts() []Term { return r.Terms[:len(r.Actions)] }

// IdleBefore returns the terms of the untreated path before a period.
func (g *Graph) IdleBefore(period int) []Term {
	n, _ := slices.BinarySearchFunc(g.Idle, period, func(t Term, period int) int { return int(t.Period) - period })
	return g.Idle[:n]
}

func (g *Graph) key(path []int32) (key uint64) {
	for _, arc := range path {
		if a := &g.Arcs[arc]; a.Treatment != estate.None {
			key = Mix(key, uint64(a.Period)<<16|uint64(a.Treatment))
		}
	}
	return key
}

// All returns every regime, by the period of its first treatment. The caller has seen that Paths is small.
func (g *Graph) All() []*Regime {
	g.once.Do(func() {
		g.all = make([]*Regime, 0, int(g.Paths))
		var extend func(path []int32, n int32)
		extend = func(path []int32, n int32) {
			if n == Sink {
				g.all = append(g.all, g.Regime(path))
			}
			for arc := g.Out[n]; arc < g.Out[n+1]; arc++ {
				extend(append(path, arc), g.Arcs[arc].To)
			}
		}
		path := make([]int32, 0, len(g.Start))
		for _, n := range g.Start {
			if n != Sink {
				extend(path, n)
			}
		}
		if g.Rests {
			g.all = append(g.all, g.Least)
		}
	})
	return g.all
}

// Nearest returns the regime that takes as many of the wanted actions as it can, one after
// another, and no others but what a lock demands. It takes none that removes more than the ceiling.
func (g *Graph) Nearest(wanted estate.Regime, ceiling float64) *Regime {
	choose := func(n int32) (arc int32, asked bool) {
		for arc = g.Out[n]; arc < g.Out[n+1]; arc++ {
			if a := &g.Arcs[arc]; int(a.Treatment) == wanted.At(int(a.Period)+1) && a.Volume <= ceiling {
				return arc, true
			}
		}
		return g.Out[n], false
	}
	for _, action := range wanted {
		arc, asked := choose(g.Start[action.Period-1])
		if !asked {
			continue
		}
		path := []int32{arc}
		for g.Arcs[arc].To != Sink {
			arc, _ = choose(g.Arcs[arc].To)
			path = append(path, arc)
		}
		return g.Regime(path)
	}
	return g.Least
}

// After yields the treatments that can follow a regime's last, in a graph that has no lock.
func (g *Graph) After(r *Regime) iter.Seq[*Arc] {
	return func(yield func(*Arc) bool) {
		nodes, last := g.Start, 0
		if n := len(r.Actions); n > 0 {
			nodes, last = g.Start[r.First:][:1], r.Actions[n-1].Period
		}
		for _, n := range nodes {
			for n != Sink {
				arcs := g.ArcsOf(n)
				n = Sink
				for i := range arcs {
					if a := &arcs[i]; int(a.Treatment) == r.Actions.At(int(a.Period)+1) {
						n = a.To
					} else if int(a.Period) >= last && !yield(a) {
						return
					}
				}
			}
		}
	}
}
