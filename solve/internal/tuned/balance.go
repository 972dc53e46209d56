package tuned

import (
	"context"
	"math"
	"slices"

	"greenup/solve/internal/flat"
)

// balance combines cheap moves so as to meet the limits, in passes that share so much work. Each starts from the
// most hopeful plan so far, and it ends on the best. It gives up on a plan
// that falls well below the bar, and persists with a near miss that clears it.
func (l *lane) balance(ctx context.Context, s *Search, work, narrowest int) {
	work, bar := work/balancePasses, s.bar()
	best, score := slices.Clone(l.Plan), flat.Worst
	base, hope, idle := slices.Clone(l.Plan), math.Inf(-1), 0
	widest := max(leastBreadth, mostBreadth*l.T/max(l.T, min(len(l.Rows)/2, mostTracked)))
	for pass := 1; ctx.Err() == nil && pass <= mostPasses; pass++ {
		l.gather(s.library, work)
		l.combine(ctx, min(max(work*l.nodes/(len(l.pool.options)+1), narrowest), widest))
		l.note()
		now := l.Score()
		if idle++; now.Beats(score) {
			score, idle = now, 0
			copy(best, l.Plan)
		}
		if merit := l.hope(now); merit > hope {
			hope = merit
			copy(base, l.Plan)
		} else {
			hope -= fading * l.Money
			l.Reset(base)
		}
		if !l.wary() {
			bar = max(bar, l.bestScore.Objective)
		}
		now = l.Score()
		promising := now.Excess > 0 && now.Excess < farMiss && now.Objective > bar && idle < idlePasses
		if now.Objective < bar-l.patience*l.Money || pass >= balancePasses && !promising {
			break
		}
	}
	if l.wary() {
		l.inset = min(l.inset*insetUp, mostInset)
	} else {
		l.inset = l.firstInset * l.random.between(leastInsets, mostInsets)
	}
	l.restart(best)
}

// hope returns about what a plan might be worth once it is legal.
func (l *lane) hope(s flat.Score) float64 { return s.Objective - missPrice*l.Money*math.Sqrt(s.Excess) }

// gather fills the pool with random moves, each of which leaves the periods before some stage
// as they are, and with the parts in which earlier plans differ.
func (l *lane) gather(library []snapshot, work int) {
	l.aim(balanceStiffness * l.Money)
	l.openPool(work)
	for range l.draws * max(min(20*l.N, 20_000), min(60*l.N, work/8)) {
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
