package tuned

import (
	"math"
	"testing"

	"greenup/internal/testkit/estatetest"
	"greenup/internal/testkit/solvetest"
	"greenup/solve/estate"
	"greenup/solve/internal/bound"
	"greenup/solve/internal/flat/flattest"
	"greenup/solve/internal/pace"
)

func searched(t *testing.T, p *estate.Problem, seed uint64, rounds int, walk Walk) *Search {
	f := flattest.Forest(t, p)
	d := bound.New(f)
	d.Improve(t.Context(), pace.Budget{Steps: 160}, 1)
	s := New(f, nil, seed, walk)
	s.Follow(d.Guide(), 1)
	for range rounds {
		s.Round(t.Context(), 1, 1, 5000)
	}
	return s
}

func TestSearchAgreesWithBruteForce(t *testing.T) {
	for name, pose := range map[string]func(uint64) (*estate.Problem, float64){
		"one cut": func(seed uint64) (*estate.Problem, float64) {
			p := solvetest.Random(seed, 6, 3)
			_, optimum := solvetest.Optimum(p)
			return estate.From(p), optimum
		},
		"estate": func(seed uint64) (*estate.Problem, float64) {
			c := estatetest.Small(seed)
			return c.Problem(), c.Optimum()
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			feasible, optimal := 0, map[Walk]int{}
			for seed := range solvetest.Seeds(1000) {
				p, want := pose(seed)
				if math.IsInf(want, -1) {
					continue
				}
				feasible++
				for _, walk := range []Walk{Tabu, Anneal} {
					s := searched(t, p, seed, 2, walk)
					plan, score := s.Best()
					e := estate.Evaluate(p, s.forest.Schedule(plan))
					if e.Feasible() != (score.Excess == 0) || !solvetest.Close(e.Objective, score.Objective) || e.Feasible() && e.Objective > want+1e-6 {
						t.Fatalf("seed %d: walk %d claims %+v for %+v; the optimum is %g", seed, walk, score, e, want)
					}
					if e.Feasible() && solvetest.Close(e.Objective, want) {
						optimal[walk]++
					}
				}
			}
			if min(optimal[Tabu], optimal[Anneal]) < feasible*map[string]int{"one cut": 95, "estate": 88}[name]/100 {
				t.Errorf("of %d optima, the tabu search finds %d and the anneal %d", feasible, optimal[Tabu], optimal[Anneal])
			}
		})
	}
}

func TestEveryChainAgreesWithEvaluate(t *testing.T) {
	for seed := range solvetest.Seeds(400) {
		p := estate.From(solvetest.Random(seed, 16, 6))
		if seed%2 == 1 {
			p = estatetest.Random(seed, 12, 6).Problem()
		}
		s := searched(t, p, seed, 1, Anneal)
		if len(s.lanes) == 0 {
			continue
		}
		l := s.lanes[0]
		l.aim(l.Money * cold)
		for range 100 {
			if before := l.Net(); !l.propose(l.window()) {
				l.undo()
			} else if want := before + l.weigh(); l.accept(-l.Money) && !solvetest.Close(l.Net(), want) {
				t.Fatalf("seed %d: net income %g, predicted %g", seed, l.Net(), want)
			}
			if e := estate.Evaluate(p, l.Schedule(l.Plan)); !solvetest.Close(e.Objective, l.Score().Objective) || len(e.Violations) != l.Violations {
				t.Fatalf("seed %d: the lane has %+v and %d violations, Evaluate %+v", seed, l.Score(), l.Violations, e)
			}
		}
	}
}

func TestMovesDoNotAllocate(t *testing.T) {
	l := searched(t, estate.From(solvetest.Watershed(t, 219, 12)), 1, 2, Anneal).lanes[0]
	if n := testing.AllocsPerRun(5000, func() {
		if l.propose(l.window()) {
			l.accept(-l.Money / 10)
		} else {
			l.undo()
		}
	}); n > 0 {
		t.Errorf("%g allocations a move", n)
	}
}
