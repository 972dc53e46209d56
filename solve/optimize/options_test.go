package optimize

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"greenup/internal/testkit/solvetest"
)

func TestMalformedOptionsAreRefused(t *testing.T) {
	for i, o := range []Options{{Time: -1}, {Iterations: -1}, {Threads: -1}, {Method: "luck"}} {
		_, err := SolveEstate(t.Context(), row(1), o)
		if !strings.Contains(fmt.Sprint(err), []string{"negative", "luck"}[i/3]) {
			t.Errorf("%+v gives %v", o, err)
		}
	}
}

func TestAFrontierReportsItsProgressInOrder(t *testing.T) {
	p := solvetest.Watershed(t, 40, 3)
	p.Rules.MaxViolations = 2
	var done []float64
	_, err := Frontier(t.Context(), p, Options{Iterations: 300,
		Progress: func(p Progress) { done = append(done, p.Done) }})
	if err != nil || !slices.IsSorted(done) || done[0] < 0 || done[len(done)-1] < 0.9 || done[len(done)-1] > 1 {
		t.Errorf("it reports %.2f: %v", done, err)
	}
}
