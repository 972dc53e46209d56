package adjacency

import (
	"github.com/paulmach/orb"

	"greenup/internal/geo/plane"
)

// shape is a block made ready for comparing.
type shape struct {
	*plane.Outline
	// A boundary that crosses itself has the block on its right in places.
	crossed  bool
	crossing orb.Point
}

func newShape(block orb.MultiPolygon) shape {
	s := shape{Outline: plane.NewOutline(block)}
	box, ok := s.Bound()
	if !ok {
		return s
	}
	s.Search(box, func(i int) {
		s.Search(s.Edge(i).Bound(), func(j int) {
			if j > i+1 && !s.crossed {
				s.crossing, s.crossed = s.crossingOf(i, j)
			}
		})
	})
	return s
}

// crossingOf finds where the boundary crosses itself on edges i and j, in
// their middles or at the start of one. Rings may touch without crossing.
func (s shape) crossingOf(i, j int) (orb.Point, bool) {
	a, b := s.Edge(i), s.Edge(j)
	if t, u, ok := a.Cross(b); ok {
		return a.At(t), min(t, 1-t)*a.Length() > plane.Hair && min(u, 1-u)*b.Length() > plane.Hair ||
			s.passesThrough(i, j) || s.passesThrough(j, i)
	}
	if s.passesThrough(i, j) {
		return a.P, true
	}
	return b.P, s.passesThrough(j, i)
}

// passesThrough reports whether the boundary, at the start of edge i, goes
// from one side of edge j to the other.
func (s shape) passesThrough(i, j int) bool {
	out, other := s.Edge(i), s.Edge(j)
	if _, d := other.Closest(out.P); d > plane.Hair || (plane.Segment{P: out.P, Q: other.Q}).Length() <= plane.Hair {
		return false
	}
	before := other
	if (plane.Segment{P: out.P, Q: other.P}).Length() <= plane.Hair {
		before = s.Edge(s.Before(j))
	}
	return sideOfBend(before, other, s.Edge(s.Before(i)).P)*sideOfBend(before, other, out.Q) < 0
}

// sideOfBend is positive if p lies to the left of the path along in and then
// out, negative to its right, and 0 within a hair of it.
func sideOfBend(in, out plane.Segment, p orb.Point) float64 {
	first, second := in.Side(p)/in.Length(), out.Side(p)/out.Length()
	side := max(first, second)
	if in.Side(out.Q) > 0 {
		side = min(first, second)
	}
	if -plane.Hair <= side && side <= plane.Hair {
		return 0
	}
	return side
}

// shortestLink returns the shortest line from a's boundary to b's, if it is
// shorter than limit.
func shortestLink(a, b shape, limit float64) (link plane.Segment, ok bool) {
	box, _ := b.Bound()
	a.Search(box.Pad(limit), func(i int) {
		edge := a.Edge(i)
		if p, t, d := b.Approach(edge, limit); d < limit {
			link, limit, ok = plane.Segment{P: edge.At(t), Q: p}, d, true
		}
	})
	return link, ok
}
