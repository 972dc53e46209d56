package explain

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"greenup/app/internal/picture"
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

// trials returns the problem with no rules and then with each added in turn; and, if it has a map, with all of
// them under a green-up of 0 to 4 periods. A charge on unevenness is left out, as it is no rule.
// A model's own constraints come as one.
func trials(all *project.Project) (added, greenups []trial) {
	p := *all.Problem
	p.MinAge, p.Adjacency, p.Targets = 0, estate.Adjacency{}, nil
	take := func(name string, chosen func(i int, t *estate.Target) bool) {
		before := len(p.Targets)
		for i, t := range all.Problem.Targets {
			if t.Limits() && chosen(i, &t) {
				p.Targets = append(slices.Clip(p.Targets), t)
			}
		}
		if len(p.Targets) > before || added == nil {
			added = append(added, trial{name, p})
		}
	}
	take("No rules", func(_ int, t *estate.Target) bool { return t.Spread && !t.Unevenness() })
	take("+ the model's", func(_ int, t *estate.Target) bool { return t.Stated != nil && !t.Spread })
	if p.MinAge = all.Problem.MinAge; p.MinAge > 0 {
		added = append(added, trial{"+ minimum age", p})
	}
	if p.Adjacency = all.Problem.Adjacency; p.Adjacency.LimitsOpenings() {
		added = append(added, trial{"+ max. opening", p})
	} else if p.Adjacency.Pairwise() {
		added = append(added, trial{"+ green-up", p})
	}
	for place, t := range all.Problem.Targets {
		take("+ "+strings.ToLower(t.Name), func(i int, t *estate.Target) bool {
			return i == place && t.Stated == nil && !t.Spread
		})
	}
	for p.Adjacency.Greenup = 0; p.Adjacency.Greenup < 5 && (all.Mapped() || all.Decreed()); p.Adjacency.Greenup++ {
		greenups = append(greenups, trial{words.Count(p.Adjacency.Greenup, "period"), p})
	}
	return added, greenups
}

// RuleCosts answers "what does each rule cost?". The runs share the time limit.
func RuleCosts(
	ctx context.Context, p *project.Project, progress func(done float64),
) (added, greenups []RuleCost, err error) {
	var series [2][]trial
	series[0], series[1] = trials(p)
	runs, finished := len(series[0])+len(series[1]), 0
	o := p.SolverOptions()
	o.Time = (o.Time + time.Duration(runs-1)) / time.Duration(runs)
	o.Iterations = (o.Iterations + runs - 1) / runs
	o.NonSpatial = false
	o.Progress = func(now optimize.Progress) { progress((float64(finished) + now.Done) / float64(runs)) }
	costs := [2][]RuleCost{{}, {}}
	for i, steps := range series {
		// Each run starts from the stricter one's schedule, so a looser rule never shows less.
		o.StartRegimes = nil
		for place, s := range slices.Backward(steps) {
			eased := *p
			eased.Problem = &s.problem
			plan, err := eased.SolveOnTree(ctx, o)
			if err = cmp.Or(err, ctx.Err()); err != nil {
				return nil, nil, fmt.Errorf("%s: %w", s.name, err)
			}
			e := plan.Evaluation
			if i == 0 && place == 0 && s.problem.Targets == nil && s.problem.Upkeep == nil && !p.Divides() {
				e = estate.Evaluate(&s.problem, plan.Bounds.RelaxedSchedule)
			}
			objective := picture.Shown(p.Problem, e.Objective)
			bound := picture.Shown(p.Problem, max(plan.Bounds.Tight, e.Objective))
			costs[i] = slices.Insert(costs[i], 0, RuleCost{s.name, objective, e.NetIncome, bound, e.Feasible()})
			o.StartRegimes, finished = plan.Schedule, finished+1
		}
	}
	return costs[0], costs[1], nil
}
