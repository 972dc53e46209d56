package graph

import (
	"math"
	"slices"

	"greenup/solve"
)

// A Pricing says what each part of a regime gains for one block, and holds the best paths under that.
type Pricing struct {
	Margin   float64                               // for each unit of an arc's margin
	Slots    []float64                             // for each unit of a term; the first T are for an arc's volume
	Openings [Repeat + 1][solve.MaxPeriods]float64 // by kind and period
	Loads    [solve.MaxPeriods]float64             // for removing any volume, by period
	Ceiling  float64                               // arcs that remove more volume are barred

	best []float64 // by node
}

// NewPricing returns a pricing under which nothing gains anything.
func (s *Set) NewPricing() *Pricing {
	return &Pricing{Slots: make([]float64, len(s.Channels)*s.T), Ceiling: math.Inf(1)}
}

func (p *Pricing) gain(g *Graph, a *Arc) float64 {
	if a.Volume > p.Ceiling {
		return math.Inf(-1)
	}
	gain := p.Margin*a.Margin + p.Slots[a.Period]*a.Volume + p.Openings[a.Opening][a.Period]
	if a.Volume > 0 {
		gain += p.Loads[a.Period]
	}
	for i := a.First; i < a.End; i++ {
		gain += g.Terms[i].Amount * p.Slots[g.Terms[i].Slot]
	}
	return gain
}

// Nodes returns the number of nodes.
func (g *Graph) Nodes() int { return len(g.Out) - 1 }

// Price finds the longest paths. It fills in each node's best arc, as its place among that node's, and the
// gain of the best regime whose first treatment is in each period or never: minus infinity if there is none.
func (g *Graph) Price(p *Pricing, picks []uint8, gains []float64) {
	p.best = slices.Grow(p.best[:0], len(picks))[:len(picks)]
	best, terms, slots := p.best, g.Terms, p.Slots
	best[Sink] = 0
	for n := 1; n < len(picks); n++ {
		most, pick, arcs := math.Inf(-1), 0, g.ArcsOf(int32(n))
		for place := range arcs {
			a := &arcs[place]
			gain := best[a.To]
			if a.Treatment >= 0 { // gain is written out here, as this loop is most of the bound's time
				if a.Volume > p.Ceiling {
					continue
				}
				gain += p.Margin*a.Margin + slots[a.Period]*a.Volume + p.Openings[a.Opening][a.Period]
				if a.Volume > 0 {
					gain += p.Loads[a.Period]
				}
			}
			for i := a.First; i < a.End; i++ {
				gain += terms[i].Amount * slots[terms[i].Slot]
			}
			if gain > most {
				most, pick = gain, place
			}
		}
		best[n], picks[n] = most, uint8(pick)
	}
	waited, idle := 0.0, g.Idle
	for t, n := range g.Start {
		if gains[t] = math.Inf(-1); n != Sink {
			gains[t] = waited + best[n]
		}
		for ; len(idle) > 0 && int(idle[0].Period) == t; idle = idle[1:] {
			waited += idle[0].Amount * slots[idle[0].Slot]
		}
	}
	if gains[len(g.Start)] = math.Inf(-1); g.Rests {
		gains[len(g.Start)] = waited
	}
}

// Path appends the arcs that the picks lead along, from a first treatment in a period or never.
func (g *Graph) Path(path []int32, picks []uint8, first int) []int32 {
	if first == len(g.Start) {
		return path
	}
	return g.onward(path, picks, g.Start[first])
}

func (g *Graph) onward(path []int32, picks []uint8, n int32) []int32 {
	for n != Sink {
		arc := g.Out[n] + int32(picks[n])
		path, n = append(path, arc), g.Arcs[arc].To
	}
	return path
}

// Gain returns what a regime gains.
func (p *Pricing) Gain(r *Regime) float64 {
	if r.Largest > p.Ceiling {
		return math.Inf(-1)
	}
	gain := p.Margin * r.Margin
	for _, t := range r.Terms {
		gain += t.Amount * p.Slots[t.Slot]
	}
	for t := range r.Loads.All() {
		gain += p.Loads[t]
	}
	for t := range r.Opens.All() {
		if r.repeats.Has(t) {
			gain += p.Openings[Repeat][t]
		} else {
			gain += p.Openings[Fresh][t]
		}
	}
	return gain
}

// least finds the graph's Least, given a pricing under which nothing gains. Ties go to
// a node's first arc, which is the one that waits.
func (g *Graph) least(p *Pricing) *Regime {
	if g.Rests {
		return g.Regime(nil)
	}
	for t := range g.Start {
		p.Openings[Fresh][t], p.Openings[Repeat][t] = -1, -1
	}
	picks, gains := make([]uint8, g.Nodes()), make([]float64, len(g.Start)+1)
	g.Price(p, picks, gains)
	first := len(g.Start) - 1
	for g.Start[first] == Sink {
		first--
	}
	return g.Regime(g.Path(nil, picks, first))
}
