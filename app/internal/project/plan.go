package project

import (
	"context"
	"maps"
	"slices"
	"sync"

	"greenup/app/internal/intake/imported"
	"greenup/app/internal/settings"
	"greenup/solve"
	"greenup/solve/estate"
	"greenup/solve/optimize"
)

// A Plan is a project with a schedule. It does not change once made.
type Plan struct {
	*Project
	Schedule estate.Schedule
	// Division is the plan itself where a model's blocks are divided, and Schedule then only
	// outlines it; otherwise it is nil.
	Division   estate.Division
	Evaluation *estate.Evaluation
	Bounds     *optimize.EstateBounds // nil unless some are proved for this very problem
	FoundBy    optimize.Finder        // "" unless it comes straight from a search

	accounts func() []Account // worked out when they are first asked for
}

// newPlan returns the plan of a schedule, or a division, that has been judged.
func (p *Project) newPlan(given imported.Plan, e *estate.Evaluation) *Plan {
	return &Plan{
		Project:    p,
		Schedule:   given.Schedule,
		Division:   given.Division,
		Evaluation: e,
		accounts:   sync.OnceValue(func() []Account { return p.reckon(given) }),
	}
}

// found returns the plan that a search has found.
func (p *Project) found(result *optimize.EstateResult) *Plan {
	plan := p.newPlan(imported.Plan{Schedule: result.Schedule}, result.Evaluation)
	plan.Bounds, plan.FoundBy = &result.Bounds, result.FoundBy
	return plan
}

// Plan judges a schedule. Nil is the untreated forest, and treatments past the horizon are dropped.
func (p *Project) Plan(schedule estate.Schedule) *Plan {
	s := make(estate.Schedule, len(p.IDs))
	for b, regime := range schedule {
		s[b] = p.clip(regime)
	}
	return p.newPlan(imported.Plan{Schedule: s}, estate.Evaluate(p.Problem, s))
}

// Solve searches with the options given, which SolverOptions begins. Under --reroute the plan may be of
// another project, whose forest has the tree that was chosen and whose settings record it.
func (p *Project) Solve(ctx context.Context, o optimize.Options) (*Plan, error) {
	if p.Settings.On(settings.Reroute) {
		return p.reroute(ctx, o)
	}
	return p.SolveOnTree(ctx, o)
}

// SolveOnTree is Solve that keeps to the project's own road tree.
func (p *Project) SolveOnTree(ctx context.Context, o optimize.Options) (*Plan, error) {
	if p.Divides() {
		result, err := optimize.SolveDivided(ctx, p.Problem, o)
		if err != nil {
			return nil, err
		}
		divided := imported.Plan{Schedule: result.Division.Schedule(), Division: result.Division}
		plan := p.newPlan(divided, result.Evaluation)
		plan.Bounds = &result.Bounds
		return plan, nil
	}
	result, err := optimize.SolveEstate(ctx, p.Problem, o)
	if err != nil {
		return nil, err
	}
	return p.found(result), nil
}

// Bound proves the bounds alone.
func (p *Project) Bound(ctx context.Context, o optimize.Options) (optimize.EstateBounds, error) {
	if !p.Divides() {
		return optimize.BoundEstate(ctx, p.Problem, o)
	}
	plan, err := p.Solve(ctx, o)
	if err != nil {
		return optimize.EstateBounds{}, err
	}
	return *plan.Bounds, nil
}

// Relaxed returns the relaxed bound alone, with its schedule.
func (p *Project) Relaxed(ctx context.Context) (bounds optimize.EstateBounds, err error) {
	if err := p.NeedsWholeBlocks("the relaxed plan"); err != nil {
		return bounds, err
	}
	relaxation, err := optimize.Relax(ctx, p.Problem)
	if err == nil {
		bounds.Relaxed, bounds.RelaxedSchedule, err = relaxation.Solve()
		bounds.Tight = bounds.Relaxed
	}
	return bounds, err
}

// Gap returns the proved gap, which only a legal plan with bounds has.
func (p *Plan) Gap() (gap float64, ok bool) {
	if p.Bounds == nil || !p.Evaluation.Feasible() {
		return 0, false
	}
	return optimize.Gap(p.Evaluation.Objective, p.Bounds.Tight), true
}

// Optimal reports whether it is proved that no legal plan is better.
func (p *Plan) Optimal() bool {
	gap, proved := p.Gap()
	return proved && gap == 0
}

// Treated returns the number of blocks that have any treatment.
func (p *Plan) Treated() (n int) {
	for _, regime := range p.Schedule {
		n += min(len(regime), 1)
	}
	return n
}

// frontierViolations is the allowance in the thesis's tables.
const frontierViolations = "10"

// Frontier returns the undominated schedules, and the project under which they are legal.
// If widen is set and no violations are allowed, that project allows some.
func (p *Project) Frontier(
	ctx context.Context, widen bool, progress func(optimize.Progress),
) (*Project, []optimize.EstatePoint, error) {
	if err := p.NeedsWholeBlocks("the frontier"); err != nil {
		return nil, nil, err
	}
	if a := p.Problem.Adjacency; widen && a.Pairwise() && a.MaxViolations == 0 {
		var err error
		widened := settings.Settings{settings.MaxViolations: frontierViolations}.Over(p.Settings)
		if p, err = Pose(p.Forest, widened, p.Locks); err != nil {
			return nil, nil, err
		}
	}
	o := p.SolverOptions()
	o.Progress = progress
	points, err := optimize.FrontierEstate(ctx, p.Problem, o)
	return p, points, err
}

// Carry returns another plan's schedule under this project, matching blocks by id and
// treatments by name. Its bounds come along if the problem is the same.
func (p *Project) Carry(from *Plan) *Plan {
	var plan *Plan
	switch {
	case from.Division != nil:
		if plan, _ = p.replay(savedReplay(from.Replay())); plan == nil { // it no longer fits
			plan = p.Plan(nil)
		}
	case slices.Equal(p.Keys, from.Keys) && slices.Equal(p.Problem.Treatments, from.Problem.Treatments) &&
		p.Regrows() == from.Regrows():
		plan = p.Plan(from.Schedule)
	default:
		schedule, _ := p.recover(from.record())
		plan = p.Plan(schedule)
	}
	sameRules := p.Settings.Same(from.Settings, settings.Posing) && maps.Equal(p.Locks, from.Locks)
	if p.Forest == from.Forest && sameRules && p.sameTables(from.Project) {
		plan.Bounds = from.Bounds
	}
	return plan
}

// sameTables is false where a table's file has changed between the posing of two projects.
func (p *Project) sameTables(other *Project) bool {
	grids := func(p *Project) [][]string { return slices.Concat(p.Treatments.Grid(), p.Targets.Grid()) }
	return slices.EqualFunc(grids(p), grids(other), slices.Equal)
}

// MainPeriod returns the period of the action that stands for a block's regime: its first
// opening, or else its first of any kind.
func (p *Plan) MainPeriod(b int) int {
	if opening := p.Evaluation.Fates[b].Opening(); opening != solve.Never || len(p.Schedule[b]) == 0 {
		return opening
	}
	return p.Schedule[b][0].Period
}
