// Package relaxed solves the scheduling problem without the rules that tie
// blocks to each other: adjacency, flow, the unevenness weight and old forest.
// What is left is to choose roads and periods, which is a minimum cut, and its
// optimum is an upper bound on every legal schedule.
//
// Locks, reserved blocks, allowed periods and the minimum age are kept. A block
// locked to a period that is otherwise barred is cut in that period.
package relaxed

import (
	"greenup/solve"
	"greenup/solve/mincut"
)

// Caveat says what a relaxed plan leaves out, for the label of any that is shown.
const Caveat = "ignores adjacency and flow"

// Solve returns the relaxed bound and a schedule whose net income it is. Margins
// are rounded up and costs down, by about 1e-17 of their total, so the bound
// holds at any scale of money.
func Solve(p *solve.Problem) (bound float64, s solve.Schedule, err error) {
	c := newClosure(p)
	open, settled := c.totals()
	// No leg that costs more than all the timber is built. Capping such costs
	// keeps one prohibitive leg from making the unit coarse.
	ceiling := 2 * open
	u := c.unit(ceiling)
	n := c.network(u, ceiling, false)
	cut, err := mincut.MinCut(n)
	if err != nil {
		return 0, nil, err
	}
	net := -cut.Value
	for _, a := range n.Arcs {
		if a.From == Source {
			net += a.Capacity
		}
	}
	bound = settled + u.Sum(net)
	for l, period := range c.forced {
		bound -= c.cost(l, period)
	}
	s = c.schedule(func(node int) bool { return cut.SourceSide[node] })

	// Evaluate adds in another order, and may come out higher in the last digit.
	bare := *p
	bare.Rules = solve.Rules{}
	return max(bound, solve.Evaluate(&bare, s).NetIncome), s, nil
}
