package layer

import (
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
)

// Shape types. Adding 10 gives the type with Z, and 20 the one with M.
const (
	shapePoint      = 1
	shapeLine       = 3
	shapePolygon    = 5
	shapeMultiPoint = 8
)

var errShortShape = errors.New("it is shorter than its own counts say")

func parseShapes(ctx context.Context, data []byte) (features []Feature, err error) {
	const header = 100
	if len(data) < header || binary.BigEndian.Uint32(data) != 9994 {
		return nil, errors.New("it is not a shapefile")
	}
	size := 2 * int(binary.BigEndian.Uint32(data[24:]))
	if size > len(data) || size < header {
		return nil, fmt.Errorf("it is cut short: it has %d bytes and should have %d", len(data), size)
	}
	records, err := splitRecords(data[header:size])
	if err != nil {
		return nil, err
	}
	features = make([]Feature, len(records))
	for i := 0; i < len(records) && ctx.Err() == nil; i++ {
		if features[i], err = parseShape(records[i]); err != nil {
			return nil, fmt.Errorf("shape %d: %w", i+1, err)
		}
	}
	return features, ctx.Err()
}

func splitRecords(data []byte) (records [][]byte, err error) {
	for polygons := 0; len(data) >= 12 && err == nil; err = checkCounts(len(records), polygons) {
		size := 2 * int(binary.BigEndian.Uint32(data[4:]))
		if size < 4 || size > len(data)-8 {
			return nil, fmt.Errorf("shape %d: %w", len(records)+1, errShortShape)
		}
		if countAt(data, 8)%10 == shapePolygon {
			polygons++
		}
		records, data = append(records, data[8:8+size]), data[8+size:]
	}
	return records, err
}

func floatAt(data []byte, at int) float64 {
	return math.Float64frombits(binary.LittleEndian.Uint64(data[at:]))
}

func countAt(data []byte, at int) int {
	if at+4 > len(data) {
		return 0
	}
	return int(binary.LittleEndian.Uint32(data[at:]))
}

func parseShape(data []byte) (f Feature, err error) {
	code := countAt(data, 0)
	kind := code % 10
	var parts, count, pointsAt, heightsAt int
	switch {
	case code == 0:
		return f, nil
	case code < 30 && kind == shapePoint:
		count, pointsAt, heightsAt = 1, 4, 20
	case code < 30 && kind == shapeMultiPoint:
		count, pointsAt = countAt(data, 36), 40
	case code < 30 && (kind == shapeLine || kind == shapePolygon):
		parts, count = countAt(data, 36), countAt(data, 40)
		pointsAt = 44 + 4*parts
	default:
		return f, fmt.Errorf("its type, %d, is not a point, line or polygon", code)
	}
	if heightsAt == 0 {
		heightsAt = pointsAt + 16*count + 16
	}
	hasZ := code/10 == 1
	if pointsAt+16*count > len(data) || hasZ && heightsAt+8*count > len(data) {
		return f, errShortShape
	}
	points := make([]orb.Point, count)
	for i := range points {
		points[i] = orb.Point{floatAt(data, pointsAt+16*i), floatAt(data, pointsAt+16*i+8)}
		if hasZ {
			f.Z = append(f.Z, floatAt(data, heightsAt+8*i))
		}
	}
	switch kind {
	case shapePoint:
		f.Geometry = points[0]
	case shapeMultiPoint:
		f.Geometry = orb.MultiPoint(points)
	default:
		err = f.setParts(kind, points, data[44:pointsAt])
	}
	if err == nil && !finite(f.Geometry) {
		err = errNotFinite
	}
	return f, err
}

// A part is one line or ring of a shape.
type part struct {
	ring  orb.Ring
	z     []float64
	area  float64
	box   orb.Bound
	hole  bool
	holes []part
}

// surrounds looks at a few points only, as rings do not cross.
func (p *part) surrounds(other *part) bool {
	inside := p.box.Union(other.box) == p.box
	for i := 0; i < len(other.ring) && inside; i += 1 + len(other.ring)/5 {
		inside = planar.RingContains(p.ring, other.ring[i])
	}
	return inside
}

func (f *Feature) setParts(kind int, points []orb.Point, starts []byte) error {
	var parts []part
	var lines orb.MultiLineString
	for at := 0; at < len(starts); at += 4 {
		from, to := countAt(starts, at), len(points)
		if at+4 < len(starts) {
			to = countAt(starts, at+4)
		}
		if from > to || to > len(points) || at == 0 && from != 0 {
			return errors.New("its parts are out of order")
		}
		p := part{ring: points[from:to:to]}
		if f.Z != nil {
			p.z = f.Z[from:to:to]
		}
		lines = append(lines, orb.LineString(p.ring))
		if p.ring, p.z = closeRing(p.ring, p.z); from < to {
			parts = append(parts, p)
		}
	}
	switch {
	case kind == shapePolygon:
		f.setRings(parts)
	case len(lines) == 1:
		f.Geometry = lines[0]
	default:
		f.Geometry = lines
	}
	return nil
}

// setRings finds the holes by which ring lies in which, as their winding cannot be trusted.
func (f *Feature) setRings(rings []part) {
	for i := range rings {
		rings[i].area, rings[i].box = math.Abs(planar.Area(rings[i].ring)), rings[i].ring.Bound()
	}
	slices.SortStableFunc(rings, func(a, b part) int { return cmp.Compare(b.area, a.area) })
	var outers []*part
	for i := range rings {
		around := i - 1 // the smallest ring round this one
		for around >= 0 && !rings[around].surrounds(&rings[i]) {
			around--
		}
		if rings[i].hole = around >= 0 && !rings[around].hole; rings[i].hole {
			rings[around].holes = append(rings[around].holes, rings[i])
		} else {
			outers = append(outers, &rings[i])
		}
	}
	var polygons orb.MultiPolygon
	f.Z = nil
	for _, outer := range outers {
		var polygon orb.Polygon
		for _, p := range append([]part{*outer}, outer.holes...) {
			polygon, f.Z = append(polygon, p.ring), append(f.Z, p.z...)
		}
		polygons = append(polygons, polygon)
	}
	if f.Geometry = polygons; len(polygons) == 1 {
		f.Geometry = polygons[0]
	}
}
