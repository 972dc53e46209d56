package linear

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

const sets, setSize = 12, 4

// A sample has sets of shares, some more columns, and rows that the first share of each set keeps.
type sample struct {
	start           *Start
	gain, low, high []float64
	sets            []int32
}

func draw(dice *rand.Rand) *sample {
	n := sets*setSize + 8
	p := &sample{start: &Start{}, low: make([]float64, n), high: slices.Repeat([]float64{1}, n), sets: []int32{0}}
	for range n {
		p.gain = append(p.gain, 2*dice.Float64()-0.5)
	}
	for set := range int32(sets) {
		one := &Row{Limit: 1}
		for j := range int32(setSize) {
			one.Entries = append(one.Entries, Entry{set*setSize + j, 1})
		}
		p.sets, p.start.Rows = append(p.sets, (set+1)*setSize), append(p.start.Rows, one)
	}
	for range 30 {
		r := &Row{Limit: dice.Float64(), Span: 100}
		for j := range int32(n) {
			if j%setSize != 0 && dice.IntN(6) == 0 {
				r.Entries = append(r.Entries, Entry{j, float64(dice.IntN(4)) - 0.5})
			}
		}
		p.start.Rows = append(p.start.Rows, r)
	}
	for i := range p.start.Rows { // a basis that need not be regular
		if p.start.Basic = append(p.start.Basic, int32(n+i)); dice.IntN(3) == 0 {
			p.start.Basic[i] = int32(i)
		}
	}
	return p
}

// judge returns what a solver's values earn, the most by which they break a row, and the bound that its prices prove.
func (p *sample) judge(s Solver) (earned, broken, bound float64) {
	x, prices, reduced := s.Values(), s.Prices(), slices.Clone(p.gain)
	for i, r := range p.start.Rows {
		excess, price := -r.Limit, max(prices[i], 0)
		if i < sets {
			price = 0
		}
		for _, e := range r.Entries {
			excess, reduced[e.At] = excess+e.Value*x[e.At], reduced[e.At]-price*e.Value
		}
		if broken, bound = max(broken, excess), bound+price*r.Limit; i < sets {
			broken = max(broken, -excess)
		}
	}
	best := slices.Repeat([]float64{math.Inf(-1)}, sets)
	for j, value := range x {
		earned, broken = earned+p.gain[j]*value, max(broken, p.low[j]-value, value-p.high[j])
		if j >= sets*setSize {
			bound += max(reduced[j]*p.high[j], 0)
		} else if p.high[j] > 0 {
			best[j/setSize] = max(best[j/setSize], reduced[j])
		}
	}
	for _, gain := range best {
		bound += gain
	}
	return earned, broken, bound
}

// Values that keep the rows and earn what the prices prove are optimal.
func TestValuesAndPricesProveEachOther(t *testing.T) {
	for seed := range uint64(60) {
		dice := rand.New(rand.NewPCG(seed, 1))
		p := draw(dice)
		var first, second Solver = &Simplex{}, &Simplex{}
		slack := 1e-6
		if seed%10 == 7 {
			first, second, slack = &Gradient{Sets: p.sets, Crowd: 1, Tolerance: 1e-9}, &Gradient{Sets: p.sets, Crowd: 1, Tolerance: 1e-9}, 5e-3
		}
		check := func(s Solver, when string) {
			status := s.Solve(50_000, math.Inf(-1))
			if earned, broken, bound := p.judge(s); broken > slack || math.Abs(bound-earned) > slack {
				t.Fatalf("seed %d, %s: status %d earns %g under %g, and breaks a row by %g", seed, when, status, earned, bound, broken)
			}
		}
		first.Load(p.start, p.gain, p.low, p.high)
		check(first, "at first")
		for range 8 {
			p.high[setSize*dice.IntN(len(p.high)/setSize)+1+dice.IntN(setSize-1)] = 0
		}
		second.Copy(first)
		second.Narrow(p.low, p.high)
		check(second, "once narrowed")
		first.Load(second.Save(func(int) bool { return true }, nil), p.gain, p.low, p.high)
		check(first, "once saved")
	}
}
