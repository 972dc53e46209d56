package mincut

import (
	"fmt"
	"slices"
)

func newSolver(n *Network) (*solver, error) { return layOut(n, true) }

// layOut checks a network, and its total capacity if asked, and readies it for cutting.
func layOut(n *Network, checkTotal bool) (*solver, error) {
	switch {
	case n.Nodes > maxSize || len(n.Arcs) > maxSize:
		return nil, fmt.Errorf("%d nodes and %d arcs: the limit is %d of each", n.Nodes, len(n.Arcs), maxSize)
	case min(n.Source, n.Sink) < 0 || max(n.Source, n.Sink) >= n.Nodes || n.Source == n.Sink:
		return nil, fmt.Errorf("source %d and sink %d are not two of the %d nodes", n.Source, n.Sink, n.Nodes)
	}
	s := &solver{edges: make([]edge, 1), supply: make([]line, n.Nodes)}
	if err := s.link(n, checkTotal); err != nil {
		return nil, err
	}
	s.sort(n)
	s.nodes = make([]node, n.Nodes)
	s.labels = slices.Repeat([]int32{aside}, n.Nodes)
	s.queue = make([]int32, 0, n.Nodes)
	return s, nil
}

// link turns the arcs into supplies, edges and links. Checking and reading them
// is much of the time that a cut takes, so both are done in one pass, and no
// second is needed when the inner arcs are infinite and listed node by node.
func (s *solver) link(n *Network, checkTotal bool) error {
	counts, links := make([]int32, n.Nodes+2), make([]link, 0, len(n.Arcs))
	source, sink, nodes := int32(n.Source), int32(n.Sink), uint32(n.Nodes)
	var total line
	var last int32
	grouped := true
	for i := range n.Arcs {
		a := &n.Arcs[i]
		from, to, terminal := a.From, a.To, a.From == source || a.To == sink
		if uint32(from) >= nodes || uint32(to) >= nodes {
			return fmt.Errorf("arc %d runs from %d to %d, but the nodes are 0 to %d", i, from, to, n.Nodes-1)
		}
		if a.Capacity == Infinite {
			if a.Slope != 0 || terminal {
				return fmt.Errorf("arc %d is infinite, so it may not vary, leave the source or enter the sink", i)
			}
			if from != to && to != source && from != sink {
				links, grouped, last = append(links, link{to, 0}), grouped && from >= last, from
				counts[from+2]++
			}
			continue
		}
		capacity := line{a.Capacity, a.Slope}
		if err := total.addSize(capacity); err != nil && checkTotal {
			return fmt.Errorf("arc %d: %w", i, err)
		}
		switch {
		case n.idle(a):
		case terminal:
			s.supply[from] = s.supply[from].minus(capacity)
			s.supply[to] = s.supply[to].plus(capacity)
		default:
			counts[from+2]++
			counts[to+2]++
			grouped = false
		}
	}
	s.offered = line{}.minus(s.supply[source])
	accumulate(counts)
	if grouped {
		s.out = adjacency{counts[1:], links}
	} else {
		s.relink(n, counts, links)
	}
	return nil
}

// relink sorts the links by node, reusing the memory of spare.
func (s *solver) relink(n *Network, starts []int32, spare []link) {
	size := int(starts[len(starts)-1])
	s.edges = slices.Grow(s.edges, (size-len(spare))/2)
	s.out = adjacency{starts, slices.Grow(spare[:0], size)[:size]}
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

// sort orders the nodes so that each comes after those that its arcs lead to,
// as far as cycles allow. Taken in this order, most excesses find all that lies
// beyond them settled, so a deep network costs no more than a shallow one.
func (s *solver) sort(n *Network) {
	const unmet, onPath, placed = 0, 1, 2
	marks := make([]uint8, n.Nodes)
	marks[n.Source], marks[n.Sink] = placed, placed
	order, acyclic := make([]int32, 0, n.Nodes), true
	first, links := s.out.first, s.out.links
	type visit struct{ node, next int32 }
	var path []visit
	for start := range int32(n.Nodes) {
		if marks[start] != unmet {
			continue
		}
		marks[start] = onPath
		for u, next, end := start, first[start], first[start+1]; ; {
			if next < end {
				l := links[next]
				switch next++; {
				case marks[l.node] == placed || l.half&1 == 1:
				case marks[l.node] == onPath:
					acyclic = false
				default:
					path = append(path, visit{u, next})
					u, next, end, marks[l.node] = l.node, first[l.node], first[l.node+1], onPath
				}
				continue
			}
			order, marks[u] = append(order, u), placed
			if len(path) == 0 {
				break
			}
			u, next, path = path[len(path)-1].node, path[len(path)-1].next, path[:len(path)-1]
			end = first[u+1]
		}
	}
	s.order, s.acyclic = order, acyclic
}

// An adjacency lists node u's links at links[first[u]:first[u+1]].
type adjacency struct {
	first []int32
	links []link
}

func (a *adjacency) of(u int32) []link { return a.links[a.first[u]:a.first[u+1]] }

// accumulate turns the count of node u's links, at u+2, into the place for them,
// at u+1. Putting every link then moves that place down to u.
func accumulate(counts []int32) {
	var sum int32
	for u, count := range counts {
		sum += count
		counts[u] = sum
	}
}

func (a *adjacency) put(u int32, l link) {
	a.links[a.first[u+1]] = l
	a.first[u+1]++
}

func (a *adjacency) reversed() adjacency {
	reversed := adjacency{make([]int32, len(a.first)+1), make([]link, len(a.links))}
	for _, l := range a.links {
		reversed.first[l.node+2]++
	}
	accumulate(reversed.first)
	for u := range int32(len(a.first) - 1) {
		for _, l := range a.of(u) {
			reversed.put(l.node, link{u, l.half})
		}
	}
	return reversed
}
