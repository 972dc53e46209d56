package optimize

import (
	"context"
	"time"

	"greenup/solve/estate"
	"greenup/solve/internal/graph"
)

// EstateBounds are the Bounds of an estate, with what proving them has shown.
type EstateBounds struct {
	// Relaxed is the best objective with adjacency, every target and upkeep dropped. RelaxedSchedule earns it so.
	Relaxed         float64
	RelaxedSchedule estate.Schedule
	Tight           float64
	Infeasible      bool
	// Prices says what one more unit of room would be worth, by target, group and period.
	Prices     [][][]float64
	Shortfalls []Shortfall
	NonSpatial *NonSpatial // nil unless it was asked for, and has a legal division
}

// A NonSpatial is what SolveDivided proved: no division earns more than the Bound, and one earns that if it is Reached.
type NonSpatial struct {
	Bound   float64
	Reached bool
}

// A Shortfall is a limit that must hold, but that no schedule can keep even with every other rule dropped.
type Shortfall struct {
	estate.Row
	Amount float64 // the least by which it is missed
}

// An EstateResult is the best schedule found for an estate, with its proof.
type EstateResult struct {
	// Schedule is the nearest miss when no legal one was found. Its regimes may be shared, and must not be changed.
	Schedule   estate.Schedule
	Evaluation *estate.Evaluation
	Bounds     EstateBounds
	Gap        float64 // between the objective and Bounds.Tight; 0 if a legal schedule is proved optimal
	FoundBy    Finder
	Elapsed    time.Duration
}

// SolveEstate is Solve for an estate. It refuses one whose regimes branch too much to lay out.
func SolveEstate(ctx context.Context, p *estate.Problem, o Options) (*EstateResult, error) {
	r, err := start(ctx, p, o)
	if err != nil {
		return nil, err
	}
	return r.solve()
}

func (r *run) solve() (*EstateResult, error) {
	r.divide()
	r.search()
	bounds, err := r.finish()
	if err != nil {
		return nil, err
	}
	result := &EstateResult{Schedule: r.forest.Schedule(r.plan), Bounds: bounds, FoundBy: r.foundBy}
	result.Evaluation = estate.Evaluate(r.forest.Problem, result.Schedule)
	if e := result.Evaluation; e.Feasible() {
		result.Bounds.Tight = covering(bounds.Tight, e.Objective)
	}
	result.Gap = Gap(result.Evaluation.Objective, bounds.Tight)
	result.Elapsed = time.Since(r.began)
	return result, nil
}

// covering keeps the same sum, taken in another order, from putting a bound below its schedule.
func covering(bound, objective float64) float64 {
	if Gap(bound, objective) == 0 {
		return max(bound, objective)
	}
	return bound
}

// BoundEstate is Bound for an estate.
func BoundEstate(ctx context.Context, p *estate.Problem, o Options) (EstateBounds, error) {
	r, err := start(ctx, p, o)
	if err != nil {
		return EstateBounds{}, err
	}
	r.divide()
	solved, _ := r.settle()
	if proof := r.prove(1); solved == nil && r.ctx.Err() == nil {
		proof.deepen(r.meter.Left(0), o.threads())
	}
	return r.finish()
}

// pricesByTarget adds up the prices of the two sides of each limit.
func pricesByTarget(f *graph.Set, byRow []float64) [][][]float64 {
	prices := make([][][]float64, len(f.Problem.Targets))
	for i := range prices {
		for range max(len(f.Problem.Targets[i].Groups), 1) {
			prices[i] = append(prices[i], make([]float64, f.T))
		}
	}
	for i, price := range byRow {
		row := f.Given[i]
		prices[row.Target][row.Group][row.Period-1] += price
	}
	return prices
}
