package tuned

import (
	"slices"

	"greenup/solve/internal/flat"
)

// A snapshot is a plan with its legs' periods.
type snapshot struct {
	plan  flat.Plan
	built []uint8
}

func (l *lane) snapshot() snapshot { return snapshot{slices.Clone(l.Plan), slices.Clone(l.Built)} }

// parts is the scratch space of eachPart. Its nodes are the blocks, then the legs.
type parts struct {
	seen  []uint64
	stamp uint64
	nodes []int32
}

func (p *parts) join(node int32) {
	if p.seen[node] != p.stamp {
		p.seen[node] = p.stamp
		p.nodes = append(p.nodes, node)
	}
}

// eachPart tries, as one move each, the parts in which another plan differs, and
// calls decide to keep or undo it. A part holds the blocks that must change together
// to stay clear of each other, and those that share a leg whose period differs.
func (l *lane) eachPart(other snapshot, decide func()) {
	p := &l.parts
	p.stamp++
	for first := range int32(l.N) {
		if l.agrees(other, first) || p.seen[first] == p.stamp {
			continue
		}
		p.nodes = p.nodes[:0]
		p.join(first)
		for i := 0; i < len(p.nodes); i++ {
			if node := p.nodes[i]; int(node) < l.N {
				l.joinAtBlock(other, node)
			} else {
				l.joinAtLeg(other, node-int32(l.N))
			}
		}
		l.begin()
		for _, b := range p.nodes {
			if int(b) < l.N {
				l.shiftTo(int(b), other.plan[b])
			}
		}
		if l.opensTooMuch(l.chain.shifts) || l.breaksBan() {
			l.undo()
		} else {
			decide()
		}
	}
}

func (l *lane) agrees(other snapshot, b int32) bool {
	return l.Plan[b] == other.plan[b] || l.Plan[b].Key == other.plan[b].Key
}

func (l *lane) joinAtBlock(other snapshot, b int32) {
	l.joinLeg(other, l.Leg[b])
	for _, c := range l.Neighbours(int(b)) {
		if !l.agrees(other, c) &&
			(l.Stances[c].Near.Meets(other.plan[b].Opens) || l.Stances[b].Near.Meets(other.plan[c].Opens)) {
			l.parts.join(c)
		}
	}
}

func (l *lane) joinAtLeg(other snapshot, leg int32) {
	l.joinLeg(other, l.Parent[leg])
	for child := leg + 1; child < l.End[leg]; child = l.End[child] {
		l.joinLeg(other, child)
	}
	for b := l.First[leg]; b < l.First[leg+1]; b++ {
		if !l.agrees(other, b) {
			l.parts.join(b)
		}
	}
}

func (l *lane) joinLeg(other snapshot, leg int32) {
	if l.Built[leg] != other.built[leg] {
		l.parts.join(int32(l.N) + leg)
	}
}

// absorb takes over each part in which the search's best plan, or a recent one, is better.
func (l *lane) absorb(s *Search) {
	l.aim(recombineStiffness * l.Money)
	for _, other := range append([]snapshot{s.best}, s.library[max(0, len(s.library)-recentResults):]...) {
		l.eachPart(other, func() { l.accept(0) })
	}
	l.note()
}
