package woodstock

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"greenup/app/internal/intake/imported"
	"greenup/solve/estate"
)

// A planting is the model on some land.
type planting struct {
	*growth
	problem *estate.Problem
	land    imported.Land
	ledger  *ledger
}

// Plant implements imported.Model.
func (m *model) Plant(p *estate.Problem, land imported.Land) (imported.Planting, error) {
	areas, err := m.areasOf(p, land)
	if err != nil {
		return nil, err
	}
	f := newForest(m)
	t := &planting{growth: &growth{forest: f}, problem: p, land: land}
	starts := make([]estate.State, len(areas))
	for b, a := range areas {
		starts[b] = estate.State{Kind: f.kindOf(a.codes), Age: float64(a.age), Ready: a.lock}
		p.Blocks[b].Start, p.Blocks[b].Size = starts[b], p.Blocks[b].Area
	}
	if t.chains, err = f.explore(starts, land.Records == nil); err != nil {
		return nil, err
	}
	for action, a := range m.actions[:m.death()] {
		if k := f.unmoved[action]; k != nil {
			land.Warn(fmt.Sprintf("TRANSITIONS has no *SOURCE for %s on some types, such as %s, "+
				"so they keep their type.", a.name, strings.Join(k.codes, " ")))
		}
	}
	for _, chain := range t.chains {
		p.Treatments = append(p.Treatments, m.nameOf(chain))
	}
	t.ledger = f.newLedger(t.start)
	_, err = t.reportedLeaves()
	return t, err
}

// start returns a leaf's value in period 0.
func (t *planting) start(l leaf) (sum float64) {
	for i := 0; i < len(t.problem.Blocks) && l.actions == nil; i++ {
		b := &t.problem.Blocks[i]
		if s := t.stand(b.Start, 0); t.counts(l, s.kind) {
			sum += b.Size * t.inventory(l.term, s, b.Start.Ready)
		}
	}
	return sum
}

// Grow implements imported.Planting.
func (t *planting) Grow() {
	for b := range t.problem.Blocks {
		t.problem.Blocks[b].Growth = t.growth
	}
}

// part returns a multiple of a quantity as the problem knows it, and makes that one of its outputs.
func (t *planting) part(m multiple) estate.Part {
	i := slices.Index(t.quantities, m.quantity)
	if i < 0 {
		i = len(t.quantities)
		t.quantities = append(t.quantities, m.quantity)
		t.problem.Outputs = append(t.problem.Outputs, m.quantity.name)
	}
	return estate.Part{
		Output:   firstQuantity + i,
		Standing: m.quantity.standing(t.death()),
		Period:   m.period,
		Weight:   m.weight,
	}
}

func (t *planting) parts(f form) (parts []estate.Part) {
	for _, m := range f.terms {
		parts = append(parts, t.part(m))
	}
	return parts
}

// Measure implements imported.Planting.
func (t *planting) Measure(account string) (estate.Measure, []int32, error) {
	i, err := t.about.Find(account)
	if err != nil {
		return estate.Measure{}, nil, err
	}
	f := t.ledger.fold(t.reported[i])
	if f == nil || slices.ContainsFunc(f.constants, func(v float64) bool { return v != 0 }) {
		return estate.Measure{}, nil, fmt.Errorf("the output %s is not a plain sum over stands, "+
			"so limit it in the model's OPTIMIZE section", account)
	}
	return t.part(multiple{variable: variable{quantity: f.quantity}}).Measure(), nil, nil
}

// Aim implements imported.Planting.
func (t *planting) Aim(maximise string) error {
	r, own := t.ledger.reckoner(), maximise == "" && t.objective != nil
	p, err := r.program(own)
	if err != nil {
		return err
	}
	aim := &estate.Aim{Name: "Objective"}
	switch {
	case own:
		aim.Negated = t.objective.sense == "_MIN"
	case maximise == "":
		t.land.Note("The model has no objective, so the volume cut is maximised; --maximise names another.")
		fallthrough
	case t.isVolume(maximise):
		t.problem.Maximise, aim = t.problem.Outputs[estate.Volume], nil
	default:
		i, err := t.about.Find(maximise)
		if err != nil {
			return fmt.Errorf("--maximise: %w", err)
		}
		v := t.reported[i]
		for period := 1; period <= t.about.Periods; period++ {
			value := r.output(v, period)
			if _, mixed := value.level(); mixed || value.under != nil || r.err != nil {
				return fmt.Errorf("--maximise: the output %s is not a sum over stands", v.title())
			}
			p.objective = p.objective.plus(1, value.form)
		}
		aim.Name = v.title()
	}
	if err := t.constrain(p); err != nil || aim == nil {
		return err
	}
	for _, f := range p.floors {
		p.objective = p.objective.plus(f.weight, t.raise(f))
	}
	aim.Constant, aim.Parts, t.problem.Aim = p.objective.constant, t.parts(p.objective), aim
	return nil
}

// isVolume reports whether a name is the volume's, and no output's.
func (t *planting) isVolume(name string) bool {
	_, err := t.about.Find(name)
	isYield := t.volume >= 0 && strings.EqualFold(name, t.yieldNames[t.volume])
	return err != nil && (strings.EqualFold(name, "volume") || isYield)
}

// subject returns the term that a limit is shown as a limit on: the first of its own period, or else the first.
func (l limit) subject() multiple {
	return l.terms[max(slices.IndexFunc(l.terms, func(t multiple) bool { return t.period == l.period }), 0)]
}

func (t *planting) newTarget(name string, subject multiple) estate.Target {
	return estate.Target{
		Name:    name,
		Measure: t.part(subject).Measure(),
		First:   1,
		Last:    t.about.Periods,
		Min:     math.Inf(-1),
		Max:     math.Inf(1),
	}
}

// row returns the one that holds a variable's value to a form.
func (t *planting) row(v variable, to form, upper bool, weight float64) estate.Row {
	row := estate.Row{Period: v.period, Upper: upper, Fixed: to.constant, Weight: weight}
	for i, m := range to.terms { // the mean of its own values, or just one of them, is what the search knows best
		if first := to.terms[0]; m.quantity != v.quantity || m.period != first.period+i || m.weight != first.weight {
			row.Parts = t.parts(to)
			return row
		}
	}
	if n := len(to.terms); n > 0 {
		row.Share, row.From, row.To = to.terms[0].weight*float64(n), to.terms[0].period, to.terms[n-1].period
	}
	return row
}

// constrain adds a target for each constraint; or several, if its limits are on different quantities.
func (t *planting) constrain(p *programme) error {
	type key struct {
		from     *constraint
		quantity *quantity
	}
	places := map[key]int{}
	var exact []string
	for _, l := range p.limits {
		c := cmp.Or(l.from, &constraint{title: "A level is not negative"})
		if l.fixed() {
			if miss := max(-l.constant, map[bool]float64{true: l.constant}[l.exact]); l.soft() {
				p.objective.constant -= p.charge(c) * max(miss, 0)
			} else if miss > 1e-6 && l.from != nil {
				return c.at.faultf("%s cannot hold in period %d, whatever is done", c.title, l.period)
			}
			continue
		}
		subject := l.subject()
		at := key{l.from, subject.quantity}
		if _, known := places[at]; !known {
			target := t.newTarget(c.title, subject)
			target.Wish, target.Penalty = l.soft(), p.charge(c)
			places[at], t.problem.Targets = len(t.problem.Targets), append(t.problem.Targets, target)
			if l.exact && !l.soft() && (l.constant != 0 || len(l.terms) > 1) {
				exact = append(exact, c.title)
			}
		}
		target, to := &t.problem.Targets[places[at]], l.solveFor(subject.variable)
		for _, upper := range []bool{false, true} {
			if l.exact || upper == (subject.weight < 0) {
				target.Stated = append(target.Stated, t.row(subject.variable, to, upper, math.Abs(subject.weight)))
			}
		}
	}
	if exact != nil && t.land.Records == nil {
		t.land.Warn("Whole blocks can seldom meet an equation exactly, " +
			"so on a map little may be cut under " + exact[0] +
			". Allow some room, as _EVEN(x,5%) does, or make it a _GOAL.")
	}
	return nil
}

// raise returns the mean of a floor's forms, and adds the wish that takes off the most by which any is under that.
// What is left is the least of them.
func (t *planting) raise(f floor) (mean form) {
	for _, one := range f.forms {
		mean = mean.plus(1/float64(len(f.forms)), one)
	}
	if mean.fixed() || len(f.forms) == 1 {
		least := slices.MinFunc(f.forms, func(a, b form) int { return cmp.Compare(a.constant, b.constant) })
		return form{terms: mean.terms, constant: least.constant}
	}
	first := mean.terms[0]
	target := t.newTarget("The least of "+first.quantity.name, first)
	target.Wish, target.Spread, target.Penalty = true, true, f.weight
	for _, one := range f.forms {
		v := first.variable
		if i := slices.IndexFunc(one.terms, func(m multiple) bool { return m.quantity == v.quantity }); i >= 0 {
			v = one.terms[i].variable
		}
		target.Stated = append(target.Stated, t.row(v, formOf(v).plus(-1, one).plus(1, mean), false, 1))
	}
	t.problem.Targets = append(t.problem.Targets, target)
	return mean
}

// reportedLeaves returns those that the accounts are worked out from, or why they cannot be.
func (t *planting) reportedLeaves() (leaves []leaf, err error) {
	known := map[leaf]bool{}
	r := t.newReckoner(func(l leaf, _ int) form {
		if !known[l] {
			known[l], leaves = true, append(leaves, l)
		}
		return form{}
	})
	for _, v := range t.reported {
		r.output(v, t.about.Periods)
	}
	return leaves, r.err
}

// Accounts implements imported.Planting.
func (t *planting) Accounts(p *estate.Problem, plan imported.Plan) [][]float64 {
	leaves, _ := t.reportedLeaves() // Plant has refused any fault
	all, g := &growth{forest: t.forest, chains: t.chains}, t.newLedger(t.start)
	bare := estate.Problem{
		Periods:     p.Periods,
		PeriodYears: p.PeriodYears,
		Treatments:  p.Treatments,
		Blocks:      slices.Clone(p.Blocks),
		Legs:        p.Legs,
		Outputs:     make([]string, firstQuantity+len(leaves)),
	}
	outputs := map[leaf]int{}
	for i, l := range leaves {
		outputs[l], all.quantities = firstQuantity+i, append(all.quantities, g.quantityOf(l))
	}
	for b := range bare.Blocks {
		bare.Blocks[b].Growth = all
	}
	e := plan.Evaluate(&bare)
	r := t.newReckoner(func(l leaf, period int) form {
		if period == 0 {
			return form{constant: t.start(l)}
		}
		standing := g.quantityOf(l).standing(t.death())
		parts := []estate.Part{{Output: outputs[l], Standing: standing, Period: period, Weight: 1}}
		return form{constant: e.Total(parts)}
	})
	accounts := make([][]float64, len(t.reported))
	for i, v := range t.reported {
		for period := 1; period <= p.Periods; period++ {
			value := r.output(v, period)
			if accounts[i] = append(accounts[i], value.constant); !value.known() {
				// It counts a level, which a schedule does not fix.
				accounts[i] = nil
				break
			}
		}
	}
	return accounts
}
