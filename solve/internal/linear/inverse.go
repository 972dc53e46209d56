package linear

// An inverse is that of the basis, as a product of matrices that each differ from the identity in one
// column: first the basis's two triangular factors, and then one for each step since.
type inverse struct {
	etas    []eta
	entries []Entry
	// So many of those come from the factors.
	factorEtas, factorEntries int
	spent                     int // on the others, by all the solves since
}

type eta struct {
	row, first, end int32
	scale           float64 // 1 over the pivot
}

// end makes a factor of the entries added since the last one.
func (v *inverse) end(row int32, pivot float64) {
	var first int32
	if len(v.etas) > 0 {
		first = v.etas[len(v.etas)-1].end
	}
	if end := int32(len(v.entries)); end > first || pivot != 1 {
		v.etas = append(v.etas, eta{row, first, end, 1 / pivot})
	}
}

func (v *inverse) updates() int { return len(v.etas) - v.factorEtas }

// stale reports whether the steps' factors have cost more than a new start would.
func (v *inverse) stale() bool {
	const mostUpdates, costOfEntry = 200, 40
	return v.updates() > mostUpdates || v.spent > costOfEntry*(v.factorEntries+len(v.etas)+100)
}

func (v *inverse) copy(from *inverse) {
	v.etas, v.entries = append(v.etas[:0], from.etas...), append(v.entries[:0], from.entries...)
	v.factorEtas, v.factorEntries, v.spent = from.factorEtas, from.factorEntries, 0
}

// solve multiplies a column by the inverse, and returns the work done.
func (v *inverse) solve(x []float64) (work int) {
	entries := v.entries
	for i := range v.etas {
		e := &v.etas[i]
		if x[e.row]*x[e.row] < tiny*tiny {
			continue
		}
		value := x[e.row] * e.scale
		x[e.row] = value
		for _, entry := range entries[e.first:e.end] {
			x[entry.At] -= value * entry.Value
		}
		work += int(e.end - e.first)
	}
	return work + len(v.etas)
}

// solveTransposed does the same for a row.
func (v *inverse) solveTransposed(y []float64) (work int) {
	entries := v.entries
	for i := len(v.etas) - 1; i >= 0; i-- {
		e := &v.etas[i]
		sum := y[e.row]
		for _, entry := range entries[e.first:e.end] {
			sum -= y[entry.At] * entry.Value
		}
		y[e.row] = sum * e.scale
	}
	v.spent += 2 * (len(entries) - v.factorEntries)
	return len(entries) + len(v.etas)
}
