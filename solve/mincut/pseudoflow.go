package mincut

const (
	// patience is how many passes over a part may be spent between exact labellings.
	patience = 4
	// shortPush is how many edges an excess may cross and not be worth batching.
	shortPush = 64
)

// split reorders a part of the network into the source side of its minimum cut
// at λ, and the rest, each in the order it had. Arcs to nodes outside the part
// keep their flows.
//
// The method is Hochbaum's pseudoflow. Each excess is taken in turn, and pushed
// toward ever lower labels until it meets a deficit or is found to have no way
// to one; all that it can then reach is on the source side.
func (s *solver) split(part []int32, lambda Ratio) (inside, outside []int32) {
	s.lambda = lambda
	s.rebalance(part)
	s.start(len(part), len(part))
	s.drainAll(part)
	return s.partition(part)
}

// splitFirst is a faster split of what whole has just returned. Flows cannot be read after it.
func (s *solver) splitFirst(whole []int32, lambda Ratio) (inside, outside []int32) {
	if !s.acyclic {
		return s.split(whole, lambda)
	}
	s.cutAcyclic(lambda)
	return s.partition(whole)
}

// partition moves the source side to the front of a part just cut, and puts the rest aside too.
func (s *solver) partition(part []int32) (inside, outside []int32) {
	inside, rest := part[:0], s.queue[:0]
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

// cutAcyclic makes the first cut of the whole network, and leaves the source side marked as
// aside. With no cycles, a node is out of reach until its turn comes, so one that
// has an excess and leads only to the source side never needs a tree.
func (s *solver) cutAcyclic(lambda Ratio) {
	s.lambda = lambda
	s.start(0, len(s.order))
	varies := lambda != Ratio{0, 1}
	for i, u := range s.order {
		supply, label := widen(s.supply[u].fixed), int32(0)
		if varies {
			supply = s.supply[u].at(s.lambda)
		}
		if supply.positive() {
			if label = s.lowestBeyond(u); label == aside {
				continue
			}
			label++
		}
		n := &s.nodes[u]
		n.excess, n.parent, n.child = supply, none, none
		s.setLabel(u, label)
		if label > 0 && !s.take(u) {
			s.relabel(s.order[:i+1])
			s.drainAll(s.order[:i+1])
		}
	}
	if !s.drain() {
		s.relabel(s.order)
		s.drainAll(s.order)
	}
}

// start readies the labels' records, for a part of a given size of which some
// nodes are labelled 0.
func (s *solver) start(labelled, size int) {
	s.levels = append(s.levels[:0], level{count: int32(labelled), waiting: none})
	s.work, s.limit = 0, patience*size*(2+len(s.out.links)/len(s.nodes))
	s.batch, s.taken, s.pushes = 1, 0, 0
}

// lowestBeyond returns the lowest label that a node's links lead to.
func (s *solver) lowestBeyond(u int32) int32 {
	label := int32(aside)
	for _, l := range s.out.of(u) {
		label = min(label, s.labels[l.node])
	}
	return label
}

// drainAll works on every excess in a part, when none is waiting.
func (s *solver) drainAll(part []int32) {
	for !s.takeAll(part) {
		s.relabel(part)
	}
}

func (s *solver) takeAll(part []int32) bool {
	for _, u := range part {
		n := &s.nodes[u]
		if !n.excess.positive() || s.labels[u] == aside {
			continue
		}
		if n.child == none { // a lone root rises at once
			if lowest := s.lowestBeyond(u); lowest >= s.labels[u] {
				s.levels[s.labels[u]].count--
				if s.labels[u] = aside; lowest == aside {
					continue
				}
				s.setLabel(u, lowest+1)
			}
		}
		if !s.take(u) {
			return false
		}
	}
	return s.drain()
}

// take adds a root to the batch in hand, and drains the batch once it is full.
// One at a time is fastest, unless excesses have far to go: a larger batch lets
// them gather on the way, as behind one dear bridge.
func (s *solver) take(root int32) bool {
	s.wait(root)
	if s.taken++; s.taken < s.batch {
		return true
	}
	done := s.drain()
	if s.pushes > 4*shortPush*s.batch {
		s.batch *= 2
	} else if s.pushes < shortPush*s.batch {
		s.batch = max(1, s.batch/2)
	}
	s.taken, s.pushes = 0, 0
	return done
}

// drain works on the waiting roots, highest label first. It gives up when the
// work has passed its limit.
func (s *solver) drain() bool {
	for len(s.queued) > 0 {
		if s.work > s.limit {
			return false
		}
		top := &s.levels[s.queued[len(s.queued)-1]]
		root := top.waiting
		if top.waiting = s.nodes[root].next; top.waiting == none {
			s.queued = s.queued[:len(s.queued)-1]
		}
		switch label := s.labels[root]; {
		case label == aside:
		case label > 0 && s.levels[label-1].count == 0: // no path can cross a gap in the labels
			s.settle(root)
		default:
			s.advance(root)
		}
	}
	return true
}

func (s *solver) wait(root int32) {
	label := s.labels[root]
	l := &s.levels[label]
	if l.waiting == none {
		i := len(s.queued)
		for s.queued = append(s.queued, label); i > 0 && s.queued[i-1] > label; i-- {
			s.queued[i-1], s.queued[i] = label, s.queued[i-1]
		}
	}
	s.nodes[root].next, l.waiting = l.waiting, root
}
