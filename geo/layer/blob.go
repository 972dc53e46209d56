package layer

import (
	"encoding/binary"
	"math"
	"strings"

	"github.com/paulmach/orb"
)

// kindOf returns a geometry's type in well-known binary.
func kindOf(geometry orb.Geometry) int {
	switch geometry.(type) {
	case orb.Point:
		return simplePoint
	case orb.LineString:
		return simpleLine
	case orb.Polygon:
		return simplePolygon
	case orb.MultiPoint:
		return simpleMultiPoint
	case orb.MultiLineString:
		return simpleMultiLine
	case orb.MultiPolygon:
		return simpleMultiPolygon
	}
	return simpleCollection
}

// toMulti is what the type of a point, line or polygon lacks to be that of several.
const toMulti = simpleMultiPoint - simplePoint

// A shapeType is that of a table's geometries: one of the simple kinds, or 0 for any.
type shapeType struct {
	kind    int
	heights int // as a GeoPackage says it: 0 if none has them, 1 if all do, 2 if some do
}

// shapeTypeOf returns the narrowest type for all the features. Single shapes among multiple ones count as multiple.
func shapeTypeOf(features []Feature) (t shapeType) {
	kinds, heights := map[int]bool{}, map[bool]bool{}
	for _, f := range features {
		if f.Geometry != nil {
			kinds[kindOf(f.Geometry)], heights[f.Z != nil] = true, true
			t.kind = max(t.kind, kindOf(f.Geometry))
		}
	}
	if len(kinds) > 2 || len(kinds) == 2 && (t.kind == simpleCollection || !kinds[t.kind-toMulti]) {
		t.kind = 0
	}
	if heights[true] {
		t.heights = len(heights)
	}
	return t
}

func (t shapeType) String() string {
	const names = "GEOMETRY POINT LINESTRING POLYGON MULTIPOINT MULTILINESTRING MULTIPOLYGON GEOMETRYCOLLECTION"
	return strings.Fields(names)[t.kind]
}

// boundOf returns the box round a geometry's points, and false if it has none.
func boundOf(geometry orb.Geometry) (bound orb.Bound, filled bool) {
	Split(geometry).Each(func(p orb.Point) {
		if !filled {
			bound, filled = p.Bound(), true
		}
		bound = bound.Extend(p)
	})
	return bound, filled
}

// A blobWriter writes a geometry as a GeoPackage holds it.
type blobWriter struct {
	out     []byte
	z       []float64
	written int // points, which is the position in z
}

// blob returns a header with the box round the geometry, and then well-known binary of a table's type.
func (t shapeType) blob(f Feature, system int, bound orb.Bound) []byte {
	const littleWithBox = 0b11
	w := blobWriter{out: append(make([]byte, 0, 256), 'G', 'P', 0, littleWithBox), z: f.Z}
	w.count(system)
	w.numbers(bound.Left(), bound.Right(), bound.Bottom(), bound.Top())
	if kindOf(f.Geometry)+toMulti == t.kind {
		w.begin(t.kind)
		w.count(1)
	}
	w.geometry(f.Geometry)
	return w.out
}

func (w *blobWriter) count(n int) { w.out = binary.LittleEndian.AppendUint32(w.out, uint32(n)) }

func (w *blobWriter) numbers(values ...float64) {
	for _, v := range values {
		w.out = binary.LittleEndian.AppendUint64(w.out, math.Float64bits(v))
	}
}

func (w *blobWriter) begin(kind int) {
	if w.out = append(w.out, 1); w.z != nil {
		kind += 1000
	}
	w.count(kind)
}

func (w *blobWriter) point(p orb.Point) {
	if w.numbers(p[0], p[1]); w.written < len(w.z) {
		w.numbers(w.z[w.written])
	} else if w.z != nil {
		w.numbers(math.NaN())
	}
	w.written++
}

func counted[T any](w *blobWriter, items []T, write func(T)) {
	w.count(len(items))
	for _, item := range items {
		write(item)
	}
}

func members[G orb.Geometry](w *blobWriter, parts []G) {
	counted(w, parts, func(part G) { w.geometry(part) })
}

func (w *blobWriter) geometry(geometry orb.Geometry) {
	w.begin(kindOf(geometry))
	switch g := geometry.(type) {
	case orb.Point:
		w.point(g)
	case orb.LineString:
		counted(w, g, w.point)
	case orb.Polygon:
		counted(w, g, func(ring orb.Ring) { counted(w, ring, w.point) })
	case orb.MultiPoint:
		members(w, g)
	case orb.MultiLineString:
		members(w, g)
	case orb.MultiPolygon:
		members(w, g)
	case orb.Collection:
		members(w, g)
	default: // a null within a collection
		w.count(0)
	}
}
