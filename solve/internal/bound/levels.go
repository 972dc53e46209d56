package bound

import (
	"cmp"
	"context"
	"math"
	"slices"

	"greenup/solve/internal/flat"
	"greenup/solve/internal/pace"
)

const (
	// A level is first given levelSteps, and twice as many each time that it is too narrow to halve.
	levelSteps = 96
	// finestLevel is the share of the highest mean below which a level is not halved.
	finestLevel = 1.0 / 256
	// A level's steps are as long as if at most so many had gone before.
	levelCalm = 600
	// settledLevel is the share of its bound by which a longer turn must change it for another to follow.
	settledLevel = 5e-4
	// leeway keeps a level's limits outside all that Evaluate's rounding would forgive.
	leeway = 1e-6
)

// Levels bounds a lumpy forest under a band about the mean, by dividing the range of that mean. A cut that
// needs a higher mean than its level's is barred, where prices alone would let a part of it through.
type Levels struct {
	dual              *Dual
	lowBand, highBand float64
	ceiling, finest   float64
	levels            []level // by falling bound; every legal plan lies in one
	steps             int
}

// A level is the plans whose mean volume lies between two figures.
type level struct {
	low, high      float64
	bound          float64
	steps          int // of its last turn
	settled        bool
	prices, floors []float64
}

// Levels goes on from this bound, or returns nil if the forest is not lumpy under a band.
func (d *Dual) Levels() *Levels {
	low, high, banded := d.Band()
	if !banded || !d.Lumpy() {
		return nil
	}
	whole := level{high: d.MostMean, bound: d.Value(), steps: levelSteps}
	whole.prices, whole.floors = append(d.Prices(), 0, 0), make([]float64, d.T)
	return &Levels{
		dual: New(withMeanRows(d.Forest)), lowBand: low, highBand: high,
		ceiling: d.Ceiling, finest: whole.high * finestLevel, levels: []level{whole},
	}
}

// withMeanRows returns a copy of a forest, fit only for pricing, whose last two rows limit the mean volume.
func withMeanRows(f *flat.Forest) *flat.Forest {
	other, mean, periods := *f, int32(len(f.Feeds)), float64(f.T)
	other.Feeds = append(slices.Clone(f.Feeds), nil)
	for t := range f.T {
		other.Feeds[t] = append(slices.Clip(f.Feeds[t]), flat.Feed{Sum: mean, Weight: 1 / periods})
	}
	// Their prices are shared among the periods, and their excesses are steady, so they take far longer steps.
	crowd := max(1, float64(f.N)/periods) / (4 * periods * periods)
	least := flat.Row{Figure: mean, Base: f.Zero, Sign: -1, Penalty: math.Inf(1), Unit: f.Volume(), Crowd: crowd}
	most := least
	most.Sign = 1
	other.Rows = append(slices.Clip(f.Rows), least, most)
	return &other
}

// Value returns the lowest bound proved so far.
func (l *Levels) Value() float64 { return l.levels[0].bound }

// Settled reports whether the highest level is too narrow to halve, and more steps have ceased to lower it.
func (l *Levels) Settled() bool { return l.levels[0].settled }

// Mean returns about the mean volume at which the bound is highest.
func (l *Levels) Mean() float64 { return l.levels[0].low }

// Steps returns the number of steps taken.
func (l *Levels) Steps() int { return l.steps }

// Improve halves or prices the level with the highest bound, again and again, until the budget is spent or it has
// settled.
func (l *Levels) Improve(ctx context.Context, budget pace.Budget, threads int) {
	meter, before := budget.Start(ctx), l.steps
	for meter.Spent(l.steps-before) < 1 && !l.Settled() {
		top := &l.levels[0]
		if top.steps > 0 && top.high-top.low > l.finest {
			upper := *top
			upper.low, upper.steps = (top.low+top.high)/2, 0
			top.high, top.steps = upper.low, 0
			l.levels = slices.Insert(l.levels, 1, upper)
			continue
		}
		turn := meter.Left(l.steps - before)
		wanted := max(2*top.steps, levelSteps)
		turn.Steps = min(wanted, cmp.Or(turn.Steps, wanted))
		from := top.bound
		l.price(ctx, top, turn, threads)
		reached := l.dual.Value()
		top.settled = top.steps > 2*levelSteps && math.Abs(reached-from) <= settledLevel*math.Abs(from)
		slices.SortStableFunc(l.levels, func(a, b level) int { return cmp.Compare(b.bound, a.bound) })
	}
}

// price lowers a level's bound, from the prices at which it or its parent was left.
func (l *Levels) price(ctx context.Context, v *level, budget pace.Budget, threads int) {
	d, low, high := l.dual, v.low*(1-leeway), v.high*(1+leeway)
	d.Rows[len(d.Rows)-2].Fixed, d.Rows[len(d.Rows)-1].Fixed = low, high
	copy(d.prices, v.prices)
	clear(d.speeds)
	floors := slices.Clone(v.floors)
	if d.gangs == nil {
		d.floors = newFloors(l.lowBand*low, floors)
	}
	d.steps = min(d.steps, levelCalm)
	before := d.steps
	d.reopen(min(l.ceiling, l.highBand*high))
	d.Improve(ctx, budget, threads)
	v.bound, v.prices, v.floors = min(v.bound, d.Value()), slices.Clone(d.prices), floors
	v.steps = 1 + d.steps - before
	l.steps += v.steps
}

// reopen forgets the bound, and goes on under another ceiling. The forest must be the dual's own.
func (d *Dual) reopen(ceiling float64) {
	d.Ceiling, d.value = ceiling, math.Inf(1)
	for b, tabled := range d.tabled {
		if tabled {
			d.table(b)
		}
	}
	d.step(0, shortCoast)
}
