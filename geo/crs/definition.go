package crs

import (
	"cmp"
	"fmt"
	"math"

	"github.com/paulmach/orb"
)

// A definition is a CRS as the registry or well-known text gives it.
type definition struct {
	name  string
	code  int
	datum datum
	area  area
	unit  float64 // in metres, or in degrees if there is no method
	// method and parameters have the registry's short names. Angles are in degrees, and lengths in metres.
	method     string
	parameters map[string]float64
}

// An UnplacedError says that a system cannot be placed on the Earth, though its unit is known.
type UnplacedError struct {
	Name   string
	Method string  // "" for a local grid
	Metres float64 // in one unit
}

func (e *UnplacedError) Error() string {
	if e.Method == "" {
		return fmt.Sprintf("%q is not tied to the Earth", e.Name)
	}
	return fmt.Sprintf("the projection %q of %q is not built in", e.Method, e.Name)
}

func (d definition) build(text string) (*CRS, error) {
	c := &CRS{
		Name: d.name, Definition: text, Code: d.code, datum: &d.datum, area: d.area, unit: d.unit,
		meridian: d.datum.meridian + d.parameters["lon"], origin: orb.Point{d.parameters["x"], d.parameters["y"]},
	}
	if !(d.unit > 0 && d.unit < 1e6) {
		return nil, fmt.Errorf("the unit of %q is no length or angle", d.name)
	}
	if c.projection = d.projection(); c.projection == nil && d.method != "" {
		return nil, &UnplacedError{d.name, d.method, d.unit}
	}
	place := orb.Point{c.meridian, 0.99 * cmp.Or(d.parameters["sp1"], d.parameters["lat"])}
	if math.IsNaN(c.ToLonLat(c.FromLonLat(place))[0]) {
		return nil, fmt.Errorf("the parameters of %q make no projection", d.name)
	}
	switch {
	case d.area != area{}:
		place = d.area.centre()
	case c.Geographic() && len(d.datum.shifts) > 0: // nothing tells where it is used
		place = d.datum.widest().centre()
	}
	return c.Near(place), nil
}

// projection returns nil for a method that is not built in.
func (d definition) projection() projection {
	angle := func(name string, otherwise float64) float64 {
		if v, given := d.parameters[name]; given {
			return v * degree
		}
		return otherwise
	}
	el, scale := d.datum.ellipsoid, cmp.Or(d.parameters["k"], 1)
	lat, azimuth := angle("lat", 0), angle("azimuth", 0)
	first := angle("sp1", lat)
	switch d.method {
	case "tm":
		return newTransverse(el, lat, scale)
	case "tmsouth":
		return southward{newTransverse(el, lat, scale), false}
	case "albers":
		return newAlbers(el, lat, first, angle("sp2", first))
	case "lcc":
		return newLambert(el, lat, first, angle("sp2", first), scale)
	case "mercator":
		return mercator{el, scale * el.a * el.parallel(first)}
	case "webmercator":
		return mercator{ellipsoid{el.a, 0}, el.a}
	case "stereographic":
		return &stereographic{newConformalSphere(el, lat, scale)}
	case "hotine", "hotinecentre":
		return newObliqueMercator(el, lat, scale, azimuth, angle("skew", azimuth), d.method == "hotinecentre")
	case "swiss":
		return newObliqueMercator(el, lat, scale, math.Pi/2, math.Pi/2, true)
	case "krovaknorth":
		return newKrovak(el, lat, scale, azimuth, first)
	case "krovak":
		return southward{newKrovak(el, lat, scale, azimuth, first), true}
	case "laea":
		return newAzimuthal(el, lat)
	}
	return nil
}
