package roads

import (
	"github.com/paulmach/orb"

	"greenup/internal/geo/roadnet"
)

// What Network.BlockLeg holds in place of a leg.
const (
	AtMill      = roadnet.AtMill      // the block needs no leg
	Unreachable = roadnet.Unreachable // its nearest road reaches no mill
)

// A Leg is a stretch of road between two junctions, or places where blocks attach.
type Leg struct {
	Path   orb.LineString // in a tree, away from the mill
	Parent int            // the next leg toward the mill, or AtMill
	Line   int            // the line it is part of; -1 if it is proposed
	Share  float64        // of that line's length
	Length float64
}

// A Network is a tree of legs for each mill, with an account of how it was made.
type Network struct {
	Legs     []Leg // parents before their children
	BlockLeg []int
	Dropped  []Leg     // left out to break loops
	Apart    []Piece   // that reach no mill
	Joins    []Join    // gaps that were closed
	Splits   int       // junctions made in the middle of a line
	MillGaps []float64 // metres from each mill to the road
}

// A Piece is connected road.
type Piece struct {
	Legs   []Leg
	Length float64
}

// A Join ties an end of one line to another line.
type Join struct {
	Line, To int
	At       orb.Point
	Gap      float64
}

// network returns the tree of a graph whose edges each have one part.
func networkOf(g *roadnet.Graph) *Network {
	var n Network
	leg := func(edge, parent int, path orb.MultiLineString) Leg {
		e := g.Edges[edge]
		return Leg{path[0], parent, e.Line, e.To - e.From, e.Length}
	}
	t := g.Tree()
	for _, b := range t.Branches {
		n.Legs = append(n.Legs, leg(b.Edge, b.Parent, g.Outward(b)))
	}
	for _, node := range g.Blocks {
		n.BlockLeg = append(n.BlockLeg, t.To[node])
	}
	for _, edge := range g.Dropped(t) {
		n.Dropped = append(n.Dropped, leg(edge, AtMill, g.Edges[edge].Path))
	}
	for _, edges := range g.Pieces() {
		var piece Piece
		for _, edge := range edges {
			piece.Legs = append(piece.Legs, leg(edge, AtMill, g.Edges[edge].Path))
			piece.Length += g.Edges[edge].Length
		}
		n.Apart = append(n.Apart, piece)
	}
	return &n
}
