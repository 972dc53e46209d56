package layer

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"iter"
	"math"

	"github.com/paulmach/orb"
)

// Shape types. Adding 10 gives the type with Z, and 20 the one with M.
const (
	shapePoint      = 1
	shapeLine       = 3
	shapePolygon    = 5
	shapeMultiPoint = 8
)

const shapeHeader = 100

var errShortShape = errors.New("it is shorter than its own counts say")

// parseShapes reads a .shp file, with its .shx index if there is one.
func parseShapes(ctx context.Context, data, index []byte) (features []Feature, err error) {
	if len(data) < shapeHeader || binary.BigEndian.Uint32(data) != 9994 {
		return nil, errors.New("it is not a shapefile")
	}
	size := 2 * int(binary.BigEndian.Uint32(data[24:]))
	if size > len(data) || size < shapeHeader {
		return nil, fmt.Errorf("it is cut short: it has %d bytes and should have %d", len(data), size)
	}
	records, err := splitRecords(data, listed(index, data))
	if len(index) < shapeHeader || err != nil {
		records, err = splitRecords(data[:size], inTurn(data[:size]))
	}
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

// listed yields where the index says that each record is.
// A file edited in place has gaps and stale records between them.
// An index with a record of another length belongs to other shapes, and yields a place past the end.
func listed(index, data []byte) iter.Seq[int] {
	return func(yield func(int) bool) {
		for entry := shapeHeader; entry+8 <= len(index); entry += 8 {
			at := 2 * int(binary.BigEndian.Uint32(index[entry:]))
			if at < shapeHeader || at+8 > len(data) || !bytes.Equal(data[at+4:at+8], index[entry+4:entry+8]) {
				at = len(data)
			}
			if !yield(at) {
				return
			}
		}
	}
}

// inTurn yields the records' places where each follows the last.
func inTurn(data []byte) iter.Seq[int] {
	return func(yield func(int) bool) {
		for at := shapeHeader; at+12 <= len(data) && yield(at); {
			at += 8 + 2*int(binary.BigEndian.Uint32(data[at+4:]))
		}
	}
}

func splitRecords(data []byte, places iter.Seq[int]) (records [][]byte, err error) {
	polygons, total := 0, 0
	for at := range places {
		size := 0
		if at+12 <= len(data) {
			size = 2 * int(binary.BigEndian.Uint32(data[at+4:]))
		}
		if total += size; size < 4 || at+8+size > len(data) || total > len(data) {
			return nil, fmt.Errorf("shape %d: %w", len(records)+1, errShortShape)
		}
		if records = append(records, data[at+8:][:size]); countAt(data, at+8)%10 == shapePolygon {
			polygons++
		}
		if err := checkCounts(len(records), polygons); err != nil {
			return nil, err
		}
	}
	return records, nil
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
	s := esriShape{kind: kind, trace: trace{points: make([]orb.Point, count)}}
	for i := range s.points {
		s.points[i] = orb.Point{floatAt(data, pointsAt+16*i), floatAt(data, pointsAt+16*i+8)}
		if hasZ {
			s.z = append(s.z, floatAt(data, heightsAt+8*i))
		}
	}
	for i := range parts {
		s.starts = append(s.starts, countAt(data, 44+4*i))
	}
	return f, s.fill(&f)
}
