package intake

import (
	"fmt"
	"math"

	"github.com/paulmach/orb"

	"greenup/canvas"
	"greenup/geo/crs"
)

// Graticule returns the coordinates to mark round the map, and a sentence that says what they are. They are the
// blocks' own where those are lengths on the ground, and otherwise longitude and latitude.
func (f *Forest) Graticule() (grid canvas.Grid, about string) {
	fr := &f.frame
	if grid.At = fr.fromPlane(nil); fr.given == nil {
		return grid, "Coordinates are the data's own, in an unknown CRS; the arrow shows the north of their grid."
	}
	here := fr.fromPlane(crs.WGS84)(f.Map.Bound().Center())
	from, to := fr.plane.FromLonLat(here), fr.plane.FromLonLat(orb.Point{here[0], here[1] + 1e-4})
	grid.North = math.Atan2(to[0]-from[0], to[1]-from[1])
	name := fr.given.Name
	if fr.given.Code > 0 {
		name += fmt.Sprintf(" (EPSG:%d)", fr.given.Code)
	}
	const north = " The arrow shows true north."
	if fr.plane == fr.given {
		unit := map[string]string{"1.000": ", in metres", "0.305": ", in feet"}[fmt.Sprintf("%.3f", fr.metres)]
		return grid, "Coordinates: " + name + unit + "." + north
	}
	grid.At, grid.Degrees = fr.fromPlane(crs.WGS84), true
	const local = "Longitude and latitude on WGS 84, drawn in a local transverse Mercator projection."
	return grid, local + " The data's CRS is " + name + "." + north
}
