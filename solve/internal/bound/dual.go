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
	firstStep, lastStep = 0.06, 0.0002
	momentum            = 0.85
	// periodStep slows the prices of the targets' rows, each of which moves many blocks.
	periodStep = 0.15
	// Those prices keep their speed for about so many steps: the longer in a run of settlingSteps
	// or more, which has time for them to swing and settle. They brake once they overshoot.
	shortCoast, longCoast, settlingSteps, braking = 10, 200, 1000, 0.97
	// round is the number of steps between looks for broken rows.
	round = 32
	// minExcess is the least by which the average solution must break a row for it to be taken in.
	minExcess = 0.02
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

	rows    rows
	cliques []clique
	ranks   map[uint64]int // of the groups seen under a maximum opening
	base    []float64      // each leg's and pair's gain with no prices
	scratch []term

	// count says how often each variable was chosen in this round, and average is the mean of recent solutions,
	// which is near the linear programme's. After the tree's variables come "block b is first treated in t".
	count   []uint8
	average []float32
}

// New starts from no prices, where the bound is the relaxed one.
func New(f *flat.Forest) *Dual {
	t := newTree(f)
	counted := len(t.gain) + f.N*f.Stride
	d := &Dual{
		tree: t, value: math.Inf(1), prices: newPrices(f), speeds: make([]float64, len(f.Rows)), rows: rows{known: map[uint64]bool{}}, ranks: map[uint64]int{},
		base: make([]float64, len(t.gain)-t.legsAt), count: make([]uint8, counted), average: make([]float32, counted),
	}
	for l, cost := range f.Cost {
		for p := range f.T {
			d.base[l*f.Stride+p] = -cost * (f.Discount[p] - f.Discount[p+1])
		}
	}
	for l, upkeep := range f.Upkeep {
		for p := range f.T {
			d.base[int(d.openVar(int32(l), p))-d.legsAt] = -upkeep * f.Discount[p]
		}
	}
	d.cliques = findCliques(f)
	d.step(0, shortCoast)
	return d
}

// Improve lowers the bound for as long as the budget lasts, on so many threads, with steps that
// shrink as it is spent. A later call goes on from the prices reached.
func (d *Dual) Improve(ctx context.Context, budget pace.Budget, threads int) {
	meter := budget.Start(ctx)
	d.threads = threads
	first := firstStep
	if d.steps > 10*round || d.sampled {
		first /= 4
	}
	for i := 0; ; i++ {
		spent := meter.Spent(i)
		if spent >= 1 {
			return
		}
		d.step(schedule(first, i, spent))
		d.tally()
		if d.steps++; d.steps%round == 0 {
			d.separate(ctx)
		}
	}
}

// schedule returns the size of a run's i-th step, and for how many the prices then keep their speed.
func schedule(first float64, i int, spent float64) (size, coast float64) {
	length := float64(i) / max(spent, 1e-9) / settlingSteps // as it seems so far
	return first * math.Pow(lastStep/first, spent), min(max(longCoast*length*length, shortCoast), longCoast)
}

// step moves all prices by one subgradient step and solves the priced problem.
func (d *Dual) step(size, coast float64) {
	d.stepPrices(size, coast)
	value := d.Rates(d.prices, d.rates)
	clear(d.gain[:d.legsAt])
	copy(d.gain[d.legsAt:], d.base)
	d.rows.step(d.chosen, d.gain, size)
	if value += d.solve() + d.solveUpkeep() + d.solveViolations(); value < d.value {
		d.value, d.bestPrices = value, append(d.bestPrices[:0], d.prices...)
	}
}

// stepPrices moves the prices of the targets' rows. Rows that tie one period to another make a long
// and narrow valley, in which all their prices must rise together, so these gather speed until they overshoot.
func (d *Dual) stepPrices(size, coast float64) {
	size *= math.Cbrt(longCoast / coast)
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
}

// tally counts the last solution toward the round's average.
func (d *Dual) tally() {
	count := d.count[:d.legsAt]
	for v, x := range d.chosen[:len(count)] {
		count[v] += uint8(x)
	}
	for b, t := range d.first {
		d.count[len(d.gain)+b*d.Stride+int(t)]++
	}
	for l, t := range d.built {
		d.count[d.builtVar(int32(l), int(t))]++
	}
	for v := d.openAt; v < d.pairsAt; v++ {
		d.count[v] += uint8(d.chosen[v])
	}
	for _, v := range d.violated {
		d.count[v]++
	}
}

// separate ends a round: it renews the average solution and the rows being priced.
// That takes seconds on the largest forests, so it may be cut short.
func (d *Dual) separate(ctx context.Context) {
	for v := d.legsAt; v < d.openAt; v += d.Stride {
		for t := range d.T { // from "built in t" to "built by t"
			d.count[v+t+1] += d.count[v+t]
		}
	}
	keep := float32(min(d.steps/round-1, 1)) / 2
	for v, n := range d.count {
		d.average[v] = keep*d.average[v] + (1-keep)*float32(n)/round
		if d.average[v] < minExcess/8 {
			d.average[v] = 0
		}
	}
	clear(d.count)
	d.rows.prune()
	if d.separateCliques(ctx); d.Upkeep != nil {
		d.separateUpkeep(ctx)
	}
	if d.Rules.LimitsOpenings() && d.steps%(4*round) == 2*round {
		d.separateOpenings(ctx)
	}
	if ctx.Err() == nil {
		d.rows.arrange()
	}
}

// addRow takes in a row if the average solution breaks it. Its steps are sized by the money at stake in its periods.
func (d *Dual) addRow(terms []term) {
	d.scratch = terms
	var excess float32
	var stake, cuts float64
	for _, t := range terms {
		excess += t.weight * d.average[t.variable]
		if int(t.variable) < d.legsAt {
			stake, cuts = stake+d.stake(int(t.variable)%d.Stride), cuts+1
		}
	}
	if excess >= minExcess && cuts > 0 {
		d.rows.add(terms, d.Money*math.Pow(stake/cuts, 0.75))
	}
}

// stake returns the money that turns on a typical cut in a period, as a share of a typical block's margin.
func (d *Dual) stake(t int) float64 {
	own := 1.0
	if d.ForMoney {
		own = d.Discount[t]
	}
	return max(own, math.Abs(d.rates[t])*d.Volume()/d.Money)
}

// Value returns the lowest bound proved so far. It is raised by a hair for the
// rounding in its sums, and for the rounding that Evaluate forgives.
func (d *Dual) Value() float64 { return d.value + 2e-9*math.Abs(d.value) }

// Prices returns the prices of the forest's rows at which that bound was proved.
func (d *Dual) Prices() Prices { return slices.Clone(d.bestPrices) }

// Steps returns the number of steps taken.
func (d *Dual) Steps() int { return d.steps }
