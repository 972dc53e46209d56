package project_test

import (
	"io"
	"math"
	"path/filepath"
	"slices"
	"testing"

	"greenup/app/internal/project/projecttest"
	"greenup/internal/testkit/estatetest"
	"greenup/internal/testkit/solvetest"
	"greenup/solve/estate"
	"greenup/solve/model"
	"greenup/solve/optimize"
)

// renamed returns a schedule with its treatments numbered as another problem's are.
func renamed(s estate.Schedule, from, to *estate.Problem) (out estate.Schedule) {
	for _, r := range s {
		r = slices.Clone(r)
		for i := range r {
			r[i].Treatment = slices.Index(to.Treatments, from.Treatments[r[i].Treatment])
		}
		out = append(out, r)
	}
	return out
}

// The estates go in as a user's files, with every column of both tables in play.
func TestRandomEstatesMeanWhatTheirTablesSay(t *testing.T) {
	dir, problems, refused := t.TempDir(), solvetest.Seeds(2000), uint64(0)
	for seed := range problems {
		c := estatetest.Small(seed)
		layer, flags := c.Write(t, dir)
		p, err := projecttest.Pose(t, projecttest.Flags(flags), layer)
		if err != nil {
			refused++
			t.Logf("seed %d: %v", seed, err)
			continue
		}
		own, optimum := c.Problem(), math.Inf(-1)
		for s, want := range c.Schedules() {
			if e := estate.Evaluate(p.Problem, renamed(s, own, p.Problem)); e.Feasible() != want.Legal || !solvetest.Close(e.Objective, want.Objective) {
				t.Fatalf("seed %d, %v: %g with %+v, but the simulation gives %+v", seed, s, e.Objective, e.Breaches, want)
			}
			if want.Legal {
				optimum = max(optimum, want.Objective)
			}
		}
		plan, err := p.Solve(t.Context(), optimize.Options{Iterations: 50})
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		v := c.Judge(renamed(plan.Schedule, p.Problem, own))
		if !math.IsInf(optimum, -1) && (!v.Legal || !solvetest.Close(v.Objective, optimum) || plan.Bounds.Tight < optimum-1e-6) {
			t.Fatalf("seed %d: %+v under the bound %g; the optimum is %g", seed, v, plan.Bounds.Tight, optimum)
		}
		if seed%10 == 0 { // package model has the rest
			write := func(w io.Writer) error { return model.WriteEstateLP(w, p.Problem) }
			if got := solvetest.CBC(t, filepath.Join(dir, "m.lp"), write); !solvetest.Close(got, optimum) {
				t.Fatalf("seed %d: CBC finds %g, brute force %g", seed, got, optimum)
			}
		}
	}
	if refused > problems/4 {
		t.Errorf("%d of %d estates were refused", refused, problems)
	}
}
