// Package crs converts between WGS 84 and the coordinate reference systems used in forestry.
// Datums are shifted by three or seven parameters, not by grids.
package crs

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/paulmach/orb"
)

// A CRS is a coordinate reference system, with easting or longitude first.
type CRS struct {
	Name string
	// Definition is text from which Parse makes the same CRS.
	Definition string
	// Code is the EPSG code, or 0.
	Code int
	// OldDatum is set when the datum lies metres or more from WGS 84.
	OldDatum bool

	projection projection // nil for longitude and latitude
	meridian   float64    // degrees from Greenwich
	origin     orb.Point  // false easting and northing, in metres
	unit       float64    // in metres, or in degrees
	datum      *datum
	shift      *shift // nil if none is applied
	area       area   // of use
}

// WGS84 is longitude and latitude in degrees.
var WGS84 = &CRS{Name: "WGS 84", Definition: "EPSG:4326", Code: 4326}

var codeName = regexp.MustCompile(`(?i)^(?:.*?(?:EPSG|ESRI)(?:\.xml#|[:/ ]*(?:[\d.]*[:/])?))?(\d{4,6})(?:\+\d+)?$`)

// statedUnit finds a unit other than the metre in the two older ways to write a CRS, which are not read further.
var statedUnit = regexp.MustCompile(`(?i)\bunits[=\s]+(ft|us-ft|feet|km|link)\b`)

// Parse reads an EPSG or Esri code in its usual spellings, or well-known text as in a .prj file.
// A system whose projection is not built in gives an *UnplacedError.
func Parse(text string) (*CRS, error) {
	text = strings.TrimSpace(text)
	if strings.Contains(text, "[") {
		d, err := readWKT(text)
		if err != nil {
			return nil, err
		}
		return d.build(text)
	}
	if upper := strings.ToUpper(text); strings.HasSuffix(upper, "CRS84") || strings.HasSuffix(upper, "CRS:84") {
		return WGS84, nil
	}
	if m := codeName.FindStringSubmatch(text); m != nil {
		code, _ := strconv.Atoi(m[1])
		return byCode(code)
	}
	if m := statedUnit.FindStringSubmatch(text); m != nil {
		units := map[string]float64{
			"ft":    0.3048,
			"us-ft": 1200.0 / 3937,
			"feet":  1200.0 / 3937,
			"km":    1000,
			"link":  0.201168,
		}
		metres := units[strings.ToLower(m[1])]
		return nil, &UnplacedError{strings.Join(strings.Fields(text), " "), "PROJ or ArcInfo text", metres}
	}
	return nil, fmt.Errorf("%q is neither an EPSG code nor well-known text", text)
}

// Near returns the CRS with the most accurate datum shift published for a longitude and latitude.
// Parse chooses the one for the middle of the CRS's area of use.
func (c *CRS) Near(place orb.Point) *CRS {
	if c.datum == nil {
		return c
	}
	near := *c
	near.shift = c.datum.shiftAt(place)
	moved := func(by [3]float64) float64 { return math.Hypot(math.Hypot(by[0], by[1]), by[2]) }
	near.OldDatum = math.Abs(c.datum.a-wgs84.a) > 1 || near.shift != nil && moved(near.shift.move) > 3
	return &near
}

// Shift names the datum shift that is applied, with its accuracy in metres, or 0 if that is not published.
// The name is "" where the datum is taken for WGS 84.
func (c *CRS) Shift() (name string, accuracy float64) {
	if c.shift == nil {
		return "", 0
	}
	return c.shift.name, c.shift.accuracy
}

// Unprojected returns degrees from Greenwich on the CRS's own datum. It has no Definition.
func (c *CRS) Unprojected() *CRS {
	return &CRS{Name: c.Name, OldDatum: c.OldDatum, datum: c.datum, shift: c.shift}
}

// Beyond returns the degrees by which a longitude and latitude lie outside the CRS's
// area of use; 0 if that is not known.
func (c *CRS) Beyond(place orb.Point) float64 { return c.area.beyond(place) }

// Local returns a transverse Mercator plane in metres that is true near a longitude.
func Local(longitude float64) *CRS {
	c, _ := Parse(fmt.Sprintf(`PROJCS["local plane",`+
		`GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]]],`+
		`PROJECTION["Transverse_Mercator"],PARAMETER["central_meridian",%.2f],UNIT["metre",1]]`, longitude))
	return c
}

// Geographic reports whether coordinates are longitude and latitude.
func (c *CRS) Geographic() bool { return c.projection == nil }

// Metres returns the ground metres in one unit of the coordinates, or false where
// that varies too much to be of use: in degrees, and in Mercator.
func (c *CRS) Metres() (float64, bool) {
	_, stretched := c.projection.(mercator)
	if c.projection == nil {
		return 0, false
	}
	return c.unit, !stretched
}

// ToLonLat converts to degrees of WGS 84. A point that cannot be on Earth gives NaN.
func (c *CRS) ToLonLat(p orb.Point) orb.Point {
	if p = c.onDatum(p); c.shift != nil {
		return c.shift.apply(c.datum.ellipsoid, p)
	}
	return p
}

// onDatum converts to degrees from Greenwich on the CRS's own datum.
func (c *CRS) onDatum(p orb.Point) orb.Point {
	if c.projection != nil {
		lon, lat := c.projection.inverse(p[0]*c.unit-c.origin[0], p[1]*c.unit-c.origin[1])
		p = orb.Point{lon / degree, lat / degree}
	} else if c.unit != 0 {
		p = orb.Point{p[0] * c.unit, p[1] * c.unit}
	}
	if !(math.Abs(p[1]) <= 90 && math.Abs(p[0]) <= 360) {
		return orb.Point{math.NaN(), math.NaN()}
	}
	return orb.Point{wrap(p[0] + c.meridian), p[1]}
}

// FromLonLat converts from degrees of WGS 84.
func (c *CRS) FromLonLat(p orb.Point) orb.Point {
	if c.shift != nil {
		p = c.shift.undo(c.datum.ellipsoid, p)
	}
	if p[0] = wrap(p[0] - c.meridian); c.projection != nil {
		x, y := c.projection.forward(p[0]*degree, p[1]*degree)
		p = orb.Point{x + c.origin[0], y + c.origin[1]}
	}
	if c.unit != 0 {
		p = orb.Point{p[0] / c.unit, p[1] / c.unit}
	}
	return p
}

func wrap(longitude float64) float64 {
	if math.Abs(longitude) <= 180 {
		return longitude
	}
	return math.Remainder(longitude, 360)
}

// RingArea returns the square metres of ground inside a closed ring, whichever way it winds. It takes the datum
// for WGS 84, which costs up to 0.03% on an old one, so that an area does not depend on the choice of a shift.
func (c *CRS) RingArea(ring orb.Ring) float64 {
	var first, last orb.Point
	var twice float64
	for i, p := range ring {
		p = c.onDatum(p)
		p[1] = wgs84.zone(math.Sin(p[1] * degree))
		if i == 0 {
			first = p
		}
		p = orb.Point{wrap(p[0] - first[0]), p[1] - first[1]}
		twice, last = twice+last[0]*p[1]-p[0]*last[1], p
	}
	return math.Abs(twice) / 4 * degree * wgs84.a * wgs84.a
}
