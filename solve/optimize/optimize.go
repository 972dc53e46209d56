// Package optimize finds schedules, and proves how close to the best they are.
package optimize

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"time"

	"greenup/solve"
	"greenup/solve/internal/bound"
	"greenup/solve/internal/pace"
)

// A Method is a way to search for schedules.
type Method string

// The methods.
const (
	// Tuned anneals chains of moves under the bound's prices and recombines the results.
	Tuned Method = "tuned"
	// Thesis is the tabu search of Li Liu's 1996 thesis.
	Thesis Method = "thesis"
)

// Options say how to search. The zero value is the tuned method for ten seconds on all cores.
type Options struct {
	Method Method
	// Time covers search and bound together. 0 means ten seconds, or no limit when Iterations is set.
	Time time.Duration
	// Iterations limits the search by count. One iteration of the thesis's method
	// scores every move; one of the tuned method tries a move for each block. With
	// no Time, the same Iterations and Seed give the same result on any number of threads.
	Iterations int
	Seed       uint64
	Threads    int // 0: all cores
	// Start is a schedule to begin from. If it is legal, the result is no worse.
	Start solve.Schedule
	// Progress is called about ten times a second and once at the end, never twice at once.
	Progress func(Progress)
}

// Progress is the standing of a run under way.
type Progress struct {
	Elapsed   time.Duration
	Done      float64        // from 0 to 1
	Schedule  solve.Schedule // the best so far, or nil; it may be kept but not changed
	Objective float64
	Feasible  bool
	Bound     float64 // the tightest proved so far
}

// Bounds are limits that no legal schedule's objective exceeds.
type Bounds struct {
	// Relaxed is the best net income with the rules on adjacency, flow and old forest
	// dropped. RelaxedSchedule earns it, and is seldom legal.
	Relaxed         float64
	RelaxedSchedule solve.Schedule
	// Tight puts prices on those rules. It is at most Relaxed.
	Tight float64
	// Infeasible is set when it is proved that no schedule is legal.
	Infeasible bool
}

// A Result is the best schedule found, with its proof.
type Result struct {
	// Schedule is the nearest miss when no legal one was found: see Evaluation.Breaches.
	Schedule   solve.Schedule
	Evaluation *solve.Evaluation
	Bounds     Bounds
	Gap        float64 // between the objective and Bounds.Tight
	Elapsed    time.Duration
}

// Solve searches for the best legal schedule while it tightens the bound. It stops
// early once the gap is below 0.01%. Cancelling ctx is no error: the best so far is returned.
func Solve(ctx context.Context, p *solve.Problem, o Options) (*Result, error) {
	r, err := start(ctx, p, o)
	if err != nil {
		return nil, err
	}
	r.search()
	bounds, err := r.finish()
	if err != nil {
		return nil, err
	}
	result := &Result{Schedule: r.forest.Schedule(r.plan), Bounds: bounds}
	result.Evaluation = solve.Evaluate(p, result.Schedule)
	if e := result.Evaluation; e.Feasible() && Gap(bounds.Tight, e.Objective) == 0 {
		// The same sum taken in another order must not put the bound below its schedule.
		result.Bounds.Tight = max(bounds.Tight, e.Objective)
	}
	result.Gap = Gap(result.Evaluation.Objective, bounds.Tight)
	result.Elapsed = time.Since(r.began)
	return result, nil
}

// Bound proves the bounds alone. It stops before the time is up once the prices have settled.
func Bound(ctx context.Context, p *solve.Problem, o Options) (Bounds, error) {
	r, err := start(ctx, p, o)
	if err != nil {
		return Bounds{}, err
	}
	if best, _ := r.settle(); best == nil {
		r.prove(1, func(*bound.Dual) {})
	}
	return r.finish()
}

// Gap returns (bound − objective) / |bound|: the most by which a legal schedule can fall
// short of the best. It is never negative, and is 1 where a bound of 0 would make it infinite.
func Gap(objective, bound float64) float64 {
	switch {
	case bound-objective <= 1e-8*max(1, math.Abs(bound)):
		return 0
	case bound == 0:
		return 1
	}
	return (bound - objective) / math.Abs(bound)
}

func (o Options) validate(p *solve.Problem) error {
	if err := p.Validate(); err != nil {
		return err
	}
	switch {
	case o.Method != "" && o.Method != Tuned && o.Method != Thesis:
		return fmt.Errorf("unknown method %q: use %s or %s", o.Method, Tuned, Thesis)
	case o.Time < 0 || o.Iterations < 0 || o.Threads < 0:
		return errors.New("time, iterations and threads cannot be negative")
	case o.Start != nil && len(o.Start) != len(p.Blocks):
		return fmt.Errorf("the starting schedule has %d blocks, and the problem %d", len(o.Start), len(p.Blocks))
	}
	for b, period := range o.Start {
		if period < solve.Never || period > p.Periods {
			return fmt.Errorf("the starting schedule cuts block %d in period %d of %d", b, period, p.Periods)
		}
	}
	return nil
}

func (o Options) budget() pace.Budget {
	if o.Time == 0 && o.Iterations == 0 {
		return pace.Budget{Time: 10 * time.Second}
	}
	return pace.Budget{Time: o.Time, Steps: o.Iterations}
}

// threads never exceeds the cores, beyond which lanes would only slow each other.
func (o Options) threads() int {
	cores := runtime.GOMAXPROCS(0)
	return min(cmp.Or(o.Threads, cores), cores)
}
