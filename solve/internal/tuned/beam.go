package tuned

import (
	"math"
	"slices"
)

// A beam holds the most promising sets of options while they are decided one by one.
type beam struct {
	limits  []limit
	outlook outlook
	width   int
	nodes   []node
	figures []float32 // for each node, what its options add to each figure, and then its slopes in the outlook
	links   []link
	cutoff  float64 // nodes that score worse would not be kept
	sample  []float64
	seen    map[uint64]bool
}

// A node is a set of options.
type node struct {
	cost, score float64 // priced cost, and that plus the strain expected in the end
	strain      float64
	net         float64
	key         uint64
	last        int32 // in links; -1 for none
}

// A link is one option taken, with the link before it.
type link struct{ option, before int32 }

func (b *beam) figuresOf(n int) []float32 { return b.figures[n*b.width:][:len(b.limits)] }

func (b *beam) slopesOf(n int) []float32 { return b.figures[n*b.width+len(b.limits):][:b.outlook.size] }

// open starts from the empty set.
func (b *beam) open() {
	b.nodes, b.links = append(b.nodes[:0], node{last: -1}), b.links[:0]
	b.width = len(b.limits) + b.outlook.size
	b.figures = append(b.figures[:0], make([]float32, b.width)...)
	if b.seen == nil {
		b.seen = map[uint64]bool{}
	}
	b.settle()
}

// branch adds, for each node that may gain by it, a node that also takes option i.
func (b *beam) branch(i int, o *option, clashes []bool) {
	bend := o.cost + b.outlook.consider(o.changes)
nodes:
	for n := range len(b.nodes) {
		parent := &b.nodes[n]
		if parent.cost+o.cost >= b.cutoff {
			continue
		}
		figures, score := b.figuresOf(n), parent.score+bend+b.outlook.along(o.changes, b.slopesOf(n))
		if score-parent.strain >= b.cutoff {
			continue
		}
		strain := 0.0
		for _, c := range o.changes {
			m := &b.limits[c.at]
			strain += m.strain(figures[c.at]+c.amount) - m.strain(figures[c.at])
		}
		if score += strain; score >= b.cutoff {
			continue
		}
		for at := parent.last; at >= 0; at = b.links[at].before {
			if clashes[b.links[at].option] {
				continue nodes
			}
		}
		b.links = append(b.links, link{int32(i), parent.last})
		b.nodes = append(b.nodes, node{
			cost:   parent.cost + o.cost,
			score:  score,
			strain: parent.strain + strain,
			net:    parent.net + o.net,
			key:    parent.key ^ o.key,
			last:   int32(len(b.links) - 1),
		})
		b.figures = append(b.figures, b.figures[n*b.width:][:b.width]...)
		figures = b.figuresOf(len(b.nodes) - 1)
		for _, c := range o.changes {
			figures[c.at] += c.amount
		}
		slopes := b.slopesOf(len(b.nodes) - 1)
		for i, step := range b.outlook.step {
			slopes[i] += step
		}
	}
}

// narrow scores the nodes under the limits' present give, and keeps about the best so many.
func (b *beam) narrow(keep int) {
	for f := range b.limits {
		b.limits[f].firm()
	}
	b.sample = b.sample[:0]
	every := max(1, len(b.nodes)/128)
	for n := range b.nodes {
		score := 0.0
		for f, amount := range b.figuresOf(n) {
			score += b.limits[f].strain(amount)
		}
		b.nodes[n].strain = score
		score += b.nodes[n].cost + b.outlook.cost(b.figuresOf(n), b.slopesOf(n))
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
		copy(b.figures[kept*b.width:], b.figures[n*b.width:][:b.width])
		kept++
	}
	b.nodes, b.figures = b.nodes[:kept], b.figures[:kept*b.width]
}

// settle brings the outlook, and each node's slopes in it, up to date.
func (b *beam) settle() {
	b.outlook.settle()
	for n := range b.nodes {
		b.outlook.slopes(b.figuresOf(n), b.slopesOf(n))
	}
}
