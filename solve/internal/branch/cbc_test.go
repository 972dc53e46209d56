package branch

import (
	"io"
	"math"
	"path/filepath"
	"testing"

	"greenup/internal/testkit/estatetest"
	"greenup/internal/testkit/solvetest"
	"greenup/solve/estate"
	"greenup/solve/internal/flat"
	"greenup/solve/internal/flat/flattest"
	"greenup/solve/internal/pace"
	"greenup/solve/model"
)

// These are too large for brute force, so their trees are deeper.
func TestTheTreeAloneAgreesWithCBC(t *testing.T) {
	t.Parallel()
	path, closed, problems := filepath.Join(t.TempDir(), "model.lp"), uint64(0), solvetest.Seeds(60)
	for seed := range problems {
		p := estatetest.Random(seed, 9, 4).Problem()
		if seed%3 > 0 {
			cut := solvetest.Random(seed, 14, 4)
			if p = estate.From(cut); seed%3 == 2 {
				p.Upkeep = solvetest.Upkeep(cut, seed)
			}
		}
		f, bound := flattest.Forest(t, p), math.Inf(1)
		tree := New(f, Watcher{
			Best: func() float64 { return math.Inf(-1) }, Drafted: func(flat.Plan) {}, Proved: func(b float64) { bound = b + f.Untreated },
		})
		if tree == nil {
			continue
		}
		if seed%2 == 1 {
			tree.exactRoot, tree.exactNode = -1, 8
		}
		open := tree.Grow(t.Context(), pace.Budget{Steps: 50_000}, 1)
		want := solvetest.CBC(t, path, func(w io.Writer) error { return model.WriteEstateLP(w, p) })
		if !solvetest.Close(bound, want) && (!open || bound < want) {
			t.Errorf("seed %d: the bound is %g, and CBC's optimum %g", seed, bound, want)
		}
		if !open {
			closed++
		}
	}
	if closed < problems*2/3 {
		t.Errorf("only %d of %d trees were closed", closed, problems)
	}
}
