package roadnet

import (
	"cmp"
	"math"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"greenup/internal/geo/plane"
)

// Between returns the stretch of a path between two distances along it.
func Between(path orb.MultiLineString, from, to float64) (stretch orb.MultiLineString) {
	metres := 0.0
	for _, part := range path {
		var kept orb.LineString
		for i := 1; i < len(part); i++ {
			s := plane.Segment{P: part[i-1], Q: part[i]}
			length := s.Length()
			if length > 0 && metres <= to && metres+length >= from {
				ends := []orb.Point{s.At(max(from-metres, 0) / length), s.At(min((to-metres)/length, 1))}
				kept = append(kept, ends[min(len(kept), 1):]...)
			}
			metres += length
		}
		if len(kept) > 0 {
			stretch = append(stretch, kept)
		}
	}
	return stretch
}

// Middle returns the point half way along the edge.
func (e Edge) Middle() orb.Point {
	if half := Between(e.Path, e.Length/2, e.Length/2); len(half) > 0 {
		return half[0][0]
	}
	return e.Path.Bound().Center()
}

// A place is a distance along an edge.
type place struct {
	edge   int
	metres float64
}

// placeOf returns where a spot on a graph's segments is.
func (s segments) placeOf(at spot) place { return place{s.list[at.segment].line, s.along(at)} }

// split returns a node for each place, and splits the edges that have none there.
// Places go to the next node along if that is within some metres.
func (g *Graph) split(places []place, within float64) []int {
	nodes, order := make([]int, len(places)), make([]int, len(places))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(places[b].metres, places[a].metres) })
	for _, i := range order { // from the far end, so that what is left of the edge keeps its number
		at, e := places[i], &g.Edges[places[i].edge]
		switch {
		case at.metres >= e.Length-within:
			nodes[i] = e.Ends[1]
		case at.metres <= within:
			nodes[i] = e.Ends[0]
		default:
			far, share := *e, at.metres/e.Length
			nodes[i] = g.newNode()
			e.Ends[1], e.To, e.Cost, e.Length = nodes[i], e.From+share*(e.To-e.From), share*e.Cost, at.metres
			far.Ends[0], far.From, far.Cost, far.Length = nodes[i], e.To, far.Cost-e.Cost, far.Length-e.Length
			e.Path, far.Path = Between(far.Path, 0, at.metres), Between(far.Path, at.metres, math.Inf(1))
			g.Edges = append(g.Edges, far)
		}
	}
	return nodes
}

// onRoad is the metres within which the end of a new road is on another. It allows for rounded coordinates.
const onRoad = 0.05

// tie returns the node at each point: the mills' if one is within some metres and no road is nearer,
// else one on the nearest road within as many, else a new one.
func (g *Graph) tie(points []orb.Point, within float64) []int {
	box, nodes := orb.MultiPoint(points).Bound().Pad(within), make([]int, len(points))
	roads := g.segments(func(i int, e Edge) bool { return isRoad(i, e) && e.Path.Bound().Intersects(box) })
	var places []place
	var waiting []int
	for i, p := range points {
		at, gap := roads.nearest(p)
		switch _, toMill := g.nearestMill(p); {
		case toMill <= min(within, gap+onRoad):
		case gap <= within:
			places, waiting = append(places, roads.placeOf(at)), append(waiting, i)
		default:
			nodes[i] = g.newNode()
		}
	}
	for i, node := range g.split(places, onRoad) {
		nodes[waiting[i]] = node
	}
	return nodes
}

func (g *Graph) nearestMill(p orb.Point) (mill orb.Point, metres float64) {
	metres = math.Inf(1)
	for _, m := range g.Mills {
		if d := planar.Distance(m, p); d < metres {
			mill, metres = m, d
		}
	}
	return mill, metres
}

// Add makes a new edge, the last, of a path. Each end joins a mill or a road that is within some metres of it.
func (g *Graph) Add(path orb.LineString, line int, cost, within float64) {
	ends := g.tie([]orb.Point{path[0], path[len(path)-1]}, max(within, onRoad))
	g.Edges = append(g.Edges, newEdge([2]int(ends), path, line, cost))
}

func newEdge(ends [2]int, path orb.LineString, line int, cost float64) Edge {
	return Edge{Ends: ends, Path: orb.MultiLineString{path}, Line: line, To: 1, Cost: cost, Length: planar.Length(path)}
}
