package project

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"greenup/internal/words"
	"greenup/solve"
	"greenup/solve/optimize"
)

// A RuleCost is the best plan found under one set of rules.
type RuleCost struct {
	Rules     string  `json:"rules"`
	NetIncome float64 `json:"net_income"`
	Bound     float64 `json:"bound"`
	Feasible  bool    `json:"feasible"`
}

// RuleCosts answers "what does each rule cost?". It solves with no rules and then with each
// of the project's added in turn; and under all of them with a green-up of 0 to 4 periods.
// The runs share the time limit. The unevenness weight is left out, as it is no rule.
func (p *Project) RuleCosts(ctx context.Context, progress func(done float64)) (added, greenups []RuleCost, err error) {
	all := p.Problem.Rules
	all.UnevenWeight = 0
	type step struct {
		name  string
		rules solve.Rules
	}
	series := [2][]step{{{"No rules", solve.Rules{}}}}
	add := func(name string, change func(*solve.Rules)) {
		before := series[0][len(series[0])-1].rules
		rules := before
		if change(&rules); rules != before {
			series[0] = append(series[0], step{"+ " + name, rules})
		}
	}
	adjacency := "green-up"
	if all.LimitsOpenings() {
		adjacency = "max. opening"
	}
	add("minimum age", func(r *solve.Rules) { r.MinAge = all.MinAge })
	add(adjacency, func(r *solve.Rules) {
		r.Greenup, r.MaxViolations, r.MaxOpening = all.Greenup, all.MaxViolations, all.MaxOpening
	})
	add("flow band", func(r *solve.Rules) {
		r.FlowBand, r.FlowTolerance, r.FlowTarget = all.FlowBand, all.FlowTolerance, all.FlowTarget
	})
	add("old forest", func(r *solve.Rules) { r.OldShare, r.OldAge = all.OldShare, all.OldAge })
	for greenup := range 5 {
		rules := all
		rules.Greenup = greenup
		series[1] = append(series[1], step{words.Count(greenup, "period"), rules})
	}

	runs, finished := len(series[0])+len(series[1]), 0
	o := p.SolverOptions()
	o.Time, o.Iterations = (o.Time+time.Duration(runs-1))/time.Duration(runs), (o.Iterations+runs-1)/runs
	o.Progress = func(now optimize.Progress) { progress((float64(finished) + now.Done) / float64(runs)) }
	var costs [2][]RuleCost
	for i, steps := range series {
		// Each run starts from the stricter one's schedule, so a looser rule never shows less income.
		o.Start = nil
		for _, s := range slices.Backward(steps) {
			problem := *p.Problem
			problem.Rules = s.rules
			result, err := optimize.Solve(ctx, &problem, o)
			if err = cmp.Or(err, ctx.Err()); err != nil {
				return nil, nil, fmt.Errorf("%s: %w", s.name, err)
			}
			if s.rules == (solve.Rules{}) {
				result.Evaluation = solve.Evaluate(&problem, result.Bounds.RelaxedSchedule)
			}
			e := result.Evaluation
			costs[i] = slices.Insert(costs[i], 0, RuleCost{s.name, e.NetIncome, max(result.Bounds.Tight, e.NetIncome), e.Feasible()})
			o.Start, finished = result.Schedule, finished+1
		}
	}
	return costs[0], costs[1], nil
}
