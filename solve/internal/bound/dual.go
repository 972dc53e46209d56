// Package bound proves an upper bound on the objective by pricing the rules
// that the relaxed problem drops. Any prices give a valid bound, so the search
// for good prices need not be exact, and may stop at any time.
package bound

import (
	"context"
	"math"

	"greenup/solve/internal/flat"
	"greenup/solve/internal/pace"
)

const (
	// firstStep and lastStep are shares of a typical block's margin.
	firstStep, lastStep = 0.06, 0.0002
	// periodStep slows the prices on whole periods, each of which moves every block.
	periodStep = 0.25
	momentum   = 0.85
	// round is the number of steps between looks for broken rows.
	round = 32
	// minExcess is the least by which the average solution must break a row for it to be taken in.
	minExcess = 0.02
)

// A Dual is the state of the search for prices.
type Dual struct {
	*tree
	value  float64
	steps  int
	prices Prices
	rates  Rates

	rows    rows
	cliques []clique
	ranks   map[uint64]int // of the groups seen under a maximum opening
	base    []float64      // each variable's gain with no prices
	count   []uint8        // how often each variable was chosen in this round
	average []float32      // the mean of recent solutions, which is near the linear programme's
	scratch []term

	volumes, oldSpare []float64 // of the last solution
}

// New starts from no prices, where the bound is the relaxed one.
func New(f *flat.Forest) *Dual {
	t := newTree(f)
	d := &Dual{
		tree: t, value: math.Inf(1), prices: newPrices(f), rates: NewRates(f), rows: rows{known: map[uint64]bool{}},
		base: make([]float64, len(t.gain)), count: make([]uint8, len(t.gain)), average: make([]float32, len(t.gain)),
		volumes: make([]float64, f.Stride), ranks: map[uint64]int{},
	}
	if f.Old != nil {
		d.oldSpare = make([]float64, f.T)
	}
	for i, c := range f.Choices {
		d.base[i] = math.Inf(-1)
		if f.Allowed[i] {
			d.base[i] = c.Margin
		}
	}
	for l, cost := range f.Cost {
		for p := range f.T {
			d.base[d.builtVar(int32(l), p)] = -cost * (f.Discount[p] - f.Discount[p+1])
		}
	}
	d.cliques = findCliques(f)
	d.step(0)
	return d
}

// Improve lowers the bound for as long as the budget lasts, with steps that
// shrink as it is spent. A later call goes on from the prices reached.
func (d *Dual) Improve(ctx context.Context, budget pace.Budget) {
	meter := budget.Start(ctx)
	first := firstStep
	if d.steps > 10*round {
		first /= 4
	}
	for i := 0; ; i++ {
		spent := meter.Spent(i)
		if spent >= 1 {
			return
		}
		d.step(first * math.Pow(lastStep/first, spent))
		d.tally()
		if d.steps++; d.steps%round == 0 {
			d.separate(ctx)
		}
	}
}

// step moves all prices by one subgradient step and solves the priced problem.
func (d *Dual) step(size float64) {
	money := periodStep * size * d.Money / max(1, float64(d.N)/float64(d.T))
	d.prices.Step(d.Forest, d.volumes[:d.T], d.oldSpare, money/(d.Volume*d.Volume), money/(d.Hectares*d.Hectares))
	value := d.priceBlocks()
	d.rows.step(d.chosen, d.gain, size)
	value += d.solve() + d.solveViolations()
	d.value = min(d.value, value)

	clear(d.volumes)
	if d.Old != nil {
		copy(d.oldSpare, d.Old.Spare)
	}
	for b, t := range d.plan {
		d.Tally(d.volumes, d.oldSpare, b, int(t), 1)
	}
}

// priceBlocks sets the gains to those under the prices on whole periods.
func (d *Dual) priceBlocks() (constant float64) {
	constant = d.rates.Set(d.Forest, d.prices)
	for b := range d.N {
		i, n := b*d.Stride, len(d.rates.Volume)
		gain, base, choices := d.gain[i:][:n], d.base[i:][:n], d.Choices[i:][:n]
		for t, rate := range d.rates.Volume {
			gain[t] = base[t] + rate*choices[t].Volume
		}
		if d.Old != nil {
			for t := range gain {
				gain[t] -= d.rates.OldCharge(d.Forest, b, t)
			}
		}
	}
	copy(d.gain[d.legsAt:], d.base[d.legsAt:])
	return constant
}

// tally counts the last solution toward the round's average.
func (d *Dual) tally() {
	for b, t := range d.plan {
		d.count[d.cutVar(b, int(t))]++
	}
	for l, t := range d.built {
		d.count[d.builtVar(int32(l), int(t))]++
	}
	for _, v := range d.violated {
		d.count[v]++
	}
}

// separate ends a round: it renews the average solution and the rows being priced.
// That takes seconds on the largest forests, so it may be cut short.
func (d *Dual) separate(ctx context.Context) {
	for v := d.legsAt; v < d.pairsAt; v += d.Stride {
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
	d.separateCliques(ctx)
	if d.Rules.LimitsOpenings() && d.steps%(4*round) == 2*round {
		d.separateOpenings(ctx)
	}
	if ctx.Err() == nil {
		d.rows.arrange()
	}
}

// addRow takes in a row if the average solution breaks it. Its steps are sized
// by the discount of its periods, as is the money at stake in them.
func (d *Dual) addRow(terms []term) {
	d.scratch = terms
	var excess float32
	var discount, cuts float64
	for _, t := range terms {
		excess += t.weight * d.average[t.variable]
		if int(t.variable) < d.legsAt {
			discount, cuts = discount+d.Discount[int(t.variable)%d.Stride], cuts+1
		}
	}
	if excess >= minExcess && cuts > 0 {
		d.rows.add(terms, d.Money*math.Pow(discount/cuts, 0.75))
	}
}

// Value returns the lowest bound proved so far. It is raised by a hair for the
// rounding in its sums, and for the rounding that Evaluate forgives.
func (d *Dual) Value() float64 { return d.value + 2e-9*math.Abs(d.value) }
