// Package graph unrolls a block's choices into a graph of periods and states, in which
// each regime is a path. Blocks that start alike share one graph.
//
// Here periods count from 0, and period T means never, so that "earliest" is a plain minimum.
package graph

import "sync"

// A Graph holds every regime that a block's own restrictions allow. Its amounts are for a block of size 1.
//
// The untreated path is kept apart from the nodes, so that one pass finds the best
// regime for every period of the first treatment, which is what the roads depend on.
type Graph struct {
	// Start gives, for each period, the node whose arcs are the first treatments possible then, or Sink.
	Start []int32
	Idle  []Term // of the untreated path, by rising period
	Rests bool   // the untreated path is allowed

	// Node n's arcs are Arcs[Out[n]:Out[n+1]], all in one period. They lead to lower nodes.
	Out   []int32
	Arcs  []Arc
	Terms []Term

	// Illegal is set where a lock cannot be kept together with the block's other
	// restrictions. The graph then holds the nearest that can be done.
	Illegal bool
	Paths   float64   // the number of regimes
	Depth   int       // the most treatments in one
	Opens   PeriodSet // the periods in which some regime has an opening
	Barren  PeriodSet // those in which some opening removes no volume
	Gap     int       // the fewest periods between two openings of one regime
	// Least is the regime that needs its road last and has no opening but those that a lock demands.
	Least *Regime

	set  *Set
	once sync.Once
	all  []*Regime
}

// Sink is the node at which every path ends.
const Sink = 0

// An Arc is one treatment, or none, in one period. It may pass over later periods that hold no choice.
type Arc struct {
	Margin, Volume float64 // toward the objective, apart from the block's price; removed
	To             int32
	First, End     int32 // its terms
	Treatment      int16
	Period         uint8
	Opening        Opening
}

// An Opening says whether green-up applies to an arc.
type Opening uint8

// The kinds of opening. A block has at most one Fresh opening in any green-up window.
const (
	Closed Opening = iota
	Fresh
	Repeat // within green-up of the block's last opening
)

// A Term is what is added to one channel in one period.
type Term struct {
	Amount  float64
	Slot    int32 // Channel × T + Period
	Channel uint16
	Period  uint8
}

// ArcsOf returns the arcs that leave a node.
func (g *Graph) ArcsOf(node int32) []Arc { return g.Arcs[g.Out[node]:g.Out[node+1]] }

// survey works out the graph's summary from its arcs.
func (g *Graph) survey(nodes []nodeSurvey) []nodeSurvey {
	never := len(g.Start)
	nodes = append(nodes[:0], nodeSurvey{paths: 1, opening: 4 * never})
	g.Gap = 4 * never
	for n := int32(1); int(n) < len(g.Out)-1; n++ {
		here := nodeSurvey{opening: 4 * never}
		for _, a := range g.ArcsOf(n) {
			next := nodes[a.To]
			if a.Opening != Closed {
				g.Opens.Add(int(a.Period))
				g.Gap, next.opening = min(g.Gap, next.opening-int(a.Period)), int(a.Period)
			}
			if a.Opening != Closed && a.Volume <= 0 {
				g.Barren.Add(int(a.Period))
			}
			if a.Treatment >= 0 {
				next.depth++
			}
			here = nodeSurvey{here.paths + next.paths, max(here.depth, next.depth), min(here.opening, next.opening)}
		}
		nodes = append(nodes, here)
	}
	if g.Rests {
		g.Paths = 1
	}
	for _, n := range g.Start {
		if n != Sink {
			g.Paths, g.Depth = g.Paths+nodes[n].paths, max(g.Depth, nodes[n].depth)
		}
	}
	return nodes
}

// A nodeSurvey describes the paths from a node.
type nodeSurvey struct {
	paths          float64
	depth, opening int // the most treatments, and the earliest opening
}
