package bound

import "context"

// Upkeep is paid for the variables "leg l is open in t". No block's wood leaves unless its leg is open, but
// only rows say so. That leaves, for each period, a choice of open legs that is a programme over the tree of its own.

func (t *tree) loadVar(b, period int) int32 { return int32(t.loadsAt + b*t.Stride + period) }

func (t *tree) openVar(l int32, period int) int32 {
	return int32(t.openAt + int(l)*t.Stride + period)
}

// solveUpkeep opens the legs that gain most, each only if its parent is open, and returns that gain.
func (t *tree) solveUpkeep() (total float64) {
	if t.Upkeep == nil {
		return 0
	}
	stride, best, open := t.Stride, t.openBest, t.chosen[t.openAt:t.pairsAt]
	copy(best, t.gain[t.openAt:])
	for l := len(t.Parent) - 1; l > 0; l-- {
		parent := best[int(t.Parent[l])*stride:][:stride]
		for p, gain := range best[l*stride:][:stride] {
			parent[p] += max(gain, 0)
		}
	}
	for p, gain := range best[:stride] {
		open[p], total = 1, total+gain
	}
	for l := 1; l < len(t.Parent); l++ {
		own, parent := open[l*stride:][:stride], open[int(t.Parent[l])*stride:][:stride]
		for p, gain := range best[l*stride:][:stride] {
			if own[p] = 0; gain > 0 {
				own[p] = parent[p]
			}
		}
	}
	return total
}

// separateUpkeep adds the rows on open legs that the average solution breaks: a block's wood needs its leg, and
// of a clique no more than one is opened in a period, and none unless their common leg is open.
func (d *Dual) separateUpkeep(ctx context.Context, r *region) {
	for b := r.blocks.first; b < r.blocks.end; b++ {
		for t := 0; t < d.T && d.Leg[b] > 0 && d.Blocks[b].Size > 0; t++ {
			r.rule.start(d.openVar(d.Leg[b], t), 1)
			r.rule.cuts = append(r.rule.cuts, d.loadVar(b, t))
			d.addRow(r)
		}
	}
	for _, k := range r.cliques {
		if ctx.Err() != nil {
			return
		}
		for t := 0; t < d.T && k.leg > 0; t++ {
			if d.average[d.openVar(k.leg, t)] < 1-minExcess {
				d.openIn(&r.rule, k.blocks, k.leg, t)
				d.easeByViolations(&r.rule, k.blocks)
				d.addRow(r)
			}
		}
	}
}

// openIn starts a rule that allows one of some blocks an opening in a period if a leg is open then, and none if not.
// A block that could be opened without yielding any wood needs no road, and is left out.
func (d *Dual) openIn(u *rule, blocks []int32, leg int32, t int) {
	u.start(d.openVar(leg, t), 1)
	for _, b := range blocks {
		if d.Blocks[b].Size > 0 && !d.Graphs[b].Barren.Has(t) {
			d.countCuts(u, b, span{t, t})
		}
	}
}
