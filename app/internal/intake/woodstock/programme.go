package woodstock

import (
	"math"
	"slices"
	"strings"
)

// A limit asks that a form be 0 or more, or exactly 0.
type limit struct {
	form
	exact  bool
	from   *constraint
	period int
}

// A floor adds to the objective so many times the least of some forms.
type floor struct {
	forms  []form
	weight float64
}

// A programme is the OPTIMIZE section as linear forms. Its objective is always maximised.
type programme struct {
	limits    []limit
	objective form
	floors    []floor
	charges   map[string]float64 // the factor on each goal's misses; _all stands for every one
}

// mostLimits is the limit on the rows that the constraints come to.
const mostLimits = 200_000

// program works the section out. Without its own objective, only the goals that it charges are taken from that.
func (r *reckoner) program(own bool) (*programme, error) {
	p := &programme{charges: map[string]float64{}}
	for _, c := range r.constraints {
		if p.constrain(r, c); len(p.limits) > mostLimits {
			r.fail(c.at.faultf("the constraints come to more than the limit of %d rows", mostLimits))
		}
		if r.err != nil {
			return nil, r.err
		}
	}
	if r.objective != nil {
		p.aim(r, r.objective, own)
	}
	if r.err != nil {
		return nil, r.err
	}
	return p, p.removeLevels()
}

// linear returns an expression's value in a period, which must be no ratio.
func (r *reckoner) linear(value figure, period int, at line) form {
	v := value(r, part{}, period)
	if v.under != nil {
		r.fail(at.fault("a ratio of outputs can only be compared with a number"))
	}
	return v.form
}

func (p *programme) constrain(r *reckoner, c *constraint) {
	add := func(period int, f form, exact bool) { p.limits = append(p.limits, limit{f, exact, c, period}) }
	if c.kind[0] != '_' {
		for _, period := range c.periods {
			v := c.value(r, part{}, period)
			// A ratio is multiplied out, which keeps the sense only while what it is over cannot be negative.
			subtracted := func(t multiple) bool { return t.weight < 0 }
			if v.under != nil && (v.under.constant < 0 || slices.ContainsFunc(v.under.terms, subtracted)) {
				r.fail(c.at.fault("a ratio over a difference of outputs is not supported"))
			}
			add(period, v.times(map[bool]float64{true: -1, false: 1}[c.kind == "<="]), c.kind == "=")
		}
		return
	}
	values, shares := make([]form, len(c.periods)), append(slices.Clip(c.shares), 0)
	for i, period := range c.periods {
		values[i] = r.linear(c.value, period, c.at)
	}
	for i, period := range c.periods {
		switch now := values[i]; {
		case c.kind == "_EVEN" && shares[0] > 0:
			for j, other := range values {
				if j != i {
					add(period, now.plus(shares[0]-1, other), false)
				}
			}
		case i == 0:
		case c.kind == "_EVEN":
			add(period, now.plus(-1, values[i-1]), true)
		case c.kind == "_NDY":
			add(period, now.plus(shares[0]-1, values[i-1]), false)
		default:
			add(period, now.times(-1).plus(1+shares[0], values[i-1]), false)
			add(period, now.plus(c.shares[len(c.shares)-1]-1, values[i-1]), false)
		}
	}
}

func (p *programme) aim(r *reckoner, o *objective, own bool) {
	least := variable{level: &output{name: "_MAXMIN", at: o.at}}
	for _, period := range o.periods {
		value := r.linear(o.value, period, o.at)
		if o.sense == "_MIN" {
			value = value.times(-1)
		}
		for _, t := range value.terms {
			if t.goal == "" {
				continue
			}
			if p.charges[t.goal] = -t.weight; t.weight > 0 {
				r.fail(o.at.fault("_PENALTY must count against the objective"))
			}
			hasGoal := func(c *constraint) bool { return c.goal == t.goal }
			if t.goal != "_all" && !slices.ContainsFunc(r.constraints, hasGoal) {
				r.fail(o.at.fault("_PENALTY: there is no goal " + quote(t.goal)))
			}
		}
		value.terms = slices.DeleteFunc(slices.Clone(value.terms), func(t multiple) bool { return t.goal != "" })
		switch {
		case !own:
		case o.sense == "_MAXMIN":
			p.objective = formOf(least)
			p.limits = append(p.limits, limit{form: value.plus(-1, formOf(least)), period: period})
		default:
			p.objective = p.objective.plus(1, value)
		}
	}
}

// charge returns what each unit by which a goal is missed costs.
func (p *programme) charge(c *constraint) float64 {
	return c.weight * (p.charges[c.goal] + p.charges["_all"])
}

func (l limit) soft() bool { return l.from != nil && l.from.goal != "" }

func (f form) level() (v variable, found bool) {
	i := slices.IndexFunc(f.terms, func(t multiple) bool { return t.level != nil })
	if i < 0 {
		return v, false
	}
	return f.terms[i].variable, true
}

// solveFor returns what a variable is where the form is 0.
func (f form) solveFor(v variable) form { return formOf(v).plus(-1/f.weightOf(v), f) }

// removeLevels leaves only quantities, as those are all that the engine knows. A level that an equation
// gives is put in from that. Any other gives way to what its limits ask of each other.
func (p *programme) removeLevels() error {
	for i, l := range p.limits {
		v, found := l.level()
		if !found || !l.exact || l.soft() {
			continue
		}
		value := l.solveFor(v)
		put := func(f form) form {
			if weight := f.weightOf(v); weight != 0 {
				return f.plus(-weight, formOf(v)).plus(weight, value)
			}
			return f
		}
		for j := range p.limits {
			p.limits[j].form = put(p.limits[j].form)
		}
		p.objective, p.limits[i].form, p.limits[i].exact = put(p.objective), value, false // a level is never negative
	}
	for {
		// Those in the objective go last, when no other is left in their limits.
		var next variable
		for _, l := range append(slices.Clip(p.limits), limit{form: p.objective}) {
			for _, t := range l.terms {
				if t.level != nil && (next.level == nil || p.objective.weightOf(next) != 0) {
					next = t.variable
				}
			}
		}
		if next.level == nil {
			return nil
		}
		if err := p.removeLevel(next); err != nil {
			return err
		}
	}
}

func (p *programme) removeLevel(v variable) error {
	refusal := func(why string) error {
		name := strings.Replace("*LEVEL "+v.level.name, "*LEVEL _", "_", 1)
		return v.level.at.fault(name + " is not supported " + why)
	}
	var lower, upper, others []limit
	if v.period > 0 {
		lower = []limit{{period: v.period}}
	}
	for _, l := range p.limits {
		weight := l.weightOf(v)
		switch bound := (limit{from: l.from, period: l.period}); {
		case weight == 0:
			others = append(others, l)
		case l.soft():
			return refusal("in a goal, unless an equation gives it")
		case weight > 0:
			bound.form = l.solveFor(v)
			lower = append(lower, bound)
		default:
			bound.form = l.solveFor(v)
			upper = append(upper, bound)
		}
	}
	if len(others)+len(lower)*len(upper) > mostLimits/20 && len(lower)*len(upper) > len(lower)+len(upper) {
		return refusal("in so many inequalities")
	}
	for _, high := range upper {
		for _, low := range lower {
			if high.from == nil { // of _MAXMIN
				high.from = low.from
			}
			others = append(others, limit{form: high.plus(-1, low.form), from: high.from, period: high.period})
		}
	}
	p.limits = others
	weight := p.objective.weightOf(v)
	if weight == 0 {
		return nil
	}
	f, bounds := floor{weight: math.Abs(weight)}, map[bool][]limit{true: upper, false: lower}[weight > 0]
	for _, b := range bounds {
		if _, mixed := b.level(); mixed {
			return refusal("in the objective together with another that limits it")
		}
		f.forms = append(f.forms, b.times(weight/f.weight))
	}
	if f.forms == nil {
		return refusal("in the objective with nothing to limit it")
	}
	p.objective, p.floors = p.objective.plus(-weight, formOf(v)), append(p.floors, f)
	return nil
}
