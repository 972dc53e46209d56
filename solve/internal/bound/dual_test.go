package bound

import (
	"math"
	"slices"
	"testing"

	"greenup/internal/testkit/solvetest"
	"greenup/solve"
	"greenup/solve/internal/flat"
	"greenup/solve/internal/pace"
	"greenup/solve/relaxed"
)

// Validity rests on every row: each is checked against every legal schedule, not just the best.
func TestBoundAndRowsHoldForEveryLegalSchedule(t *testing.T) {
	rows, tightened := 0, 0
	for seed := range uint64(3000) {
		p := solvetest.Random(seed, 6, 4)
		f := flat.New(p)
		d := New(f)
		unpriced := d.Value()
		free := *p // a flow band bars oversized cuts even at no price
		free.Rules.FlowBand, free.Rules.FlowTarget = false, 0
		got := New(flat.New(&free)).Value()
		if want, _, err := relaxed.Solve(p); err != nil || !solvetest.Close(got, want) {
			t.Fatalf("seed %d: the tree programme gives %g, the minimum cut %g (%v)", seed, got, want, err)
		}
		d.Improve(t.Context(), pace.Budget{Steps: 400})
		rows += len(d.rows.list)
		if d.Value() < unpriced-1 {
			tightened++
		}
		for s := range solvetest.Schedules(p) {
			e := solve.Evaluate(p, s)
			if !e.Feasible() {
				continue
			}
			if e.Objective > d.Value()+1e-7 {
				t.Fatalf("seed %d: %v earns %g, above the bound %g", seed, s, e.Objective, d.Value())
			}
			if !slices.Equal(f.Schedule(f.Plan(s)), s) {
				t.Fatalf("seed %d: %v is legal, but makes a banned cut", seed, s)
			}
			if excess := d.worstRow(f.NewState(f.Plan(s))); excess > 0 {
				t.Fatalf("seed %d: %v breaks a row by %g", seed, s, excess)
			}
		}
	}
	if rows < 1000 || tightened < 1000 {
		t.Errorf("only %d rows were priced and %d bounds tightened", rows, tightened)
	}
}

func (d *Dual) worstRow(s *flat.State) float64 {
	values := make([]float32, len(d.gain))
	for b, t := range s.Plan {
		values[d.cutVar(b, int(t))] = 1
		for _, c := range s.Neighbours(b) {
			if link, _ := s.Link(b, int(c)); d.violable() && s.Close(int(t), int(s.Plan[c])) {
				values[d.pairsAt+link] = 1
			}
		}
	}
	for l, built := range s.Built {
		for t := int(built); t < s.T; t++ {
			values[d.builtVar(int32(l), t)] = 1
		}
	}
	worst := math.Inf(-1)
	for _, r := range d.rows.list {
		var sum float32
		for _, t := range d.rows.terms[r.start:r.end] {
			sum += t.weight * values[t.variable]
		}
		worst = max(worst, float64(sum))
	}
	return worst
}
