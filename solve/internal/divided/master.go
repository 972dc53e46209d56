package divided

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"greenup/solve/internal/graph"
)

// A column is a variable of the master programme: a way to manage one lot, or a row's slack or miss.
type column struct {
	lot   int // -1 if it is no way to manage land
	gain  float64
	terms []graph.Multiple // by figure
	doses []use

	rows []int // those that a slack or a miss is in, with its sign
	sign float64

	basic bool
	idle  int // rounds since it was; for a slack, since it was not
}

// A row asks that its terms add up to no more than its limit. Both are scaled so that a typical lot adds about 1.
type row struct {
	terms   []graph.Multiple
	limit   float64
	scale   float64 // the user's units in one of its own
	ease    float64 // a trifle added to the limit, so that no two bases tie
	penalty float64 // infinite if it must hold
	place   int     // among the active rows, or -1

	// The master keeps the row's price within a reach of a centre, by what it charges for
	// the miss and pays for the slack.
	reach       float64
	miss, slack *column
}

func (r *row) hard() bool { return math.IsInf(r.penalty, 1) }

func (r *row) excess(figures []float64) float64 {
	excess := -r.limit
	for _, t := range r.terms {
		excess += t.Weight * figures[t.Figure]
	}
	return excess
}

// box sets those, and keeps the price between 0 and the penalty too.
func (r *row) box(centre, reach float64) {
	r.reach = reach
	r.miss.gain, r.slack.gain = -min(centre+reach, r.penalty), max(centre-reach, 0)
}

// A master is the linear programme over the columns found so far, and its present basis.
//
// Each lot's columns add up to its supply. One of them, its key, takes what the others leave. So only the rows
// need a place in the basis, however many lots there are, and most pivots merely change a key.
type master struct {
	rows   []row
	feeds  [][]feed // by figure, in the active rows
	active []int

	supply  []float64
	ways    [][]*column // by lot
	keys    []*column
	logical []*column

	basis   []*column
	values  []float64
	inverse [][]float64
	changes int // to the inverse, since it was worked out afresh

	prices, rates []float64 // by place, and by figure
	tolerance     float64
	cursor        int
	falls, left   []float64 // scratch, by lot
}

type feed struct {
	place  int
	weight float64
}

// addTo adds a multiple of a column's entries to a list by place.
func (m *master) addTo(entries []float64, c *column, times float64) {
	for _, t := range c.terms {
		for _, f := range m.feeds[t.Figure] {
			entries[f.place] += times * t.Weight * f.weight
		}
	}
	for _, r := range c.rows {
		if place := m.rows[r].place; place >= 0 {
			entries[place] += times * c.sign
		}
	}
}

// entries returns a column's, less those of its key.
func (m *master) entries(c *column) []float64 {
	entries := make([]float64, len(m.active))
	if m.addTo(entries, c, 1); c.lot >= 0 {
		m.addTo(entries, m.keys[c.lot], -1)
	}
	return entries
}

// through returns the inverse of the basis times some entries.
func (m *master) through(entries []float64) []float64 {
	result := make([]float64, len(entries))
	for i, line := range m.inverse {
		result[i] = floats.Dot(line, entries)
	}
	return result
}

// activate takes rows in, each with its miss in the basis, so they must be broken.
func (m *master) activate(rows []int) {
	before := len(m.active)
	for _, i := range rows {
		r := &m.rows[i]
		m.enlist(i)
		r.miss.basic, m.basis, m.logical = true, append(m.basis, r.miss), append(m.logical, r.miss, r.slack)
		m.inverse = append(m.inverse, nil)
	}
	for i := range m.inverse {
		if m.inverse[i] = append(m.inverse[i], make([]float64, len(m.active)-len(m.inverse[i]))...); i >= before {
			m.inverse[i][i] = -1
		}
	}
	for i, c := range m.basis[:before] {
		for j, entry := range m.entries(c)[before:] {
			if entry != 0 {
				floats.AddScaled(m.inverse[before+j], entry, m.inverse[i])
			}
		}
	}
	m.settle(1)
}

func (m *master) enlist(i int) {
	r := &m.rows[i]
	r.place, m.active = len(m.active), append(m.active, i)
	for _, t := range r.terms {
		m.feeds[t.Figure] = append(m.feeds[t.Figure], feed{r.place, t.Weight})
	}
}

// release lets go of the rows whose slack has been in the basis, and unpaid, for some calls in a row.
// The rest of the inverse stays as it is.
func (m *master) release() {
	const patience = 2
	loose := func(c *column) bool { return c.sign > 0 && c.idle > patience }
	for _, i := range m.active {
		if slack := m.rows[i].slack; slack.basic && slack.gain == 0 {
			slack.idle++
		} else {
			slack.idle = 0
		}
	}
	active, basis, inverse := m.active, m.basis, m.inverse
	m.active, m.basis, m.inverse = nil, nil, nil
	for i, c := range basis {
		if !loose(c) {
			line := inverse[i][:0]
			for place, row := range active {
				if !loose(m.rows[row].slack) {
					line = append(line, inverse[i][place])
				}
			}
			m.basis, m.inverse = append(m.basis, c), append(m.inverse, line)
		}
	}
	clear(m.feeds)
	for _, i := range active {
		if r := &m.rows[i]; loose(r.slack) {
			r.place, r.slack.basic, r.slack.idle = -1, false, 0
			m.logical = slices.DeleteFunc(m.logical, func(c *column) bool { return c == r.miss || c == r.slack })
		} else {
			m.enlist(i)
		}
	}
	m.settle(1)
}

// invert works the inverse out afresh, which clears its rounding. A basis that is too near singular keeps the old one.
func (m *master) invert() {
	n := len(m.active)
	if m.changes = 0; n == 0 {
		return
	}
	basis := mat.NewDense(n, n, nil)
	for i, c := range m.basis {
		basis.SetCol(i, m.entries(c))
	}
	if basis.Inverse(basis) == nil {
		for i := range m.inverse {
			copy(m.inverse[i], basis.RawRowView(i))
		}
	}
}

// settle works out the basis's values and prices, with the limits eased (1) or as they are (0).
func (m *master) settle(eased float64) {
	limits := make([]float64, len(m.active))
	for place, i := range m.active {
		limits[place] = m.rows[i].limit + eased*m.rows[i].ease
	}
	for s, key := range m.keys {
		m.addTo(limits, key, -m.supply[s])
	}
	m.values = m.through(limits)
	for i, v := range m.values {
		m.values[i] = max(v, 0)
	}
	m.prices = make([]float64, len(m.active))
	for i, c := range m.basis {
		gain := c.gain
		if c.lot >= 0 {
			gain -= m.keys[c.lot].gain
		}
		floats.AddScaled(m.prices, gain, m.inverse[i])
	}
	m.rate()
}

// rate works out what a unit of each figure earns at the prices.
func (m *master) rate() {
	for figure, feeds := range m.feeds {
		m.rates[figure] = 0
		for _, f := range feeds {
			m.rates[figure] -= m.prices[f.place] * f.weight
		}
	}
	m.tolerance = 1e-9 + 1e-11*floats.Norm(m.prices, math.Inf(1))
}

// worth returns a column's gain at the prices.
func (m *master) worth(c *column) float64 {
	worth := c.gain
	for _, t := range c.terms {
		worth += t.Weight * m.rates[t.Figure]
	}
	for _, r := range c.rows {
		if place := m.rows[r].place; place >= 0 {
			worth -= c.sign * m.prices[place]
		}
	}
	return worth
}

// eachWay visits the ways in which land is managed now, with their values.
func (m *master) eachWay(visit func(c *column, value float64)) {
	left := slices.Clone(m.supply)
	for i, c := range m.basis {
		if c.lot >= 0 {
			value := min(m.values[i], left[c.lot])
			left[c.lot] -= value
			visit(c, value)
		}
	}
	for s, key := range m.keys {
		visit(key, left[s])
	}
}
