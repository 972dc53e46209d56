package intake

import (
	"math"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/geo"
	"github.com/paulmach/orb/planar"

	"greenup/geo/crs"
	"greenup/geo/layer"
)

// An extent describes a layer's coordinates.
type extent struct {
	bound   orb.Bound
	filled  bool
	typical float64 // the median width of its polygons
	role    role    // that its shapes suggest; "" if it has none
}

func extentOf(l *layer.Layer) (e extent) {
	var widths []float64
	for _, f := range l.Features {
		parts := layer.Split(f.Geometry)
		parts.Each(func(p orb.Point) {
			if !e.filled {
				e.bound, e.filled = p.Bound(), true
			}
			e.bound = e.bound.Extend(p)
		})
		switch {
		case isBlock(parts):
			box := parts.Polygons.Bound()
			e.role, widths = asBlocks, append(widths, box.Top()-box.Bottom())
		case len(parts.Lines) > 0 && e.role != asBlocks:
			e.role = asRoads
		case len(parts.Points) > 0 && e.role == "":
			e.role = asMills
		}
	}
	if slices.Sort(widths); len(widths) > 0 {
		e.typical = widths[len(widths)/2]
	}
	return e
}

// fits reports whether the coordinates can be on Earth in a CRS.
func (e extent) fits(c *crs.CRS) bool {
	return !e.filled || !math.IsNaN(c.ToLonLat(e.bound.Min)[0]+c.ToLonLat(e.bound.Max)[0]) &&
		math.Abs(e.bound.Left())+math.Abs(e.bound.Right())+math.Abs(e.bound.Top())+math.Abs(e.bound.Bottom()) < 4e8
}

// degrees reports whether coordinates with no CRS are longitude and latitude. No block is half a degree tall.
func (e extent) degrees() bool { return e.fits(crs.WGS84) && e.typical < 0.5 }

func isBlock(parts layer.Parts) bool {
	return slices.ContainsFunc(parts.Polygons, func(p orb.Polygon) bool { return len(p[0]) > 3 })
}

func swap(p orb.Point) orb.Point { return orb.Point{p[1], p[0]} }

func (e extent) swapped() extent {
	e.bound = orb.Bound{Min: swap(e.bound.Min), Max: swap(e.bound.Max)}
	return e
}

// fitsOnlySwapped reports whether the coordinates lie far from where a CRS is used, and within that
// area once their axes are swapped.
func (e extent) fitsOnlySwapped(c *crs.CRS) bool {
	const far = 5 // degrees
	return e.filled && c.Beyond(e.place(c)) > far && e.swapped().fits(c) && c.Beyond(e.swapped().place(c)) == 0
}

// place returns the longitude and latitude of a corner, as the middle of a box across 180° is far from it.
func (e extent) place(c *crs.CRS) orb.Point {
	if c.Geographic() && e.bound.Right()-e.bound.Left() > 180 {
		return c.ToLonLat(e.bound.Min)
	}
	return c.ToLonLat(e.bound.Center())
}

// apart returns about the metres between two extents, each in its CRS, which are both nil if unknown.
func apart(a extent, inA *crs.CRS, b extent, inB *crs.CRS) float64 {
	reach := func(e extent, c *crs.CRS) float64 {
		return geo.DistanceHaversine(c.ToLonLat(e.bound.Min), c.ToLonLat(e.bound.Max)) / 2
	}
	if inA == nil || inB == nil {
		diagonals := planar.Distance(a.bound.Min, a.bound.Max) + planar.Distance(b.bound.Min, b.bound.Max)
		return planar.Distance(a.bound.Center(), b.bound.Center()) - diagonals/2
	}
	return geo.DistanceHaversine(a.place(inA), b.place(inB)) - reach(a, inA) - reach(b, inB)
}
