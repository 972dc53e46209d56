package roadnet

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/paulmach/orb"

	"greenup/internal/geo/plane"
)

// A bridge is the best road that was found between two sets of sources.
type bridge struct {
	sets   [2]int
	weight float64
	path   orb.LineString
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
				weight += s.distances[node] + turns[s.arrivals[node]][w] +
					turns[s.arrivals[other]][w^1] + s.distances[other]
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
	inOrder := func(a, b [2]int) int { return cmp.Or(a[0]-b[0], a[1]-b[1]) }
	for _, pair := range slices.SortedFunc(maps.Keys(best), inOrder) {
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
func (s *sketch) smoothBridges(
	ctx context.Context, bridges []bridge, tie func(set int) int, effort float64, report progress,
) {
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
