package mincut

import (
	"errors"
	"fmt"
	"slices"
	"sort"
)

// A Piece is a range of λ over which one cut stays minimum, with the value
// Capacity + λ × Slope. Strictly inside the range, no minimum cut has a smaller
// source side.
type Piece struct {
	From, To        Ratio
	Capacity, Slope int64
	// Joins and Leaves turn the source side of the piece before into this one's.
	// Before the first piece, it holds the source alone.
	Joins, Leaves []int32
}

// Limit returns the largest λ at which no capacity is negative, which may be infinity.
func Limit(n *Network) Ratio {
	limit := Ratio{1, 0}
	for _, a := range n.Arcs {
		if zero := (Ratio{a.Capacity, -a.Slope}); a.Slope < 0 && zero.Less(limit) {
			limit = zero
		}
	}
	return limit
}

// Parametric returns the minimum cuts for every λ of a range, in order. Each
// piece ends at an exact breakpoint, where the next begins.
//
// When the source's arcs only rise, the sink's only fall and no others vary,
// nodes only join, and each cut divides the network for those that follow: all
// breakpoints together cost a few cuts. Otherwise each costs about three, which
// start from the flow of the last.
func Parametric(n *Network, from, to Ratio) ([]Piece, error) {
	s, err := newSolver(n)
	if err != nil {
		return nil, err
	}
	if err := n.checkRange(from, to); err != nil {
		return nil, err
	}
	var pieces []Piece
	if n.monotone() {
		pieces = s.nested(from, to.finite())
	} else {
		pieces = s.envelope(n, from, to.finite())
	}
	pieces[len(pieces)-1].To = to
	return pieces, nil
}

// Sweep cuts a network at ascending values of λ, and returns for each node the
// index of the first at which it is on the source side; len(values) if at none.
// The source's arcs may only rise, the sink's only fall, and no others vary.
// Each cut divides the network for those that follow, so a hundred cost about
// as much as ten apart.
func Sweep(n *Network, values []Ratio) ([]int, error) {
	s, err := newSolver(n)
	if err != nil {
		return nil, err
	}
	defer spares.Put(s)
	if !n.monotone() {
		return nil, errors.New("a sweep needs a network in which only the source's arcs rise and only the sink's fall")
	}
	last := Ratio{0, 1}
	for _, lambda := range values {
		if err := ascend(last, lambda); err != nil {
			return nil, err
		}
		last = lambda
	}
	if err := n.checkRange(Ratio{0, 1}, last); err != nil {
		return nil, err
	}
	first := make([]int, n.Nodes)
	first[n.Sink] = len(values)
	type splitter func(part []int32, lambda Ratio) (inside, outside []int32)
	var divide func(split splitter, part []int32, low, high int)
	divide = func(split splitter, part []int32, low, high int) {
		if low == high || len(part) == 0 {
			for _, u := range part {
				first[u] = low
			}
			return
		}
		// Nodes join on both sides of the value at which taking all ties with taking none.
		// The cut is made just below it, where fewer excesses have far to go.
		saving := s.total(part)
		middle := low + sort.Search(high-1-low, func(i int) bool {
			return !saving.at(values[low+1+i].finite()).negative()
		})
		early, late := split(part, values[middle].finite())
		divide(s.split, early, low, middle)
		divide(s.split, late, middle+1, high)
	}
	divide(s.splitFirst, s.whole(), 0, len(values))
	return first, nil
}

func ascend(from, to Ratio) error {
	for _, r := range []Ratio{from, to} {
		if !r.valid() {
			return fmt.Errorf("λ = %d/%d is out of range: both numbers must be from 0 to 2^60", r.Num, r.Den)
		}
	}
	if from.Den == 0 || to.Less(from) {
		return fmt.Errorf("there is no λ from %v to %v", from, to)
	}
	return nil
}

func (n *Network) checkRange(from, to Ratio) error {
	if err := ascend(from, to); err != nil {
		return err
	}
	if limit := Limit(n); limit.Less(to) {
		return fmt.Errorf("a capacity is negative for λ above %v, and the range runs to %v", limit, to)
	}
	return nil
}

func (n *Network) monotone() bool {
	for i := range n.Arcs {
		a := &n.Arcs[i]
		if (a.Slope > 0 && int(a.From) != n.Source || a.Slope < 0 && int(a.To) != n.Sink) && !n.idle(a) {
			return false
		}
	}
	return true
}

// nested finds the pieces of a monotone network. A part whose nodes are all out
// at one λ and all in at a later one is cut where those two choices tie: either
// it joins whole there, or it falls into two such parts.
func (s *solver) nested(from, to Ratio) []Piece {
	ever, _ := s.splitFirst(s.whole(), to)
	always, between := s.split(ever, from)
	value := s.offered.minus(s.total(always))
	pieces := []Piece{{From: from, Capacity: value.fixed, Slope: value.slope, Joins: slices.Clip(always)}}

	var divide func(part []int32)
	divide = func(part []int32) {
		saving := s.total(part)
		tie := saving.root()
		if len(part) > 1 {
			if early, late := s.split(part, tie); len(early) > 0 {
				divide(early)
				divide(late)
				return
			}
		}
		value = value.minus(saving)
		if last := &pieces[len(pieces)-1]; last.From.Less(tie) {
			last.To = tie
			pieces = append(pieces, Piece{
				From:     tie,
				Capacity: value.fixed,
				Slope:    value.slope,
				Joins:    slices.Clip(part),
			})
		} else {
			last.Capacity, last.Slope, last.Joins = value.fixed, value.slope, append(last.Joins, part...)
		}
	}
	if len(between) > 0 {
		divide(between)
	}
	return pieces
}

// envelope finds the pieces of any network. The cut's value is the lowest of
// all cuts' lines; where two known lines cross, either a third passes below or
// there is a breakpoint.
func (s *solver) envelope(n *Network, from, to Ratio) []Piece {
	inner := s.whole()
	cut := func(lambda Ratio) ([]bool, line) {
		inside, _ := s.split(inner, lambda)
		side := n.side(inside)
		return side, n.value(side)
	}

	var pieces []Piece
	before := n.side(nil)
	emit := func(end Ratio) {
		side, value := cut(Ratio{from.Num + end.Num, from.Den + end.Den}) // the mediant lies strictly between
		piece := Piece{From: from, To: end, Capacity: value.fixed, Slope: value.slope}
		for u := range side {
			if side[u] && !before[u] {
				piece.Joins = append(piece.Joins, int32(u))
			} else if before[u] && !side[u] {
				piece.Leaves = append(piece.Leaves, int32(u))
			}
		}
		pieces, before, from = append(pieces, piece), side, end
	}

	var divide func(left, right line)
	divide = func(left, right line) {
		if left.slope <= right.slope {
			return
		}
		tie := left.minus(right).root()
		if _, middle := cut(tie); middle.at(tie).less(left.at(tie)) {
			divide(left, middle)
			divide(middle, right)
		} else if from.Less(tie) && tie.Less(to) {
			emit(tie)
		}
	}
	_, first := cut(from)
	_, last := cut(to)
	divide(first, last)
	emit(to)
	return pieces
}

// value adds up the arcs that leave a source side.
func (n *Network) value(side []bool) (sum line) {
	for _, a := range n.Arcs {
		if side[a.From] && !side[a.To] {
			sum = sum.plus(line{a.Capacity, a.Slope})
		}
	}
	return sum
}
