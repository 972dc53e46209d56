package roadnet

import (
	"context"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/paulmach/orb"
)

// A steiner is a tree on a lattice, from some roots to a node of each block. It is grown
// to the nearest block again and again, and then bettered by tearing out a part and growing that anew.
type steiner struct {
	*search
	nodes   []treeNode
	covers  []int // by block, its nodes in the tree; one that cannot be reached counts as covered
	weight  float64
	missing int // the blocks that are not covered, and the branches that are cut off

	log    []change
	stamp  int32
	stamps []int32 // by node: the stamp if it was found to hang from a root, and its negative if not
	walk   []int32
}

type treeNode struct {
	arms  uint32 // the ways in which the tree leaves it
	block int32  // or -1
	up    uint8  // the way toward its root, or noWay
	root  bool
}

// A change is a node as it was.
type change struct {
	node int32
	was  treeNode
}

func newSteiner(l *lattice, blocks int) *steiner {
	n := len(l.points)
	return &steiner{
		search: newSearch(l), nodes: slices.Repeat([]treeNode{{block: -1, up: noWay}}, n),
		covers: make([]int, blocks), stamps: make([]int32, n), missing: blocks,
	}
}

func firstWay(arms uint32) uint8 { return uint8(bits.TrailingZeros32(arms)) }

// set changes a node, and keeps the weight of its bend and the counts.
func (t *steiner) set(node int32, to treeNode) {
	for i, n := range [2]treeNode{t.nodes[node], to} {
		sign := 2*i - 1
		if n.arms == 0 {
			continue
		}
		if bits.OnesCount32(n.arms) == 2 && !n.root {
			t.weight += float64(sign) * float64(turns[firstWay(n.arms)^1][firstWay(n.arms&(n.arms-1))])
		}
		if n.up != noWay {
			t.weight += float64(sign) * float64(t.weights[node][n.up])
		} else if !n.root {
			t.missing += sign
		}
		if n.block >= 0 {
			if t.covers[n.block] += sign; t.covers[n.block] == i {
				t.missing -= sign
			}
		}
	}
	t.nodes[node] = to
}

func (t *steiner) change(node int32, arms uint32, up uint8) {
	n := t.nodes[node]
	t.log = append(t.log, change{node, n})
	n.arms, n.up = arms, up
	t.set(node, n)
}

// sever removes the road from a node, and returns the node at its other end.
func (t *steiner) sever(node int32, way uint8) int32 {
	for range 2 {
		n := t.nodes[node]
		if n.up == way {
			n.up = noWay
		}
		t.change(node, n.arms&^(1<<way), n.up)
		node, way = node+t.offsets[way], way^1
	}
	return node + t.offsets[way]
}

// prune removes the dead end at a node, as far back as no block needs it.
func (t *steiner) prune(node int32) {
	for n := t.nodes[node]; bits.OnesCount32(n.arms) == 1 && !n.root; n = t.nodes[node] {
		if n.block >= 0 && t.covers[n.block] == 1 {
			return
		}
		node = t.sever(node, firstWay(n.arms))
	}
}

func (t *steiner) pruneChanged() {
	for i := range len(t.log) {
		t.prune(t.log[i].node)
	}
}

// rooted reports whether a node of the tree hangs from a root.
func (t *steiner) rooted(node int32) bool {
	t.walk = t.walk[:0]
	for t.stamps[node] != t.stamp && t.stamps[node] != -t.stamp {
		t.walk = append(t.walk, node)
		if n := t.nodes[node]; n.up != noWay {
			node += t.offsets[n.up]
		} else if t.stamps[node] = -t.stamp; n.root {
			t.stamps[node] = t.stamp
		}
	}
	for _, n := range t.walk {
		t.stamps[n] = t.stamps[node]
	}
	return t.stamps[node] > 0
}

// start makes a node of the tree a source. A road that goes on from a dead end has a turn to make.
func (t *steiner) start(node int32) {
	way := uint8(noWay)
	if n := t.nodes[node]; bits.OnesCount32(n.arms) == 1 && !n.root {
		way = firstWay(n.arms) ^ 1
	}
	t.reach(node, 0, way)
}

// startWithin makes sources of the nodes in a box that hang from a root.
func (t *steiner) startWithin(box orb.Bound) {
	t.stamp++
	t.within(box, func(node int32) {
		if n := t.nodes[node]; (n.arms != 0 || n.root) && t.distances[node] > 0 && t.rooted(node) {
			t.start(node)
		}
	})
}

// join lays the road by which the search came to a node. If that is on a branch that is cut off, the branch
// is turned to hang from it.
func (t *steiner) join(node int32) {
	for at, way := node, uint8(noWay); t.nodes[at].arms != 0; {
		n := t.nodes[at]
		if t.change(at, n.arms, way); n.up == noWay {
			break
		}
		at, way = at+t.offsets[n.up], n.up^1
	}
	for t.distances[node] > 0 {
		way, before := t.arrivals[node], t.back(node)
		t.change(node, t.nodes[node].arms|1<<(way^1), way^1)
		t.change(before, t.nodes[before].arms|1<<way, t.nodes[before].up)
		t.start(node)
		node = before
	}
}

// grow joins the nearest block or branch until none is missing, or the tree would outweigh a limit. It keeps
// to a box. A lure, if it is not -1, is a node that is joined too, in the hope that it makes a good junction.
func (t *steiner) grow(box orb.Bound, limit float64, lure int32, going func() bool) {
	t.reset()
	t.startWithin(box)
	for t.missing > 0 && going() {
		node, ok := t.next()
		if !ok || t.weight+float64(t.distances[node]) > limit {
			return
		}
		switch n := t.nodes[node]; {
		case t.distances[node] == 0:
		case n.root || n.arms != 0 && t.rooted(node): // outside the box
			continue
		case n.arms != 0:
			t.join(node)
			t.startWithin(box)
			continue
		case node == lure || n.block >= 0 && t.covers[n.block] == 0:
			t.join(node)
			continue
		}
		if box.Contains(t.points[node]) {
			t.expand(node, float32(limit-t.weight))
		}
	}
}

// plant grows the first tree, and gives up the blocks that it cannot reach.
func (t *steiner) plant(ctx context.Context, progress func(float64)) {
	steps := 0
	t.grow(orb.Bound{Min: t.corner, Max: t.points[len(t.points)-1]}, never, -1, func() bool {
		if steps++; steps%(1<<14) != 0 {
			return true
		}
		progress(1 - float64(t.missing)/float64(len(t.covers)))
		return ctx.Err() == nil
	})
	for b, count := range t.covers {
		if count == 0 {
			t.covers[b], t.missing = 2, t.missing-1
		}
	}
	t.pruneChanged()
}

// branches returns the nodes of the tree, but for its roots.
func (t *steiner) branches() (nodes []int32) {
	for node, n := range t.nodes {
		if n.up != noWay {
			nodes = append(nodes, int32(node))
		}
	}
	return nodes
}

// improve anneals the tree until it has expanded so many nodes. Width is that of a typical block.
func (t *steiner) improve(ctx context.Context, work int, width float64, progress func(float64)) {
	const heat, overhead = 0.25, 100 // the first tolerance, in widths; and the work of a try besides its search
	random, first := rand.New(rand.NewPCG(1, 2)), t.work
	done := func() float64 { return float64(t.work-first) / float64(work) }
	for nodes := t.branches(); len(nodes) > 0 && done() < 1; nodes = t.branches() {
		for range 50 + len(t.covers) {
			if done() >= 1 || ctx.Err() != nil {
				return
			}
			if node := nodes[random.IntN(len(nodes))]; t.nodes[node].arms != 0 {
				t.regrow(t.points[node], width, heat*width*(1-done())*random.ExpFloat64(), random)
			}
			t.work += overhead
			progress(done())
		}
	}
}

// regrow tears out the roads around a point and grows others, which it keeps if they weigh at most so much more.
func (t *steiner) regrow(p orb.Point, width, tolerance float64, random *rand.Rand) {
	limit, box := t.weight+tolerance, p.Bound()
	t.log = t.log[:0]
	t.within(box.Pad(t.spacing*1.5+width*math.Pow(random.Float64(), 2)), func(node int32) {
		for t.nodes[node].arms != 0 {
			t.sever(node, firstWay(t.nodes[node].arms))
		}
	})
	t.pruneChanged()
	for _, c := range t.log {
		box = box.Extend(t.points[c.node])
	}
	lure := int32(-1)
	if random.Float64() < 0.3 {
		q := orb.Point{p[0] + random.NormFloat64()*width/2, p[1] + random.NormFloat64()*width/2}
		t.within(q.Bound().Pad(t.spacing/2), func(node int32) { lure = node })
	}
	box = box.Pad(rim*t.spacing + 1.6*width*random.Float64())
	t.grow(box, limit+width/2, lure, func() bool { return true }) // pruning may bring it back under the limit
	if t.pruneChanged(); t.missing > 0 || t.weight > limit {
		for _, c := range slices.Backward(t.log) {
			t.set(c.node, c.was)
		}
	}
}
