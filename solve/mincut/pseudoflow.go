package mincut

// split reorders a part of the network into the source side of its minimum cut
// at λ, and the rest. Arcs to nodes outside the part keep their flows.
//
// The method is Hochbaum's pseudoflow: the tree with an excess and the highest
// label is hung from a node one label lower and its excess pushed on, until no
// excess can reach a deficit.
func (s *solver) split(part []int32, lambda Ratio) (inside, outside []int32) {
	s.lambda = lambda
	s.rebalance(part)
	size := 0
	for _, u := range part {
		s.labels[u] = 0
		size += 1 + len(s.out.of(u))
	}
	s.enlist(part)
	for s.top >= 0 {
		l := &s.levels[s.top]
		root := l.waiting
		if root == none {
			s.top--
			continue
		}
		l.waiting = s.nodes[root].next
		if s.top > 0 && s.levels[s.top-1].count == 0 {
			s.setAside(root)
		} else {
			s.advance(root)
		}
		if s.work > patience*size {
			s.relabel(part)
			s.enlist(part)
		}
	}
	return s.separate(part)
}

// patience is how many passes over a part may be spent between exact labellings.
const patience = 4

// enlist counts a freshly labelled part and queues its roots that have an excess.
func (s *solver) enlist(part []int32) {
	s.levels, s.top, s.work = s.levels[:0], none, 0
	for _, u := range part {
		if s.labels[u] == aside {
			continue
		}
		s.count(u)
		if s.nodes[u].excess.positive() {
			s.wait(u)
		}
	}
}

// count enters a node under its new label.
func (s *solver) count(u int32) {
	for int(s.labels[u]) >= len(s.levels) {
		s.levels = append(s.levels, level{waiting: none})
	}
	s.levels[s.labels[u]].count++
	s.nodes[u].cursor = s.out.first[u]
}

func (s *solver) wait(root int32) {
	label := s.labels[root]
	l := &s.levels[label]
	s.nodes[root].next, l.waiting = l.waiting, root
	s.top = max(s.top, label)
}

// setAside retires a tree above a gap in the labels, which no path can cross.
func (s *solver) setAside(root int32) {
	for _, u := range s.descendants(s.queue[:0], root) {
		s.levels[s.labels[u]].count--
		s.labels[u] = aside
	}
}

// advance searches the nodes of a tree that share its root's label for a way
// down, and takes the first. Nodes that have none rise by one label.
func (s *solver) advance(root int32) {
	label := s.labels[root]
	for u := root; ; {
		if l, ok := s.wayDown(u, label); ok {
			s.merge(u, l)
			s.push(root)
			return
		}
		c := s.nodes[u].child
		for {
			for c != none && s.labels[c] != label {
				c = s.nodes[c].next
			}
			if c != none {
				break
			}
			s.levels[label].count--
			s.labels[u]++
			s.count(u)
			if u == root {
				s.wait(root)
				return
			}
			u, c = s.nodes[u].parent, s.nodes[u].next
		}
		u = c
	}
}

func (s *solver) wayDown(u, label int32) (link, bool) {
	if label == 0 {
		return link{}, false
	}
	n := &s.nodes[u]
	links := s.out.links[n.cursor:s.out.first[u+1]]
	for i, l := range links {
		if s.labels[l.node] == label-1 && s.open(l.half) {
			n.cursor += int32(i)
			return l, true
		}
	}
	n.cursor += int32(len(links))
	s.work += 1 + len(links)
	return link{}, false
}

// relabel raises every label as far as it can go, by a search back from the
// deficits. Without it, an excess with nowhere to go climbs past every label
// in use, which is slow in a deep network.
func (s *solver) relabel(part []int32) {
	if s.in.first == nil {
		s.in = s.out.reversed()
	}
	queue := s.queue[:0]
	for _, u := range part {
		s.labels[u] = unseen
		if s.nodes[u].excess.negative() {
			s.labels[u] = 0
			queue = append(queue, u)
		}
	}
	// A node's ancestors take its label, unless they have a lower one.
	reach := func(u, label int32) {
		for ; u != none && s.labels[u] == unseen; u = s.nodes[u].parent {
			s.labels[u] = label
			queue = append(queue, u)
		}
	}
	for i := 0; i < len(queue); i++ {
		v := queue[i]
		for _, l := range s.in.of(v) {
			if s.labels[l.node] == unseen && s.open(l.half) {
				reach(l.node, s.labels[v]+1)
			}
		}
		for c := s.nodes[v].child; c != none; c = s.nodes[c].next {
			if s.nodes[c].up.positive() {
				reach(c, s.labels[v]+1)
			}
		}
	}
	for _, u := range part {
		if n := &s.nodes[u]; s.labels[u] == unseen {
			s.labels[u] = aside
			if n.parent != none && s.labels[n.parent] < unseen {
				s.sever(u, n.half^1)
			}
		}
	}
}

// separate moves the nodes that an excess can reach to the front of the part,
// keeping their order, and leaves no tree across the divide.
func (s *solver) separate(part []int32) (inside, outside []int32) {
	queue := s.queue[:0]
	reach := func(u int32) {
		if s.labels[u] == unseen {
			s.labels[u] = aside
			queue = append(queue, u)
		}
	}
	for _, u := range part {
		s.labels[u] = unseen
		if s.nodes[u].excess.positive() {
			reach(u)
		}
	}
	for i := 0; i < len(queue); i++ {
		n := &s.nodes[queue[i]]
		for _, l := range s.out.of(queue[i]) {
			if s.labels[l.node] == unseen && s.open(l.half) {
				reach(l.node)
			}
		}
		for c := n.child; c != none; c = s.nodes[c].next {
			reach(c)
		}
		if n.parent != none && n.up.positive() {
			reach(n.parent)
		}
	}
	for _, u := range queue {
		if n := &s.nodes[u]; n.parent != none && s.labels[n.parent] == unseen {
			s.sever(u, n.half^1)
		}
	}
	inside, rest := part[:0], queue[:0]
	for _, u := range part {
		if s.labels[u] == aside {
			inside = append(inside, u)
		} else {
			rest = append(rest, u)
			s.labels[u] = aside
		}
	}
	outside = part[len(inside):]
	copy(outside, rest)
	return inside, outside
}
