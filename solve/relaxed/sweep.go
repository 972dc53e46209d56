package relaxed

import (
	"math"
	"slices"
	"strconv"

	"greenup/solve"
	"greenup/solve/mincut"
)

// A Sweep holds the relaxed plan at every value of timber. The value multiplies
// each margin and leaves road costs alone, so 1 is the problem as it stands.
//
// As the value rises, legs are only added or built earlier. The same holds for
// blocks: the value does not change which of a block's periods is best, only
// how many of them its road is ready for.
type Sweep struct {
	// Blocks and Legs hold the value above which each is in the plan: 0 if no
	// road has to be paid for, and infinity if it never is.
	Blocks, Legs []float64

	closure *closure
	joins   []float64 // for each node, the value above which it is chosen
}

// NewSweep finds every value at which the relaxed plan changes, by parametric
// minimum cut. The sweep goes on reading the problem, which must not change.
func NewSweep(p *solve.Problem) (*Sweep, error) {
	c := newClosure(p)
	never := math.Inf(1)
	pieces, err := mincut.Parametric(c.network(c.unit(never), never, true), mincut.Ratio{Den: 1}, mincut.Ratio{Num: 1})
	if err != nil {
		return nil, err
	}
	s := &Sweep{
		Blocks: slices.Repeat([]float64{never}, len(p.Blocks)), Legs: slices.Repeat([]float64{never}, len(p.Legs)),
		closure: c, joins: slices.Repeat([]float64{never}, c.nodes()),
	}
	var value float64
	for _, piece := range pieces {
		value = max(value, piece.From.Float()) // rounding must not reorder close breakpoints
		for _, node := range piece.Joins {
			s.joins[node] = value
		}
	}
	for l, forced := range c.forced {
		for t := forced; t <= p.Periods; t++ {
			s.joins[c.node(l, t)] = 0
		}
		s.Legs[l] = s.joins[c.node(l, p.Periods)]
	}
	for b := range p.Blocks {
		s.Blocks[b] = s.firstPays(b)
	}
	return s, nil
}

// firstPays is the value at which a block's road is ready for the last period
// in which the block earns anything.
func (s *Sweep) firstPays(block int) float64 {
	c := s.closure
	for t := c.Periods; t >= 1; t-- {
		if period, _ := c.best(block, t); period == solve.Never {
			continue
		}
		if c.settled(block) {
			return 0
		}
		return s.joins[c.node(c.Blocks[block].Leg, t)]
	}
	return math.Inf(1)
}

// Plan returns the best relaxed schedule at a value of timber. At a breakpoint
// it is the smaller plan, except that at 0 it is the plan just above 0.
func (s *Sweep) Plan(value float64) solve.Schedule {
	return s.closure.schedule(func(node int) bool { return s.joins[node] < value || s.joins[node] == 0 })
}

// Breakpoints returns the values at which a leg is added or built earlier, in
// ascending order.
func (s *Sweep) Breakpoints() []float64 { return slices.Compact(ascending(s.joins)) }

// Steps returns at most n ascending values of three figures, with about as many
// blocks starting to pay between each and the next. At the last, every block
// that ever pays does. Where no road has to be paid for, the only step is 1.
func (s *Sweep) Steps(n int) []float64 {
	values := ascending(s.Blocks)
	if len(values) == 0 {
		return []float64{1}[:min(1, max(0, n))]
	}
	var steps []float64
	for i := 1; i <= n; i++ {
		steps = append(steps, roundAbove(values[(i*len(values)-1)/n]))
	}
	return slices.Compact(steps)
}

// ascending sorts the values other than 0 and infinity into a new list.
func ascending(values []float64) []float64 {
	values = slices.DeleteFunc(slices.Clone(values), func(v float64) bool { return v == 0 || math.IsInf(v, 1) })
	slices.Sort(values)
	return values
}

// roundAbove returns the next number of three figures above v.
func roundAbove(v float64) float64 {
	step := math.Pow(10, math.Floor(math.Log10(v))-2)
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat((math.Floor(v/step+1e-9)+1)*step, 'e', 2, 64), 64)
	return rounded
}
