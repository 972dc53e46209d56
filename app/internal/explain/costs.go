package explain

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"greenup/app/internal/project"
	"greenup/internal/words"
	"greenup/solve/estate"
	"greenup/solve/optimize"
)

// A RuleCost is the best plan found under one set of rules.
type RuleCost struct {
	Rules     string  `json:"rules"`
	Objective float64 `json:"objective"`
	NetIncome float64 `json:"net_income"`
	Bound     float64 `json:"bound"`
	Feasible  bool    `json:"feasible"`
}

// A trial is a problem to be solved for its cost.
type trial struct {
	name    string
	problem estate.Problem
}

// trials returns the problem with no rules and then with each added in turn; and with all of them under a
// green-up of 0 to 4 periods. A charge on unevenness is left out, as it is no rule.
func trials(all *estate.Problem) (added, greenups []trial) {
	p := *all
	p.MinAge, p.Adjacency, p.Targets = 0, estate.Adjacency{}, nil
	added = []trial{{"No rules", p}}
	if p.MinAge = all.MinAge; p.MinAge > 0 {
		added = append(added, trial{"+ minimum age", p})
	}
	if p.Adjacency = all.Adjacency; p.Adjacency.LimitsOpenings() {
		added = append(added, trial{"+ max. opening", p})
	} else if p.Adjacency.Pairwise() {
		added = append(added, trial{"+ green-up", p})
	}
	for _, t := range all.Targets {
		if t.Limits() && !t.Spread {
			p.Targets = append(slices.Clip(p.Targets), t)
			added = append(added, trial{"+ " + strings.ToLower(t.Name), p})
		}
	}
	for p.Adjacency.Greenup = 0; p.Adjacency.Greenup < 5; p.Adjacency.Greenup++ {
		greenups = append(greenups, trial{words.Count(p.Adjacency.Greenup, "period"), p})
	}
	return added, greenups
}

// RuleCosts answers "what does each rule cost?". The runs share the time limit.
func RuleCosts(ctx context.Context, p *project.Project, progress func(done float64)) (added, greenups []RuleCost, err error) {
	var series [2][]trial
	series[0], series[1] = trials(p.Problem)
	runs, finished := len(series[0])+len(series[1]), 0
	o := p.SolverOptions()
	o.Time, o.Iterations = (o.Time+time.Duration(runs-1))/time.Duration(runs), (o.Iterations+runs-1)/runs
	o.Progress = func(now optimize.Progress) { progress((float64(finished) + now.Done) / float64(runs)) }
	var costs [2][]RuleCost
	for i, steps := range series {
		// Each run starts from the stricter one's schedule, so a looser rule never shows less.
		o.StartRegimes = nil
		for place, s := range slices.Backward(steps) {
			result, err := optimize.SolveEstate(ctx, &s.problem, o)
			if err = cmp.Or(err, ctx.Err()); err != nil {
				return nil, nil, fmt.Errorf("%s: %w", s.name, err)
			}
			e := result.Evaluation
			if i == 0 && place == 0 {
				e = estate.Evaluate(&s.problem, result.Bounds.RelaxedSchedule)
			}
			costs[i] = slices.Insert(costs[i], 0, RuleCost{s.name, e.Objective, e.NetIncome, max(result.Bounds.Tight, e.Objective), e.Feasible()})
			o.StartRegimes, finished = result.Schedule, finished+1
		}
	}
	return costs[0], costs[1], nil
}
