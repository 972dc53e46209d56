// Package roadnet makes graphs of roads from lines, routes new roads over the ground, and attaches blocks to them.
// Coordinates are ground metres.
package roadnet

import (
	"context"
	"math"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"greenup/internal/geo/plane"
)

// A segment is one straight stretch of a part, which is one run of a line.
type segment struct {
	plane.Segment
	line, part int
	start      float64 // metres along the line
}

type segments struct {
	list  []segment
	parts [][2]int // the first and last segment of each
	index plane.Index
}

func newSegments(lines []orb.MultiLineString) segments {
	var s segments
	for line, parts := range lines {
		metres := 0.0
		for _, part := range parts {
			points := plane.Distinct(nil, part)
			if len(points) == 1 {
				points = append(points, points[0])
			}
			first := len(s.list)
			for i := 1; i < len(points); i++ {
				s.list = append(s.list, segment{
					plane.Segment{P: points[i-1], Q: points[i]}, line, len(s.parts), metres,
				})
				metres += s.list[len(s.list)-1].Length()
			}
			if len(points) > 0 {
				s.parts = append(s.parts, [2]int{first, len(s.list) - 1})
			}
		}
	}
	s.index = plane.NewIndex(len(s.list), func(i int) (orb.Bound, bool) { return s.list[i].Bound(), true })
	return s
}

// A spot is a place on a segment, as a share of its length.
type spot struct {
	segment int // -1 for nowhere
	t       float64
}

// along returns the metres to a spot from the start of its line.
func (s segments) along(at spot) float64 {
	return s.list[at.segment].start + at.t*s.list[at.segment].Length()
}

// crossed reports whether a path crosses any segment, other than at its own ends.
func (s segments) crossed(path orb.LineString) (yes bool) {
	for i := 1; i < len(path); i++ {
		step := plane.Segment{P: path[i-1], Q: path[i]}
		s.index.Search(step.Bound(), func(j int) {
			if t, _, ok := step.Cross(s.list[j].Segment); ok {
				p := step.At(t)
				yes = yes || min(planar.Distance(p, path[0]), planar.Distance(p, path[len(path)-1])) > onRoad
			}
		})
	}
	return yes
}

// nearest returns the spot closest to a point, and how far that is. Of spots equally
// close to a millimetre, it takes the one on the first segment.
func (s segments) nearest(p orb.Point) (spot, float64) {
	best, least := spot{segment: -1}, math.Inf(1)
	s.index.Outward(p.Bound(), func(i int) bool {
		if t, d := s.list[i].Closest(p); d < least-plane.Hair || d < least+plane.Hair && i < best.segment {
			best, least = spot{i, t}, d
		}
		return plane.Apart(s.list[i].Bound(), p.Bound()) <= least+plane.Hair
	})
	return best, least
}

func centre(block orb.MultiPolygon) orb.Point {
	if c, area := planar.CentroidArea(block); area != 0 && block.Bound().Contains(c) {
		return c
	}
	return block.Bound().Center()
}

func (s segments) attach(ctx context.Context, blocks []orb.MultiPolygon) ([]spot, error) {
	return plane.Map(ctx, len(blocks), func(b int) spot {
		if len(blocks[b]) == 0 {
			return spot{segment: -1}
		}
		at, _ := s.nearest(centre(blocks[b]))
		return at
	})
}

// Nearest returns the leg closest to each block's centre; AtMill if the block is empty or there is no leg.
func Nearest(ctx context.Context, legs []orb.MultiLineString, blocks []orb.MultiPolygon) ([]int, error) {
	s := newSegments(legs)
	spots, err := s.attach(ctx, blocks)
	nearest := make([]int, len(spots))
	for b, at := range spots {
		if nearest[b] = AtMill; at.segment >= 0 {
			nearest[b] = s.list[at.segment].line
		}
	}
	return nearest, err
}

// Distances returns the metres from the far end of each leg to its mill. Legs may be
// in any order, and their parents must form no cycle.
func Distances(parents []int, lengths []float64) []float64 {
	distances, known := make([]float64, len(parents)), make([]bool, len(parents))
	var of func(leg int) float64
	of = func(leg int) float64 {
		if leg == AtMill {
			return 0
		}
		if !known[leg] {
			distances[leg], known[leg] = lengths[leg]+of(parents[leg]), true
		}
		return distances[leg]
	}
	for leg := range parents {
		of(leg)
	}
	return distances
}
