// Package solvetest gives the solvers' tests their problems and an independent
// judge: small random forests, the reference forests, and brute force.
package solvetest

import (
	"math"
	"math/rand/v2"

	"greenup/solve"
)

// Random returns a seeded forest of 1 to maxBlocks blocks and 1 to maxPeriods
// periods. Over many seeds it uses every rule and restriction, no roads and
// several mills; some of the problems have no legal schedule.
func Random(seed uint64, maxBlocks, maxPeriods int) *solve.Problem {
	r := dice{rand.New(rand.NewPCG(seed, 0x9e3779b97f4a7c15))}
	p := &solve.Problem{Periods: 1 + r.IntN(maxPeriods), PeriodYears: 10, DiscountRate: 0.02 * float64(r.IntN(4))}
	n := 1 + max(r.IntN(maxBlocks), r.IntN(maxBlocks))
	if !r.oneIn(5) {
		p.Legs = r.legs(1 + r.IntN(n+1))
	}
	for range n {
		p.Blocks = append(p.Blocks, r.block(p))
	}
	density := 0.2 + 0.6*r.Float64()
	for a := range n {
		for b := range a {
			if r.Float64() < density {
				p.Pairs = append(p.Pairs, solve.Pair{A: b, B: a})
			}
		}
	}
	p.Rules = r.rules(p)
	return p
}

type dice struct{ *rand.Rand }

func (r dice) oneIn(n int) bool { return r.IntN(n) == 0 }

// legs are shuffled, so that a parent may come after its child.
func (r dice) legs(n int) []solve.Leg {
	legs := make([]solve.Leg, n)
	place := r.Perm(n)
	for i := range n {
		leg := solve.Leg{Parent: solve.NoLeg}
		if i > 0 && !r.oneIn(6) {
			leg.Parent = place[max(r.IntN(i), r.IntN(i))]
		}
		if !r.oneIn(6) {
			leg.Cost = float64(r.IntN(1500))
		}
		legs[place[i]] = leg
	}
	return legs
}

func (r dice) block(p *solve.Problem) solve.Block {
	b := solve.Block{Leg: solve.NoLeg, Area: float64(5 + r.IntN(20)), Age: float64(10 * r.IntN(15))}
	if len(p.Legs) > 0 && !r.oneIn(10) {
		b.Leg = r.IntN(len(p.Legs))
	}
	volume, unit := float64(60+r.IntN(80)), float64(r.IntN(25)-4)
	for period := 1; period <= p.Periods; period++ {
		b.Volume = append(b.Volume, volume)
		b.Margin = append(b.Margin, math.Round(volume*unit*p.Discount(period)*100)/100)
		volume += float64(r.IntN(15))
		unit += float64(r.IntN(5) - 1)
	}
	switch r.IntN(24) {
	case 0:
		b.Reserved = true
	case 1:
		b.Lock = 1 + r.IntN(p.Periods)
	case 2:
		b.First = 1 + r.IntN(p.Periods)
	case 3:
		b.Last = 1 + r.IntN(p.Periods)
	}
	return b
}

func (r dice) rules(p *solve.Problem) solve.Rules {
	rules := solve.Rules{Greenup: []int{0, 1, 1, 2, 2, 2, 3, 4}[r.IntN(8)]}
	switch r.IntN(4) {
	case 0:
		rules.MaxViolations = 1 + r.IntN(3)
	case 1:
		rules.MaxOpening = float64(15 + r.IntN(35))
	}
	if r.oneIn(2) {
		rules.FlowBand, rules.FlowTolerance = true, []float64{0.1, 0.25, 0.5, 1, 1.5}[r.IntN(5)]
		if r.oneIn(3) {
			rules.FlowTarget = float64(100 * (1 + r.IntN(max(1, len(p.Blocks)/p.Periods))))
		}
	}
	if r.oneIn(3) {
		rules.UnevenWeight = float64(1 + r.IntN(20))
	}
	if r.oneIn(5) {
		rules.MinAge = float64(10 * r.IntN(6))
	}
	if r.oneIn(5) {
		rules.OldShare, rules.OldAge = 0.1*float64(1+r.IntN(4)), float64(10*(1+r.IntN(8)))
	}
	return rules
}
