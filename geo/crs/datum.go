package crs

import (
	"cmp"
	"math"
	"slices"

	"github.com/paulmach/orb"
)

// A datum ties longitude and latitude to the Earth.
type datum struct {
	ellipsoid
	meridian float64 // degrees east of Greenwich from which it counts
	shifts   []shift // the most accurate first
}

// A shift is a Helmert transformation to WGS 84, with its rotations as a position vector.
type shift struct {
	name       string
	accuracy   float64
	area       area
	move, turn [3]float64 // metres and radians
	growth     float64
}

// newShift takes the numbers in the order and units of TOWGS84: metres, arc-seconds, and parts per million.
func newShift(name string, accuracy float64, where area, by [7]float64) shift {
	const second = degree / 3600
	return shift{
		name,
		accuracy,
		where,
		[3]float64(by[:3]),
		[3]float64{by[3] * second, by[4] * second, by[5] * second},
		by[6] * 1e-6,
	}
}

// shiftAt returns the most accurate shift published for a place, or else for the nearest one. It is nil if
// there is none, or if that one takes the datum for WGS 84.
func (d *datum) shiftAt(place orb.Point) (best *shift) {
	for i := range d.shifts {
		if s := &d.shifts[i]; best == nil || s.area.beyond(place) < best.area.beyond(place) {
			best = s
		}
	}
	if best != nil && best.move == [3]float64{} && best.turn == [3]float64{} && math.Abs(d.a-wgs84.a) < 1 {
		return nil
	}
	return best
}

// apply converts degrees on an ellipsoid to WGS 84, for a place at sea level.
func (s *shift) apply(from ellipsoid, p orb.Point) orb.Point {
	sinLon, cosLon := math.Sincos(p[0] * degree)
	sin, cos := math.Sincos(p[1] * degree)
	normal := from.a / math.Sqrt(1-from.e*from.e*sin*sin)
	old := [3]float64{normal * cos * cosLon, normal * cos * sinLon, normal * (1 - from.e*from.e) * sin}
	var v [3]float64
	for i := range v {
		j, k := (i+1)%3, (i+2)%3
		v[i] = s.move[i] + (1+s.growth)*(old[i]+s.turn[j]*old[k]-s.turn[k]*old[j])
	}
	// Bowring's formula, which is good to a micrometre this near the surface.
	e2, out := wgs84.e*wgs84.e, math.Hypot(v[0], v[1])
	squeeze := math.Sqrt(1 - e2)
	size := math.Hypot(v[2], out*squeeze)
	sin, cos = v[2]/size, out*squeeze/size
	lat := math.Atan2(v[2]+e2*wgs84.a/squeeze*sin*sin*sin, out-e2*wgs84.a*cos*cos*cos)
	return orb.Point{math.Atan2(v[1], v[0]) / degree, lat / degree}
}

// undo inverts apply by iteration, so that a trip there and back ends where it began.
func (s *shift) undo(from ellipsoid, p orb.Point) orb.Point {
	guess := p
	for range 3 {
		got := s.apply(from, guess)
		guess = orb.Point{guess[0] + wrap(p[0]-got[0]), guess[1] + p[1] - got[1]}
	}
	return guess
}

// widest returns the largest area for which a shift is published.
func (d *datum) widest() area {
	size := func(s shift) float64 { return s.area.width() * (s.area.north - s.area.south) }
	return slices.MaxFunc(d.shifts, func(a, b shift) int { return cmp.Compare(size(a), size(b)) }).area
}
