package roadnet

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"greenup/internal/geo/plane"
)

// shortLeg is the metres under which no leg is cut off for a block's sake.
const shortLeg = 10

// touches visits the first spot at which each segment meets a block.
func (s segments) touches(block *plane.Outline, visit func(spot)) {
	box, ok := block.Bound()
	if !ok {
		return
	}
	s.index.Search(box.Pad(plane.Hair), func(i int) {
		road, first := s.list[i].Segment, math.Inf(1)
		if block.Contains(road.P) {
			first = 0
		}
		block.Search(road.Bound().Pad(plane.Hair), func(side int) {
			if t, _, d := road.Approach(block.Edge(side)); d <= plane.Hair {
				first = min(first, t)
			}
		})
		if first <= 1 {
			visit(spot{i, first})
		}
	})
}

// A landing is where a block meets a tree, with what it takes to get there.
type landing struct {
	place      // on no edge, -1, for a mill
	cost, haul float64
	found      bool
	grazes     bool // a new road barely touches the block, and might not once its coordinates are rounded
}

func (l landing) better(other landing) bool {
	if !other.found || l.grazes != other.grazes {
		return !other.found || other.grazes
	}
	return cmp.Or(cmp.Compare(l.cost, other.cost), cmp.Compare(l.haul, other.haul), l.edge-other.edge) < 0
}

// landings returns, for each block that holds a mill or that a tree touches, the touch that costs least to reach.
func (g *Graph) landings(ctx context.Context, blocks []orb.MultiPolygon) ([]landing, error) {
	t := g.Tree()
	paths, starts := make([]orb.MultiLineString, len(t.Branches)), make([]landing, len(t.Branches))
	for i, b := range t.Branches {
		if paths[i] = g.Outward(b); b.Parent != AtMill {
			before, e := starts[b.Parent], g.Edges[t.Branches[b.Parent].Edge]
			starts[i] = landing{cost: before.cost + e.Cost, haul: before.haul + e.Length}
		}
	}
	roads := newSegments(paths)
	return plane.Map(ctx, len(blocks), func(b int) (best landing) {
		outline := plane.NewOutline(blocks[b])
		if !outline.Empty() && slices.ContainsFunc(g.Mills, outline.Contains) {
			return landing{place: place{edge: -1}, found: true}
		}
		roads.touches(outline, func(at spot) {
			on := roads.placeOf(at)
			branch, l := t.Branches[on.edge], starts[on.edge]
			e := g.Edges[branch.Edge]
			metres := min(max(on.metres+1, shortLeg), e.Length) // so that its leg is well into the block
			if e.Length-metres < shortLeg {
				metres = e.Length
			}
			l.cost, l.haul = l.cost+e.Cost*metres/max(e.Length, plane.Hair), l.haul+metres
			if l.place, l.found = (place{branch.Edge, metres}), true; branch.Backward {
				l.metres = e.Length - metres
			}
			s := roads.list[at.segment]
			beyond := at.t + 0.8*depth/s.Length()
			if l.grazes = e.Line < 0 && (beyond > 1 || !outline.Contains(s.At(beyond))); l.better(best) {
				best = l
			}
		})
		return best
	})
}

// Land attaches each block that a road to a mill touches, where that costs least. Empty blocks stay as they are.
func (g *Graph) Land(ctx context.Context, blocks []orb.MultiPolygon) error {
	landings, err := g.landings(ctx, blocks)
	if err != nil {
		return err
	}
	places := map[int]place{}
	for b, l := range landings {
		if l.found && l.edge < 0 {
			g.Blocks[b] = 0
		} else if l.found {
			places[b] = l.place
		}
	}
	g.attach(places)
	return nil
}

// attach gives blocks the nodes at their places.
func (g *Graph) attach(byBlock map[int]place) {
	var blocks []int
	var places []place
	for b := range g.Blocks {
		if at, ok := byBlock[b]; ok {
			blocks, places = append(blocks, b), append(places, at)
		}
	}
	for i, node := range g.split(places, onRoad) {
		g.Blocks[blocks[i]] = node
	}
}

// Attract moves blocks to a new edge, where it is nearest their centres. A block with no way to a mill moves if the
// edge touches it. Any other moves if the edge reaches a mill and is the nearest road to its centre, unless
// it is fixed, holds a mill, or would leave a road that touches it for one that does not.
func (g *Graph) Attract(ctx context.Context, edge int, blocks []orb.MultiPolygon, fixed []bool) error {
	t, all := g.Tree(), g.segments(isRoad)
	own := g.segments(func(i int, _ Edge) bool { return i == edge })
	touched := func(by segments, b int) (yes bool) {
		by.touches(plane.NewOutline(blocks[b]), func(spot) { yes = true })
		return yes
	}
	moves, err := plane.Map(ctx, len(blocks), func(b int) bool {
		if len(blocks[b]) == 0 || len(own.list) == 0 {
			return false
		}
		if !t.Reaches(g.Blocks[b]) && touched(own, b) {
			return true
		}
		holds := func(mill orb.Point) bool { return planar.MultiPolygonContains(blocks[b], mill) }
		if fixed[b] || g.Blocks[b] < 0 || !t.Reaches(g.Edges[edge].Ends[0]) || slices.ContainsFunc(g.Mills, holds) {
			return false
		}
		at, _ := all.nearest(centre(blocks[b]))
		return all.placeOf(at).edge == edge && (touched(own, b) || !touched(all, b))
	})
	places := map[int]place{}
	for b, moved := range moves {
		if moved {
			at, _ := own.nearest(centre(blocks[b]))
			places[b] = own.placeOf(at)
		}
	}
	g.attach(places)
	return err
}

// Remove deletes an edge. The blocks that this cuts off go to any other road that touches them.
func (g *Graph) Remove(ctx context.Context, edge int, blocks []orb.MultiPolygon) error {
	before := g.Tree()
	g.Edges = slices.Delete(g.Edges, edge, edge+1)
	after, lost, onRoads := g.Tree(), make([]orb.MultiPolygon, len(blocks)), make([]bool, g.Nodes)
	for _, e := range g.Edges {
		if e.Rank != Alternative {
			onRoads[e.Ends[0]], onRoads[e.Ends[1]] = true, true
		}
	}
	for b, node := range g.Blocks {
		if before.Reaches(node) && !after.Reaches(node) {
			lost[b] = blocks[b]
		}
		if node > 0 && !onRoads[node] {
			g.Blocks[b] = Unreachable
		}
	}
	if !slices.ContainsFunc(lost, func(block orb.MultiPolygon) bool { return block != nil }) {
		return nil
	}
	return g.Land(ctx, lost)
}
