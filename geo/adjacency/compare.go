package adjacency

import (
	"math"

	"github.com/paulmach/orb"

	"greenup/internal/geo/plane"
)

const (
	// A long straight edge bows a little when it is projected, while a vertex
	// that lay on it does not follow. At d and e metres from the edge's ends
	// the vertex may be off by bowRate × d × e, up to maxBow.
	bowRate = 1.6e-7
	maxBow  = 0.05
	// minAlignment is the cosine of the widest angle at which edges run together.
	minAlignment = 0.7
)

// comparison finds how two blocks meet. It keeps its buffers between pairs.
type comparison struct {
	snap     float64
	a, b     shape
	facings  []facing // along a, where b's boundary is within the snap
	onA, onB []span   // where each boundary lies on the other
	twin     span     // the longest stretch of a that has both blocks on its left
}

// meeting is what two blocks have in common.
type meeting struct {
	border    orb.MultiLineString
	length    float64
	overlaps  bool
	overlapAt orb.Point
}

func (c *comparison) reach() float64 { return max(c.snap, maxBow) + plane.Hair }

func (c *comparison) compare(a, b shape) meeting {
	c.a, c.b = a, b
	c.facings, c.onA, c.onB, c.twin = c.facings[:0], c.onA[:0], c.onB[:0], span{}
	box, _ := b.Bound()
	reach := c.reach()
	a.Search(box.Pad(reach), func(i int) {
		b.Search(a.Edge(i).Bound().Pad(reach), func(j int) { c.compareEdges(i, j) })
	})

	inB, inA := intrude(a, b, c.onA, c.snap), intrude(b, a, c.onB, c.snap)
	deeper := inB
	if inA.depth > inB.depth {
		deeper = inA
	}
	m := meeting{overlaps: deeper.depth > c.reach(), overlapAt: deeper.at}
	if !m.overlaps {
		m.overlapAt, m.overlaps = c.behindTwin()
	}

	spans := c.borderSpans(deeper.depth)
	// A corner that pokes no deeper than the snap is still a corner.
	if m.overlaps || max(inA.length, inB.length) > 4*c.snap+minShared {
		m.border, m.length = trace(a, append(spans, inB.spans...))
		if inA.length > m.length {
			m.border, m.length = trace(b, inA.spans)
		}
		return m
	}
	m.border, m.length = trace(a, spans)
	return m
}

// compareEdges records where edge i of a and edge j of b touch or run together.
func (c *comparison) compareEdges(i, j int) {
	e, f := c.a.Edge(i), c.b.Edge(j)
	if e.P == f.Q && e.Q == f.P {
		whole := newSpan(c.a, i, 0, 1)
		c.facings = append(c.facings, facing{span: whole, exact: true})
		c.onA, c.onB = append(c.onA, whole), append(c.onB, span{edge: j, to: 1})
		return
	}
	if t, u, ok := e.Cross(f); ok {
		c.onA, c.onB = append(c.onA, span{edge: i, from: t, to: t}), append(c.onB, span{edge: j, from: u, to: u})
	}
	c.onA, c.onB = appendTouches(c.onA, i, e, f), appendTouches(c.onB, j, f, e)
	c.alongside(i, j)
}

// appendTouches adds the places on edge i, which is e, that f's ends touch.
func appendTouches(on []span, i int, e, f plane.Segment) []span {
	for _, end := range [2]orb.Point{f.P, f.Q} {
		if t, d := e.Closest(end); d <= plane.Hair {
			on = append(on, span{edge: i, from: t, to: t})
		}
	}
	return on
}

// alongside records the stretch of a's edge i that has b's edge j beside it.
func (c *comparison) alongside(i, j int) {
	e, f := c.a.Edge(i), c.b.Edge(j)
	tp, tq := e.Along(f.P), e.Along(f.Q)
	from, to := max(min(tp, tq), 0), min(max(tp, tq), 1)
	if to <= from {
		return
	}
	lengthE, lengthF := e.Length(), f.Length()
	if math.Abs(tq-tp)*lengthE < minAlignment*lengthF || (to-from)*lengthE < plane.Hair {
		return
	}
	along := facing{span: newSpan(c.a, i, from, to), exact: true}
	var onF [2]float64
	for end, t := range [2]float64{from, to} {
		u := (t - tp) / (tq - tp)
		onF[end], along.gap[end] = u, -e.Side(f.At(u))/lengthE
		bow := bowRate * (t*(1-t)*lengthE*lengthE + u*(1-u)*lengthF*lengthF)
		along.exact = along.exact && math.Abs(along.gap[end]) <= plane.Hair+min(bow, maxBow)
	}
	if along.exact {
		along.gap = [2]float64{}
		c.onA = append(c.onA, along.span)
		c.onB = append(c.onB, span{edge: j, from: min(onF[0], onF[1]), to: max(onF[0], onF[1])})
	} else if !along.clip(c.a, c.snap) {
		return
	}
	sameWay := tq > tp
	if sameWay && along.length > c.twin.length {
		c.twin = along.span
	}
	if !sameWay || along.exact || c.a.crossed || c.b.crossed {
		c.facings = append(c.facings, along)
	}
}

// behindTwin looks for ground in both blocks where their boundaries run the
// same way. That finds a block drawn twice, whose copy never enters it.
func (c *comparison) behindTwin() (orb.Point, bool) {
	if c.twin.length <= c.reach() {
		return orb.Point{}, false
	}
	e := c.a.Edge(c.twin.edge)
	p, step := e.At((c.twin.from+c.twin.to)/2), 2*c.reach()/e.Length()
	p = orb.Point{p[0] - step*(e.Q[1]-e.P[1]), p[1] + step*(e.Q[0]-e.P[0])}
	return p, c.a.Contains(p) && c.b.Contains(p)
}
