package mincut

// MaxFlow returns the minimum cut with a maximum flow, one amount for each arc.
// It takes a few times as long as MinCut.
func MaxFlow(n *Network) (Cut, []int64, error) {
	s, err := newSolver(n)
	if err != nil {
		return Cut{}, nil, err
	}
	cut := s.minCut(n)
	flows := s.flows(n)

	// The pseudoflow strands some excess on the source side. A second one, along
	// the arcs that carry flow but against them, takes it all back to the source.
	back := &Network{Nodes: n.Nodes, Source: n.Sink, Sink: n.Source}
	for i, a := range n.Arcs {
		if !cut.SourceSide[a.To] {
			back.Arcs = append(back.Arcs, Arc{})
			continue
		}
		back.Arcs = append(back.Arcs, Arc{From: a.To, To: a.From, Capacity: flows[i]})
	}
	for u := range s.nodes {
		if excess := s.nodes[u].excess; excess.positive() {
			back.Add(back.Source, u, int64(excess.low))
		}
	}
	// These capacities may add up to more than MaxTotal, but those at one node cannot.
	if s, err = layOut(back, Needs{}, false); err != nil {
		return Cut{}, nil, err
	}
	s.minCut(back)
	for i, returned := range s.flows(back)[:len(flows)] {
		flows[i] -= returned
	}
	return cut, flows, nil
}

// flows reads each arc's flow after a first cut, at λ = 0. Deficits are taken
// off the sink's arcs; excesses remain.
func (s *solver) flows(n *Network) []int64 {
	flows := make([]int64, len(n.Arcs))
	deficits := make([]int64, n.Nodes)
	for u := range s.nodes {
		if excess := s.nodes[u].excess; excess.negative() {
			deficits[u] = -int64(excess.low)
		}
	}
	read := make([]bool, n.Nodes) // whether the flow to a node's parent has been given to an arc
	var edges int32
	for i := range n.Arcs {
		a := &n.Arcs[i]
		switch {
		case n.idle(a):
			continue
		case int(a.To) == n.Sink:
			short := min(deficits[a.From], a.Capacity)
			deficits[a.From] -= short
			flows[i] = a.Capacity - short
			continue
		case int(a.From) == n.Source:
			flows[i] = a.Capacity
			continue
		}
		var half int32
		if a.Capacity != Infinite {
			edges++
			half = 2 * edges
		}
		switch from, to := &s.nodes[a.From], &s.nodes[a.To]; {
		case s.edges[half>>1].state == full:
			flows[i] = a.Capacity
		case from.parent == a.To && from.half == half && !read[a.From]:
			flows[i], read[a.From] = int64(from.down.low), true
		case to.parent == a.From && to.half == half+1 && !read[a.To]:
			flows[i], read[a.To] = int64(to.up.low), true
		}
	}
	return flows
}
