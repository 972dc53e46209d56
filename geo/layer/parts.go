package layer

import (
	"errors"
	"slices"

	"github.com/paulmach/orb"
)

var errNotFinite = errors.New("a coordinate is not a finite number")

// Parts are the polygons, lines and points of a geometry, without the empty ones.
// They share its coordinates.
type Parts struct {
	Polygons orb.MultiPolygon
	Lines    orb.MultiLineString
	Points   []orb.Point
}

// Split sorts a geometry, which may be nil or a collection, into its parts.
func Split(geometry orb.Geometry) (p Parts) {
	p.add(geometry)
	return p
}

func (p *Parts) add(geometry orb.Geometry) {
	switch g := geometry.(type) {
	case orb.Point:
		p.Points = append(p.Points, g)
	case orb.MultiPoint:
		p.Points = append(p.Points, g...)
	case orb.LineString:
		if len(g) > 0 {
			p.Lines = append(p.Lines, g)
		}
	case orb.Polygon:
		if len(g) > 0 && len(g[0]) > 0 {
			rings := slices.DeleteFunc(slices.Clone(g), func(r orb.Ring) bool { return len(r) == 0 })
			p.Polygons = append(p.Polygons, rings)
		}
	case orb.MultiLineString:
		for _, line := range g {
			p.add(line)
		}
	case orb.MultiPolygon:
		for _, polygon := range g {
			p.add(polygon)
		}
	case orb.Collection:
		for _, part := range g {
			p.add(part)
		}
	}
}

// Each calls visit with every point.
func (p Parts) Each(visit func(orb.Point)) {
	all := func(points []orb.Point) {
		for _, point := range points {
			visit(point)
		}
	}
	all(p.Points)
	for _, line := range p.Lines {
		all(line)
	}
	for _, polygon := range p.Polygons {
		for _, ring := range polygon {
			all(ring)
		}
	}
}

func finite(geometry orb.Geometry) bool {
	var zero float64
	Split(geometry).Each(func(p orb.Point) { zero += 0*p[0] + 0*p[1] })
	return zero == 0
}
