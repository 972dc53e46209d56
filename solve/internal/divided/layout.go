package divided

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"greenup/solve/estate"
)

// layLots gathers the sources into the lots that the master mixes ways for, each with its sources' shares of it.
// Blocks that come together are mostly alike.
// The master's work grows much faster than its lots, so a large problem has several sources to each.
func (s *Solver) layLots() {
	var total float64
	each := 1
	if len(s.sources)*len(s.set.Given) > fewCells {
		each += len(s.sources) / mostLots
	}
	for sources := range slices.Chunk(s.sources, each) {
		var lot []lead
		var size float64
		for _, source := range sources {
			size += source.size
		}
		for _, source := range sources {
			lot = append(lot, lead{source.node, source.size / size})
		}
		s.lots, s.supply, total = append(s.lots, lot), append(s.supply, size), total+size
	}
	s.size = cmp.Or(total/float64(max(len(s.lots), 1)), 1)
	floats.Scale(1/s.size, s.supply)
}

// layRows finds the units, and scales the rows to them.
func (s *Solver) layRows() {
	largest := make([]float64, s.set.Entries)
	for _, t := range s.terms {
		largest[t.Figure] = max(largest[t.Figure], math.Abs(t.Weight))
	}
	for i := range s.arcs {
		s.gain = max(s.gain, s.size*math.Abs(s.arcs[i].gain))
	}
	var dearest float64
	for i := range s.set.Given {
		given := &s.set.Given[i]
		r := row{terms: s.set.Difference(given), place: -1, penalty: s.set.Problem.Penalty(given)}
		for _, t := range r.terms {
			r.scale = max(r.scale, s.size*largest[t.Figure]*math.Abs(t.Weight))
		}
		r.scale = cmp.Or(r.scale, 1)
		sign := map[bool]float64{true: 1, false: -1}[given.Upper]
		for j := range r.terms {
			r.terms[j].Weight *= sign * s.size / r.scale
		}
		_, odd := math.Modf(float64(i+1) * math.Phi)
		if r.limit, r.ease = sign*given.Fixed/r.scale, unmet*(1+odd)/4; !math.IsInf(r.penalty, 1) {
			dearest = max(dearest, r.penalty*r.scale)
		}
		s.rows = append(s.rows, r)
	}
	s.gain = cmp.Or(s.gain, dearest, 1)
	s.layMisses()
}

// layMisses gives each row a column for its miss, and each spread one for its worst.
// The rows of a spread take one scale.
func (s *Solver) layMisses() {
	spreads := map[estate.Side]*column{}
	for i := range s.rows {
		r, given := &s.rows[i], &s.set.Given[i]
		if side := given.Side(); s.set.Problem.Targets[given.Target].Spread {
			if spreads[side] == nil {
				spreads[side] = &column{lot: -1, sign: -1, gain: -r.penalty * r.scale / s.gain}
				s.spreads = append(s.spreads, spreads[side])
			}
			spreads[side].rows = append(spreads[side].rows, i)
			r.rescale(s.rows[spreads[side].rows[0]].scale)
		}
		r.penalty *= r.scale / s.gain
		r.miss, r.slack = &column{lot: -1, rows: []int{i}, sign: -1}, &column{lot: -1, rows: []int{i}, sign: 1}
		r.box(0, firstReach)
	}
	s.logical = slices.Clone(s.spreads)
}

func (r *row) rescale(scale float64) {
	for j := range r.terms {
		r.terms[j].Weight *= r.scale / scale
	}
	r.limit, r.scale = r.limit*r.scale/scale, scale
}
