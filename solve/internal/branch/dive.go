package branch

import (
	"cmp"
	"math"
	"slices"

	"greenup/solve/internal/flat"
)

// A diver looks for better plans. It proves nothing.
type diver struct {
	diving   bool
	nextDive int // the work by which another is due
	draft    flat.Plan
	merit    float64 // of the draft
}

// diveDue reports whether it is time for a dive, after so many nodes.
// In a larger forest they cost more, and the search needs them less.
func (w *worker) diveDue(nodes int) bool {
	const leastNodes, blocksPerNode = 8, 5
	return nodes > leastNodes && (!w.rough || nodes > w.N/blocksPerNode) && w.work() >= w.nextDive
}

// dive goes depth first under a node, until it has met a few dead ends.
// It hands in the most hopeful solution on the way, rounded, as a draft.
func (w *worker) dive(from *node) {
	const mostDeadEnds = 20
	before := w.work()
	w.diving, w.draft, w.merit = true, nil, math.Inf(-1)
	for stack, left := []*node{from}, mostDeadEnds; len(stack) > 0 && left > 0 && w.ctx.Err() == nil; {
		n := stack[len(stack)-1]
		if stack = stack[:len(stack)-1]; n.bound <= w.cutoff {
			continue
		}
		children := w.expand(n)
		if stack = append(stack, children...); len(children) == 0 {
			left--
		}
		if w.rough && (len(children) == 0 || len(w.list) == 0) { // more steps would be dear
			break
		}
	}
	if w.draft != nil {
		w.tree.drafted(w.draft)
	}
	w.tree.rest(w, w.work()-before)
	w.diving = false
}

// likeliest returns the split that settles a large block as the solution nearly has. The small ones are left to fill
// the periods. Where steps are dear, it first settles some others so.
func (w *worker) likeliest() split {
	const doubtCost, batches = 0.1, 5
	list, plan, merit := w.list[:0], make(flat.Plan, w.N), w.relaxed
	for b, chosen := range w.chosen {
		most, size := w.start[b], 0.0
		for _, j := range chosen {
			if size = max(size, w.regimes[j].Largest*w.Blocks[b].Size/w.Volume()); w.x[j] > w.x[most] {
				most = j
			}
		}
		plan[b], merit = w.regimes[most], merit-doubtCost*size*(1-w.x[most])
		if s := (split{kind: regimeSplit, of: most}); w.divides(s, w.x[most]) && (!w.rough || w.x[most] < 0.97) {
			list = append(list, candidate{split: s, score: (size + 1e-3) * w.x[most] * w.x[most]})
		}
	}
	if w.list = list; merit > w.merit {
		w.draft, w.merit = plan, merit
	}
	slices.SortFunc(list, func(a, b candidate) int { return cmp.Compare(b.score, a.score) })
	for i := 1; w.rough && i < len(list)/batches; i++ {
		if w.trial.copy(w.here); w.trial.answer(list[i].split, 1) && w.trial.high[list[0].of] != 0 {
			w.here.copy(w.trial)
		}
	}
	if len(list) == 0 {
		return w.here.anySplit()
	}
	return list[0].split
}
