package optimize

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"greenup/internal/testkit/estatetest"
	"greenup/internal/testkit/solvetest"
	"greenup/solve"
	"greenup/solve/estate"
)

func mustSolveEstate(t *testing.T, p *estate.Problem, o Options) *EstateResult {
	t.Helper()
	r, err := SolveEstate(t.Context(), p, o)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestSmallEstatesAreSolvedAndProved(t *testing.T) {
	t.Parallel()
	for seed := range solvetest.Seeds(2000) {
		c := estatetest.Small(seed)
		p, want := c.Problem(), c.Optimum()
		for _, method := range []Method{Tuned, Thesis} {
			r := mustSolveEstate(t, p, Options{Method: method, Iterations: 100, Seed: seed})
			v := c.Judge(r.Schedule)
			switch {
			case r.Bounds.Infeasible != math.IsInf(want, -1) || v.Legal != r.Evaluation.Feasible():
				t.Fatalf("seed %d: infeasible is %v, the optimum %g, and the verdict %+v", seed, r.Bounds.Infeasible, want, v)
			case r.Bounds.Infeasible:
			case !solvetest.Close(r.Bounds.Tight, want) || r.Bounds.Relaxed < want-1e-6:
				t.Fatalf("seed %d: bounds %+v, optimum %g", seed, r.Bounds, want)
			case method == Tuned && (!v.Legal || !solvetest.Close(v.Objective, want)):
				t.Fatalf("seed %d: %+v, optimum %g", seed, v, want)
			}
		}
	}
}

func TestTheRelaxedPlanIsTheBestWithNoRules(t *testing.T) {
	for seed := range solvetest.Seeds(500) {
		c := estatetest.Small(seed)
		p := c.Problem()
		bounds, err := BoundEstate(t.Context(), p, Options{Iterations: 1})
		p.Targets, p.Upkeep = nil, nil
		want := math.Inf(-1)
		for s := range c.Schedules() {
			want = max(want, estate.Evaluate(p, s).Objective)
		}
		if err != nil || !solvetest.Close(bounds.Relaxed, want) || !solvetest.Close(estate.Evaluate(p, bounds.RelaxedSchedule).Objective, want) {
			t.Fatalf("seed %d: %+v (%v), want %g", seed, bounds, err, want)
		}
	}
}

// Too large for brute force, these check the bound and the two searches against each other and the simulation.
func TestLargerEstatesStayUnderTheirBound(t *testing.T) {
	t.Parallel()
	missed, problems := uint64(0), solvetest.Seeds(80)
	for seed := range problems {
		c := estatetest.Random(seed, 40, 7)
		p := c.Problem()
		tuned, thesis := mustSolveEstate(t, p, Options{Iterations: 2000}), mustSolveEstate(t, p, Options{Iterations: 300, Method: Thesis})
		for _, r := range []*EstateResult{tuned, thesis} {
			v := c.Judge(r.Schedule)
			if v.Legal != r.Evaluation.Feasible() || v.Legal && (tuned.Bounds.Infeasible || v.Objective > tuned.Bounds.Tight+1e-6) {
				t.Fatalf("seed %d: %+v with the breaches %v, under the bound %g", seed, v, r.Evaluation.Breaches, tuned.Bounds.Tight)
			}
		}
		if thesis.Evaluation.Feasible() && !tuned.Evaluation.Feasible() {
			missed++
		}
	}
	if missed > 0 {
		t.Errorf("the tuned method finds no legal schedule for %d estates that have one", missed)
	}
}

func TestEstateRunsRepeatOnAnyThreadCount(t *testing.T) {
	p := estatetest.Random(12, 60, 8).Problem()
	one, many := mustSolveEstate(t, p, Options{Iterations: 500, Threads: 1}), mustSolveEstate(t, p, Options{Iterations: 500, Threads: 8})
	if !one.Schedule.Equal(many.Schedule) || one.Bounds.Tight != many.Bounds.Tight {
		t.Errorf("%g under %g, then %g under %g", one.Evaluation.Objective, one.Bounds.Tight, many.Evaluation.Objective, many.Bounds.Tight)
	}
}

// row returns so many blocks of 10 ha and 100 m³ that earn 10 a m³ in period 1, and 7 in period 2.
func row(blocks int) *estate.Problem {
	p := &solve.Problem{Periods: 2, PeriodYears: 10}
	for range blocks {
		p.Blocks = append(p.Blocks, solve.Block{Volume: []float64{100, 100}, Margin: []float64{1000, 700}, Area: 10, Leg: solve.NoLeg})
	}
	return estate.From(p)
}

func TestAPriceIsWhatOneMoreUnitWouldEarn(t *testing.T) {
	p := row(40)
	p.Targets = []estate.Target{{Measure: estate.Cut(estate.Volume), First: 1, Last: 1, Min: math.Inf(-1), Max: 1550}}
	bounds, err := BoundEstate(t.Context(), p, Options{Iterations: 5000})
	if err != nil || math.Abs(bounds.Prices[0][0][0]-3) > 0.01 || bounds.Prices[0][0][1] != 0 {
		t.Errorf("the prices are %v (%v), want 3 and 0", bounds.Prices, err)
	}
}

func TestALimitOutOfReachIsNamedBeforeTheSearch(t *testing.T) {
	p := row(40)
	p.Targets = []estate.Target{{Measure: estate.Cut(estate.Volume), First: 2, Last: 2, Min: 4500, Max: math.Inf(1)}}
	var told []Shortfall
	r := mustSolveEstate(t, p, Options{Iterations: 10, Unreachable: func(s []Shortfall) { told = s }})
	if len(told) != 1 || told[0].Period != 2 || !solvetest.Close(told[0].Amount, 500) || !r.Bounds.Infeasible {
		t.Errorf("told %+v, and infeasible is %v", told, r.Bounds.Infeasible)
	}
}

// A doubling is a growth in which every treatment leads to a state of its own.
type doubling struct{}

func (doubling) Step(from estate.State, _, treatment int, s *estate.Step) bool {
	s.Next = estate.State{Kind: 2*from.Kind + treatment + 1}
	return true
}

func TestRegimesThatBranchTooMuchAreRefused(t *testing.T) {
	p := row(1)
	p.Periods, p.Blocks[0].Growth = 60, doubling{}
	_, err := SolveEstate(t.Context(), p, Options{})
	if err == nil || !strings.Contains(err.Error(), "500,000") {
		t.Errorf("got %v", err)
	}
}

func TestAnEstateStartsFromAGivenSchedule(t *testing.T) {
	p := row(40)
	p.Adjacency.Greenup, p.Pairs = 1, []solve.Pair{{A: 0, B: 1}}
	start := slices.Repeat(estate.Schedule{{{Period: 1}}}, 40)
	start[1] = estate.Regime{{Period: 2}}
	ctx, cancel := context.WithCancel(t.Context())
	r, err := SolveEstate(ctx, p, Options{Time: time.Hour, StartRegimes: start, Progress: func(Progress) { cancel() }})
	if err != nil || r.Evaluation.Objective != 39_700 {
		t.Errorf("%v, %+v", err, r)
	}
	if _, err := SolveEstate(t.Context(), p, Options{StartRegimes: start[1:]}); !strings.Contains(fmt.Sprint(err), "starting schedule") {
		t.Errorf("a short schedule gives %v", err)
	}
}
