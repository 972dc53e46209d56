package tuned

import (
	"slices"

	"greenup/solve/internal/graph"
)

// A memory is what a tabu search knows of its own past.
type memory struct {
	now    int // iterations made
	tenure int // the least for which a departure is tabu
	// left is the tabu list: by block, the regimes that it left most lately, the last first.
	left [][departures]departure
	// moves says how often each block has moved lately, and fee is the toll for each time.
	moves []float32
	fee   float64
	// The record is the best plan of the walk under the goal. The present one is so much below it.
	record standing
	below  float64
}

// A departure is a regime that a block may not take again before some iteration.
type departure struct {
	regime *graph.Regime
	free   int
}

// A standing is as much of a plan as the goal needs to value it.
type standing struct {
	figures    []float64
	net        float64
	violations int
}

// forget starts afresh with so many blocks.
func (m *memory) forget(blocks, tenure int) {
	m.now, m.tenure = 0, tenure
	m.left, m.moves = slices.Grow(m.left[:0], blocks)[:blocks], slices.Grow(m.moves[:0], blocks)[:blocks]
	clear(m.left)
	clear(m.moves)
}

// remember makes the undoing of a move tabu, for one to two tenures.
func (m *memory) remember(shifts []shift, r *random) {
	free := m.now + m.tenure + r.below(m.tenure+1) + 1
	for _, s := range shifts {
		left := &m.left[s.block]
		copy(left[1:], left[:])
		left[0] = departure{s.from, free}
		m.moves[s.block]++
	}
}

// forbids reports whether a move is tabu: it takes some block back to a regime that it left lately.
func (m *memory) forbids(shifts []shift) bool {
	for _, s := range shifts {
		for _, d := range &m.left[s.block] {
			if d.free > m.now && d.regime.Key == s.to.Key {
				return true
			}
		}
	}
	return false
}

// admits reports whether a move of that value may be made: it is not tabu or, by aspiration, it beats the record.
func (m *memory) admits(shifts []shift, value float64) bool {
	return value > m.below || !m.forbids(shifts)
}

// merit returns a move's value, less a toll if it gains nothing and its blocks have often moved. Without that
// the search would stay among the few blocks that cost least to move.
func (m *memory) merit(shifts []shift, value float64) float64 {
	if value > 0 {
		return value
	}
	var moves float32
	for _, s := range shifts {
		moves += m.moves[s.block]
	}
	return value - m.fee*float64(moves)/float64(len(shifts))
}

// fade lets earlier moves count for less.
func (m *memory) fade() {
	for b := range m.moves {
		m.moves[b] *= fadedShare
	}
}

// keepRecord makes the present plan the record, if it beats that.
func (l *lane) keepRecord() {
	if m := &l.memory; m.below < 0 {
		m.below, m.record = hair*l.Money, standing{append(m.record.figures[:0], l.Figures...), l.Net(), l.Violations}
	}
}

// valueRecord works out how far the present plan is below the record, once the goal has changed.
func (l *lane) valueRecord() {
	value := func(s standing) float64 {
		return s.net - l.violationPrice*float64(s.violations) - l.goal.charge(s.figures)
	}
	l.memory.below = hair*l.Money + value(l.memory.record) - value(standing{l.Figures, l.Net(), l.Violations})
	l.keepRecord()
}
