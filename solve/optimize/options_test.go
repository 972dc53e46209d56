package optimize

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"greenup/internal/testkit/solvetest"
	"greenup/solve/internal/flat/flattest"
)

func TestMalformedOptionsAreRefused(t *testing.T) {
	for i, o := range []Options{{Time: -1}, {Iterations: -1}, {Threads: -1}, {Method: "luck"}} {
		_, err := SolveEstate(t.Context(), row(1), o)
		if !strings.Contains(fmt.Sprint(err), []string{"negative", "luck"}[i/3]) {
			t.Errorf("%+v gives %v", o, err)
		}
	}
}

func TestAFrontiersProgressAndPlansAreInOrder(t *testing.T) {
	p := solvetest.Watershed(t, 40, 3)
	p.Rules.MaxViolations = 2
	var done []float64
	points, err := Frontier(t.Context(), p, Options{Iterations: 300,
		Progress: func(p Progress) { done = append(done, p.Done) }})
	if err != nil || !slices.IsSorted(done) || done[0] < 0 || done[len(done)-1] < 0.9 || done[len(done)-1] > 1 {
		t.Errorf("it reports %.2f: %v", done, err)
	}
	var violations []int
	for _, point := range points {
		violations = append(violations, len(point.Evaluation.Violations))
	}
	if !slices.IsSorted(violations) || violations[0] == violations[len(violations)-1] {
		t.Errorf("its plans have these violations, in turn: %v", violations)
	}
}

func TestAFrontierHasAsManyRunsAsItsBudgetAffords(t *testing.T) {
	p := row(50)
	p.Adjacency.Greenup, p.Adjacency.MaxViolations = 1, 20
	f := flattest.Forest(t, p)
	for _, c := range []struct {
		Options
		runs int
	}{
		{Options{Iterations: 1}, 4}, {Options{Iterations: 7200}, 12}, {Options{Iterations: 1e6}, 55},
		{Options{Time: time.Millisecond, Threads: 1}, 4}, {Options{Time: 125 * time.Millisecond, Threads: 1}, 12},
		{Options{Time: time.Minute, Threads: 1}, 55},
	} {
		rules := frontierRules(f, c.Options)
		if len(rules) != c.runs || rules[0].MaxViolations != 0 || rules[len(rules)-1].MaxViolations != 20 {
			t.Errorf("%+v gives %d runs: %+v", c.Options, len(rules), rules)
		}
	}
}
