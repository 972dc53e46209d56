package crs

import "math"

// A vector points from a sphere's centre, as seen from a place on it.
type vector struct{ east, north, up float64 }

// A viewpoint is a place on the central meridian of a sphere, by the sine and cosine of its latitude.
type viewpoint struct{ sin, cos float64 }

func (v viewpoint) see(lon, sinLat float64) vector {
	sin, cos := math.Sincos(lon)
	cosLat := math.Sqrt(1 - sinLat*sinLat)
	return vector{cosLat * sin, v.cos*sinLat - v.sin*cosLat*cos, v.sin*sinLat + v.cos*cosLat*cos}
}

func (v viewpoint) find(p vector) (lon, sinLat float64) {
	return math.Atan2(p.east, v.cos*p.up-v.sin*p.north), v.cos*p.north + v.sin*p.up
}

// A conformalSphere is Gauss's: it keeps the ellipsoid's angles everywhere, and its lengths near one latitude.
// The oblique stereographic, oblique Mercator and Krovak projections all draw on it.
type conformalSphere struct {
	ellipsoid
	viewpoint
	power, offset, radius float64
}

func newConformalSphere(el ellipsoid, lat, scale float64) conformalSphere {
	sin, cos := math.Sincos(lat)
	e2 := el.e * el.e
	s := conformalSphere{
		ellipsoid: el,
		power:     math.Sqrt(1 + e2*cos*cos*cos*cos/(1-e2)),
		radius:    scale * el.a * math.Sqrt(1-e2) / (1 - e2*sin*sin),
	}
	s.sin, s.cos = math.Sincos(math.Asin(sin / s.power))
	s.offset = math.Atanh(s.sin) - s.power*el.isometric(lat)
	return s
}

func (s *conformalSphere) onto(lon, lat float64) vector {
	return s.see(s.power*lon, math.Tanh(s.power*s.isometric(lat)+s.offset))
}

func (s *conformalSphere) off(p vector) (lon, lat float64) {
	lon, sin := s.find(p)
	return lon / s.power, s.fromIsometric((math.Atanh(sin) - s.offset) / s.power)
}

type stereographic struct{ conformalSphere }

func (s *stereographic) forward(lon, lat float64) (x, y float64) {
	p := s.onto(lon, lat)
	return 2 * s.radius * p.east / (1 + p.up), 2 * s.radius * p.north / (1 + p.up)
}

func (s *stereographic) inverse(x, y float64) (lon, lat float64) {
	x, y = x/(2*s.radius), y/(2*s.radius)
	rise := 2 / (1 + x*x + y*y)
	return s.off(vector{x * rise, y * rise, rise - 1})
}

// obliqueMercator is Hotine's, of which the Swiss is the one whose line runs due east.
type obliqueMercator struct {
	conformalSphere
	azimuth, skew float64 // of its line on the ground at the centre, and on the grid
	start         float64 // radians along the line from the grid's origin to the centre
}

// newObliqueMercator counts from the centre, or else from where the line crosses the equator.
func newObliqueMercator(el ellipsoid, lat, scale, azimuth, skew float64, fromCentre bool) projection {
	m := &obliqueMercator{conformalSphere: newConformalSphere(el, lat, scale), azimuth: azimuth, skew: skew}
	if !fromCentre {
		m.start = math.Atan(m.sin / m.cos / math.Cos(azimuth))
	}
	return m
}

// turn rotates a point clockwise.
func turn(x, y, angle float64) (float64, float64) {
	sin, cos := math.Sincos(angle)
	return x*cos + y*sin, y*cos - x*sin
}

func (m *obliqueMercator) forward(lon, lat float64) (x, y float64) {
	p := m.onto(lon, lat)
	across, along := turn(p.east, p.north, -m.azimuth)
	return turn(m.radius*math.Atanh(across), m.radius*(math.Atan2(along, p.up)+m.start), m.skew)
}

func (m *obliqueMercator) inverse(x, y float64) (lon, lat float64) {
	across, along := turn(x/m.radius, y/m.radius, -m.skew)
	sin, cos := math.Sincos(along - m.start)
	east, north := turn(math.Tanh(across), sin/math.Cosh(across), m.azimuth)
	return m.off(vector{east, north, cos / math.Cosh(across)})
}

// krovak is a conformal cone whose axis leans from the pole.
type krovak struct {
	conformalSphere
	n, equator float64
}

func newKrovak(el ellipsoid, lat, scale, lean, parallel float64) projection {
	k := &krovak{conformalSphere: newConformalSphere(el, lat, scale), n: math.Sin(parallel)}
	k.cos, k.sin = math.Sincos(lean)
	k.equator = k.radius / math.Tan(parallel) * math.Exp(k.n*math.Atanh(k.n))
	return k
}

func (k *krovak) forward(lon, lat float64) (x, y float64) {
	p := k.onto(lon, lat)
	return turn(0, -k.equator*math.Exp(-k.n*math.Atanh(p.up)), k.n*math.Atan2(-p.east, -p.north))
}

func (k *krovak) inverse(x, y float64) (lon, lat float64) {
	isometric := math.Log(k.equator/math.Hypot(x, y)) / k.n
	east, north := turn(0, -1/math.Cosh(isometric), math.Atan2(-x, -y)/k.n)
	return k.off(vector{east, north, math.Tanh(isometric)})
}

// azimuthal is Lambert's equal-area projection, by way of the sphere with the ellipsoid's area.
type azimuthal struct {
	ellipsoid
	viewpoint
	pole, radius float64
	stretch      float64 // east to west, so that shapes are true at the centre
}

func newAzimuthal(el ellipsoid, lat float64) projection {
	z := &azimuthal{ellipsoid: el, pole: el.zone(1), radius: el.a * math.Sqrt(el.zone(1)/2), stretch: 1}
	if z.sin, z.cos = math.Sincos(math.Asin(el.zone(math.Sin(lat)) / z.pole)); z.cos > 1e-6 {
		z.stretch = el.a * el.parallel(lat) / (z.radius * z.cos)
	}
	return z
}

func (z *azimuthal) forward(lon, lat float64) (x, y float64) {
	p := z.see(lon, z.zone(math.Sin(lat))/z.pole)
	size := z.radius * math.Sqrt(2/(1+p.up))
	return size * p.east * z.stretch, size * p.north / z.stretch
}

func (z *azimuthal) inverse(x, y float64) (lon, lat float64) {
	x, y = x/z.stretch/z.radius, y*z.stretch/z.radius
	size := math.Sqrt(1 - (x*x+y*y)/4)
	lon, sin := z.find(vector{x * size, y * size, 1 - (x*x+y*y)/2})
	return lon, z.fromZone(sin * z.pole)
}

// southward turns a projection's axes to the west and south or, if swapped, to the south and west.
type southward struct {
	projection
	swapped bool
}

func (s southward) flip(x, y float64) (float64, float64) {
	if s.swapped {
		return -y, -x
	}
	return -x, -y
}

func (s southward) forward(lon, lat float64) (x, y float64) {
	return s.flip(s.projection.forward(lon, lat))
}
func (s southward) inverse(x, y float64) (lon, lat float64) {
	return s.projection.inverse(s.flip(x, y))
}
