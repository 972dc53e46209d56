package optimize

import (
	"cmp"
	"context"
	"math"
	"slices"
	"time"

	"greenup/solve/estate"
	"greenup/solve/internal/divided"
	"greenup/solve/internal/graph"
)

// A DividedResult is the best division found for an estate, with its proof.
type DividedResult struct {
	Division   estate.Division
	Evaluation *estate.Evaluation
	// Bounds has no RelaxedSchedule or Shortfalls.
	Bounds EstateBounds
	// Optimal is set if the division is legal and earns the bound, but for rounding.
	Optimal bool
}

// SolveDivided solves the linear programme of an estate: blocks may be divided, and
// adjacency, roads and locks are dropped.
// Of the options it heeds Time, and Progress, which has no schedule.
// Stopping early is no error, and leaves the bound valid.
func SolveDivided(ctx context.Context, p *estate.Problem, o Options) (*DividedResult, error) {
	o = Options{Time: o.budget().Time, Progress: o.Progress}
	if err := o.validate(p); err != nil {
		return nil, err
	}
	d, err := divide(ctx, p, o)
	if err != nil {
		return nil, err
	}
	return d.result(), nil
}

// A division is a linear programme that has been worked on.
type division struct {
	*divided.Solver
	set    *graph.Set
	closed bool // there was nothing more to do
}

// withFreeRoads returns a problem whose roads cost nothing to build or keep up.
func withFreeRoads(p *estate.Problem) *estate.Problem {
	free := *p
	free.Legs, free.Upkeep = slices.Clone(p.Legs), nil
	for l := range free.Legs {
		free.Legs[l].Cost = 0
	}
	return &free
}

// divide works on a problem's linear programme for the options' Time, or to its end if they have none.
func divide(ctx context.Context, p *estate.Problem, o Options) (*division, error) {
	began := time.Now()
	set, err := graph.Open(withFreeRoads(p))
	if err != nil {
		return nil, err
	}
	s, err := divided.New(ctx, set)
	if err != nil {
		return nil, err
	}
	const working = 0.9 // the share of the time; the rest is for making the mix legal, if it is not done by then
	until := func(share float64) (context.Context, context.CancelFunc) {
		if o.Time == 0 {
			return context.WithCancel(ctx)
		}
		return context.WithDeadline(ctx, began.Add(o.budget().Share(share).Time))
	}
	work, cancel := until(working)
	defer cancel()
	for reported := began; s.Round(work); {
		if o.Progress != nil && time.Since(reported) > 100*time.Millisecond {
			reported = time.Now()
			o.Progress(Progress{
				Elapsed: time.Since(began),
				Done:    min(time.Since(began).Seconds()/max(o.Time.Seconds(), 1), 1),
				Bound:   s.Bound,
			})
		}
	}
	d := &division{s, set, work.Err() == nil}
	if !d.closed {
		ending, cancel := until(1)
		defer cancel()
		s.End(ending)
	}
	return d, nil
}

func (d *division) result() *DividedResult {
	r := &DividedResult{
		Division: d.Division(),
		Bounds: EstateBounds{
			Relaxed:    d.Relaxed,
			Tight:      d.Bound,
			Infeasible: d.Infeasible,
			Prices:     pricesByTarget(d.set, d.Prices),
		},
	}
	if r.Evaluation = estate.EvaluateDivision(d.set.Problem, r.Division); r.Evaluation.Feasible() {
		// A miss that is forgiven as rounding can put the objective a hair over the bound.
		r.Bounds.Tight, r.Bounds.Infeasible = max(d.Bound, r.Evaluation.Objective), false
		r.Optimal = d.Bound-r.Evaluation.Objective <= 1e-6*max(1, math.Abs(d.Bound), math.Abs(d.Relaxed))
	}
	return r
}

// divide works on the linear programme for a share of the time, if that is asked for, and takes up its bound.
// One that is too large is done without. It goes on beside the search, unless the run must repeat.
func (r *run) divide() {
	const share = 0.1
	work := func() {
		limit := cmp.Or(r.options.budget().Share(share).Time, time.Minute)
		d, err := divide(r.ctx, r.forest.Problem, Options{Time: limit})
		if err != nil || d.Infeasible {
			return
		}
		r.mu.Lock()
		defer r.mu.Unlock()
		if r.division = d; d.closed && covers(r.forest.Problem) {
			r.bound, r.prices = min(r.bound, d.Bound+2e-9*math.Abs(d.Bound)-r.forest.Untreated), d.Prices
			r.programmePriced = true
		}
	}
	switch {
	case !r.options.NonSpatial:
	case r.options.Iterations > 0 || r.options.threads() == 1 || r.forest.N <= fewBlocks:
		work()
	default:
		r.helpers.Go(work)
	}
}

// covers reports whether a problem's linear programme bounds its whole blocks too. A block that a Divisible has left in
// several states has one age, and takes several of its steps as one treatment, so rules that look at ages, treatments
// or the area treated may count it otherwise.
func covers(p *estate.Problem) bool {
	plain := func(m estate.Measure) bool {
		return m.Ages == estate.AnyAge() && m.Treatment == estate.None && m != estate.Cut(estate.Area)
	}
	return p.MinAge == 0 && p.Maximise != p.Outputs[estate.Area] &&
		!slices.ContainsFunc(p.Targets, func(t estate.Target) bool { return t.Limits() && !plain(t.Measure) })
}

// fewBlocks is a forest whose search may end, and so stop its helpers, before they have begun.
const fewBlocks = 1000

// nonSpatial returns what the linear programme proved.
// One that ran out of time is bounded by the run's own prices, which are near its own.
func (r *run) nonSpatial() *NonSpatial {
	if r.division == nil {
		return nil
	}
	r.division.Prove(r.prices)
	return &NonSpatial{r.division.Bound, r.division.closed && r.division.result().Optimal}
}
