package graph

import (
	"math"
	"slices"

	"greenup/solve"
)

// A Quartet holds the pricings of four blocks that share a graph, side by side. Most of the work of
// pricing is in reading the graph, so the four take little longer than one.
type Quartet struct {
	margin, ceiling four
	slots           []four
	openings        [Repeat + 1][solve.MaxPeriods]four
	loads           [solve.MaxPeriods]four

	picks [4][]uint8
	gains [4][]float64
	best  []four
}

type four [4]float64

// Seat takes a copy of the pricing for one of the four, with the lists that Graph.Price would fill in for it.
func (q *Quartet) Seat(i int, p *Pricing, picks []uint8, gains []float64) {
	i &= 3
	q.margin[i], q.ceiling[i], q.picks[i], q.gains[i] = p.Margin, p.Ceiling, picks, gains
	q.slots = slices.Grow(q.slots[:0], len(p.Slots))[:len(p.Slots)]
	slots := q.slots[:len(p.Slots)]
	for slot, rate := range p.Slots {
		slots[slot][i] = rate
	}
	for t := range len(gains) - 1 {
		q.openings[Fresh][t][i], q.openings[Repeat][t][i] = p.Openings[Fresh][t], p.Openings[Repeat][t]
		q.loads[t][i] = p.Loads[t]
	}
}

// Price is Graph.Price for all four.
func (q *Quartet) Price(g *Graph) {
	q.best = slices.Grow(q.best[:0], g.Nodes())[:g.Nodes()]
	q.longest(g)
	var waited four
	idle := g.Idle
	for t, n := range g.Start {
		for i, gains := range &q.gains {
			if gains[t] = math.Inf(-1); n != Sink {
				gains[t] = waited[i] + q.best[n][i]
			}
		}
		for ; len(idle) > 0 && int(idle[0].Period) == t; idle = idle[1:] {
			for i, rate := range &q.slots[idle[0].Slot] {
				waited[i] += idle[0].Amount * rate
			}
		}
	}
	for i, gains := range &q.gains {
		if gains[len(g.Start)] = math.Inf(-1); g.Rests {
			gains[len(g.Start)] = waited[i]
		}
	}
}

// longest finds the best arc from each node. The four are written out, so that they stay in registers.
func (q *Quartet) longest(g *Graph) {
	best, terms, slots, none := q.best, g.Terms, q.slots, math.Inf(-1)
	lowest := slices.Min(q.ceiling[:])
	best[Sink] = four{}
	for n := 1; n < len(best); n++ {
		m0, m1, m2, m3, arcs := none, none, none, none, g.ArcsOf(int32(n))
		var pick [4]uint8
		for place := range arcs {
			a := &arcs[place]
			to := &best[a.To]
			g0, g1, g2, g3 := to[0], to[1], to[2], to[3]
			if a.Treatment >= 0 {
				rate, opening := &slots[a.Period], &q.openings[a.Opening][a.Period]
				g0 += q.margin[0]*a.Margin + rate[0]*a.Volume + opening[0]
				g1 += q.margin[1]*a.Margin + rate[1]*a.Volume + opening[1]
				g2 += q.margin[2]*a.Margin + rate[2]*a.Volume + opening[2]
				g3 += q.margin[3]*a.Margin + rate[3]*a.Volume + opening[3]
				if load := &q.loads[a.Period]; a.Volume > 0 {
					g0, g1, g2, g3 = g0+load[0], g1+load[1], g2+load[2], g3+load[3]
				}
				if a.Volume > lowest {
					g0, g1, g2, g3 = q.under(0, a, g0), q.under(1, a, g1), q.under(2, a, g2), q.under(3, a, g3)
				}
			}
			for i := a.First; i < a.End; i++ {
				amount, rate := terms[i].Amount, &slots[terms[i].Slot]
				g0, g1, g2, g3 = g0+amount*rate[0], g1+amount*rate[1], g2+amount*rate[2], g3+amount*rate[3]
			}
			if g0 > m0 {
				m0, pick[0] = g0, uint8(place)
			}
			if g1 > m1 {
				m1, pick[1] = g1, uint8(place)
			}
			if g2 > m2 {
				m2, pick[2] = g2, uint8(place)
			}
			if g3 > m3 {
				m3, pick[3] = g3, uint8(place)
			}
		}
		most := &best[n]
		most[0], most[1], most[2], most[3] = m0, m1, m2, m3
		q.picks[0][n], q.picks[1][n], q.picks[2][n], q.picks[3][n] = pick[0], pick[1], pick[2], pick[3]
	}
}

// under returns an arc's gain for one of the four, unless its ceiling bars the arc.
func (q *Quartet) under(i int, a *Arc, gain float64) float64 {
	if a.Volume > q.ceiling[i] {
		return math.Inf(-1)
	}
	return gain
}
