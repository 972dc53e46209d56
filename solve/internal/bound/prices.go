package bound

import (
	"slices"

	"greenup/solve"
	"greenup/solve/internal/flat"
)

// Prices are charged for each unit of excess in the forest's rows. None is below 0 or above
// its row's penalty, and those of a spread add up to no more than that.
type Prices []float64

func newPrices(f *flat.Forest) Prices {
	p := make(Prices, len(f.Rows))
	for _, rows := range f.Spreads {
		for _, i := range rows {
			p[i] = f.Rows[i].Penalty / float64(len(rows))
		}
	}
	return p
}

// Limit moves the prices to the nearest that keep their limits.
func (p Prices) Limit(f *flat.Forest) {
	var room [solve.MaxPeriods]float64
	for _, rows := range f.Spreads {
		values, total := room[:0], f.Rows[rows[0]].Penalty
		for _, i := range rows {
			values = append(values, p[i])
		}
		level, sum := max(0, Level(values, total)), 0.0
		for _, i := range rows {
			p[i] = max(0, p[i]-level)
			sum += p[i]
		}
		for _, i := range rows { // rounding must not leave the sum above the total
			p[i] *= total / max(sum, total)
		}
	}
	for i, price := range p {
		p[i] = min(max(price, 0), f.Rows[i].Penalty)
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
