package roadnet

import (
	"cmp"
	"maps"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
)

// A Finder finds a graph's edges by place, for as long as only their ranks and costs change.
type Finder struct {
	graph *Graph
	all   segments
}

// Finder indexes the edges.
func (g *Graph) Finder() *Finder {
	return &Finder{g, g.segments(func(int, Edge) bool { return true })}
}

// Near returns the edges that pass within some metres of a point, the nearest first.
func (f *Finder) Near(p orb.Point, within float64, alternatives bool) []int {
	distances := map[int]float64{}
	f.all.index.Search(p.Bound().Pad(within), func(i int) {
		s := f.all.list[i]
		if _, d := s.Closest(p); d <= within && (alternatives || f.graph.Edges[s.line].Rank != Alternative) {
			if least, known := distances[s.line]; !known || d < least {
				distances[s.line] = d
			}
		}
	})
	return slices.SortedFunc(maps.Keys(distances), func(a, b int) int {
		return cmp.Or(cmp.Compare(distances[a], distances[b]), a-b)
	})
}

// Snap returns the mill that is within some metres of a point, or else the end of the nearest road, or a point on that.
func (f *Finder) Snap(p orb.Point, within float64) (snapped orb.Point, ok bool) {
	if mill, d := f.graph.nearestMill(p); d <= within {
		return mill, true
	}
	near := f.Near(p, within, false)
	if len(near) == 0 {
		return p, false
	}
	s := newSegments([]orb.MultiLineString{f.graph.Edges[near[0]].Path})
	end, other := s.list[0].P, s.list[len(s.list)-1].Q
	if planar.Distance(p, other) < planar.Distance(p, end) {
		end = other
	}
	if planar.Distance(p, end) <= within {
		return end, true
	}
	at, _ := s.nearest(p)
	return s.list[at.segment].At(at.t), true
}
