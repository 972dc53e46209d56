package woodstock

import (
	"slices"
	"sync"

	"greenup/solve/estate"
)

// A growth is the estate.Divisible of all a model's land. Its outputs are volume, area and some quantities.
type growth struct {
	*forest
	// chains gives each treatment its actions.
	// The first are the actions themselves, and only a whole block needs the others.
	chains     [][]int
	quantities []*quantity
	shares     sync.Map // by *kind, a [][]share: those of each action, and then of the inventory
}

// A share is what one leaf adds to one output.
type share struct {
	*term
	output   int
	standing bool
	weights  []float64
}

// firstQuantity is the place among the outputs of the first after volume and area.
const firstQuantity = estate.Area + 1

func (g *growth) sharesOf(k *kind) [][]share {
	if known, found := g.shares.Load(k); found {
		return known.([][]share)
	}
	shares := make([][]share, len(g.actions)+1)
	for i, q := range g.quantities {
		for j, l := range q.leaves {
			if !g.counts(l, k) {
				continue
			}
			s := share{l.term, firstQuantity + i, q.standing(g.death()), q.weights[j]}
			if l.actions == nil {
				shares[len(g.actions)] = append(shares[len(g.actions)], s)
			}
			for _, action := range l.actions {
				shares[action] = append(shares[action], s)
			}
		}
	}
	g.shares.Store(k, shares)
	return shares
}

// counts reports whether a leaf looks at a type.
func (f *forest) counts(l leaf, k *kind) bool {
	if l.in.code == "" {
		return l.mask.holds(k.codes)
	}
	members, _ := f.themes[l.in.theme].members(l.in.code)
	return l.mask.holds(k.codes) && slices.Contains(members, k.codes[l.in.theme])
}

// inventory returns what a unit of land adds to a term of the inventory, whose mask selects it.
func (f *forest) inventory(t *term, s stand, lock int) float64 {
	allowed := func(action int) bool { return f.operable(s, lock, action) }
	if t.holds(s) == 0 || t.operable != nil && !slices.ContainsFunc(t.operable, allowed) {
		return 0
	}
	if t.yield < 0 {
		return 1
	}
	return s.yield(t.yield)
}

// act takes an action on a share of some land, adds its amounts to the step, and appends what it makes of that share.
func (g *growth) act(
	portions []estate.Portion, from estate.Portion, period, action int, into *estate.Step,
) []estate.Portion {
	s, a, mine := g.stand(from.State, period), g.actions[action], len(portions)
	portions = g.transit(portions, from.State, period, action)
	taken := func(yield int) float64 {
		if yield < 0 {
			return from.Share
		}
		amount := s.yield(yield)
		for i := mine; i < len(portions) && a.partial[yield]; i++ {
			amount -= portions[i].Share * g.stand(portions[i].State, period).yield(yield)
		}
		return from.Share * amount
	}
	if a.harvests && g.volume >= 0 {
		into.Cut[estate.Volume] += max(taken(g.volume), 0)
	}
	for _, share := range g.sharesOf(s.kind)[action] {
		amounts := into.Cut
		if share.standing {
			amounts = into.Standing
		}
		if share.holds(s) != 0 {
			amounts[share.output] += share.weights[period-1] * taken(share.yield)
		}
	}
	into.Opening = into.Opening || a.opens()
	for i := mine; i < len(portions); i++ {
		portions[i].Share *= from.Share
	}
	return portions
}

// end closes a period for a share of some land, as act takes an action: it dies if it is due to, ages, and is counted.
func (g *growth) end(portions []estate.Portion, from estate.Portion, period int, into *estate.Step) []estate.Portion {
	mine := len(portions)
	if g.dies(from.State) {
		portions = g.act(portions, from, period, g.death(), into)
	} else {
		portions = append(portions, from)
	}
	for i := mine; i < len(portions); i++ {
		p := &portions[i]
		p.State = aged(p.State)
		s := g.stand(p.State, period)
		if into.Standing[estate.Area] += p.Share; g.volume >= 0 {
			into.Standing[estate.Volume] += p.Share * s.yield(g.volume)
		}
		for _, share := range g.sharesOf(s.kind)[len(g.actions)] {
			into.Standing[share.output] += p.Share * share.weights[period-1] * g.inventory(share.term, s, p.State.Ready)
		}
	}
	return portions
}

// begin empties a step.
func (g *growth) begin(from []estate.Portion, into *estate.Step) {
	*into = estate.Step{Age: g.years(from), Cut: into.Cut, Standing: into.Standing}
	clear(into.Cut)
	clear(into.Standing)
}

// years returns the mean age of some land.
func (g *growth) years(portions []estate.Portion) (years float64) {
	for _, p := range portions {
		years += p.Share * p.State.Age * g.about.Years
	}
	return years
}

// Divide implements estate.Divisible.
func (g *growth) Divide(
	from estate.State, period, action int, into *estate.Step, portions []estate.Portion,
) ([]estate.Portion, bool) {
	if action != estate.None && !g.allows(from, period, action) {
		return portions, false
	}
	whole, mine := estate.Portion{State: from, Share: 1}, len(portions)
	if g.begin([]estate.Portion{whole}, into); action == estate.None {
		portions = g.end(portions, whole, period, into)
	} else {
		portions, into.Cut[estate.Area] = g.act(portions, whole, period, action, into), 1
	}
	into.AgeAfter = g.years(portions[mine:])
	return portions, true
}

// Step implements estate.Growth.
// Each action of a treatment is taken on all of the block that it is operable on, and must be on some.
func (g *growth) Step(from estate.State, period, treatment int, into *estate.Step) bool {
	return g.step(from, period, treatment, into, func(estate.Portion, int) {})
}

// step is Step, and tells of each action that it takes.
func (g *growth) step(
	from estate.State, period, treatment int, into *estate.Step, taking func(on estate.Portion, action int),
) bool {
	var chain []int
	if treatment >= len(g.chains) {
		return false
	} else if treatment != estate.None {
		chain = g.chains[treatment]
	}
	land := g.portionsOf(from)
	begins := func(p estate.Portion) bool { return g.allows(p.State, period, chain[0]) }
	if chain != nil && !slices.ContainsFunc(land, begins) {
		return false
	}
	g.begin(land, into)
	for _, action := range chain {
		var after []estate.Portion
		var treated float64
		for _, p := range land {
			if !g.allows(p.State, period, action) {
				after = append(after, p)
				continue
			}
			taking(p, action)
			after, treated = g.act(after, p, period, action, into), treated+p.Share
		}
		if treated == 0 {
			return false
		}
		land, into.Cut[estate.Area] = merged(after), max(into.Cut[estate.Area], treated)
	}
	var next []estate.Portion
	for _, p := range land {
		next = g.end(next, p, period, into)
	}
	into.Next, into.AgeAfter = g.mix(next), g.years(next)
	return true
}
