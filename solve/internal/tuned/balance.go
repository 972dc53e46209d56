package tuned

import (
	"context"
	"slices"

	"greenup/solve/internal/flat"
)

// balance combines cheap moves so as to meet the limits, in passes that each have so much work. It ends on the best
// plan that any gave, and learns from them how far inside the limits to aim.
func (l *lane) balance(ctx context.Context, library []snapshot, work int) {
	best, score := slices.Clone(l.Plan), flat.Worst
	widest := max(leastBreadth, mostBreadth*l.T/max(l.T, min(len(l.Rows)/2, mostTracked)))
	for pass := 0; ctx.Err() == nil && (pass < balancePasses || pass < mostPasses && score.Excess > 0); pass++ {
		l.gather(library, work)
		l.combine(ctx, min(max(work*nodesForMove/(len(l.pool.options)+1), leastBreadth), widest))
		l.note()
		now := l.Score()
		if now.Excess == 0 {
			l.inset *= insetDown
		} else if now.Excess < nearMiss {
			l.inset = min(l.inset*insetUp, mostInset)
		}
		if now.Beats(score) {
			score = now
			copy(best, l.Plan)
		} else if now.Excess > farMiss {
			l.Reset(best)
		}
	}
	l.restart(best)
}

// gather fills the pool with random moves, each of which leaves the periods before some stage
// as they are, and with the parts in which earlier plans differ.
func (l *lane) gather(library []snapshot, work int) {
	l.aim(balanceStiffness * l.Money)
	l.openPool()
	for range max(min(40*l.N, 40_000), min(120*l.N, work/4)) {
		if l.propose(l.pool.before[l.random.below(l.T)]) {
			l.putBy()
		}
		l.undo()
	}
	for _, snapshots := range [][]snapshot{l.trail, library} {
		for _, other := range snapshots[max(0, len(snapshots)-work/(4*l.N)):] {
			l.eachPart(other, func() {
				l.putBy()
				l.undo()
			})
		}
	}
	l.closePool()
}
