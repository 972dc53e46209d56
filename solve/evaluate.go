package solve

import "slices"

// An Evaluation holds everything that follows from a schedule. Money is in
// present value, and in lists by period index 0 is period 1.
type Evaluation struct {
	Objective  float64 // NetIncome less the weight times Unevenness
	NetIncome  float64 // Margin less RoadCost
	Margin     float64
	RoadCost   float64
	Unevenness float64 // largest less smallest period volume

	Volumes   []float64
	Margins   []float64
	RoadCosts []float64
	OldShares []float64 // nil unless Rules.OldAge or Rules.OldShare is set

	BuildPeriods []int  // for each leg, the first period that needs it, or Never
	Violations   []Pair // neighbours cut too close together, under the pairwise rule
	Breaches     []Breach
}

// Feasible reports whether the schedule keeps every rule.
func (e *Evaluation) Feasible() bool { return len(e.Breaches) == 0 }

// Evaluate judges a schedule from scratch. It is the definition of the model:
// every solver's result is what Evaluate says it is. The schedule must hold one
// period, from Never to p.Periods, for each block.
func Evaluate(p *Problem, s Schedule) *Evaluation {
	e := &Evaluation{
		Volumes:   make([]float64, p.Periods),
		Margins:   make([]float64, p.Periods),
		RoadCosts: make([]float64, p.Periods),
	}
	e.harvest(p, s)
	e.buildRoads(p, s)
	e.NetIncome = e.Margin - e.RoadCost
	e.Unevenness = slices.Max(e.Volumes) - slices.Min(e.Volumes)
	e.Objective = e.NetIncome - p.Rules.UnevenWeight*e.Unevenness

	e.checkBlocks(p, s)
	e.checkPairs(p, s)
	e.checkOpenings(p, s)
	e.checkFlow(p)
	e.checkOldForest(p, s)
	return e
}

func (e *Evaluation) harvest(p *Problem, s Schedule) {
	for b, period := range s {
		if period != Never {
			block := &p.Blocks[b]
			e.Volumes[period-1] += block.Volume[period-1]
			e.Margins[period-1] += block.Margin[period-1]
			e.Margin += block.Margin[period-1]
		}
	}
}

func (e *Evaluation) buildRoads(p *Problem, s Schedule) {
	built := make([]int, len(p.Legs))
	for b, period := range s {
		if period == Never {
			continue
		}
		for l := p.Blocks[b].Leg; l != NoLeg && (built[l] == Never || built[l] > period); l = p.Legs[l].Parent {
			built[l] = period
		}
	}
	for l, period := range built {
		if period != Never {
			e.RoadCosts[period-1] += p.Legs[l].Cost
		}
	}
	for t := range e.RoadCosts {
		e.RoadCosts[t] *= p.Discount(t + 1)
		e.RoadCost += e.RoadCosts[t]
	}
	e.BuildPeriods = built
}

func (e *Evaluation) checkBlocks(p *Problem, s Schedule) {
	for b, period := range s {
		rule, barred := p.Barred(b, period)
		if !barred {
			continue
		}
		breach := Breach{Rule: rule, Period: period, Blocks: []int{b}}
		if rule == RuleMinAge {
			breach.Actual, breach.Limit = p.Age(b, Never, period), p.Rules.MinAge
		}
		e.Breaches = append(e.Breaches, breach)
	}
}

func (e *Evaluation) checkPairs(p *Problem, s Schedule) {
	if !p.Rules.Pairwise() {
		return
	}
	for _, pair := range p.Pairs {
		if p.Rules.TooClose(s[pair.A], s[pair.B]) {
			e.Violations = append(e.Violations, pair)
		}
	}
	if n, limit := len(e.Violations), p.Rules.MaxViolations; n > limit {
		e.Breaches = append(e.Breaches, Breach{Rule: RuleGreenup, Actual: float64(n), Limit: float64(limit)})
	}
}

func (e *Evaluation) checkOpenings(p *Problem, s Schedule) {
	if !p.Rules.LimitsOpenings() {
		return
	}
	for period := 1; period <= p.Periods; period++ {
		for _, o := range Openings(p, s, period) {
			// An opening with no new cut is part of one reported in an earlier period.
			if o.Oversized && slices.ContainsFunc(o.Blocks, func(b int) bool { return s[b] == period }) {
				e.Breaches = append(e.Breaches, Breach{
					Rule: RuleOpening, Period: period, Blocks: o.Blocks, Actual: o.Area, Limit: p.Rules.MaxOpening,
				})
			}
		}
	}
}

func (e *Evaluation) checkFlow(p *Problem) {
	if !p.Rules.FlowBand {
		return
	}
	low, high := p.Rules.Band(e.Volumes)
	for t, v := range e.Volumes {
		if exceeds(low, v) || exceeds(v, high) {
			e.Breaches = append(e.Breaches, Breach{
				Rule:   RuleFlow,
				Period: t + 1,
				Actual: v,
				Limit:  min(max(v, low), high),
			})
		}
	}
}

func (e *Evaluation) checkOldForest(p *Problem, s Schedule) {
	if p.Rules.OldAge == 0 && p.Rules.OldShare == 0 {
		return
	}
	e.OldShares = make([]float64, p.Periods)
	for period := 1; period <= p.Periods; period++ {
		var old, all float64
		for b, cut := range s {
			all += p.Blocks[b].Area
			if p.Old(b, cut, period) {
				old += p.Blocks[b].Area
			}
		}
		if all == 0 {
			return
		}
		e.OldShares[period-1] = old / all
		if exceeds(p.Rules.OldShare, old/all) {
			e.Breaches = append(e.Breaches, Breach{
				Rule:   RuleOldForest,
				Period: period,
				Actual: old / all,
				Limit:  p.Rules.OldShare,
			})
		}
	}
}
