package mincut

import (
	"math"
	"math/big"
	"math/bits"
)

// A Ratio is an exact value of λ, Num/Den, not always in its lowest terms. Num
// is from 0 to MaxTotal, and Den from 1 to MaxTotal. The exception is
// Ratio{1, 0}, which is infinity.
type Ratio struct{ Num, Den int64 }

// Float returns the ratio as a floating-point number.
func (r Ratio) Float() float64 { return float64(r.Num) / float64(r.Den) }

// String writes the ratio in its lowest terms: "3", "1/2" or "infinity".
func (r Ratio) String() string {
	if r.Den == 0 {
		return "infinity"
	}
	return big.NewRat(r.Num, r.Den).RatString()
}

// Less reports whether r is below other.
func (r Ratio) Less(other Ratio) bool {
	return product(r.Num, other.Den).less(product(other.Num, r.Den))
}

func (r Ratio) valid() bool {
	return min(r.Num, r.Den) >= 0 && max(r.Num, r.Den) <= MaxTotal && r != Ratio{}
}

// finite puts a value beyond every breakpoint in the place of infinity.
func (r Ratio) finite() Ratio {
	if r.Den == 0 {
		return Ratio{2 * MaxTotal, 1}
	}
	return r
}

// A line is the amount fixed + λ × slope.
type line struct{ fixed, slope int64 }

func (l line) plus(m line) line  { return line{l.fixed + m.fixed, l.slope + m.slope} }
func (l line) minus(m line) line { return line{l.fixed - m.fixed, l.slope - m.slope} }

// at returns the amount at λ, times λ's denominator.
func (l line) at(lambda Ratio) wide {
	return product(l.fixed, lambda.Den).plus(product(l.slope, lambda.Num))
}

// root returns the λ at which a rising line is zero.
func (l line) root() Ratio { return Ratio{-l.fixed, l.slope} }

// A wide is a signed 128-bit integer. It holds any line at any Ratio, which is
// what keeps breakpoints exact.
type wide struct {
	high int64
	low  uint64
}

// boundless is more than any flow, with room to add one.
var boundless = wide{high: math.MaxInt64 / 2}

func widen(a int64) wide { return wide{a >> 63, uint64(a)} }

func product(a, b int64) wide {
	high, low := bits.Mul64(uint64(a), uint64(b))
	return wide{int64(high) - a>>63&b - b>>63&a, low}
}

func (w wide) plus(v wide) wide {
	low, carry := bits.Add64(w.low, v.low, 0)
	return wide{w.high + v.high + int64(carry), low}
}

func (w wide) minus(v wide) wide {
	low, borrow := bits.Sub64(w.low, v.low, 0)
	return wide{w.high - v.high - int64(borrow), low}
}

func (w wide) less(v wide) bool { return w.minus(v).negative() }
func (w wide) negative() bool   { return w.high < 0 }
func (w wide) positive() bool   { return w.high >= 0 && w != wide{} }
