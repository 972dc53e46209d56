package pit

import (
	"greenup/solve/internal/money"
	"greenup/solve/mincut"
)

const source, sink = 0, 1

// A graph is a mine's flow network, with a node for each "block b is dug by period t".
// It holds only the blocks that choose finds in doubt.
type graph struct {
	mincut.Network
	mine        *Mine
	unit        money.Unit
	offered     int64   // the plan's value is this less the cut's
	blocks, air []int32 // in the network, and left out as air; each after those above it
	base        []int32 // for each block in the network, its node for period t less t; otherwise unmet or outside
	precedences int     // at least as many as there are among those
	worth       []int64 // of the block in hand, by period
	spare, list []int32 // for above and needs
}

// newGraph builds the thesis's sparse network. Each block has a path from the
// source through its periods, last to first, to the sink; the cut crosses that
// path once, at the period in which the block is dug, and the arc there is as
// much narrower than the first as the block is then worth.
//
// A stockpile makes this an NFJ model, whose jobs for one block need that
// block's facility alone. They fold into it: digging is worth the best revenue
// from then on.
func newGraph(m *Mine) (*graph, error) {
	err := m.validate()
	if err != nil {
		return nil, err
	}
	g := &graph{mine: m, worth: make([]int64, m.Periods+1), spare: make([]int32, 9)}
	if g.unit, err = m.unit(); err != nil {
		return nil, err
	}
	g.choose()
	nodes := len(g.blocks) * m.Periods
	g.Network = mincut.Network{Nodes: 2 + nodes, Source: source, Sink: sink, Arcs: make([]mincut.Arc, 0, nodes)}
	for _, b := range g.blocks {
		best := g.appraise(b)
		g.offered += best
		from, capacity := source, best
		for t := m.Periods; t >= 1; t-- {
			g.add(from, g.node(b, t), capacity)
			from, capacity = g.node(b, t), best-g.worth[t]
		}
		g.add(from, sink, capacity)
	}
	return g, nil
}

// add leaves out an arc of no capacity, as one on each path is.
func (g *graph) add(from, to int, capacity int64) {
	if capacity > 0 {
		g.Add(from, to, capacity)
	}
}

func (g *graph) node(block int32, period int) int { return int(g.base[block]) + period }

// appraise fills in what digging a block is worth in each period, and returns the most, or 0.
func (g *graph) appraise(block int32) (best int64) {
	var later int64
	for t := g.mine.Periods; t >= 1; t-- {
		cost, revenue := g.mine.Worth(int(block), t)
		if g.mine.Stockpile {
			later = max(later, g.unit.Round(revenue))
		} else {
			later = g.unit.Round(revenue)
		}
		g.worth[t] = later - g.unit.Round(cost)
		best = max(best, g.worth[t])
	}
	return best
}

// above returns the blocks above a block, which are good until the next call.
func (g *graph) above(block int32) []int32 {
	if g.mine.onGrid() {
		return g.mine.Grid.above(g.spare, block)
	}
	return g.mine.Above[block]
}

// needs returns the nodes of the blocks above a node's block, for the same period.
func (g *graph) needs(node int) []int32 {
	i, periods := int32(node-sink-1), int32(g.mine.Periods)
	list, period := g.list[:0], 1+i%periods
	for _, a := range g.above(g.blocks[i/periods]) {
		if base := g.base[a]; base != outside {
			list = append(list, base+period)
		}
	}
	g.list = list
	return list
}

func (g *graph) plan(cut mincut.Cut) Plan {
	m := g.mine
	dug, processed := make([]int, m.blocks()), make([]int, m.blocks())
	for _, b := range g.blocks {
		for t := m.Periods; t >= 1 && cut.SourceSide[g.node(b, t)]; t-- {
			dug[b] = t
		}
	}
	g.clearAir(dug)
	for b, t := range dug {
		switch {
		case t == Never:
		case m.Stockpile:
			processed[b] = g.bestToProcess(b, t)
		default:
			processed[b] = t
		}
	}
	return Plan{Dug: dug, Processed: processed, Value: g.unit.Sum(g.offered - cut.Value)}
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
