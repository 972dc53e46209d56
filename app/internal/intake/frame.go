package intake

import (
	"fmt"

	"github.com/paulmach/orb"
	orbproject "github.com/paulmach/orb/project"

	"greenup/geo/crs"
)

// A frame ties every layer's coordinates to one plane in ground metres.
type frame struct {
	// given is the CRS of the blocks as the user first gave them, and plane the one in
	// which lengths are measured. Both are nil when the CRS is unknown.
	given, plane *crs.CRS
	metres       float64 // in one unit of the plane
}

// toPlane returns the conversion from a CRS, or nil if there is nothing to convert.
func (fr *frame) toPlane(from *crs.CRS) func(orb.Point) orb.Point {
	same := from == nil || from.Definition == fr.plane.Definition
	if same && fr.metres == 1 {
		return nil
	}
	return func(p orb.Point) orb.Point {
		if !same {
			p = fr.plane.FromLonLat(from.ToLonLat(p))
		}
		return orb.Point{p[0] * fr.metres, p[1] * fr.metres}
	}
}

// inPlane returns a copy of a layer's geometry in the plane, or the geometry itself if it is there already.
func inPlane[G orb.Geometry](fr *frame, from *crs.CRS, geometry G) G {
	if move := fr.toPlane(from); move != nil {
		geometry, _ = orbproject.Geometry(orb.Clone(geometry), move).(G) // an empty one becomes nil
	}
	return geometry
}

// Coordinates writes a point of the map in the blocks' own coordinates.
func (f *Forest) Coordinates(p orb.Point) string {
	if p = f.frame.fromPlane(f.frame.given)(p); f.frame.given != nil && f.frame.given.Geographic() {
		return fmt.Sprintf("%.5f, %.5f", p[0], p[1])
	}
	return fmt.Sprintf("%.0f, %.0f", p[0], p[1])
}

// CRSName names the blocks' CRS.
func (f *Forest) CRSName() string {
	if f.frame.given == nil {
		return "unknown"
	}
	return f.frame.given.Name
}

// between returns the conversion from one CRS to another, or nil if there is nothing to convert.
func between(from, to *crs.CRS) func(orb.Point) orb.Point {
	if from == nil || to == nil || from.Definition == to.Definition {
		return nil
	}
	probe := (orb.Point{10, 45})
	if from.Geographic() && to.Geographic() && to.FromLonLat(from.ToLonLat(probe)) == probe {
		return nil
	}
	return func(p orb.Point) orb.Point { return to.FromLonLat(from.ToLonLat(p)) }
}

// fromPlane returns the conversion to a CRS, or to the layers' own coordinates if that is nil.
func (fr *frame) fromPlane(to *crs.CRS) func(orb.Point) orb.Point {
	return func(p orb.Point) orb.Point {
		if p = (orb.Point{p[0] / fr.metres, p[1] / fr.metres}); to == nil {
			return p
		}
		return to.FromLonLat(fr.plane.ToLonLat(p))
	}
}
