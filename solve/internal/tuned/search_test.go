package tuned

import (
	"testing"

	"greenup/internal/testkit/solvetest"
	"greenup/solve"
	"greenup/solve/internal/bound"
	"greenup/solve/internal/flat"
	"greenup/solve/internal/pace"
)

func searched(t *testing.T, p *solve.Problem, seed uint64, rounds int) *Search {
	f := flat.New(p)
	d := bound.New(f)
	d.Improve(t.Context(), pace.Budget{Steps: 160})
	s := New(f, nil, seed)
	s.Follow(d.Guide())
	for range rounds {
		s.Round(t.Context(), 1, 1, 5000)
	}
	return s
}

func TestSearchAgreesWithBruteForce(t *testing.T) {
	feasible, optimal := 0, 0
	for seed := range uint64(1000) {
		p := solvetest.Random(seed, 6, 3)
		best, want := solvetest.Optimum(p)
		if best == nil {
			continue
		}
		s := searched(t, p, seed, 2)
		plan, score := s.Best()
		e := solve.Evaluate(p, s.forest.Schedule(plan))
		if e.Feasible() != (score.Excess == 0) || !solvetest.Close(e.Objective, score.Objective) || e.Feasible() && e.Objective > want+1e-6 {
			t.Fatalf("seed %d: the search claims %+v for %+v; the optimum is %g", seed, score, e, want)
		}
		if feasible++; e.Feasible() && solvetest.Close(e.Objective, want) {
			optimal++
		}
	}
	if optimal < feasible*95/100 {
		t.Errorf("%d of %d optima found", optimal, feasible)
	}
}

func TestEveryChainAgreesWithEvaluate(t *testing.T) {
	for seed := range uint64(300) {
		p := solvetest.Random(seed, 16, 6)
		s := searched(t, p, seed, 1)
		if len(s.lanes) == 0 {
			continue
		}
		l := s.lanes[0]
		for range 100 {
			if before := l.Net(); !l.propose() {
				l.undo()
			} else if want := before + l.netChange(); l.accept(-l.Money) && !solvetest.Close(l.Net(), want) {
				t.Fatalf("seed %d: net income %g, predicted %g", seed, l.Net(), want)
			}
			if e := solve.Evaluate(p, l.Schedule(l.Plan)); !solvetest.Close(e.Objective, l.Score().Objective) || len(e.Violations) != l.Violations {
				t.Fatalf("seed %d: the lane has %+v and %d violations, Evaluate %+v", seed, l.Score(), l.Violations, e)
			}
		}
	}
}

func TestMovesDoNotAllocate(t *testing.T) {
	l := searched(t, solvetest.Watershed(t, 219, 12), 1, 2).lanes[0]
	if n := testing.AllocsPerRun(5000, func() {
		if l.propose() {
			l.accept(-l.Money / 10)
		} else {
			l.undo()
		}
	}); n > 0 {
		t.Errorf("%g allocations a move", n)
	}
}
