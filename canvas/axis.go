package canvas

import (
	"math"

	"greenup/internal/words"
)

func finite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }

// An axis is a range of values with round ticks.
type axis struct {
	low, high, step float64
	used            bool
}

func (a *axis) include(values ...float64) {
	for _, v := range values {
		if !finite(v) {
			continue
		}
		if !a.used {
			a.low, a.high, a.used = v, v, true
		}
		a.low, a.high = min(a.low, v), max(a.high, v)
	}
}

// settle adds a margin, which never crosses zero, and chooses about so many ticks.
func (a *axis) settle(ticks float64) {
	margin := (a.high - a.low) * 0.06
	if size := max(math.Abs(a.low), math.Abs(a.high)); margin <= size*1e-10 {
		margin = size * 0.01
	}
	if margin == 0 {
		a.high = 1
	}
	if a.low >= 0 {
		a.low = max(a.low-margin, 0)
	} else {
		a.low -= margin
	}
	a.high += margin
	a.step = roundDown(1.5 * (a.high - a.low) / max(ticks, 3))
}

func (a axis) ticks() []float64 {
	var ticks []float64
	for i := math.Ceil(a.low / a.step); i*a.step <= a.high && len(ticks) < 100; i++ {
		ticks = append(ticks, i*a.step)
	}
	return ticks
}

func (a axis) label(v float64) string {
	if v == 0 {
		return "0"
	}
	if max(-a.low, a.high) >= 2e6 && a.step >= 1e4 {
		return words.Number(v/1e6, decimalsFor(a.step/1e6)) + " M"
	}
	return words.Number(v, decimalsFor(a.step))
}

// place maps a value to pixels, given the pixels of the axis's two ends.
func (a axis) place(v, from, to float64) float64 {
	return from + (v-a.low)/(a.high-a.low)*(to-from)
}
