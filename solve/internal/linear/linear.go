// Package linear solves sparse linear programmes in which every variable has two bounds. It is made
// for branching: a solver starts from where another programme's ended, and may stop at any step.
//
// Nothing here is proof against rounding. Its prices are good ones, from which the caller works out a bound.
package linear

import "slices"

// A Solver maximises the sum of its columns' gains. The lists that it returns last until it is next used.
type Solver interface {
	Load(from *Start, gain, low, high []float64)
	// Copy takes up the programme of another solver of the same kind as it stands, until that one's next Load.
	Copy(Solver)
	// Narrow moves the columns' bounds inward.
	Narrow(low, high []float64)
	// Solve takes at most so many steps.
	Solve(steps int, cutoff float64) Status
	Values() []float64
	Prices() []float64
	// Ray returns, once Solve has found no feasible solution, a direction in which the prices
	// lower the objective without end.
	Ray() []float64
	// Binds reports whether the solution rests on the i-th row.
	Binds(i int) bool
	// Save returns where the solver stands, less the rows that neither bind nor are kept, and with more rows.
	Save(keep func(i int) bool, more []*Row) *Start
	// Work counts the entries passed over, which measures time in a way that repeats.
	Work() int
}

// A Status says why Solve stopped.
type Status int

// The reasons.
const (
	Optimal Status = iota
	Infeasible
	Beaten // the objective is below the cutoff
	Unfinished
)

// An Entry is one coefficient of a row or a column.
type Entry struct {
	At    int32
	Value float64
}

// A Row says that its entries add up to at most Limit.
// They cannot come to less than Limit less Span; or if that is 0, they must not.
type Row struct {
	Entries     []Entry
	Limit, Span float64
	Key         uint64 // for the caller
}

// A Start is a programme's rows, with where a solver is to begin.
type Start struct {
	Rows []*Row
	// Basic has a variable for each row. The slack of the i-th row is numbered i after the last column.
	Basic []int32

	weights        []float32 // for each basic variable, the squared length of its row of the inverse
	values, prices []float32
}

// Bytes returns about how much memory it takes, without the rows' entries.
func (s *Start) Bytes() int { return 16*len(s.Rows) + 4*len(s.values) }

// A matrix holds the rows by row and by column.
type matrix struct {
	rows                  []*Row
	byRow, byColumn       []Entry
	rowStart, columnStart []int32
}

func (a *matrix) row(i int) []Entry      { return a.byRow[a.rowStart[i]:a.rowStart[i+1]] }
func (a *matrix) column(j int32) []Entry { return a.byColumn[a.columnStart[j]:a.columnStart[j+1]] }

func sized[T any](list []T, n int) []T { return slices.Grow(list[:0], n)[:n] }

// lay copies the rows' entries in the columns that matter, and returns the work done.
func (a *matrix) lay(columns int, matters func(j int32) bool) (work int) {
	byRow, start := a.byRow[:0], sized(a.columnStart, columns+2)
	start[0], start[1] = 0, 0
	for j := range int32(columns) {
		if start[j+2] = -1; matters(j) {
			start[j+2] = 0
		}
	}
	a.rowStart = append(a.rowStart[:0], 0)
	for _, r := range a.rows {
		for _, e := range r.Entries {
			if start[e.At+2] >= 0 {
				byRow = append(byRow, e)
				start[e.At+2]++
			}
		}
		a.rowStart, work = append(a.rowStart, int32(len(byRow))), work+4*len(r.Entries)
	}
	for j := range columns {
		start[j+2] = max(start[j+2], 0) + start[j+1]
	}
	a.byRow, a.byColumn, a.columnStart = byRow, sized(a.byColumn, len(byRow)), start
	for i := range a.rows {
		for _, e := range a.row(i) {
			a.byColumn[start[e.At+1]] = Entry{int32(i), e.Value}
			start[e.At+1]++
		}
	}
	return work
}
