package lesson

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// stepped returns a search after so many of its own moves.
func stepped(l *Lesson, tenure, steps int) Work {
	w := l.Start()
	for w.Tenure = tenure; len(w.Moves) < steps; {
		w = w.Then(l.Next(w))
	}
	return w
}

func TestAShortTenureCyclesAndALongerOneEscapes(t *testing.T) {
	l, a := builtIn(t, 7)
	alike(t, l.Choices(l.Start()), "[{{2 0} -15 0} {{0 0} -20 0} {{4 0} -90 0}]") // a local optimum
	for _, c := range []struct{ tenure, steps, cycle int }{
		{0, 1, 0}, {0, 2, 2}, {1, 4, 0}, {1, 5, 4}, {1, 30, 4}, {2, 12, 0},
	} {
		w := stepped(l, c.tenure, c.steps)
		same(t, l.Cycle(w), c.cycle)
		remark := l.Remark(w, l.Stand(w))
		same(t, strings.Contains(remark, fmt.Sprint("as they were ", c.cycle, " steps ago")), c.cycle > 0)
		same(t, l.Judge(Attempt{Work: w}, a).Right, c.tenure == 2)
	}
	walk := l.Walk(stepped(l, 2, 9))
	alike(t, walk.Incomes, "[125 110 90 0 50 95 135 170 125 85]")
	alike(t, walk.Best, "[125 125 125 125 125 125 135 170 170 170]")
	same(t, l.Judge(Attempt{Work: stepped(l, 2, 6)}, a).Mark, 22)
	same(t, a.Work.Equal(stepped(l, 2, 7)), true)

	raised := stepped(l, 1, 6)
	raised.Tenure = 3
	same(t, l.Cycle(raised), 0)
	byHand := Work{Plan: l.opening}.Then(Move{4, 0}).Then(Move{4, 1})
	same(t, l.Cycle(byHand), 0) // the search would not have gone that way
}

// A cycle that is announced must go on, and every search of a small forest must come to one.
func TestACycleGoesOnForEver(t *testing.T) {
	l, _ := builtIn(t, 7)
	for tenure := range l.MostTenure() + 1 {
		w := stepped(l, tenure, 0)
		for ; l.Cycle(w) == 0 && len(w.Moves) < 100; w = w.Then(l.Next(w)) {
			continue
		}
		n, length := len(w.Moves), l.Cycle(w)
		if on := stepped(l, tenure, n+length); length == 0 || !slices.Equal(on.Moves[n:], w.Moves[n-length:]) {
			t.Errorf("tenure %d: a cycle of %d is announced, but the search goes %v", tenure, length, on.Moves)
		}
	}
}

func TestALearnerMayPickAnyMoveThatIsOpen(t *testing.T) {
	l, _ := builtIn(t, 7)
	const b, e = 1, 4
	w, note := l.Pick(l.Start(), Move{b, 1})
	same(t, fmt.Sprint(w.Moves, note), "[]That move is barred: the neighbours B and C are harvested together.")
	w.Tenure = 2
	w, note = l.Pick(w, Move{e, 0})
	same(t, fmt.Sprint(w.Moves, note), "[{4 0}]")
	w, note = l.Pick(w, Move{e, 1})
	same(t, fmt.Sprint(w.Moves, note), "[{4 0}]E is tabu for 2 steps yet.")
	alike(t, l.Choices(w), "[{{2 0} -15 0} {{0 0} -20 0} {{4 1} 90 2}]")
	w, _ = l.Pick(w, Wait)
	alike(t, []int{w.Tabu(e), w.Then(Wait).Tabu(e), w.Tabu(b)}, "[1 0 0]")
	w.Moves = slices.Repeat([]Move{Wait}, MostMoves)
	w, note = l.Pick(w, Move{e, 0})
	same(t, len(w.Moves) == MostMoves && strings.Contains(note, "500 steps"), true)
}

func TestNoMoveMakesAnOpeningTooLargeOrBreaksALock(t *testing.T) {
	f := must(Read("testdata/format1/8-opening.json")).File
	f.Kind, f.Blocks["C"] = Tabu, fileBlock{Margin: 60, Lock: 1}
	l := must(build(f))
	alike(t, l.Choices(l.Start()), "[{{0 1} 40 0} {{4 1} 30 0}]") // only A and E are clear of C
}

func TestASearchOutsideTheFlowBandHasNoBestYet(t *testing.T) {
	f := must(Read("testdata/format1/5-flow.json")).File
	f.Kind, f.Blocks["A"] = Tabu, fileBlock{Margin: 90, Volume: 200, Start: 3}
	l := must(build(f))
	a := must(l.Solve(t.Context()))
	same(t, math.IsNaN(l.Walk(l.Start()).Best[0]), true)
	same(t, l.Judge(Attempt{Work: l.Start()}, a).Result, NotLegal)
	same(t, l.Judge(Attempt{Work: a.Work}, a).Result, Solved)
}

func TestPricesAlwaysProveABoundAndTheAnswerTheLowest(t *testing.T) {
	for seed := range uint64(12) {
		random, blocks := rand.New(rand.NewPCG(seed, 0)), map[string]fileBlock{}
		for _, id := range []string{"A", "B", "C", "D"} {
			blocks[id] = fileBlock{Margin: float64(3 * (1 + random.IntN(3)))}
		}
		l := must(build(File{
			Format: 2, Words: Words{Title: "t", Task: "t"}, Kind: Prices, Rules: Rules{Greenup: 1}, Blocks: blocks,
			Map: [][]string{{"ABD", "CC."}, {"AB", "CD"}}[seed%2],
		}))
		a, w, lowest := must(l.Solve(t.Context())), l.Start(), math.Inf(1)
		for set := range 7 * 7 * 7 * 7 {
			for pair := range w.Prices {
				w.Prices[pair], set = 1.5*float64(set%7), set/7
			}
			var want float64
			for i, left := range l.Left(w.Prices) {
				want += w.Prices[i] + max(left, 0) // there are as many borders as blocks
			}
			same(t, l.Stand(w).Value, want)
			lowest = min(lowest, want)
		}
		if optimum := bruteForce(l.Problem); a.Value != lowest || a.Other != optimum || lowest < optimum {
			t.Errorf("seed %d: %+v, but the lowest bound is %g and the optimum %g", seed, a, lowest, optimum)
		}
	}
}

func TestTheHintOnPricesLeadsToTheLowestBound(t *testing.T) {
	l, a := builtIn(t, 9)
	prices := map[string]float64{"C-E": 30, "D-E": 10}
	v := l.Judge(Attempt{Work: must(l.load(savedWork{Prices: prices}))}, a)
	same(t, fmt.Sprint(v.Mark, " ", v.Text), "36 Not yet: the bound can come down by another 70.")
	prices["A-B"], prices["B-D"], prices["A-D"] = 30, 30, 10
	w := must(l.load(savedWork{Prices: prices}))
	alike(t, l.Left(w.Prices), "[0 0 0 0 0]")
	same(t, l.Judge(Attempt{Work: w}, a).Result, Solved)
	alike(t, []float64{l.PriceStep(), l.MostPrice(0)}, "[5 60]")
	alike(t, l.Figures(l.Stand(w), nil, false), "[{Best legal plan –} {Bound 110} {Gap –}]")
}
