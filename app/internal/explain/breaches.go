// Package explain puts a plan in words: its figures, the rules that it breaks, why a
// block is not treated at another time, and what each rule costs.
package explain

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"greenup/app/internal/intake"
	"greenup/app/internal/picture"
	"greenup/app/internal/project"
	"greenup/app/internal/rulebook"
	"greenup/internal/words"
	"greenup/solve"
	"greenup/solve/estate"
)

// Breaches says in words which rules the plan breaks, where and by how much, and which locks are the cause.
func Breaches(p *project.Plan) []intake.Warning {
	if p.Evaluation.Feasible() {
		return nil
	}
	said, locks := obstacles(p), newLockedPart(p)
	for _, b := range p.Evaluation.Breaches {
		if b.Rule != solve.RuleGreenup {
			w := intake.Warning{Blocks: b.Blocks}
			if b.Rule == solve.RuleTarget {
				w = aboutTarget(p, b.Target, b.Group, b.Period, Miss(p, b.Target, b.Group, b.Period))
			} else {
				w.Text = breach(p, b)
			}
			if cause := locks.causing(b); cause.Blocks != nil {
				w = intake.Warning{Text: w.Text + " " + cause.Text, Blocks: cause.Blocks}
			}
			said = append(said, w)
			continue
		}
		count := fmt.Sprintf("Green-up: %s of neighbours cut too close together, where at most %g may be.",
			words.Count(int(b.Actual), "pair"), b.Limit)
		said = append(said, intake.Warning{Text: count})
		for _, v := range p.Evaluation.Violations {
			pair := p.Problem.Pairs[v.Pair]
			text := fmt.Sprintf("Green-up: %s are cut in periods %d and %d, less than %s apart", p.Name(pair.A, pair.B),
				v.PeriodA, v.PeriodB, words.Count(p.Problem.Adjacency.Greenup, "period"))
			if locks.clash(v) {
				text += "; both are locked"
			}
			said = append(said, intake.Warning{Text: text + ".", Blocks: []int{pair.A, pair.B}})
		}
	}
	return said
}

func aboutTarget(p *project.Plan, target, group, period int, text string) intake.Warning {
	return intake.Warning{Text: text, Find: func() []int { return Behind(p, target, group, period) }}
}

var blockRules = map[solve.Rule]string{
	solve.RuleLock:      "Lock",
	solve.RuleReserved:  "Reserve",
	solve.RulePeriods:   "Allowed periods",
	solve.RuleMinAge:    "Minimum age",
	solve.RuleTreatment: "Treatment",
}

func breach(p *project.Plan, b estate.Breach) string {
	if b.Rule == solve.RuleOpening {
		return fmt.Sprintf("Maximum opening: in period %d, %s open %s, %s over the limit.",
			b.Period, p.Name(b.Blocks...), p.Units.Area(b.Actual, 1), p.Units.Area(b.Actual-b.Limit, 1))
	}
	if p.Division != nil {
		return fmt.Sprintf("%s: some of %s is treated in %s, where it may not be.",
			blockRules[b.Rule], p.Name(b.Blocks...), PeriodName(b.Period))
	}
	regime := p.Schedule[b.Blocks[0]]
	fate := "is cut in " + PeriodName(b.Period)
	switch {
	case len(regime) == 0:
		fate = "is never cut"
	case p.Regrows() && b.Rule == solve.RuleLock:
		fate = "has the regime " + p.Problem.FormatRegime(regime)
	case p.Regrows():
		fate = fmt.Sprintf("takes %s in %s", p.Problem.Treatments[regime.At(b.Period)], PeriodName(b.Period))
	}
	return fmt.Sprintf("%s: %s %s, but is %s.",
		blockRules[b.Rule], p.Name(b.Blocks...), fate, restriction(p.Project, b, regime))
}

// restriction says why a block's own rule bars a regime.
func restriction(p *project.Project, b estate.Breach, r estate.Regime) string {
	switch block := &p.Problem.Blocks[b.Blocks[0]]; {
	case b.Rule == solve.RuleLock && len(block.Fixed) > 0:
		return "locked to " + p.Problem.FormatRegime(block.Fixed)
	case b.Rule == solve.RuleLock:
		return "locked to " + PeriodName(block.Lock)
	case block.Reserved:
		return "reserved"
	case b.Rule == solve.RuleTreatment:
		return rulebook.Misfit(block, p.Problem.History(b.Blocks[0], r)[b.Period-1], r.At(b.Period))
	case b.Rule == solve.RuleMinAge:
		return fmt.Sprintf("too young, at %g years", b.Actual)
	case b.Period < block.First:
		return "not allowed before " + PeriodName(block.First)
	default:
		return "not allowed after " + PeriodName(block.Last)
	}
}

// Miss says by how much one group misses a target in a period.
func Miss(p *project.Plan, target, group, period int) string {
	t, a := &p.Problem.Targets[target], &p.Evaluation.Accounts[target][group]
	value, limit, side := a.Values[period-1], a.Max[period-1], "above"
	if value < a.Min[period-1] {
		limit, side = a.Min[period-1], "below"
	}
	miss := math.Abs(value - limit)
	amount := func(v float64) string { return picture.Amount(p.Units, t.Measure, v, miss) }
	text := fmt.Sprintf("%s: %s has %s, which is %s %s the limit of %s",
		picture.TargetName(t, group), p.Calendar.When(period), amount(value), amount(miss), side, amount(limit))
	share := map[string]float64{"above": t.Max, "below": t.Min}[side]
	if t.Of == estate.OfArea && t.Measure.Output == estate.Area {
		text += ", or " + words.Percent(share, 1) + " of the area"
	}
	return text + "."
}

// Wishes says which wishes the plan misses, and what that costs.
func Wishes(p *project.Plan) (said []intake.Warning) {
	for i := range p.Problem.Targets {
		t := &p.Problem.Targets[i]
		for group := range p.Evaluation.Accounts[i] {
			if a := &p.Evaluation.Accounts[i][group]; t.Wish && !t.Spread && !a.Met() {
				text := fmt.Sprintf("%s is missed in %s, at a penalty of %s.",
					picture.TargetName(t, group), periodList(a.Misses), words.Number(a.Cost, 0))
				said = append(said, aboutTarget(p, i, group, floats.MaxIdx(a.Misses)+1, text))
			}
		}
	}
	return said
}

// periodList names the periods that have an amount above 0: "periods 1 to 3 and 7".
func periodList(amounts []float64) string {
	var runs []string
	count := 0
	for t := 0; t < len(amounts); t++ {
		first := t
		for t < len(amounts) && amounts[t] > 0 {
			t++
		}
		if count += t - first; t-first > 2 {
			runs, first = append(runs, fmt.Sprint(first+1, " to ", t)), t
		}
		for ; first < t; first++ {
			runs = append(runs, fmt.Sprint(first+1))
		}
	}
	if count == 1 {
		return "period " + runs[0]
	}
	return "periods " + words.List(runs, len(runs))
}

// PeriodName names a period, or solve.Never, in a sentence.
func PeriodName(period int) string {
	if period == solve.Never {
		return "never"
	}
	return fmt.Sprint("period ", period)
}
