package mincut_test

import (
	"errors"
	"iter"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/graph/network"
	"gonum.org/v1/gonum/graph/simple"

	"greenup/solve/mincut"
)

// randomNetwork has loops, parallel arcs, empty and infinite arcs, and many ties.
func randomNetwork(r *rand.Rand, maxNodes int, maxCapacity int64) *mincut.Network {
	n := &mincut.Network{Nodes: 2 + r.IntN(maxNodes-1)}
	ends := r.Perm(n.Nodes)
	n.Source, n.Sink = ends[0], ends[1]
	infinite, reach := r.Float64()*float64(r.IntN(4)), 1+r.IntN(n.Nodes)
	acyclic := r.IntN(3) == 0
	for range r.IntN(6 * n.Nodes) {
		from := r.IntN(n.Nodes)
		to, capacity := (from+n.Nodes+r.IntN(2*reach+1)-reach)%n.Nodes, r.Int64N(maxCapacity)
		if acyclic && ends[from] < ends[to] {
			from, to = to, from
		}
		switch r.IntN(8) {
		case 0:
			from = n.Source
		case 1:
			to = n.Sink
		}
		if from != n.Source && to != n.Sink && r.Float64() < infinite {
			capacity = mincut.Infinite
		}
		n.Add(from, to, capacity)
	}
	if r.IntN(2) == 0 {
		slices.SortStableFunc(n.Arcs, func(a, b mincut.Arc) int { return int(a.From - b.From) })
	}
	return n
}

// cuts yields every source side that no infinite arc leaves, subsets first.
func cuts(n *mincut.Network) iter.Seq[[]bool] {
	return func(yield func([]bool) bool) {
		for set := range 1 << n.Nodes {
			side := make([]bool, n.Nodes)
			for u := range side {
				side[u] = set>>u&1 == 1
			}
			crosses := func(a mincut.Arc) bool { return side[a.From] && !side[a.To] && a.Capacity == mincut.Infinite }
			if side[n.Source] && !side[n.Sink] && !slices.ContainsFunc(n.Arcs, crosses) && !yield(side) {
				return
			}
		}
	}
}

func leaving(n *mincut.Network, side []bool) (capacity, slope int64) {
	for _, a := range n.Arcs {
		if side[a.From] && !side[a.To] {
			capacity, slope = capacity+a.Capacity, slope+a.Slope
		}
	}
	return capacity, slope
}

func TestMinCutEqualsBruteForce(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for i := range 3000 {
		n := randomNetwork(r, 9, []int64{3, 100, 1 << 54}[i%3])
		want := mincut.Cut{Value: mincut.Infinite}
		for side := range cuts(n) {
			if value, _ := leaving(n, side); value < want.Value {
				want = mincut.Cut{Value: value, SourceSide: side}
			}
		}
		got, err := mincut.MinCut(n)
		if err != nil || got.Value != want.Value || !slices.Equal(got.SourceSide, want.SourceSide) {
			t.Fatalf("%+v: got %v, %v; want %v", n, got, err, want)
		}
	}
}

func TestMinCutEqualsDinic(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for i := range 200 {
		n := randomNetwork(r, 200, 1000)
		g := simple.NewWeightedDirectedGraph(0, 0)
		for u := range n.Nodes {
			g.AddNode(simple.Node(u))
		}
		for _, a := range n.Arcs {
			if a.From != a.To {
				parallel, _ := g.Weight(int64(a.From), int64(a.To))
				g.SetWeightedEdge(g.NewWeightedEdge(simple.Node(a.From), simple.Node(a.To), parallel+min(1e9, float64(a.Capacity))))
			}
		}
		want := network.MaxFlowDinic(g, simple.Node(n.Source), simple.Node(n.Sink), 1e-9)
		if got, err := mincut.MinCut(n); err != nil || float64(got.Value) != want {
			t.Fatalf("network %d: got %d, %v; want %v", i, got.Value, err, want)
		}
	}
}

// A flow that keeps its capacities and equals a cut proves that both are optimal.
func TestMaxFlowProvesTheCut(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	for i := range 4000 {
		n := randomNetwork(r, []int{8, 60, 600}[i%3], []int64{4, 1000, 4, 1 << 48}[i%4])
		cut, flows, err := mincut.MaxFlow(n)
		if err != nil {
			t.Fatal(err)
		}
		balance, want := make([]int64, n.Nodes), make([]int64, n.Nodes)
		for k, a := range n.Arcs {
			if flows[k] < 0 || flows[k] > a.Capacity {
				t.Fatalf("network %d: %+v carries %d", i, a, flows[k])
			}
			balance[a.From] -= flows[k]
			balance[a.To] += flows[k]
		}
		value, _ := leaving(n, cut.SourceSide)
		want[n.Source], want[n.Sink] = -value, value
		if alone, err := mincut.MinCut(n); err != nil || alone.Value != value || !slices.Equal(alone.SourceSide, cut.SourceSide) {
			t.Fatalf("network %d: MinCut gives %d, %v; want %d", i, alone.Value, err, value)
		}
		if value != cut.Value || !slices.Equal(balance, want) {
			t.Fatalf("network %d: cut %d of capacity %d, with balances %v", i, cut.Value, value, balance)
		}
	}
}

func TestMalformedNetworksAreRefused(t *testing.T) {
	for want, arc := range map[string]mincut.Arc{
		"capacity is negative": {From: 0, To: 2, Capacity: -1},
		"nodes are 0 to 3":     {From: 0, To: 4, Capacity: 1},
		"leave the source":     {From: 0, To: 2, Capacity: mincut.Infinite},
		"may not vary":         {From: 2, To: 3, Capacity: mincut.Infinite, Slope: 1},
	} {
		_, err := mincut.MinCut(&mincut.Network{Nodes: 4, Sink: 1, Arcs: []mincut.Arc{arc}})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v: got %v, want %q", arc, err, want)
		}
	}
	if _, err := mincut.MinCut(&mincut.Network{Nodes: 2}); err == nil {
		t.Error("the source was taken as the sink")
	}
	for _, arc := range []mincut.Arc{{Capacity: mincut.MaxTotal}, {Slope: mincut.MaxTotal}, {Slope: -1 << 63}} {
		_, err := mincut.MinCut(&mincut.Network{Nodes: 2, Sink: 1, Arcs: []mincut.Arc{arc, arc}})
		if !errors.Is(err, mincut.ErrOverflow) {
			t.Errorf("two of %+v: got %v, want overflow", arc, err)
		}
	}
}

// Every tooth's excess has the whole spine to cross. They must gather on the
// way, or the cut takes minutes.
func TestLongComb(t *testing.T) {
	const nodes = 200_000
	for _, spine := range []int64{nodes, mincut.Infinite} {
		n := &mincut.Network{Nodes: nodes, Sink: nodes - 1}
		for u := 1; u < n.Sink-1; u++ {
			n.Add(0, u, 1)
			n.Add(u, u+1, spine)
		}
		n.Add(n.Sink-1, n.Sink, nodes)
		if cut, err := mincut.MinCut(n); err != nil || cut.Value != nodes-3 {
			t.Errorf("got %d, %v; want %d", cut.Value, err, nodes-3)
		}
	}
}
