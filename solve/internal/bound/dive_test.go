package bound

import (
	"slices"
	"testing"

	"greenup/internal/testkit/solvetest"
	"greenup/solve"
	"greenup/solve/estate"
	"greenup/solve/internal/flat/flattest"
	"greenup/solve/internal/pace"
)

func TestDiveEndsNearALegalPlanAndKeepsTheBound(t *testing.T) {
	t.Parallel()
	p := solvetest.Watershed(t, 491, 12)
	p.Rules = solve.Rules{Greenup: 2, FlowBand: true, FlowTolerance: 0.1}
	f := flattest.Forest(t, estate.From(p))
	d := New(f)
	d.Improve(t.Context(), pace.Budget{Steps: 300}, 1)
	bound := d.Value()
	g := d.Dive(t.Context(), pace.Budget{Steps: 200}, 1)
	schedule := make(solve.Schedule, f.N)
	for b, source := range f.Source {
		first := slices.Index(g.First[b*f.Stride:][:f.Stride], 1)
		if first < 0 {
			t.Fatalf("block %d is still divided", source)
		}
		schedule[source] = (first + 1) % f.Stride
	}
	if e := solve.Evaluate(p, schedule); len(e.Violations) > len(p.Pairs)/100 || e.Objective < 0.97*bound {
		t.Errorf("the dive earns %.0f of %.0f, with %d violations", e.Objective, bound, len(e.Violations))
	}
	if d.Value() != bound {
		t.Errorf("the dive moved the bound from %v to %v", bound, d.Value())
	}
}
