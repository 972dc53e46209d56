package optimize

import (
	"cmp"
	"context"
	"slices"
	"sync"
	"time"

	"greenup/solve"
	"greenup/solve/estate"
	"greenup/solve/internal/flat"
	"greenup/solve/internal/pace"
)

// A Point is one schedule of the frontier.
type Point struct {
	Schedule   solve.Schedule
	Evaluation *solve.Evaluation
	Found      time.Duration // after the start
}

// Frontier returns the legal schedules found that no other found beats in net income,
// unevenness and violations at once, ordered by violations and then unevenness.
// Violations range up to the problem's allowance. The thesis's method returns its
// archive; the others solve under several allowances and weights. Progress reports
// only Elapsed and Done for those.
func Frontier(ctx context.Context, p *solve.Problem, o Options) ([]Point, error) {
	q, o, err := translate(p, o)
	if err != nil {
		return nil, err
	}
	found, err := FrontierEstate(ctx, q, o)
	var points []Point
	for _, point := range found {
		s := point.Schedule.FirstPeriods()
		points = append(points, Point{s, solve.Evaluate(p, s), point.Found})
	}
	return points, err
}

// An EstatePoint is one schedule of an estate's frontier.
type EstatePoint struct {
	Schedule   estate.Schedule
	Evaluation *estate.Evaluation
	Found      time.Duration // after the start
}

// FrontierEstate is Frontier for an estate.
// In the place of net income it has the objective, before any charge on unevenness.
func FrontierEstate(ctx context.Context, p *estate.Problem, o Options) ([]EstatePoint, error) {
	began := time.Now()
	if err := o.validate(p); err != nil {
		return nil, err
	}
	f, err := layOut(ctx, p, o)
	if err != nil {
		return nil, err
	}
	var archive flat.Archive
	if o.Method == Thesis {
		r := newRun(ctx, f, o, began)
		r.watch()
		archive = r.search()
		r.end()
	} else {
		archive = trace(ctx, f, o, began)
	}

	slices.SortFunc(archive, func(a, b flat.Entry) int {
		return cmp.Or(a.Violations-b.Violations, cmp.Compare(a.Unevenness, b.Unevenness))
	})
	var points []EstatePoint
	for _, entry := range archive {
		s := f.Schedule(entry.Plan)
		if e := estate.Evaluate(p, s); e.Feasible() {
			points = append(points, EstatePoint{s, e, entry.Found.Sub(began)})
		}
	}
	return points, nil
}

// trace shares the budget among one-thread runs under different rules.
func trace(ctx context.Context, f *flat.Forest, o Options, began time.Time) flat.Archive {
	variants := frontierRules(f, o)
	turns := (len(variants) + o.threads() - 1) / o.threads()
	entries := make([]struct {
		plan  flat.Plan
		found time.Time
	}, len(variants))

	var mu sync.Mutex
	finished := 0
	tasks := make([]func(), len(variants))
	for i, rules := range variants {
		tasks[i] = func() {
			if ctx.Err() != nil {
				return
			}
			share := Options{Method: o.Method, Seed: o.Seed + uint64(i), Threads: 1, StartRegimes: o.StartRegimes}
			share.Time = o.budget().Share(1 / float64(turns)).Time
			share.Iterations = o.budget().Share(1 / float64(len(variants))).Steps
			r := newRun(ctx, under(f, rules), share, time.Now())
			r.search()
			r.end()
			entries[i].plan, entries[i].found = r.plan, time.Now()

			mu.Lock()
			defer mu.Unlock()
			if finished++; o.Progress != nil {
				o.Progress(Progress{Elapsed: time.Since(began), Done: float64(finished) / float64(len(variants))})
			}
		}
	}
	pace.Run(o.threads(), tasks...)

	var archive flat.Archive
	for _, e := range entries {
		if e.plan == nil {
			continue
		}
		if s := f.NewState(e.plan); s.Score().Excess == 0 {
			archive.Offer(s, s.Score(), e.found)
		}
	}
	return archive
}

// under returns the forest with the rules' allowance of violations and weight on unevenness in the place of its own.
func under(f *flat.Forest, rules solve.Rules) *flat.Forest {
	weighted := estate.Problem{Periods: f.T, Targets: slices.Clone(f.Problem.Targets)}
	for i := range weighted.Targets {
		if t := &weighted.Targets[i]; t.Unevenness() {
			t.Penalty = 0
		}
	}
	weighted.Impose(rules)
	variant := f.Under(weighted.Targets)
	variant.Rules.MaxViolations = rules.MaxViolations
	return variant
}

// frontierRules returns the allowances and weights to solve under: up to eleven by
// five, and fewer where the budget would leave each too little.
func frontierRules(f *flat.Forest, o Options) (variants []solve.Rules) {
	const leastIterations, movesASecond = 600, 3e6
	budget := o.budget()
	runs := budget.Time.Seconds() * float64(o.threads()) * movesASecond / float64(leastIterations*max(f.N, 1))
	if budget.Steps > 0 {
		runs = float64(budget.Steps) / leastIterations
	}
	allowance := f.Rules.MaxViolations
	if !f.Rules.Pairwise() {
		allowance = 0
	}
	levels := min(allowance, 10, max(1, int(runs/3)-1))
	// Weights are shares of a typical margin per m³, most telling first.
	weights := []float64{0, 2, 0.6, 0.25, 1.1}
	weights = weights[:min(len(weights), max(2, int(runs)/(levels+1)))]
	for level := 0; level <= levels; level++ {
		for _, weight := range weights {
			variants = append(variants, solve.Rules{
				MaxViolations: level * allowance / max(levels, 1),
				UnevenWeight:  weight * f.Money / f.Volume(),
			})
		}
	}
	return variants
}
