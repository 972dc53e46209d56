package tuned

import (
	"context"
	"math"
)

// anneal tries that many moves, and takes each that loses less than a falling temperature allows.
func (l *lane) anneal(ctx context.Context, moves int, c course) {
	l.follow(ctx, moves, c, c.stiffness, func(along float64) {
		temperature := c.heat(along) * math.Pow(c.chill, along*along)
		temperature *= min(1, 20*(1-along)) // the last twentieth quenches
		for range batch {
			if !l.propose(l.window()) {
				l.undo()
			} else if l.accept(-temperature*l.random.exponential()) && l.N <= fewBlocks {
				l.note()
			}
		}
	})
}

// accept keeps the move being tried if it gains more than the threshold, and undoes it if not. Only a
// move that could do so by relieving all the strain is weighed against the rows.
func (l *lane) accept(threshold float64) bool {
	c := &l.chain
	if c.gain+l.goal.strain > threshold && l.allows(c.violations) {
		if net := l.weigh(); net-l.violationPrice*float64(c.violations)-l.goal.cost(l.change) > threshold {
			l.goal.take(l.change)
			l.keep()
			return true
		}
	}
	l.undo()
	return false
}
