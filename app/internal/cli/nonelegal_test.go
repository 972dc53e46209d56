package cli

import (
	"regexp"
	"testing"
)

func TestRulesWithNoLegalPlanShowNoBound(t *testing.T) {
	locked := values + `,"lock":1`
	file := forest(t, square(0, locked), square(1, locked))
	out := succeed(t, with(small, "costs", file, "--iterations", "10")...).out
	if !regexp.MustCompile(`1 period +none legal *\n`).MatchString(out) {
		t.Errorf("a green-up that cannot hold should have no figures:\n%s", out)
	}
}
