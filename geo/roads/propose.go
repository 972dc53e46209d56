package roads

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"greenup/geo/internal/plane"
)

// candidates is the number of nearby blocks to which a proposed leg may run.
const candidates = 12

// Propose lays a short tree of straight legs from the mills to every block's centre, with no regard to terrain.
func Propose(ctx context.Context, blocks []orb.MultiPolygon, mills []orb.Point) (*Network, error) {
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
		tree.add(edge{[2]int{a, b}, math.Round(length * 100), length}) // to the centimetre, so that rounding breaks no tie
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
	network, legTo := &Network{}, slices.Repeat([]int{AtMill}, len(points))
	for mill := range mills {
		tree.reach(len(blocks) + mill)
	}
	for ctx.Err() == nil {
		tree.grow(func(i, from, to int) {
			legTo[to] = len(network.Legs)
			network.Legs = append(network.Legs, Leg{orb.LineString{points[from], points[to]}, legTo[from], -1, 1, tree.edges[i].length})
		})
		if len(network.Legs) == len(blocks) {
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
	network.BlockLeg = legTo[:len(blocks)]
	return network, ctx.Err()
}
