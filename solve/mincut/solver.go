package mincut

import "math"

// A solver holds a pseudoflow: every arc at the source or the sink is full, so
// nodes have an excess or a deficit. Nodes are grouped in trees whose roots hold
// that balance, and an inner arc outside the trees is either empty or full. The
// trees and those two states fix every flow at any λ, so a cut at one λ starts
// from the last.
type solver struct {
	out     adjacency
	in      adjacency // out reversed; built when first needed
	counts  []int32   // the memory of out.first
	edges   []edge
	supply  []line  // for each node, inflow less outflow on the full arcs
	offered line    // the capacity of the source's arcs
	order   []int32 // every node but the source and the sink
	acyclic bool    // whether inner arcs lead only to earlier nodes in that order

	lambda Ratio
	nodes  []node
	// A label is at most its node's distance from a deficit, and never lower in a child than in its parent.
	labels               []int32
	levels               []level // by label
	queued               []int32 // the labels at which roots wait, ascending
	work, limit          int     // steps since the labels were last made exact, and how many are allowed
	batch, taken, pushes int     // roots to take before draining, those taken, and the edges their excesses crossed
	queue                []int32 // scratch
}

const (
	none = -1
	// aside labels a node that is on the source side, or is no part of the cut in hand.
	aside = math.MaxInt32
	// unseen labels a node that the search in hand has yet to reach.
	unseen = aside - 1
)

// A link leads to a node by one half of an edge: half 2e runs along edge e, and
// 2e+1 against it. Infinite arcs share edge 0. They need no link against them,
// since outside a tree they are always empty.
type link struct{ node, half int32 }

// An edge is an inner arc of finite capacity.
type edge struct {
	capacity line
	from, to int32
	state    state
}

// A state of empty or full is also the half of the edge that has room.
type state int32

const (
	empty state = iota
	full
	inTree
)

type node struct {
	excess   wide // at a root; negative for a deficit
	up, down wide // room toward the parent and from it; down is never 0

	parent, half      int32 // half leads to the parent
	child, next, prev int32 // first child, and siblings; next also chains the waiting roots
	cursor            int32 // the first link not yet tried at this label
}

// A level holds what is known of one label.
type level struct {
	count   int32 // of nodes
	waiting int32 // the first root with an excess
}

// whole makes every node a tree of its own, and returns them all as one part.
func (s *solver) whole() []int32 {
	for u := range s.nodes {
		s.nodes[u] = node{parent: none, child: none}
	}
	return s.order
}

// total is what a cut saves by taking a part that split returned to its source side.
func (s *solver) total(part []int32) (sum line) {
	for _, u := range part {
		sum = sum.plus(s.supply[u])
	}
	return sum
}

// open reports whether a half-edge outside the trees has room.
func (s *solver) open(half int32) bool { return half == 0 || s.openEdge(half) }

func (s *solver) openEdge(half int32) bool {
	e := &s.edges[half>>1]
	return e.state == state(half&1) && (e.capacity.slope == 0 || e.capacity.at(s.lambda).positive())
}

func (s *solver) capacity(half int32) wide {
	if half < 2 {
		return boundless
	}
	return s.edges[half>>1].capacity.at(s.lambda)
}

// setState changes a finite edge's state, and the supplies that follow from it.
func (s *solver) setState(half int32, to state) {
	e := &s.edges[half>>1]
	switch {
	case e.state == full:
		s.supply[e.from], s.supply[e.to] = s.supply[e.from].plus(e.capacity), s.supply[e.to].minus(e.capacity)
	case to == full:
		s.supply[e.from], s.supply[e.to] = s.supply[e.from].minus(e.capacity), s.supply[e.to].plus(e.capacity)
	}
	e.state = to
}
