package flat

import "math"

// A Score ranks plans: first by how far they are from legal, then by objective.
type Score struct {
	Objective float64
	// Excess is 0 for a legal plan. It adds up the misses of the flow band, the
	// old-forest floor and the violations allowed, each in typical blocks.
	Excess float64
}

// Worst is beaten by every plan.
var Worst = Score{math.Inf(-1), math.Inf(1)}

// Beats reports whether s ranks above other.
func (s Score) Beats(other Score) bool {
	if s.Excess != other.Excess {
		return s.Excess < other.Excess
	}
	return s.Objective > other.Objective
}

// rounding is the relative miss put down to the order of additions. It is
// smaller than the one Evaluate forgives.
const rounding = 1e-11

// ScoreOf returns the standing of a plan with these figures.
func (f *Forest) ScoreOf(net float64, volumes, oldSpare []float64, violations int) Score {
	low, high := f.Rules.Band(volumes)
	least, most := volumes[0], volumes[0]
	excess := float64(max(0, violations-f.Rules.MaxViolations))
	for _, v := range volumes {
		least, most = min(least, v), max(most, v)
		if miss := max(low-v, v-high); miss > rounding*max(v, f.Volume) {
			excess += miss / f.Volume
		}
	}
	for _, spare := range oldSpare {
		if -spare > rounding*f.Hectares*float64(f.N) {
			excess -= spare / f.Hectares
		}
	}
	return Score{net - f.Rules.UnevenWeight*(most-least), excess}
}

// Range returns two figures between which every plan's objective lies.
func (f *Forest) Range() (lowest, highest float64) {
	for b := range f.N {
		var least, most, volume float64
		for _, c := range f.Choices[b*f.Stride:][:f.T] {
			least, most, volume = min(least, c.Margin), max(most, c.Margin), max(volume, c.Volume)
		}
		lowest, highest = lowest+least-f.Rules.UnevenWeight*volume, highest+most
	}
	for _, cost := range f.Cost {
		lowest -= cost
	}
	return lowest - f.Money, highest
}
