package layer

import (
	"fmt"
	"math"

	"github.com/paulmach/orb"
)

// The types of geometry, numbered as in well-known binary.
const (
	simplePoint = 1 + iota
	simpleLine
	simplePolygon
	simpleMultiPoint
	simpleMultiLine
	simpleMultiPolygon
	simpleCollection
	simpleArcs
	simpleCompound
	simpleCurvePolygon
	simpleMultiCurve
	simpleMultiSurface
)

// A simple is a geometry as GeoPackage, FlatGeobuf and KML have it: points, or else parts.
// A polygon's parts are its rings.
type simple struct {
	kind int
	trace
	parts []simple
}

func unknownKind(kind int) error {
	return fmt.Errorf("its geometry, of type %d, is not made of points, lines or polygons", kind)
}

var errTooDeep = fmt.Errorf("its geometry is nested beyond the limit of %d", maxNesting)

// fill gives a feature the geometry, with its curves drawn out.
func (s simple) fill(f *Feature) error {
	var b builder
	if f.Geometry = b.geometry(s); b.hasZ {
		f.Z = b.z
	}
	if len(b.z) > maxPoints {
		return errTooManyPoints
	}
	if !finite(f.Geometry) {
		return errNotFinite
	}
	return nil
}

// A builder gathers the heights of a geometry as it makes it.
type builder struct {
	z    []float64
	hasZ bool
}

func (b *builder) geometry(s simple) orb.Geometry {
	switch s.kind {
	case simplePoint:
		if points := b.line(s); len(points) > 0 {
			return points[0]
		}
		return nil
	case simpleMultiPoint:
		return orb.MultiPoint(b.line(s))
	case simpleLine, simpleArcs, simpleCompound:
		return b.line(s)
	case simplePolygon, simpleCurvePolygon:
		return b.polygon(s)
	case simpleMultiLine, simpleMultiCurve:
		return orb.MultiLineString(each(len(s.parts), func(i int) orb.LineString { return b.line(s.parts[i]) }))
	case simpleMultiPolygon, simpleMultiSurface:
		return orb.MultiPolygon(each(len(s.parts), func(i int) orb.Polygon { return b.polygon(s.parts[i]) }))
	}
	parts := orb.Collection{}
	for _, part := range s.parts {
		if g := b.geometry(part); g != nil {
			parts = append(parts, g)
		}
	}
	return parts
}

func (b *builder) polygon(s simple) orb.Polygon {
	return each(len(s.parts), func(i int) (ring orb.Ring) {
		ring = orb.Ring(b.line(s.parts[i]))
		ring, b.z = closeRing(ring, b.z)
		return ring
	})
}

// line returns all the points of a geometry in a row.
func (b *builder) line(s simple) orb.LineString {
	t := s.trace
	if s.kind == simplePoint && len(t.points) > 0 && math.IsNaN(t.points[0][0]) || len(b.z) > maxPoints {
		return nil
	}
	if s.kind == simpleArcs && len(t.points) > 2 {
		t = trace{}
		t.follow(s.trace, 0, nil)
		for i := 2; i < len(s.points); i += 2 {
			t.follow(s.trace, i, through(s.points[i-1]))
		}
	}
	if b.z, b.hasZ = append(b.z, t.z...), b.hasZ || t.z != nil; t.z == nil {
		for range t.points {
			b.z = append(b.z, math.NaN())
		}
	}
	for _, part := range s.parts {
		points, n := b.line(part), len(t.points)
		if s.kind == simpleCompound && n > 0 && len(points) > 0 && points[0] == t.points[n-1] {
			joint := len(b.z) - len(points)
			points, b.z = points[1:], append(b.z[:joint], b.z[joint+1:]...)
		}
		t.points = append(t.points, points...)
	}
	return t.points
}
