package relaxed_test

import (
	"math"
	"slices"
	"testing"

	"greenup/internal/testkit/solvetest"
	"greenup/solve"
	"greenup/solve/relaxed"
)

func mustSweep(t *testing.T, p *solve.Problem) *relaxed.Sweep {
	t.Helper()
	sweep, err := relaxed.NewSweep(p)
	if err != nil {
		t.Fatal(err)
	}
	return sweep
}

// noLater reports whether all that has a period in before has one as early in after.
func noLater(before, after []int) bool {
	for i, period := range before {
		if period != solve.Never && (after[i] == solve.Never || after[i] > period) {
			return false
		}
	}
	return true
}

func TestSweepPlansAreOptimalAndNested(t *testing.T) {
	for seed := range uint64(300) {
		p := relax(seed, 25, 6)
		sweep := mustSweep(t, p)
		values := []float64{0, 1, 1e4}
		for _, v := range sweep.Breakpoints() {
			values = append(values, v*0.999, v, v*1.001)
		}
		slices.Sort(values)
		blocks, legs := make([]int, len(p.Blocks)), make([]int, len(p.Legs))
		for _, value := range values {
			plan, priced := sweep.Plan(value), scaled(p, value, 1)
			e := solve.Evaluate(priced, plan)
			if want := treeProgramme(priced); !solvetest.Close(e.NetIncome, want) {
				t.Fatalf("seed %d at %v: the plan earns %v, want %v", seed, value, e.NetIncome, want)
			}
			if !noLater(blocks, plan) || !noLater(legs, e.BuildPeriods) {
				t.Fatalf("seed %d at %v: %v does not grow from %v", seed, value, plan, blocks)
			}
			blocks, legs = plan, e.BuildPeriods
			periods := slices.Concat(blocks, legs)
			for i, pays := range slices.Concat(sweep.Blocks, sweep.Legs) {
				if (pays == 0 || pays < value) != (periods[i] != solve.Never) {
					t.Fatalf("seed %d at %v: item %d pays from %v but has period %d", seed, value, i, pays, periods[i])
				}
			}
		}
	}
}

func TestStepsReachEveryBlock(t *testing.T) {
	p := valley(500, 6, 20)
	sweep := mustSweep(t, p)
	steps := sweep.Steps(10)
	if len(steps) < 5 || len(steps) > 10 || !slices.IsSorted(steps) {
		t.Fatalf("steps %v", steps)
	}
	for b, period := range sweep.Plan(steps[len(steps)-1]) {
		if (period == solve.Never) != math.IsInf(sweep.Blocks[b], 1) {
			t.Errorf("block %d pays from %v, but has period %d at the last of %v", b, sweep.Blocks[b], period, steps)
		}
	}
	if steps := mustSweep(t, scaled(p, 1, 0)).Steps(10); !slices.Equal(steps, []float64{1}) {
		t.Errorf("with free roads the steps are %v", steps)
	}
}

func TestNetworkShowsTheBound(t *testing.T) {
	for seed := range uint64(500) {
		p := relax(seed, 12, 4)
		net, err := relaxed.NewNetwork(p)
		if err != nil {
			t.Fatal(err)
		}
		var cut, earns float64
		balance := make([]float64, len(net.Nodes))
		for _, a := range net.Arcs {
			balance[a.From] -= a.Flow
			balance[a.To] += a.Flow
			if a.InCut {
				cut += a.Capacity
			}
			if a.Kind == relaxed.Earns {
				earns += a.Capacity
			}
		}
		want := treeProgramme(p)
		for name, pair := range map[string][2]float64{
			"bound": {net.Bound, want}, "income": {solve.Evaluate(p, net.Schedule).NetIncome, want},
			"cut": {net.Cut, cut}, "flow": {balance[relaxed.Sink], cut}, "offer": {net.Offered, earns + net.Fixed},
		} {
			if !solvetest.Close(pair[0], pair[1]) {
				t.Fatalf("seed %d: the %s is %v, want %v", seed, name, pair[0], pair[1])
			}
		}
	}
}
