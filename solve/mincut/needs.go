package mincut

import "fmt"

// Needs are infinite arcs that are asked for node by node. Where they follow a
// rule, that takes a quarter of the memory of listing them in a Network.
type Needs struct {
	// Of returns the nodes that must be on the source side if this one is. It is
	// not asked about the source or the sink, and may name neither. It may use the
	// same slice for every answer.
	Of func(node int) []int32
	// Count is about how many there are in all. Too low a figure only costs time.
	Count int
}

// linkNeeds adds the needs to the links, and reports whether those are still ordered.
func (s *solver) linkNeeds(n *Network, needs Needs, ordered bool) (bool, error) {
	first, listed := s.out.first[:n.Nodes+1], s.out.links
	links := make([]link, 0, len(listed)+max(0, min(needs.Count, maxSize)))
	source, sink, nodes := int32(n.Source), int32(n.Sink), uint32(n.Nodes)
	var start, upward int32 // upward turns negative at the first need out of order
	for u := range int32(nodes) {
		if u == source || u == sink {
			first[u+1] = int32(len(links))
			continue
		}
		for ; start < first[u+1]; start++ {
			links = append(links, listed[start])
		}
		for _, v := range needs.Of(int(u)) {
			if uint32(v) >= nodes || v == source || v == sink {
				return false, fmt.Errorf("node %d needs %d, which is the source, the sink or none of the %d nodes",
					u, v, nodes)
			}
			if v != u {
				links, upward = append(links, link{v, 0}), upward|(u-v)
			}
		}
		if len(links) > maxSize {
			return false, fmt.Errorf("the arcs and needs pass the limit of %d", maxSize)
		}
		first[u+1] = int32(len(links))
	}
	s.out = adjacency{first, links}
	return ordered && upward >= 0, nil
}
