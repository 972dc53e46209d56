package estate

import (
	"math"

	"greenup/solve"
)

// From returns a valid one-cut problem as an estate. It shares the problem's lists.
func From(p *solve.Problem) *Problem {
	q := &Problem{
		Periods: p.Periods, PeriodYears: p.PeriodYears, DiscountRate: p.DiscountRate,
		Treatments: []string{"clearcut"}, Outputs: []string{"volume", "area"},
		Blocks: make([]Block, len(p.Blocks)), Legs: p.Legs, Pairs: p.Pairs,
	}
	growths := make([]Listed, len(p.Blocks))
	for i, b := range p.Blocks {
		growths[i] = Listed{b.Volume, b.Margin, b.Area, p.PeriodYears}
		q.Blocks[i] = Block{
			Growth: &growths[i], Start: State{Age: b.Age}, Size: 1, Area: b.Area, Leg: b.Leg,
			Reserved: b.Reserved, Lock: b.Lock, First: b.First, Last: b.Last,
		}
	}
	q.Impose(p.Rules)
	return q
}

// Impose takes up the rules of a one-cut problem. Those on whole periods are added as targets.
func (p *Problem) Impose(r solve.Rules) {
	p.Adjacency, p.MinAge = Adjacency{r.Greenup, r.MaxViolations, r.MaxOpening}, r.MinAge
	add := func(t Target) {
		t.First, t.Last = 1, p.Periods
		p.Targets = append(p.Targets, t)
	}
	if r.FlowBand {
		band := Target{
			Name:    "Flow band",
			Measure: Cut(Volume),
			Min:     max(0, 1-r.FlowTolerance),
			Max:     1 + r.FlowTolerance,
			Of:      OfMean,
		}
		if r.FlowTarget > 0 {
			band.Min, band.Max, band.Of = band.Min*r.FlowTarget, band.Max*r.FlowTarget, Absolute
		}
		add(band)
	}
	if r.UnevenWeight > 0 {
		add(Target{
			Name:    "Unevenness",
			Measure: Cut(Volume),
			Min:     1,
			Max:     1,
			Of:      OfMean,
			Wish:    true,
			Penalty: r.UnevenWeight,
			Spread:  true,
		})
	}
	if r.OldShare > 0 {
		old := Measure{Standing: true, Output: Area, Treatment: None, Ages: Ages{r.OldAge, math.Inf(1)}}
		add(Target{Name: "Old forest", Measure: old, Min: r.OldShare, Max: math.Inf(1), Of: OfArea})
	}
}

// ScheduleFrom returns a one-cut schedule as one of the estate that From makes. Nil stays nil.
func ScheduleFrom(s solve.Schedule) Schedule {
	if s == nil {
		return nil
	}
	regimes := make(Schedule, len(s))
	for b, period := range s {
		if period != solve.Never {
			regimes[b] = Regime{{Period: period}}
		}
	}
	return regimes
}

// FirstPeriods returns the period of each block's first action, which undoes ScheduleFrom.
func (s Schedule) FirstPeriods() solve.Schedule {
	if s == nil {
		return nil
	}
	periods := make(solve.Schedule, len(s))
	for b, regime := range s {
		if len(regime) > 0 {
			periods[b] = regime[0].Period
		}
	}
	return periods
}
