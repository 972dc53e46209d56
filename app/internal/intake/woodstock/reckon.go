package woodstock

import (
	"slices"
)

// A leaf is a term, for a part of the forest.
type leaf struct {
	*term
	in part
}

// A quantity is a sum over stands, which can be an output of the problem: some leaves, each
// with a weight in each period from 1.
type quantity struct {
	name    string
	leaves  []leaf
	weights [][]float64
}

// standing reports whether land adds to the quantity without being treated.
func (q *quantity) standing(death int) bool {
	return slices.ContainsFunc(q.leaves, func(l leaf) bool {
		return l.actions == nil || slices.Contains(l.actions, death)
	})
}

// A reckoner works out expressions: as numbers, or as forms in what a plan decides, according
// to what it is told of the leaves.
type reckoner struct {
	*forest
	leaf func(l leaf, period int) form
	// whole, if it is not nil, may give an output as one quantity in the place of its leaves.
	whole func(v view, period int) (form, bool)

	known map[moment]*ratio // nil while it is being worked out
	err   error
}

type moment struct {
	view
	period int
}

func (f *forest) newReckoner(leaf func(leaf, int) form) *reckoner {
	return &reckoner{forest: f, leaf: leaf, known: map[moment]*ratio{}}
}

func (r *reckoner) fail(err error) {
	if r.err == nil {
		r.err = err
	}
}

func (r *reckoner) output(v view, period int) ratio {
	value, begun := r.known[moment{v, period}]
	switch {
	case value != nil:
		return *value
	case begun:
		r.fail(v.at.fault("the output " + v.name + " is worked out from itself"))
		return ratio{}
	case v.value == nil && period == 0:
		return ratio{}
	case v.value == nil:
		return ratio{form: formOf(variable{level: v.output, period: period})}
	case r.whole != nil && period > 0:
		if f, linear := r.whole(v, period); linear {
			return ratio{form: f}
		}
	}
	r.known[moment{v, period}] = nil
	found := v.value(r, v.part, period)
	r.known[moment{v, period}] = &found
	return found
}

// A ledger makes the quantities of one planting.
type ledger struct {
	*forest
	periods int
	start   func(l leaf) float64 // a leaf's value in period 0
	leaves  map[leaf]*quantity
	outputs map[view]*folded
	byLeaf  *reckoner
}

// A folded output is a quantity and a constant in each period from 1. It is nil if the output is no such sum.
type folded struct {
	*quantity
	constants []float64
}

func (f *forest) newLedger(start func(leaf) float64) *ledger {
	g := &ledger{
		forest:  f,
		periods: f.about.Periods,
		start:   start,
		leaves:  map[leaf]*quantity{},
		outputs: map[view]*folded{},
	}
	g.byLeaf = f.newReckoner(g.leaf)
	return g
}

func (g *ledger) quantityOf(l leaf) *quantity {
	if g.leaves[l] == nil {
		name := "area"
		if l.yield >= 0 {
			name = g.yieldNames[l.yield]
		}
		g.leaves[l] = &quantity{name + " in a term", []leaf{l}, [][]float64{slices.Repeat([]float64{1}, g.periods)}}
	}
	return g.leaves[l]
}

func (g *ledger) leaf(l leaf, period int) form {
	if period == 0 {
		return form{constant: g.start(l)}
	}
	return formOf(variable{quantity: g.quantityOf(l), period: period})
}

func (g *ledger) fold(v view) *folded {
	if f, tried := g.outputs[v]; tried {
		return f
	}
	g.outputs[v] = nil
	f, r := &folded{quantity: &quantity{name: v.title()}}, g.byLeaf
	for period := 1; period <= g.periods; period++ {
		value := r.output(v, period)
		if r.err != nil {
			g.byLeaf = g.newReckoner(g.leaf)
			return nil
		}
		foreign := func(t multiple) bool { return t.quantity == nil || t.period != period }
		if value.under != nil || slices.ContainsFunc(value.terms, foreign) {
			return nil
		}
		f.constants = append(f.constants, value.constant)
		for _, t := range value.terms {
			i := slices.Index(f.leaves, t.quantity.leaves[0])
			if i < 0 {
				i = len(f.leaves)
				f.leaves = append(f.leaves, t.quantity.leaves[0])
				f.weights = append(f.weights, make([]float64, g.periods))
			}
			f.weights[i][period-1] = t.weight
		}
	}
	g.outputs[v] = f
	return f
}

// reckoner returns one that keeps outputs whole where it can, so that the search follows few figures.
func (g *ledger) reckoner() *reckoner {
	r := g.newReckoner(g.leaf)
	r.whole = func(v view, period int) (form, bool) {
		f := g.fold(v)
		if f == nil || f.leaves == nil {
			return form{}, false
		}
		return form{f.constants[period-1], []multiple{{variable{quantity: f.quantity, period: period}, 1}}}, true
	}
	return r
}
