package tuned

import (
	"math"
	"slices"
)

// A shortlist is the tabu search's list of candidates: the best admissible moves that it has seen lately.
type shortlist struct {
	moves []candidate // those beyond its length keep their storage for the next
	upset []int       // by block: the iteration in which it or a neighbour last moved
}

// A candidate keeps what its move adds to the rows, so that it can be valued again without being tried again.
type candidate struct {
	shifts       []shift
	rows         []addition
	key          uint64
	listed       int     // the iteration
	net          float64 // added to the objective
	violations   int
	value, merit float64 // what it gains under the goal, and that less its toll
}

// An addition is what a move adds to one row's excess.
type addition struct {
	row    int32
	amount float64
}

func (s *shortlist) open(blocks int) {
	s.moves, s.upset = s.moves[:0], slices.Grow(s.upset[:0], blocks)[:blocks]
	clear(s.upset)
}

// remove takes out the i-th candidate, and puts the last in its place.
func (s *shortlist) remove(i int) {
	last := len(s.moves) - 1
	s.moves[i], s.moves[last] = s.moves[last], s.moves[i]
	s.moves = s.moves[:last]
}

// best returns the place of the candidate with most merit.
func (s *shortlist) best() (at int) {
	for i := range s.moves {
		if s.moves[i].merit > s.moves[at].merit {
			at = i
		}
	}
	return at
}

// bar returns the merit that a move must beat to be listed, and the place of the
// candidate that it would then oust, or -1.
func (s *shortlist) bar() (merit float64, at int) {
	if len(s.moves) < listLength {
		return math.Inf(-1), -1
	}
	for i := range s.moves {
		if s.moves[i].merit < s.moves[at].merit {
			at = i
		}
	}
	return s.moves[at].merit, at
}

func (s *shortlist) has(key uint64) bool {
	for i := range s.moves {
		if s.moves[i].key == key {
			return true
		}
	}
	return false
}

// revalue brings the list up to date with the goal, and drops the moves that have been
// upset or are no longer admissible.
func (l *lane) revalue() {
	list := &l.shortlist
	for i := len(list.moves) - 1; i >= 0; i-- {
		c := &list.moves[i]
		upset := slices.ContainsFunc(c.shifts, func(s shift) bool { return list.upset[s.block] >= c.listed })
		if upset || !l.judge(c, l.goal.costOf(c.rows)) {
			list.remove(i)
		}
	}
}

// judge sets a candidate's value and merit, given its cost under the goal, and reports whether it is admissible.
func (l *lane) judge(c *candidate, cost float64) bool {
	c.value = c.net - l.violationPrice*float64(c.violations) - cost
	c.merit = l.memory.merit(c.shifts, c.value)
	return l.allows(c.violations) && l.memory.admits(c.shifts, c.value)
}

// scan tries so many new moves for the list.
// Only one that could get on it by relieving all the strain is weighed against the rows.
func (l *lane) scan(moves int) {
	bar, ousted := l.shortlist.bar()
	for range moves {
		complete := l.propose(l.window())
		if complete && l.memory.merit(l.chain.shifts, l.chain.gain+l.goal.strain) > bar && l.enlist(bar, ousted) {
			bar, ousted = l.shortlist.bar()
		}
		l.undo()
	}
}

// enlist lists the move being tried, if it is new and admissible and its merit is above the bar.
func (l *lane) enlist(bar float64, ousted int) bool {
	list := &l.shortlist
	c := candidate{shifts: l.chain.shifts, listed: l.memory.now, net: l.weigh(), violations: l.chain.violations}
	if !l.judge(&c, l.goal.cost(l.change)) || c.merit <= bar {
		return false
	}
	if c.key = l.chain.key(); list.has(c.key) {
		return false
	}
	if ousted < 0 {
		ousted = len(list.moves)
		list.moves = slices.Grow(list.moves, 1)[:ousted+1]
	}
	place := &list.moves[ousted]
	c.shifts, c.rows = append(place.shifts[:0], c.shifts...), place.rows[:0]
	for _, i := range l.change.Rows {
		c.rows = append(c.rows, addition{i, l.change.Of(&l.Rows[i])})
	}
	*place = c
	return true
}

// retry makes the i-th candidate the move being tried, weighs it, and reports whether it is as it was listed. If
// not, a move elsewhere has changed its roads or openings: it is then undone, and valued again or dropped.
func (l *lane) retry(i int) bool {
	c := &l.shortlist.moves[i]
	l.begin()
	for _, s := range c.shifts {
		l.shiftTo(int(s.block), s.to)
	}
	net, fits := l.weigh(), !l.opensTooMuch(l.chain.shifts) && !l.breaksBan()
	if fits && math.Abs(net-c.net) <= hair*(l.Money+l.RoadCost) && l.chain.violations == c.violations {
		return true
	}
	l.undo()
	if c.net, c.violations = net, l.chain.violations; !fits || !l.judge(c, l.goal.costOf(c.rows)) {
		l.shortlist.remove(i)
	}
	return false
}
