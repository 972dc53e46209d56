package roadnet

import (
	"math"
	"slices"

	"github.com/paulmach/orb"

	"greenup/internal/geo/plane"
)

// What stands in place of a leg, or of the node at which a block meets the road.
const (
	AtMill      = -1 // none is needed
	Unreachable = -2 // the road reaches no mill
)

// A Graph is roads with their loops, of which a Tree is one choice. Node 0 is all the mills.
type Graph struct {
	Nodes  int
	Edges  []Edge
	Mills  []orb.Point
	Blocks []int // the node at which each meets the road, or Unreachable
}

// An Edge is the road between two nodes.
type Edge struct {
	Ends         [2]int
	Path         orb.MultiLineString // from the first end to the second
	Line         int                 // the line that it is part of; negative if it is new
	From, To     float64             // where on that line, as shares of its length
	Cost, Length float64
	Rank         Rank
}

// A Rank says how readily a tree takes an edge.
type Rank int

// The ranks.
const (
	Usual       Rank = iota
	LastResort       // only where nothing else leads
	Alternative      // never: it is a route that could be proposed, and no road until it has another rank
)

// Clone returns a graph that may be changed without changing this one.
func (g *Graph) Clone() *Graph {
	return &Graph{g.Nodes, slices.Clone(g.Edges), g.Mills, slices.Clone(g.Blocks)}
}

func (g *Graph) newNode() int {
	g.Nodes++
	return g.Nodes - 1
}

// A Branch is an edge in a tree.
type Branch struct {
	Edge     int
	Parent   int  // the next branch toward the mill, or AtMill
	Backward bool // its second end is the one toward the mill
}

// A Tree leads from the mills to every node that they reach.
type Tree struct {
	Branches []Branch // parents before their children
	To       []int    // the branch that leads to each node, or AtMill, or Unreachable
}

// Tree returns the cheapest tree that the ranks allow.
func (g *Graph) Tree() Tree {
	span, t := newSpanning(g.Nodes), Tree{To: slices.Repeat([]int{Unreachable}, g.Nodes)}
	for _, e := range g.Edges {
		if e.Rank == Alternative {
			e.Ends = [2]int{} // leads nowhere
		}
		span.add(edge{e.Ends, e.Cost, e.Length, e.Rank})
	}
	t.To[0] = AtMill
	span.reach(0)
	span.grow(func(i, from, to int) {
		t.To[to] = len(t.Branches)
		t.Branches = append(t.Branches, Branch{i, t.To[from], from != g.Edges[i].Ends[0]})
	})
	return t
}

// Reaches reports whether the tree leads to a node, which may be Unreachable.
func (t Tree) Reaches(node int) bool { return node >= 0 && t.To[node] != Unreachable }

// Far returns the node that a branch leads to.
func (g *Graph) Far(b Branch) int {
	if b.Backward {
		return g.Edges[b.Edge].Ends[0]
	}
	return g.Edges[b.Edge].Ends[1]
}

// Outward returns a branch's path, away from the mill.
func (g *Graph) Outward(b Branch) orb.MultiLineString {
	path := g.Edges[b.Edge].Path
	if b.Backward {
		path = path.Clone()
		slices.Reverse(path)
		for _, part := range path {
			part.Reverse()
		}
	}
	return path
}

// Dropped returns the roads that a tree leaves out to break loops.
func (g *Graph) Dropped(t Tree) (edges []int) {
	for i, e := range g.Edges {
		leads := func(node int) bool { return t.To[node] >= 0 && t.Branches[t.To[node]].Edge == i }
		if e.Rank != Alternative && t.Reaches(e.Ends[0]) && !leads(e.Ends[0]) && !leads(e.Ends[1]) {
			edges = append(edges, i)
		}
	}
	return edges
}

// Tied reports whether a road that the tree leaves out is as good as one that it takes, to within what the rounding
// of coordinates could change. The same lines might then give another tree.
func (g *Graph) Tied(t Tree) bool {
	for _, dropped := range g.Dropped(t) {
		e := g.Edges[dropped]
		var hauls [2]float64
		for end, node := range e.Ends {
			for b := t.To[node]; b >= 0; b = t.Branches[b].Parent {
				taken := g.Edges[t.Branches[b].Edge]
				if math.Abs(taken.Cost-e.Cost) < e.Cost*plane.Hair/min(taken.Length, e.Length) {
					return true
				}
				hauls[end] += taken.Length
			}
		}
		if e.Cost == 0 && math.Abs(math.Abs(hauls[0]-hauls[1])-e.Length) < plane.Hair {
			return true
		}
	}
	return false
}

// Idle returns the new edges of a tree that lead to no block and to no road but others of their kind.
func (g *Graph) Idle(t Tree, isNew func(Edge) bool) (edges []int) {
	needed := make([]bool, len(t.Branches))
	for _, node := range g.Blocks {
		if t.Reaches(node) && node != 0 {
			needed[t.To[node]] = true
		}
	}
	for i, b := range slices.Backward(t.Branches) {
		if !needed[i] && isNew(g.Edges[b.Edge]) {
			edges = append(edges, b.Edge)
		} else if b.Parent != AtMill {
			needed[b.Parent] = true
		}
	}
	return edges
}

// Pieces returns the edges of each piece of connected road that reaches no mill.
func (g *Graph) Pieces() (pieces [][]int) {
	for i, piece := range g.pieceOfEdges() {
		if piece > len(pieces) {
			pieces = append(pieces, nil)
		}
		if piece > 0 {
			pieces[piece-1] = append(pieces[piece-1], i)
		}
	}
	return pieces
}

// pieceOfEdges numbers the pieces in the order of their edges. The mills' is 0, and an Alternative is in none, -1.
func (g *Graph) pieceOfEdges() []int {
	joined := newSets(g.Nodes)
	for _, e := range g.Edges {
		if e.Rank != Alternative {
			joined.join(e.Ends[0], e.Ends[1])
		}
	}
	numbers, pieces := map[int]int{joined.find(0): 0}, slices.Repeat([]int{-1}, len(g.Edges))
	for i, e := range g.Edges {
		if set := joined.find(e.Ends[0]); e.Rank != Alternative {
			if _, known := numbers[set]; !known {
				numbers[set] = len(numbers)
			}
			pieces[i] = numbers[set]
		}
	}
	return pieces
}

func isRoad(_ int, e Edge) bool { return e.Rank != Alternative }

// segments indexes some of the edges. Each is the line of its own number.
func (g *Graph) segments(chosen func(i int, e Edge) bool) segments {
	paths := make([]orb.MultiLineString, len(g.Edges))
	for i, e := range g.Edges {
		if chosen(i, e) {
			paths[i] = e.Path
		}
	}
	return newSegments(paths)
}
