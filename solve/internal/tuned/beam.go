package tuned

import (
	"math"
	"slices"
)

// A beam holds the most promising sets of options while they are decided one by one.
type beam struct {
	limits  []limit
	clashes clashes
	nodes   []node
	figures []float32 // for each node, what its options add to each figure
	links   []link
	cutoff  float64 // nodes that score worse would not be kept
	sample  []float64
	seen    map[uint64]bool
}

// A node is a set of options.
type node struct {
	cost, score float64 // priced cost, and that plus the strain expected in the end
	net         float64
	key         uint64
	last        int32 // in links; -1 for none
}

// A link is one option taken, with the link before it.
type link struct{ option, before int32 }

// A limit is the range in which a figure's change should end. It gives way as much
// as the undecided options could still make good, so it stiffens as they run out.
type limit struct {
	low, high             float64
	underPrice, overPrice float64
	give                  float64 // the inverse of the stiffness
	finalGive             float64 // once no option is left
	scoredGive            float64 // when the nodes were last scored
	under, over           side
}

func (m *limit) strain(amount float32) float64 {
	return m.over.strain(float64(amount)-m.high) + m.under.strain(m.low-float64(amount))
}

func (b *beam) figuresOf(n int) []float32 { return b.figures[n*len(b.limits):][:len(b.limits)] }

// open starts from the empty set.
func (b *beam) open() {
	b.nodes, b.links = append(b.nodes[:0], node{last: -1}), b.links[:0]
	b.figures = append(b.figures[:0], make([]float32, len(b.limits))...)
	if b.seen == nil {
		b.seen = map[uint64]bool{}
	}
	b.narrow(2)
}

// branch adds, for each node that may gain by it, a node that also takes option i.
func (b *beam) branch(i int, o *option) {
	clashes := b.clashes.with(i)
nodes:
	for n := range len(b.nodes) {
		parent := &b.nodes[n]
		if parent.cost+o.cost >= b.cutoff {
			continue
		}
		figures, score := b.figuresOf(n), parent.score+o.cost
		for _, c := range o.changes {
			m := &b.limits[c.figure]
			score += m.strain(figures[c.figure]+c.amount) - m.strain(figures[c.figure])
		}
		if score >= b.cutoff {
			continue
		}
		for at := parent.last; at >= 0; at = b.links[at].before {
			if clashes[b.links[at].option] {
				continue nodes
			}
		}
		b.links = append(b.links, link{int32(i), parent.last})
		b.nodes = append(b.nodes, node{parent.cost + o.cost, score, parent.net + o.net, parent.key ^ o.key, int32(len(b.links) - 1)})
		b.figures = append(b.figures, figures...)
		figures = b.figuresOf(len(b.nodes) - 1)
		for _, c := range o.changes {
			figures[c.figure] += c.amount
		}
	}
}

// narrow scores the nodes under the limits' present give, and keeps about the best so many.
func (b *beam) narrow(keep int) {
	for f := range b.limits {
		m := &b.limits[f]
		m.scoredGive = max(m.give, m.finalGive)
		m.under, m.over = newSide(m.underPrice, 1/m.scoredGive), newSide(m.overPrice, 1/m.scoredGive)
	}
	b.sample = b.sample[:0]
	every := max(1, len(b.nodes)/128)
	for n := range b.nodes {
		score := b.nodes[n].cost
		for f, amount := range b.figuresOf(n) {
			score += b.limits[f].strain(amount)
		}
		if b.nodes[n].score = score; n%every == 0 {
			b.sample = append(b.sample, score)
		}
	}
	slices.Sort(b.sample)
	if len(b.nodes) <= keep {
		if b.cutoff = math.Inf(1); len(b.nodes) > keep/2 {
			b.cutoff = b.sample[len(b.sample)-1]
		}
		return
	}
	b.cutoff = b.sample[len(b.sample)*keep/len(b.nodes)]
	clear(b.seen)
	kept := 0
	for n, node := range b.nodes {
		if node.score > b.cutoff || node.score == b.cutoff && kept >= keep || b.seen[node.key] {
			continue
		}
		b.seen[node.key] = true
		b.nodes[kept] = node
		copy(b.figuresOf(kept), b.figuresOf(n))
		kept++
	}
	b.nodes, b.figures = b.nodes[:kept], b.figures[:kept*len(b.limits)]
}
