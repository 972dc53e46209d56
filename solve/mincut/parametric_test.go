package mincut_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"greenup/solve/mincut"
)

var zero, infinity = mincut.Ratio{Den: 1}, mincut.Ratio{Num: 1}

// vary gives slopes to some arcs: any, or only such as keep the network monotone.
func vary(r *rand.Rand, n *mincut.Network, maxSlope int64, monotone bool) {
	falls := r.IntN(2) == 0
	for i := range n.Arcs {
		a := &n.Arcs[i]
		rises, slope := int(a.From) == n.Source, r.Int64N(maxSlope)
		if !monotone {
			rises = r.IntN(2) == 0
		}
		switch {
		case a.Capacity == mincut.Infinite:
		case rises:
			a.Slope = slope
		case falls && a.Capacity > 0 && (!monotone || int(a.To) == n.Sink):
			a.Slope = -min(slope, a.Capacity)
		}
	}
}

// sides returns each piece's source side.
func sides(n *mincut.Network, pieces []mincut.Piece) (all [][]bool) {
	side := make([]bool, n.Nodes)
	side[n.Source] = true
	for _, piece := range pieces {
		for _, u := range slices.Concat(piece.Joins, piece.Leaves) {
			side[u] = slices.Contains(piece.Joins, u)
		}
		all = append(all, slices.Clone(side))
	}
	return all
}

func exact(r mincut.Ratio) *big.Rat {
	if r.Den == 0 {
		return big.NewRat(1<<62, 1)
	}
	return big.NewRat(r.Num, r.Den)
}

func valueAt(n *mincut.Network, side []bool, lambda *big.Rat) *big.Rat {
	capacity, slope := leaving(n, side)
	v := big.NewRat(slope, 1)
	return v.Add(v.Mul(v, lambda), big.NewRat(capacity, 1))
}

// checkPiece compares a piece with every cut at its ends and in its middle.
func checkPiece(n *mincut.Network, piece mincut.Piece, side []bool) error {
	if capacity, slope := leaving(n, side); capacity != piece.Capacity || slope != piece.Slope {
		return fmt.Errorf("its cut is worth %d + %dλ", capacity, slope)
	}
	middle := new(big.Rat).Add(exact(piece.From), exact(piece.To))
	middle.Quo(middle, big.NewRat(2, 1))
	for _, lambda := range []*big.Rat{exact(piece.From), middle, exact(piece.To)} {
		value := valueAt(n, side, lambda)
		for other := range cuts(n) {
			order := valueAt(n, other, lambda).Cmp(value)
			if order < 0 || order == 0 && lambda == middle && !within(side, other) {
				return fmt.Errorf("at %v, %v is better", lambda, other)
			}
		}
	}
	return nil
}

func within(a, b []bool) bool {
	for u := range a {
		if a[u] && !b[u] {
			return false
		}
	}
	return true
}

func TestParametricEqualsBruteForce(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 4))
	for i := range 3000 {
		size, monotone := []int64{4, 50, 1 << 54}[i%3], i%2 == 0
		n := randomNetwork(r, 8, size)
		vary(r, n, size, monotone)
		from, to := zero, mincut.Limit(n)
		if i%5 == 0 {
			from, to = mincut.Ratio{Num: r.Int64N(3), Den: 4}, mincut.Ratio{Num: 1 + r.Int64N(2), Den: 2}
		}
		pieces, err := mincut.Parametric(n, from, to)
		if err != nil || pieces[0].From != from || pieces[len(pieces)-1].To != to {
			t.Fatalf("%+v: %+v, %v", n, pieces, err)
		}
		for k, side := range sides(n, pieces) {
			piece := pieces[k]
			if err := checkPiece(n, piece, side); err != nil {
				t.Fatalf("%+v, piece %+v: %v", n, piece, err)
			}
			if k > 0 && (pieces[k-1].To != piece.From || pieces[k-1].Slope <= piece.Slope || !piece.From.Less(piece.To)) {
				t.Fatalf("%+v: no breakpoint between %+v and %+v", n, pieces[k-1], piece)
			}
			if monotone && len(piece.Leaves) > 0 {
				t.Fatalf("%+v: nodes leave in %+v", n, piece)
			}
		}
	}
}

// Larger networks than brute force can take exercise the flow kept between cuts.
func TestParametricEqualsSingleCuts(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 5))
	for i := range 120 {
		n := randomNetwork(r, 300, 100)
		vary(r, n, 100, i%4 > 0)
		pieces, err := mincut.Parametric(n, zero, mincut.Limit(n))
		if err != nil {
			t.Fatal(err)
		}
		for k, side := range sides(n, pieces) {
			num, den := pieces[k].From.Num+pieces[k].To.Num, pieces[k].From.Den+pieces[k].To.Den
			fixed := *n
			fixed.Arcs = slices.Clone(n.Arcs)
			for j, a := range n.Arcs {
				if a.Capacity != mincut.Infinite {
					fixed.Arcs[j].Capacity = a.Capacity*den + a.Slope*num
				}
			}
			if cut, err := mincut.MinCut(&fixed); err != nil || !slices.Equal(cut.SourceSide, side) {
				t.Fatalf("network %d differs at λ = %d/%d (%v)", i, num, den, err)
			}
		}
	}
}

func TestParametricRefusesBadRanges(t *testing.T) {
	n := &mincut.Network{Nodes: 2, Sink: 1}
	n.AddVarying(0, 1, 3, -2)
	for want, ends := range map[string][2]mincut.Ratio{
		"negative for λ above 3/2": {zero, infinity},
		"no λ from 1 to 0":         {{Num: 1, Den: 1}, zero},
		"out of range":             {{Num: -1, Den: 1}, zero},
	} {
		if _, err := mincut.Parametric(n, ends[0], ends[1]); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestSweepAgreesWithPieces(t *testing.T) {
	r := rand.New(rand.NewPCG(9, 9))
	for i := range 300 {
		n := randomNetwork(r, 200, 30)
		vary(r, n, 30, true)
		var values []mincut.Ratio
		for k := range r.Int64N(40) {
			values = append(values, mincut.Ratio{Num: k, Den: 40})
		}
		want := slices.Repeat([]int{len(values)}, n.Nodes)
		want[n.Source] = 0
		for k, lambda := range slices.Backward(values) {
			at, _ := mincut.Parametric(n, lambda, lambda)
			for _, u := range at[0].Joins {
				want[u] = k
			}
		}
		if got, err := mincut.Sweep(n, values); err != nil || !slices.Equal(got, want) {
			t.Fatalf("network %d: got %v, %v; want %v", i, got, err, want)
		}
	}
	falling := &mincut.Network{Nodes: 3, Sink: 2, Arcs: []mincut.Arc{{From: 0, To: 1, Capacity: 1, Slope: -1}}}
	if _, err := mincut.Sweep(falling, nil); err == nil {
		t.Error("a falling arc at the source was swept")
	}
}
