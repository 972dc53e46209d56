package tuned

import (
	"gonum.org/v1/gonum/mat"
)

// An outlook says how dear it will be to bring the tight figures to their limits with the options that
// are still undecided. Those move several figures at once, so some mixes of misses are far easier
// to make good than others; it takes their sum for a normal distribution.
type outlook struct {
	size    int       // the tight figures are the first so many of the beam's
	aims    []float32 // where their changes should end
	give    *mat.SymDense
	inverse []float32 // of the give, when it was last settled
	factors mat.Cholesky
	dense   mat.SymDense
	step    []float32 // what the option being decided adds to a node's slopes
}

// open starts with no undecided option.
func (o *outlook) open(limits []limit, mostTight int) {
	o.aims = o.aims[:0]
	for o.size = 0; o.size < min(len(limits), mostTight) && limits[o.size].tight(); o.size++ {
		o.aims = append(o.aims, float32(limits[o.size].aim))
	}
	o.give, o.dense = mat.NewSymDense(max(o.size, 1), nil), mat.SymDense{}
	for i := range o.size {
		o.give.SetSym(i, i, limits[i].spread)
	}
	o.inverse, o.step = make([]float32, o.size*o.size), make([]float32, o.size)
}

// count adds an option's give, or with a negative weight takes it away.
func (o *outlook) count(changes []change, weight float64) {
	for i, a := range changes {
		for _, b := range changes[:i+1] {
			if int(max(a.at, b.at)) < o.size {
				row, column := int(a.at), int(b.at)
				o.give.SetSym(row, column, o.give.At(row, column)+weight*float64(a.amount)*float64(b.amount))
			}
		}
	}
}

// settle takes up the present give.
func (o *outlook) settle() {
	if o.size == 0 || !o.factors.Factorize(o.give) {
		return
	}
	_ = o.factors.InverseTo(&o.dense) // it only warns of a poor condition, which a steer can bear
	for i := range o.inverse {
		o.inverse[i] = float32(o.dense.At(i/o.size, i%o.size))
	}
}

// slopes fills in those of the outlook's cost, at a node with these figures.
func (o *outlook) slopes(figures, slopes []float32) {
	misses := o.step
	for i := range misses {
		misses[i] = figures[i] - o.aims[i]
	}
	for i := range slopes {
		var slope float32
		for j, weight := range o.inverse[i*o.size:][:len(misses)] {
			slope += weight * misses[j]
		}
		slopes[i] = slope
	}
}

// cost returns the outlook's cost at a node.
func (o *outlook) cost(figures, slopes []float32) float64 {
	var cost float32
	for i, slope := range slopes {
		cost += slope * (figures[i] - o.aims[i])
	}
	return float64(cost) / 2
}

// consider sets the step of an option, and returns what it costs at a node with no slopes.
func (o *outlook) consider(changes []change) float64 {
	clear(o.step)
	for _, c := range changes {
		if int(c.at) < o.size {
			for j, weight := range o.inverse[int(c.at)*o.size:][:len(o.step)] {
				o.step[j] += weight * c.amount
			}
		}
	}
	return o.along(changes, o.step) / 2
}

// along returns what an option costs on these slopes.
func (o *outlook) along(changes []change, slopes []float32) float64 {
	var cost float32
	for _, c := range changes {
		if int(c.at) < len(slopes) {
			cost += slopes[c.at] * c.amount
		}
	}
	return float64(cost)
}
