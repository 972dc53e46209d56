package roadnet

import (
	"math"
	"slices"
)

// A search is Dijkstra's over a lattice, to which sources may be added as it goes. A turn is weighed
// against the best way into a node alone, so its roads are good rather than the best.
type search struct {
	*lattice
	distances []float32
	arrivals  []uint8 // the way by which each node was reached
	seen      []int32
	queue     []uint64 // a heap of distances over nodes
	work      int      // the nodes expanded so far
}

func newSearch(l *lattice) *search {
	n := len(l.points)
	return &search{lattice: l, distances: slices.Repeat([]float32{float32(never)}, n), arrivals: make([]uint8, n)}
}

func (s *search) reset() {
	for _, node := range s.seen {
		s.distances[node] = float32(never)
	}
	s.seen, s.queue = s.seen[:0], s.queue[:0]
}

// reach records a way to a node. A source is reached at no distance.
func (s *search) reach(node int32, distance float32, way uint8) {
	if s.distances[node] == float32(never) {
		s.seen = append(s.seen, node)
	}
	s.distances[node], s.arrivals[node] = distance, way
	entry, i := uint64(math.Float32bits(distance))<<32|uint64(node), len(s.queue)
	for s.queue = append(s.queue, entry); i > 0 && s.queue[(i-1)/2] > entry; i = (i - 1) / 2 {
		s.queue[i] = s.queue[(i-1)/2]
	}
	s.queue[i] = entry
}

// next returns the nearest node that is waiting.
func (s *search) next() (node int32, ok bool) {
	for len(s.queue) > 0 {
		top, last := s.queue[0], s.queue[len(s.queue)-1]
		queue, i := s.queue[:len(s.queue)-1], 0
		for child := 1; child < len(queue); i, child = child, 2*child+1 {
			if child+1 < len(queue) && queue[child+1] < queue[child] {
				child++
			}
			if queue[child] >= last {
				break
			}
			queue[i] = queue[child]
		}
		s.queue[i], s.queue = last, queue
		if node = int32(uint32(top)); math.Float32bits(s.distances[node]) == uint32(top>>32) {
			return node, true
		}
	}
	return 0, false
}

// expand reaches a node's neighbours, up to a distance.
func (s *search) expand(node int32, limit float32) {
	s.work++
	from, weights, turn := s.distances[node], &s.weights[node], &turns[s.arrivals[node]]
	for w := range ways {
		next := node + s.offsets[w]
		if d := from + weights[w] + turn[w]; d < limit && d < s.distances[next] && d > from {
			s.reach(next, d, uint8(w))
		}
	}
}

// back returns the node from which one was reached.
func (s *search) back(node int32) int32 { return node - s.offsets[s.arrivals[node]] }
