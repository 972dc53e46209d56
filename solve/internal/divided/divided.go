// Package divided solves an estate whose blocks may be divided, and which has no map: a linear programme.
//
// It generates columns. Prices on the rows give each source its best way through the network, and prove
// a bound; a simplex method mixes the ways found so far, and gives new prices. Rows are taken in as they are broken.
package divided

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"

	"greenup/solve/estate"
	"greenup/solve/internal/graph"
)

const (
	// A row that must hold is a wish with a penalty that grows, from the first to the last of these, while it is missed.
	// A low first one keeps the early prices, and the ways found under them, near to sense.
	firstFine, lastFine = 1, 1e11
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
	fine       float64
	spreads    []*column
}

// New lays a problem out, with nothing treated. It ignores adjacency, roads and locks.
func New(ctx context.Context, set *graph.Set) (*Solver, error) {
	n, err := weave(ctx, set)
	if err != nil {
		return nil, err
	}
	s := &Solver{set: set, network: n, policy: n.newPolicy(), fine: firstFine, Bound: math.Inf(1)}
	if aim := set.Problem.Aim; aim != nil {
		s.constant = aim.Constant
	}
	s.layRows()
	s.feeds, s.rates = make([][]feed, set.Entries), make([]float64, set.Entries)
	s.falls, s.left = make([]float64, len(n.sources)), make([]float64, len(n.sources))
	for i, source := range n.sources {
		key := s.way(i)
		key.basic = true
		s.supply, s.keys, s.ways = append(s.supply, source.size/s.size), append(s.keys, key), append(s.ways, []*column{key})
	}
	s.settle(1)
	s.prove(s.rowPrices())
	s.Relaxed = s.Bound
	return s, nil
}

// layRows finds the units, and scales the rows to them.
func (s *Solver) layRows() {
	largest := make([]float64, s.set.Entries)
	for _, t := range s.terms {
		largest[t.Figure] = max(largest[t.Figure], math.Abs(t.Weight))
	}
	for _, source := range s.sources {
		s.size += source.size / float64(len(s.sources))
	}
	s.size = cmp.Or(s.size, 1)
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

// layMisses gives each row a column for its miss, and each spread one for its worst. The rows of a spread take one scale.
func (s *Solver) layMisses() {
	spreads := map[estate.Side]*column{}
	for i := range s.rows {
		r, given := &s.rows[i], &s.set.Given[i]
		if side := given.Side(); s.set.Problem.Targets[given.Target].Spread {
			if spreads[side] == nil {
				spreads[side] = &column{source: -1, sign: -1, gain: -r.penalty * r.scale / s.gain}
				s.spreads = append(s.spreads, spreads[side])
			}
			spreads[side].rows = append(spreads[side].rows, i)
			r.rescale(s.rows[spreads[side].rows[0]].scale)
		}
		r.penalty *= r.scale / s.gain
		r.miss = &column{source: -1, rows: []int{i}, sign: -1, gain: -r.penalty}
	}
	s.logical = slices.Clone(s.spreads)
	s.setFines()
}

func (r *row) rescale(scale float64) {
	for j := range r.terms {
		r.terms[j].Weight *= r.scale / scale
	}
	r.limit, r.scale = r.limit*r.scale/scale, scale
}

func (r *row) hard() bool { return math.IsInf(r.penalty, 1) }

func (s *Solver) setFines() {
	for i := range s.rows {
		if r := &s.rows[i]; r.hard() {
			r.miss.gain = -s.fine
		}
	}
}

// way returns the column of a source under the policy.
func (s *Solver) way(source int) *column {
	c := &column{source: source}
	s.trace(s.policy, s.sources[source].node, func(u use) {
		a := &s.arcs[u.arc]
		if c.gain += u.share * a.gain * s.size / s.gain; a.treatment != estate.None {
			c.doses = append(c.doses, u)
		}
		for _, t := range s.terms[a.terms.first:a.terms.end] {
			c.terms = append(c.terms, graph.Multiple{Figure: t.Figure, Weight: u.share * t.Weight})
		}
	})
	return c
}

// dual returns the most that any division is worth under prices by row, in the master's units, and leaves the policy at its best.
func (s *Solver) dual(gain float64, prices []float64) (worth float64) {
	rates := make([]float64, len(s.rates))
	for i, price := range prices {
		worth += price * s.rows[i].limit
		for _, t := range s.rows[i].terms {
			rates[t.Figure] -= price * t.Weight
		}
	}
	s.choose(s.policy, gain*s.size/s.gain, rates)
	for i, source := range s.sources {
		worth += s.supply[i] * s.policy.worth[source.node]
	}
	return worth
}

// rowPrices returns the master's.
func (s *Solver) rowPrices() []float64 {
	prices := make([]float64, len(s.rows))
	for place, i := range s.active {
		prices[i] = max(s.prices[place], 0)
	}
	return prices
}

// Prove lowers the bound, if it can, by some prices in the user's units, one for each of the set's Given.
func (s *Solver) Prove(prices []float64) {
	scaled := make([]float64, len(s.rows))
	for i, price := range prices {
		scaled[i] = price * s.rows[i].scale / s.gain
	}
	s.prove(scaled)
}

// prove keeps prices to the limits within which any prove a bound.
func (s *Solver) prove(prices []float64) {
	for i := range prices {
		prices[i] = min(max(prices[i], 0), s.rows[i].penalty)
	}
	for _, spread := range s.spreads {
		var sum float64
		for _, i := range spread.rows {
			sum += prices[i]
		}
		for _, i := range spread.rows {
			prices[i] *= -spread.gain / max(sum, -spread.gain)
		}
	}
	if bound := s.constant + s.gain*s.dual(1, prices); bound < s.Bound {
		for i := range prices {
			prices[i] *= s.gain / s.rows[i].scale
		}
		s.Bound, s.Prices = bound, prices
	}
}

// generate adds the policy's ways that would gain, drops those long unused, and reports whether it added any.
func (s *Solver) generate() (added bool) {
	const mostIdle = 3
	for i, source := range s.sources {
		s.ways[i] = slices.DeleteFunc(s.ways[i], func(c *column) bool {
			if c.idle++; c.basic {
				c.idle = 0
			}
			return c.idle > mostIdle
		})
		if held := s.worth(s.keys[i]) + 10*s.tolerance; s.policy.worth[source.node] > held {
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
	for i, r := range s.rows {
		excesses[i] = -r.limit
		for _, t := range r.terms {
			excesses[i] += t.Weight * figures[t.Figure]
		}
	}
	return excesses
}

// broken returns the rows not yet taken in that are broken: of those that limit one side of one value, the worst.
func (s *Solver) broken() []int {
	type value struct {
		estate.Side
		period int
	}
	excesses, worst := s.excesses(), map[value]int{}
	for place, c := range s.basis {
		for j := 0; j < len(c.rows) && c.sign < 0; j++ { // a spread's miss covers all of its rows
			excesses[c.rows[j]] -= s.values[place]
		}
	}
	for i, excess := range excesses {
		v := value{s.set.Given[i].Side(), s.set.Given[i].Period}
		if before, known := worst[v]; s.rows[i].place < 0 && excess > unmet && (!known || excess > excesses[before]) {
			worst[v] = i
		}
	}
	return slices.Sorted(maps.Values(worst))
}

// Round improves the mix and the bound, and reports whether another could do more.
func (s *Solver) Round(ctx context.Context) (open bool) {
	if !s.improve(ctx) {
		return false
	}
	if rows := s.broken(); len(rows) > 0 {
		if open = len(s.active)+len(rows) <= mostActive; open {
			s.activate(rows)
		}
		return open
	}
	if s.prove(s.rowPrices()); s.generate() {
		return true
	}
	if s.changes > 0 { // the end is only trusted on fresh figures
		s.invert()
		s.settle(1)
		return true
	}
	return s.raiseFine()
}

// raiseFine makes the rows that must hold dearer if any is missed, unless it can prove that they cannot all hold.
func (s *Solver) raiseFine() bool {
	prices, missed := s.rowPrices(), false
	for i, excess := range s.excesses() {
		if prices[i] /= s.fine; !s.rows[i].hard() {
			prices[i] = 0
		} else if excess > 10*unmet {
			missed = true
		}
	}
	if s.Infeasible = missed && s.dual(0, prices) < -10*unmet; !missed || s.Infeasible || s.fine >= lastFine {
		return false
	}
	s.fine *= 4
	s.setFines()
	s.settle(1)
	return true
}

// Division returns the present mix.
func (s *Solver) Division() estate.Division {
	const sliver = 1e-10
	s.settle(0)
	defer s.settle(1)
	uses := make([][]use, len(s.sources))
	s.eachWay(func(c *column, value float64) {
		for i := 0; i < len(c.doses) && value > sliver*s.supply[c.source]; i++ {
			u := c.doses[i]
			uses[c.source] = append(uses[c.source], use{u.node, u.arc, u.share * value / s.supply[c.source]})
		}
	})
	division := make(estate.Division, len(s.set.Problem.Blocks))
	for i, source := range s.sources {
		slices.SortFunc(uses[i], func(u, v use) int { return cmp.Or(int(s.arcs[u.arc].period-s.arcs[v.arc].period), int(v.arc-u.arc)) })
		for _, b := range source.blocks {
			size := s.set.Problem.Blocks[b].Treatable().Size
			for j, u := range uses[i] {
				if a := &s.arcs[u.arc]; j == 0 || uses[i][j-1].arc != u.arc {
					division[b] = append(division[b], estate.Dose{Action: estate.Action{Period: int(a.period), Treatment: int(a.treatment)}, From: s.states[u.node]})
				}
				division[b][len(division[b])-1].Size += u.share * size
			}
		}
	}
	return division
}
