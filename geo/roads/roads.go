// Package roads makes road trees from lines, or proposes them, and attaches blocks to them.
// Coordinates are ground metres.
package roads

import (
	"context"
	"math"

	"github.com/paulmach/orb"

	"greenup/internal/geo/roadnet"
)

// A Line is a road as it was drawn, with the cost of all of it.
type Line struct {
	Geometry orb.MultiLineString
	Cost     float64
}

// Build makes the cheapest tree of the lines for each mill. Lines are joined where they
// touch or cross, and where an end lies within snap metres of another line. Each block
// attaches where the road is nearest its centre, so that it pays only for the road up to there.
func Build(
	ctx context.Context, lines []Line, mills []orb.Point, blocks []orb.MultiPolygon, snap float64,
) (*Network, error) {
	given := make([]roadnet.Line, len(lines))
	for i, line := range lines {
		given[i] = roadnet.Line(line)
	}
	g, account, err := roadnet.Connect(ctx, given, mills, blocks, snap, math.Inf(1))
	if err != nil {
		return nil, err
	}
	n := networkOf(g)
	n.Splits, n.MillGaps = account.Splits, account.MillGaps
	for _, join := range account.Joins {
		n.Joins = append(n.Joins, Join(join))
	}
	return n, nil
}

// Propose lays a short tree of straight legs from the mills to every block's centre, with no regard to terrain.
func Propose(ctx context.Context, blocks []orb.MultiPolygon, mills []orb.Point) (*Network, error) {
	g, err := roadnet.StraightTree(ctx, blocks, mills, 0)
	if g == nil {
		return nil, err
	}
	n := &Network{BlockLeg: make([]int, len(blocks))}
	for _, e := range g.Edges {
		n.Legs = append(n.Legs, Leg{Path: e.Path[0], Parent: e.Ends[0] - 1, Line: -1, Share: 1, Length: e.Length})
	}
	for b, node := range g.Blocks {
		n.BlockLeg[b] = node - 1
	}
	return n, err
}

// Nearest returns the leg closest to each block's centre; AtMill if the block is empty or there is no leg.
func Nearest(ctx context.Context, legs []orb.MultiLineString, blocks []orb.MultiPolygon) ([]int, error) {
	return roadnet.Nearest(ctx, legs, blocks)
}

// Distances returns the metres from the far end of each leg to its mill. Legs may be
// in any order, and their parents must form no cycle.
func Distances(parents []int, lengths []float64) []float64 {
	return roadnet.Distances(parents, lengths)
}
