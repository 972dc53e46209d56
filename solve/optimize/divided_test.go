package optimize

import (
	"bytes"
	"io"
	"math"
	"math/rand/v2"
	"path/filepath"
	"regexp"
	"testing"
	"time"

	"greenup/internal/testkit/estatetest"
	"greenup/internal/testkit/solvetest"
	"greenup/solve"
	"greenup/solve/estate"
	"greenup/solve/model"
)

// stated gives a problem what imported models have: an aim, land that is never treated, and rows across outputs and periods.
func stated(p *estate.Problem, seed uint64) *estate.Problem {
	r := rand.New(rand.NewPCG(seed, 13))
	parts := func(n int) (parts []estate.Part) {
		for range n {
			parts = append(parts, estate.Part{Output: r.IntN(2), Standing: r.IntN(2) == 0, Period: 1 + r.IntN(p.Periods), Weight: r.Float64() - 0.3})
		}
		return parts
	}
	p.Aim = &estate.Aim{Constant: 100 * r.Float64(), Parts: parts(r.IntN(6))}
	b, other := &p.Blocks[0], &p.Blocks[len(p.Blocks)-1]
	b.Rest, b.Area = &estate.Stand{Growth: other.Growth, Start: other.Start, Size: 3, Area: 3}, b.Area+3
	for range 1 + r.IntN(3) {
		t := estate.Target{Measure: parts(1)[0].Measure(), First: 1, Last: p.Periods, Min: math.Inf(-1), Max: math.Inf(1), Wish: r.IntN(3) > 0, Penalty: 2}
		t.Spread = t.Wish && r.IntN(3) == 0
		if half := r.IntN(3); half < 2 { // two of these may share a ledger
			for b := range p.Blocks {
				t.Member = append(t.Member, int32((b+half)%2-1))
			}
		}
		for range 1 + r.IntN(4) {
			row := estate.Row{Period: 1 + r.IntN(p.Periods), Upper: r.IntN(2) == 0, Fixed: 300*r.Float64() - 100, Parts: parts(r.IntN(3)), Weight: 1}
			if !t.Spread {
				row.Weight += r.Float64()
			}
			t.Stated = append(t.Stated, row)
		}
		p.Targets = append(p.Targets, t)
	}
	return p
}

func near(a, b float64) bool { return a == b || math.Abs(a-b) <= 1e-5*max(1, math.Abs(a)) }

func TestAimsAndStatedRowsAgreeWithBruteForceAndCBC(t *testing.T) {
	for seed := range solvetest.Seeds(300) {
		c := estatetest.Small(seed)
		p, best := stated(c.Problem(), seed), math.Inf(-1)
		for s := range c.Schedules() {
			if e := estate.Evaluate(p, s); e.Feasible() {
				best = max(best, e.Objective)
			}
		}
		r := mustSolveEstate(t, p, Options{Iterations: 50})
		if got := r.Evaluation; got.Feasible() != !math.IsInf(best, -1) || got.Feasible() && (!near(got.Objective, best) || r.Bounds.Tight < best-1e-6) {
			t.Fatalf("seed %d: %g under a bound of %g, and the best is %g", seed, got.Objective, r.Bounds.Tight, best)
		}
		if got := solvetest.CBC(t, filepath.Join(t.TempDir(), "m.lp"), func(w io.Writer) error { return model.WriteEstateLP(w, p) }); !near(got, best) {
			t.Fatalf("seed %d: CBC finds %g, and the best is %g", seed, got, best)
		}
	}
}

func TestADivisionEarnsTheLinearOptimum(t *testing.T) {
	binaries, legal := regexp.MustCompile(`(?s)Binaries\n.*End\n`), 0
	for seed := range solvetest.Seeds(400) {
		p := estatetest.Random(seed, 12, 7).Problem()
		if p.Adjacency, p.Legs, p.Upkeep = (estate.Adjacency{}), nil, nil; seed%2 == 0 {
			stated(p, seed)
		}
		for b := range p.Blocks {
			p.Blocks[b].Lock, p.Blocks[b].Fixed, p.Blocks[b].Leg = 0, nil, -1
		}
		want := solvetest.CBC(t, filepath.Join(t.TempDir(), "m.lp"), func(w io.Writer) error {
			var text bytes.Buffer
			if err := model.WriteEstateLP(&text, p); err != nil {
				return err
			}
			_, err := w.Write(binaries.ReplaceAll(text.Bytes(), []byte("End\n")))
			return err
		})
		r, err := SolveDivided(t.Context(), p, Options{})
		if err != nil {
			t.Fatal(err)
		}
		if math.IsInf(want, -1) {
			if !r.Bounds.Infeasible || r.Evaluation.Feasible() {
				t.Fatalf("seed %d: the rules cannot hold, and that is not proved", seed)
			}
		} else if legal++; !r.Optimal || !near(r.Evaluation.Objective, want) || !near(r.Bounds.Tight, want) || r.Bounds.Relaxed < r.Bounds.Tight-1e-3 {
			t.Fatalf("seed %d: %g under %+v, with %v broken; the optimum is %g", seed, r.Evaluation.Objective, r.Bounds, r.Evaluation.Breaches, want)
		}
	}
	if 3*legal < int(solvetest.Seeds(400)) {
		t.Errorf("only %d problems have a legal division", legal)
	}
}

func TestADoseOfMoreLandThanThereIsBreaksARule(t *testing.T) {
	p := row(1)
	p.Targets = nil
	dose := func(period int, size float64) estate.Dose {
		return estate.Dose{Action: estate.Action{Period: period}, From: p.Blocks[0].Start, Size: size}
	}
	whole := estate.Evaluate(p, estate.Schedule{{{Period: 1}}}).Cut[estate.Volume][0]
	if e := estate.EvaluateDivision(p, estate.Division{{dose(1, 0.25), dose(1, 0.5)}}); !e.Feasible() || e.Cut[estate.Volume][0] != 0.75*whole {
		t.Errorf("three quarters of %g come to %v", whole, e.Cut[estate.Volume])
	}
	if e := estate.EvaluateDivision(p, estate.Division{{dose(1, 0.75), dose(1, 0.5)}}); len(e.Breaches) != 1 {
		t.Errorf("five quarters break %v", e.Breaches)
	}
}

func TestALargeDivisionEarnsWhatTheSameLandDoesInFewBlocks(t *testing.T) {
	const copies = 400
	for seed := range solvetest.Size[uint64](12, 3) {
		few := estatetest.Random(seed, 12, 7).Problem()
		few.Adjacency, few.Legs, few.Upkeep, few.Pairs, few.Targets = estate.Adjacency{}, nil, nil, nil, nil
		few.Impose(solve.Rules{FlowBand: true, FlowTolerance: 0.05, UnevenWeight: 3})
		many := *few
		many.Blocks = nil
		for b := range few.Blocks {
			few.Blocks[b].Leg, few.Blocks[b].Lock, few.Blocks[b].Fixed = solve.NoLeg, 0, nil
			for i := range copies {
				piece := few.Blocks[b]
				piece.Size, piece.Area, piece.Price = piece.Size/copies, piece.Area/copies, float64(i)*1e-12 // so that no two are alike
				many.Blocks = append(many.Blocks, piece)
			}
		}
		want, err := SolveDivided(t.Context(), few, Options{})
		got, other := SolveDivided(t.Context(), &many, Options{Time: time.Minute})
		if err != nil || other != nil || !got.Optimal || !near(got.Evaluation.Objective, want.Evaluation.Objective) {
			t.Fatalf("seed %d: %+v against %+v: %v %v", seed, got.Bounds, want.Bounds, err, other)
		}
	}
}

// The whole blocks' optimum, which enumeration finds, is below any priced bound. A minimum age keeps the programme's own prices out.
func TestTargetsHavePricesWhereTheProgrammeDoesNotCoverTheBlocks(t *testing.T) {
	p := row(4)
	p.Targets = []estate.Target{{Measure: estate.Cut(estate.Volume), First: 1, Last: 1, Min: math.Inf(-1), Max: 150}}
	for b := range p.Blocks {
		p.Blocks[b].Start.Age = 80
	}
	for _, p.MinAge = range []float64{0, 40} {
		r := mustSolveEstate(t, p, Options{Iterations: 2000, NonSpatial: true})
		if r.Bounds.Tight != 3100 || math.Abs(r.Bounds.Prices[0][0][0]-3) > 0.01 {
			t.Errorf("from age %g: the bound is %g and the prices %v, want 3100 and 3", p.MinAge, r.Bounds.Tight, r.Bounds.Prices)
		}
	}
}
