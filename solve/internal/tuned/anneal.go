package tuned

import (
	"context"
	"time"

	"greenup/solve/internal/pace"
)

// batch is the number of moves tried between changes of temperature and prices.
const batch = 512

// priceShare is the part of a full step that the prices take after each batch.
const priceShare = 0.02

// A cooling is the course of one anneal. Temperatures are money; stiffnesses
// are multiples of the temperature.
type cooling struct {
	hot, cold   float64
	soft, stiff float64
	overfill    float64 // the share by which one block may at first overfill a period
}

// anneal tries that many moves, and keeps snapshots along the way for combine to draw on.
func (l *lane) anneal(ctx context.Context, moves int, c cooling) {
	budget := pace.Budget{Steps: max(1, moves/batch)}
	if deadline, ok := ctx.Deadline(); ok { // leave time to balance
		budget.Time = max(1, time.Until(deadline)*85/100)
	}
	meter := budget.Start(ctx)
	for i, along := 1, 0.0; along < 1; i++ {
		along = meter.Spent(i)
		temperature := geometric(c.hot, c.cold, along)
		l.aim(temperature*geometric(c.soft, c.stiff, along), priceShare)
		temperature *= min(1, 20*(1-along)) // the last twentieth quenches
		l.priceViolations()
		for range batch {
			if !l.propose() {
				l.undo()
			} else if l.accept(-temperature*l.random.exponential()) && l.N <= fewBlocks {
				l.note()
			}
		}
		if i%(1+l.N/batch) == 0 {
			l.note()
		}
		if along*trailLength > float64(len(l.trail)+1) {
			l.trail = append(l.trail, l.snapshot())
			if firstBan < along && along < lastBan {
				l.banOversized(c.overfill * (lastBan - along))
			}
		}
	}
	l.Reset(l.Plan)
	l.note()
}

// aim sets the goal's stiffness and moves its prices by a share of a step.
func (l *lane) aim(stiffness, share float64) {
	l.goal.set(l.State, stiffness, share)
	l.strain = l.goal.strain(l.Volumes[:l.T], l.OldSpare)
}

// priceViolations steers their price so that the allowance is only just used up,
// which lets violations wander to the pairs where they pay most.
func (l *lane) priceViolations() {
	factor := 1.02
	if l.Violations < l.Rules.MaxViolations {
		factor = 1 / 1.05
	}
	l.violationPrice = min(max(l.violationPrice*factor, 1e-4*l.Money), 100*l.Money)
}

// propose starts a move on the next block in turn, and reports whether it is complete.
func (l *lane) propose() bool {
	if l.cursor++; l.cursor >= len(l.menu.movable) {
		l.cursor = 0
	}
	b := int(l.menu.movable[l.cursor])
	t := l.menu.draw(b, l.Stride, &l.random)
	l.begin()
	return t != int(l.Plan[b]) && l.Allowed[b*l.Stride+t] && l.push(b, t)
}

// accept keeps the move being tried if it gains more than the threshold, and undoes it if not.
func (l *lane) accept(threshold float64) bool {
	gain := l.chain.gain + l.strain
	if gain > threshold && (l.chain.violations <= 0 || l.Violations+l.chain.violations <= l.Rules.MaxViolations) {
		l.figuresAfter()
		if strain := l.goal.strain(l.volumes[:l.T], l.oldSpare); gain-strain > threshold {
			l.keep()
			l.strain = strain
			return true
		}
	}
	l.undo()
	return false
}
