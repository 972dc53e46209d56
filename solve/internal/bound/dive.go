package bound

import (
	"context"
	"math"

	"greenup/solve/internal/pace"
)

const (
	// The pull grows from firstPull to lastPull, as a share of the money at stake.
	// The prices' steps are diveStep times that.
	firstPull, lastPull, diveStep = 0.03, 0.3, 0.07
	// habitFade is the weight of the last solution in a habit.
	// The prices must have time to answer before a habit forms.
	habitFade = 0.03
)

// A dive pulls each opening toward its habit, which is the mean of its recent values.
type dive struct {
	pull   float64
	habits []float32
}

// Dive returns the guidance of the present prices, with a whole solution in the place of the average one. The
// steps go on under a growing pull, so that blocks and roads which were divided settle together, while the
// prices keep the rules nearly met.
// Those steps prove nothing, and leave the prices a little off.
func (d *Dual) Dive(ctx context.Context, budget pace.Budget, threads int) *Guide {
	g, meter := d.Guide(), budget.Start(ctx)
	d.threads, d.dive = threads, &dive{habits: append([]float32(nil), d.average[:d.repeatsAt]...)}
	for i, spent := 1, 0.0; spent < 1; i, spent = i+1, meter.Spent(i) {
		d.dive.pull = firstPull * math.Pow(lastPull/firstPull, spent)
		d.step(diveStep*d.dive.pull, shortCoast)
		d.endStep(ctx)
	}
	d.dive, d.tallied = nil, 1
	clear(d.count)
	d.eachRegion(d.tally)
	d.renewAverage(0)
	d.showAverage(g)
	g.Whole = true
	return g
}

// pullOpenings adds the pull to a region's gains.
func (d *Dual) pullOpenings(r *region) {
	cells := r.blocks.cells(0, d.Stride)
	for at := cells.first; at < cells.end; at += d.Stride {
		habits, chosen, gain := d.dive.habits[at:][:d.T], d.chosen[at:][:d.T], d.gain[at:][:d.T]
		for t, stake := range d.stakes[:d.T] {
			habits[t] += habitFade*(float32(chosen[t])-habits[t]) + hair
			gain[t] += d.dive.pull * stake * float64(habits[t]-0.5)
		}
	}
}
