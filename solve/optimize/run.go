package optimize

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"greenup/solve"
	"greenup/solve/estate"
	"greenup/solve/internal/bound"
	"greenup/solve/internal/flat"
	"greenup/solve/internal/pace"
)

// closedGap is the gap at which a search stops, unless another is asked for.
const closedGap = 1e-4

// A run is one solve: the relaxed cut, the bound and the search, with what they share.
type run struct {
	options Options
	forest  *flat.Forest
	pacing  pacing
	began   time.Time
	ctx     context.Context // ends with the time, or when the search is over
	stop    context.CancelFunc
	meter   pace.Meter
	helpers sync.WaitGroup

	proving    atomic.Bool // whether the bound has a thread
	iterations atomic.Int64
	searching  bool // the rounds have begun, so that the run may end with them; set before the bound has a thread

	relaxed    EstateBounds // set by a helper, and read once they have ended
	relaxedErr error
	perStep    time.Duration // of the bound; likewise

	mu         sync.Mutex
	plan       flat.Plan
	score      flat.Score
	foundBy    Finder
	schedule   estate.Schedule // plan, once it has been reported
	periods    solve.Schedule  // of that schedule's first treatments
	bound      float64
	prices     bound.Prices // at which it was proved
	infeasible bool
	shortfalls []Shortfall
	division   *division // or nil
	// programmePriced is set once the prices are the linear programme's, which only those of a lower bound replace.
	programmePriced bool
	guide           *bound.Guide // the newest that the search has not taken
}

// start checks the input, and sets the relaxed cut and the progress reports going.
func start(ctx context.Context, p *estate.Problem, o Options) (*run, error) {
	began := time.Now()
	if err := o.validate(p); err != nil {
		return nil, err
	}
	f, err := layOut(ctx, p, o)
	if err != nil {
		return nil, err
	}
	r := newRun(ctx, f, o, began)
	r.helpers.Go(func() { r.relaxed.Relaxed, r.relaxed.RelaxedSchedule, r.relaxedErr = relax(f).Solve() })
	r.watch()
	return r, nil
}

// layOut readies a problem for the solvers, and spends at most a fifth of the time on narrowing it.
func layOut(ctx context.Context, p *estate.Problem, o Options) (*flat.Forest, error) {
	f, err := flat.New(ctx, p)
	if err != nil {
		return nil, err
	}
	if limit := o.budget().Share(0.2).Time; limit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, limit)
		defer cancel()
	}
	bound.Narrow(ctx, f)
	return f, nil
}

func newRun(ctx context.Context, f *flat.Forest, o Options, began time.Time) *run {
	r := &run{options: o, forest: f, pacing: pacingOf(f), began: began, score: flat.Worst}
	budget := o.budget()
	if budget.Time > 0 {
		r.ctx, r.stop = context.WithDeadline(ctx, began.Add(budget.Time))
		budget.Time = max(1, budget.Time-time.Since(began))
	} else {
		r.ctx, r.stop = context.WithCancel(ctx)
	}
	r.meter = budget.Start(r.ctx)
	_, r.bound = r.forest.Range()
	return r
}

// end stops the helpers and makes the last report.
func (r *run) end() {
	r.stop()
	r.helpers.Wait()
	if r.relaxed.RelaxedSchedule != nil {
		r.bound = min(r.bound, r.relaxed.Relaxed-r.forest.Untreated)
	}
	if r.options.Progress != nil {
		r.report()
	}
}

// finish ends the run and returns the bounds.
func (r *run) finish() (EstateBounds, error) {
	r.end()
	bounds := r.relaxed
	bounds.Tight, bounds.Infeasible = r.bound+r.forest.Untreated, r.infeasible
	bounds.Prices, bounds.Shortfalls = pricesByTarget(r.forest.Set, r.prices), r.shortfalls
	bounds.NonSpatial = r.nonSpatial()
	return bounds, r.relaxedErr
}

// offer keeps a plan if it is the best so far, and reports whether the search should go on.
func (r *run) offer(plan flat.Plan, score flat.Score, by Finder) bool {
	r.mu.Lock()
	defer r.mu.Unlock()
	if score.Beats(r.score) {
		r.plan, r.score, r.foundBy, r.schedule = slices.Clone(plan), score, by, nil
	}
	return r.review()
}

// tighten keeps a bound if it is the lowest so far, and reports whether the run goes on.
func (r *run) tighten(bound float64) bool {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.bound = min(r.bound, bound)
	r.review()
	return r.ctx.Err() == nil
}

// review ends a search whose plan is proved to be as near the best as was asked, and reports whether
// a better plan is still worth looking for. The caller holds the lock.
func (r *run) review() bool {
	if r.score.Excess > 0 {
		return true
	}
	gap := Gap(r.score.Objective+r.forest.Untreated, r.bound+r.forest.Untreated)
	if gap <= r.options.Gap && r.searching {
		r.stop()
	}
	return gap > r.options.enough()
}

// incumbent returns the best plan so far, which the caller must not change.
func (r *run) incumbent() (flat.Plan, flat.Score) {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.plan, r.score
}

// watch reports progress until the run ends.
func (r *run) watch() {
	if r.options.Progress == nil {
		return
	}
	r.helpers.Go(func() { tick(r.ctx, r.report) })
}

// tick calls report ten times a second until ctx ends.
func tick(ctx context.Context, report func()) {
	ticker := time.NewTicker(100 * time.Millisecond)
	defer ticker.Stop()
	for {
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
			report()
		}
	}
}

func (r *run) report() {
	r.mu.Lock()
	p := Progress{
		Elapsed: time.Since(r.began),
		Done:    r.meter.Spent(int(r.iterations.Load())),
		Bound:   r.bound + r.forest.Untreated,
	}
	if r.prices != nil {
		p.Prices = pricesByTarget(r.forest.Set, r.prices)
	}
	if r.plan != nil {
		if r.schedule == nil {
			r.schedule = r.forest.Schedule(r.plan)
			r.periods = r.schedule.FirstPeriods()
		}
		p.Regimes, p.Schedule = r.schedule, r.periods
		p.Objective, p.Feasible = r.score.Objective+r.forest.Untreated, r.score.Excess == 0 && !r.infeasible
	}
	r.mu.Unlock()
	r.options.Progress(p)
}
