// Package scenery puts terrain, imagery and tiles on a forest's plane, and paints them for the map.
package scenery

import (
	"fmt"
	"image"
	"math"

	"github.com/paulmach/orb"

	"greenup/geo/crs"
	"greenup/internal/geo/raster"
)

// A Plane is that of a forest's map, in ground metres.
type Plane struct {
	// CRS is the one that it is made from, and Given the one that the blocks came in. Both are nil if unknown.
	CRS, Given *crs.CRS
	Metres     float64   // in a unit of CRS
	Forest     orb.Bound // in the plane
}

// String is the same for planes that are alike.
func (p Plane) String() string {
	if p.CRS == nil {
		return fmt.Sprint(p.Metres, p.Forest)
	}
	return fmt.Sprint(p.Metres, p.Forest, p.CRS.Definition, p.Given.Definition)
}

// A tie converts between the plane and the cells of a raster. Cell 0, 0 runs from 0 to 1 both ways.
type tie struct {
	ToCell, FromCell func(orb.Point) orb.Point
	bounds           image.Rectangle // of the cells
}

// tie joins the plane to cells that lie in a CRS; nil is the plane's own.
func (p Plane) tie(system *crs.CRS, toCell, fromCell func(orb.Point) orb.Point, bounds image.Rectangle) tie {
	convert := func(at orb.Point, _, _ *crs.CRS) orb.Point { return at }
	if system != nil && p.CRS != nil && system.Definition != p.CRS.Definition {
		middle := p.Forest.Center()
		system = system.Near(p.CRS.ToLonLat(orb.Point{middle[0] / p.Metres, middle[1] / p.Metres}))
		convert = func(at orb.Point, from, to *crs.CRS) orb.Point { return to.FromLonLat(from.ToLonLat(at)) }
	}
	return tie{
		ToCell: func(at orb.Point) orb.Point {
			return toCell(convert(orb.Point{at[0] / p.Metres, at[1] / p.Metres}, p.CRS, system))
		},
		FromCell: func(cell orb.Point) orb.Point {
			at := convert(fromCell(cell), system, p.CRS)
			return orb.Point{at[0] * p.Metres, at[1] * p.Metres}
		},
		bounds: bounds,
	}
}

// Window returns the cells that cover a box of the plane, as far as there are any.
func (t tie) Window(box orb.Bound) image.Rectangle { return t.cover(box).Intersect(t.bounds) }

func (t tie) cover(box orb.Bound) (cells image.Rectangle) {
	const steps = 8
	for i := range (steps + 1) * (steps + 1) {
		across, up := float64(i%(steps+1))/steps, float64(i/(steps+1))/steps
		at := orb.Point{box.Left() + across*(box.Right()-box.Left()), box.Bottom() + up*(box.Top()-box.Bottom())}
		if cell := t.ToCell(at); math.Abs(cell[0])+math.Abs(cell[1]) < 1e9 {
			x, y := int(math.Floor(cell[0])), int(math.Floor(cell[1]))
			cells = cells.Union(image.Rect(x, y, x+1, y+1))
		}
	}
	return cells
}

// A placed raster is one that is tied to the plane.
type placed struct {
	tie
	file     *raster.Raster
	system   *crs.CRS // nil if unknown
	Warnings []string
}

const farAway = " does not reach the blocks."

// slowEffort is the number of cells, to be read for one view of all of a raster, that is worth a warning.
const slowEffort = 200_000_000

func (p Plane) place(path string) (*placed, error) {
	file, err := raster.Open(path)
	if err != nil {
		return nil, err
	}
	r := &placed{file: file, system: p.Given}
	if file.CRS != "" && p.CRS != nil {
		if r.system, err = crs.Parse(file.CRS); err != nil {
			return nil, fmt.Errorf("%s: %w; reproject it to the blocks' CRS in a GIS", path, err)
		}
	}
	r.tie = p.tie(r.system, file.ToCell, file.FromCell, file.Bounds())
	switch apart := r.Window(p.Forest).Empty(); {
	case apart && (file.CRS == "" || p.CRS == nil):
		return nil, fmt.Errorf("%s cannot be lined up with the blocks, as one of the two has no CRS", path)
	case apart:
		r.warn(path + farAway)
	case file.CRS == "" && p.CRS != nil:
		r.warn(path + " has no CRS; it is taken to be in " + p.Given.Name + ", like the blocks.")
	}
	const view = 1024 // pixels a side
	if step := max(r.bounds.Dx(), r.bounds.Dy())/view + 1; file.Effort(step)*view*view > slowEffort {
		r.warn(path + " is large and has no overviews, so it is slow to appear from afar; gdaladdo adds them.")
	}
	return r, nil
}

func (r *placed) warn(text string) { r.Warnings = append(r.Warnings, text) }
