package bound

import (
	"cmp"
	"math"
	"slices"

	"greenup/solve/internal/flat"
)

// A term is one variable of a row, with its coefficient.
type term struct {
	variable int32
	weight   float32
}

// A row says that its terms add up to at most 0 in every legal schedule.
type row struct {
	start, end int32 // its terms
	key        uint64
	price      float64
	scale      float64 // the money at stake, which sizes its steps
	momentum   float64
	idle       int // rounds for which its price has been 0
}

// rows holds the rows being priced. Only those that the relaxed solutions break
// are taken in, and those that stay unpriced are dropped again.
type rows struct {
	list  []row
	terms []term
	known map[uint64]bool
}

// add takes in a row unless it is there already. A clash of keys only loses a row.
func (r *rows) add(terms []term, scale float64) {
	slices.SortFunc(terms, func(a, b term) int { return cmp.Compare(a.variable, b.variable) })
	var key uint64
	for _, t := range terms {
		key = flat.Mix(key, uint64(t.variable)|uint64(math.Float32bits(t.weight))<<32)
	}
	if r.known[key] {
		return
	}
	r.known[key] = true
	r.list = append(r.list, row{start: int32(len(r.terms)), end: int32(len(r.terms) + len(terms)), key: key, scale: scale})
	r.terms = append(r.terms, terms...)
}

// prune drops the rows that have had no price for several rounds.
func (r *rows) prune() {
	kept, end := r.list[:0], int32(0)
	for _, row := range r.list {
		row.idle++
		if row.idle > 4 {
			delete(r.known, row.key)
			continue
		}
		n := int32(copy(r.terms[end:], r.terms[row.start:row.end]))
		row.start, row.end, end = end, end+n, end+n
		kept = append(kept, row)
	}
	r.list, r.terms = kept, r.terms[:end]
}

// step moves each price along its row's excess in the last solution, and charges it to the gains.
func (r *rows) step(chosen []float32, gain []float64, size float64) {
	for i := range r.list {
		row := &r.list[i]
		terms := r.terms[row.start:row.end]
		var excess float32
		for _, t := range terms {
			excess += t.weight * chosen[t.variable]
		}
		row.momentum = momentum*row.momentum + (1-momentum)*float64(excess)
		price := row.price + size*row.scale*row.momentum
		if price <= 0 {
			row.price = 0
			continue
		}
		row.price, row.idle = price, 0
		for _, t := range terms {
			gain[t.variable] -= price * float64(t.weight)
		}
	}
}
