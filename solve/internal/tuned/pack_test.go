package tuned

import (
	"math"
	"math/rand/v2"
	"testing"

	"greenup/internal/testkit/solvetest"
	"greenup/solve"
	"greenup/solve/estate"
)

func TestPackingKeepsTheRulesAndAgreesWithBruteForce(t *testing.T) {
	t.Parallel()
	feasible, optimal := 0, 0
	for seed := range solvetest.Seeds(300) {
		p := solvetest.Random(seed, 6, 3)
		p.Rules.UnevenWeight = 0
		best, want := solvetest.Optimum(p)
		s := searched(t, estate.From(p), seed, 1, Anneal)
		if len(s.lanes) == 0 || math.IsInf(want, -1) {
			continue
		}
		// It starts from the empty plan, with the means held at the optimum's.
		l := s.lanes[0]
		scales := newScales(l.Forest, l.NewState(l.Forest.Plan(estate.ScheduleFrom(best))).Figures, 1)
		l.restart(l.Forest.Plan(nil))
		l.pack(t.Context(), 100, scales)
		e, score := solve.Evaluate(p, l.Schedule(l.Plan).FirstPeriods()), l.Score()
		agrees := e.Feasible() == (score.Excess == 0) && e.Feasible() == l.Legal()
		if !agrees || !solvetest.Close(e.Objective, score.Objective) || l.Violations > p.Rules.MaxViolations {
			t.Fatalf("seed %d: the lane has %+v and %d violations, Evaluate %+v", seed, score, l.Violations, e)
		}
		if feasible++; e.Feasible() && solvetest.Close(e.Objective, want) {
			optimal++
		}
	}
	if optimal < feasible*85/100 {
		t.Errorf("packing finds %d of %d optima", optimal, feasible)
	}
}

// Thirty pairs of blocks each make up exactly 1,000 m³, so all can be cut within a band of 1%, but only in few ways.
func TestALumpyForestIsPackedInFull(t *testing.T) {
	t.Parallel()
	const periods = 30
	p := &solve.Problem{Periods: periods, PeriodYears: 1, Rules: solve.Rules{FlowBand: true, FlowTolerance: 0.01}}
	r := rand.New(rand.NewPCG(1, 2))
	for range periods {
		part := 50 + 400*r.Float64()
		for _, volume := range []float64{part, 1000 - part} {
			b := solve.Block{Leg: solve.NoLeg, Area: 1}
			for range periods {
				b.Volume, b.Margin = append(b.Volume, volume), append(b.Margin, volume)
			}
			p.Blocks = append(p.Blocks, b)
		}
	}
	s := searched(t, estate.From(p), 1, 1, Anneal)
	if s.packing < 0.5 {
		t.Errorf("only %g of the attempts would pack", s.packing)
	}
	l := s.lanes[0]
	figures := make([]float64, len(l.Figures))
	figures[len(figures)-1] = 999.5
	l.pack(t.Context(), 20_000, newScales(l.Forest, figures, 1))
	if e := solve.Evaluate(p, l.Schedule(l.Plan).FirstPeriods()); !e.Feasible() || !solvetest.Close(e.Objective, periods*1000) {
		t.Errorf("the plan earns %g of %d, with breaches %v", e.Objective, periods*1000, e.Breaches)
	}
	if tabu := searched(t, estate.From(p), 1, 0, Tabu); tabu.packing != 0 {
		t.Errorf("a search by tabu alone packs with a chance of %g", tabu.packing)
	}
}
