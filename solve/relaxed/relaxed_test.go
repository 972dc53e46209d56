package relaxed_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"greenup/internal/testkit/solvetest"
	"greenup/solve"
	"greenup/solve/relaxed"
)

// relax returns a random forest with only the rules that the relaxation keeps.
func relax(seed uint64, blocks, periods int) *solve.Problem {
	p := solvetest.Random(seed, blocks, periods)
	p.Rules = solve.Rules{MinAge: p.Rules.MinAge}
	return p
}

// scaled multiplies a copy of the problem's margins and road costs.
func scaled(p *solve.Problem, margins, costs float64) *solve.Problem {
	q := *p
	q.Blocks, q.Legs = slices.Clone(p.Blocks), slices.Clone(p.Legs)
	for b := range q.Blocks {
		q.Blocks[b].Margin = slices.Clone(p.Blocks[b].Margin)
		for t := range p.Periods {
			q.Blocks[b].Margin[t] *= margins
		}
	}
	for l := range q.Legs {
		q.Legs[l].Cost *= costs
	}
	return &q
}

// treeProgramme solves the relaxed problem from the leaves to the mills, with no cut.
func treeProgramme(p *solve.Problem) float64 {
	children, blocks := map[int][]int{}, map[int][]int{}
	for l, leg := range p.Legs {
		children[leg.Parent] = append(children[leg.Parent], l)
	}
	for b, block := range p.Blocks {
		blocks[block.Leg] = append(blocks[block.Leg], b)
	}
	// beyond[t] is the best from all that lies beyond a leg built in period t+1, or never.
	var beyond func(leg int) []float64
	beyond = func(leg int) []float64 {
		sum := make([]float64, p.Periods+1)
		for _, b := range blocks[leg] {
			block, best := p.Blocks[b], 0.0
			if block.Lock != 0 {
				best = math.Inf(-1)
			}
			for t := p.Periods; t >= 0; t-- {
				if t < p.Periods && (p.Allowed(b, t+1) || block.Lock == t+1) {
					best = max(best, block.Margin[t])
				}
				sum[t] += best
			}
		}
		for _, child := range children[leg] {
			values := beyond(child)
			best := values[p.Periods]
			for t := p.Periods; t >= 0; t-- {
				if t < p.Periods {
					best = max(best, values[t]-p.Legs[child].Cost*p.Discount(t+1))
				}
				sum[t] += best
			}
		}
		return sum
	}
	return beyond(solve.NoLeg)[0]
}

// valley returns a forest of one block a leg whose roads are about depth legs deep.
func valley(blocks, periods, depth int) *solve.Problem {
	r := rand.New(rand.NewPCG(1, 2))
	p := &solve.Problem{Periods: periods, PeriodYears: 10, DiscountRate: 0.04}
	for l := range blocks {
		parent := max(solve.NoLeg, l-1-r.IntN(2*blocks/depth))
		p.Legs = append(p.Legs, solve.Leg{Parent: parent, Cost: 40000 * r.Float64()})
		b := solve.Block{Leg: l, Volume: make([]float64, periods)}
		margin, growth := 80000*r.Float64()-30000, 15000*r.Float64()
		for t := range periods {
			b.Margin = append(b.Margin, (margin+growth*float64(t))*p.Discount(t+1))
		}
		p.Blocks = append(p.Blocks, b)
	}
	return p
}

func mustSolve(tb testing.TB, p *solve.Problem) (float64, solve.Schedule) {
	tb.Helper()
	bound, s, err := relaxed.Solve(p)
	if err != nil {
		tb.Fatal(err)
	}
	if income := solve.Evaluate(p, s).NetIncome; income > bound || !solvetest.Close(income, bound) {
		tb.Fatalf("the bound is %v but its schedule earns %v", bound, income)
	}
	return bound, s
}

func TestSolveEqualsBruteForce(t *testing.T) {
	for seed := range uint64(1500) {
		p := relax(seed, 5, 3)
		bound, s := mustSolve(t, p)
		best, want := solvetest.Optimum(p)
		if best != nil && (!solvetest.Close(bound, want) || !solve.Evaluate(p, s).Feasible()) {
			t.Fatalf("seed %d: %v earns %v; brute force finds %v with %v", seed, s, bound, best, want)
		}
	}
}

func TestSolveEqualsTreeProgramme(t *testing.T) {
	problems := []*solve.Problem{valley(3000, 12, 30), valley(3000, 12, 3000), bridged(valley(3000, 12, 300)), {Periods: 3}}
	for seed := range uint64(1000) {
		problems = append(problems, relax(seed, 60, 12))
	}
	for i, p := range problems {
		if bound, _ := mustSolve(t, p); !solvetest.Close(bound, treeProgramme(p)) {
			t.Fatalf("problem %d: bound %v, want %v", i, bound, treeProgramme(p))
		}
	}
}

func TestSolveAtAnyScaleOfMoney(t *testing.T) {
	for seed := range uint64(200) {
		p := relax(seed, 30, 6)
		want := treeProgramme(p)
		for _, scale := range []float64{1e-200, 1e-9, 1e11} {
			if bound, _ := mustSolve(t, scaled(p, scale, scale)); !solvetest.Close(bound/scale, want) {
				t.Fatalf("seed %d at scale %g: bound %v, want %v", seed, scale, bound/scale, want)
			}
		}
		dear := scaled(p, 1e-6, 1e-6)
		dear.Legs = append(dear.Legs, solve.Leg{Parent: solve.NoLeg, Cost: 1e15})
		if bound, _ := mustSolve(t, dear); !solvetest.Close(bound*1e6, want) {
			t.Fatalf("seed %d with a prohibitive leg: bound %v, want %v", seed, bound*1e6, want)
		}
	}
}

func TestLockWinsOverBarredPeriod(t *testing.T) {
	p := &solve.Problem{
		Periods: 2, Legs: []solve.Leg{{Parent: solve.NoLeg, Cost: 10}},
		Blocks: []solve.Block{{Volume: []float64{1, 1}, Margin: []float64{-5, 50}, Lock: 1, First: 2}},
	}
	if bound, s := mustSolve(t, p); bound != -15 || s[0] != 1 {
		t.Errorf("bound %v with %v, want -15 with period 1", bound, s)
	}
}

func TestSolveReferenceForests(t *testing.T) {
	for _, c := range []struct {
		blocks, periods int
		want            float64
	}{
		{40, 6, 2_879_324}, {219, 6, 11_384_510}, {219, 12, 11_403_309},
		{491, 6, 24_305_348}, {491, 12, 24_340_453}, {5000, 12, 246_975_298},
	} {
		if bound, _ := mustSolve(t, solvetest.Watershed(t, c.blocks, c.periods)); math.Abs(bound-c.want) > 1 {
			t.Errorf("%d × %d: bound %.1f, want %.0f", c.blocks, c.periods, bound, c.want)
		}
	}
}

// bridged puts the whole forest behind one leg that costs most of what it earns,
// which is the hardest kind of road tree for a cut.
func bridged(p *solve.Problem) *solve.Problem {
	q := scaled(p, 5, 1)
	for l := range q.Legs {
		q.Legs[l].Parent = max(q.Legs[l].Parent, 0)
	}
	q.Legs[0] = solve.Leg{Parent: solve.NoLeg, Cost: 2e5 * float64(len(q.Blocks))}
	return q
}

func BenchmarkSolve(b *testing.B) {
	for _, size := range [][2]int{{1000, 50}, {10_000, 150}, {100_000, 500}, {20_000, 5000}} {
		p := valley(size[0], 12, size[1])
		dear := bridged(p)
		for _, method := range []struct {
			name string
			run  func() error
		}{
			{"cut", func() error { _, _, err := relaxed.Solve(p); return err }},
			{"bridged", func() error { _, _, err := relaxed.Solve(dear); return err }},
			{"sweep", func() error { _, err := relaxed.NewSweep(p); return err }},
		} {
			b.Run(fmt.Sprintf("%s/blocks=%d/depth=%d", method.name, size[0], size[1]), func(b *testing.B) {
				for b.Loop() {
					if err := method.run(); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
