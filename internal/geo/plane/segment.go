// Package plane holds the small pieces of planar geometry that neighbours and
// roads share. Coordinates are metres.
package plane

import (
	"math"

	"github.com/paulmach/orb"
)

// Hair is the distance below which two points are one: far above the error of
// projecting them, and far below anything surveyed.
const Hair = 0.001

// Segment is the straight line from P to Q. A place on it is a share of the
// way, 0 at P and 1 at Q.
type Segment struct{ P, Q orb.Point }

// Length returns the distance from P to Q.
func (s Segment) Length() float64 {
	dx, dy := s.Q[0]-s.P[0], s.Q[1]-s.P[1]
	return math.Sqrt(dx*dx + dy*dy)
}

// At returns the point at share t: exactly P at 0 and exactly Q at 1.
func (s Segment) At(t float64) orb.Point {
	if t == 1 {
		return s.Q
	}
	return orb.Point{s.P[0] + t*(s.Q[0]-s.P[0]), s.P[1] + t*(s.Q[1]-s.P[1])}
}

// Along returns the share at the foot of the perpendicular from p, which may
// lie outside 0..1. It is 0 on a segment of no length.
func (s Segment) Along(p orb.Point) float64 {
	dx, dy := s.Q[0]-s.P[0], s.Q[1]-s.P[1]
	if dx == 0 && dy == 0 {
		return 0
	}
	return ((p[0]-s.P[0])*dx + (p[1]-s.P[1])*dy) / (dx*dx + dy*dy)
}

// Side returns the distance of p to the left of the segment's line, times the
// segment's length.
func (s Segment) Side(p orb.Point) float64 {
	// The conversions forbid fused arithmetic, so Side(Q) is 0 on every platform.
	return float64((s.Q[0]-s.P[0])*(p[1]-s.P[1])) - float64((s.Q[1]-s.P[1])*(p[0]-s.P[0]))
}

// Closest returns the share nearest to p, and its distance from p.
func (s Segment) Closest(p orb.Point) (t, distance float64) {
	t = min(max(s.Along(p), 0), 1)
	return t, Segment{s.At(t), p}.Length()
}

// Cross returns the shares of s and o at which they cross. Segments that only
// touch do not cross.
func (s Segment) Cross(o Segment) (t, u float64, ok bool) {
	p, q := o.Side(s.P), o.Side(s.Q)
	if p*q >= 0 {
		return 0, 0, false
	}
	v, w := s.Side(o.P), s.Side(o.Q)
	if v*w >= 0 {
		return 0, 0, false
	}
	return p / (p - q), v / (v - w), true
}

// Approach returns the shares of s and o at which they are closest, and the
// distance there.
func (s Segment) Approach(o Segment) (t, u, distance float64) {
	if t, u, ok := s.Cross(o); ok {
		return t, u, 0
	}
	distance = math.Inf(1)
	for end := range 2 {
		e := float64(end)
		if at, d := o.Closest(s.At(e)); d < distance {
			t, u, distance = e, at, d
		}
		if at, d := s.Closest(o.At(e)); d < distance {
			t, u, distance = at, e, d
		}
	}
	return t, u, distance
}

// Bound returns the smallest box around the segment.
func (s Segment) Bound() orb.Bound {
	b := orb.Bound{Min: s.P, Max: s.Q}
	if s.P[0] > s.Q[0] {
		b.Min[0], b.Max[0] = s.Q[0], s.P[0]
	}
	if s.P[1] > s.Q[1] {
		b.Min[1], b.Max[1] = s.Q[1], s.P[1]
	}
	return b
}

// Distinct appends the points to dst, leaving out those that repeat the one
// before and those that are not finite.
func Distinct(dst, points []orb.Point) []orb.Point {
	start := len(dst)
	for _, p := range points {
		if sum := p[0] + p[1]; math.IsNaN(sum) || math.IsInf(sum, 0) {
			continue
		}
		if len(dst) == start || dst[len(dst)-1] != p {
			dst = append(dst, p)
		}
	}
	return dst
}
