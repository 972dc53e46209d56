package tuned

import (
	"context"
	"math"
	"time"

	"greenup/solve/internal/bound"
	"greenup/solve/internal/graph"
	"greenup/solve/internal/pace"
)

// batch is the number of moves tried between changes of heat and prices.
const batch = 512

// A course is how one walk settles down. Its heat is money: an anneal's temperature, and a tabu
// search's toll on blocks that keep moving. Stiffnesses are multiples of the heat.
type course struct {
	hot, cold   float64
	soft, stiff float64
	chill       float64 // the share of the temperature at which an anneal judges moves in the end
	overfill    float64 // the share by which one block may at first overfill a period
}

// drawCourse returns the course of an attempt with so much work.
func (l *lane) drawCourse(guide *bound.Guide, work int) course {
	heat := l.Money * min(l.menu.lumpiness, mostLumpiness)
	stiffer := min(math.Pow(max(1, l.menu.lumpiness/mostLumpiness), 4), mostStiffer)
	c := course{hot: heat * l.random.between(leastHot, mostHot), cold: l.Money * cold, soft: firstStiffness}
	c.chill = l.random.between(l.leastChill, l.mostChill)
	c.stiff = stiffer * l.random.between(leastLastStiffness, mostLastStiffness)
	c.overfill = l.random.between(leastOverfill, mostOverfill)
	if guide.Whole { // a short walk could not win back what heat would undo
		c.hot = max(c.cold, c.hot*min(1, math.Sqrt(float64(work)/float64(l.N)/meltingSweeps)))
	}
	return c
}

func (c course) heat(along float64) float64 { return geometric(c.hot, c.cold, along) }

func (c course) stiffness(along float64) float64 {
	return c.heat(along) * geometric(c.soft, c.stiff, along)
}

// follow has a walk try that many moves in batches, between which it moves the prices and sets the rows' stiffness.
// Both functions are told how far along it is, from 0 to 1. It keeps snapshots on the way, for combine to draw on.
func (l *lane) follow(
	ctx context.Context, moves int, c course, stiffness func(float64) float64, tryBatch func(float64),
) {
	meter, stale := walkMeter(ctx, max(1, moves/batch)), 1+l.menu.terms/(batch*appraisals)
	share := priceShare / max(1, float64(l.N)/quickBlocks)
	for i, along := 1, 0.0; along < 1; i++ {
		along = meter.Spent(i)
		l.goal.set(l.Figures, stiffness(along), share)
		if i%stale == 0 {
			l.appraise()
		}
		l.priceViolations()
		tryBatch(along)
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

// walkMeter measures out a walk of so many steps, which a deadline hurries so as to leave time to balance.
func walkMeter(ctx context.Context, steps int) pace.Meter {
	budget := pace.Budget{Steps: steps}
	if deadline, ok := ctx.Deadline(); ok {
		budget.Time = max(1, time.Until(deadline)*85/100)
	}
	return budget.Start(ctx)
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

// propose starts a move on the next block in turn, which leaves some periods as they are,
// and reports whether it is complete.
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
