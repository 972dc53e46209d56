package optimize

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"greenup/internal/testkit/solvetest"
	"greenup/solve"
	"greenup/solve/estate"
)

// looped returns a random problem without roads, a network for it, and the estate on that network's own tree.
func looped(seed uint64, blocks, periods, loops int) (*solve.Problem, *estate.Network, *estate.Problem) {
	bare := solvetest.Random(seed, blocks, periods)
	n := solvetest.Looped(seed, len(bare.Blocks), loops)
	laid, upkeep := solvetest.OnTree(bare, n, n.Tree)
	p := estate.From(laid)
	p.Upkeep = upkeep
	return bare, n, p
}

func mustReroute(t *testing.T, p *estate.Problem, n *estate.Network, o Options) *Rerouted {
	t.Helper()
	r, err := Reroute(t.Context(), p, n, o, nil)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestReroutingFindsTheOptimumOverAllTrees(t *testing.T) {
	t.Parallel()
	all, cases, found, gained := solvetest.Size(100, 10), 0, 0, 0
	for seed := uint64(0); cases < all; seed++ {
		bare, n, p := looped(seed, 5, 2, 2+int(seed%2))
		fixed, best := solvetest.OptimumUnder(solvetest.OnTree(bare, n, n.Tree)), math.Inf(-1)
		if math.IsInf(fixed, -1) || len(bare.Blocks) < 3 {
			continue
		}
		for tree := range solvetest.Trees(n) {
			best = max(best, solvetest.OptimumUnder(solvetest.OnTree(bare, n, tree)))
		}
		r := mustReroute(t, p, n, Options{Iterations: 100, Seed: seed})
		if r.Tree == nil {
			r.Tree = n.Tree
		}
		shown, upkeep := solvetest.OnTree(bare, n, r.Tree)
		s, got := r.Schedule.FirstPeriods(), r.Evaluation.Objective
		e := solve.Evaluate(shown, s)
		if !e.Feasible() || !solvetest.Close(got, e.Objective-solvetest.UpkeepCost(shown, upkeep, s)) || got < fixed-1e-6 ||
			!solvetest.Close(r.Bounds.Tight, solvetest.OptimumUnder(shown, upkeep)) {
			t.Fatalf("seed %d: %v on %v earns %g under %g, and the fixed tree %g", seed, s, r.Tree, got, r.Bounds.Tight, fixed)
		}
		if cases++; solvetest.Close(got, best) {
			found++
		}
		if best > fixed+1 {
			gained++
		}
	}
	if t.Logf("%d optima; another tree is better in %d", found, gained); 100*found < 95*all || 100*gained < 30*all {
		t.Errorf("it found the optimum in %d of %d cases, of which %d gain by another tree", found, all, gained)
	}
}

func TestReroutingRepeatsAndNeverEarnsLessThanTheFixedTree(t *testing.T) {
	t.Parallel()
	gains := 0
	for seed := range solvetest.Size[uint64](3, 1) {
		_, n, p := looped(seed, 45, 3, solvetest.Size(10, 3))
		p.Targets = nil
		o := Options{Iterations: 100, Seed: seed, Threads: 1}
		fixed, one := mustSolveEstate(t, p, o).Evaluation, mustReroute(t, p, n, o)
		o.Threads = 4
		many := mustReroute(t, p, n, o)
		if !slices.Equal(one.Tree, many.Tree) || !one.Schedule.Equal(many.Schedule) || one.Bounds.Tight != many.Bounds.Tight {
			t.Errorf("seed %d: %g on one thread, %g on four", seed, one.Evaluation.Objective, many.Evaluation.Objective)
		}
		if got := one.Evaluation; fixed.Feasible() && (!got.Feasible() || got.Objective < fixed.Objective) {
			t.Errorf("seed %d: rerouted it earns %g, and on the fixed tree %g", seed, got.Objective, fixed.Objective)
		} else if got.Objective > fixed.Objective {
			gains++
		}
	}
	if gains < solvetest.Size(2, 1) {
		t.Errorf("only %d forests gained", gains)
	}
}

// twoWays has blocks that lie one dear stretch from the mill, or two cheap ones.
func twoWays(blocks int) (*estate.Problem, *estate.Network) {
	p := row(blocks)
	p.Legs = []solve.Leg{{Parent: solve.NoLeg, Cost: 900}}
	for b := range p.Blocks {
		p.Blocks[b].Leg = 0
	}
	return p, &estate.Network{
		Stretches: []estate.Stretch{{A: 0, B: 1, Cost: 900}, {A: 1, B: 2, Cost: 100}, {A: 2, B: 0, Cost: 100, Haul: 1}},
		BlockNode: slices.Repeat([]int{1}, blocks), Tree: []int{0},
	}
}

func TestTheLongWayRoundPaysOnlyForLittleWood(t *testing.T) {
	for blocks, want := range map[int]string{2: "[1 2] 1600", 8: "[] 7100"} {
		p, n := twoWays(blocks)
		r := mustReroute(t, p, n, Options{Iterations: 100})
		if got := fmt.Sprint(r.Tree, " ", r.Evaluation.NetIncome); got != want {
			t.Errorf("%d blocks: %s, want %s", blocks, got, want)
		}
	}
	p, n := twoWays(2)
	p.Maximise = "volume"
	if r := mustReroute(t, p, n, Options{Iterations: 100}); r.Evaluation.Objective != 200 || !slices.Equal(r.Tree, []int{1, 2}) {
		t.Errorf("for the most volume it cuts %g over %v", r.Evaluation.Objective, r.Tree)
	}
}

func TestReroutingReportsItsProgressAndCanBeStopped(t *testing.T) {
	p, n := twoWays(2)
	var reports []Progress
	mustReroute(t, p, n, Options{Iterations: 100, Progress: func(p Progress) { reports = append(reports, p) }})
	first, last := reports[slices.IndexFunc(reports, func(p Progress) bool { return p.Feasible })], reports[len(reports)-1]
	if first.Regimes == nil || last.Regimes != nil || last.Objective != 1600 || last.Bound != 1600 || last.Done != 1 ||
		!slices.IsSortedFunc(reports, func(a, b Progress) int { return int(1e6 * (a.Done - b.Done)) }) {
		t.Errorf("it reported %+v", reports)
	}
	for objective, tree := range map[float64][]int{1100: nil, 1600: {1, 2}} {
		ctx, cancel := context.WithCancel(t.Context())
		r, err := Reroute(ctx, p, n, Options{Time: time.Hour, Progress: func(p Progress) {
			if p.Objective >= objective {
				cancel()
			}
		}}, nil)
		if cancel(); err != nil || r.Evaluation.Objective != objective || !slices.Equal(r.Tree, tree) {
			t.Errorf("stopped at %g: %+v, %v", objective, r, err)
		}
	}
}

func TestAMalformedNetworkIsRefused(t *testing.T) {
	for want, spoil := range map[string]func(*estate.Network){
		"closes a loop":         func(n *estate.Network) { n.Tree = []int{0, 1, 2} },
		"reaches no mill":       func(n *estate.Network) { n.Tree = []int{1} },
		"not reach block 0":     func(n *estate.Network) { n.Tree = []int{2} },
		"no stretch 3":          func(n *estate.Network) { n.Tree = []int{3} },
		"no node -1":            func(n *estate.Network) { n.Stretches[1].B = -1 },
		"cost, upkeep and haul": func(n *estate.Network) { n.Stretches[1].Haul = math.NaN() },
		"has 1 blocks":          func(n *estate.Network) { n.BlockNode = n.BlockNode[1:] },
	} {
		p, n := twoWays(2)
		spoil(n)
		if _, err := Reroute(t.Context(), p, n, Options{}, nil); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
