package lesson

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"greenup/solve/estate"
	"greenup/solve/optimize"
)

const noEnding = "no ending inventory"

// comparisons are the other plans that a lesson can set beside the best, with their labels.
var comparisons = map[string]string{
	"richest first": "Richest first", "no flow rule": "Best with no flow rule", noEnding: "Best without the rule",
	"pairwise": "Best with pairs apart", "legal": "Best legal plan",
}

// An Answer is what a learner's work is judged against. It is computed, never stored.
type Answer struct {
	Work   Work // that completes the task
	Value  float64
	Proved bool    // false only for a forest too large to settle
	Other  float64 // what the plan under Compare earns; in a lesson on prices, the best legal one
}

// judged returns the problem under which the learner's plan is judged.
func (l *Lesson) judged() *estate.Problem {
	if l.Kind == Cut || l.Kind == Neighbours {
		return l.under(Rules{})
	}
	return l.Problem
}

// best solves by count and not by time, so that every machine finds the same answer.
func best(ctx context.Context, p *estate.Problem) (*optimize.EstateResult, error) {
	r, err := optimize.SolveEstate(ctx, p, optimize.Options{Iterations: 150_000, Gap: math.SmallestNonzeroFloat64})
	if err == nil && !r.Evaluation.Feasible() {
		err = errors.New("no plan was found that keeps this lesson's rules")
	}
	return r, cmp.Or(ctx.Err(), err)
}

// Solve works out the answer.
func (l *Lesson) Solve(ctx context.Context) (*Answer, error) {
	a := &Answer{Work: l.Start(), Proved: true}
	if l.Kind == Neighbours {
		a.Work.Plan = make(estate.Schedule, len(l.IDs))
		for _, b := range l.Problem.Neighbours()[l.SubjectBlock()] {
			a.Work.Plan[b] = picked
			a.Value++
		}
		return a, nil
	}
	r, err := best(ctx, l.judged())
	if err != nil {
		return nil, err
	}
	a.Value, a.Proved = r.Evaluation.Objective, r.Gap == 0
	switch l.Kind {
	case Prices:
		a.Work.Prices, err = l.bestPrices()
		a.Other, a.Value = a.Value, l.Stand(a.Work).Value
		return a, err
	case Tabu:
		a.Work = l.walkTo(r.Schedule, a.Value)
	default:
		a.Work.Plan = r.Schedule
	}
	a.Other, err = l.compared(ctx)
	return a, err
}

// compared returns what the plan under Compare earns.
func (l *Lesson) compared(ctx context.Context) (float64, error) {
	rules := l.Rules
	switch l.Compare {
	case "":
		return 0, nil
	case "richest first":
		return estate.Evaluate(l.Problem, l.richestFirst()).Objective, nil
	case "no flow rule":
		rules.FlowTolerance = nil
	case "pairwise":
		rules.MaxOpening = 0
	case noEnding:
		rules.EndingInventory = 0
	}
	r, err := best(ctx, l.under(rules))
	if err != nil {
		return 0, err
	}
	return r.Evaluation.Objective, nil
}

// richestFirst gives each block in turn the first period that breaks no further rule.
func (l *Lesson) richestFirst() estate.Schedule {
	p, s, order := l.Problem, make(estate.Schedule, len(l.IDs)), make([]int, len(l.IDs))
	for b := range order {
		if order[b] = b; p.Blocks[b].Locked() {
			s[b] = l.opening[b]
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(l.Worth(b), l.Worth(a)) })
	for _, b := range order {
		before := len(estate.Evaluate(p, s).Breaches)
		for period := 1; period <= p.Periods && s[b] == nil && l.Worth(b) > 0; period++ {
			if s[b] = once(period); len(estate.Evaluate(p, s).Breaches) > before {
				s[b] = nil
			}
		}
	}
	return s
}

// Worth returns what a block earns if it is harvested today.
func (l *Lesson) Worth(block int) float64 { return l.Offer(block, nil, estate.Action{Period: 1}).Value }
