package model

import (
	"fmt"
	"io"
	"math"
	"path/filepath"
	"strings"
	"testing"

	"greenup/internal/testkit/estatetest"
	"greenup/internal/testkit/solvetest"
	"greenup/solve"
)

// TestCBCFindsTheBruteForceOptimum takes the two formats in turn.
func TestCBCFindsTheBruteForceOptimum(t *testing.T) {
	t.Parallel()
	judge(t, func(seed uint64) (lp, mps func(io.Writer) error, optimum float64) {
		p := solvetest.Random(seed, 6, 3)
		_, optimum = solvetest.Optimum(p)
		return func(w io.Writer) error { return WriteLP(w, p) }, func(w io.Writer) error { return WriteMPS(w, p) }, optimum
	})
}

func TestCBCFindsTheOptimumOfAnEstate(t *testing.T) {
	t.Parallel()
	judge(t, func(seed uint64) (lp, mps func(io.Writer) error, optimum float64) {
		c := estatetest.Small(seed)
		p := c.Problem()
		return func(w io.Writer) error { return WriteEstateLP(w, p) }, func(w io.Writer) error { return WriteEstateMPS(w, p) }, c.Optimum()
	})
}

func judge(t *testing.T, pose func(seed uint64) (lp, mps func(io.Writer) error, optimum float64)) {
	dir, problems, infeasible := t.TempDir(), solvetest.Seeds(2000), uint64(0)
	for seed := range problems {
		write, mps, want := pose(seed)
		name := "m.lp"
		if seed%2 == 1 {
			write, name = mps, "m.mps"
		}
		if got := solvetest.CBC(t, filepath.Join(dir, name), write); !solvetest.Close(got, want) {
			t.Fatalf("seed %d, %s: CBC finds %g, brute force %g", seed, name, got, want)
		}
		if math.IsInf(want, -1) {
			infeasible++
		}
	}
	if infeasible == 0 || infeasible > problems/2 {
		t.Errorf("%d of %d problems were infeasible, which is no fair mix", infeasible, problems)
	}
}

func TestOpeningOfTooManyBlocksIsRefused(t *testing.T) {
	p := &solve.Problem{Periods: 1, Rules: solve.Rules{Greenup: 1, MaxOpening: 100}}
	for b := range 30 {
		p.Blocks = append(p.Blocks, solve.Block{Volume: []float64{1}, Margin: []float64{1}, Leg: solve.NoLeg, Area: 1})
		for a := range b {
			p.Pairs = append(p.Pairs, solve.Pair{A: a, B: b})
		}
	}
	if err := WriteLP(io.Discard, p); !strings.Contains(fmt.Sprint(err), "100 ha spans too many blocks") {
		t.Errorf("got %v", err)
	}
}
