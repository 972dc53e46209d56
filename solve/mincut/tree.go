package mincut

func (s *solver) attach(u, parent int32) {
	n, p := &s.nodes[u], &s.nodes[parent]
	n.parent, n.prev, n.next = parent, none, p.child
	if p.child != none {
		s.nodes[p.child].prev = u
	}
	p.child = u
}

func (s *solver) detach(u int32) {
	n := &s.nodes[u]
	if n.prev == none {
		s.nodes[n.parent].child = n.next
	} else {
		s.nodes[n.prev].next = n.next
	}
	if n.next != none {
		s.nodes[n.next].prev = n.prev
	}
	n.parent = none
}

// sever makes u a root. Of the edge to its parent, only the given half has room.
func (s *solver) sever(u, open int32) {
	s.detach(u)
	if open > 1 {
		s.setState(open, state(open&1))
	}
}

// descendants appends a root and all below it, parents first.
func (s *solver) descendants(list []int32, root int32) []int32 {
	i := len(list)
	for list = append(list, root); i < len(list); i++ {
		for c := s.nodes[list[i]].child; c != none; c = s.nodes[c].next {
			list = append(list, c)
		}
	}
	return list
}

// merge hangs u's tree from the far end of one of u's links, turning over the
// path from u to its root.
func (s *solver) merge(u int32, l link) {
	if l.half > 1 {
		s.setState(l.half, inTree)
	}
	parent, half, up, down := l.node, l.half, s.capacity(l.half), wide{}
	for u != none {
		n := &s.nodes[u]
		above := n.parent
		if above != none {
			s.detach(u)
		}
		s.attach(u, parent)
		n.half, half = half, n.half^1
		n.up, n.down, up, down = up, down, n.down, n.up
		parent, u = u, above
	}
}

// push sends the excess of a former root toward its new one. Where an edge is
// too narrow the tree breaks, and what is left over waits there.
func (s *solver) push(u int32) {
	n := &s.nodes[u]
	amount := n.excess
	n.excess = wide{}
	for n.parent != none {
		s.work++
		s.pushes++
		parent := n.parent
		if n.up.less(amount) {
			n.excess, amount = amount.minus(n.up), n.up
			s.sever(u, n.half^1)
			s.wait(u)
			if !amount.positive() {
				return
			}
		} else {
			n.up, n.down = n.up.minus(amount), n.down.plus(amount)
		}
		u, n = parent, &s.nodes[parent]
	}
	waiting := n.excess.positive()
	if n.excess = n.excess.plus(amount); !waiting && n.excess.positive() {
		s.wait(u)
	}
}

// rebalance works out the flows in a part's trees at the present λ, from the
// leaves up, and breaks a tree at each edge that cannot carry its flow. It sets
// the labels to 0.
func (s *solver) rebalance(part []int32) {
	order := s.queue[:0]
	for _, u := range part {
		s.labels[u] = 0
		n := &s.nodes[u]
		n.excess = s.supply[u].at(s.lambda)
		if n.parent == none && n.child != none {
			order = s.descendants(order, u)
		}
	}
	for i := len(order) - 1; i >= 0; i-- {
		u := order[i]
		n := &s.nodes[u]
		if n.parent == none {
			continue
		}
		parent := &s.nodes[n.parent]
		n.up, n.down = s.capacity(n.half), wide{}
		if n.half&1 == 1 {
			n.up, n.down = n.down, n.up
		}
		amount := n.excess
		switch {
		case n.up.less(amount):
			amount = n.up
			s.sever(u, n.half^1)
		case !n.down.plus(amount).positive():
			amount = wide{}.minus(n.down)
			s.sever(u, n.half)
		}
		n.up, n.down = n.up.minus(amount), n.down.plus(amount)
		n.excess, parent.excess = n.excess.minus(amount), parent.excess.plus(amount)
	}
}
