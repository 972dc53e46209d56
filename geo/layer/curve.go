package layer

import (
	"math"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
)

// arcStep is the most that a curve turns between the points that stand for it. A circle loses 0.02% of its area by it.
const arcStep = 2 * math.Pi / 180

// A trace is points with their heights, which are nil if there are none.
type trace struct {
	points []orb.Point
	z      []float64
}

// A curve returns the points between two ends.
type curve func(from, to orb.Point) []orb.Point

// follow adds one point of another trace, reached by a curve from the last, or straight if that is nil.
func (t *trace) follow(source trace, i int, by curve) {
	if n := len(t.points); by != nil && n > 0 && n <= maxPoints {
		between := by(t.points[n-1], source.points[i])
		for k := 0; k < len(between) && source.z != nil; k++ {
			t.z = append(t.z, t.z[n-1]+(source.z[i]-t.z[n-1])*float64(k+1)/float64(len(between)+1))
		}
		t.points = append(t.points, between...)
	}
	if t.points = append(t.points, source.points[i]); source.z != nil {
		t.z = append(t.z, source.z[i])
	}
}

// through returns the arc of a circle by way of a point.
// It gives the same points from either end, so that neighbours share them.
func through(middle orb.Point) curve {
	return func(from, to orb.Point) []orb.Point {
		if from[0] > to[0] || from[0] == to[0] && from[1] > to[1] {
			points := through(middle)(to, from)
			slices.Reverse(points)
			return points
		}
		ax, ay, bx, by := middle[0]-from[0], middle[1]-from[1], to[0]-from[0], to[1]-from[1]
		if from == to {
			return about(orb.Point{from[0] + ax/2, from[1] + ay/2}, true)(from, to)
		}
		twice, a2, b2 := 2*(ax*by-ay*bx), ax*ax+ay*ay, bx*bx+by*by
		if !(math.Abs(twice) > 1e-8*b2) {
			return []orb.Point{middle}
		}
		return about(orb.Point{from[0] + (by*a2-ay*b2)/twice, from[1] + (ax*b2-bx*a2)/twice}, twice > 0)(from, to)
	}
}

// about returns the arc of a circle round a centre.
func about(centre orb.Point, anticlockwise bool) curve {
	return func(from, to orb.Point) []orb.Point {
		return ellipse(centre, 0, planar.Distance(centre, from), 1, anticlockwise)(from, to)
	}
}

// ellipse returns the arc of an ellipse whose long radius lies at an angle in radians. Ends that meet make a whole one.
func ellipse(centre orb.Point, angle, radius, ratio float64, anticlockwise bool) curve {
	sin, cos := math.Sincos(angle)
	bearing := func(p orb.Point) float64 {
		x, y := p[0]-centre[0], p[1]-centre[1]
		return math.Atan2((y*cos-x*sin)/ratio, x*cos+y*sin)
	}
	return func(from, to orb.Point) (points []orb.Point) {
		start := bearing(from)
		sweep := bearing(to) - start
		if anticlockwise && sweep <= 0 {
			sweep += 2 * math.Pi
		} else if !anticlockwise && sweep >= 0 {
			sweep -= 2 * math.Pi
		}
		steps := math.Ceil(math.Abs(sweep)/arcStep - 1e-6)
		for i := 1.0; i < steps; i++ {
			y, x := math.Sincos(start + sweep*i/steps)
			x, y = x*radius, y*radius*ratio
			points = append(points, orb.Point{centre[0] + x*cos - y*sin, centre[1] + x*sin + y*cos})
		}
		return points
	}
}

// bezier returns the cubic curve that two points pull on.
func bezier(first, second orb.Point) curve {
	return func(from, to orb.Point) []orb.Point {
		const steps = 64
		return each(steps-1, func(i int) (p orb.Point) {
			t := float64(i+1) / steps
			for k := range p {
				p[k] = (1-t)*(1-t)*((1-t)*from[k]+3*t*first[k]) + t*t*(3*(1-t)*second[k]+t*to[k])
			}
			return p
		})
	}
}
