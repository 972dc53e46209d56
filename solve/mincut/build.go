package mincut

import (
	"fmt"
	"slices"
	"sync"
)

// spares holds solvers whose memory can be used again, which a cut that
// follows another would otherwise spend much of its time clearing.
var spares = sync.Pool{New: func() any { return new(solver) }}

func sized[T any](list []T, length int) []T {
	if cap(list) < length {
		return make([]T, length)
	}
	return list[:length]
}

func zeroed[T any](list []T, length int) []T {
	list = sized(list, length)
	clear(list)
	return list
}

func newSolver(n *Network) (*solver, error) { return layOut(n, Needs{}, true) }

// layOut checks a network, and its total capacity if asked, and readies it for cutting.
func layOut(n *Network, needs Needs, checkTotal bool) (*solver, error) {
	switch {
	case n.Nodes > maxSize || len(n.Arcs) > maxSize:
		return nil, fmt.Errorf("%d nodes and %d arcs: the limit is %d of each", n.Nodes, len(n.Arcs), maxSize)
	case min(n.Source, n.Sink) < 0 || max(n.Source, n.Sink) >= n.Nodes || n.Source == n.Sink:
		return nil, fmt.Errorf("source %d and sink %d are not two of the %d nodes", n.Source, n.Sink, n.Nodes)
	}
	s := spares.Get().(*solver)
	*s = solver{
		edges: append(s.edges[:0], edge{}), supply: zeroed(s.supply, n.Nodes), nodes: sized(s.nodes, n.Nodes),
		labels: sized(s.labels, n.Nodes), queue: sized(s.queue, n.Nodes), order: sized(s.order, n.Nodes),
		counts: zeroed(s.counts, n.Nodes+2), out: adjacency{links: sized(s.out.links, len(n.Arcs))},
	}
	for u := range s.labels {
		s.labels[u] = aside
	}
	ordered, err := s.link(n, checkTotal)
	if err == nil && needs.Of != nil {
		ordered, err = s.linkNeeds(n, needs, ordered)
	}
	switch {
	case err != nil:
		return nil, err
	case ordered:
		s.keepOrder(n)
	default:
		s.sort(n)
	}
	return s, nil
}

// link turns the arcs into supplies, edges and links. Checking and reading them
// is much of the time that a cut takes, so both are done in one pass, and no
// second is needed when the inner arcs are infinite and listed node by node.
// It reports whether they all lead to nodes of lower numbers.
func (s *solver) link(n *Network, checkTotal bool) (ordered bool, err error) {
	counts, links := s.counts, s.out.links
	source, sink, nodes := int32(n.Source), int32(n.Sink), uint32(n.Nodes)
	var total line
	var linked int
	var last, backward, upward int32 // the last two turn negative at the first arc out of order
	for i := range n.Arcs {
		a := &n.Arcs[i]
		from, to := a.From, a.To
		if max(uint32(from), uint32(to)) >= nodes {
			return false, n.fault(i)
		}
		if a.Capacity == Infinite {
			if a.Slope != 0 || from == source || to == sink {
				return false, n.fault(i)
			}
			if from != to && to != source && from != sink {
				last, backward, upward = from, backward|(from-last), upward|(from-to)
				links[linked] = link{to, 0}
				linked++
				counts[from+2]++
			}
			continue
		}
		capacity := line{a.Capacity, a.Slope}
		total = total.plus(line{a.Capacity, max(a.Slope, -a.Slope)})
		if (a.Capacity < 0 || max(uint64(total.fixed), uint64(total.slope)) > MaxTotal) && checkTotal {
			return false, n.fault(i)
		}
		switch {
		case from == to || to == source || from == sink || capacity == line{}:
		case from == source:
			s.offered, s.supply[to] = s.offered.plus(capacity), s.supply[to].plus(capacity)
		case to == sink:
			s.supply[from] = s.supply[from].minus(capacity)
		default:
			counts[from+2]++
			counts[to+2]++
			backward, upward = -1, -1
		}
	}
	accumulate(counts)
	if backward >= 0 {
		s.out = adjacency{counts[1:], links[:linked]}
	} else {
		s.relink(n, counts, links[:linked])
	}
	return upward >= 0, nil
}

// fault says what is wrong with an arc that link refused.
func (n *Network) fault(i int) error {
	switch a := n.Arcs[i]; {
	case min(a.From, a.To) < 0 || int(max(a.From, a.To)) >= n.Nodes:
		return fmt.Errorf("arc %d runs from %d to %d, but the nodes are 0 to %d", i, a.From, a.To, n.Nodes-1)
	case a.Capacity == Infinite:
		return fmt.Errorf("arc %d is infinite, so it may not vary, leave the source or enter the sink", i)
	case a.Capacity < 0:
		return fmt.Errorf("arc %d: its capacity is negative", i)
	}
	return ErrOverflow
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

// keepOrder stands in for sort when every inner arc leads to a node of a lower number.
func (s *solver) keepOrder(n *Network) {
	order := s.order
	for u := range order {
		order[u] = int32(u)
	}
	first, second := min(n.Source, n.Sink), max(n.Source, n.Sink)
	copy(order[first:], order[first+1:second])
	copy(order[second-1:], order[second+1:])
	s.order, s.acyclic = order[:len(order)-2], true
}

// sort orders the nodes so that each comes after those that its arcs lead to,
// as far as cycles allow. Taken in this order, most excesses find all that lies
// beyond them settled, so a deep network costs no more than a shallow one.
func (s *solver) sort(n *Network) {
	const unmet, onPath, placed = 0, 1, 2
	marks := make([]uint8, n.Nodes)
	marks[n.Source], marks[n.Sink] = placed, placed
	first, links := s.out.first, s.out.links
	// The search's path is kept at the end of order, where it never meets the nodes
	// placed, and next holds the link at which each node on it goes on.
	order, next := s.order, s.queue[:n.Nodes]
	done, top := 0, len(order)
	s.acyclic = true
	for start := range marks {
		if marks[start] != unmet {
			continue
		}
		u := int32(start)
		i := first[u]
	visit:
		for {
			for end := first[u+1]; i < end; i++ {
				l := links[i]
				mark := marks[l.node]
				if mark == placed || l.half&1 == 1 {
					continue
				}
				if mark == onPath {
					s.acyclic = false
					continue
				}
				top--
				order[top], next[top], marks[u] = u, i+1, onPath
				u, i = l.node, first[l.node]
				continue visit
			}
			order[done], marks[u] = u, placed
			if done++; top == len(order) {
				break
			}
			u, i = order[top], next[top]
			top++
		}
	}
	s.order = order[:done]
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
