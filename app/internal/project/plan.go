package project

import (
	"context"
	"encoding/binary"
	"fmt"
	"hash/fnv"
	"maps"
	"math"
	"slices"

	"github.com/paulmach/orb"

	"greenup/app/internal/picture"
	"greenup/app/internal/settings"
	"greenup/solve"
	"greenup/solve/optimize"
)

// A Plan is a project with a schedule. It does not change once made.
type Plan struct {
	*Project
	Schedule   solve.Schedule
	Evaluation *solve.Evaluation
	Bounds     *optimize.Bounds // nil unless some are proved for this very problem
}

// Plan judges a schedule. Nil is the uncut forest, and cuts past the horizon are dropped.
func (p *Project) Plan(schedule solve.Schedule) *Plan {
	s := make(solve.Schedule, len(p.IDs))
	for b, period := range schedule {
		if period <= p.Problem.Periods {
			s[b] = period
		}
	}
	return &Plan{Project: p, Schedule: s, Evaluation: solve.Evaluate(p.Problem, s)}
}

// Solve searches under the project's settings, from start if that is not nil.
func (p *Project) Solve(ctx context.Context, start solve.Schedule, progress func(optimize.Progress)) (*Plan, error) {
	o := p.SolverOptions()
	o.Start, o.Progress = start, progress
	result, err := optimize.Solve(ctx, p.Problem, o)
	if err != nil {
		return nil, err
	}
	return &Plan{p, result.Schedule, result.Evaluation, &result.Bounds}, nil
}

// Gap returns the proved gap, which only a legal plan with bounds has.
func (p *Plan) Gap() (gap float64, ok bool) {
	if p.Bounds == nil || !p.Evaluation.Feasible() {
		return 0, false
	}
	return optimize.Gap(p.Evaluation.Objective, p.Bounds.Tight), true
}

// Picture returns what is needed to draw the plan.
func (p *Plan) Picture() picture.Plan {
	borders := make([]orb.MultiLineString, len(p.Neighbours))
	for i, pair := range p.Neighbours {
		borders[i] = pair.Border
	}
	return picture.Plan{
		Title: p.Sources.Title(), Problem: p.Problem, Map: p.Map, IDs: p.IDs, Borders: borders, LeftOut: p.Roads.LeftOut,
		Schedule: p.Schedule, Evaluation: p.Evaluation,
	}
}

// A Proof is saved bounds, with a fingerprint of the problem that they hold for.
type Proof struct {
	Relaxed float64 `json:"relaxed_bound"`
	Bound   float64 `json:"bound"`
	Problem string  `json:"problem"`
}

func (p *Plan) proof() *Proof {
	if p.Bounds == nil || p.Bounds.Infeasible {
		return nil
	}
	return &Proof{p.Bounds.Relaxed, p.Bounds.Tight, p.fingerprint()}
}

// recall returns saved bounds if the problem is still the one they were proved for.
func (p *Project) recall(proof *Proof) *optimize.Bounds {
	if proof == nil || proof.Problem != p.fingerprint() {
		return nil
	}
	return &optimize.Bounds{Relaxed: proof.Relaxed, Tight: proof.Bound}
}

// fingerprint changes with anything in the problem. Sums of money, volumes and areas enter
// as weighted totals to six figures, as the trip through an export moves their last digits.
func (p *Project) fingerprint() string {
	problem, hash := p.Problem, fnv.New64a()
	var totals [4]float64
	weight := 0.0
	add := func(total int, v float64) {
		_, weight = math.Modf(weight + math.Phi)
		totals[total] += (1 + weight) * v
	}
	var whole []byte
	for _, b := range problem.Blocks {
		for t, v := range b.Volume {
			add(0, v)
			add(1, b.Margin[t])
		}
		add(2, b.Area)
		for _, v := range []int{b.Leg, b.Lock, b.First, b.Last, int(b.Age * 100)} {
			whole = binary.AppendVarint(whole, int64(v))
		}
		whole = fmt.Append(whole, b.Reserved)
	}
	for _, leg := range problem.Legs {
		add(3, leg.Cost)
		whole = binary.AppendVarint(whole, int64(leg.Parent))
	}
	for _, pair := range problem.Pairs {
		whole = binary.AppendVarint(binary.AppendVarint(whole, int64(pair.A)), int64(pair.B))
	}
	hash.Write(fmt.Appendf(whole, "%v %.6g", []float64{float64(problem.Periods), problem.PeriodYears, problem.DiscountRate}, totals))
	hash.Write(fmt.Append(nil, problem.Rules))
	return fmt.Sprintf("%016x", hash.Sum64())
}

// frontierViolations is the allowance in the thesis's tables.
const frontierViolations = "10"

// Frontier returns the undominated schedules, and the project under which they are legal.
// If widen is set and no violations are allowed, that project allows some.
func (p *Project) Frontier(ctx context.Context, widen bool, progress func(optimize.Progress)) (*Project, []optimize.Point, error) {
	if widen && p.Problem.Rules.Pairwise() && p.Problem.Rules.MaxViolations == 0 {
		var err error
		if p, err = Pose(p.Forest, settings.Settings{settings.MaxViolations: frontierViolations}.Over(p.Settings), p.Locks); err != nil {
			return nil, nil, err
		}
	}
	o := p.SolverOptions()
	o.Progress = progress
	points, err := optimize.Frontier(ctx, p.Problem, o)
	return p, points, err
}

// Carry returns another plan's schedule under this project, matching blocks by id. Its
// bounds come along if the problem is the same.
func (p *Project) Carry(from *Plan) *Plan {
	schedule := from.Schedule
	if !slices.Equal(p.Keys, from.Keys) {
		periods := make(map[string]int, len(from.Keys))
		for b, key := range from.Keys {
			periods[key] = from.Schedule[b]
		}
		schedule = make(solve.Schedule, len(p.Keys))
		for b, key := range p.Keys {
			schedule[b] = periods[key]
		}
	}
	plan := p.Plan(schedule)
	if p.Forest == from.Forest && p.Settings.Same(from.Settings, settings.Posing) && maps.Equal(p.Locks, from.Locks) {
		plan.Bounds = from.Bounds
	}
	return plan
}
