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
	edges   []edge
	supply  []line // for each node, inflow less outflow on the full arcs
	offered line   // the capacity of the source's arcs

	lambda      Ratio
	nodes       []node
	labels      []int32 // at most each node's distance from a deficit; never lower in a child than in its parent
	levels      []level // by label
	top, bottom int32   // the waiting roots' labels lie between these
	work        int     // steps since the labels were last made exact
	queue       []int32 // scratch
}

const (
	none = -1
	// aside labels a node that is on the source side, or is no part of the cut in hand.
	aside = math.MaxInt32
	// unseen labels a node that the search in hand has yet to reach.
	unseen = aside - 1
)

// An adjacency lists node u's links at links[first[u]:first[u+1]].
type adjacency struct {
	first []int32
	links []link
}

func (a *adjacency) of(u int32) []link { return a.links[a.first[u]:a.first[u+1]] }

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

func newSolver(n *Network) (*solver, error) {
	if err := n.validate(); err != nil {
		return nil, err
	}
	return build(n), nil
}

func build(n *Network) *solver {
	s := &solver{
		edges:  make([]edge, 1),
		supply: make([]line, n.Nodes),
		nodes:  make([]node, n.Nodes),
		labels: make([]int32, n.Nodes),
		queue:  make([]int32, 0, n.Nodes),
	}
	for u := range s.nodes {
		s.nodes[u] = node{parent: none, child: none}
		s.labels[u] = aside
	}
	s.link(n)
	return s
}

func (s *solver) link(n *Network) {
	next := make([]int32, n.Nodes+2)
	for i := range n.Arcs {
		switch a := &n.Arcs[i]; {
		case n.idle(a):
		case n.terminal(a):
			s.supply[a.From] = s.supply[a.From].minus(line{a.Capacity, a.Slope})
			s.supply[a.To] = s.supply[a.To].plus(line{a.Capacity, a.Slope})
		case a.Capacity == Infinite:
			next[a.From+2]++
		default:
			next[a.From+2]++
			next[a.To+2]++
		}
	}
	s.offered = line{}.minus(s.supply[n.Source])
	s.out = allot(next)
	for i := range n.Arcs {
		switch a := &n.Arcs[i]; {
		case n.idle(a) || n.terminal(a):
		case a.Capacity == Infinite:
			s.out.put(a.From, link{a.To, 0})
		default:
			half := int32(2 * len(s.edges))
			s.edges = append(s.edges, edge{capacity: line{a.Capacity, a.Slope}, from: a.From, to: a.To})
			s.out.put(a.From, link{a.To, half})
			s.out.put(a.To, link{a.From, half + 1})
		}
	}
}

// allot makes room for counts[u+2] links at each node u. The adjacency is whole
// once every one of them has been put.
func allot(counts []int32) adjacency {
	for u := 1; u < len(counts); u++ {
		counts[u] += counts[u-1]
	}
	return adjacency{counts, make([]link, counts[len(counts)-1])}
}

func (a *adjacency) put(u int32, l link) {
	a.links[a.first[u+1]] = l
	a.first[u+1]++
}

func (a *adjacency) reversed() adjacency {
	counts := make([]int32, len(a.first))
	for _, l := range a.links {
		counts[l.node+2]++
	}
	reversed := allot(counts)
	for u := range int32(len(a.first) - 2) {
		for _, l := range a.of(u) {
			reversed.put(l.node, link{u, l.half})
		}
	}
	return reversed
}

// inner lists every node but the source and the sink, each after those that its
// arcs lead to, as far as cycles allow. Taken in this order, most excesses find
// all that lies beyond them settled, so a deep network costs no more than a
// shallow one.
func (s *solver) inner(n *Network) []int32 {
	order := make([]int32, 0, n.Nodes)
	seen := make([]bool, n.Nodes)
	seen[n.Source], seen[n.Sink] = true, true
	type visit struct{ node, next int32 }
	var path []visit
	for start := range int32(n.Nodes) {
		if seen[start] {
			continue
		}
		seen[start] = true
		for u, next := start, s.out.first[start]; ; {
			if next < s.out.first[u+1] {
				l := s.out.links[next]
				if next++; !seen[l.node] && l.half&1 == 0 {
					path = append(path, visit{u, next})
					u, next, seen[l.node] = l.node, s.out.first[l.node], true
				}
				continue
			}
			order = append(order, u)
			if len(path) == 0 {
				break
			}
			u, next, path = path[len(path)-1].node, path[len(path)-1].next, path[:len(path)-1]
		}
	}
	return order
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
