package branch

import (
	"iter"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"greenup/internal/testkit/estatetest"
	"greenup/internal/testkit/solvetest"
	"greenup/solve"
	"greenup/solve/estate"
	"greenup/solve/internal/flat"
	"greenup/solve/internal/flat/flattest"
	"greenup/solve/internal/pace"
)

// A sample is a problem with every legal schedule, as something independent of the solvers judges them.
type sample struct {
	problem *estate.Problem
	legal   iter.Seq2[estate.Schedule, float64]
}

// draw returns in turn a one-cut problem, one with upkeep, one under a band, and an estate.
func draw(seed uint64) sample {
	if seed%4 == 3 {
		c := estatetest.Small(seed)
		return sample{c.Problem(), func(yield func(estate.Schedule, float64) bool) {
			for s, v := range c.Schedules() {
				if v.Legal && !yield(s, v.Objective) {
					return
				}
			}
		}}
	}
	p := solvetest.Random(seed, 6, 4)
	if seed%4 == 2 {
		p = solvetest.Random(seed, 7, 3)
		p.Rules.FlowBand, p.Rules.FlowTolerance, p.Rules.Greenup = true, 0.3, min(p.Rules.Greenup, 1)
	}
	q, upkeep := estate.From(p), make([]float64, len(p.Legs))
	if seed%4 == 1 {
		upkeep = solvetest.Upkeep(p, seed)
		q.Upkeep = upkeep
	}
	return sample{q, func(yield func(estate.Schedule, float64) bool) {
		for s := range solvetest.Schedules(p) {
			if e := solve.Evaluate(p, s); e.Feasible() && !yield(estate.ScheduleFrom(s), e.Objective-solvetest.UpkeepCost(p, upkeep, s)) {
				return
			}
		}
	}}
}

// No search helps here. The tree starts with no plan, or with the claim of one just short of the best, under which it fixes most.
func TestTheTreeAloneFindsAndProvesTheOptimum(t *testing.T) {
	t.Parallel()
	branched, problems := uint64(0), solvetest.Seeds(600)
	for seed := range problems {
		c, want := draw(seed), math.Inf(-1)
		for _, objective := range c.legal {
			want = max(want, objective)
		}
		f := flattest.Forest(t, c.problem)
		for way, claimed := range []float64{math.Inf(-1), math.Inf(-1), want - 0.01 - 1e-5*math.Abs(want)} {
			found, bound := math.Inf(-1), math.Inf(1)
			tree := New(f, Watcher{
				Best: func() float64 { return claimed - f.Untreated },
				Found: func(plan flat.Plan, _ flat.Score) {
					if e := estate.Evaluate(c.problem, f.Schedule(plan)); e.Feasible() {
						found = e.Objective
					}
				},
				Drafted: func(flat.Plan) {},
				Proved: func(b float64) {
					if bound = b + f.Untreated; bound < want && !solvetest.Close(bound, want) {
						t.Errorf("seed %d, way %d: the bound is %g, and the optimum %g", seed, way, bound, want)
					}
				},
			})
			if tree == nil {
				continue
			}
			budget := pace.Budget{Steps: 20}
			if way == 1 { // with no memory, on two threads
				tree.room, budget = 0, pace.Budget{Time: time.Millisecond}
			}
			if seed/4%8 == 1 { // by gradient steps, down to a few columns
				tree.exactRoot, tree.exactNode = -1, int(seed%5)-1
			}
			for open := true; open; {
				open = tree.Grow(t.Context(), budget, 2)
			}
			if !solvetest.Close(found, want) || !solvetest.Close(bound, want) {
				t.Fatalf("seed %d, way %d: found %g under %g, want %g", seed, way, found, bound, want)
			}
			if way == 0 && tree.nodes > 2 {
				branched++
			}
		}
	}
	if branched < problems/10 {
		t.Errorf("only %d of %d problems needed branching", branched, problems)
	}
}

// solution returns a plan's values in the programme's columns, or nil if it lacks one of the regimes.
func (p *programme) solution(plan flat.Plan) []float64 {
	x, s := make([]float64, len(p.gain)), p.NewState(plan)
	for b, r := range plan {
		j := p.start[b]
		for j < p.start[b+1] && p.regimes[j].Key != r.Key {
			j++
		}
		if j == p.start[b+1] {
			return nil
		}
		x[j] = 1
		for _, c := range p.Neighbours(b) {
			if link, _ := p.Link(b, int(c)); p.violable() && plan[c].Near.Meets(r.Opens) {
				x[int(p.pairsAt)+link] = 1
			}
		}
	}
	for j := p.builtAt; j < p.pairsAt; j++ {
		if l, t, open := p.leg(j); l == 0 || open && s.Open(l, t) || !open && int(s.Built[l]) <= t {
			x[j] = 1
		}
	}
	for k, f := range p.figures {
		if f.unit != 0 {
			x[f.column] = s.Figures[k] / f.unit
		}
	}
	return x
}

func (d *domain) holds(x []float64) bool {
	for j, value := range x {
		if value < d.low[j]-1e-9 || value > d.high[j]+1e-9 {
			return false
		}
	}
	return !d.empty
}

// Rows and splits are tried against every legal plan, not just the best, along random ways down the tree with random solutions.
func TestNoRowOrSplitLosesALegalPlan(t *testing.T) {
	t.Parallel()
	var splits [splitKinds]int
	rows, covers := map[rowKind]int{}, 0
	for seed := range solvetest.Seeds(400) {
		c, dice := draw(seed), rand.New(rand.NewPCG(seed, 1))
		tree := New(flattest.Forest(t, c.problem), Watcher{})
		if tree == nil {
			continue
		}
		w := tree.lanes[0].worker
		var plans [][]float64
		for s := range c.legal {
			x := tree.solution(tree.Plan(s))
			if x == nil || !w.here.holds(x) {
				t.Fatalf("seed %d: the root lacks %v", seed, s)
			}
			plans = append(plans, x)
		}
		for depth := 0; depth < 6 && len(plans) > 0; depth++ {
			w.look(w.randomSolution(dice))
			for _, r := range w.separate(w.here) {
				if r.Limit > 0 {
					covers++
				}
				if worst := worstExcess(r, plans); worst > 1e-9 {
					t.Fatalf("seed %d: a legal plan breaks %v by %g", seed, r, worst)
				}
			}
			list := w.candidates()
			if len(list) == 0 {
				break
			}
			s := list[max(dice.IntN(len(list)+2), len(list)*(depth%2))%len(list)].split
			if last := list[len(list)-1]; last.kind == meanSplit {
				s = last.split
			}
			splits[s.kind]++
			w.trial.copy(w.here)
			side := dice.IntN(2)
			w.trial.answer(s, 1-side)
			w.here.answer(s, side)
			if slices.ContainsFunc(plans, func(x []float64) bool { return !w.here.holds(x) && !w.trial.holds(x) }) {
				t.Fatalf("seed %d: %+v loses a legal plan", seed, s)
			}
			plans = slices.DeleteFunc(plans, func(x []float64) bool { return !w.here.holds(x) })
		}
		for key := range w.known {
			rows[key.kind]++
		}
	}
	if len(rows) <= int(openCliqueRow) || covers == 0 || splits[roadSplit]*splits[firstSplit]*splits[actSplit]*splits[meanSplit] == 0 {
		t.Errorf("too little was tried: rows %v, %d covers, splits %v", rows, covers, splits)
	}
}

func (w *worker) randomSolution(dice *rand.Rand) []float64 {
	x := make([]float64, len(w.gain))
	for j := w.builtAt; int(j) < len(x); j++ {
		x[j] = w.here.low[j] + dice.Float64()*(w.here.high[j]-w.here.low[j])
	}
	for b := range w.N {
		for tries, left := 0, 3; left > 0 && tries < 100; tries++ {
			if j := w.start[b] + dice.Int32N(w.start[b+1]-w.start[b]); w.here.high[j] != 0 {
				x[j], left = x[j]+1.0/3, left-1
			}
		}
	}
	return x
}

func worstExcess(r *row, plans [][]float64) (worst float64) {
	for _, x := range plans {
		sum := -r.Limit
		for _, e := range r.Entries {
			sum += e.Value * x[e.At]
		}
		worst = max(worst, sum)
	}
	return worst
}
