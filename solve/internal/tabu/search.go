package tabu

import (
	"context"
	"math"
	"time"

	"greenup/solve/internal/flat"
	"greenup/solve/internal/pace"
)

const (
	weightSteps = 16 // records in one sweep of the weight
	// sweepLength is the number of iterations, for each block, that one sweep
	// is given when the budget allows.
	sweepLength = 40
)

// A Watcher follows a search.
type Watcher struct {
	// Improved gets each plan that ranks above all before it, and stops the search by returning false.
	Improved func(flat.Plan, flat.Score) bool
	// Counted gets the number of iterations made.
	Counted func(int)
}

// Search runs lists of records in turn, each sweeping the unevenness weight up
// from a small value: a large weight from the start stalls the search. It returns
// the undominated legal schedules.
func Search(ctx context.Context, f *flat.Forest, start flat.Plan, seed uint64, budget pace.Budget, watcher Watcher) flat.Archive {
	w := NewWalk(f, start, tenure(f), seed)
	var archive flat.Archive
	best := flat.Worst
	visit := func() bool {
		score := w.Score()
		if score.Excess == 0 {
			archive.Offer(w.State, time.Now())
		}
		if !score.Beats(best) {
			return true
		}
		best = score
		return watcher.Improved(w.Plan, score)
	}

	meter := budget.Start(ctx)
	sweep, sweepStart, spentBefore := 0, 0, 0.0
	for i := 0; visit(); i++ {
		watcher.Counted(i)
		spent := meter.Spent(i)
		if spent >= 1 {
			break
		}
		// A sweep that the budget would cut short is hurried, so that it still ends even.
		along := max(float64(i-sweepStart)/float64(sweepLength*max(f.N, 10)), (spent-spentBefore)/(1-spentBefore))
		if along >= 1 {
			sweep, sweepStart, spentBefore, along = sweep+1, i, spent, 0
			w.Reset(w.Plan)
		}
		w.Step(record(f, sweep, int(along*weightSteps)))
	}
	return archive
}

// tenure grows slowly with the number of blocks that can move.
func tenure(f *flat.Forest) int {
	free := 0
	for b := range f.N {
		choices := 0
		for _, allowed := range f.Allowed[b*f.Stride:][:f.Stride] {
			if allowed {
				choices++
			}
		}
		if choices > 1 {
			free++
		}
	}
	return min(free/2, int(5.5*math.Sqrt(float64(free)))+1)
}

// record returns the parameters of one step of one sweep. Sweeps go through the
// limits on violations from the largest down, and weigh roads differently while
// the unevenness weight is small, so that they end in different places.
func record(f *flat.Forest, sweep, step int) Record {
	r := Record{Violations: f.Rules.MaxViolations - sweep%(f.Rules.MaxViolations+1), RoadWeight: 1}
	if step < weightSteps/4 {
		r.RoadWeight = []float64{1, 0.5, 1.5}[sweep%3]
	}
	unit := f.Money / f.Volume
	last := f.Rules.UnevenWeight
	if f.Rules.FlowBand || f.Old != nil {
		last = max(last, 8*unit)
	}
	if last > 0 {
		first := min(0.15*unit, last/4)
		r.UnevenWeight = first * math.Pow(last/first, float64(step)/(weightSteps-1))
	}
	return r
}
