package divided

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// entering returns a column that would raise the objective, and by how much for each unit; or nil.
// It is the best among the next few lots that have any.
func (m *master) entering() (best *column, most float64) {
	const few = 12
	most = m.tolerance
	try := func(columns []*column, less float64) {
		for _, c := range columns {
			if c.basic {
				continue
			}
			if gain := m.worth(c) - less; gain > most {
				best, most = c, gain
			}
		}
	}
	try(m.logical, 0)
	for seen := 0; seen < len(m.keys) && (seen < few || best == nil); seen++ {
		if m.cursor = (m.cursor + 1) % len(m.keys); len(m.ways[m.cursor]) > 1 {
			try(m.ways[m.cursor], m.worth(m.keys[m.cursor]))
		}
	}
	return best, most
}

// improve pivots until no column gains or the basis is good enough, and reports whether it got so far.
func (m *master) improve(ctx context.Context, enough func() bool) bool {
	for ctx.Err() == nil {
		if m.changes > 500+2*len(m.active) {
			m.invert()
			m.settle(1)
		}
		c, gain := m.entering()
		if c == nil || enough() {
			return true
		}
		if !m.pivot(c, gain) {
			return false
		}
	}
	return false
}

// A blocker is what falls to 0 as a column enters: the basic column in a place, or the key of a lot.
type blocker struct {
	place, lot  int
	value, fall float64
}

// block returns what stops a column first.
// Of those that nearly tie, it takes the one that falls fastest, which makes the soundest pivot.
func (m *master) block(c *column, falls []float64) (chosen blocker, found bool) {
	const least, leeway = 1e-9, 1e-11
	var blockers []blocker
	var lots []int
	meet := func(s int, fall, value float64) {
		if m.falls[s] == 0 && m.left[s] == 0 {
			lots = append(lots, s)
		}
		m.falls[s], m.left[s] = m.falls[s]+fall, m.left[s]-value
	}
	if c.lot >= 0 {
		meet(c.lot, 1, 0)
	}
	for i, basic := range m.basis {
		if falls[i] > least {
			blockers = append(blockers, blocker{i, -1, m.values[i], falls[i]})
		}
		if basic.lot >= 0 {
			meet(basic.lot, -falls[i], m.values[i])
		}
	}
	for _, s := range lots {
		if m.falls[s] > least {
			blockers = append(blockers, blocker{-1, s, max(m.supply[s]+m.left[s], 0), m.falls[s]})
		}
		m.falls[s], m.left[s] = 0, 0
	}
	reach := math.Inf(1)
	for _, b := range blockers {
		reach = min(reach, (b.value+leeway)/b.fall)
	}
	for _, b := range blockers {
		if b.value/b.fall <= reach && b.fall > chosen.fall {
			chosen, found = b, true
		}
	}
	return chosen, found
}

// pivot takes a column into the basis. It fails only if rounding has left nothing to stop the column.
func (m *master) pivot(c *column, gain float64) bool {
	falls := m.through(m.entries(c))
	b, found := m.block(c, falls)
	if !found {
		return false
	}
	step := b.value / b.fall
	for i, fall := range falls {
		m.values[i] = max(m.values[i]-step*fall, 0)
	}
	if c.basic = true; b.lot >= 0 {
		key := m.keys[b.lot]
		if b.place = slices.IndexFunc(m.basis, func(c *column) bool { return c.lot == b.lot }); b.place < 0 {
			key.basic, m.keys[b.lot] = false, c
			return true
		}
		m.swapKey(b.place)
	}
	line := m.inverse[b.place]
	floats.Scale(1/b.fall, line)
	for i, fall := range falls {
		if i != b.place && fall != 0 {
			floats.AddScaled(m.inverse[i], -fall, line)
		}
	}
	m.basis[b.place].basic = false
	m.basis[b.place], m.values[b.place] = c, step
	m.changes++
	floats.AddScaled(m.prices, gain, line)
	m.rate()
	return true
}

// swapKey makes the basic column in a place the key of its lot, and puts the old key there.
func (m *master) swapKey(place int) {
	s, line := m.basis[place].lot, m.inverse[place]
	for i, c := range m.basis {
		if c.lot == s && i != place {
			floats.Add(line, m.inverse[i])
		}
	}
	floats.Scale(-1, line)
	m.basis[place], m.keys[s] = m.keys[s], m.basis[place]
}
