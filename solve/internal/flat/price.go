package flat

import (
	"slices"

	"greenup/solve/internal/graph"
)

// Price sets a pricing to block b's own value plus these rates on the figures, under a ceiling
// on each period's volume. It leaves the prices of openings alone.
func (f *Forest) Price(p *graph.Pricing, b int, rates []float64, ceiling float64) {
	f.rate(p, b, rates)
	block := &f.Blocks[b]
	p.Margin, p.Ceiling = block.Margin, f.Headroom(b, ceiling)
	for t, discount := range f.Discount[:f.T] {
		p.Slots[t] += block.Price * discount
	}
}

// PriceFigures sets a new pricing to the rates alone, and reports whether any of them reaches block b.
func (f *Forest) PriceFigures(p *graph.Pricing, b int, rates []float64) bool {
	f.rate(p, b, rates)
	return slices.ContainsFunc(p.Slots, func(rate float64) bool { return rate != 0 })
}

func (f *Forest) rate(p *graph.Pricing, b int, rates []float64) {
	for c, post := range f.Posts(b) {
		slots := p.Slots[c*f.T:][:f.T]
		for t, rate := range rates[post.Figure:][:len(slots)] {
			slots[t] = post.Weight * rate
		}
	}
}

// Worth returns the value of a regime of block b, plus what it earns under rates on the figures.
func (f *Forest) Worth(b int, r *graph.Regime, rates []float64) float64 {
	worth, posts := f.Value(b, r), f.Posts(b)
	for _, t := range r.Terms {
		post := &posts[t.Channel]
		worth += post.Weight * t.Amount * rates[post.Figure+int32(t.Period)]
	}
	return worth
}
