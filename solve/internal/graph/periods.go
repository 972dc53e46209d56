package graph

import (
	"iter"
	"math/bits"
)

// A PeriodSet holds periods, up to solve.MaxPeriods.
type PeriodSet struct{ low, high uint64 }

// Span returns the periods from first to last, leaving out any below 0.
func Span(first, last int) (s PeriodSet) {
	for t := max(first, 0); t <= last; t++ {
		s.Add(t)
	}
	return s
}

// Add puts t in the set.
func (s *PeriodSet) Add(t int) {
	s.low |= 1 << uint(t)
	s.high |= 1 << uint(t-64)
}

// Has reports whether t is in the set.
func (s PeriodSet) Has(t int) bool {
	word := s.low
	if t >= 64 {
		word = s.high
	}
	return word>>(t&63)&1 != 0
}

// Or returns the periods in either set.
func (s PeriodSet) Or(other PeriodSet) PeriodSet {
	return PeriodSet{s.low | other.low, s.high | other.high}
}

// Without returns the periods that are not in the other set.
func (s PeriodSet) Without(other PeriodSet) PeriodSet {
	return PeriodSet{s.low &^ other.low, s.high &^ other.high}
}

// Meets reports whether the sets share a period.
func (s PeriodSet) Meets(other PeriodSet) bool { return s.low&other.low|s.high&other.high != 0 }

// Differs reports whether two sets differ in any of some periods.
func (s PeriodSet) Differs(other, in PeriodSet) bool {
	return (s.low^other.low)&in.low|(s.high^other.high)&in.high != 0
}

// Shared returns the number of periods in both sets.
func (s PeriodSet) Shared(other PeriodSet) int {
	return bits.OnesCount64(s.low&other.low) + bits.OnesCount64(s.high&other.high)
}

// All yields the periods in rising order.
func (s PeriodSet) All() iter.Seq[int] {
	return func(yield func(int) bool) {
		for i, word := range [2]uint64{s.low, s.high} {
			for ; word != 0; word &= word - 1 {
				if !yield(64*i + bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}

// Mix folds a value into a hash key.
func Mix(key, value uint64) uint64 {
	key = (key ^ value ^ 0x2545f4914f6cdd1d) * 0x9e3779b97f4a7c15
	return key ^ key>>29
}
