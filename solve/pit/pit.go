// Package pit schedules an open-pit mine by minimum cut: which blocks to dig,
// and when, for the most present value, with no block dug before those above
// it. Limits on digging and processing capacity are outside this model.
package pit

import (
	"errors"
	"fmt"
	"math"

	"greenup/solve/internal/money"
	"greenup/solve/mincut"
)

// Never is the period of a block that is not dug, or not processed.
const Never = 0

// maxArcs keeps a network within a few gigabytes.
const maxArcs = 100_000_000

// A Mine is an ore body and what its blocks are worth in periods 1 to Periods.
type Mine struct {
	// Above lists, for each block, the blocks to be dug no later than it.
	Above   [][]int32
	Periods int
	// Worth returns the present cost of digging a block in a period, and the
	// present revenue from processing it then.
	Worth func(block, period int) (cost, revenue float64)
	// Stockpile lets a block be processed in any period from the one in which it
	// is dug, or never. Otherwise it is processed when dug.
	Stockpile bool
}

// A Plan gives each block its periods, or Never.
type Plan struct {
	Dug, Processed []int
	Value          float64
}

// Ultimate returns the mine of one period whose blocks have these net values.
func Ultimate(values []float64, above [][]int32) *Mine {
	return &Mine{Above: above, Periods: 1, Worth: func(b, _ int) (float64, float64) { return max(0, -values[b]), max(0, values[b]) }}
}

// Solve returns the best plan. Of several, it is the one that digs least and latest.
func Solve(m *Mine) (Plan, error) {
	g, err := newGraph(m)
	if err != nil {
		return Plan{}, err
	}
	cut, err := mincut.MinCut(&g.Network)
	if err != nil {
		return Plan{}, err
	}
	plan := Plan{Dug: make([]int, len(m.Above)), Processed: make([]int, len(m.Above)), Value: g.unit.Sum(g.offered - cut.Value)}
	for b := range m.Above {
		for t := m.Periods; t >= 1 && cut.SourceSide[g.node(b, t)]; t-- {
			plan.Dug[b] = t
		}
		if plan.Processed[b] = plan.Dug[b]; m.Stockpile && plan.Dug[b] != Never {
			plan.Processed[b] = g.bestToProcess(b, plan.Dug[b])
		}
	}
	return plan, nil
}

const source, sink = 0, 1

// A graph is a mine's flow network, with a node for each "block b is dug by period t".
type graph struct {
	mincut.Network
	mine    *Mine
	unit    money.Unit
	offered int64 // the plan's value is this less the cut's
}

func (g *graph) node(block, period int) int { return sink + block*g.mine.Periods + period }

// newGraph builds the thesis's sparse network. Each block has a path from the
// source through its periods, last to first, to the sink; the cut crosses that
// path once, at the period in which the block is dug, and the arc there is as
// much narrower than the first as the block is then worth.
//
// A stockpile makes this an NFJ model, whose jobs for one block need that
// block's facility alone. They fold into it: digging is worth the best revenue
// from then on.
func newGraph(m *Mine) (*graph, error) {
	arcs, err := m.validate()
	if err != nil {
		return nil, err
	}
	g := &graph{mine: m}
	if g.unit, err = m.unit(); err != nil {
		return nil, err
	}
	g.Network = mincut.Network{Nodes: g.node(len(m.Above), 1), Source: source, Sink: sink, Arcs: make([]mincut.Arc, 0, arcs)}
	worth := make([]int64, m.Periods+1)
	for b, above := range m.Above {
		var best, later int64
		for t := m.Periods; t >= 1; t-- {
			cost, revenue := m.Worth(b, t)
			if m.Stockpile {
				later = max(later, g.unit.Round(revenue))
			} else {
				later = g.unit.Round(revenue)
			}
			worth[t] = later - g.unit.Round(cost)
			best = max(best, worth[t])
		}
		g.offered += best
		g.Add(source, g.node(b, m.Periods), best)
		for t := m.Periods; t >= 1; t-- {
			next := sink
			if t > 1 {
				next = g.node(b, t-1)
			}
			g.Add(g.node(b, t), next, best-worth[t])
			for _, a := range above {
				g.Add(g.node(b, t), g.node(int(a), t), mincut.Infinite)
			}
		}
	}
	return g, nil
}

func (g *graph) bestToProcess(block, dug int) (period int) {
	var best int64
	for t := dug; t <= g.mine.Periods; t++ {
		if _, revenue := g.mine.Worth(block, t); g.unit.Round(revenue) > best {
			period, best = t, g.unit.Round(revenue)
		}
	}
	return period
}

// validate also returns the number of arcs in the mine's network.
func (m *Mine) validate() (arcs int, err error) {
	if m.Periods < 1 || m.Periods > maxArcs || m.Worth == nil {
		return 0, errors.New("a mine needs one period or more, and its blocks' worth")
	}
	for b, above := range m.Above {
		for _, a := range above {
			if a < 0 || int(a) >= len(m.Above) {
				return 0, fmt.Errorf("block %d lies under block %d, but the blocks are 0 to %d", b, a, len(m.Above)-1)
			}
		}
		if arcs += 1 + (1+len(above))*m.Periods; arcs > maxArcs {
			return 0, fmt.Errorf("the network would pass the limit of %d arcs: use fewer periods or larger blocks", maxArcs)
		}
	}
	return arcs, acyclic(m.Above)
}

// acyclic takes blocks off from the bottom up, and names one on a cycle if any remain.
func acyclic(above [][]int32) error {
	under := make([]int32, len(above)) // how many blocks remain directly under each
	for _, list := range above {
		for _, a := range list {
			under[a]++
		}
	}
	var free []int32
	for b, count := range under {
		if count == 0 {
			free = append(free, int32(b))
		}
	}
	for i := 0; i < len(free); i++ {
		for _, a := range above[free[i]] {
			if under[a]--; under[a] == 0 {
				free = append(free, a)
			}
		}
	}
	if len(free) == len(above) {
		return nil
	}
	// Every block that remains has another under it, so going down ends on a cycle.
	below, b := make([]int, len(above)), 0
	for lower, list := range above {
		for _, a := range list {
			if under[lower] > 0 {
				below[a], b = lower, lower
			}
		}
	}
	for range above {
		b = below[b]
	}
	return fmt.Errorf("block %d must follow block %d, which in turn must follow it: the precedences form a cycle", below[b], b)
}

func (m *Mine) unit() (money.Unit, error) {
	var largest, total float64
	for b := range m.Above {
		var most float64
		for t := 1; t <= m.Periods; t++ {
			cost, revenue := m.Worth(b, t)
			if most = max(most, math.Abs(cost)+math.Abs(revenue)); !(most <= money.Largest) {
				return 0, fmt.Errorf("block %d is worth %g in period %d, which would overflow: the limit is ±%.0e", b, revenue-cost, t, money.Largest)
			}
		}
		largest, total = max(largest, most), total+most*float64(2*m.Periods)
	}
	return money.Decimal(largest, total)
}
