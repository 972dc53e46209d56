package model

import (
	"fmt"

	"greenup/solve/estate"
	"greenup/solve/internal/graph"
)

// block adds a variable for each arc of a block's graph, and the rows that make them one path.
func (b *builder) block(i int) {
	g, posts := b.set.Graphs[i], b.set.AppendPosts(nil, i, b.p.Blocks[i].Treatable().Size)
	// The untreated path is a constant, from which a first treatment takes the rest.
	graph.Tally(b.constants, posts, g.Idle, 1)
	post := func(v int, terms []graph.Term, sign float64) {
		for _, t := range terms {
			figure := int(posts[t.Channel].Figure) + int(t.Period)
			b.figures[figure] = append(b.figures[figure], term{v, sign * posts[t.Channel].Weight * t.Amount})
		}
	}
	firsts, opens := make([][]term, b.p.Periods+1), make([][]term, b.p.Periods+1)
	loads := make([][]term, b.p.Periods+1)
	flows := make([][]term, g.Nodes())
	for n := int32(len(flows) - 1); n > graph.Sink; n-- {
		for _, a := range g.ArcsOf(n) {
			period, first := int(a.Period)+1, g.Start[a.Period] == n
			v := b.variable(b.arcName(i, n, a, first), b.gain(i, a), true)
			post(v, append([]graph.Term{{Amount: a.Volume, Period: a.Period}}, g.Terms[a.First:a.End]...), 1)
			if flows[a.To] = append(flows[a.To], term{v, 1}); first {
				firsts[period] = append(firsts[period], term{v, 1})
				post(v, g.Idle[len(g.IdleBefore(int(a.Period))):], -1)
			} else {
				flows[n] = append(flows[n], term{v, -1})
			}
			if a.Opening != graph.Closed {
				opens[period] = append(opens[period], term{v, 1})
			}
			if a.Volume*posts[0].Weight > 0 {
				loads[period] = append(loads[period], term{v, 1})
			}
		}
		if len(flows[n]) > 0 {
			b.add(fmt.Sprintf("path_%d_%d", i+1, n), flows[n], equal, 0)
		}
	}
	b.firsts, b.opens, b.loads = append(b.firsts, firsts), append(b.opens, opens), append(b.loads, loads)
	switch terms := within(firsts, 1, b.p.Periods); {
	case g.Illegal:
		b.add(fmt.Sprint("lock_", i+1), nil, equal, 1)
	case !g.Rests:
		b.add(fmt.Sprint("lock_", i+1), terms, equal, 1)
	case len(terms) > 0:
		b.add(fmt.Sprint("once_", i+1), terms, atMost, 1)
	}
}

func (b *builder) arcName(block int, node int32, a graph.Arc, first bool) string {
	switch name := fmt.Sprintf("x_%d_%d", block+1, a.Period+1); {
	case a.Treatment == estate.None:
		return fmt.Sprintf("w_%d_%d", block+1, node)
	case !first:
		return fmt.Sprintf("%s_%d_%d", name, a.Treatment+1, node)
	case len(b.p.Treatments) > 1:
		return fmt.Sprintf("%s_%d", name, a.Treatment+1)
	default:
		return name
	}
}

func (b *builder) gain(i int, a graph.Arc) float64 {
	block, gain := &b.p.Blocks[i], a.Margin
	if b.set.ForMoney {
		gain += block.Price * a.Volume * b.set.Discount[a.Period]
	}
	return gain * block.Size * (1 - block.Kept)
}

// within returns the terms of the periods from first to last.
func within(byPeriod [][]term, first, last int) (terms []term) {
	for _, some := range byPeriod[max(1, first) : last+1] {
		terms = append(terms, some...)
	}
	return terms
}

// greening returns terms that add up to 1 if a block has an opening in the green-up window that ends in a period.
func (b *builder) greening(block, last int) []term {
	first := last - b.p.Adjacency.Greenup + 1
	if b.set.Graphs[block].Gap >= b.p.Adjacency.Greenup {
		return within(b.opens[block], first, last)
	}
	v, known := b.greens[[2]int{block, last}]
	if !known {
		v = b.variable(fmt.Sprintf("g_%d_%d", block+1, last), 0, false)
		b.greens[[2]int{block, last}] = v
		for period := max(1, first); period <= last; period++ {
			name := fmt.Sprintf("greens_%d_%d_%d", block+1, period, last)
			b.add(name, append(within(b.opens[block], period, period), term{v, -1}), atMost, 0)
		}
	}
	return []term{{v, 1}}
}
