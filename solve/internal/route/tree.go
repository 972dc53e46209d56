// Package route finds, in a network of roads, the tree over which a given schedule costs least in building, upkeep
// and haul.
//
// Periods count as in package graph.
package route

import (
	"container/heap"
	"math"
	"math/rand/v2"
	"slices"

	"greenup/solve"
	"greenup/solve/estate"
	"greenup/solve/internal/graph"
)

// A need is what some blocks ask of the road to them.
type need struct {
	first  int             // the period by which it must be built
	loads  graph.PeriodSet // those in which it must be open
	timber float64         // the volume that goes over it, discounted
}

func (n *need) add(other *need) {
	n.first, n.loads, n.timber = min(n.first, other.first), n.loads.Or(other.loads), n.timber+other.timber
}

// none stands for the stretch from the mills toward themselves, or from a node that nothing joins to them.
const none = -1

// A Tree spans all of a network that the mills can reach.
type Tree struct {
	*estate.Network
	periods  int
	discount []float64 // by period; 0 for never
	years    float64   // in a period
	touching [][]int   // the stretches at each node
	random   *rand.Rand

	up         []int  // by node, its stretch toward the mill
	own, total []need // by node: of its blocks, and of all that lie beyond it too
	ring       ring
}

// New returns a valid network's own tree.
func New(p *estate.Problem, n *estate.Network, seed uint64) *Tree {
	nodes := n.Nodes()
	t := &Tree{
		Network: n, periods: p.Periods, discount: make([]float64, p.Periods+1), years: p.PeriodYears,
		touching: make([][]int, nodes), random: rand.New(rand.NewPCG(seed, 0x726f757465)),
		up: make([]int, nodes), own: make([]need, nodes), total: make([]need, nodes),
		ring: ring{seen: make([]int, nodes)},
	}
	for period := range p.Periods {
		t.discount[period] = p.Discount(period + 1)
	}
	for i, s := range n.Stretches {
		if s.A != s.B {
			t.touching[s.A], t.touching[s.B] = append(t.touching[s.A], i), append(t.touching[s.B], i)
		}
	}
	t.Set(n.Tree, nil)
	return t
}

// Set takes up a tree, and the fates of the blocks whose wood it must carry.
func (t *Tree) Set(tree []int, fates []estate.Fate) {
	for node := range t.own {
		t.own[node] = need{first: t.periods}
	}
	for b := range fates {
		own := &t.own[t.BlockNode[b]]
		if first := fates[b].First; first != solve.Never {
			own.first = min(own.first, first-1)
		}
		for _, load := range fates[b].Loads {
			own.loads.Add(load.Period - 1)
			own.timber += load.Volume * t.discount[load.Period-1]
		}
	}
	t.grow(t.marked(tree), 0)
}

// far returns a stretch's other end.
func (t *Tree) far(stretch, node int) int {
	return t.Stretches[stretch].A + t.Stretches[stretch].B - node
}

// grow lays the tree afresh: first the stretches to be kept, and from those the cheapest way to every other
// node, for so much wood at once.
func (t *Tree) grow(kept []bool, volume float64) {
	cost := make([]float64, len(t.up))
	for node := range t.up {
		t.up[node], cost[node] = none, math.Inf(1)
	}
	order, ways := []int{0}, frontier{{}}
	cost[0] = 0
	for next := 0; next < len(order); next++ {
		for _, i := range t.touching[order[next]] {
			if far := t.far(i, order[next]); kept[i] && i != t.up[order[next]] {
				t.up[far], cost[far], order = i, cost[order[next]]+volume*t.Stretches[i].Haul, append(order, far)
				ways = append(ways, way{far, cost[far]})
			}
		}
	}
	fixed := make([]bool, len(t.up))
	for _, node := range order {
		fixed[node] = true
	}
	for heap.Init(&ways); len(ways) > 0; {
		w := heap.Pop(&ways).(way)
		if w.cost > cost[w.node] {
			continue
		}
		if !fixed[w.node] {
			fixed[w.node], order = true, append(order, w.node)
		}
		for _, i := range t.touching[w.node] {
			s, far := &t.Stretches[i], t.far(i, w.node)
			if through := w.cost + s.Cost + s.Upkeep*t.years + s.Haul*volume; !fixed[far] && through < cost[far] {
				t.up[far], cost[far] = i, through
				heap.Push(&ways, way{far, through})
			}
		}
	}
	copy(t.total, t.own)
	for _, node := range slices.Backward(order[1:]) {
		t.total[t.far(t.up[node], node)].add(&t.total[node])
	}
}

// regrow keeps the stretches that the schedule needs, and lays the others again.
func (t *Tree) regrow(volume float64) {
	kept := make([]bool, len(t.Stretches))
	for node, i := range t.up {
		if i != none {
			kept[i] = t.total[node].first < t.periods
		}
	}
	t.grow(kept, volume)
}

// cost returns what the schedule pays for the stretch from a node toward the mill.
func (t *Tree) cost(node int) float64 {
	if t.up[node] == none {
		return 0
	}
	s, n := &t.Stretches[t.up[node]], &t.total[node]
	cost := s.Cost*t.discount[n.first] + s.Haul*n.timber
	for period := range n.loads.All() {
		cost += s.Upkeep * t.years * t.discount[period]
	}
	return cost
}

// Cost returns what the schedule pays in building, upkeep and haul.
func (t *Tree) Cost() (cost float64) {
	for node := range t.up {
		cost += t.cost(node)
	}
	return cost
}

// List returns the tree's stretches, in rising order.
func (t *Tree) List() []int {
	return slices.DeleteFunc(slices.Sorted(slices.Values(t.up)), func(i int) bool { return i == none })
}

// Key returns a number that two trees share if every block has the same road in both.
func (t *Tree) Key() (key uint64) {
	counted := make([]bool, len(t.up))
	for _, node := range t.BlockNode {
		for ; node > 0 && !counted[node]; node = t.far(t.up[node], node) {
			counted[node], key = true, key+graph.Mix(graph.Mix(0, uint64(t.up[node])), 1)
		}
	}
	return key
}

// Spare returns the stretches that would each close a loop.
func (t *Tree) Spare() (spare []int) {
	for i := range t.Stretches {
		if t.closesLoop(i) {
			spare = append(spare, i)
		}
	}
	return spare
}

func (t *Tree) closesLoop(i int) bool {
	s := &t.Stretches[i]
	return s.A != s.B && t.up[s.A] != i && t.up[s.B] != i && t.up[max(s.A, s.B)] != none
}

// A way is the cost of reaching a node, and a frontier a heap of them.
type (
	way struct {
		node int
		cost float64
	}
	frontier []way
)

func (f frontier) Len() int           { return len(f) }
func (f frontier) Less(i, j int) bool { return f[i].cost < f[j].cost }
func (f frontier) Swap(i, j int)      { f[i], f[j] = f[j], f[i] }
func (f *frontier) Push(w any)        { *f = append(*f, w.(way)) }

func (f *frontier) Pop() any {
	last := (*f)[len(*f)-1]
	*f = (*f)[:len(*f)-1]
	return last
}
