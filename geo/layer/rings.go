package layer

import (
	"cmp"
	"math"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
)

// A part is one ring of a shape.
type part struct {
	ring  orb.Ring
	z     []float64
	area  float64
	box   orb.Bound
	hole  bool
	holes []part
}

// surrounds looks at a few points only, as rings do not cross.
func (p *part) surrounds(other *part) bool {
	inside := p.box.Union(other.box) == p.box
	for i := 0; i < len(other.ring) && inside; i += 1 + len(other.ring)/5 {
		inside = planar.RingContains(p.ring, other.ring[i])
	}
	return inside
}

// setRings finds the holes by which ring lies in which, as their winding cannot be trusted.
func (f *Feature) setRings(rings []part) {
	for i := range rings {
		rings[i].area, rings[i].box = math.Abs(planar.Area(rings[i].ring)), rings[i].ring.Bound()
	}
	slices.SortStableFunc(rings, func(a, b part) int { return cmp.Compare(b.area, a.area) })
	var outers []*part
	for i := range rings {
		around := i - 1 // the smallest ring round this one
		for around >= 0 && !rings[around].surrounds(&rings[i]) {
			around--
		}
		if rings[i].hole = around >= 0 && !rings[around].hole; rings[i].hole {
			rings[around].holes = append(rings[around].holes, rings[i])
		} else {
			outers = append(outers, &rings[i])
		}
	}
	var polygons orb.MultiPolygon
	f.Z = nil
	for _, outer := range outers {
		var polygon orb.Polygon
		for _, p := range append([]part{*outer}, outer.holes...) {
			polygon, f.Z = append(polygon, p.ring), append(f.Z, p.z...)
		}
		polygons = append(polygons, polygon)
	}
	if f.Geometry = polygons; len(polygons) == 1 {
		f.Geometry = polygons[0]
	}
}

// Nest returns a polygon as it is, unless a ring written as a hole lies outside the first. Then
// it returns the polygons that the rings make by which lies in which, and true.
func Nest(polygon orb.Polygon) (orb.MultiPolygon, bool) {
	if !slices.ContainsFunc(polygon[1:], func(hole orb.Ring) bool {
		inside := 0
		for i := range 5 {
			if planar.RingContains(polygon[0], hole[i*(len(hole)-1)/5]) {
				inside++
			}
		}
		return inside < 3
	}) {
		return orb.MultiPolygon{polygon}, false
	}
	var f Feature
	f.setRings(each(len(polygon), func(i int) part { return part{ring: polygon[i]} }))
	return Split(f.Geometry).Polygons, true
}

func each[T any](n int, item func(int) T) []T {
	items := make([]T, n)
	for i := range items {
		items[i] = item(i)
	}
	return items
}
