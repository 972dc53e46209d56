package overlay

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"greenup/internal/geo/plane"
)

// A Gauge measures the ground under a block's coordinates.
type Gauge struct {
	Area   func(orb.Polygon) float64
	Aspect float64 // the ground in one unit of x, over that in one of y
}

// slack lets a piece be over the limit by the error of measuring it.
const slack = 1 + 1e-7

// Split cuts a block into compact pieces of about one size, none of which is over a limit.
// Together they are the block, exactly.
// Each is one polygon, but for the block's own small outlying parts, which join the nearest piece with room.
// A piece stays over the limit only if its rings cross themselves or each other, or if ctx ends.
func Split(ctx context.Context, block orb.MultiPolygon, limit float64, gauge Gauge) (pieces []orb.MultiPolygon) {
	type part struct {
		polygon orb.Polygon
		area    float64
	}
	var parts []part
	for _, polygon := range block {
		parts = append(parts, part{polygon, gauge.Area(polygon)})
	}
	slices.SortStableFunc(parts, func(a, b part) int { return cmp.Compare(b.area, a.area) })
	s := splitter{ctx, limit * slack, gauge}
	var areas []float64
	for _, p := range parts {
		nearest, distance := -1, math.Inf(1)
		for i := 0; i < len(pieces) && p.area < limit/2; i++ {
			if d := plane.Apart(pieces[i].Bound(), p.polygon.Bound()); areas[i]+p.area <= s.limit && d < distance {
				nearest, distance = i, d
			}
		}
		if nearest >= 0 {
			pieces[nearest], areas[nearest] = append(pieces[nearest], p.polygon), areas[nearest]+p.area
			continue
		}
		for _, piece := range s.split(wound(p.polygon), 0) {
			pieces, areas = append(pieces, orb.MultiPolygon{piece}), append(areas, gauge.Area(piece))
		}
	}
	return pieces
}

// wound returns a polygon with no repeated points, and with its inside on the left of every ring.
func wound(polygon orb.Polygon) (tidy orb.Polygon) {
	for i, ring := range polygon {
		if ring = plane.Distinct(nil, ring); len(ring) < 4 && i > 0 {
			continue
		}
		if (signedArea(ring) < 0) == (i == 0) {
			ring.Reverse()
		}
		tidy = append(tidy, ring)
	}
	return tidy
}

type splitter struct {
	ctx   context.Context
	limit float64
	Gauge
}

// split halves a polygon again and again, into at least so many pieces. Not every shape has a
// straight cut that parts it in a given ratio, so it tries other ratios and then, if it is over the limit, more pieces.
func (s *splitter) split(polygon orb.Polygon, least int) []orb.Polygon {
	area := s.Area(polygon)
	needed := int(math.Ceil(area / s.limit))
	if needed < 2 && least < 2 || s.ctx.Err() != nil {
		return []orb.Polygon{polygon}
	}
	c, fewest := newCutter(polygon, s.Aspect), max(needed, least)
	for count := fewest; count == fewest || needed > 1 && count <= needed+3; count++ {
		for first := count / 2; first > 0; first = first * 3 / 4 {
			// Where rings cross, the pieces can measure more than the whole, and would be split without end.
			share := float64(first) / float64(count)
			a, b, ok := c.cut(share)
			near := func(share, within float64) bool { return math.Abs(share-1) < within }
			if ok && near(s.Area(a)/area/share, 0.05) && near((s.Area(a)+s.Area(b))/area, 1e-3) {
				return append(s.split(a, first), s.split(b, count-first)...)
			}
		}
	}
	return []orb.Polygon{polygon}
}

func signedArea(ring orb.Ring) (area float64) {
	for i := 2; i < len(ring); i++ {
		area += plane.Segment{P: ring[0], Q: ring[i-1]}.Side(ring[i]) / 2
	}
	return area
}

func areaOf(polygon orb.Polygon) (area float64) {
	for _, ring := range polygon {
		area += signedArea(ring)
	}
	return area
}

// holds reports whether a hole lies in a ring, which it may touch.
func holds(ring, hole orb.Ring) bool {
	votes := 0
	for i := range 3 {
		at := i * (len(hole) - 1) / 3
		if planar.RingContains(ring, plane.Segment{P: hole[at], Q: hole[at+1]}.At(0.5)) {
			votes++
		}
	}
	return votes > 1
}
