// Package money turns sums of money into the integers that a minimum cut needs.
package money

import (
	"fmt"
	"math"

	"greenup/solve/mincut"
)

// Largest is the largest single sum that Decimal takes.
const Largest = 1e15

// room is what rounded sums may add up to, with some to spare for the rounding.
const room = mincut.MaxTotal / 4

// A Unit is the number of integer steps in one of money.
type Unit float64

// Binary returns the finest power of two in which sums adding up to total fit a
// network. Scaling by it is exact, so Up and Down are true bounds.
func Binary(total float64) Unit {
	_, exponent := math.Frexp(total / room)
	return Unit(math.Ldexp(1, min(-exponent, 1000)))
}

// Decimal returns the finest power of ten in which sums of at most largest,
// adding up to total, fit a network. Round then recovers sums as they were
// typed, so that 0.1 and 0.2 tie with 0.3. It refuses to go below whole numbers.
func Decimal(largest, total float64) (Unit, error) {
	if !(largest <= Largest && total <= room) {
		return 0, fmt.Errorf("sums of up to %.3g, and %.3g in all, would overflow the limits of %.0e and %.1e: "+
			"use larger units", largest, total, Largest, float64(room))
	}
	return Unit(math.Pow10(int(min(math.Log10(Largest/largest), math.Log10(room/total), 300)))), nil
}

// Up rounds a sum up to whole steps.
func (u Unit) Up(sum float64) int64 { return int64(math.Ceil(sum * float64(u))) }

// Down rounds a sum down to whole steps.
func (u Unit) Down(sum float64) int64 { return int64(math.Floor(sum * float64(u))) }

// Round rounds a sum to the nearest step.
func (u Unit) Round(sum float64) int64 { return int64(math.Round(sum * float64(u))) }

// Sum turns steps back into money.
func (u Unit) Sum(steps int64) float64 { return float64(steps) / float64(u) }
