package roads

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"greenup/geo/internal/plane"
)

// A Link is a new road that would join a piece to another on its way to a mill.
type Link struct {
	Path orb.LineString // from the other piece to this one
	Cost float64
	// Piece is its place among the graph's Pieces, and Edges are those at the ends of the path; -1 for a mill.
	Piece int
	Edges [2]int
}

// A bridge is the best road that was found between two sets of sources.
type bridge struct {
	sets   [2]int
	weight float64
	path   orb.LineString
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
		for end, p := range []orb.Point{b.path[0], b.path[len(b.path)-1]} {
			at, _ := roads.nearest(p)
			if links[i].Edges[end] = roads.list[at.segment].line; links[i].Edges[end] == len(g.Edges) {
				links[i].Edges[end] = -1
			}
		}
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

// spanOutward returns the lightest tree of bridges from set 0, each turned to lead away from there.
func spanOutward(sets int, bridges []bridge) (tree []bridge) {
	span := newSpanning(sets)
	for _, b := range bridges {
		span.add(edge{ends: b.sets, cost: b.weight})
	}
	span.reach(0)
	span.grow(func(i, from, to int) {
		b := bridges[i]
		if from != b.sets[0] {
			b.path.Reverse()
		}
		tree = append(tree, bridge{[2]int{from, to}, b.weight, b.path})
	})
	return tree
}

// straightBridges finds, by Borůvka's method, the shortest lines that join all the pieces.
func straightBridges(ctx context.Context, roads segments, pieces []int, count int) (bridges []bridge) {
	paths, each, boxes := make([]orb.MultiLineString, count), make([]segments, count), make([]orb.Bound, count)
	for _, s := range roads.list {
		paths[pieces[s.line]] = append(paths[pieces[s.line]], orb.LineString{s.P, s.Q})
	}
	for i := range paths {
		each[i], boxes[i] = newSegments(paths[i:i+1]), paths[i].Bound()
	}
	index := plane.NewIndex(count, func(i int) (orb.Bound, bool) { return boxes[i], paths[i] != nil })
	joined := newSets(count)
	for found := true; found && ctx.Err() == nil; {
		best := slices.Repeat([]bridge{{weight: never}}, count)
		for from := range count {
			b := &best[joined.find(from)]
			index.Outward(boxes[from], func(to int) bool {
				if joined.find(to) != joined.find(from) {
					b.shorten([2]int{from, to}, each, boxes)
				}
				return plane.Apart(boxes[from], boxes[to]) < b.weight
			})
		}
		found = false
		for _, b := range best {
			if b.path != nil && joined.find(b.sets[0]) != joined.find(b.sets[1]) {
				joined.join(b.sets[0], b.sets[1])
				bridges, found = append(bridges, b), true
			}
		}
	}
	return bridges
}

// shorten makes the bridge the shortest line between two pieces, if that is shorter than it is.
func (b *bridge) shorten(pair [2]int, pieces []segments, boxes []orb.Bound) {
	if len(pieces[pair[0]].list) > len(pieces[pair[1]].list) {
		pair = [2]int{pair[1], pair[0]}
	}
	others := pieces[pair[1]]
	for _, from := range pieces[pair[0]].list {
		if plane.Apart(from.Bound(), boxes[pair[1]]) >= b.weight {
			continue
		}
		others.index.Outward(from.Bound(), func(i int) bool {
			to := others.list[i]
			if t, u, d := from.Approach(to.Segment); d < b.weight {
				*b = bridge{pair, d, orb.LineString{from.At(t), to.At(u)}}
			}
			return plane.Apart(from.Bound(), to.Bound()) < b.weight
		})
	}
}

// bridges spreads from all the sets of nodes at once, up to a distance, and returns the best road between each
// two sets that meet.
func (l *lattice) bridges(ctx context.Context, sources map[int32]int, limit float64) (bridges []bridge) {
	s, sets := newSearch(l), slices.Repeat([]int32{-1}, len(l.points))
	for node, set := range sources {
		sets[node] = int32(set)
		s.reach(node, 0, noWay)
	}
	type meeting struct {
		nodes  [2]int32
		weight float32
	}
	best := map[[2]int]meeting{}
	for node, ok := s.next(); ok && (s.work%(1<<14) != 0 || ctx.Err() == nil); node, ok = s.next() {
		if s.distances[node] > 0 {
			sets[node] = sets[s.back(node)]
		}
		s.expand(node, float32(limit))
		for w, weight := range l.weights[node] {
			if other := node + l.offsets[w]; weight < float32(never) && sets[other] >= 0 && sets[other] != sets[node] {
				weight += s.distances[node] + turns[s.arrivals[node]][w] + turns[s.arrivals[other]][w^1] + s.distances[other]
				m := meeting{[2]int32{node, other}, weight}
				if sets[other] < sets[node] {
					m.nodes = [2]int32{other, node}
				}
				pair := [2]int{int(sets[m.nodes[0]]), int(sets[m.nodes[1]])}
				if old, known := best[pair]; !known || m.weight < old.weight {
					best[pair] = m
				}
			}
		}
	}
	for _, pair := range slices.SortedFunc(maps.Keys(best), func(a, b [2]int) int { return cmp.Or(a[0]-b[0], a[1]-b[1]) }) {
		var path orb.LineString
		for _, node := range best[pair].nodes {
			path.Reverse()
			for path = append(path, l.points[node]); s.distances[node] > 0; path = append(path, l.points[node]) {
				node = s.back(node)
			}
		}
		bridges = append(bridges, bridge{pair, float64(best[pair].weight), path})
	}
	return bridges
}

// smoothBridges turns the bridges' paths from nodes of the lattice into roads, with their ends tied as their sets say.
func (s *sketch) smoothBridges(ctx context.Context, bridges []bridge, tie func(set int) int, effort float64, report progress) {
	byRoot := map[int]*bridge{}
	for i, b := range bridges {
		last := s.add(b.path[0], -1, -1, tie(b.sets[0]))
		byRoot[last] = &bridges[i]
		for _, p := range b.path[1:] {
			last = s.add(p, last, -1, loose)
		}
		s.pegs[last].tie = tie(b.sets[1])
	}
	s.smooth(ctx, effort, report)
	s.chains(func(from, _ int, path orb.LineString) { byRoot[from].path = path })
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
		if branch >= 0 {
			path := g.Outward(t.Branches[branch])
			pin(path[len(path)-1][len(path[len(path)-1])-1], node)
		}
	}
	const farthest = 100 // spacings from either end
	found := l.bridges(ctx, sets, farthest*l.spacing)
	slices.SortStableFunc(found, func(a, b bridge) int { return cmp.Compare(a.weight, b.weight) })
	var bridges []bridge
	for _, b := range found {
		if length := planar.Length(b.path); g.isShortcut(t, b.sets, length) &&
			!slices.ContainsFunc(bridges, func(other bridge) bool { return alike(b.path, other.path, length/3) }) {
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
