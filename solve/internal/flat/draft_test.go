package flat

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"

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

// drafted returns what a forest's draft comes to, and the volume that the forest holds.
func drafted(t *testing.T, targets ...estate.Target) (e *estate.Evaluation, cut, all float64) {
	t.Helper()
	one := grid(50, solve.Rules{Greenup: 2})
	for b := range one.Blocks {
		one.Blocks[b].Lock, all = 0, all+one.Blocks[b].Volume[0]
	}
	p := estate.From(one)
	p.Targets = targets
	f, err := New(t.Context(), p)
	if err != nil {
		t.Fatal(err)
	}
	plan := f.draft(t.Context())
	if plan == nil {
		t.Fatal("there is no draft")
	}
	return estate.Evaluate(p, f.Schedule(plan)), floats.Sum(f.NewState(plan).Figures[:f.T]), all
}

// The first pass has no prices yet, and strays from so narrow a band.
func TestADraftIsMadeAgainUntilItKeepsANarrowBand(t *testing.T) {
	t.Parallel()
	band := estate.Target{Measure: estate.Cut(estate.Volume), First: 1, Last: 8, Min: 0.995, Max: 1.005, Of: estate.OfMean}
	if e, cut, all := drafted(t, band); !e.Feasible() || cut < 0.45*all {
		t.Errorf("the draft cuts %.0f of %.0f m³, and breaks %v", cut, all, e.Breaches)
	}
}

// Each run of five blocks may yield about one of them in a period, which no price could steer so few to.
func TestADraftKeepsLimitsOnAFewBlocksEach(t *testing.T) {
	t.Parallel()
	zones := estate.Target{Measure: estate.Cut(estate.Volume), First: 1, Last: 8, Min: math.Inf(-1), Max: 150}
	for b := range int32(2500) {
		if zones.Member = append(zones.Member, b/5); b%5 == 0 {
			zones.Groups = append(zones.Groups, fmt.Sprint(b))
		}
	}
	if e, cut, all := drafted(t, zones); !e.Feasible() || cut < 0.45*all {
		t.Errorf("the draft cuts %.0f of %.0f m³, and breaks %v", cut, all, e.Breaches)
	}
}
