package bound

import (
	"context"
	"slices"

	"greenup/solve/internal/flat"
)

// A Shortfall is a row that must hold, with the least excess that any plan leaves it.
type Shortfall struct {
	Row    int
	Excess float64
}

// Shortfalls returns the rows that no plan can keep, even with every other rule dropped. Only one that the
// least plan breaks can be among them. It is cut short if ctx ends.
func Shortfalls(ctx context.Context, f *flat.Forest) (found []Shortfall) {
	least, pricing := f.NewState(f.Plan(nil)), f.NewPricing()
	prices, rates, gains := make(Prices, len(f.Rows)), make([]float64, len(f.Feeds)), make([]float64, f.Stride)
	var picks []uint8
	for i := range f.Rows {
		r := &f.Rows[i]
		if !r.Hard() || !least.Missed(r, r.Excess(least.Figures)) || ctx.Err() != nil {
			continue
		}
		prices[i] = 1
		excess := -f.Rates(prices, rates)
		prices[i] = 0
		for _, block := range f.ByGraph {
			b, g := int(block), f.Graphs[block]
			if f.PriceFigures(pricing, b, rates) {
				picks = slices.Grow(picks[:0], g.Nodes())[:g.Nodes()]
				g.Price(pricing, picks, gains)
				excess -= slices.Max(gains)
			}
		}
		// The margin is wider than the rounding that Evaluate forgives.
		if least.Missed(r, excess/1000) {
			found = append(found, Shortfall{i, excess})
		}
	}
	return found
}
