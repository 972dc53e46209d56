package mincut_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"greenup/solve/mincut"
)

// paths lists the node sets of all simple paths between two nodes.
func paths(n *mincut.Network, from, to int32, used uint) (sets []uint) {
	if used |= 1 << from; from == to {
		return []uint{used}
	}
	for _, a := range n.Arcs {
		if a.From == from && used>>a.To&1 == 0 && (a.Capacity > 0 || a.Slope > 0) {
			sets = append(sets, paths(n, a.To, to, used)...)
		}
	}
	slices.Sort(sets)
	return slices.Compact(sets)
}

// prevents applies the theorem's definitions to two arcs word for word, path by path.
func prevents(n *mincut.Network, a, b mincut.Arc) bool {
	source, sink := int32(n.Source), int32(n.Sink)
	parallel, frontA, frontB, backA, backB := false, true, true, true, true
	toB, fromA, fromB := paths(n, source, b.From, 0), paths(n, a.To, sink, 0), paths(n, b.To, sink, 0)
	for _, p1 := range paths(n, source, a.From, 0) {
		for _, p2 := range toB {
			for _, p3 := range fromA {
				for _, p4 := range fromB {
					if (p1|p2)&(p3|p4) == 0 {
						parallel = true
						frontA, frontB = frontA && p2>>a.From&1 == 1, frontB && p1>>b.From&1 == 1
						backA, backB = backA && p4>>a.To&1 == 1, backB && p3>>b.To&1 == 1
					}
				}
			}
		}
	}
	met := frontA && backB || backA && frontB
	if a.Slope*b.Slope > 0 {
		met = frontA && frontB || backA && backB
	}
	return parallel && a.Slope*b.Slope != 0 && !met && (!frontA || !backA) && (!frontB || !backB)
}

func isChain(all [][]bool) bool {
	return !slices.ContainsFunc(all, func(a []bool) bool {
		return slices.ContainsFunc(all, func(b []bool) bool { return !within(a, b) && !within(b, a) })
	})
}

func TestCheckOrderFollowsTheDefinitions(t *testing.T) {
	r := rand.New(rand.NewPCG(6, 6))
	var prevented, unordered int
	for range 2500 {
		n := randomNetwork(r, 7, 20)
		for i := range n.Arcs {
			a := &n.Arcs[i]
			a.Capacity = min(a.Capacity, 30)
			if a.Capacity > 0 && r.IntN(4) == 0 {
				a.Slope = r.Int64N(41) - 20
			}
		}
		want := mincut.Guaranteed
		for i, a := range n.Arcs {
			if slices.ContainsFunc(n.Arcs[:i], func(b mincut.Arc) bool { return prevents(n, a, b) }) {
				want = mincut.Prevented
			}
		}
		order, pair, err := mincut.CheckOrder(n)
		if err != nil || order != want || order == mincut.Prevented && !prevents(n, n.Arcs[pair[0]], n.Arcs[pair[1]]) {
			t.Fatalf("%+v: got %v, arcs %v, %v; want %v", n, order, pair, err, want)
		}
		pieces, err := mincut.Parametric(n, zero, mincut.Limit(n))
		if err != nil {
			t.Fatal(err)
		}
		_, ordered := mincut.Chain(pieces)
		if ordered != isChain(sides(n, pieces)) || order == mincut.Guaranteed && !ordered {
			t.Fatalf("%+v: order %v, chain %v, pieces %+v", n, order, ordered, pieces)
		}
		if order == mincut.Prevented {
			prevented++
		}
		if !ordered {
			unordered++
		}
	}
	if prevented < 100 || unordered == 0 {
		t.Errorf("only %d networks had no guarantee and %d no chain", prevented, unordered)
	}
}

// Corollary 2.16, on networks too large to search.
func TestArcsAtOneNodeGiveAChain(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 7))
	for range 300 {
		n := randomNetwork(r, 100, 50)
		centre := int32(r.IntN(n.Nodes))
		for range 10 {
			n.AddVarying(int(centre), r.IntN(n.Nodes), r.Int64N(5), r.Int64N(9))
			n.AddVarying(r.IntN(n.Nodes), int(centre), r.Int64N(5), r.Int64N(9))
		}
		order, _, _ := mincut.CheckOrder(n)
		pieces, err := mincut.Parametric(n, zero, infinity)
		if err != nil || order != mincut.Guaranteed || !isChain(sides(n, pieces)) {
			t.Fatalf("%+v: order %v, pieces %+v, %v", n, order, pieces, err)
		}
	}
}

// Corollary 2.17: no two arcs on a path of a series-parallel network are parallel.
func TestArcsOnAPathGiveAChain(t *testing.T) {
	r := rand.New(rand.NewPCG(8, 8))
	for range 50 {
		n := &mincut.Network{Nodes: 17, Sink: 16}
		for u := range 16 {
			n.AddVarying(u, u+1, 20+r.Int64N(30), r.Int64N(41)-20)
			if u%4 == 0 {
				n.Add(u, u+4, r.Int64N(5))
			}
		}
		order, _, _ := mincut.CheckOrder(n)
		pieces, err := mincut.Parametric(n, zero, mincut.Limit(n))
		if err != nil || order != mincut.Guaranteed || !isChain(sides(n, pieces)) {
			t.Fatalf("%+v: order %v, pieces %+v, %v", n, order, pieces, err)
		}
	}
}

// Figure 2.1, in tenths: the inner arcs are the minimum cuts at 0 and the outer
// ones at 1, so the cuts can be ordered but cannot rise with λ for every choice.
func TestFigure21(t *testing.T) {
	n := &mincut.Network{Nodes: 5, Sink: 4}
	for u, slope := range []int64{-10, 10, 10, -10} {
		n.AddVarying(u, u+1, 6-slope/2, slope)
	}
	pieces, err := mincut.Parametric(n, zero, mincut.Ratio{Num: 1, Den: 1})
	if err != nil || len(pieces) != 2 || pieces[0].To.String() != "1/2" {
		t.Fatalf("%+v, %v", pieces, err)
	}
	all := sides(n, pieces)
	if !slices.Equal(all[0], []bool{true, true, false, false, false}) || !slices.Equal(all[1], []bool{true, false, false, false, false}) {
		t.Errorf("source sides %v", all)
	}
	chain, ordered := mincut.Chain(pieces)
	if order, _, _ := mincut.CheckOrder(n); order != mincut.Guaranteed || !ordered || !slices.Equal(chain, []int{1, 0}) {
		t.Errorf("order %v, chain %v, %v", order, chain, ordered)
	}
}
