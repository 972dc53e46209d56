package mincut

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
)

func TestNeedsAreInfiniteArcs(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 7))
	for i := range 3000 {
		nodes := 3 + r.IntN(12)
		place := r.Perm(nodes)
		n, inner := &Network{Nodes: nodes, Source: place[0], Sink: place[1]}, place[2:]
		for _, u := range inner {
			n.Add(n.Source, u, r.Int64N(6))
			n.Add(u, n.Sink, r.Int64N(6))
		}
		pair := func() (u, v int) {
			if u, v = inner[r.IntN(len(inner))], inner[r.IntN(len(inner))]; i%2 == 0 {
				return max(u, v), min(u, v)
			}
			return u, v
		}
		for range r.IntN(4) {
			u, v := pair()
			n.Add(u, v, []int64{1, 3, Infinite}[r.IntN(3)])
		}
		listed, needs := *n, make([][]int32, nodes)
		listed.Arcs = slices.Clone(n.Arcs)
		for range r.IntN(2 * nodes) {
			u, v := pair()
			listed.Add(u, v, Infinite)
			needs[u] = append(needs[u], int32(v))
		}
		want, _ := MinCut(&listed)
		got, err := CutWith(n, Needs{Of: func(u int) []int32 { return needs[u] }, Count: r.IntN(9)})
		if err != nil || !reflect.DeepEqual(got, want) {
			t.Fatalf("network %d: got %v, want %v (%v)", i, got, want, err)
		}
	}
}

func TestANeedMustBeAnInnerNode(t *testing.T) {
	for _, v := range []int32{-1, 0, 1, 3} {
		_, err := CutWith(&Network{Nodes: 3, Sink: 1}, Needs{Of: func(int) []int32 { return []int32{v} }})
		if err == nil || !strings.HasPrefix(err.Error(), "node 2 needs") {
			t.Errorf("a need of %d gave %v", v, err)
		}
	}
}
