package roadnet

import (
	"math"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"greenup/internal/geo/plane"
)

// depth is the metres by which a new road enters a block, so that no rounding leaves it outside.
const depth = 0.25

// targets are blocks that roads must enter.
type targets struct {
	outlines []*plane.Outline
	index    plane.Index
}

func newTargets(blocks []orb.MultiPolygon) (t targets) {
	for _, block := range blocks {
		t.outlines = append(t.outlines, plane.NewOutline(block))
	}
	t.index = plane.NewIndex(len(blocks), func(b int) (orb.Bound, bool) { return t.outlines[b].Bound() })
	return t
}

func (t targets) holds(block int, p orb.Point) bool {
	if !t.outlines[block].Contains(p) {
		return false
	}
	_, _, d := t.outlines[block].Approach(plane.Segment{P: p, Q: p}, depth)
	return d >= depth
}

// at returns a block that holds a point, or -1.
func (t targets) at(p orb.Point) int {
	found := -1
	t.index.Search(p.Bound(), func(b int) {
		if b > found && t.holds(b, p) {
			found = b
		}
	})
	return found
}

// gates returns points in a block at which a road might enter it: its centre, and others just inside its border.
func gates(block orb.MultiPolygon) (points []orb.Point) {
	outline := plane.NewOutline(block)
	box, ok := outline.Bound()
	if !ok {
		return nil
	}
	points = append(points, centre(block))
	step := max(planar.Length(block)/64, plane.Hair)
	for _, inset := range []float64{2 * depth, 10 * plane.Hair} {
		outline.Search(box, func(i int) {
			side := outline.Edge(i)
			x, y := (side.P[1]-side.Q[1])*inset/side.Length(), (side.Q[0]-side.P[0])*inset/side.Length()
			for k, n := 0.5, math.Ceil(side.Length()/step); k < n; k++ {
				points = append(points, orb.Point{side.At(k / n)[0] + x, side.At(k / n)[1] + y})
			}
		})
		if points = slices.DeleteFunc(points, func(p orb.Point) bool { return !outline.Contains(p) }); len(points) > 1 {
			break
		}
	}
	return points
}

// mark tells each node which block it is in. A block that is left with none to use has one moved into it.
func (t *steiner) mark(blocks []orb.MultiPolygon, targets targets) {
	for b, block := range blocks {
		t.within(block.Bound(), func(node int32) {
			if n := &t.nodes[node]; !n.root && n.block < 0 && targets.holds(b, t.points[node]) {
				n.block = int32(b)
			}
		})
	}
	for b, block := range blocks {
		usable := false
		t.within(block.Bound(), func(node int32) {
			if !usable && t.nodes[node].block == int32(b) && t.Open(t.points[node]) {
				usable, t.pinned[node] = true, true
			}
		})
		if usable {
			continue
		}
		for _, gate := range gates(block) {
			if node, ok := t.pin(gate, 1); ok {
				t.nodes[node].block = int32(b)
				break
			}
		}
	}
}
