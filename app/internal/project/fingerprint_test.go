package project

import (
	"slices"
	"testing"

	"greenup/app/internal/intake"
)

func TestAProofOutlivesATotalThatRoundsTheOtherWay(t *testing.T) {
	sources, err := intake.Read(t.Context(), nil, intake.WatershedDemo)
	if err != nil {
		t.Fatal(err)
	}
	forest, err := intake.Survey(t.Context(), sources, sources.Settings, intake.Unreported)
	if err != nil {
		t.Fatal(err)
	}
	p, err := Pose(forest, sources.Settings, nil)
	if err != nil {
		t.Fatal(err)
	}
	dearer := func(by float64) *Project {
		changed, problem := *p, *p.Problem
		changed.Problem, problem.Legs = &problem, slices.Clone(problem.Legs)
		for l := range problem.Legs {
			problem.Legs[l].Cost *= 1 + by
		}
		return &changed
	}
	below, above := 0.0, 1e-4
	if dearer(above).hadPrint(p.fingerprint()) {
		t.Error("a proof holds for roads that cost a ten-thousandth more")
	}
	for above-below > 1e-9 {
		if middle := (below + above) / 2; dearer(middle).fingerprint() == p.fingerprint() {
			below = middle
		} else {
			above = middle
		}
	}
	a, b := dearer(below), dearer(above)
	if a.fingerprint() == b.fingerprint() || !a.hadPrint(b.fingerprint()) || !b.hadPrint(a.fingerprint()) {
		t.Errorf("a billionth across the boundary between %s and %s loses the proof", a.fingerprint(), b.fingerprint())
	}
}
