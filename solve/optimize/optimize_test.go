package optimize

import (
	"context"
	"fmt"
	"math"
	"slices"
	"testing"
	"time"

	"greenup/internal/testkit/solvetest"
	"greenup/solve"
)

func mustSolve(t *testing.T, p *solve.Problem, o Options) *Result {
	t.Helper()
	r, err := Solve(t.Context(), p, o)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestSmallProblemsAreSolvedAndProved(t *testing.T) {
	for seed := range solvetest.Seeds(2000) {
		p := solvetest.Random(seed, 6, 3)
		_, want := solvetest.Optimum(p)
		for _, method := range []Method{Tuned, Thesis} {
			r := mustSolve(t, p, Options{Method: method, Iterations: 200, Seed: seed})
			e := r.Evaluation
			switch {
			case r.Bounds.Infeasible != math.IsInf(want, -1) || r.Bounds.Infeasible && e.Feasible():
				t.Fatalf("seed %d: infeasible is %v, and the optimum %g", seed, r.Bounds.Infeasible, want)
			case r.Bounds.Infeasible:
			case !solvetest.Close(r.Bounds.Tight, want) || r.Bounds.Relaxed < r.Bounds.Tight-1e-6:
				t.Fatalf("seed %d: bounds %+v, optimum %g", seed, r.Bounds, want)
			case e.Feasible() && e.Objective > want+1e-6 || method == Tuned && !(e.Feasible() && solvetest.Close(e.Objective, want)):
				t.Fatalf("seed %d, %s: %+v, optimum %g", seed, method, e, want)
			}
		}
	}
}

// Too large for brute force, these check the bound and the two searches against each other.
func TestLargerProblemsStayUnderTheirBound(t *testing.T) {
	for seed := range solvetest.Seeds(120) {
		p := solvetest.Random(seed, 40, 8)
		tuned, thesis := mustSolve(t, p, Options{Iterations: 2000}), mustSolve(t, p, Options{Iterations: 500, Method: Thesis})
		for _, r := range []*Result{tuned, thesis} {
			if e := r.Evaluation; e.Feasible() && (tuned.Bounds.Infeasible || e.Objective > tuned.Bounds.Tight+1e-6) {
				t.Fatalf("seed %d: a legal schedule earns %g under the bounds %+v", seed, e.Objective, tuned.Bounds)
			}
		}
		if thesis.Evaluation.Feasible() && !tuned.Evaluation.Feasible() {
			t.Errorf("seed %d: the tuned method finds no legal schedule: %+v", seed, tuned.Evaluation.Breaches)
		}
	}
}

func TestReferenceForests(t *testing.T) {
	if testing.Short() {
		t.Skip("slow under the race detector")
	}
	for _, c := range []struct {
		blocks, periods int
		weight          float64
		lp, best        float64
	}{{40, 6, 0, 1_564_348, 1_522_245}, {219, 6, 0, 6_442_319, 6_348_792}, {219, 12, 50, 4_558_161, 4_458_863}, {491, 12, 0, 10_287_241, 10_222_134}} {
		p := solvetest.Watershed(t, c.blocks, c.periods)
		p.Rules.FlowBand, p.Rules.UnevenWeight = c.weight == 0, c.weight
		r := mustSolve(t, p, Options{Iterations: 10_000, Seed: 1})
		if !r.Evaluation.Feasible() || r.Evaluation.Objective < 0.997*c.best || r.Bounds.Tight > c.lp || r.Bounds.Tight < c.best {
			t.Errorf("%+v: objective %.0f, bound %.0f, breaches %v", c, r.Evaluation.Objective, r.Bounds.Tight, r.Evaluation.Breaches)
		}
		if r := mustSolve(t, p, Options{Iterations: 5000, Seed: 1, Method: Thesis}); !r.Evaluation.Feasible() || r.Evaluation.Objective < 0.6*c.best {
			t.Errorf("%+v: the thesis's method earns %.0f, with breaches %v", c, r.Evaluation.Objective, r.Evaluation.Breaches)
		}
	}
}

func TestTabuAloneComesNearTheOptimumAndSaysSo(t *testing.T) {
	r := mustSolve(t, solvetest.Watershed(t, 219, 6), Options{Method: Tabu, Iterations: 3000})
	if e := r.Evaluation; !e.Feasible() || e.Objective < 0.995*6_348_792 || r.FoundBy != ByTabu && r.FoundBy != ByProof {
		t.Errorf("%s finds %.0f, with the breaches %v", r.FoundBy, e.Objective, e.Breaches)
	}
}

func TestRunsRepeatOnAnyThreadCountAndInAnyUnits(t *testing.T) {
	p := solvetest.Watershed(t, solvetest.Size(219, 40), 6)
	for _, method := range []Method{Tuned, Tabu, Thesis} {
		o := Options{Method: method, Iterations: 600, Seed: 5, Threads: 1}
		first := mustSolve(t, p, o)
		o.Threads = 8
		if again := mustSolve(t, p, o); !slices.Equal(first.Schedule, again.Schedule) || first.Bounds.Tight != again.Bounds.Tight {
			t.Errorf("%s gives %g on one thread and %g on several", method, first.Evaluation.Objective, again.Evaluation.Objective)
		}
	}
	before := mustSolve(t, p, Options{Iterations: 2000}).Gap
	for _, b := range p.Blocks {
		for i := range b.Volume {
			b.Volume[i], b.Margin[i] = b.Volume[i]*1e3, b.Margin[i]/1e6
		}
	}
	for i := range p.Legs {
		p.Legs[i].Cost /= 1e6
	}
	if after := mustSolve(t, p, Options{Iterations: 2000}).Gap; after > before+0.003 {
		t.Errorf("the gap is %g, and %g in other units", before, after)
	}
}

func TestCancellingKeepsTheStartAndReportsProgress(t *testing.T) {
	p := solvetest.Watershed(t, 219, 6)
	start := mustSolve(t, p, Options{Iterations: 300})
	for _, method := range []Method{Tuned, Thesis} {
		ctx, cancel := context.WithCancel(t.Context())
		var last Progress
		r, err := Solve(ctx, p, Options{Method: method, Time: time.Hour, Start: start.Schedule, Progress: func(p Progress) {
			last = p
			cancel()
		}})
		if err != nil || !r.Evaluation.Feasible() || r.Evaluation.Objective < start.Evaluation.Objective-1e-6 || !slices.Equal(last.Schedule, r.Schedule) {
			t.Errorf("%s: %v, %+v", method, err, r.Evaluation)
		}
	}
}

func TestStopsOnceTheGapIsClosed(t *testing.T) {
	p := solvetest.Watershed(t, 219, 6)
	p.Rules = solve.Rules{}
	if r := mustSolve(t, p, Options{Time: time.Hour}); r.Gap > closedGap {
		t.Errorf("the gap is %g", r.Gap)
	}
}

func TestStopsAtTheGapAskedFor(t *testing.T) {
	p := solvetest.Watershed(t, solvetest.Size(219, 40), 6)
	for _, threads := range []int{1, 2} {
		if r := mustSolve(t, p, Options{Time: time.Hour, Gap: 0.03, Threads: threads}); !r.Evaluation.Feasible() || r.Gap > 0.03 {
			t.Errorf("%d threads: the gap is %g, with the breaches %v", threads, r.Gap, r.Evaluation.Breaches)
		}
	}
	for _, gap := range []float64{-0.1, 2, math.NaN()} {
		if _, err := Solve(t.Context(), p, Options{Gap: gap}); err == nil {
			t.Errorf("a gap of %g is accepted", gap)
		}
	}
}

func TestFrontierIsUndominated(t *testing.T) {
	p := solvetest.Watershed(t, 40, 6)
	p.Rules.MaxViolations = 2
	for _, method := range []Method{Tuned, Thesis} {
		points, err := Frontier(t.Context(), p, Options{Method: method, Iterations: 9000})
		if err != nil || len(points) < 4 || len(points[0].Evaluation.Violations) != 0 || len(points[len(points)-1].Evaluation.Violations) != 2 {
			t.Fatalf("%s: %d points, %v", method, len(points), err)
		}
		for i, a := range points {
			for j, b := range points {
				if x, y := a.Evaluation, b.Evaluation; i != j && x.NetIncome >= y.NetIncome && x.Unevenness <= y.Unevenness && len(x.Violations) <= len(y.Violations) {
					t.Errorf("%s: point %d dominates point %d", method, i, j)
				}
			}
		}
	}
}

func TestSteppersChangesAreEvaluates(t *testing.T) {
	for seed := range solvetest.Seeds(300) {
		p := solvetest.Random(seed, 8, 4)
		p.Rules.FlowTarget, p.Rules.OldShare = 0, 0 // which the search weighs in with unevenness
		s, err := NewStepper(p, nil, 2, seed)
		if err != nil {
			t.Fatal(err)
		}
		for range 10 {
			before := solve.Evaluate(p, s.Schedule()).Objective
			for _, m := range s.Candidates() {
				moved := s.Schedule()
				moved[m.Block] = m.Period
				if change := solve.Evaluate(p, moved).Objective - before; math.Abs(change-m.Change) > 1e-6 || s.Tabu(m.Block) > 0 {
					t.Fatalf("seed %d: %+v really changes %g", seed, m, change)
				}
			}
			if m, moved := s.Step(); moved && (s.Tabu(m.Block) != 2 || s.Schedule()[m.Block] != m.Period) {
				t.Fatalf("seed %d: %+v was not made, or left no tabu", seed, m)
			}
		}
	}
}

func ExampleSolve() {
	p := &solve.Problem{
		Periods: 2, PeriodYears: 10,
		Blocks: []solve.Block{
			{Volume: []float64{100, 110}, Margin: []float64{900, 700}},
			{Volume: []float64{100, 130}, Margin: []float64{800, 750}},
		},
		Legs:  []solve.Leg{{Parent: solve.NoLeg, Cost: 400}},
		Pairs: []solve.Pair{{A: 0, B: 1}},
		Rules: solve.Rules{Greenup: 1},
	}
	r, err := Solve(context.Background(), p, Options{})
	if err != nil {
		panic(err)
	}
	fmt.Println(r.Schedule, r.Evaluation.NetIncome, r.Gap)
	// Output: [1 2] 1250 0
}
