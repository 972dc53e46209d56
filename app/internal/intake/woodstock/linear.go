package woodstock

import (
	"errors"
	"math"
	"slices"
)

// A variable is something that a plan decides in one period: a quantity or a level; or else the misses of a goal.
type variable struct {
	quantity *quantity
	level    *output
	goal     string
	period   int
}

type multiple struct {
	variable
	weight float64
}

// A form is a constant plus multiples of variables, in the order in which they were first named.
type form struct {
	constant float64
	terms    []multiple
}

func formOf(v variable) form { return form{terms: []multiple{{v, 1}}} }

// plus returns the form with a multiple of another added. Terms that cancel are dropped.
func (f form) plus(times float64, other form) form {
	sum := form{finite(f.constant + times*other.constant), slices.Clone(f.terms)}
	for _, t := range other.terms {
		added := times * t.weight
		switch i := slices.IndexFunc(sum.terms, func(own multiple) bool { return own.variable == t.variable }); {
		case i < 0 && added != 0:
			sum.terms = append(sum.terms, multiple{t.variable, added})
		case i < 0:
		case math.Abs(sum.terms[i].weight+added) <= 1e-12*math.Abs(added):
			sum.terms = slices.Delete(sum.terms, i, i+1)
		default:
			sum.terms[i].weight += added
		}
	}
	return sum
}

func (f form) times(factor float64) form { return form{}.plus(factor, f) }

func (f form) fixed() bool { return len(f.terms) == 0 }

func (f form) weightOf(v variable) float64 {
	for _, t := range f.terms {
		if t.variable == v {
			return t.weight
		}
	}
	return 0
}

// A ratio is a form over another, or over nothing.
type ratio struct {
	form
	under *form
}

func fixedRatio(v float64) ratio { return ratio{form: form{constant: v}} }

func (r ratio) known() bool { return r.fixed() && r.under == nil }

var errNotLinear = errors.New("it is not linear in the outputs")

// combine applies an operator, as far as the result is a ratio of forms.
func combine(operator string, a, b ratio) (ratio, error) {
	sign := map[string]float64{"+": 1, "-": -1}[operator]
	switch {
	case a.known() && b.known():
		return fixedRatio(finite(operate(operator, a.constant, b.constant))), nil
	case sign != 0 && a.under == nil && b.under == nil:
		return ratio{form: a.plus(sign, b.form)}, nil
	case sign != 0 && b.known():
		return ratio{a.plus(sign*b.constant, *a.under), a.under}, nil
	case sign != 0 && a.known():
		return ratio{b.times(sign).plus(a.constant, *b.under), b.under}, nil
	case (operator == "*" || operator == "/") && b.known():
		return ratio{a.times(operate(operator, 1, b.constant)), a.under}, nil
	case operator == "*" && a.known():
		return ratio{b.times(a.constant), b.under}, nil
	case operator == "/" && a.under == nil && b.under == nil:
		return ratio{a.form, &b.form}, nil
	}
	return ratio{}, errNotLinear
}
