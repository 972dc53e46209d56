package flat

import (
	"math/rand/v2"
	"testing"

	"greenup/solve"
	"greenup/solve/estate"
)

// grid returns a synthetic square forest with a road along each row, whose blocks would all best be cut at once.
func grid(side int, rules solve.Rules) *solve.Problem {
	p := &solve.Problem{Periods: 8, PeriodYears: 10, DiscountRate: 0.03, Rules: rules}
	random := rand.New(rand.NewPCG(1, 2))
	for i := range side * side {
		leg := solve.Leg{Parent: solve.NoLeg, Cost: 300 * random.Float64()}
		if i%side > 0 {
			leg.Parent, p.Pairs = i-1, append(p.Pairs, solve.Pair{A: i - 1, B: i})
		}
		if i >= side {
			p.Pairs = append(p.Pairs, solve.Pair{A: i - side, B: i})
		}
		b, volume := solve.Block{Leg: i, Area: 10}, 50+100*random.Float64()
		for period := 1; period <= p.Periods; period++ {
			b.Volume, b.Margin = append(b.Volume, volume), append(b.Margin, 20*volume*p.Discount(period))
		}
		if i%97 == 0 {
			b.Lock = 1 + i%p.Periods
		}
		p.Legs, p.Blocks = append(p.Legs, leg), append(p.Blocks, b)
	}
	return p
}

func TestQuickPlanOfALargeForestIsLegalAndUseful(t *testing.T) {
	t.Parallel()
	for name, rules := range map[string]solve.Rules{
		"band":    {Greenup: 2, FlowBand: true, FlowTolerance: 0.1},
		"target":  {Greenup: 2, FlowBand: true, FlowTolerance: 0.1, FlowTarget: 20_000},
		"weight":  {Greenup: 2, UnevenWeight: 30},
		"opening": {Greenup: 2, MaxOpening: 25, FlowBand: true, FlowTolerance: 0.1},
	} {
		p := grid(50, rules)
		f, err := New(t.Context(), estate.From(p))
		if err != nil {
			t.Fatal(err)
		}
		plan := f.draft(t.Context())
		if plan == nil {
			t.Fatalf("%s: there is no draft", name)
		}
		var even float64 // what cutting everything evenly would earn, with roads free
		for _, b := range p.Blocks {
			for _, margin := range b.Margin {
				even += margin / float64(p.Periods)
			}
		}
		if e := solve.Evaluate(p, f.Schedule(plan).FirstPeriods()); !e.Feasible() || e.Objective < 0.45*even {
			t.Errorf("%s: the draft earns %.0f against %.0f, and breaks %v", name, e.Objective, even, e.Breaches)
		}
	}
}
