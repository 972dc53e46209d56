// Package optimize finds schedules, and proves how close to the best they are.
package optimize

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"
	"time"

	"greenup/solve"
	"greenup/solve/estate"
	"greenup/solve/internal/pace"
)

// A Method is a way to search for schedules.
type Method string

// The methods.
const (
	// Tuned runs tabu searches and anneals side by side, under the bound's prices, and recombines their results.
	Tuned Method = "tuned"
	// Tabu is Tuned with tabu searches alone.
	Tabu Method = "tabu"
	// Thesis is the tabu search of Li Liu's 1996 thesis.
	Thesis Method = "thesis"
)

// A Finder is the part of a run that found a schedule.
type Finder string

// The finders.
const (
	ByStart     Finder = "start"  // nothing beat the starting schedule, or that which treats only what is locked
	ByGreed     Finder = "greedy" // the quick plan that precedes the search
	ByAnnealing Finder = "annealing"
	ByTabu      Finder = "tabu"
	ByThesis    Finder = "thesis"
	ByProof     Finder = "proof" // enumeration or branching
)

// Options say how to search. The zero value is the tuned method for ten seconds on all cores.
type Options struct {
	Method Method
	// Time covers search and bound together. 0 means ten seconds, or no limit when Iterations is set.
	Time time.Duration
	// Iterations limits the search by count. One iteration of the thesis's method
	// scores every move; one of the others tries a move for each block. With
	// no Time, the same Iterations and Seed give the same result on any number of threads.
	Iterations int
	// Gap ends the run as soon as the schedule is proved to be within that share of the best. With 0 the
	// search ends within 0.01%, and a proof that is under way gets a little longer to close the rest.
	Gap     float64
	Seed    uint64
	Threads int // 0: all cores
	// Start is a schedule to begin from. If it is legal, the result is no worse.
	Start solve.Schedule
	// StartRegimes is Start for an estate.
	StartRegimes estate.Schedule
	// NonSpatial, for an estate, spends up to a tenth of the time on SolveDivided first,
	// and gives its bound in the result.
	NonSpatial bool
	// Unreachable, for an estate, is told before the search of any limits that no schedule can keep.
	Unreachable func([]Shortfall)
	// Progress is called about ten times a second and once at the end, never twice at once.
	Progress func(Progress)
}

// Progress is the standing of a run under way.
type Progress struct {
	Elapsed   time.Duration
	Done      float64         // from 0 to 1
	Schedule  solve.Schedule  // the best so far, or nil; it may be kept but not changed
	Regimes   estate.Schedule // the same for an estate, where Schedule holds the periods of the first treatments
	Objective float64
	Feasible  bool
	Bound     float64       // the tightest proved so far
	Prices    [][][]float64 // as in EstateBounds; nil until there are any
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
	Gap        float64 // between the objective and Bounds.Tight; 0 if a legal schedule is proved optimal
	FoundBy    Finder
	Elapsed    time.Duration
}

// Solve searches for the best legal schedule while it tightens the bound. It stops
// early as Options.Gap says. Cancelling ctx is no error: the best so far is returned.
func Solve(ctx context.Context, p *solve.Problem, o Options) (*Result, error) {
	q, o, err := translate(p, o)
	if err != nil {
		return nil, err
	}
	r, err := SolveEstate(ctx, q, o)
	if err != nil {
		return nil, err
	}
	result := &Result{Schedule: r.Schedule.FirstPeriods(), Bounds: r.Bounds.oneCut(), Gap: r.Gap}
	result.FoundBy, result.Elapsed = r.FoundBy, r.Elapsed
	if result.Evaluation = solve.Evaluate(p, result.Schedule); result.Evaluation.Feasible() {
		result.Bounds.Tight = covering(result.Bounds.Tight, result.Evaluation.Objective)
	}
	return result, nil
}

// Bound proves the bounds alone. It stops before the time is up once branching has proved the optimum or, in a forest
// too large to branch on, once the prices have settled.
func Bound(ctx context.Context, p *solve.Problem, o Options) (Bounds, error) {
	q, o, err := translate(p, o)
	if err != nil {
		return Bounds{}, err
	}
	bounds, err := BoundEstate(ctx, q, o)
	return bounds.oneCut(), err
}

// translate checks a one-cut problem and its start, and returns them as an estate's.
func translate(p *solve.Problem, o Options) (*estate.Problem, Options, error) {
	if err := p.Validate(); err != nil {
		return nil, o, err
	}
	if o.Start != nil && len(o.Start) != len(p.Blocks) {
		return nil, o, fmt.Errorf("the starting schedule has %d blocks, and the problem %d",
			len(o.Start), len(p.Blocks))
	}
	for b, period := range o.Start {
		if period < solve.Never || period > p.Periods {
			return nil, o, fmt.Errorf("the starting schedule cuts block %d in period %d of %d", b, period, p.Periods)
		}
	}
	o.StartRegimes = estate.ScheduleFrom(o.Start)
	return estate.From(p), o, nil
}

func (b EstateBounds) oneCut() Bounds {
	return Bounds{b.Relaxed, b.RelaxedSchedule.FirstPeriods(), b.Tight, b.Infeasible}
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

func (o Options) validate(p *estate.Problem) error {
	if err := p.Validate(); err != nil {
		return err
	}
	switch {
	case !slices.Contains([]Method{"", Tuned, Tabu, Thesis}, o.Method):
		return fmt.Errorf("unknown method %q: use %s, %s or %s", o.Method, Tuned, Tabu, Thesis)
	case o.Time < 0 || o.Iterations < 0 || o.Threads < 0:
		return errors.New("time, iterations and threads cannot be negative")
	case !(o.Gap >= 0 && o.Gap <= 1):
		return fmt.Errorf("the gap is %g, and must be a share from 0 to 1", o.Gap)
	case o.StartRegimes != nil:
		if err := p.ValidateSchedule(o.StartRegimes); err != nil {
			return fmt.Errorf("the starting schedule: %w", err)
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

// enough returns the gap at which the search stops.
func (o Options) enough() float64 { return cmp.Or(o.Gap, closedGap) }

// threads never exceeds the cores, beyond which lanes would only slow each other.
func (o Options) threads() int {
	cores := runtime.GOMAXPROCS(0)
	return min(cmp.Or(o.Threads, cores), cores)
}
