package relaxed

import (
	"greenup/solve"
	"greenup/solve/internal/money"
	"greenup/solve/mincut"
)

// The first two nodes of the flow network.
const (
	Source = 0
	Sink   = 1
)

// A closure is the relaxed problem as a choice among statements "leg l is built
// by period p". Each one needs the same of l's parent, and of period p+1.
type closure struct {
	*solve.Problem
	// forced is the period by which locked blocks need each leg; Periods+1 if none does.
	forced    []int
	discounts []float64 // by period, from 1; 0 after the last
}

func newClosure(p *solve.Problem) *closure {
	c := &closure{Problem: p, forced: make([]int, len(p.Legs)), discounts: make([]float64, p.Periods+2)}
	for t := p.Periods; t >= 1; t-- {
		c.discounts[t] = max(p.Discount(t), c.discounts[t+1])
	}
	for l := range c.forced {
		c.forced[l] = p.Periods + 1
	}
	for _, b := range p.Blocks {
		for l := b.Leg; b.Lock != 0 && l != solve.NoLeg && c.forced[l] > b.Lock; l = p.Legs[l].Parent {
			c.forced[l] = b.Lock
		}
	}
	return c
}

// node numbers each leg's periods from last to first. Where parents are listed before
// their children, a node then needs only earlier ones, and the cut has nothing to sort.
func (c *closure) node(leg, period int) int { return Sink + (leg+1)*c.Periods + 1 - period }

func (c *closure) nodes() int { return c.node(len(c.Legs), c.Periods) }

// cost is that of building a leg in a period, and 0 after the last.
func (c *closure) cost(leg, period int) float64 { return c.Legs[leg].Cost * c.discounts[period] }

// best returns the period, no earlier than from, in which a block earns most,
// and that margin. A lock wins over every other restriction.
func (c *closure) best(block, from int) (period int, margin float64) {
	b := &c.Blocks[block]
	if b.Lock != 0 {
		return b.Lock, b.Margin[b.Lock-1]
	}
	for t := from; t <= c.Periods; t++ {
		if b.Margin[t-1] > margin && c.Allowed(block, t) {
			period, margin = t, b.Margin[t-1]
		}
	}
	return period, margin
}

// settled reports whether a block's period depends on no road decision.
func (c *closure) settled(block int) bool {
	return c.Blocks[block].Lock != 0 || c.Blocks[block].Leg == solve.NoLeg
}

// gains calls add with what each unsettled block gains from having its road by
// a period and not the next, rounded so that no block's total is too low.
func (c *closure) gains(u money.Unit, add func(block, period int, gain int64)) {
	for block := range c.Blocks {
		if c.settled(block) {
			continue
		}
		var later int64
		for t := c.Periods; t >= 1; t-- {
			if margin := c.Blocks[block].Margin[t-1]; margin > 0 && u.Up(margin) > later && c.Allowed(block, t) {
				add(block, t, u.Up(margin)-later)
				later = u.Up(margin)
			}
		}
	}
}

// needs calls add with each node that a leg's being built by a period requires.
func (c *closure) needs(leg, period int, add func(node int)) {
	if parent := c.Legs[leg].Parent; parent != solve.NoLeg {
		add(c.node(parent, period))
	}
	if period < c.Periods {
		add(c.node(leg, period+1))
	}
}

// totals returns the most that the unsettled blocks can earn, and the margins of the others.
func (c *closure) totals() (open, settled float64) {
	for b := range c.Blocks {
		if _, margin := c.best(b, 1); c.settled(b) {
			settled += margin
		} else {
			open += margin
		}
	}
	return open, settled
}

// network builds the closure's flow network, with gains on the source's arcs
// as slopes or as capacities. Costs are rounded down, and to at most ceiling.
// What the locks force is taken as paid for, and the nodes that it makes true
// get no arc but the source's.
func (c *closure) network(u money.Unit, ceiling float64, varying bool) *mincut.Network {
	gains := make([]int64, c.nodes())
	c.gains(u, func(block, period int, gain int64) { gains[c.node(c.Blocks[block].Leg, period)] += gain })
	n := &mincut.Network{Nodes: c.nodes(), Source: Source, Sink: Sink, Arcs: make([]mincut.Arc, 0, 4*c.nodes())}
	for l := range c.Legs {
		extra := func(t int) int64 { return u.Down(min(c.cost(l, t)-c.cost(l, c.forced[l]), ceiling)) }
		for t := c.Periods; t >= 1; t-- {
			node := c.node(l, t)
			if varying {
				n.AddVarying(Source, node, 0, gains[node])
			} else {
				n.Add(Source, node, gains[node])
			}
			if t < c.forced[l] {
				n.Add(node, Sink, extra(t)-extra(t+1))
				c.needs(l, t, func(needed int) { n.Add(node, needed, mincut.Infinite) })
			}
		}
	}
	return n
}

// unit returns the finest unit in which the network's gains and costs fit.
func (c *closure) unit(ceiling float64) money.Unit {
	total, _ := c.totals()
	for _, leg := range c.Legs {
		total += min(leg.Cost, ceiling)
	}
	return money.Binary(total)
}

// schedule cuts each block in its best period once its road is there.
func (c *closure) schedule(chosen func(node int) bool) solve.Schedule {
	built := make([]int, len(c.Legs))
	for l := range built {
		for built[l] = c.forced[l]; built[l] > 1 && chosen(c.node(l, built[l]-1)); {
			built[l]--
		}
	}
	s := make(solve.Schedule, len(c.Blocks))
	for b := range s {
		from := 1
		if leg := c.Blocks[b].Leg; leg != solve.NoLeg {
			from = built[leg]
		}
		s[b], _ = c.best(b, from)
	}
	return s
}
