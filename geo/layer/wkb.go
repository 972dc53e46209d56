package layer

import (
	"errors"

	"github.com/paulmach/orb"
)

// readBlob reads a GeoPackage geometry: a header, an optional envelope, then well-known binary.
func (f *Feature) readBlob(blob []byte) error {
	const header, emptyFlag = 8, 0x10
	if len(blob) == 0 {
		return nil
	}
	if len(blob) < header || blob[0] != 'G' || blob[1] != 'P' {
		return errors.New("its geometry is not in GeoPackage form")
	}
	if blob[3]&emptyFlag != 0 {
		return nil
	}
	c := cursor{data: blob}
	c.take(header + [8]int{0, 32, 48, 48, 64}[blob[3]>>1&7])
	s := c.wkb(0)
	if c.err != nil {
		return c.err
	}
	return s.fill(f)
}

// wkb reads well-known binary, with its dimensions as thousands in the type, or as the older flags.
func (c *cursor) wkb(depth int) (s simple) {
	const zFlag, mFlag = 1 << 31, 1 << 30
	c.big = c.bits(1) == 0
	code := c.bits(4)
	thousands := code &^ (zFlag | mFlag) / 1000
	hasZ, hasM := code&zFlag != 0 || thousands&1 != 0, code&mFlag != 0 || thousands&2 != 0
	points := func(count uint64) (t trace) {
		t.points = make([]orb.Point, c.fits(count, 16))
		for i := range t.points {
			if t.points[i] = (orb.Point{c.float(), c.float()}); hasZ {
				t.z = append(t.z, c.float())
			}
			if hasM {
				c.float()
			}
		}
		return t
	}
	switch s.kind = int(code &^ (zFlag | mFlag) % 1000); {
	case c.err != nil:
	case s.kind < simplePoint || s.kind > simpleMultiSurface || thousands > 3:
		c.fail(unknownKind(s.kind))
	case depth > maxNesting:
		c.fail(errTooDeep)
	case s.kind == simplePoint:
		s.trace = points(1)
	case s.kind == simpleLine || s.kind == simpleArcs:
		s.trace = points(c.bits(4))
	default:
		for count := c.fits(c.bits(4), 4); count > 0 && c.err == nil; count-- {
			if s.kind == simplePolygon {
				s.parts = append(s.parts, simple{kind: simpleLine, trace: points(c.bits(4))})
			} else {
				s.parts = append(s.parts, c.wkb(depth+1))
			}
		}
	}
	return s
}
