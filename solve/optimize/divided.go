package optimize

import (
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
	// Bounds has no RelaxedSchedule or Shortfalls. They hold for whole blocks too, under any adjacency rule.
	Bounds EstateBounds
	prices []float64 // by row
	// Optimal is set if the division is legal and earns the bound, but for rounding.
	Optimal bool
}

// SolveDivided solves the linear programme of an estate: blocks may be divided, and adjacency, roads and locks are dropped.
// Of the options it heeds Time, and Progress, which has no schedule. Stopping early is no error, and leaves the bound valid.
func SolveDivided(ctx context.Context, p *estate.Problem, o Options) (*DividedResult, error) {
	began, o := time.Now(), Options{Time: o.budget().Time, Progress: o.Progress}
	if err := o.validate(p); err != nil {
		return nil, err
	}
	roadless := *p
	roadless.Legs = slices.Clone(p.Legs)
	for l := range roadless.Legs {
		roadless.Legs[l].Cost = 0
	}
	if p = &roadless; o.Time > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, o.Time)
		defer cancel()
	}
	set, err := graph.Open(p)
	if err != nil {
		return nil, err
	}
	s, err := divided.New(ctx, set)
	if err != nil {
		return nil, err
	}
	for reported := began; s.Round(ctx); {
		if o.Progress != nil && time.Since(reported) > 100*time.Millisecond {
			reported = time.Now()
			o.Progress(Progress{Elapsed: time.Since(began), Done: min(time.Since(began).Seconds()/o.budget().Time.Seconds(), 1), Bound: s.Bound})
		}
	}
	r := &DividedResult{Division: s.Division(), prices: s.Prices, Bounds: EstateBounds{Relaxed: s.Relaxed, Tight: s.Bound, Infeasible: s.Infeasible, Prices: pricesByTarget(set, s.Prices)}}
	if r.Evaluation = estate.EvaluateDivision(p, r.Division); r.Evaluation.Feasible() {
		// A miss that is forgiven as rounding can put the objective a hair over the bound.
		r.Bounds.Tight, r.Bounds.Infeasible = max(s.Bound, r.Evaluation.Objective), false
		r.Optimal = Gap(r.Evaluation.Objective, s.Bound) < 1e-6
	}
	return r, nil
}

// divide solves the linear programme, if that is asked for, and takes up its bound. One that is too large is done without.
func (r *run) divide() {
	if !r.options.NonSpatial {
		return
	}
	result, err := SolveDivided(r.ctx, r.forest.Problem, Options{Time: r.options.budget().Share(0.2).Time})
	if err != nil || result.Bounds.Infeasible {
		return
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	bound := result.Bounds.Tight
	r.nonSpatial, r.prices = &NonSpatial{bound, result.Optimal}, result.prices
	r.bound = min(r.bound, bound+2e-9*math.Abs(bound)-r.forest.Untreated)
}
