package bound

import (
	"slices"

	"greenup/solve/internal/flat"
)

// Prices are those of the rules that concern whole periods. All are at least 0.
type Prices struct {
	// Over and Under are charged for each m³ above and below the flow band.
	Over, Under []float64
	// Most and Least spread the unevenness weight over the periods: each adds up
	// to the weight, so that Most·V − Least·V never exceeds the real charge.
	Most, Least []float64
	// Old is charged for each hectare below the old-forest floor.
	Old []float64
}

func newPrices(f *flat.Forest) Prices {
	even := slices.Repeat([]float64{f.Rules.UnevenWeight / float64(f.T)}, f.T)
	return Prices{
		Over: make([]float64, f.T), Under: make([]float64, f.T),
		Most: even, Least: slices.Clone(even), Old: make([]float64, f.T),
	}
}

// Clone returns a copy that shares nothing.
func (p Prices) Clone() Prices {
	return Prices{slices.Clone(p.Over), slices.Clone(p.Under), slices.Clone(p.Most), slices.Clone(p.Least), slices.Clone(p.Old)}
}

// Rates are what a set of prices comes to for each block.
type Rates struct {
	Volume    []float64 // earned for each m³ cut in each period; 0 for never
	oldBefore []float64 // the old-forest prices of all earlier periods
}

// NewRates returns the rates of no prices.
func NewRates(f *flat.Forest) Rates {
	return Rates{make([]float64, f.Stride), make([]float64, f.Stride)}
}

// Set works out the rates, and returns the part of the priced objective that
// does not depend on the schedule.
func (r Rates) Set(f *flat.Forest, p Prices) (constant float64) {
	var centre float64 // gain for each m³ of the band's centre
	for t := range f.T {
		centre += p.Over[t]*(1+f.Rules.FlowTolerance) - p.Under[t]*max(0, 1-f.Rules.FlowTolerance)
		if f.Old != nil {
			constant += p.Old[t] * f.Old.Spare[t]
			r.oldBefore[t+1] = r.oldBefore[t] + p.Old[t]
		}
	}
	if f.Rules.FlowTarget > 0 {
		constant, centre = constant+centre*f.Rules.FlowTarget, 0
	}
	for t := range f.T {
		r.Volume[t] = p.Under[t] - p.Over[t] + p.Least[t] - p.Most[t] + centre/float64(f.T)
	}
	return constant
}

// OldCharge returns the price of the old forest lost by cutting block b in period t.
func (r Rates) OldCharge(f *flat.Forest, b, t int) float64 {
	first, end := f.Old.Lost(b, t)
	return f.Area[b] * (r.oldBefore[end] - r.oldBefore[first])
}

// Step moves the prices along the excesses of a schedule with these volumes and
// this spare old forest, by the given money for each m³ and hectare of excess.
func (p Prices) Step(f *flat.Forest, volumes, oldSpare []float64, perVolume, perHectare float64) {
	if f.Rules.FlowBand {
		low, high := f.Rules.Band(volumes)
		for t, v := range volumes {
			p.Over[t] = max(0, p.Over[t]+perVolume*(v-high))
			p.Under[t] = max(0, p.Under[t]+perVolume*(low-v))
		}
	}
	if w := f.Rules.UnevenWeight; w > 0 {
		for t, v := range volumes {
			p.Most[t] += perVolume * v
			p.Least[t] -= perVolume * v
		}
		spread(p.Most, w)
		spread(p.Least, w)
	}
	for t, spare := range oldSpare {
		p.Old[t] = max(0, p.Old[t]-perHectare*spare)
	}
}

// spread moves values to the nearest list that has no negative entry and adds up to total.
func spread(values []float64, total float64) {
	level := Level(values, total)
	var sum float64
	for t, v := range values {
		values[t] = max(0, v-level)
		sum += values[t]
	}
	for t := range values { // rounding must not leave the sum above or below the total
		if sum > 0 {
			values[t] *= total / sum
		} else {
			values[t] = total / float64(len(values))
		}
	}
}

// Level returns the level above which the values' parts add up to total.
func Level(values []float64, total float64) float64 {
	level := slices.Max(values) - total
	for range values {
		sum, above := -total, 0.0
		for _, v := range values {
			if v >= level {
				sum, above = sum+v, above+1
			}
		}
		if above == 0 || sum/above <= level {
			break
		}
		level = sum / above
	}
	return level
}
