package explain

import (
	"math/rand/v2"
	"slices"
	"testing"

	"greenup/app/internal/export/saved"
	"greenup/app/internal/project/projecttest"
	"greenup/internal/testkit/estatetest"
)

// Blocks of random estates are locked to random regimes, and a separate simulation of every schedule is the judge.
func TestTheLocksNamedAreEnoughAndEachIsNeeded(t *testing.T) {
	dir, blamed, spared := t.TempDir(), 0, 0
	for seed := range uint64(120) {
		c, dice := estatetest.Small(seed), rand.New(rand.NewPCG(seed, 0))
		layer, flags := c.Write(t, dir)
		flags["iterations"] = "50"
		p, err := projecttest.Pose(t, projecttest.Flags(flags), layer)
		if err != nil || p.Locked() != nil {
			continue
		}
		var all, legal [][]string
		own := c.Problem()
		for s, verdict := range c.Schedules() {
			var regimes []string
			for _, r := range s {
				regimes = append(regimes, own.FormatRegime(r))
			}
			if all = append(all, regimes); verdict.Legal {
				legal = append(legal, regimes)
			}
		}
		held, locks := all[dice.IntN(len(all))], saved.Locks{}
		var locked []int
		for b, text := range held {
			if r, _ := p.Problem.ParseRegime(text); dice.IntN(4) > 0 {
				locks[p.Keys[b]], locked = p.LockOf(r), append(locked, b)
			}
		}
		possibleWithout := func(lifted []int) bool {
			return slices.ContainsFunc(legal, func(regimes []string) bool {
				return !slices.ContainsFunc(locked, func(b int) bool { return regimes[b] != held[b] && !slices.Contains(lifted, b) })
			})
		}
		plan, err := p.WithLocks(locks).Solve(t.Context(), p.SolverOptions())
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		plan = Diagnose(t.Context(), plan)
		named := plan.Obstacles
		if possibleWithout(nil) || !possibleWithout(locked) {
			if spared++; len(named) > 0 {
				t.Errorf("seed %d: %v are blamed for nothing", seed, named)
			}
			continue
		}
		if blamed++; !possibleWithout(named) || !slices.Equal(Breaches(plan)[0].Blocks, named) || Judge(plan, false).Proof[0].Value != NoLegalPlan {
			t.Fatalf("seed %d: %v do not explain it: %v", seed, named, Breaches(plan))
		}
		for i := range named {
			if possibleWithout(slices.Delete(slices.Clone(named), i, i+1)) {
				t.Errorf("seed %d: of %v, block %d need not be named", seed, named, named[i])
			}
		}
	}
	if blamed < 15 || spared < 15 {
		t.Errorf("only %d cases with guilty locks, and %d without", blamed, spared)
	}
}
