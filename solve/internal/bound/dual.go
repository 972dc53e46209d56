// Package bound proves an upper bound on the objective by pricing the rules
// that the relaxed problem drops. Any prices give a valid bound, so the search
// for good prices need not be exact, and may stop at any time.
package bound

import (
	"context"
	"math"
	"slices"

	"greenup/solve/internal/flat"
	"greenup/solve/internal/pace"
)

const (
	// firstStep and lastStep are shares of a typical block's margin.
	firstStep, lastStep = 0.06, 0.00005
	// A run's first step is halved once so many steps have gone before it, but is cut to no less than a calmest part.
	calmingSteps, calmest = 320, 6
	momentum              = 0.85
	// periodStep slows the prices of the targets' rows, each of which moves many blocks.
	// They swing wildly under steps above steadyStep.
	periodStep, steadyStep = 0.15, 0.04
	// Those prices keep their speed for about so many steps: the longer in a run of settlingSteps
	// or more, which has time for them to swing and settle. They brake once they overshoot.
	shortCoast, longCoast, settlingSteps, braking = 5, 200, 1000, 0.97
	// sampledCalm slows them again after Sample has brought them near.
	sampledCalm = 8
)

// A Dual is the state of the search for prices.
type Dual struct {
	*tree
	value      float64
	steps      int
	sampled    bool
	prices     Prices
	speeds     []float64
	bestPrices Prices // those that gave value

	dive    *dive     // or nil
	floors  *floors   // or nil
	valleys *valleys  // or nil
	stakes  []float64 // by period, for this round's new rows
	// So many rounds have ended, and so many steps have been tallied since.
	rounds, tallied int

	// count says how often each variable was chosen in this round, and average is the mean of recent solutions,
	// which is near the linear programme's. After the tree's variables come "block b is first treated in t".
	count   []uint8
	average []float32
}

// New starts from no prices, where the bound is the relaxed one.
func New(f *flat.Forest) *Dual { return newDual(f, regionsFor(f)) }

func newDual(f *flat.Forest, regions int) *Dual {
	t := newTree(f, regions)
	counted := len(t.gain) + f.N*f.Stride
	d := &Dual{
		tree:    t,
		value:   math.Inf(1),
		prices:  newPrices(f),
		speeds:  make([]float64, len(f.Rows)),
		stakes:  make([]float64, f.Stride),
		count:   make([]uint8, counted),
		average: make([]float32, counted),
	}
	d.step(0, shortCoast)
	return d
}

// Improve lowers the bound for as long as the budget lasts, on so many threads, with steps that
// shrink as it is spent. A later call goes on from the prices reached.
func (d *Dual) Improve(ctx context.Context, budget pace.Budget, threads int) {
	meter := budget.Start(ctx)
	d.threads = threads
	first := firstStep / min(1+float64(d.steps)/calmingSteps, calmest)
	for i := 0; ; i++ {
		spent := meter.Spent(i)
		if spent >= 1 {
			return
		}
		d.step(schedule(first, i, spent))
		d.steps++
		d.endStep(ctx)
	}
}

// schedule returns the size of a run's i-th step, and for how many the prices then keep their speed. The steps
// stay long for much of the run, as a row that is taken in late still has far to go.
func schedule(first float64, i int, spent float64) (size, coast float64) {
	length := float64(i) / max(spent, 1e-9) / settlingSteps // as it seems so far
	return first*(1-spent)*(1-spent) + lastStep, min(max(longCoast*length*length, shortCoast), longCoast)
}

// step moves all prices by one subgradient step and solves the priced problem.
func (d *Dual) step(size, coast float64) {
	d.stepPrices(size, coast)
	value := d.Rates(d.prices, d.rates)
	clear(d.gain[d.pairsAt:])
	d.eachRegion(func(r *region) {
		if d.resetGains(r); d.dive != nil {
			d.pullOpenings(r)
		}
		r.constant = r.inner.step(d.chosen, d.gain, float32(size))
	})
	for _, r := range d.regions {
		value += r.constant + r.border.step(d.chosen, d.gain, float32(size))
	}
	value += d.stepFloors(size)
	if value += d.solve() + d.solveUpkeep() + d.solveViolations(); value < d.value && d.dive == nil {
		d.value, d.bestPrices = value, append(d.bestPrices[:0], d.prices...)
	}
}

// stepPrices moves the prices of the targets' rows. Rows that tie one period to another make a long
// and narrow valley, in which all their prices must rise together, so these gather speed until they overshoot.
func (d *Dual) stepPrices(size, coast float64) {
	if size *= math.Cbrt(longCoast / coast); d.sampled {
		size /= sampledCalm
	}
	size = min(size, steadyStep)
	along, kept := 0.0, 1-1/coast
	for i, speed := range d.speeds {
		along += speed * d.Rows[i].Excess(d.figures)
	}
	if along < 0 {
		kept *= braking
	}
	for i, before := range d.prices {
		r := &d.Rows[i]
		d.prices[i] += kept*d.speeds[i] + periodStep*size*d.Money/(r.Crowd*r.Unit*r.Unit)*r.Excess(d.figures)
		d.speeds[i] = -before
	}
	d.prices.Limit(d.Forest)
	for i, price := range d.prices {
		d.speeds[i] += price
	}
	if d.valleys != nil {
		d.valleys.watch(d.Rows, d.figures, d.prices)
		d.valleys.descend(d.prices, periodStep*size*d.Money)
		d.prices.Limit(d.Forest)
	}
}

// Value returns the lowest bound proved so far. It is raised by a hair for the
// rounding in its sums, and for the rounding that Evaluate forgives.
func (d *Dual) Value() float64 { return d.value + 2e-9*math.Abs(d.value) }

// Prices returns the prices of the forest's rows at which that bound was proved.
func (d *Dual) Prices() Prices { return slices.Clone(d.bestPrices) }

// Steps returns the number of steps taken.
func (d *Dual) Steps() int { return d.steps }
