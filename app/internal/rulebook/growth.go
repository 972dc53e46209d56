package rulebook

import (
	"fmt"
	"slices"

	"greenup/app/internal/intake"
	"greenup/app/internal/settings"
	"greenup/geo/table"
	"greenup/solve/estate"
)

// nature is what all blocks' growths share. A state's Kind is the place of its curve among the
// names, or one more for a block with none; its Age is the one that it had in period Since;
// and Ready is the first period in which it may be treated again.
type nature struct {
	names     []string
	curves    [][]table.Curve // by kind and output
	prices    []float64       // by output
	years     float64
	discounts []float64 // by period from 1
}

// A growth is the estate.Growth of the blocks that the same rules apply to.
type growth struct {
	*nature
	rules [][]*rule // by kind
}

func newNature(p *estate.Problem, f *intake.Forest, set settings.Settings) (*nature, error) {
	n := &nature{
		names:     f.Yields.Names(),
		prices:    make([]float64, len(p.Outputs)),
		years:     p.PeriodYears,
		discounts: []float64{1},
	}
	for _, name := range append(slices.Clip(n.names), "") {
		curves := []table.Curve{estate.Volume: f.Yields.Volume[name], estate.Area: {{0, 1}}}
		for _, o := range f.Yields.Others[:len(p.Outputs)-len(curves)] {
			curves = append(curves, o.Curves[name])
		}
		n.curves = append(n.curves, curves)
	}
	for period := 1; period <= p.Periods; period++ {
		n.discounts = append(n.discounts, p.Discount(period))
	}
	for _, price := range set.OutputPrices() {
		output, err := FindOutput(f, price.Output)
		if err != nil {
			return nil, fmt.Errorf("--output-price: %w", err)
		}
		n.prices[output] = price.Money
	}
	return n, nil
}

// plant gives each block its growth and starting state.
func (n *nature) plant(p *estate.Problem, stands []intake.Stand, rules []*rule) {
	filtered := slices.DeleteFunc(slices.Clone(rules), func(r *rule) bool { return r.where == nil })
	growths, key := map[string]*growth{}, make([]byte, len(filtered))
	for b, s := range stands {
		for i, r := range filtered {
			if key[i] = 0; r.where[b] {
				key[i] = 1
			}
		}
		if growths[string(key)] == nil {
			growths[string(key)] = n.growthOf(b, rules)
		}
		kind, found := slices.BinarySearch(n.names, s.Curve)
		if !found {
			kind = len(n.names)
		}
		block := &p.Blocks[b]
		block.Growth, block.Size = growths[string(key)], s.Area
		block.Start = estate.State{Kind: kind, Age: s.Age, Since: 1}
	}
}

func (n *nature) growthOf(block int, rules []*rule) *growth {
	g := &growth{n, make([][]*rule, len(n.curves))}
	for _, r := range rules {
		for kind, applies := range r.curves {
			if applies && (r.where == nil || r.where[block]) {
				g.rules[kind] = append(g.rules[kind], r)
			}
		}
	}
	return g
}

func (n *nature) age(s estate.State, period int) float64 {
	return s.Age + float64(period-s.Since)*n.years
}

// spent is the Ready of a stand that has had its only cut.
const spent = 1 << 20

// Step implements estate.Growth.
func (g *growth) Step(from estate.State, period, treatment int, s *estate.Step) bool {
	age := g.age(from, period)
	*s = estate.Step{Next: from, Age: age, AgeAfter: age, Cut: s.Cut, Standing: s.Standing}
	clear(s.Cut)
	if treatment != estate.None {
		rules := g.rules[from.Kind]
		i := slices.IndexFunc(rules, func(r *rule) bool { return r.treatment == treatment && r.ages.Hold(age) })
		if i < 0 || period < from.Ready {
			return false
		}
		g.apply(rules[i], period, s)
	}
	if s.Next.Ready <= period+1 { // so that stands which no longer wait are alike
		s.Next.Ready = 0
	}
	for output, curve := range g.curves[s.Next.Kind] {
		s.Standing[output] = curve.At(max(s.AgeAfter, 0))
	}
	return true
}

func (g *growth) apply(r *rule, period int, s *estate.Step) {
	for output, curve := range g.curves[s.Next.Kind] {
		if s.Cut[output] = r.removes * curve.At(max(s.Age, 0)); output == estate.Area {
			s.Cut[output] = 1
		}
		s.Margin += s.Cut[output] * g.prices[output]
	}
	s.Margin = (s.Margin - s.Cut[estate.Volume]*r.costM3 - r.costHa) * g.discounts[period]
	if s.Opening, s.Final, s.Next.Ready = r.opening, r.final, period+r.wait; r.final {
		s.Next.Ready = spent
	}
	if r.becomes >= 0 {
		s.Next.Kind = r.becomes
	}
	if !r.keepsAge {
		s.AgeAfter, s.Next.Age, s.Next.Since = r.ageAfter, r.ageAfter, period
	}
}

// Misfit says in a few words why a block's stand does not fit a treatment at the start of a stage.
func Misfit(block *estate.Block, s estate.Stage, treatment int) string {
	g, grown := block.Growth.(*growth)
	if _, once := block.Growth.(*estate.Listed); once || grown && s.From.Ready == spent {
		return "already cut"
	}
	if !grown {
		return "not operable then"
	}
	why := "not treated so on its curve"
	for _, r := range g.rules[s.From.Kind] {
		switch {
		case r.treatment != treatment:
		case r.ages.Hold(s.Age):
			return fmt.Sprint("waiting until period ", s.From.Ready)
		case s.Age < r.ages.Min:
			why = fmt.Sprintf("too young, at %g years", s.Age)
		default:
			why = fmt.Sprintf("too old, at %g years", s.Age)
		}
	}
	return why
}

// soonest returns, for each rule that some block could ever take, about the fewest years before one can.
// It errs on the early side: it leaves out waits, reserves, locks and the steps between periods.
func (n *nature) soonest(p *estate.Problem) map[*rule]*float64 {
	type arrival struct {
		growth *growth
		kind   int
		age    float64
	}
	reached, soonest := map[arrival]float64{}, map[*rule]*float64{}
	var queue []arrival
	arrive := func(a arrival, years float64) {
		if before, known := reached[a]; !known || years < before {
			reached[a], queue = years, append(queue, a)
		}
	}
	for i := range p.Blocks {
		b := &p.Blocks[i]
		arrive(arrival{b.Growth.(*growth), b.Start.Kind, b.Start.Age}, 0)
	}
	for ; len(queue) > 0; queue = queue[1:] {
		at := queue[0]
		for _, r := range at.growth.rules[at.kind] {
			next := arrival{at.growth, at.kind, max(at.age, r.ages.Min)}
			if !r.ages.Hold(next.age) {
				continue
			}
			years := reached[at] + next.age - at.age
			if soonest[r] == nil || years < *soonest[r] {
				soonest[r] = &years
			}
			if r.becomes >= 0 {
				next.kind = r.becomes
			}
			if !r.keepsAge {
				next.age = r.ageAfter
			}
			arrive(next, years)
		}
	}
	return soonest
}

// String names the rows that apply, by their places in the table.
func (g *growth) String() string {
	var places [][]int
	for _, rules := range g.rules {
		places = append(places, nil)
		for _, r := range rules {
			places[len(places)-1] = append(places[len(places)-1], r.place)
		}
	}
	return fmt.Sprint(places)
}
