// Package canvas draws forest maps and charts, as images or as SVG. Geometry
// is planar, in metres, with y to the north.
package canvas

import (
	"math"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
)

// A Map holds the geometry of a forest. It never changes, so any number of
// goroutines may draw it at once.
type Map struct {
	blocks      []orb.MultiPolygon
	legs        []orb.MultiLineString
	mills       []orb.Point
	blockBounds []orb.Bound
	legBounds   []orb.Bound
	anchors     []orb.Point
	bound       orb.Bound
	blockSize   float64 // the width of a typical block
}

// NewMap makes a map of the geometry, any of which may be empty. The caller
// must not change the geometry afterwards.
func NewMap(blocks []orb.MultiPolygon, legs []orb.MultiLineString, mills []orb.Point) *Map {
	m := &Map{
		blocks: blocks, legs: legs, mills: mills,
		blockBounds: make([]orb.Bound, len(blocks)),
		legBounds:   make([]orb.Bound, len(legs)),
		anchors:     make([]orb.Point, len(blocks)),
	}
	var corners orb.MultiPoint
	for i, block := range blocks {
		if b := block.Bound(); !b.IsEmpty() {
			m.blockBounds[i], m.anchors[i] = b, anchor(block)
			m.blockSize += math.Sqrt(math.Abs(planar.Area(block))) / float64(len(blocks))
			corners = append(corners, b.Min, b.Max)
		}
	}
	for i, leg := range legs {
		if b := leg.Bound(); !b.IsEmpty() {
			m.legBounds[i] = b
			corners = append(corners, b.Min, b.Max)
		}
	}
	if corners = append(corners, mills...); len(corners) > 0 {
		m.bound = corners.Bound()
	}
	return m
}

// Bound returns the box around everything on the map.
func (m *Map) Bound() orb.Bound { return m.bound }

// BlockBound returns the box around a block.
func (m *Map) BlockBound(block int) orb.Bound { return m.blockBounds[block] }

// Anchor returns a point inside a block, for its label.
func (m *Map) Anchor(block int) orb.Point { return m.anchors[block] }

// BlocksIn lists the blocks whose anchors lie in a box.
func (m *Map) BlocksIn(box orb.Bound) []int {
	var inside []int
	for i, at := range m.anchors {
		if len(m.blocks[i]) > 0 && box.Contains(at) {
			inside = append(inside, i)
		}
	}
	return inside
}

// anchor returns the middle of a wide chord across the block's largest part,
// favouring chords near the middle of that part.
func anchor(block orb.MultiPolygon) orb.Point {
	part := slices.MaxFunc(block, func(a, b orb.Polygon) int {
		return int(math.Copysign(1, math.Abs(planar.Area(a))-math.Abs(planar.Area(b))))
	})
	bound := part.Bound()
	best, widest := bound.Center(), 0.0
	var xs []float64
	for _, share := range []float64{0.5, 0.35, 0.65, 0.2, 0.8} {
		y := bound.Min[1] + share*(bound.Max[1]-bound.Min[1])
		xs = xs[:0]
		for _, ring := range part {
			for i, a := range ring {
				if b := ring[(i+1)%len(ring)]; (a[1] <= y) != (b[1] <= y) {
					xs = append(xs, a[0]+(y-a[1])*(b[0]-a[0])/(b[1]-a[1]))
				}
			}
		}
		slices.Sort(xs)
		for i := 1; i < len(xs); i += 2 {
			if width := (xs[i] - xs[i-1]) * (1 - 2*math.Abs(share-0.5)); width > widest {
				best, widest = orb.Point{(xs[i] + xs[i-1]) / 2, y}, width
			}
		}
	}
	return best
}
