package tabu

import (
	"context"
	"math"
	"time"

	"greenup/solve/internal/flat"
	"greenup/solve/internal/menu"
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
func Search(
	ctx context.Context, f *flat.Forest, m *menu.Menu, start flat.Plan,
	seed uint64, budget pace.Budget, watcher Watcher,
) flat.Archive {
	w := NewWalk(f, m, start, tenure(len(m.Movable)), seed)
	var archive flat.Archive
	best := flat.Worst
	visit := func() bool {
		score := w.Score()
		if score.Excess == 0 {
			archive.Offer(w.State, score, time.Now())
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
		w.Step(w.record(sweep, int(along*weightSteps)))
	}
	return archive
}

// tenure grows slowly with the number of blocks that can move.
func tenure(free int) int { return min(free/2, int(5.5*math.Sqrt(float64(free)))+1) }

// record returns the parameters of one step of one sweep. Sweeps go through the
// limits on violations from the largest down, and weigh roads differently while
// the unevenness weight is small, so that they end in different places.
func (w *Walk) record(sweep, step int) Record {
	r := Record{Violations: w.Rules.MaxViolations - sweep%(w.Rules.MaxViolations+1), RoadWeight: 1}
	if step < weightSteps/4 {
		r.RoadWeight = []float64{1, 0.5, 1.5}[sweep%3]
	}
	unit := w.Money / w.Volume()
	rising := func(last float64) float64 {
		first := min(0.15*unit, last/4)
		return first * math.Pow(last/first, float64(step)/(weightSteps-1))
	}
	if r.MissWeight = rising(max(w.weight, 8*unit)); w.banded {
		r.UnevenWeight = r.MissWeight
	} else if w.weight > 0 {
		r.UnevenWeight = rising(w.weight)
	}
	return r
}
