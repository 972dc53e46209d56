package layer

import (
	"cmp"
	"context"
	"encoding/base64"
	"errors"
	"fmt"
	"runtime"
	"strconv"

	flatbuffers "github.com/google/flatbuffers/go"
	"github.com/paulmach/orb"

	"greenup/internal/codepage"
)

const flatMark = "fgb\x03fgb"

// The places of the fields in FlatGeobuf's tables.
const (
	headerKind, headerColumns, headerCount, headerFan, headerCRS              = 2, 7, 8, 9, 10
	systemAuthority, systemCode, systemText                                   = 0, 1, 4
	columnName, columnKind                                                    = 0, 1
	featureGeometry, featureValues, featureColumns                            = 0, 1, 2
	geometryEnds, geometryPoints, geometryHeights, geometryKind, geometryPart = 0, 1, 2, 6, 7
)

// A flatTable is a table of FlatBuffers. Its methods panic on damaged data, which guarded turns into an error.
type flatTable struct{ flatbuffers.Table }

func guarded(read func() error) (err error) {
	defer func() {
		if failure := recover(); failure != nil {
			if _, bounds := failure.(runtime.Error); !bounds {
				panic(failure)
			}
			err = errDamaged
		}
	}()
	return read()
}

func flatRoot(data []byte) flatTable {
	return flatTable{flatbuffers.Table{Bytes: data[:len(data):len(data)], Pos: flatbuffers.GetUOffsetT(data)}}
}

func slot(field int) flatbuffers.VOffsetT { return flatbuffers.VOffsetT(4 + 2*field) }

// vector returns the bytes of a list whose items have a size, and where they begin.
func (t flatTable) vector(field, size int) (data []byte, at flatbuffers.UOffsetT) {
	offset := flatbuffers.UOffsetT(t.Offset(slot(field)))
	if offset == 0 {
		return nil, 0
	}
	at = t.Vector(offset)
	return t.Bytes[at:][:size*t.VectorLen(offset)], at
}

func (t flatTable) text(field int) string {
	data, _ := t.vector(field, 1)
	return codepage.Guess(data)
}

func (t flatTable) child(field int) (child flatTable, present bool) {
	offset := flatbuffers.UOffsetT(t.Offset(slot(field)))
	if offset == 0 {
		return child, false
	}
	return flatTable{flatbuffers.Table{Bytes: t.Bytes, Pos: t.Indirect(t.Pos + offset)}}, true
}

func (t flatTable) children(field int) []flatTable {
	data, at := t.vector(field, 4)
	return each(len(data)/4, func(i int) flatTable {
		return flatTable{flatbuffers.Table{Bytes: t.Bytes, Pos: t.Indirect(at + flatbuffers.UOffsetT(4*i))}}
	})
}

type flatColumn struct {
	name string
	kind byte
}

func (t flatTable) columns(field int) (columns []flatColumn, err error) {
	size := 0
	for _, c := range t.children(field) {
		columns = append(columns, flatColumn{c.text(columnName), c.GetByteSlot(slot(columnKind), 0)})
		if size += len(columns[len(columns)-1].name); size > 3*len(t.Bytes) {
			return nil, errDamaged
		}
	}
	return columns, nil
}

// A flatHeader is what a file says of all its features.
type flatHeader struct {
	kind    int
	columns []flatColumn
	count   uint64 // 0 if it is not known
}

func parseFlatGeobuf(ctx context.Context, data []byte) (*Layer, error) {
	c, l := cursor{data: data}, &Layer{}
	var h flatHeader
	c.take(len(flatMark) + 1)
	if err := guarded(func() (err error) {
		t := flatRoot(c.take(c.whole(4)))
		h.kind, h.count = int(t.GetByteSlot(slot(headerKind), 0)), t.GetUint64Slot(slot(headerCount), 0)
		if system, present := t.child(headerCRS); present {
			if l.CRS = system.text(systemText); system.GetInt32Slot(slot(systemCode), 0) > 0 && l.CRS == "" {
				authority := cmp.Or(system.text(systemAuthority), "EPSG")
				l.CRS = fmt.Sprint(authority, ":", system.GetInt32Slot(slot(systemCode), 0))
			}
		}
		c.take(indexSize(c.fits(h.count, 4), int(t.GetUint16Slot(slot(headerFan), 16))))
		h.columns, err = t.columns(headerColumns)
		return err
	}); err != nil {
		return nil, fmt.Errorf("its header: %w", err)
	}
	var records [][]byte
	for polygonal := h.kind == simplePolygon || h.kind == simpleMultiPolygon; len(c.data) > 0; {
		if records = append(records, c.take(c.whole(4))); polygonal {
			c.err = cmp.Or(c.err, checkCounts(0, len(records)))
		}
		if err := cmp.Or(c.err, checkCounts(len(records), 0)); err != nil {
			return nil, fmt.Errorf("feature %d: %w", len(records), err)
		}
	}
	if c.err != nil || h.count > uint64(len(records)) {
		return nil, fmt.Errorf("it is cut short: it has %d of its %d features", len(records), h.count)
	}
	return l, l.fill(ctx, len(records), func(i int) (f Feature, err error) {
		err = guarded(func() error { return h.feature(flatRoot(records[i]), &f) })
		return f, err
	})
}

// indexSize returns the bytes in the tree of boxes that comes before the features.
func indexSize(count, fan int) int {
	if count == 0 || fan < 2 {
		return 0
	}
	nodes := count
	for first := true; first || count > 1; first = false {
		count = (count + fan - 1) / fan
		nodes += count
	}
	return 40 * nodes
}

func (h flatHeader) feature(t flatTable, f *Feature) error {
	columns, err := t.columns(featureColumns)
	if columns == nil {
		columns = h.columns
	}
	f.Properties = each(len(columns), func(i int) Property { return Property{columns[i].name, Null} })
	values, _ := t.vector(featureValues, 1)
	c := cursor{data: values, err: err}
	for len(c.data) > 1 {
		i := c.whole(2)
		f.Properties[i].Value = c.flatValue(columns[i].kind)
	}
	geometry, present := t.child(featureGeometry)
	if c.err != nil || !present {
		return c.err
	}
	room := 2 * len(t.Bytes)
	s, err := geometry.simple(h.kind, 0, &room)
	if err != nil {
		return err
	}
	return s.fill(f)
}

var wholeKinds = [...]struct {
	size   int
	signed bool
}{{1, true}, {1, false}, {1, false}, {2, true}, {2, false}, {4, true}, {4, false}, {8, true}, {8, false}}

func (c *cursor) flatValue(kind byte) Value {
	const boolean, lastWhole, single, double, binary = 2, 8, 9, 10, 14
	switch {
	case kind == boolean:
		return Value(strconv.FormatBool(c.bits(1) != 0))
	case kind <= lastWhole && wholeKinds[kind].signed:
		return Value(strconv.FormatInt(c.signed(wholeKinds[kind].size), 10))
	case kind <= lastWhole:
		return Value(strconv.FormatUint(c.bits(wholeKinds[kind].size), 10))
	case kind == single:
		return c.single()
	case kind == double:
		return Number(c.float())
	case kind < binary:
		return String(codepage.Guess(c.take(c.whole(4))))
	case kind == binary:
		return String(base64.StdEncoding.EncodeToString(c.take(c.whole(4))))
	}
	c.fail(errors.New("one of its fields is of an unknown type"))
	return Null
}

// simple reads a geometry, whose type is its own or else the one given.
// Parts can point at the same bytes, so room limits all that is read.
func (t flatTable) simple(kind, depth int, room *int) (s simple, err error) {
	s.kind = cmp.Or(int(t.GetByteSlot(slot(geometryKind), 0)), kind)
	xy, _ := t.vector(geometryPoints, 8)
	heights, _ := t.vector(geometryHeights, 8)
	ends, _ := t.vector(geometryEnds, 4)
	parts := t.children(geometryPart)
	switch *room -= len(xy) + len(ends) + 4*len(parts); {
	case s.kind < simplePoint || s.kind > simpleMultiSurface:
		return s, unknownKind(s.kind)
	case depth > maxNesting:
		return s, errTooDeep
	case *room < 0:
		return s, errDamaged
	}
	run := func(from, to int) (r trace) {
		if r.points = each(len(xy[16*from:16*to:len(xy)])/16, func(i int) orb.Point {
			return orb.Point{floatAt(xy, 16*(from+i)), floatAt(xy, 16*(from+i)+8)}
		}); heights != nil {
			r.z = each(to-from, func(i int) float64 { return floatAt(heights, 8*(from+i)) })
		}
		return r
	}
	if s.kind != simplePolygon && s.kind != simpleMultiLine {
		s.trace = run(0, len(xy)/16)
	} else {
		for i, from := 0, 0; from < len(xy)/16; i++ {
			to := len(xy) / 16
			if 4*i < len(ends) {
				to = countAt(ends, 4*i)
			}
			s.parts, from = append(s.parts, simple{kind: simpleLine, trace: run(from, to)}), to
		}
	}
	for _, part := range parts {
		child, err := part.simple(simplePolygon, depth+1, room)
		if err != nil {
			return s, err
		}
		s.parts = append(s.parts, child)
	}
	return s, nil
}
