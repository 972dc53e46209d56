package layer

import (
	"errors"
	"math"

	"github.com/paulmach/orb"
)

// An esriShape is a geometry as shapefiles, geodatabases and Esri's JSON all have it:
// one run of points, cut into parts.
type esriShape struct {
	kind int
	trace
	starts []int         // of its lines or rings
	curves map[int]curve // by the point that each leaves
}

// fill gives a feature the geometry.
func (s *esriShape) fill(f *Feature) error {
	switch {
	case s.kind == shapeMultiPoint:
		f.Geometry, f.Z = orb.MultiPoint(s.points), s.z
	case s.kind != shapePoint:
		if err := s.fillParts(f); err != nil {
			return err
		}
	case len(s.points) > 0 && !math.IsNaN(s.points[0][0]): // a point with no place is written as NaN
		f.Geometry, f.Z = s.points[0], s.z
	}
	if !finite(f.Geometry) {
		return errNotFinite
	}
	return nil
}

func (s *esriShape) part(from, to int) (t trace) {
	if s.curves == nil {
		if t.points = s.points[from:to:to]; s.z != nil {
			t.z = s.z[from:to:to]
		}
		return t
	}
	for i := from; i < to; i++ {
		t.follow(s.trace, i, s.curves[i-1])
	}
	return t
}

func (s *esriShape) fillParts(f *Feature) error {
	var rings []part
	var lines orb.MultiLineString
	count := 0
	for i, from := range s.starts {
		to := len(s.points)
		if i+1 < len(s.starts) {
			to = s.starts[i+1]
		}
		if from > to || to > len(s.points) || i == 0 && from != 0 {
			return errors.New("its parts are out of order")
		}
		t := s.part(from, to)
		if count += len(t.points); count > maxPoints && s.curves != nil {
			return errTooManyPoints
		}
		if s.kind == shapeLine {
			lines, f.Z = append(lines, t.points), append(f.Z, t.z...)
		} else if ring, z := closeRing(t.points, t.z); from < to {
			rings = append(rings, part{ring: ring, z: z})
		}
	}
	switch {
	case s.kind == shapePolygon:
		f.setRings(rings)
	case len(lines) == 1:
		f.Geometry = lines[0]
	default:
		f.Geometry = lines
	}
	return nil
}

func (s *esriShape) bend(from int, c curve) {
	if s.curves == nil {
		s.curves = map[int]curve{}
	}
	s.curves[from] = c
}
