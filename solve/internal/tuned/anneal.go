package tuned

import (
	"context"
	"math"
	"time"

	"greenup/solve/internal/graph"
	"greenup/solve/internal/pace"
)

// batch is the number of moves tried between changes of temperature and prices.
const batch = 512

// A cooling is the course of one anneal. Temperatures are money; stiffnesses
// are multiples of the temperature.
type cooling struct {
	hot, cold   float64
	soft, stiff float64
	chill       float64 // the share of the temperature at which moves are judged in the end
	overfill    float64 // the share by which one block may at first overfill a period
}

// anneal tries that many moves, and keeps snapshots along the way for combine to draw on.
func (l *lane) anneal(ctx context.Context, moves int, c cooling) {
	budget := pace.Budget{Steps: max(1, moves/batch)}
	if deadline, ok := ctx.Deadline(); ok { // leave time to balance
		budget.Time = max(1, time.Until(deadline)*85/100)
	}
	meter, stale := budget.Start(ctx), 1+l.menu.terms/(batch*appraisals)
	share := priceShare / max(1, float64(l.N)/quickBlocks)
	for i, along := 1, 0.0; along < 1; i++ {
		along = meter.Spent(i)
		temperature := geometric(c.hot, c.cold, along)
		l.goal.set(l.Figures, temperature*geometric(c.soft, c.stiff, along), share)
		if i%stale == 0 {
			l.appraise()
		}
		temperature *= math.Pow(c.chill, along*along)
		temperature *= min(1, 20*(1-along)) // the last twentieth quenches
		l.priceViolations()
		for range batch {
			if !l.propose(l.window()) {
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

// aim sets the goal's stiffness, and brings the worths up to date with its prices.
func (l *lane) aim(stiffness float64) {
	l.goal.set(l.Figures, stiffness, 0)
	l.appraise()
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

// propose starts a move on the next block in turn, which leaves some periods as they are, and reports whether it is complete.
func (l *lane) propose(fixed graph.PeriodSet) bool {
	if l.cursor++; l.cursor >= len(l.menu.Movable) {
		l.cursor = 0
	}
	b := int(l.menu.Movable[l.cursor])
	l.begin()
	l.chain.fixed = fixed
	entry := l.draw(b)
	return entry >= 0 && l.menu.Regimes[entry] != l.Plan[b] && l.worths[entry] > banned && l.push(b, entry)
}

// accept keeps the move being tried if it gains more than the threshold, and undoes it if not. Only a
// move that could do so by relieving all the strain is weighed against the rows.
func (l *lane) accept(threshold float64) bool {
	c := &l.chain
	if c.gain+l.goal.strain > threshold && (c.violations <= 0 || l.Violations+c.violations <= l.Rules.MaxViolations) {
		if net := l.weigh(); net-l.violationPrice*float64(c.violations)-l.goal.cost(l.change) > threshold {
			l.goal.take(l.change)
			l.keep()
			return true
		}
	}
	l.undo()
	return false
}
