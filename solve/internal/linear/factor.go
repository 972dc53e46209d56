package linear

import (
	"math"
	"slices"
)

const (
	// threshold is the least share of its column's largest entry that a pivot may be.
	threshold = 0.05
	// longColumn is the length from which columns are no longer told apart by it.
	longColumn = 24
)

// A factoriser eliminates the basis's columns in an order that keeps its factors sparse (Markowitz's).
// The lists of short rows and columns may be out of date, so what is taken from them is checked.
type factoriser struct {
	columns   []pending
	inRow     [][]int32 // the columns with an entry in each row
	count     []int32   // how many of those are left; -1 once the row has its pivot
	shortRows [3][]int32
	byLength  [longColumn + 1][]int32
	order     []int32 // of the columns eliminated
	where     []int32 // by row: 1 more than its place in the column being changed, or 0
	work      int
}

// A pending column has its entries in the rows that have their pivots first.
type pending struct {
	basic
	entries []Entry
	settled int
	row     int32 // of its pivot
	pivot   float64
	done    bool
}

func (c *pending) active() []Entry { return c.entries[c.settled:] }

func (c *pending) largest() (most float64) {
	for _, e := range c.active() {
		if a := math.Abs(e.Value); a > most {
			most = a
		}
	}
	return most
}

func (c *pending) find(row int32) int {
	i := c.settled
	for c.entries[i].At != row {
		i++
	}
	return i
}

// factorise makes the inverse afresh, and puts each basic variable in the place of its pivot's row.
// A column that depends on the others gives way to a slack.
func (s *Simplex) factorise() {
	f, v := &s.factors, &s.inverse
	s.layBasis()
	*v = inverse{etas: v.etas[:0], entries: v.entries[:0]}
	for range f.columns {
		c, row := f.choose()
		if row >= 0 {
			f.eliminate(c, row, v)
			continue
		}
		column := &f.columns[c]
		column.done, s.place[column.variable], s.side[column.variable] = true, -1, 1
		for _, e := range column.active() {
			f.count[e.At]--
		}
	}
	for _, c := range slices.Backward(f.order) {
		column := &f.columns[c]
		v.entries = append(v.entries, column.entries[:column.settled]...)
		v.end(column.row, column.pivot)
		s.basis[column.row] = column.basic
	}
	for i := range s.basis {
		if f.count[i] >= 0 {
			s.basis[i] = basic{variable: int32(s.n + i), weight: 1}
		}
		s.place[s.basis[i].variable] = int32(i)
	}
	v.factorEtas, v.factorEntries = len(v.etas), len(v.entries)
	s.work += f.work + 10*len(v.entries) + 30*len(f.columns)
}

// layBasis puts the basic slacks in their own rows, and hands the factoriser the other variables.
func (s *Simplex) layBasis() {
	f := &s.factors
	f.columns, f.order, f.work = f.columns[:0], f.order[:0], 0
	f.inRow, f.count, f.where = sized(f.inRow, s.m), sized(f.count, s.m), sized(f.where, s.m)
	for i := range f.count {
		f.inRow[i], f.count[i] = f.inRow[i][:0], 0
	}
	for _, b := range s.basis {
		if i := int(b.variable) - s.n; i >= 0 {
			f.count[i], s.tau[i] = -1, b.weight
		}
	}
	for i := range f.byLength {
		f.byLength[i] = f.byLength[i][:0]
	}
	for _, b := range s.basis {
		if int(b.variable) < s.n {
			f.add(b, s.column(b.variable))
		}
	}
	f.shortRows[1], f.shortRows[2] = f.shortRows[1][:0], f.shortRows[2][:0]
	for i, count := range f.count {
		if f.listRow(int32(i)); count < 0 {
			s.basis[i] = basic{variable: int32(s.n + i), weight: s.tau[i]}
		}
	}
}

func (f *factoriser) add(b basic, entries []Entry) {
	c := int32(len(f.columns))
	f.columns = slices.Grow(f.columns, 1)[:c+1]
	own, front, back := sized(f.columns[c].entries, len(entries)), 0, len(entries)
	for _, e := range entries {
		if f.count[e.At] < 0 {
			own[front], front = e, front+1
			continue
		}
		back--
		own[back], f.inRow[e.At] = e, append(f.inRow[e.At], c)
		f.count[e.At]++
	}
	f.columns[c] = pending{basic: b, entries: own, settled: front}
	f.listColumn(c)
}

func (f *factoriser) length(c int32) int {
	return min(len(f.columns[c].entries)-f.columns[c].settled, longColumn)
}

func (f *factoriser) listColumn(c int32) {
	f.byLength[f.length(c)] = append(f.byLength[f.length(c)], c)
}

func (f *factoriser) listRow(row int32) {
	if n := f.count[row]; n == 1 || n == 2 {
		f.shortRows[n] = append(f.shortRows[n], row)
	}
}

// shortest returns a column of a length, or -1.
func (f *factoriser) shortest(length int) int32 {
	for list := &f.byLength[length]; len(*list) > 0; *list = (*list)[:len(*list)-1] {
		if c := (*list)[len(*list)-1]; !f.columns[c].done && f.length(c) == length {
			return c
		}
	}
	return -1
}

// choose returns the next pivot; its row is -1 if the column has none. Short columns and short rows take turns.
func (f *factoriser) choose() (c, row int32) {
	for length := 0; ; length++ {
		if c = f.shortest(length); c >= 0 && length <= 1 {
			return c, f.bestRow(c)
		}
		if length == 1 || length == 2 {
			if c, row := f.inShortRow(length); c >= 0 {
				return c, row
			}
		}
		if c >= 0 {
			return c, f.bestRow(c)
		}
	}
}

// bestRow returns the shortest row in which a column has a safe pivot, or -1.
func (f *factoriser) bestRow(c int32) (row int32) {
	row, least := -1, max(threshold*f.columns[c].largest(), 1e-9)
	for _, e := range f.columns[c].active() {
		if math.Abs(e.Value) >= least && (row < 0 || f.count[e.At] < f.count[row]) {
			row = e.At
		}
	}
	return row
}

// inShortRow returns a safe pivot in a row of a length, in the shortest column that has one; or -1.
func (f *factoriser) inShortRow(length int) (best, row int32) {
	best = -1
	for list := &f.shortRows[length]; len(*list) > 0 && best < 0; *list = (*list)[:len(*list)-1] {
		if row = (*list)[len(*list)-1]; int(f.count[row]) != length {
			continue
		}
		for _, c := range f.inRow[row] {
			column := &f.columns[c]
			if column.done || best >= 0 && f.length(c) >= f.length(best) {
				continue
			}
			if math.Abs(column.entries[column.find(row)].Value) >= max(threshold*column.largest(), 1e-9) {
				best = c
			}
		}
	}
	return best, row
}

// eliminate adds a pivot's column to the lower factor, and takes its multiples from the other columns in its row.
func (f *factoriser) eliminate(c, row int32, v *inverse) {
	column, first := &f.columns[c], len(v.entries)
	column.done, column.row, column.pivot = true, row, column.entries[column.find(row)].Value
	f.order, f.count[row] = append(f.order, c), -1
	for _, e := range column.active() {
		if e.At == row {
			continue
		}
		if f.count[e.At]--; math.Abs(e.Value) > tiny {
			v.entries = append(v.entries, Entry{e.At, e.Value / column.pivot})
		}
	}
	v.end(row, 1)
	for _, k := range f.inRow[row] {
		other := &f.columns[k]
		if other.done {
			continue
		}
		i := other.find(row)
		e := other.entries[i]
		other.entries[i], other.entries[other.settled] = other.entries[other.settled], e
		if other.settled++; len(v.entries) > first && e.Value != 0 {
			f.subtract(k, v.entries[first:], e.Value)
		}
		f.listColumn(k)
	}
	for _, e := range column.active() {
		f.listRow(e.At)
	}
}

func (f *factoriser) subtract(c int32, entries []Entry, times float64) {
	column := &f.columns[c]
	for i := column.settled; i < len(column.entries); i++ {
		f.where[column.entries[i].At] = int32(i + 1)
	}
	for _, e := range entries {
		if i := f.where[e.At]; i > 0 {
			column.entries[i-1].Value -= times * e.Value
			continue
		}
		column.entries, f.inRow[e.At] = append(column.entries, Entry{e.At, -times * e.Value}), append(f.inRow[e.At], c)
		f.count[e.At]++
	}
	for _, e := range column.active() {
		f.where[e.At] = 0
	}
	f.work += 4 * len(column.active())
}
