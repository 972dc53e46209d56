package adjacency

import (
	"cmp"
	"math"
	"slices"

	"github.com/paulmach/orb"

	"greenup/internal/geo/plane"
)

// span is the part of one edge between two shares of its length.
type span struct {
	edge     int
	from, to float64
	length   float64 // metres; not kept for mere points of contact
}

func newSpan(s shape, edge int, from, to float64) span {
	return span{edge, from, to, (to - from) * s.Edge(edge).Length()}
}

func (s span) compare(o span) int {
	if s.edge != o.edge {
		return s.edge - o.edge
	}
	return cmp.Compare(s.from, o.from)
}

// trace joins spans of a boundary into lines, and measures them. Ground that
// several spans cover counts once.
func trace(s shape, spans []span) (lines orb.MultiLineString, length float64) {
	if len(spans) == 0 {
		return nil, 0
	}
	slices.SortFunc(spans, span.compare)
	line := make(orb.LineString, 0, len(spans)+1)
	var last span
	for _, next := range spans {
		if next.edge == last.edge {
			next.from = max(next.from, last.to)
		}
		if next.to <= next.from {
			continue
		}
		edge := s.Edge(next.edge)
		part := plane.Segment{P: edge.At(next.from), Q: edge.At(next.to)}
		if len(line) > 0 && (plane.Segment{P: line[len(line)-1], Q: part.P}).Length() > plane.Hair {
			lines, line = append(lines, slices.Clip(line)), line[len(line):]
		}
		if len(line) == 0 {
			line = append(line, part.P)
		}
		line, length, last = append(line, part.Q), length+part.Length(), next
	}
	return append(lines, line), length
}

// intrusion is the part of one block's boundary that lies inside another block.
type intrusion struct {
	spans  []span
	length float64
	depth  float64 // from the other's boundary; measured only until it passes the snap
	at     orb.Point
}

// intrude finds the intrusion of s into other, given where s touches the
// other's boundary. Only there can it pass in or out.
func intrude(s, other shape, on []span, snap float64) intrusion {
	slices.SortFunc(on, span.compare)
	var in intrusion
	known, inside, previous := false, false, -1
	stretch := func(edge int, from, to float64) {
		if to <= from {
			return
		}
		part := newSpan(s, edge, from, to)
		if part.length <= 2*plane.Hair {
			return
		}
		if !known {
			known, inside = true, other.Contains(s.Edge(edge).At((from+to)/2))
		}
		if inside {
			in.add(s, other, part, snap)
		}
	}
	box, _ := other.Bound()
	s.Search(box, func(edge int) {
		known, previous = known && edge == previous+1, edge
		from := 0.0
		for ; len(on) > 0 && on[0].edge <= edge; on = on[1:] {
			if on[0].edge == edge {
				stretch(edge, from, on[0].from)
				from, known = max(from, on[0].to), false
			}
		}
		stretch(edge, from, 1)
	})
	return in
}

func (in *intrusion) add(s, other shape, part span, snap float64) {
	for _, t := range [3]float64{(part.from + part.to) / 2, part.from, part.to} {
		if in.depth > max(snap, maxBow)+plane.Hair {
			break
		}
		p := s.Edge(part.edge).At(t)
		if _, _, d := other.Approach(plane.Segment{P: p, Q: p}, math.Inf(1)); d > in.depth {
			in.depth, in.at = d, p
		}
	}
	if in.depth > plane.Hair {
		in.spans, in.length = append(in.spans, part), in.length+part.length
	}
}
