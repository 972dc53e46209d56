package optimize

import (
	"io"
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"greenup/internal/testkit/solvetest"
	"greenup/solve"
	"greenup/solve/estate"
	"greenup/solve/internal/bound"
	"greenup/solve/internal/flat/flattest"
	"greenup/solve/internal/pace"
	"greenup/solve/model"
)

// kept returns a random one-cut problem in which some cuts yield no wood, and the same as an estate with upkeep.
func kept(seed uint64, blocks, periods int) (*solve.Problem, *estate.Problem) {
	p, r := solvetest.Random(seed, blocks, periods), rand.New(rand.NewPCG(seed, 7))
	for range r.IntN(3) {
		p.Blocks[r.IntN(len(p.Blocks))].Volume[r.IntN(p.Periods)] = 0
	}
	q := estate.From(p)
	q.Upkeep = solvetest.Upkeep(p, seed)
	return p, q
}

func TestUpkeepAgreesWithBruteForce(t *testing.T) {
	t.Parallel()
	paying, problems := uint64(0), solvetest.Seeds(200)
	for seed := range problems {
		p, q := kept(seed, 6, 3)
		want := solvetest.OptimumUnder(p, q.Upkeep)
		for _, method := range []Method{Tuned, Thesis} {
			r := mustSolveEstate(t, q, Options{Method: method, Iterations: 100, Seed: seed})
			e, paid := r.Evaluation, solvetest.UpkeepCost(p, q.Upkeep, r.Schedule.FirstPeriods())
			switch {
			case r.Bounds.Infeasible != math.IsInf(want, -1) || !solvetest.Close(e.UpkeepCost, paid):
				t.Fatalf("seed %d: %+v pays %g, not %g, and the optimum is %g", seed, r.Bounds, e.UpkeepCost, paid, want)
			case r.Bounds.Infeasible:
			case !solvetest.Close(r.Bounds.Tight, want) || r.Bounds.Relaxed < want-1e-6:
				t.Fatalf("seed %d: bounds %+v, optimum %g", seed, r.Bounds, want)
			case method == Tuned && !solvetest.Close(e.Objective, want):
				t.Fatalf("seed %d: found %g, optimum %g", seed, e.Objective, want)
			case method == Tuned && paid > 0:
				paying++
			}
		}
	}
	if paying < problems/5 {
		t.Errorf("only %d of %d optima pay any upkeep", paying, problems)
	}
}

// These forests are too large to enumerate, so the prices and the search must do the work.
func TestUnderUpkeepCBCsOptimumLiesBetweenThePlanAndThePricedBound(t *testing.T) {
	t.Parallel()
	path := filepath.Join(t.TempDir(), "m.lp")
	for seed := range solvetest.Seeds(20) {
		_, q := kept(seed, 30, 3)
		q.Targets, q.Adjacency.MaxOpening = nil, 0 // which CBC would take long over
		want := solvetest.CBC(t, path, func(w io.Writer) error { return model.WriteEstateLP(w, q) })
		r := mustSolveEstate(t, q, Options{Iterations: 1500})
		d := bound.New(flattest.Forest(t, q))
		d.Improve(t.Context(), pace.Budget{Steps: 500}, 1)
		if got := r.Evaluation.Objective; r.Evaluation.Feasible() && (got > want+1e-4 || got < want-0.02*math.Abs(want)) ||
			min(r.Bounds.Tight, d.Value()) < want-1e-4 {
			t.Fatalf("seed %d: found %g under %g and %g; CBC's optimum is %g", seed, got, r.Bounds.Tight, d.Value(), want)
		}
	}
}

func TestUpkeepDrawsThePlanIntoFewerOpenRoads(t *testing.T) {
	t.Parallel()
	p := estate.From(solvetest.Watershed(t, 219, 6))
	open := func(e *estate.Evaluation) (share float64) { // of the legs that are used at all, in the mean period
		used := 0.0
		for _, traffic := range e.Traffic(p) {
			periods := len(slices.DeleteFunc(traffic, func(volume float64) bool { return volume == 0 }))
			share, used = share+float64(periods), used+float64(min(periods, 1))
		}
		return share / used / float64(p.Periods)
	}
	free := mustSolveEstate(t, p, Options{Iterations: 1500})
	p.Upkeep = slices.Repeat([]float64{800}, len(p.Legs))
	kept, blind := mustSolveEstate(t, p, Options{Iterations: 1500}), estate.Evaluate(p, free.Schedule)
	e := kept.Evaluation
	if !e.Feasible() || open(e) > 0.92*open(blind) || e.UpkeepCost > 0.9*blind.UpkeepCost || e.Objective <= blind.Objective {
		t.Errorf("with upkeep %.3f of the roads are open at %.0f, to earn %.0f; without, %.3f at %.0f, to earn %.0f",
			open(e), e.UpkeepCost, e.Objective, open(blind), blind.UpkeepCost, blind.Objective)
	}
}

func TestMalformedUpkeepIsRefused(t *testing.T) {
	p := row(1)
	p.Legs = []solve.Leg{{Parent: solve.NoLeg}}
	for want, upkeep := range map[string][]float64{"2 legs of 1": {1, 1}, "is -1": {-1}, "is NaN": {math.NaN()}} {
		p.Upkeep = upkeep
		if _, err := SolveEstate(t.Context(), p, Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v gives %v", upkeep, err)
		}
	}
}
