package layer

import (
	"errors"
	"math"
	"slices"

	"github.com/paulmach/orb"
)

// gdbKinds give the kind of shape for each of a geodatabase's types. The last of each says in flags what it has.
var gdbKinds = map[uint64]int{
	1: shapePoint, 9: shapePoint, 11: shapePoint, 21: shapePoint, 52: shapePoint,
	8: shapeMultiPoint, 18: shapeMultiPoint, 20: shapeMultiPoint, 28: shapeMultiPoint, 53: shapeMultiPoint,
	3: shapeLine, 10: shapeLine, 13: shapeLine, 23: shapeLine, 50: shapeLine,
	5: shapePolygon, 15: shapePolygon, 19: shapePolygon, 25: shapePolygon, 51: shapePolygon,
}

func (t *gdbTable) readGeometry(c *cursor, f *Feature) error {
	const zFlag, mFlag, curveFlag = 1 << 31, 1 << 30, 1 << 29
	if len(c.data) == 0 {
		return nil
	}
	code := c.uvarint()
	s := esriShape{kind: gdbKinds[code&0xff]}
	hasZ := code&zFlag != 0 || slices.Contains([]uint64{9, 10, 11, 13, 15, 18, 19, 20}, code)
	hasM := code&mFlag != 0 || slices.Contains([]uint64{11, 13, 15, 18, 21, 23, 25, 28}, code)
	switch {
	case code == 0:
		return c.err
	case s.kind == 0:
		return unknownKind(int(code & 0xff))
	case s.kind == shapePoint:
		if s.points = []orb.Point{{t.single(c, 0), t.single(c, 1)}}; hasZ {
			s.z = []float64{t.single(c, 2)}
		}
	default:
		if curves := t.readRun(c, &s, hasZ, code&curveFlag != 0); curves > 0 {
			c.readCurves(&s, curves, hasM)
		}
	}
	if c.err != nil {
		return c.err
	}
	return s.fill(f)
}

// single reads one coordinate of a lone point, which is stored one too high, so that 0 can mean none.
func (t *gdbTable) single(c *cursor, axis int) float64 {
	steps := c.uvarint()
	if steps == 0 {
		return math.NaN()
	}
	return float64(steps-1)/t.scale[axis] + t.origin[axis]
}

// step reads a signed number, whose first byte has the sign in its seventh bit.
func (c *cursor) step() int64 {
	first := int64(c.bits(1))
	size := first & 0x3f
	if first&0x80 != 0 {
		size |= int64(c.uvarint()) << 6
	}
	if first&0x40 != 0 {
		return -size
	}
	return size
}

// readRun reads the parts and points of a shape, and returns the number of curves that follow.
func (t *gdbTable) readRun(c *cursor, s *esriShape, hasZ, curved bool) (curves int) {
	count, parts := c.fits(c.uvarint(), 2), 0
	if count == 0 {
		return 0
	}
	if s.kind != shapeMultiPoint {
		if parts = c.fits(c.uvarint(), 1); curved {
			curves = c.fits(c.uvarint(), 2)
		}
	}
	for range 4 { // its box
		c.uvarint()
	}
	for s.starts = []int{0}; len(s.starts) < parts; {
		s.starts = append(s.starts, s.starts[len(s.starts)-1]+c.fits(c.uvarint(), 1))
	}
	var steps [3]int64
	next := func(axis int) float64 {
		steps[axis] += c.step()
		return float64(steps[axis])/t.scale[axis] + t.origin[axis]
	}
	if s.points = each(count, func(int) orb.Point { return orb.Point{next(0), next(1)} }); hasZ {
		s.z = each(count, func(int) float64 { return next(2) })
	}
	return curves
}

func (c *cursor) readCurves(s *esriShape, count int, hasM bool) {
	const noMeasures, arc, spline, elliptic = 0x42, 1, 4, 5
	if hasM && len(c.data) > 0 && c.data[0] == noMeasures {
		c.take(1)
	} else if hasM {
		for range s.points {
			c.step()
		}
	}
	for ; count > 0 && c.err == nil; count-- {
		from, kind, p := int(min(c.uvarint(), maxPoints)), c.uvarint(), orb.Point{c.float(), c.float()}
		switch kind {
		case arc:
			const straight, anticlockwise, byWayOf = 0x1 | 0x20 | 0x40, 0x8, 0x80
			if flags := c.bits(4); flags&byWayOf != 0 && flags&0x20 == 0 {
				s.bend(from, through(p))
			} else if flags&straight == 0 {
				s.bend(from, about(p, flags&anticlockwise != 0))
			}
		case spline:
			s.bend(from, bezier(p, orb.Point{c.float(), c.float()}))
		case elliptic:
			const straight, anticlockwise = 0x1 | 0x40 | 0x80 | 0x200 | 0x400, 0x800
			if angle, radius, ratio, flags := c.float(), c.float(), c.float(), c.bits(4); flags&straight == 0 {
				s.bend(from, ellipse(p, angle, radius, ratio, flags&anticlockwise != 0))
			}
		default:
			c.fail(errors.New("one of its curves is no arc or Bézier curve"))
		}
	}
}
