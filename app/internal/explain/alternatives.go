package explain

import (
	"slices"
	"strings"

	"greenup/app/internal/project"
	"greenup/internal/words"
	"greenup/solve"
	"greenup/solve/estate"
)

// An Alternative is what moving one of a block's treatments to a period would do.
type Alternative struct {
	Period int
	Regime estate.Regime
	Gain   float64 // in the objective
	Barred string  // the rule that the move would break; "" if none
}

// Alternatives answers "why not then?". It moves a block's treatment from a period to every
// period and then to never, with the rest of the plan as it is. From never, it adds an opening.
func Alternatives(p *project.Plan, b, from int) []Alternative {
	var all []Alternative
	for i := 1; i <= p.Problem.Periods+1; i++ {
		a := Alternative{Period: i % (p.Problem.Periods + 1)}
		a.Regime = p.Moved(b, p.Schedule[b], from, a.Period)
		e := p.Evaluation.Amend(p.Problem, b, p.Schedule[b], a.Regime)
		a.Gain, a.Barred = e.Objective-p.Evaluation.Objective, newBreach(p, b, a.Regime, e)
		all = append(all, a)
	}
	return all
}

// newBreach names what an evaluation breaks on account of block b's regime.
func newBreach(p *project.Plan, b int, r estate.Regime, e *estate.Evaluation) string {
	for _, breach := range e.Breaches {
		switch {
		case breach.Rule == solve.RuleGreenup:
			if others := tooClose(p, b, e); others != "" {
				return "next to " + others
			}
		case breach.Rule == solve.RuleTarget:
			if p.Evaluation.Accounts[breach.Target][breach.Group].Misses[breach.Period-1] == 0 {
				return "breaks " + strings.ToLower(p.Problem.Targets[breach.Target].Name)
			}
		case !slices.Contains(breach.Blocks, b):
		case breach.Rule == solve.RuleOpening:
			return "opens " + p.Units.Area(breach.Actual, 0)
		default:
			return restriction(p.Project, breach, r)
		}
	}
	return ""
}

// tooClose lists the neighbours with which a block is in violation.
func tooClose(p *project.Plan, b int, e *estate.Evaluation) string {
	var others []string
	for _, v := range e.Violations {
		if pair := p.Problem.Pairs[v.Pair]; pair.A == b || pair.B == b {
			others = append(others, p.Label(pair.A+pair.B-b))
		}
	}
	if others = slices.Compact(others); len(others) > 2 {
		return words.List(others, 1)
	}
	return strings.Join(others, ", ")
}

// Behind returns the blocks that make up one group's value of a target in a period or,
// where none adds to it, all that could.
func Behind(p *project.Plan, target, group, period int) []int {
	t := &p.Problem.Targets[target]
	var members, adding []int
	for b, regime := range p.Schedule {
		if t.Group(b) != group {
			continue
		}
		members = append(members, b)
		if s := p.Problem.History(b, regime)[period-1]; t.Measure.Counts(s.Treatment, &s.Step) {
			adding = append(adding, b)
		}
	}
	if adding == nil {
		return members
	}
	return adding
}
