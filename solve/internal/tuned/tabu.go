package tuned

import (
	"context"
	"math"
)

// tabu is a tabu search that tries so many moves in all. Each iteration adds new moves to a short list, and
// makes the best admissible one. The rows' stiffness swings as it rises, so that the plan crosses their limits
// and comes back, and ever more moves are tried for each that is made.
func (l *lane) tabu(ctx context.Context, moves int, c course) {
	l.openTabu()
	stiffness := func(along float64) float64 {
		return tabuStiffness * c.stiffness(along) * math.Pow(swing, math.Cos(2*math.Pi*swings*along)-along)
	}
	firstScan, tried := min(max(math.Sqrt(float64(l.N)), leastScan), mostScan), 0
	l.follow(ctx, moves, c, stiffness, func(along float64) {
		l.valueRecord()
		l.memory.fee = c.heat(along)
		iterations := int(math.Round(batch / geometric(firstScan, scanGrowth*firstScan, along)))
		for range iterations {
			if l.iterate(batch/iterations) && l.N <= fewBlocks {
				l.note()
			}
		}
		if tried += batch; tried >= fadeSweeps*l.N {
			l.memory.fade()
			tried = 0
		}
	})
}

// openTabu starts a walk from the present plan, with nothing tabu.
func (l *lane) openTabu() {
	l.memory.forget(l.N, 1+int(tenureShare*float64(len(l.menu.Movable))))
	l.shortlist.open(l.N)
	l.memory.below = math.Inf(-1)
	l.keepRecord()
}

// iterate tries so many new moves, and makes the best admissible one on the list even if it loses.
// It reports whether there was one.
func (l *lane) iterate(scan int) bool {
	l.memory.now++
	l.revalue()
	l.scan(scan)
	return l.makeBest()
}

func (l *lane) makeBest() bool {
	for list := &l.shortlist; len(list.moves) > 0; {
		best := list.best()
		if !l.retry(best) {
			continue
		}
		l.goal.take(l.change)
		l.keep()
		l.memory.remember(l.chain.shifts, &l.random)
		l.memory.below -= list.moves[best].value
		l.keepRecord()
		for _, s := range l.chain.shifts {
			list.upset[s.block] = l.memory.now
			for _, c := range l.Neighbours(int(s.block)) {
				list.upset[c] = l.memory.now
			}
		}
		return true
	}
	return false
}
