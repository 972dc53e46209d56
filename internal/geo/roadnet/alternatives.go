package roadnet

import (
	"cmp"
	"context"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
)

// A shortcut is at most this share of the way round by the tree.
const shortcut = 0.6

// offer adds, as alternatives, the shortest of some edges that are shortcuts and cross no road, two for each block.
func (g *Graph) offer(edges []Edge) {
	slices.SortStableFunc(edges, func(a, b Edge) int { return cmp.Compare(a.Length, b.Length) })
	t, roads, most := g.Tree(), g.segments(isRoad), len(g.Edges)+2*len(g.Blocks)
	for _, e := range edges {
		if len(g.Edges) < most && g.isShortcut(t, e.Ends, e.Length) && !roads.crossed(e.Path[0]) {
			e.Line, e.To, e.Rank = -1, 1, Alternative
			g.Edges = append(g.Edges, e)
		}
	}
}

func (g *Graph) isShortcut(t Tree, ends [2]int, length float64) bool {
	a, b, round := t.To[ends[0]], t.To[ends[1]], 0.0
	for a != b && min(a, b) != Unreachable && round*shortcut <= length {
		if a < b { // the later branch cannot lead to the earlier
			a, b = b, a
		}
		a, round = t.Branches[a].Parent, round+g.Edges[t.Branches[a].Edge].Length
	}
	return round*shortcut > length
}

// alike reports whether the ends of two paths are within some metres of each other's.
func alike(a, b orb.LineString, metres float64) bool {
	near := func(p, q orb.Point) bool { return planar.DistanceSquared(p, q) < metres*metres }
	return near(a[0], b[0]) && near(a[len(a)-1], b[len(b)-1]) || near(a[0], b[len(b)-1]) && near(a[len(a)-1], b[0])
}

// findAlternatives adds roads between the tree's nodes that would be shortcuts.
func (g *Graph) findAlternatives(ctx context.Context, l *lattice, report progress) {
	clear(l.pinned)
	t, sets := g.Tree(), map[int32]int{}
	pin := func(p orb.Point, node int) {
		if pinned, ok := l.pin(p, 1); ok {
			sets[pinned] = node
		}
	}
	for _, mill := range g.Mills {
		pin(mill, 0)
	}
	for node, branch := range t.To {
		if branch < 0 {
			continue
		}
		if path := slices.Concat(g.Outward(t.Branches[branch])...); len(path) > 0 {
			pin(path[len(path)-1], node)
		}
	}
	const farthest = 100 // spacings from either end
	found := l.bridges(ctx, sets, farthest*l.spacing)
	slices.SortStableFunc(found, func(a, b bridge) int { return cmp.Compare(a.weight, b.weight) })
	var bridges []bridge
	for _, b := range found {
		length := planar.Length(b.path)
		same := func(other bridge) bool { return alike(b.path, other.path, length/3) }
		if g.isShortcut(t, b.sets, length) && !slices.ContainsFunc(bridges, same) {
			bridges = append(bridges, b)
		}
	}
	(&sketch{lattice: l}).smoothBridges(ctx, bridges, func(int) int { return fixed }, 0.2, report.part(0.3, 1))
	var edges []Edge
	for _, b := range bridges {
		edges = append(edges, newEdge(b.sets, b.path, -1, l.Survey(b.path).Cost))
	}
	g.offer(edges)
}
