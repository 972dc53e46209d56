package lesson

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"greenup/internal/words"
	"greenup/solve"
	"greenup/solve/optimize"
)

// comparisons are the other plans that a lesson can set beside the best, with their labels.
var comparisons = map[string]string{
	"richest first": "Richest first earns", "no flow rule": "Best with no flow rule",
	"pairwise": "Best under the pairwise rule", "legal": "Best legal plan",
}

// An Answer is what a learner's work is marked against. It is computed, never stored.
type Answer struct {
	Schedule solve.Schedule // for a Neighbours lesson, 1 on each neighbour
	Income   float64
	Proved   bool // false only for a forest too large to settle

	OtherLabel  string // "" if there is no comparison
	OtherIncome float64
}

// judged returns the problem under which the learner's plan is marked.
func (l *Lesson) judged() *solve.Problem {
	p := *l.Problem
	if l.Kind == Cut {
		p.Rules = solve.Rules{}
	}
	return &p
}

func best(ctx context.Context, p *solve.Problem) (*optimize.Result, error) {
	r, err := optimize.Solve(ctx, p, optimize.Options{Iterations: 30_000})
	if err == nil && !r.Evaluation.Feasible() {
		err = errors.New("this lesson has no legal plan")
	}
	return r, cmp.Or(ctx.Err(), err)
}

// Solve works out the answer.
func (l *Lesson) Solve(ctx context.Context) (*Answer, error) {
	if l.Kind == Neighbours {
		a := &Answer{Schedule: make(solve.Schedule, len(l.Picture.IDs)), Proved: true}
		for _, b := range l.Problem.Neighbours()[l.SubjectBlock()] {
			a.Schedule[b] = 1
		}
		return a, nil
	}
	r, err := best(ctx, l.judged())
	if err != nil {
		return nil, err
	}
	a := &Answer{Schedule: r.Schedule, Income: r.Evaluation.NetIncome, Proved: r.Gap == 0, OtherLabel: comparisons[l.Compare]}
	other := *l.Problem
	switch l.Compare {
	case "":
		return a, nil
	case "richest first":
		a.OtherIncome = solve.Evaluate(&other, richestFirst(&other)).NetIncome
		return a, nil
	case "no flow rule":
		other.Rules.FlowBand = false
	case "pairwise":
		other.Rules.MaxOpening = 0
	}
	if r, err = best(ctx, &other); err != nil {
		return nil, err
	}
	a.OtherIncome = r.Evaluation.NetIncome
	return a, nil
}

// richestFirst gives each block in turn the first period that breaks no further rule.
func richestFirst(p *solve.Problem) solve.Schedule {
	s, order := make(solve.Schedule, len(p.Blocks)), make([]int, len(p.Blocks))
	for b := range order {
		order[b], s[b] = b, p.Blocks[b].Lock
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(p.Blocks[b].Margin[0], p.Blocks[a].Margin[0]) })
	for _, b := range order {
		before := len(solve.Evaluate(p, s).Breaches)
		for period := 1; period <= p.Periods && s[b] == solve.Never && p.Blocks[b].Margin[0] > 0; period++ {
			if s[b] = period; len(solve.Evaluate(p, s).Breaches) > before {
				s[b] = solve.Never
			}
		}
	}
	return s
}

// Mark says whether a schedule completes the task, and why.
func (l *Lesson) Mark(s solve.Schedule, a *Answer) (right bool, verdict string) {
	if l.Kind == Neighbours {
		for b, want := range a.Schedule {
			if s[b] > want {
				return false, fmt.Sprintf("Not yet: %s shares no border with %s.", l.Picture.IDs[b], l.Subject)
			}
		}
		if !slices.Equal(s, a.Schedule) {
			return false, "Not yet: a neighbour is missing."
		}
		return true, "Right. " + l.Explanation
	}
	e := solve.Evaluate(l.judged(), s)
	switch {
	case !e.Feasible():
		return false, "Not yet: " + l.Fault(e) + "."
	case e.NetIncome < a.Income-1e-6:
		return false, fmt.Sprintf("Not yet: %s more can be earned.", words.Number(a.Income-e.NetIncome, 1))
	}
	return true, "Right. " + l.Explanation
}

// Fault names the first rule that is broken; "" if none.
func (l *Lesson) Fault(e *solve.Evaluation) string {
	if e.Feasible() {
		return ""
	}
	ids := l.Picture.IDs
	switch b := e.Breaches[0]; b.Rule {
	case solve.RuleGreenup:
		return fmt.Sprintf("%s and %s are cut too close together", ids[e.Violations[0].A], ids[e.Violations[0].B])
	case solve.RuleOpening:
		return fmt.Sprintf("an opening covers %g ha", b.Actual)
	case solve.RuleFlow:
		return fmt.Sprintf("period %d is outside the flow band", b.Period)
	default:
		return ids[b.Blocks[0]] + " must keep its period"
	}
}
