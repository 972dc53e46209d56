// Package divided solves an estate whose blocks may be divided, and which has no map: a linear programme.
//
// It generates columns. Prices on the rows give each lot of land its best way through the network, and prove a bound; a simplex
// method mixes the ways found so far, and gives new prices. Those are held in a box about the best so far, which
// grows where it is in the way, so that few ways are found or tried in vain. Rows are taken in as they are broken, and let go when long slack.
package divided

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"greenup/solve/estate"
	"greenup/solve/internal/graph"
)

const (
	// The reach of a row's box grows from the first to the last of these. A short one keeps the early prices near to sense.
	firstReach, lastReach = 1, 1e11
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

// layLots gathers the sources into the lots that the master mixes ways for, each with its sources' shares of it. Blocks that come
// together are mostly alike. The master's work grows much faster than its lots, so a large problem has several sources to each.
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

// worthOf returns that of a unit of a lot, under the policy.
func (s *Solver) worthOf(lot int) (worth float64) {
	for _, l := range s.lots[lot] {
		worth += l.share * s.policy.worth[l.node]
	}
	return worth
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

// layMisses gives each row a column for its miss, and each spread one for its worst. The rows of a spread take one scale.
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
	for lot, supply := range s.supply {
		worth += supply * s.worthOf(lot)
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

// prove moves prices within the limits where any prove a bound, and proves theirs.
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
		s.Bound, s.Prices = bound, make([]float64, len(prices))
		for i, price := range prices {
			s.Prices[i] = price * s.gain / s.rows[i].scale
		}
	}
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

// mix improves the master under all the rows, to its optimum or until it is good enough, and reports whether it got so far.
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
		return s.widen(pressed, prices, 4) && (added || !s.refute(prices))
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

// widen centres the boxes on some prices, and lengthens the reach of some rows so many times. It reports whether any had room for that.
func (s *Solver) widen(rows []int, prices []float64, times float64) (widened bool) {
	for _, i := range rows {
		r := &s.rows[i]
		widened, r.reach = widened || r.reach < lastReach, min(times*r.reach, lastReach)
	}
	for _, i := range s.active {
		s.rows[i].box(prices[i], s.rows[i].reach)
	}
	s.settle(1)
	return widened
}

// refute reports whether the prices of the rows that must hold prove that they cannot all.
func (s *Solver) refute(prices []float64) bool {
	ray, highest := make([]float64, len(prices)), slices.Max(prices)
	for i, price := range prices {
		if s.rows[i].hard() && price > 0 {
			ray[i] = price / highest
		}
	}
	s.Infeasible = s.dual(0, ray) < -10*unmet
	return s.Infeasible
}

// End makes the mix keep the rows that must hold, if the ways found so far can, for a solver that is stopped before it is done.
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

// shares returns, for each arc, the part of its node's land that takes it in the present mix.
func (s *Solver) shares() []float64 {
	const sliver = 1e-10
	s.settle(0)
	defer s.settle(1)
	amounts, shares := make([]float64, len(s.arcs)), make([]float64, len(s.arcs))
	s.eachWay(func(c *column, value float64) {
		for i := 0; i < len(c.doses) && value > sliver*s.supply[c.lot]; i++ {
			amounts[c.doses[i].arc] += value * c.doses[i].amount
		}
	})
	s.trace(s.land(), s.flows, func(node, arc int32) float64 {
		if first := s.out[node]; arc == first { // it waits, with all that the others leave
			treated := floats.Sum(amounts[first+1 : s.out[node+1]])
			if s.flows[node]-treated > sliver*s.flows[node] {
				amounts[arc] = s.flows[node] - treated
			}
			floats.ScaleTo(shares[first:s.out[node+1]], 1/(treated+amounts[arc]), amounts[first:s.out[node+1]])
		}
		return shares[arc]
	}, func(use) {})
	return shares
}

// land returns all of it, in the master's unit.
func (s *Solver) land() (land []lead) {
	for _, source := range s.sources {
		land = append(land, lead{source.node, source.size / s.size})
	}
	return land
}

// Division returns the present mix. Land that meets in a node is alike from there on, so each block takes the same share of what is done there.
func (s *Solver) Division() estate.Division {
	shares, division := s.shares(), make(estate.Division, len(s.set.Problem.Blocks))
	for _, source := range s.sources {
		var doses []estate.Dose
		s.trace([]lead{{source.node, 1}}, s.flows, func(_, arc int32) float64 { return shares[arc] }, func(u use) {
			if a := &s.arcs[u.arc]; a.treatment != estate.None {
				doses = append(doses, estate.Dose{Action: estate.Action{Period: int(a.period), Treatment: int(a.treatment)}, From: s.states[u.node], Size: u.amount})
			}
		})
		slices.SortStableFunc(doses, func(a, b estate.Dose) int { return a.Period - b.Period })
		for _, b := range source.blocks {
			division[b] = slices.Clone(doses)
			for i := range doses {
				division[b][i].Size *= s.set.Problem.Blocks[b].Treatable().Size
			}
		}
	}
	return division
}
