package woodstock

import (
	"math"
	"strconv"
	"strings"
)

// A grammar builds the values of one kind of expression.
type grammar[V formula | figure] struct {
	*scanner
	operand func() (V, bool) // reads one of its own, if one comes next
	literal func(float64) V
	join    func(operator string, a, b V) V
}

// operators are listed from the loosest to the tightest.
var operators = [][]string{
	{"OR"}, {"AND"}, {"<=", ">=", "=<", "=>", "<>", "=", "<", ">"}, {"+", "-"}, {"*", "/"}, {"^"},
}

// The places among the operators at which a condition and a sum begin.
const conditions, sums = 0, 3

// mostOperands is the limit on an expression.
const mostOperands = 100_000

func (g grammar[V]) parse(level int) V {
	if level == len(operators) {
		return g.unit()
	}
	value := g.parse(level + 1)
	for i := 0; i < len(operators[level]); i++ {
		if operator := operators[level][i]; g.take(operator) {
			value, i = g.join(operator, value, g.parse(level+1)), -1
		}
	}
	return value
}

func (g grammar[V]) unit() V {
	if g.parts++; g.parts > mostOperands {
		g.failf("an expression has more than the limit of %d parts", mostOperands)
	}
	if value, found := g.operand(); found {
		return value
	}
	switch {
	case g.take("-"):
		return g.join("-", g.literal(0), g.parse(len(operators)-1))
	case g.take("+"):
		return g.unit()
	case g.take("("):
		before := g.listing
		g.listing = false
		value := g.parse(conditions)
		g.need(")")
		g.listing = before
		return value
	}
	v := g.number("a number or a name")
	if g.take("%") {
		v /= 100
	}
	return g.literal(v)
}

func operate(operator string, a, b float64) float64 {
	holds := false
	switch operator {
	case "+":
		return a + b
	case "-":
		return a - b
	case "*":
		return a * b
	case "/":
		return finite(a / b)
	case "^":
		return finite(math.Pow(a, b))
	case "OR":
		holds = a != 0 || b != 0
	case "AND":
		holds = a != 0 && b != 0
	default: // a comparison, which forgives the rounding in an interpolated yield
		same := math.Abs(a-b) <= 1e-12*math.Abs(b)
		ordered := a < b && strings.Contains(operator, "<") || a > b && strings.Contains(operator, ">")
		holds = same && strings.Contains(operator, "=") || !same && ordered
	}
	if holds {
		return 1
	}
	return 0
}

// finite gives 0 for what is no number of any use, as a division by 0 is.
func finite(v float64) float64 {
	if math.Abs(v) < 1e30 {
		return v
	}
	return 0
}

func formatNumber(v float64) string { return strconv.FormatFloat(v, 'f', -1, 64) }

// constant reads a sum of numbers.
func (s *scanner) constant() float64 {
	return formulas(s, func() (formula, bool) { return nil, false }).parse(sums)(stand{})
}
