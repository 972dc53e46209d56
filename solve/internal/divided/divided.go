// Package divided solves an estate whose blocks may be divided, and which has no map: a linear programme.
//
// It generates columns. Prices on the rows give each lot of land its best way through the network, and prove a bound; a
// simplex method mixes the ways found so far, and gives new prices. Those are held in a box about the best so far,
// which grows where it is in the way, so that few ways are found or tried in vain. Rows are taken in as they are
// broken, and let go when long slack.
package divided

import (
	"context"
	"maps"
	"math"
	"slices"

	"greenup/solve/estate"
	"greenup/solve/internal/graph"
)

const (
	// The reach of a row's box grows from the first to the last of these, so many times at once.
	// A short one keeps the early prices near to sense.
	firstReach, lastReach, widening = 1, 1e11, 4
	// A problem of more sources times rows than fewCells has its sources gathered into about mostLots.
	fewCells, mostLots = 20_000, 60
	// mostActive is the limit on the rows taken in, whose square the basis takes in memory.
	mostActive = 5000
	// unmet is the miss of a row, in its own scale, that is more than rounding.
	unmet = 1e-8
)

// A Solver holds the best mix found so far, and the proof.
type Solver struct {
	Relaxed, Bound float64   // with no rows, and with them
	Prices         []float64 // that proved the bound, for each of the set's Given
	Infeasible     bool

	set *graph.Set
	*network
	master
	policy     *policy
	size, gain float64 // the units of land and of the objective
	constant   float64
	scratch    []float64 // by figure
	flows      []float64 // by node
	lots       [][]lead
	spreads    []*column
}

// New lays a problem out, with nothing treated. It ignores adjacency, roads and locks.
func New(ctx context.Context, set *graph.Set) (*Solver, error) {
	n, err := weave(ctx, set)
	if err != nil {
		return nil, err
	}
	s := &Solver{set: set, network: n, policy: n.newPolicy(), Bound: math.Inf(1)}
	if aim := set.Problem.Aim; aim != nil {
		s.constant = aim.Constant
	}
	s.layLots()
	s.layRows()
	s.feeds, s.rates = make([][]feed, set.Entries), make([]float64, set.Entries)
	s.falls, s.left = make([]float64, len(s.lots)), make([]float64, len(s.lots))
	s.scratch, s.flows = make([]float64, set.Entries), make([]float64, len(n.states))
	for lot := range s.lots {
		key := s.way(lot)
		key.basic, s.keys, s.ways = true, append(s.keys, key), append(s.ways, []*column{key})
	}
	s.settle(1)
	s.prove(make([]float64, len(s.rows)))
	s.Relaxed = s.Bound
	return s, nil
}

// worthOf returns that of a unit of a lot, under the policy.
func (s *Solver) worthOf(lot int) (worth float64) {
	for _, l := range s.lots[lot] {
		worth += l.share * s.policy.worth[l.node]
	}
	return worth
}

// way returns the column of a lot under the policy.
func (s *Solver) way(lot int) *column {
	c := &column{lot: lot}
	s.trace(s.lots[lot], s.flows, s.policy.share, func(u use) {
		a := &s.arcs[u.arc]
		if c.gain += u.amount * a.gain * s.size / s.gain; a.treatment != estate.None {
			c.doses = append(c.doses, u)
		}
		for _, t := range s.terms[a.terms.first:a.terms.end] {
			if s.scratch[t.Figure] == 0 {
				c.terms = append(c.terms, t)
			}
			s.scratch[t.Figure] += u.amount * t.Weight
		}
	})
	for i, t := range c.terms {
		c.terms[i].Weight, s.scratch[t.Figure] = s.scratch[t.Figure], 0
	}
	return c
}

// rowPrices returns the master's.
func (s *Solver) rowPrices() []float64 {
	prices := make([]float64, len(s.rows))
	for place, i := range s.active {
		prices[i] = max(s.prices[place], 0)
	}
	return prices
}

// generate adds the policy's ways that would gain, drops those long unused, and reports whether it added any.
func (s *Solver) generate() (added bool) {
	const mostIdle = 8
	for i := range s.lots {
		s.ways[i] = slices.DeleteFunc(s.ways[i], func(c *column) bool {
			if c.idle++; c.basic {
				c.idle = 0
			}
			return c.idle > mostIdle
		})
		if held := s.worth(s.keys[i]) + 10*s.tolerance; s.worthOf(i) > held {
			if c := s.way(i); s.worth(c) > held {
				s.ways[i], added = append(s.ways[i], c), true
			}
		}
	}
	return added
}

// excesses returns by how much the present mix breaks each row.
func (s *Solver) excesses() []float64 {
	figures, excesses := make([]float64, len(s.rates)), make([]float64, len(s.rows))
	s.eachWay(func(c *column, value float64) {
		for _, t := range c.terms {
			figures[t.Figure] += value * t.Weight
		}
	})
	for i := range s.rows {
		excesses[i] = s.rows[i].excess(figures)
	}
	return excesses
}

// A value is one side of what rows limit.
type value struct {
	estate.Side
	period int
}

func (s *Solver) valueOf(row int) value {
	return value{s.set.Given[row].Side(), s.set.Given[row].Period}
}

// broken returns the rows not yet taken in that are broken: of those that limit one side of one value, the worst.
func (s *Solver) broken() []int {
	excesses, worst := s.excesses(), map[value]int{}
	for place, c := range s.basis {
		for j := 0; j < len(c.rows) && c.sign < 0; j++ { // a spread's miss covers all of its rows
			excesses[c.rows[j]] -= s.values[place]
		}
	}
	for i, excess := range excesses {
		v := s.valueOf(i)
		if before, known := worst[v]; s.rows[i].place < 0 && excess > unmet && (!known || excess > excesses[before]) {
			worst[v] = i
		}
	}
	return slices.Sorted(maps.Values(worst))
}

// mix improves the master under all the rows, to its optimum or until it is good enough,
// and reports whether it got so far.
func (s *Solver) mix(ctx context.Context, enough func() bool) bool {
	for s.improve(ctx, enough) {
		rows := s.broken()
		if len(rows) == 0 || len(s.active)+len(rows) > mostActive {
			return len(rows) == 0
		}
		s.activate(rows)
	}
	return false
}

// Round improves the mix and the bound, and reports whether another could do more.
func (s *Solver) Round(ctx context.Context) (open bool) {
	if !s.mix(ctx, func() bool { return false }) {
		return false
	}
	before, prices := s.Bound, s.rowPrices()
	s.prove(prices)
	added, pressed := s.generate(), s.pressed()
	if added {
		s.release()
	}
	switch {
	case added && s.Bound == before:
	case len(pressed) > 0:
		return s.widen(pressed, prices) && (added || !s.refute(prices))
	case !added && s.changes == 0:
		return false
	case !added: // the end is only trusted on fresh figures
		s.invert()
		s.settle(1)
	}
	return true
}

// pressed returns the rows whose boxes are in the way of their prices.
func (s *Solver) pressed() (rows []int) {
	for place, c := range s.basis {
		if len(c.rows) != 1 || s.values[place] <= 10*unmet {
			continue
		}
		if r := &s.rows[c.rows[0]]; c == r.slack && c.gain > 0 || c == r.miss && -c.gain < r.penalty {
			rows = append(rows, c.rows[0])
		}
	}
	return rows
}

// widen centres the boxes on some prices, and lengthens the reach of some rows.
// It reports whether any had room for that.
func (s *Solver) widen(rows []int, prices []float64) (widened bool) {
	for _, i := range rows {
		r := &s.rows[i]
		widened, r.reach = widened || r.reach < lastReach, min(widening*r.reach, lastReach)
	}
	for _, i := range s.active {
		s.rows[i].box(prices[i], s.rows[i].reach)
	}
	s.settle(1)
	return widened
}

// End makes the mix keep the rows that must hold, if the ways found so far can, for a solver
// that is stopped before it is done.
func (s *Solver) End(ctx context.Context) {
	const fine = 1e5
	for i := range s.rows {
		if r := &s.rows[i]; r.hard() {
			r.miss.gain = min(r.miss.gain, -fine)
		}
	}
	s.settle(1)
	s.mix(ctx, func() bool {
		for place, c := range s.basis {
			if c.gain <= -fine && c.lot < 0 && s.values[place] > unmet {
				return false
			}
		}
		return true
	})
}
