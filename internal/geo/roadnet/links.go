package roadnet

import (
	"context"

	"github.com/paulmach/orb"
)

// A Link is a new road that would join a piece to another on its way to a mill.
type Link struct {
	Path  orb.LineString // from the other piece to this one
	Cost  float64
	Piece int // its place among the graph's Pieces
}

// Links returns the cheapest tree of links that joins the pieces to the mills' own, from there outward.
// A piece that cannot be joined has none. It tells the share of the work that is done.
func (g *Graph) Links(ctx context.Context, ground *Ground, tell func(done float64)) ([]Link, error) {
	count := len(g.Pieces()) + 1
	if count == 1 {
		return nil, nil
	}
	roads, pieces := g.sources(func(int) bool { return true })
	var bridges []bridge
	if ground.plain() {
		bridges = spanOutward(count, straightBridges(ctx, roads, pieces, count))
	} else if box, ok := ground.clip(roads.bound(), 0.1, 1000); ok {
		const spacing, most = 10, 1_000_000
		l, err := newLattice(ctx, ground, box, spacing, most, progress(tell).part(0, 0.6))
		if err != nil {
			return nil, err
		}
		sets := map[int32]int{}
		l.pinAlong(roads, func(node int32, segment int) { sets[node] = pieces[roads.list[segment].line] })
		bridges = spanOutward(count, l.bridges(ctx, sets, never))
		s := &sketch{lattice: l, roads: roads, pieces: pieces}
		s.smoothBridges(ctx, bridges, func(set int) int { return set }, 1, progress(tell).part(0.7, 1))
	}
	links := make([]Link, len(bridges))
	for i, b := range bridges {
		links[i] = Link{Path: b.path, Cost: ground.Survey(b.path).Cost, Piece: b.sets[1] - 1}
	}
	return links, ctx.Err()
}

// Join adds links to the graph as new edges.
func (g *Graph) Join(links []Link) {
	var ends []orb.Point
	for _, l := range links {
		ends = append(ends, l.Path[0], l.Path[len(l.Path)-1])
	}
	nodes := g.tie(ends, onRoad)
	for i, l := range links {
		g.Edges = append(g.Edges, newEdge([2]int(nodes[2*i:]), l.Path, -1, l.Cost))
	}
}

func (s segments) bound() orb.Bound {
	box := s.list[0].Bound()
	for _, seg := range s.list {
		box = box.Union(seg.Bound())
	}
	return box
}
