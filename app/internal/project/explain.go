package project

import (
	"fmt"
	"slices"
	"strings"

	"greenup/internal/words"
	"greenup/solve"
)

// Breaches says in words which rules the plan breaks, where and by how much.
func (p *Plan) Breaches() (said []Warning) {
	for _, b := range p.Evaluation.Breaches {
		if b.Rule != solve.RuleGreenup {
			said = append(said, Warning{Text: p.breach(b), Blocks: b.Blocks})
			continue
		}
		said = append(said, Warning{Text: fmt.Sprintf("Green-up: %s of neighbours cut too close together, where at most %g may be.",
			words.Count(int(b.Actual), "pair"), b.Limit)})
		for _, pair := range p.Evaluation.Violations {
			text := fmt.Sprintf("Green-up: %s are cut in periods %d and %d, less than %s apart", p.Name(pair.A, pair.B),
				p.Schedule[pair.A], p.Schedule[pair.B], words.Count(p.Problem.Rules.Greenup, "period"))
			if p.Problem.Blocks[pair.A].Lock != 0 && p.Problem.Blocks[pair.B].Lock != 0 {
				text += "; both are locked"
			}
			said = append(said, Warning{Text: text + ".", Blocks: []int{pair.A, pair.B}})
		}
	}
	return said
}

func (p *Project) breach(b solve.Breach) string {
	switch b.Rule {
	case solve.RuleOpening:
		return fmt.Sprintf("Maximum opening: in period %d, %s open %s ha, %s ha over the limit.",
			b.Period, p.Name(b.Blocks...), words.Number(b.Actual, 1), words.Number(b.Actual-b.Limit, 1))
	case solve.RuleFlow:
		side := "above"
		if b.Actual < b.Limit {
			side = "below"
		}
		return fmt.Sprintf("Flow band: period %d cuts %s m³, which is %s m³ %s the limit of %s m³.",
			b.Period, words.Number(b.Actual, 0), words.Number(max(b.Actual-b.Limit, b.Limit-b.Actual, 1), 0), side, words.Number(b.Limit, 0))
	case solve.RuleOldForest:
		return fmt.Sprintf("Old forest: in period %d, %s of the area is old, below the floor of %s.", b.Period, words.Percent(b.Actual, 2), words.Percent(b.Limit, 2))
	}
	cut := "cut in " + PeriodName(b.Period)
	if b.Period == solve.Never {
		cut = "never cut"
	}
	title := map[solve.Rule]string{solve.RuleLock: "Lock", solve.RuleReserved: "Reserve", solve.RulePeriods: "Allowed periods", solve.RuleMinAge: "Minimum age"}[b.Rule]
	return fmt.Sprintf("%s: %s is %s, but is %s.", title, p.Name(b.Blocks...), cut, p.restriction(b.Rule, b.Blocks[0], b.Period))
}

// restriction says why a block's own rule bars it from a period.
func (p *Project) restriction(rule solve.Rule, b, period int) string {
	block := p.Problem.Blocks[b]
	switch {
	case rule == solve.RuleLock:
		return "locked to " + PeriodName(block.Lock)
	case rule == solve.RuleMinAge:
		return fmt.Sprintf("too young, at %g years", p.Problem.Age(b, solve.Never, period))
	case rule == solve.RulePeriods && period < block.First:
		return "not allowed before " + PeriodName(block.First)
	case rule == solve.RulePeriods:
		return "not allowed after " + PeriodName(block.Last)
	}
	return "reserved"
}

// Advice says why a solve found no legal schedule, or one that cuts nothing; otherwise nil.
func (p *Plan) Advice() []string {
	legal := p.Evaluation.Feasible()
	if legal && p.cuts() > 0 {
		return nil
	}
	var standing float64
	var barren []string
	pays := false
	for t := range p.Problem.Periods {
		var volume float64
		for b, block := range p.Problem.Blocks {
			if p.Problem.Allowed(b, t+1) {
				volume, pays = volume+block.Volume[t], pays || block.Margin[t] > 0
			}
		}
		if standing = max(standing, volume); volume == 0 {
			barren = append(barren, fmt.Sprint(t+1))
		}
	}
	rules := p.Problem.Rules
	needed := rules.FlowTarget * (1 - rules.FlowTolerance) * float64(p.Problem.Periods)
	switch {
	case len(barren) == p.Problem.Periods:
		return []string{"No block may be cut in any period: each is reserved, below the minimum age, outside its allowed periods or without volume."}
	case needed > standing:
		return []string{fmt.Sprintf("The flow target needs %s m³ over the horizon, and at most %s m³ stand ready to cut at once.",
			words.Number(needed, 0), words.Number(standing, 0))}
	case rules.FlowBand && len(barren) > 0:
		return []string{"No block may be cut in period " + words.List(barren, 10) +
			", and the flow band holds every other period to that. Lower the minimum age, or turn the flow tolerance off."}
	case !legal:
		return nil
	case !pays:
		return []string{"Nothing is cut, as no block has a positive margin. Check the price and logging cost."}
	case p.Bounds != nil && p.Bounds.Relaxed <= 0:
		return []string{"Nothing is cut, as no set of blocks pays for its roads."}
	}
	return []string{"Nothing is cut, as no paying schedule was found that keeps the rules. With few blocks, widen the flow tolerance or use fewer periods."}
}

// An Alternative is what moving one block to a period would do.
type Alternative struct {
	Period int
	Gain   float64 // in the objective
	Barred string  // the rule that the move would break; "" if none
}

// Alternatives tries a block in every period, and then never, with the rest of the plan as it is.
func (p *Plan) Alternatives(b int) []Alternative {
	schedule := slices.Clone(p.Schedule)
	var all []Alternative
	for i := 1; i <= p.Problem.Periods+1; i++ {
		a := Alternative{Period: i % (p.Problem.Periods + 1)}
		schedule[b] = a.Period
		e := solve.Evaluate(p.Problem, schedule)
		a.Gain = e.Objective - p.Evaluation.Objective
		if rule, barred := p.Problem.Barred(b, a.Period); barred {
			a.Barred = p.restriction(rule, b, a.Period)
		} else {
			a.Barred = p.newBreach(b, e)
		}
		all = append(all, a)
	}
	return all
}

// newBreach names what an evaluation breaks on account of block b.
func (p *Plan) newBreach(b int, e *solve.Evaluation) string {
	for _, breach := range e.Breaches {
		known := slices.ContainsFunc(p.Evaluation.Breaches, func(old solve.Breach) bool { return old.Rule == breach.Rule && old.Period == breach.Period })
		switch {
		case breach.Rule == solve.RuleGreenup:
			var others []string
			for _, pair := range e.Violations {
				if pair.A == b || pair.B == b {
					others = append(others, p.IDs[pair.A+pair.B-b])
				}
			}
			if len(others) > 2 {
				others = []string{words.List(others, 1)}
			}
			if len(others) > 0 {
				return "next to " + strings.Join(others, ", ")
			}
		case breach.Rule == solve.RuleOpening && slices.Contains(breach.Blocks, b):
			return "opens " + words.Number(breach.Actual, 0) + " ha"
		case breach.Rule == solve.RuleFlow && !known:
			return "leaves the flow band"
		case breach.Rule == solve.RuleOldForest && !known:
			return "too little old forest"
		}
	}
	return ""
}
