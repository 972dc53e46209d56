package bound

// floorStep slows the floors' prices, as periodStep does those of the targets.
const floorStep = 0.3

// floors are rows that see lumps, in a forest whose blocks are all tabled. Each period must yield some least volume,
// and still does if no cut counts for more than that. So a part of a large block cannot stand in for a small one.
type floors struct {
	least           float64
	prices, reached []float64 // by period, with the least volume as the unit
}

// newFloors returns nil if there is no least volume.
func newFloors(least float64, prices []float64) *floors {
	if least <= 0 {
		return nil
	}
	return &floors{least, prices, make([]float64, len(prices))}
}

// stepFloors moves their prices by the last solution, and pays them to the cuts. It returns what they add to the bound.
func (d *Dual) stepFloors(size float64) (constant float64) {
	f := d.floors
	if f == nil {
		return 0
	}
	clear(f.reached)
	for b, first := range d.first {
		if int(first) < d.T {
			f.reached[first] += min(d.choices[b*d.Stride+int(first)].volume/f.least, 1)
		}
	}
	size = floorStep * min(size, steadyStep) * d.Money / max(1, float64(d.N)/float64(d.T))
	for t, reached := range f.reached {
		f.prices[t] = max(0, f.prices[t]+size*(1-reached))
		constant -= f.prices[t]
	}
	each := 1 / f.least
	for b := range d.N {
		choices, gains := d.choices[b*d.Stride:][:d.T], d.gain[b*d.Stride:][:d.T]
		for t, price := range f.prices[:d.T] {
			if price > 0 {
				gains[t] += price * min(choices[t].volume*each, 1)
			}
		}
	}
	return constant
}
