// Package crs converts between longitude and latitude and the map projections used in
// forestry. It applies no datum shift.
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
	meridian   float64    // degrees
	origin     orb.Point  // false easting and northing, in metres
	unit       float64    // in metres
}

// WGS84 is longitude and latitude in degrees.
var WGS84 = &CRS{Name: "WGS 84", Definition: "EPSG:4326", Code: 4326}

var codeName = regexp.MustCompile(`(?i)^(?:.*EPSG[:/]+(?:[\d.]*[:/])?)?(\d{4,6})$`)

// Parse reads an EPSG code in its usual spellings, or well-known text as in a .prj file.
func Parse(text string) (*CRS, error) {
	text = strings.TrimSpace(text)
	if strings.Contains(text, "[") {
		return parseWKT(text)
	}
	if strings.HasSuffix(strings.ToUpper(text), "CRS84") {
		return WGS84, nil
	}
	if m := codeName.FindStringSubmatch(text); m != nil {
		code, _ := strconv.Atoi(m[1])
		if c := byCode(code); c != nil {
			c.Code, c.Definition = code, fmt.Sprint("EPSG:", code)
			return c, nil
		}
		return nil, fmt.Errorf("EPSG:%d is not built in", code)
	}
	return nil, fmt.Errorf("%q is neither an EPSG code nor well-known text", text)
}

// Local returns a transverse Mercator plane in metres that is true near a longitude.
func Local(longitude float64) *CRS {
	c, _ := parseWKT(fmt.Sprintf(`PROJCS["local plane",GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]]],`+
		`PROJECTION["Transverse_Mercator"],PARAMETER["central_meridian",%.2f],UNIT["metre",1]]`, longitude))
	return c
}

// Geographic reports whether coordinates are longitude and latitude.
func (c *CRS) Geographic() bool { return c.projection == nil }

// Metres returns the ground metres in one unit of the coordinates, or false where
// that varies too much to be of use: in degrees, and in Mercator.
func (c *CRS) Metres() (float64, bool) {
	_, stretched := c.projection.(mercator)
	return c.unit, c.projection != nil && !stretched
}

// ToLonLat converts to degrees. A point that cannot be on Earth gives NaN.
func (c *CRS) ToLonLat(p orb.Point) orb.Point {
	if c.projection != nil {
		lon, lat := c.projection.inverse(p[0]*c.unit-c.origin[0], p[1]*c.unit-c.origin[1])
		p = orb.Point{lon/degree + c.meridian, lat / degree}
	}
	if !(math.Abs(p[1]) <= 90 && math.Abs(p[0]) <= 360) {
		return orb.Point{math.NaN(), math.NaN()}
	}
	return orb.Point{wrap(p[0]), p[1]}
}

// FromLonLat converts from degrees.
func (c *CRS) FromLonLat(p orb.Point) orb.Point {
	if c.projection == nil {
		return p
	}
	x, y := c.projection.forward(wrap(p[0]-c.meridian)*degree, p[1]*degree)
	return orb.Point{(x + c.origin[0]) / c.unit, (y + c.origin[1]) / c.unit}
}

func wrap(longitude float64) float64 {
	if math.Abs(longitude) <= 180 {
		return longitude
	}
	return math.Remainder(longitude, 360)
}

// RingArea returns the square metres of ground inside a closed ring, whichever way it winds.
func (c *CRS) RingArea(ring orb.Ring) float64 {
	var first, last orb.Point
	var twice float64
	for i, p := range ring {
		p = c.ToLonLat(p)
		p[1] = wgs84.zone(math.Sin(p[1] * degree))
		if i == 0 {
			first = p
		}
		p = orb.Point{wrap(p[0] - first[0]), p[1] - first[1]}
		twice, last = twice+last[0]*p[1]-p[0]*last[1], p
	}
	return math.Abs(twice) / 4 * degree * wgs84.a * wgs84.a
}
