package divided

import (
	"context"
	"encoding/binary"
	"fmt"
	"math"
	"slices"

	"greenup/internal/words"
	"greenup/solve/estate"
	"greenup/solve/internal/graph"
)

// mostNodes is the limit on a network. A node with its arcs takes some 300 bytes.
const mostNodes = 6_000_000

// A network holds every state that land can be in, in every period. Land that is alike meets in
// one node, whichever block it came from. Its amounts are for land of size 1.
type network struct {
	// Node n's arcs are arcs[out[n]:out[n+1]].
	// The first is the one that waits, and all lead to lower nodes; 0 is the end.
	out     []int32
	states  []estate.State
	arcs    []arc
	leads   []lead
	terms   []graph.Multiple
	sources []source
}

type arc struct {
	gain              float64
	leads, terms      span
	period, treatment int16
}

type span struct{ first, end int32 }

// A lead takes a share of an arc's land to a node.
type lead struct {
	node  int32
	share float64
}

// A source is all the land that starts in one node.
type source struct {
	node   int32
	size   float64
	blocks []int // those whose treatable part it is; none if it is never treated
}

// A kind is all that the choices of land depend on, besides its state.
type kind struct {
	growth      estate.Growth
	reserved    bool
	first, last int
	price       float64
	posts       string
}

type place struct {
	kind, period int32
	state        estate.State
}

// A weaver makes a network.
type weaver struct {
	*network
	set   *graph.Set
	step  *estate.Step
	kinds map[kind]int32
	nodes map[place]int32

	// These describe the land being followed.
	block    int
	growth   estate.Growth
	reserved bool
	posts    []graph.Post

	scratch  []graph.Term
	portions []estate.Portion // of the arcs being followed
	pending  []arc
}

func weave(ctx context.Context, set *graph.Set) (*network, error) {
	w := &weaver{
		network: &network{out: []int32{0, 0}, states: make([]estate.State, 1)},
		set:     set, step: set.Problem.NewStep(), kinds: map[kind]int32{}, nodes: map[place]int32{},
	}
	sources := map[int32]int{}
	for w.block = range set.Problem.Blocks {
		b := &set.Problem.Blocks[w.block]
		w.posts = set.AppendPosts(w.posts[:0], w.block, 1)
		for i, stand := range append([]estate.Stand{b.Treatable()}, b.Untreatable()...) {
			if stand.Size == 0 {
				continue
			}
			w.growth, w.reserved = stand.Growth, b.Reserved || i > 0
			node := w.visit(place{w.kindOf(b), 1, stand.Start})
			if _, known := sources[node]; !known {
				sources[node], w.sources = len(w.sources), append(w.sources, source{node: node})
			}
			s := &w.sources[sources[node]]
			if s.size += stand.Size; !w.reserved {
				s.blocks = append(s.blocks, w.block)
			}
		}
		if len(w.nodes) > mostNodes {
			return nil, fmt.Errorf("the land passes through more than the limit of %s states; use fewer periods",
				words.Number(mostNodes, 0))
		}
		if len(w.nodes) > mostNodes/20 && ctx.Err() != nil { // a small problem is still given a plan
			return nil, ctx.Err()
		}
	}
	return w.network, nil
}

func (w *weaver) kindOf(b *estate.Block) int32 {
	var posts []byte
	for _, post := range w.posts {
		if post.Weight != 0 {
			posts = binary.AppendVarint(posts, int64(post.Figure))
		}
	}
	k := kind{w.growth, w.reserved, b.First, b.Last, b.Price, string(posts)}
	if _, known := w.kinds[k]; !known {
		w.kinds[k] = int32(len(w.kinds))
	}
	return w.kinds[k]
}

func (w *weaver) visit(at place) int32 {
	if n, known := w.nodes[at]; known || int(at.period) > w.set.T || len(w.nodes) > mostNodes {
		return n
	}
	mine := len(w.pending)
	count := len(w.set.Problem.Treatments)
	for treatment := estate.None; treatment < count && (treatment == estate.None || !w.reserved); treatment++ {
		if a, fits := w.follow(at, treatment); fits {
			w.pending = append(w.pending, a)
		}
	}
	w.arcs, w.pending = append(w.arcs, w.pending[mine:]...), w.pending[:mine]
	w.nodes[at], w.out, w.states = int32(len(w.states)), append(w.out, int32(len(w.arcs))), append(w.states, at.state)
	return w.nodes[at]
}

func (w *weaver) follow(at place, treatment int) (a arc, fits bool) {
	mine, period, s := len(w.portions), int(at.period), w.step
	portions, next, fits := estate.Divide(w.growth, at.state, period, treatment, s, w.portions)
	if fits && treatment != estate.None {
		_, barred := w.set.Problem.Barred(w.block, period, s)
		fits = !barred
	}
	if !fits {
		return a, false
	}
	a = arc{
		gain:      w.set.Earned(period-1, s),
		period:    int16(period),
		treatment: int16(treatment),
		terms:     span{first: int32(len(w.terms))},
	}
	if w.set.ForMoney {
		a.gain = s.Margin + s.Cut[estate.Volume]*w.set.Problem.Blocks[w.block].Price*w.set.Discount[period-1]
	}
	w.scratch = append(w.scratch[:0], graph.Term{Amount: s.Cut[estate.Volume]})
	w.scratch = w.set.AppendTerms(w.scratch, period-1, treatment, s)
	for _, t := range w.scratch {
		if post := w.posts[t.Channel]; post.Weight*t.Amount != 0 {
			w.terms = append(w.terms, graph.Multiple{
				Figure: post.Figure + int32(period-1),
				Weight: post.Weight * t.Amount,
			})
		}
	}
	w.portions, a.terms.end = portions, int32(len(w.terms))
	a.leads = span{int32(len(w.leads)), int32(len(w.leads) + len(portions) - mine)}
	w.leads = append(w.leads, make([]lead, len(portions)-mine)...)
	for i, portion := range portions[mine:] {
		node := w.visit(place{at.kind, int32(next), portion.State})
		w.leads[int(a.leads.first)+i] = lead{node, portion.Share}
	}
	w.portions = w.portions[:mine]
	return a, true
}

// A policy is the best arc from each node under some rates, and what land there is then worth.
type policy struct {
	picks []int32
	worth []float64
}

// newPolicy returns the one that always waits.
func (n *network) newPolicy() *policy {
	return &policy{slices.Clone(n.out[:len(n.states)]), make([]float64, len(n.states))}
}

// choose finds the best policy, where each unit of gain counts so much and each unit of a figure its rate.
func (n *network) choose(p *policy, gain float64, rates []float64) {
	for node := 1; node < len(n.states); node++ {
		best := math.Inf(-1)
		for i := n.out[node]; i < n.out[node+1]; i++ {
			a := &n.arcs[i]
			worth := gain * a.gain
			for _, t := range n.terms[a.terms.first:a.terms.end] {
				worth += t.Weight * rates[t.Figure]
			}
			for _, l := range n.leads[a.leads.first:a.leads.end] {
				worth += l.share * p.worth[l.node]
			}
			if worth > best {
				best, p.picks[node] = worth, i
			}
		}
		p.worth[node] = best
	}
}

// A use is an amount of land that takes an arc.
type use struct {
	node, arc int32
	amount    float64
}

// trace visits the arcs that some land takes, each once and before any that follows it. Shares gives
// the part of a node's land that takes each of its arcs. Flows is scratch space by node, which is left empty.
func (n *network) trace(land []lead, flows []float64, shares func(node, arc int32) float64, visit func(use)) {
	var ahead nodeHeap
	arrive := func(node int32, amount float64) {
		if node > 0 && amount > 0 {
			if flows[node] == 0 {
				ahead.push(node)
			}
			flows[node] += amount
		}
	}
	for _, l := range land {
		arrive(l.node, l.share)
	}
	for len(ahead) > 0 {
		node := ahead.pop()
		for arc := n.out[node]; arc < n.out[node+1]; arc++ {
			if amount := flows[node] * shares(node, arc); amount > 0 {
				visit(use{node, arc, amount})
				for _, l := range n.leads[n.arcs[arc].leads.first:n.arcs[arc].leads.end] {
					arrive(l.node, amount*l.share)
				}
			}
		}
		flows[node] = 0
	}
}

// A nodeHeap gives its nodes from the highest down.
type nodeHeap []int32

func (h *nodeHeap) push(node int32) {
	*h = append(*h, node)
	for i := len(*h) - 1; i > 0 && (*h)[(i-1)/2] < node; i = (i - 1) / 2 {
		(*h)[i], (*h)[(i-1)/2] = (*h)[(i-1)/2], node
	}
}

func (h *nodeHeap) pop() int32 {
	nodes, last := *h, len(*h)-1
	top := nodes[0]
	nodes[0], *h = nodes[last], nodes[:last]
	for i, child := 0, 1; child < last; i, child = child, 2*child+1 {
		if child+1 < last && nodes[child+1] > nodes[child] {
			child++
		}
		if nodes[i] >= nodes[child] {
			break
		}
		nodes[i], nodes[child] = nodes[child], nodes[i]
	}
	return top
}

func (p *policy) share(node, arc int32) float64 {
	if p.picks[node] == arc {
		return 1
	}
	return 0
}
