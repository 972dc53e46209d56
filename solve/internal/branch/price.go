package branch

import "math"

// Every bound and every fixed column comes from this file, by sums that hold for any prices at all. So no
// rounding or failure in a solver can give a false bound.

// sumRounding is the share of the size of a sum's terms that is added for the rounding in it.
const sumRounding = 1e-13

// A pricing is what prices on some rows leave of the columns' gains.
type pricing struct {
	reduced []float64
	best    []float64 // of each block's regimes
	bound   float64
}

// price returns a bound on the gains, times a weight, of the plans in a domain that keep the rows. The rows that give
// each block one regime are kept, and not priced.
// With a weight of 0, a bound below 0 proves that there is no such plan.
func (p *pricing) price(d *domain, rows []*row, prices []float64, weight float64) float64 {
	p.reduced, p.best = append(p.reduced[:0], d.gain...), p.best[:0]
	if weight == 0 {
		clear(p.reduced)
	}
	var sum, size float64
	for i := d.N; i < len(rows); i++ {
		price, r := prices[i], rows[i]
		if price == 0 || price < 0 && r.Span > 0 {
			continue
		}
		sum, size = sum+price*r.Limit, size+math.Abs(price)*(math.Abs(r.Limit)+r.Span+float64(len(r.Entries)))
		for _, e := range r.Entries {
			p.reduced[e.At] -= price * e.Value
		}
	}
	for b := range d.N {
		best := math.Inf(-1)
		for j := d.start[b]; j < d.start[b+1]; j++ {
			if d.high[j] != 0 && !(p.reduced[j] <= best) {
				best = p.reduced[j]
			}
		}
		p.best, sum, size = append(p.best, best), sum+best, size+math.Abs(best)
	}
	for j := int(d.builtAt); j < len(p.reduced); j++ {
		most := p.reduced[j] * d.low[j]
		if p.reduced[j] > 0 {
			most = p.reduced[j] * d.high[j]
		}
		sum, size = sum+most, size+math.Abs(most)
	}
	if p.bound = sum + sumRounding*size; math.IsNaN(p.bound) {
		p.bound = math.Inf(1)
	}
	return p.bound
}

// fix rules out each choice that would take the last bound, which was for the gains, down to a cutoff.
func (p *pricing) fix(d *domain, cutoff float64) {
	lead := p.bound - cutoff
	if math.IsInf(lead, 1) {
		return
	}
	for j, b := range d.owner {
		if p.best[b]-p.reduced[j] > lead {
			d.bar(int32(j))
		}
	}
	for j := d.builtAt; j < d.pairsAt; j++ {
		switch {
		case d.low[j] == d.high[j]:
		case p.reduced[j] > lead:
			d.need(j)
		case -p.reduced[j] > lead:
			d.forgo(j)
		}
	}
}
