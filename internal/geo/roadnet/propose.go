package roadnet

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"greenup/internal/geo/plane"
)

// candidates is the number of nearby blocks to which a proposed leg may run.
const candidates = 12

// StraightTree lays a short tree of straight legs from the mills to every block's centre, with no regard to terrain.
// Its edges lead away from the mills, each to the node after its own number.
func StraightTree(ctx context.Context, blocks []orb.MultiPolygon, mills []orb.Point, perMetre float64) (*Graph, error) {
	if len(mills) == 0 {
		return nil, errors.New("proposed roads need a mill")
	}
	var points []orb.Point
	for _, block := range blocks {
		points = append(points, centre(block))
	}
	points = append(points, mills...)
	tree := newSpanning(len(points))
	link := func(a, b int) {
		length := planar.Distance(points[a], points[b])
		cost := math.Round(length * 100) // to the centimetre, so that rounding breaks no tie
		tree.add(edge{[2]int{a, b}, cost, length, Usual})
	}
	among := func(wanted func(i int) bool) plane.Index {
		return plane.NewIndex(len(points), func(i int) (orb.Bound, bool) { return points[i].Bound(), wanted(i) })
	}
	all := among(func(int) bool { return true })
	for a, p := range points {
		found := 0
		all.Outward(p.Bound(), func(b int) bool {
			link(a, b)
			found++
			return found <= candidates
		})
	}
	g, nodes := &Graph{Nodes: 1, Mills: mills}, make([]int, len(points))
	for mill := range mills {
		tree.reach(len(blocks) + mill)
	}
	for ctx.Err() == nil {
		tree.grow(func(i, from, to int) {
			nodes[to] = g.newNode()
			path := orb.LineString{points[from], points[to]}
			g.Edges = append(g.Edges, newEdge([2]int{nodes[from], nodes[to]}, path, -1, perMetre*tree.edges[i].length))
		})
		if len(g.Edges) == len(blocks) {
			break
		}
		// Far groups of blocks are left. The nearest are offered a leg from the tree.
		inTree := among(func(i int) bool { return tree.reached[i] })
		from, gaps := make([]int, len(blocks)), slices.Repeat([]float64{math.Inf(1)}, len(blocks))
		for b := range blocks {
			inTree.Outward(points[b].Bound(), func(a int) bool {
				if !tree.reached[b] {
					from[b], gaps[b] = a, planar.Distance(points[a], points[b])
				}
				return false
			})
		}
		least := slices.Min(gaps)
		for b, gap := range gaps {
			if gap <= 1.5*least {
				link(from[b], b)
				tree.reach(from[b])
			}
		}
	}
	g.Blocks = slices.Clip(nodes[:len(blocks)])
	return g, ctx.Err()
}

// Straight returns the StraightTree, with straight alternatives between near blocks.
func Straight(ctx context.Context, blocks []orb.MultiPolygon, mills []orb.Point, perMetre float64) (*Graph, error) {
	g, err := StraightTree(ctx, blocks, mills, perMetre)
	if err != nil {
		return nil, err
	}
	points := slices.Clone(mills)
	for _, e := range g.Edges {
		points = append(points, e.Path[0][1])
	}
	node := func(point int) int { return max(point-len(mills)+1, 0) }
	all := plane.NewIndex(len(points), func(i int) (orb.Bound, bool) { return points[i].Bound(), true })
	others, err := plane.InBatches(ctx, len(points), func(from, to int) (edges []Edge) {
		for a := from; a < to; a++ {
			found := 0
			all.Outward(points[a].Bound(), func(b int) bool {
				if path := (orb.LineString{points[a], points[b]}); a < b {
					edges = append(edges, newEdge([2]int{node(a), node(b)}, path, -1, perMetre*planar.Length(path)))
				}
				found++
				return found <= candidates/2
			})
		}
		return edges
	})
	g.offer(others)
	return g, err
}
