package mincut

import (
	"cmp"
	"slices"
)

// Chain returns the pieces' indices from the smallest source side to the
// largest, and whether each of those sides contains the one before.
func Chain(pieces []Piece) (order []int, ordered bool) {
	sizes, size, nested := make([]int, len(pieces)), 0, true
	for i, piece := range pieces {
		size += len(piece.Joins) - len(piece.Leaves)
		sizes[i], order, nested = size, append(order, i), nested && len(piece.Leaves) == 0
	}
	if nested {
		return order, true
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(sizes[a], sizes[b]) })

	// In a chain, the pieces that hold a node are all those from some size up.
	type holders struct{ count, smallest int }
	held, side := map[int32]holders{}, map[int32]bool{}
	for i, piece := range pieces {
		for _, u := range piece.Joins {
			side[u] = true
		}
		for _, u := range piece.Leaves {
			delete(side, u)
		}
		for u := range side {
			h := held[u]
			held[u] = holders{h.count + 1, min(cmp.Or(h.smallest, sizes[i]), sizes[i])}
		}
	}
	slices.Sort(sizes)
	for _, h := range held {
		if smaller, _ := slices.BinarySearch(sizes, h.smallest); smaller+h.count != len(pieces) {
			return order, false
		}
	}
	return order, true
}

// An Order says whether a network's minimum cuts form a chain whatever its
// capacities, given which arcs rise with λ and which fall.
type Order int

const (
	// Undecided is the answer for a network too large to search.
	Undecided Order = iota
	// Guaranteed means that the smallest source sides always form a chain.
	Guaranteed
	// Prevented means that for some capacities no minimum cuts do.
	Prevented
)

// searchSteps limits the search for parallel arcs, which is NP-hard, to about a
// second. That decides any network of 16 nodes, and sparse ones far larger.
const searchSteps = 300_000_000

// CheckOrder applies the thesis's Theorem 2.14. Two arcs are parallel when one
// cut can cross both, with paths to them from the source on its near side and
// from them to the sink on its far side. One is a front arc if its tail is
// always on the other's path from the source, and a back arc if its head is
// always on the other's path to the sink. An order is guaranteed exactly when,
// in each pair of parallel arcs that vary,
//
//   - both are front arcs or both back arcs, and they vary the same way; or
//   - one is a front arc and the other a back arc, and they vary opposite ways; or
//   - one is both a front arc and a back arc.
//
// With Prevented come the indices of two arcs that meet none of these.
func CheckOrder(n *Network) (order Order, pair [2]int, err error) {
	if _, err := newSolver(n); err != nil {
		return Undecided, pair, err
	}
	s := orderSearch{Network: n, lacks: map[[2]int]role{}}
	for i := range n.Arcs {
		// An arc from source to sink is both a front and a back arc to any other.
		if a := &n.Arcs[i]; a.Slope != 0 && !n.idle(a) && (int(a.From) != n.Source || int(a.To) != n.Sink) {
			s.varying = append(s.varying, i)
		}
	}
	if s.plainlyOrdered() {
		return Guaranteed, pair, nil
	}
	s.out, s.in = make([][]int32, n.Nodes), make([][]int32, n.Nodes)
	for i := range n.Arcs {
		if a := &n.Arcs[i]; !n.idle(a) {
			s.out[a.From], s.in[a.To] = append(s.out[a.From], a.To), append(s.in[a.To], a.From)
		}
	}
	s.near, s.barred = n.side(nil), make([]bool, n.Nodes)
	s.barred[n.Sink] = true
	return s.grow(), s.pair, nil
}

// A role is what one of two parallel arcs is to the other.
type role uint8

const (
	front role = 1 << iota
	back
)

// An orderSearch tries every near side that the source reaches from within.
type orderSearch struct {
	*Network
	varying      []int
	out, in      [][]int32
	near, barred []bool          // a barred node stays on the far side
	lacks        map[[2]int]role // the roles that the first arc is known not to have toward the second
	steps        int
	pair         [2]int
}

// plainlyOrdered spots the cases that need no search, at any size: arcs at the
// source that vary one way with arcs at the sink that vary the other, and arcs
// at one node that vary one way into it and one way out of it.
func (s *orderSearch) plainlyOrdered() bool {
	if len(s.varying) == 0 {
		return true
	}
	// at finds the directions of the arcs out of tail and into head, if those are all.
	at := func(tail, head int32) (out, in int, ok bool) {
		for _, i := range s.varying {
			a, way := s.Arcs[i], &out
			if a.From != tail {
				way = &in
			}
			if a.From != tail && a.To != head || *way == -cmp.Compare(a.Slope, 0) {
				return 0, 0, false
			}
			*way = cmp.Compare(a.Slope, 0)
		}
		return out, in, true
	}
	first := s.Arcs[s.varying[0]]
	_, _, atTail := at(first.From, first.From)
	_, _, atHead := at(first.To, first.To)
	out, in, atEnds := at(int32(s.Source), int32(s.Sink))
	return atTail || atHead || atEnds && out != in
}

// grow decides one more node next to the near side both ways, or else examines the side.
func (s *orderSearch) grow() Order {
	if s.steps += s.Nodes + len(s.Arcs); s.steps > searchSteps {
		return Undecided
	}
	for i := range s.Arcs {
		a := &s.Arcs[i]
		if !s.near[a.From] || s.near[a.To] || s.barred[a.To] || s.idle(a) {
			continue
		}
		for _, mark := range [][]bool{s.barred, s.near} {
			mark[a.To] = true
			order := s.grow()
			mark[a.To] = false
			if order != Guaranteed {
				return order
			}
		}
		return Guaranteed
	}
	return s.examine()
}

// examine notes what this cut shows of the varying arcs that cross it.
func (s *orderSearch) examine() Order {
	var crossing []int
	onward := s.reach(s.Sink, s.in, none)
	for _, i := range s.varying {
		if s.near[s.Arcs[i].From] && onward[s.Arcs[i].To] {
			crossing = append(crossing, i)
		}
	}
	if len(crossing) < 2 {
		return Guaranteed
	}
	for _, i := range crossing {
		if s.steps += 10 * len(crossing); s.steps > searchSteps {
			return Undecided
		}
		pastTail, pastHead := s.reach(s.Source, s.out, s.Arcs[i].From), s.reach(s.Sink, s.in, s.Arcs[i].To)
		for _, k := range crossing {
			var lacks role
			if pastTail[s.Arcs[k].From] {
				lacks |= front
			}
			if pastHead[s.Arcs[k].To] {
				lacks |= back
			}
			if key := [2]int{i, k}; lacks&^s.lacks[key] != 0 {
				if s.lacks[key] |= lacks; s.clash(i, k) {
					s.pair = [2]int{min(i, k), max(i, k)}
					return Prevented
				}
			}
		}
	}
	return Guaranteed
}

// clash reports whether two parallel arcs can no longer meet any of the conditions.
func (s *orderSearch) clash(i, k int) bool {
	a, b := (front|back)&^s.lacks[[2]int{i, k}], (front|back)&^s.lacks[[2]int{k, i}]
	switch {
	case a == front|back || b == front|back:
		return false
	case a == 0 || b == 0:
		return true
	}
	return (a == b) != (s.Arcs[i].Slope > 0 == (s.Arcs[k].Slope > 0))
}

// reach marks what a node reaches on its own side of the cut, avoiding another.
func (s *orderSearch) reach(start int, links [][]int32, avoid int32) []bool {
	s.steps += s.Nodes + len(s.Arcs)
	seen := make([]bool, s.Nodes)
	var visit func(u int32)
	visit = func(u int32) {
		if seen[u] || u == avoid || s.near[u] != s.near[start] {
			return
		}
		seen[u] = true
		for _, v := range links[u] {
			visit(v)
		}
	}
	visit(int32(start))
	return seen
}
