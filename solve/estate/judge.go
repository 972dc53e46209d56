package estate

import (
	"math"
	"slices"

	"greenup/solve"
)

// A rounding is the miss that counts as none: a share of the figure, and an amount besides.
type rounding struct{ share, amount float64 }

// sumRounding is that of adding up whole blocks.
var sumRounding = rounding{share: 1e-9}

// judge works out all that follows from the blocks' fates and sums.
func (e *Evaluation) judge(p *Problem, forgiven rounding) {
	ground := p.ground()
	e.buildRoads(*ground)
	e.keepRoads(p)
	for _, margin := range e.Margins {
		e.Margin += margin
	}
	e.NetIncome = e.Margin - e.RoadCost - e.UpkeepCost
	e.Unevenness = slices.Max(e.Cut[Volume]) - slices.Min(e.Cut[Volume])
	e.Objective = e.NetIncome
	if aim := p.Objective(); aim != nil {
		e.Objective = aim.Constant + e.Total(aim.Parts)
	}
	for b := range e.Fates {
		if breach := e.Fates[b].breach; breach != nil {
			e.Breaches = append(e.Breaches, *breach)
		}
	}
	e.checkPairs(p)
	e.checkOpenings(ground)
	e.checkTargets(p, forgiven)
}

func (e *Evaluation) buildRoads(ground solve.Problem) {
	first := make(solve.Schedule, len(e.Fates))
	for b := range first {
		first[b] = e.Fates[b].First
	}
	ground.Rules = solve.Rules{}
	roads := solve.Evaluate(&ground, first)
	e.RoadCost, e.RoadCosts, e.BuildPeriods = roads.RoadCost, roads.RoadCosts, roads.BuildPeriods
}

func (e *Evaluation) checkPairs(p *Problem) {
	if !p.Adjacency.Pairwise() {
		return
	}
	for i, pair := range p.Pairs {
		for _, a := range e.Fates[pair.A].Openings {
			for _, b := range e.Fates[pair.B].Openings {
				if p.Adjacency.TooClose(a, b) {
					e.Violations = append(e.Violations, Violation{i, a, b})
				}
			}
		}
	}
	if n, limit := len(e.Violations), p.Adjacency.MaxViolations; n > limit {
		breach := solve.Breach{Rule: solve.RuleGreenup, Actual: float64(n), Limit: float64(limit)}
		e.Breaches = append(e.Breaches, Breach{Breach: breach})
	}
}

// Openings returns the connected groups of blocks that are greening up in a period, ordered by their first block.
func (e *Evaluation) Openings(p *Problem, period int) []solve.Opening {
	return solve.Openings(p.ground(), e.lastOpenings(period), period)
}

func (e *Evaluation) lastOpenings(by int) solve.Schedule {
	last := make(solve.Schedule, len(e.Fates))
	for b := range last {
		last[b] = e.Fates[b].LastOpening(by)
	}
	return last
}

func (e *Evaluation) checkOpenings(ground *solve.Problem) {
	for period := 1; period <= ground.Periods && ground.Rules.LimitsOpenings(); period++ {
		last := e.lastOpenings(period)
		for _, o := range solve.Openings(ground, last, period) {
			// An opening with no new cut is part of one reported in an earlier period.
			if o.Oversized && slices.ContainsFunc(o.Blocks, func(b int) bool { return last[b] == period }) {
				e.Breaches = append(e.Breaches, Breach{Breach: solve.Breach{
					Rule:   solve.RuleOpening,
					Period: period,
					Blocks: o.Blocks,
					Actual: o.Area,
					Limit:  ground.Rules.MaxOpening,
				}})
			}
		}
	}
}

func (e *Evaluation) checkTargets(p *Problem, forgiven rounding) {
	worst := map[Side]float64{}
	type place struct {
		Side
		period int
	}
	breaches := map[place]int{} // each one's place among the breaches, plus 1
	for _, r := range p.Rows() {
		target, account, t := &p.Targets[r.Target], &e.Accounts[r.Target][r.Group], r.Period-1
		value, limit := account.Values[t], r.limit(account.Values)+e.Total(r.Parts)
		sign, limits := -1.0, account.Min
		if r.Upper {
			sign, limits = 1, account.Max
		}
		// Of several limits on one side of a value, the tightest is shown.
		if !(sign*limit >= sign*limits[t]) {
			limits[t] = limit
		}
		miss := sign * (value - limit)
		if miss <= forgiven.share*max(math.Abs(value), math.Abs(limit))+forgiven.amount {
			continue
		}
		account.Misses[t] = max(account.Misses[t], miss)
		if at := (place{r.Side(), r.Period}); !target.Wish {
			if breaches[at] == 0 {
				breach := solve.Breach{Rule: solve.RuleTarget, Period: r.Period, Actual: value}
				e.Breaches = append(e.Breaches, Breach{breach, r.Target, r.Group})
				breaches[at] = len(e.Breaches)
			}
			e.Breaches[breaches[at]-1].Limit = limits[t]
			continue
		}
		if s := r.Side(); target.Spread {
			miss, worst[s] = max(0, miss-worst[s]), max(miss, worst[s])
		}
		account.Cost += p.Penalty(&r) * miss
		e.Objective -= p.Penalty(&r) * miss
	}
}
