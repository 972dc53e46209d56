package route

import (
	"math"
	"math/rand/v2"
	"testing"

	"greenup/internal/testkit/solvetest"
	"greenup/solve"
	"greenup/solve/estate"
	"greenup/solve/internal/pace"
)

// scheduled returns a tree that carries a random schedule, and a separate reckoning of what any tree costs that
// schedule.
func scheduled(seed uint64, blocks, loops int) (*Tree, func(tree []int) float64) {
	bare, r := solvetest.Random(seed, blocks, 5), rand.New(rand.NewPCG(seed, 3))
	n, s := solvetest.Looped(seed, len(bare.Blocks), loops), make(solve.Schedule, len(bare.Blocks))
	for b := range s {
		s[b] = r.IntN(bare.Periods + 1)
	}
	p := estate.From(bare)
	t := New(p, n, seed)
	t.Set(n.Tree, estate.Evaluate(p, estate.ScheduleFrom(s)).Fates)
	return t, func(tree []int) float64 {
		laid, upkeep := solvetest.OnTree(bare, n, tree)
		return solve.Evaluate(bare, s).Margin - solve.Evaluate(laid, s).NetIncome + solvetest.UpkeepCost(laid, upkeep, s)
	}
}

func TestEveryBreakOfARingCostsWhatWasForetold(t *testing.T) {
	for seed := range solvetest.Seeds(400) {
		tree, cost := scheduled(seed, 15, 5)
		for range 20 {
			spare, r := tree.Spare(), &tree.ring
			tree.close(spare[tree.random.IntN(len(spare))])
			place := tree.random.IntN(len(r.costs))
			foretold := tree.Cost() + r.costs[place] - r.costs[r.now]
			if tree.breakAt(place); !solvetest.Close(tree.Cost(), foretold) || !solvetest.Close(cost(tree.List()), foretold) {
				t.Fatalf("seed %d: foretold %g, kept as %g, and truly %g", seed, foretold, tree.Cost(), cost(tree.List()))
			}
		}
	}
}

func TestAnAnnealFindsTheCheapestTree(t *testing.T) {
	missed := 0
	for seed := range uint64(60) {
		tree, cost := scheduled(seed, 8, 4)
		before, least := tree.Cost(), math.Inf(1)
		for other := range solvetest.Trees(tree.Network) {
			least = min(least, cost(other))
		}
		if tree.Anneal(t.Context(), pace.Budget{Steps: 50}); cost(tree.List()) > before+1e-6 {
			t.Fatalf("seed %d: the cost rose from %g to %g", seed, before, cost(tree.List()))
		}
		if !solvetest.Close(cost(tree.List()), least) {
			missed++
		}
	}
	if missed > 1 {
		t.Errorf("it missed the cheapest tree %d times in 60", missed)
	}
}
