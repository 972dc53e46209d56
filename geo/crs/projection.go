package crs

import "math"

const degree = math.Pi / 180

type ellipsoid struct{ a, e float64 } // semi-major axis and eccentricity

func flattened(a, inverseFlattening float64) ellipsoid {
	if inverseFlattening == 0 {
		return ellipsoid{a, 0}
	}
	f := 1 / inverseFlattening
	return ellipsoid{a, math.Sqrt(f * (2 - f))}
}

var wgs84 = flattened(6378137, 298.257223563)

// parallel returns the radius of the parallel at a latitude, in semi-major axes.
func (el ellipsoid) parallel(lat float64) float64 {
	sin, cos := math.Sincos(lat)
	return cos / math.Sqrt(1-el.e*el.e*sin*sin)
}

// isometric returns the isometric latitude, which is Mercator's northing.
func (el ellipsoid) isometric(lat float64) float64 {
	sin := math.Sin(lat)
	return math.Atanh(sin) - el.e*math.Atanh(el.e*sin)
}

// fromIsometric inverts isometric by Newton's method.
func (el ellipsoid) fromIsometric(psi float64) float64 {
	w := psi // the sphere's isometric latitude
	for range 3 {
		sin := math.Tanh(w)
		w -= (w - el.e*math.Atanh(el.e*sin) - psi) * (1 - el.e*el.e*sin*sin) / (1 - el.e*el.e)
	}
	return math.Atan(math.Sinh(w))
}

// zone returns twice the area between the equator and a latitude, for each radian of
// longitude, in squared semi-major axes.
func (el ellipsoid) zone(sin float64) float64 {
	if el.e == 0 {
		return 2 * sin
	}
	return (1 - el.e*el.e) * (sin/(1-el.e*el.e*sin*sin) + math.Atanh(el.e*sin)/el.e)
}

// fromZone inverts zone by Newton's method, and returns the latitude.
func (el ellipsoid) fromZone(q float64) float64 {
	sin := q / 2
	for range 4 {
		w := 1 - el.e*el.e*sin*sin
		sin -= (el.zone(sin) - q) * w * w / (2 * (1 - el.e*el.e))
	}
	return math.Asin(sin)
}

// A projection maps radians east of its meridian and north of the equator to metres from its origin.
type projection interface {
	forward(lon, lat float64) (x, y float64)
	inverse(x, y float64) (lon, lat float64)
}

type mercator struct {
	ellipsoid
	radius float64
}

func (m mercator) forward(lon, lat float64) (x, y float64) {
	return m.radius * lon, m.radius * m.isometric(lat)
}

func (m mercator) inverse(x, y float64) (lon, lat float64) {
	return x / m.radius, m.fromIsometric(y / m.radius)
}

// transverse is transverse Mercator by Krüger's series, good to a millimetre 3,000 km from the meridian.
type transverse struct {
	ellipsoid
	radius, north float64
	out, back     [4]float64
}

func newTransverse(el ellipsoid, originLat, scale float64) projection {
	root := math.Sqrt(1 - el.e*el.e)
	n := (1 - root) / (1 + root)
	n2, n3, n4 := n*n, n*n*n, n*n*n*n
	t := transverse{
		ellipsoid: el, radius: scale * el.a / (1 + n) * (1 + n2/4 + n4/64),
		out: [4]float64{
			n/2 - 2*n2/3 + 5*n3/16 + 41*n4/180,
			13*n2/48 - 3*n3/5 + 557*n4/1440,
			61*n3/240 - 103*n4/140,
			49561 * n4 / 161280,
		},
		back: [4]float64{
			-n/2 + 2*n2/3 - 37*n3/96 + n4/360,
			-n2/48 - n3/15 + 437*n4/1440,
			-17*n3/480 + 37*n4/840,
			-4397 * n4 / 161280,
		},
	}
	_, t.north = t.forward(0, originLat)
	return &t
}

// series returns z plus the sum of c[j] sin(2(j+1)z), by Clenshaw's recurrence.
func series(c *[4]float64, xi, eta float64) (float64, float64) {
	sin, cos := math.Sincos(2 * xi)
	grow := math.Exp(2 * eta)
	sinh, cosh := (grow-1/grow)/2, (grow+1/grow)/2
	twiceCos := complex(2*cos*cosh, -2*sin*sinh)
	var b1, b2 complex128
	for j := 3; j >= 0; j-- {
		b1, b2 = complex(c[j], 0)+twiceCos*b1-b2, b1
	}
	sum := b1 * complex(sin*cosh, cos*sinh)
	return xi + real(sum), eta + imag(sum)
}

func (t *transverse) forward(lon, lat float64) (x, y float64) {
	tan := math.Sinh(t.isometric(lat))
	sin, cos := math.Sincos(lon)
	xi, eta := series(&t.out, math.Atan2(tan, cos), math.Asinh(sin/math.Hypot(tan, cos)))
	return t.radius * eta, t.radius*xi - t.north
}

func (t *transverse) inverse(x, y float64) (lon, lat float64) {
	xi, eta := series(&t.back, (y+t.north)/t.radius, x/t.radius)
	sin, cos := math.Sincos(xi)
	sinh := math.Sinh(eta)
	return math.Atan2(sinh, cos), t.fromIsometric(math.Asinh(sin / math.Hypot(sinh, cos)))
}

// A cone draws parallels as arcs about an apex. Radii have the sign of n.
type cone struct {
	n, apex  float64
	radius   func(lat float64) float64
	latitude func(radius float64) float64
}

func (c cone) forward(lon, lat float64) (x, y float64) {
	sin, cos := math.Sincos(c.n * lon)
	r := c.radius(lat)
	return r * sin, c.apex - r*cos
}

func (c cone) inverse(x, y float64) (lon, lat float64) {
	sign := math.Copysign(1, c.n)
	return math.Atan2(sign*x, sign*(c.apex-y)) / c.n, c.latitude(sign * math.Hypot(x, c.apex-y))
}

func newLambert(el ellipsoid, originLat, first, second, scale float64) projection {
	n := math.Sin(first)
	if first != second {
		n = math.Log(el.parallel(first)/el.parallel(second)) / (el.isometric(second) - el.isometric(first))
	}
	equator := scale * el.a * el.parallel(first) / n * math.Exp(n*el.isometric(first))
	c := cone{
		n:        n,
		radius:   func(lat float64) float64 { return equator * math.Exp(-n*el.isometric(lat)) },
		latitude: func(r float64) float64 { return el.fromIsometric(math.Log(equator/r) / n) },
	}
	c.apex = c.radius(originLat)
	return c
}

func newAlbers(el ellipsoid, originLat, first, second float64) projection {
	m1, m2, q1 := el.parallel(first), el.parallel(second), el.zone(math.Sin(first))
	n := math.Sin(first)
	if first != second {
		n = (m1*m1 - m2*m2) / (el.zone(math.Sin(second)) - q1)
	}
	constant := m1*m1 + n*q1
	c := cone{
		n:        n,
		radius:   func(lat float64) float64 { return el.a * math.Sqrt(constant-n*el.zone(math.Sin(lat))) / n },
		latitude: func(r float64) float64 { return el.fromZone((constant - r*r*n*n/(el.a*el.a)) / n) },
	}
	c.apex = c.radius(originLat)
	return c
}
