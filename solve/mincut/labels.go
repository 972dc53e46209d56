package mincut

// setLabel enters a node under a new label. The caller takes it out of its old one.
func (s *solver) setLabel(u, label int32) {
	for int(label) >= len(s.levels) {
		s.levels = append(s.levels, level{waiting: none})
	}
	s.labels[u] = label
	s.levels[label].count++
	s.nodes[u].cursor = s.out.first[u]
}

// advance searches the nodes of a tree that share its root's label for a way
// down, and takes the first. Nodes that have none rise.
func (s *solver) advance(root int32) {
	label := s.labels[root]
	risen := s.queue[:0]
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
			if u == root {
				s.lift(root, risen)
				return
			}
			s.setLabel(u, label+1)
			risen = append(risen, u)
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
	labels, links := s.labels, s.out.links[n.cursor:s.out.first[u+1]]
	for i, l := range links {
		if labels[l.node] == label-1 && s.open(l.half) {
			n.cursor += int32(i)
			return l, true
		}
	}
	n.cursor += int32(len(links))
	s.work += 1 + len(links)
	return link{}, false
}

// lift raises a root, with the nodes that have just risen below it, as far as
// their neighbours allow. If nothing holds them they are on the source side.
func (s *solver) lift(root int32, risen []int32) {
	least := s.labels[root] + 1
	if len(risen) > 0 {
		s.levels[least].count -= int32(len(risen))
	}
	risen = append(risen, root)
	for _, u := range risen {
		s.labels[u] = aside
	}
	label := int32(aside)
	for i := len(risen) - 1; i >= 0 && label > least; i-- {
		for c := s.nodes[risen[i]].child; c != none; c = s.nodes[c].next {
			label = min(label, s.labels[c])
		}
		for _, l := range s.out.of(risen[i]) {
			if s.labels[l.node] < label-1 && s.open(l.half) {
				label = s.labels[l.node] + 1
			}
		}
	}
	if label != aside {
		for _, u := range risen {
			s.setLabel(u, label)
		}
		s.wait(root)
	}
}

// settle puts all that a root can reach on the source side, and leaves no tree
// across the divide.
func (s *solver) settle(root int32) {
	queue := s.queue[:0]
	reach := func(u int32) {
		if s.labels[u] != aside {
			s.levels[s.labels[u]].count--
			s.labels[u] = aside
			queue = append(queue, u)
		}
	}
	reach(root)
	for i := 0; i < len(queue); i++ {
		n := &s.nodes[queue[i]]
		for _, l := range s.out.of(queue[i]) {
			if s.open(l.half) {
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
		if n := &s.nodes[u]; n.parent != none && s.labels[n.parent] != aside {
			s.sever(u, n.half^1)
		}
	}
}

// relabel raises every label as far as it can go, by a search back from the
// deficits, and empties the queue of waiting roots. It cuts short the slow
// climb of excesses that can reach only each other.
func (s *solver) relabel(part []int32) {
	if s.in.first == nil {
		s.in = s.out.reversed()
	}
	s.levels, s.queued, s.work = s.levels[:0], s.queued[:0], 0
	for _, u := range part {
		if s.labels[u] != aside {
			s.labels[u] = unseen
		}
	}
	queue := s.queue[:0]
	// A node's ancestors take its label, unless they have a lower one.
	reach := func(u, label int32) {
		for ; u != none && s.labels[u] == unseen; u = s.nodes[u].parent {
			s.setLabel(u, label)
			queue = append(queue, u)
		}
	}
	for _, u := range part {
		if s.nodes[u].excess.negative() {
			reach(u, 0)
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
	aboveGap := int32(len(s.levels) + 1)
	for _, u := range part {
		if s.labels[u] == unseen {
			s.setLabel(u, aboveGap)
		}
	}
}
