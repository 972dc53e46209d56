package estatetest

import (
	"slices"

	"greenup/solve"
	"greenup/solve/estate"
)

// Problem returns the case as the solvers take it.
func (c *Case) Problem() *estate.Problem {
	p := &estate.Problem{
		Periods: c.periods, PeriodYears: years, DiscountRate: c.discount,
		Treatments: treatmentNames, Outputs: outputNames, Maximise: c.maximise,
	}
	growths := map[string]*growth{"A": {c, "A"}, "B": {c, "B"}}
	for _, b := range c.blocks {
		block := estate.Block{
			Growth:   growths[b.zone],
			Start:    stand{curve: b.curve, age: b.age}.state(),
			Size:     b.area,
			Area:     b.area,
			Leg:      b.leg,
			Reserved: b.share == 0,
			Lock:     b.lock,
			Fixed:    actions(b.fixed),
			First:    b.first,
			Last:     b.last,
		}
		if b.share > 0 {
			block.Kept = 1 - b.share
		}
		p.Blocks = append(p.Blocks, block)
	}
	for _, l := range c.legs {
		p.Legs = append(p.Legs, solve.Leg{Parent: l.parent, Cost: l.cost})
		p.Upkeep = append(p.Upkeep, l.upkeep)
	}
	if slices.Max(p.Upkeep) == 0 {
		p.Upkeep = nil
	}
	for _, pair := range c.pairs {
		p.Pairs = append(p.Pairs, solve.Pair{A: pair[0], B: pair[1]})
	}
	p.Impose(solve.Rules{
		Greenup:       c.greenup,
		MaxViolations: c.violations,
		MaxOpening:    c.opening,
		MinAge:        c.minAge,
		FlowBand:      c.tolerance > 0,
		FlowTolerance: c.tolerance,
		UnevenWeight:  c.weight,
		OldShare:      c.oldShare,
		OldAge:        c.oldAge,
	})
	for _, t := range c.targets {
		p.Targets = append(p.Targets, c.pose(t))
	}
	return p
}

func (c *Case) pose(t target) estate.Target {
	posed := estate.Target{
		Measure: estate.Measure{
			Standing: t.standing, Output: slices.Index(outputNames, t.output), Treatment: t.treatment,
			Ages: estate.Ages{Min: t.ages.min, Max: t.ages.max},
		},
		First:   t.first,
		Last:    t.last,
		Min:     t.min,
		Max:     t.max,
		Of:      estate.Basis(t.of),
		Wish:    t.penalty > 0,
		Penalty: t.penalty,
	}
	if t.perZone && t.zone == "" {
		posed.Groups = []string{"A", "B"}
	}
	for _, b := range c.blocks {
		group := max(slices.Index(posed.Groups, b.zone), 0)
		if t.zone != "" && t.zone != b.zone {
			group = -1
		}
		posed.Member = append(posed.Member, int32(group))
	}
	return posed
}

func (s stand) state() estate.State {
	return estate.State{Kind: slices.Index(curveNames, s.curve), Age: s.age, Ready: int(s.rest)}
}

// A growth is the estate.Growth of the blocks in one zone.
type growth struct {
	*Case
	zone string
}

func (g *growth) Step(from estate.State, period, treatment int, into *estate.Step) bool {
	s, fits := g.advance(stand{curveNames[from.Kind], from.Age, float64(from.Ready)}, g.zone, treatment)
	if !fits {
		return false
	}
	into.Next, into.Opening, into.Age, into.AgeAfter = s.next.state(), s.opening, s.age, s.ageAfter
	into.Margin = s.cut["income"] * g.discounted(period)
	for i, name := range outputNames {
		into.Cut[i], into.Standing[i] = s.cut[name], s.standing[name]
	}
	return true
}
