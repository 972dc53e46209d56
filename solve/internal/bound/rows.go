package bound

import (
	"cmp"
	"math"
	"slices"

	"greenup/solve/internal/graph"
)

// mostIdle is the number of rounds for which a row is kept without a price.
const mostIdle = 4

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

	arranged   int // the leading rows that are in order
	spareList  []row
	spareTerms []term
}

// add takes in a row unless it is there already. A clash of keys only loses a row.
func (r *rows) add(terms []term, scale float64) {
	slices.SortFunc(terms, func(a, b term) int { return cmp.Compare(a.variable, b.variable) })
	var key uint64
	for _, t := range terms {
		key = graph.Mix(key, uint64(t.variable)|uint64(math.Float32bits(t.weight))<<32)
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
	kept := r.list[:0]
	for _, row := range r.list {
		if row.idle++; row.idle > mostIdle {
			delete(r.known, row.key)
		} else {
			kept = append(kept, row)
		}
	}
	r.list, r.arranged = kept, len(kept)
}

// arrange merges the rows added since prune with the others, in the order of their first
// variables. A step then passes once over the variables, which keeps a large forest in the cache.
func (r *rows) arrange() {
	first := func(row row) int32 { return r.terms[row.start].variable }
	old, added := r.list[:r.arranged], r.list[r.arranged:]
	slices.SortFunc(added, func(a, b row) int { return cmp.Or(cmp.Compare(first(a), first(b)), cmp.Compare(a.start, b.start)) })
	list, terms := slices.Grow(r.spareList[:0], len(r.list)), slices.Grow(r.spareTerms[:0], len(r.terms))
	for len(old)+len(added) > 0 {
		from := &added
		if len(added) == 0 || len(old) > 0 && first(old[0]) <= first(added[0]) {
			from = &old
		}
		row, start := (*from)[0], int32(len(terms))
		terms = append(terms, r.terms[row.start:row.end]...)
		row.start, row.end = start, int32(len(terms))
		list, *from = append(list, row), (*from)[1:]
	}
	r.list, r.terms, r.spareList, r.spareTerms = list, terms, r.list, r.terms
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
