package linear

import "math"

const (
	primalSlack = 1e-7 // by which a variable may pass its bound
	dualSlack   = 1e-9 // by which a reduced gain may have the wrong sign
	leastPivot  = 1e-7
	tiny        = 1e-12 // stands for 0
)

// A Simplex is a Solver by the dual simplex method. It is exact, and the quicker for a small programme.
type Simplex struct {
	*matrix
	n, m int
	work int

	// By variable:
	gain, reduced, low, high, x []float64
	side                        []float64 // 1 at its lower bound, -1 at its upper, and 0 if it is fixed or basic
	place                       []int32   // in the basis, or -1

	basis     []basic
	objective float64
	inverse   inverse
	leaving   float64 // 1 if the variable that last had to leave was too high, or else -1

	scratch
}

// A basic is a basic variable, with what the choice of one to leave looks at.
type basic struct {
	x, low, high, weight float64
	variable             int32
}

type scratch struct {
	own                         matrix
	factors                     factoriser
	rho, entering, tau, shifted []float64 // by row
	alpha                       []float64 // by variable; all 0 between steps
	touched                     []int32
	pivotRow                    []Entry
	breaks                      []breakpoint
}

// Work is as in Solver.
func (s *Simplex) Work() int { return s.work }

// Load takes up a programme. The basis need not be feasible, nor even regular.
func (s *Simplex) Load(b *Start, gain, low, high []float64) {
	s.matrix, s.n, s.m = &s.own, len(gain), len(b.Rows)
	s.rows = append(s.rows[:0], b.Rows...)
	s.gain, s.low, s.high = append(s.gain[:0], gain...), append(s.low[:0], low...), append(s.high[:0], high...)
	for _, r := range s.rows {
		s.gain, s.low, s.high = append(s.gain, 0), append(s.low, 0), append(s.high, r.Span)
	}
	all := s.n + s.m
	s.reduced, s.x, s.side, s.place = sized(s.reduced, all), sized(s.x, all), sized(s.side, all), sized(s.place, all)
	for j := range s.place {
		s.place[j], s.side[j] = -1, 1
	}
	s.basis = s.basis[:0]
	for i, j := range b.Basic {
		if s.place[j], s.basis = int32(i), append(s.basis, basic{variable: j, weight: 1}); b.weights != nil {
			s.basis[i].weight = float64(b.weights[i])
		}
	}
	s.work += s.lay(s.n, func(j int32) bool { return high[j] != 0 || low[j] != 0 || s.place[j] >= 0 })
	s.makeRoom()
	s.refresh()
}

func (s *Simplex) makeRoom() {
	s.rho, s.entering = sized(s.rho, s.m), sized(s.entering, s.m)
	s.tau, s.shifted = sized(s.tau, s.m), sized(s.shifted, s.m)
	s.alpha, s.touched = sized(s.alpha, s.n+s.m), sized(s.touched, s.n+s.m)
}

// Copy takes up another solver's programme as it stands, until that one's next Load.
func (s *Simplex) Copy(other Solver) {
	from := other.(*Simplex)
	s.matrix, s.n, s.m, s.objective = from.matrix, from.n, from.m, from.objective
	s.gain, s.reduced = append(s.gain[:0], from.gain...), append(s.reduced[:0], from.reduced...)
	s.low, s.high = append(s.low[:0], from.low...), append(s.high[:0], from.high...)
	s.x, s.side = append(s.x[:0], from.x...), append(s.side[:0], from.side...)
	s.place, s.basis = append(s.place[:0], from.place...), append(s.basis[:0], from.basis...)
	s.inverse.copy(&from.inverse)
	s.makeRoom()
	s.work += 2*len(s.x) + len(s.inverse.entries)
}

// Narrow moves the columns' bounds inward.
func (s *Simplex) Narrow(low, high []float64) {
	clear(s.shifted)
	for j := range int32(s.n) {
		if low[j] == s.low[j] && high[j] == s.high[j] {
			continue
		}
		s.low[j], s.high[j] = low[j], high[j]
		if p := s.place[j]; p >= 0 {
			s.basis[p].low, s.basis[p].high = low[j], high[j]
			continue
		}
		to := min(max(s.x[j], low[j]), high[j])
		s.objective += s.reduced[j] * (to - s.x[j])
		if s.move(j, to); low[j] == high[j] {
			s.side[j] = 0
		}
	}
	s.follow()
}

// move gives a variable outside the basis another value. The basis has yet to follow.
func (s *Simplex) move(j int32, to float64) {
	s.addColumn(s.shifted, j, to-s.x[j])
	s.x[j] = to
}

func (s *Simplex) follow() {
	s.work += s.inverse.solve(s.shifted)
	for p, by := range s.shifted {
		s.basis[p].x -= by
	}
}

func (s *Simplex) addColumn(sum []float64, j int32, times float64) {
	switch {
	case times == 0:
	case int(j) >= s.n:
		sum[int(j)-s.n] += times
	default:
		for _, e := range s.column(j) {
			sum[e.At] += times * e.Value
		}
	}
}

// refresh factorises the basis, and works out all else afresh.
// Each other variable goes to the bound that its gain favours.
func (s *Simplex) refresh() {
	const drift = 1e-6 // a wrong sign up to this is put down to rounding, and taken off the gain
	s.factorise()
	copy(s.reduced, s.gain)
	for i, price := range s.Prices() {
		s.reduced[s.n+i] -= price
		if s.shifted[i] = -s.rows[i].Limit; price != 0 {
			for _, e := range s.row(i) {
				s.reduced[e.At] -= price * e.Value
			}
		}
	}
	s.objective = 0
	for j, d := range s.reduced {
		switch wrong := d * s.side[j]; {
		case s.place[j] >= 0:
			s.side[j], s.reduced[j] = 0, 0
			continue
		case s.low[j] == s.high[j]:
			s.side[j] = 0
		case wrong > drift || wrong > dualSlack && j < s.n:
			s.side[j] = -s.side[j]
		case wrong > 0:
			s.gain[j], s.reduced[j] = s.gain[j]-d, 0
		}
		if s.x[j] = s.low[j]; s.side[j] < 0 {
			s.x[j] = s.high[j]
		}
		s.addColumn(s.shifted, int32(j), s.x[j])
		s.objective += s.gain[j] * s.x[j]
	}
	for p := range s.basis {
		b := &s.basis[p]
		b.x, b.low, b.high = 0, s.low[b.variable], s.high[b.variable]
	}
	s.follow()
	for _, b := range s.basis {
		s.objective += s.gain[b.variable] * b.x
	}
	s.work += 4*len(s.x) + len(s.byRow)
}

// Values returns the columns' values, which last until the solver is next used.
func (s *Simplex) Values() []float64 {
	for _, b := range s.basis {
		s.x[b.variable] = b.x
	}
	return s.x[:s.n]
}

// Prices returns the rows' prices, which last until the solver is next used.
func (s *Simplex) Prices() []float64 {
	for p, b := range s.basis {
		s.tau[p] = s.gain[b.variable]
	}
	s.work += s.inverse.solveTransposed(s.tau)
	for i := range s.tau {
		if s.place[s.n+i] >= 0 {
			s.tau[i] = 0
		}
	}
	return s.tau
}

// Ray returns, once Solve has found no feasible solution, a direction in which the prices
// lower the objective without end.
func (s *Simplex) Ray() []float64 {
	for i, r := range s.rho {
		s.tau[i] = -s.leaving * r
	}
	return s.tau
}

// Binds reports whether the i-th row's slack is outside the basis.
func (s *Simplex) Binds(i int) bool { return s.place[s.n+i] < 0 }

// Save returns the present basis, less the rows that neither bind nor are kept, and with more rows.
func (s *Simplex) Save(keep func(i int) bool, more []*Row) *Start {
	room := s.m + len(more)
	b := &Start{Rows: make([]*Row, 0, room), Basic: make([]int32, 0, room), weights: make([]float32, 0, room)}
	enter := func(variable int, weight float64) {
		b.Basic, b.weights = append(b.Basic, int32(variable)), append(b.weights, float32(math.Min(weight, 1e30)))
	}
	for i, r := range s.rows {
		if p := s.place[s.n+i]; p < 0 {
			b.Rows = append(b.Rows, r)
		} else if keep(i) {
			enter(s.n+len(b.Rows), s.basis[p].weight)
			b.Rows = append(b.Rows, r)
		}
	}
	for _, r := range more {
		enter(s.n+len(b.Rows), float64(min(len(r.Entries), 8)))
		b.Rows = append(b.Rows, r)
	}
	for _, v := range s.basis {
		if int(v.variable) < s.n {
			enter(int(v.variable), v.weight)
		}
	}
	return b
}
