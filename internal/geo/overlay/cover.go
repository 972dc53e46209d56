// Package overlay measures how much of each block other features cover, and splits blocks into pieces.
package overlay

import (
	"context"

	"github.com/paulmach/orb"

	"greenup/internal/geo/plane"
)

// A Zone is polygons, with the ground within a distance of lines and points. Its parts may overlap.
type Zone struct {
	Polygons orb.MultiPolygon
	Lines    orb.MultiLineString // a point is a line of one
	Distance float64
}

// A shape is one polygon of a zone, or else the ground near one segment.
type shape struct {
	zone    int
	outline *plane.Outline
	segment plane.Segment
	radius  float64
}

func (s *shape) bound() (orb.Bound, bool) {
	if s.outline != nil {
		return s.outline.Bound()
	}
	return s.segment.Bound().Pad(s.radius), s.radius > 0
}

// Cover returns, for each block and zone, the share of the block that the zone covers and no earlier zone does.
// The shares of a block that no zone comes near are nil. All are good to about a millionth of the block.
func Cover(ctx context.Context, blocks []orb.MultiPolygon, zones []Zone) ([][]float64, error) {
	var shapes []shape
	for z, zone := range zones {
		for _, polygon := range zone.Polygons {
			shapes = append(shapes, shape{zone: z, outline: plane.NewOutline(orb.MultiPolygon{polygon})})
		}
		for _, line := range zone.Lines {
			for i := min(1, len(line)-1); i >= 0 && i < len(line); i++ {
				shapes = append(shapes, shape{
					zone:    z,
					segment: plane.Segment{P: line[max(i-1, 0)], Q: line[i]},
					radius:  zone.Distance,
				})
			}
		}
	}
	index := plane.NewIndex(len(shapes), func(i int) (orb.Bound, bool) { return shapes[i].bound() })
	return plane.Map(ctx, len(blocks), func(b int) []float64 {
		near := make([][]*shape, len(zones))
		found := false
		index.Search(blocks[b].Bound(), func(i int) {
			near[shapes[i].zone], found = append(near[shapes[i].zone], &shapes[i]), true
		})
		if !found {
			return nil
		}
		return sharesOf(plane.NewOutline(blocks[b]), near)
	})
}

func sharesOf(block *plane.Outline, zones [][]*shape) []float64 {
	shares := make([]float64, len(zones))
	if block.Empty() {
		return shares
	}
	s, before := newScan(block), 0.0
	for z, shapes := range zones {
		changed := false
		for _, shape := range shapes {
			changed = s.add(shape) || changed
		}
		if changed && before < 1 {
			covered := max(s.share(), before)
			shares[z], before = covered-before, covered
		}
	}
	return shares
}
