package intake

import (
	"context"
	"math"
	"regexp"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
	"github.com/paulmach/orb/project"

	"greenup/app/internal/units"
	"greenup/geo/layer"
)

// groundArea returns the area of a polygon in a layer's coordinates.
func (f *Forest) groundArea(u *use, polygon orb.Polygon) float64 {
	area := func(ring orb.Ring) float64 { return math.Abs(planar.Area(ring)) * f.frame.metres * f.frame.metres }
	if u.system != nil {
		area = u.system.RingArea
	}
	if u.home != nil {
		polygon = project.Polygon(polygon.Clone(), u.home.FromLonLat)
	}
	total := area(polygon[0])
	for _, hole := range polygon[1:] {
		total -= area(hole)
	}
	return max(total, 0) / 1e4 / f.Units.Hectares()
}

func (f *Forest) measureItem(it *item) {
	it.ground = 0
	for _, polygon := range it.parts.Polygons {
		it.ground += f.groundArea(it.layer, polygon)
	}
	it.area = it.ground
}

// areaUnits are those in which a GIS fills in a column of areas, with their hectares.
var areaUnits = map[string]float64{
	"hectares":          1,
	"acres":             units.Acre,
	"square metres":     1e-4,
	"square kilometres": 100,
	"square feet":       units.Acre / 43560,
}

var (
	acreHeading    = regexp.MustCompile(`(?i)acre|_ac\b`)
	hectareHeading = regexp.MustCompile(`(?i)hectare|(^|area|[^a-z])ha\b`)
)

// measure gives each polygon its area on the ground, and the one to plan with: that of its area column, if it has one.
// The column is in the unit that its heading states, or else in the plan's, unless the
// polygons show it to be in another.
func (f *Forest) measure(ctx context.Context) error {
	items, column := f.blocks.items, f.blocks.field("area_ha")
	stated := make([]float64, len(items))
	if err := eachItem(ctx, items, func(i int, it *item) error {
		f.measureItem(it)
		stated[i] = column.amount(it)
		return nil
	}); err != nil || !column.present() {
		f.measureAsModel()
		return err
	}
	hectares := f.Units.Hectares()
	if acreHeading.MatchString(column.columns[0]) {
		hectares = units.Acre
	} else if hectareHeading.MatchString(column.columns[0]) {
		hectares = 1
	}
	var sizes []float64 // of the column's unit, by each polygon
	for i, v := range stated {
		if v > 0 {
			sizes = append(sizes, items[i].ground*f.Units.Hectares()/v)
		}
	}
	slices.Sort(sizes)
	for name, size := range areaUnits {
		agrees := func(i int) bool { return math.Abs(sizes[i]/size-1) < 0.03 }
		if n := len(sizes); n > 0 && size != hectares && agrees(n/4) && agrees(3*n/4) {
			f.warnf("%s: %s is read as %s, as only those agree with the polygons.", f.Source(), column.columns[0], name)
			hectares = size
			break
		}
	}
	for i, v := range stated {
		if v >= 0 {
			items[i].area = v * (hectares / f.Units.Hectares())
		}
	}
	return nil
}

// measureAsModel takes the polygons' areas in their own projection, where it is those that add up to a
// model's, as when a GIS filled them in.
// They become a column, so that an export keeps them.
func (f *Forest) measureAsModel() {
	if f.Model == nil || f.Model.ByID {
		return
	}
	var stated, flat float64
	for _, r := range f.Model.Records {
		stated += r.Area
	}
	areas := make([]float64, len(f.blocks.items))
	for i, it := range f.blocks.items {
		areas[i] = planar.Area(it.parts.Polygons)
		flat += areas[i]
	}
	for _, unit := range []float64{areaUnits["square metres"], areaUnits["square feet"]} {
		scale := unit / f.Units.Hectares()
		if off := math.Abs(flat*scale - stated); off > 1e-4*stated || off >= math.Abs(f.Area()-stated) {
			continue
		}
		for i := range areas {
			it := &f.blocks.items[i]
			it.area, it.ground = areas[i]*scale, areas[i]*scale
			it.set("area_"+f.Units.AreaUnit(), layer.Number(it.area))
		}
		f.blocks.index()
		f.note("Areas are taken in the map's own projection, and not on the ground, as those are the model's.")
	}
}
