package cli

import (
	"path/filepath"
	"testing"
)

func TestGapEndsASolveEarly(t *testing.T) {
	s := summary(t, tsa24(t, "solve", "stands.geojson", "--time", "1h", "--gap", "5%")...)
	if !s.Feasible || *s.Gap > 0.05 || *s.Optimal != (*s.Gap == 0) {
		t.Errorf("%+v", s)
	}
}

func TestAPlanThatMeetsItsBoundIsProvedOptimal(t *testing.T) {
	args := tsa24(t, "solve", "stands.geojson", "--time", "1h", "--gap", "0", "--greenup", "0", "--flow-tolerance", "off")
	contains(t, succeed(t, args...).out, "It is proved optimal. It was found by")
	contains(t, succeed(t, append(args, "--json")...).out, `"gap":0,"proved_optimal":true`, `"found_by":"`)
}

func TestTabuSaysThatItFoundThePlanAndSavesFormat2(t *testing.T) {
	out := filepath.Join(t.TempDir(), "plan.geojson")
	solved := succeed(t, tsa24(t, "solve", "stands.geojson", "--method", "tabu", "--iterations", "500", "-o", out)...)
	contains(t, solved.out, "It was found by tabu search.")
	contains(t, get(t, out), `"format":2`, `"method":"tabu"`)
}
