package estate_test

import (
	"slices"
	"testing"

	"greenup/internal/testkit/estatetest"
	"greenup/internal/testkit/solvetest"
	"greenup/solve"
	"greenup/solve/estate"
)

func TestEvaluateAgreesWithTheSimulation(t *testing.T) {
	legal, illegal := 0, 0
	for seed := range solvetest.Seeds(1000) {
		c := estatetest.Small(seed)
		p := c.Problem()
		if err := p.Validate(); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		before := make(estate.Schedule, len(p.Blocks))
		amended := estate.Evaluate(p, before)
		for s, want := range c.Schedules() {
			for b := range s {
				if !slices.Equal(before[b], s[b]) {
					amended, before[b] = amended.Amend(p, b, before[b], s[b]), s[b]
				}
			}
			e := estate.Evaluate(p, s)
			if e.Feasible() != want.Legal || !solvetest.Close(e.Objective, want.Objective) || !solvetest.Close(amended.Objective, want.Objective) {
				t.Fatalf("seed %d, %v: %g (amended %g) with %+v, but the simulation gives %+v", seed, s, e.Objective, amended.Objective, e.Breaches, want)
			}
			if illegal++; want.Legal {
				legal, illegal = legal+1, illegal-1
			}
		}
	}
	if legal < illegal/10 || illegal < legal/10 {
		t.Errorf("%d legal and %d illegal schedules are no fair mix", legal, illegal)
	}
}

func TestAnyRegimeIsLegalOnlyIfTheSimulationAllowsIt(t *testing.T) {
	for seed := range solvetest.Seeds(1000) {
		c := estatetest.Random(seed, 3, 3)
		p := c.Problem()
		for code := range 27 {
			s := make(estate.Schedule, len(p.Blocks))
			for period, rest := 1, code; period <= p.Periods; period, rest = period+1, rest/3 {
				s[len(s)-1] = s[len(s)-1].With(period, rest%3-1)
			}
			if e := estate.Evaluate(p, s); e.Feasible() != c.Judge(s).Legal {
				t.Fatalf("seed %d: %v has the breaches %+v", seed, s, e.Breaches)
			}
		}
	}
}

func TestAOneCutProblemMeansTheSameAsAnEstate(t *testing.T) {
	for seed := range solvetest.Seeds(600) {
		p := solvetest.Random(seed, 4, 3)
		q := estate.From(p)
		for s := range solvetest.Schedules(p) {
			want, got := solve.Evaluate(p, s), estate.Evaluate(q, estate.ScheduleFrom(s))
			if got.Feasible() != want.Feasible() || !solvetest.Close(got.Objective, want.Objective) || len(got.Violations) != len(want.Violations) ||
				!slices.EqualFunc(got.Cut[estate.Volume], want.Volumes, solvetest.Close) || !slices.Equal(estate.ScheduleFrom(s).FirstPeriods(), s) {
				t.Fatalf("seed %d, %v: %+v, but as one cut %+v", seed, s, got, want)
			}
		}
	}
}

func TestRegimesAsText(t *testing.T) {
	p := &estate.Problem{Treatments: []string{"clearcut", "thin"}}
	for text, want := range map[string]string{
		"12:Clearcut; 2 : thin;": "2:thin;12:clearcut",
		"":                       "",
		"2:burn":                 `there is no treatment "burn"; the treatments are clearcut, thin`,
		"2:thin;2:clearcut":      `"2:thin;2:clearcut" has two treatments in period 2`,
		"0:thin":                 `"0:thin" is not a period and a treatment, as in 2:thin;5:clearcut`,
	} {
		r, err := p.ParseRegime(text)
		got := p.FormatRegime(r)
		if err != nil {
			got = err.Error()
		}
		if got != want {
			t.Errorf("%q gives %q, want %q", text, got, want)
		}
	}
}
