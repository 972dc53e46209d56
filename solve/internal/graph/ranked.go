package graph

import (
	"math"
	"slices"
)

// A Ranker lists the regimes of graphs from the best down. It keeps those that it has
// made, so that the blocks of one graph share them.
type Ranker struct {
	graph  *Graph
	made   map[uint64]*Regime
	queue  []detour // a heap
	paths  []int32  // of the regimes listed, end to end
	counts map[PeriodSet]int
}

// A detour is the best path that follows part of a listed one and then takes another arc.
type detour struct {
	regret     float64
	start, end int32 // the part, in paths
	arc        int32
}

// Make returns the regime of a path.
func (k *Ranker) Make(g *Graph, path []int32) *Regime {
	if k.graph != g {
		k.graph, k.made = g, map[uint64]*Regime{}
	}
	key := g.key(path)
	if k.made[key] == nil {
		k.made[key] = g.Regime(path)
	}
	return k.made[key]
}

// Rank appends up to count regimes with the least regret, after Price has been called with
// this pricing and these picks. regrets holds that of the best regime for each period of the first
// treatment. No more than variants of them have the same openings before the horizon, as those that differ only
// in their thinnings would crowd out the ones that can make way for a neighbour.
func (k *Ranker) Rank(
	list []*Regime, g *Graph, p *Pricing, picks []uint8, regrets []float32, count, variants, horizon int,
) []*Regime {
	if k.queue, k.paths = k.queue[:0], k.paths[:0]; k.counts == nil {
		k.counts = map[PeriodSet]int{}
	}
	clear(k.counts)
	offer := func(from detour, n, taken int32) {
		for arc := g.Out[n]; arc < g.Out[n+1]; arc++ {
			a := &g.Arcs[arc]
			regret := from.regret + p.best[n] - p.gain(g, a) - p.best[a.To]
			if arc != taken && regret < math.MaxFloat32 {
				k.push(detour{regret, from.start, from.end, arc})
			}
		}
	}
	for t, n := range g.Start {
		offer(detour{regret: float64(regrets[t])}, n, -1)
	}
	for count += len(list); len(list) < count && len(k.queue) > 0; {
		d, start := k.pop(), len(k.paths)
		k.paths = append(append(k.paths, k.paths[d.start:d.end]...), d.arc)
		turn := len(k.paths)
		k.paths = g.onward(k.paths, picks, g.Arcs[d.arc].To)
		var opens PeriodSet
		for _, arc := range k.paths[start:] {
			if g.Arcs[arc].Opening != Closed && int(g.Arcs[arc].Period) < horizon {
				opens.Add(int(g.Arcs[arc].Period))
			}
		}
		if k.counts[opens]++; k.counts[opens] > variants {
			k.paths = k.paths[:start]
			continue
		}
		if r := k.Make(g, k.paths[start:]); !slices.Contains(list, r) {
			list = append(list, r)
		}
		for i := turn; i < len(k.paths); i++ {
			offer(detour{regret: d.regret, start: int32(start), end: int32(i)}, g.Arcs[k.paths[i-1]].To, k.paths[i])
		}
	}
	return list
}

// push and pop keep the heap by hand, as container/heap would allocate for each detour.
func (k *Ranker) push(d detour) {
	k.queue = append(k.queue, d)
	for i := len(k.queue) - 1; i > 0 && k.queue[i].regret < k.queue[(i-1)/2].regret; i = (i - 1) / 2 {
		k.queue[i], k.queue[(i-1)/2] = k.queue[(i-1)/2], k.queue[i]
	}
}

func (k *Ranker) pop() detour {
	top, last := k.queue[0], len(k.queue)-1
	k.queue[0] = k.queue[last]
	k.queue = k.queue[:last]
	for i, child := 0, 1; child < last; i, child = child, 2*child+1 {
		if child+1 < last && k.queue[child+1].regret < k.queue[child].regret {
			child++
		}
		if k.queue[i].regret <= k.queue[child].regret {
			break
		}
		k.queue[i], k.queue[child] = k.queue[child], k.queue[i]
	}
	return top
}
