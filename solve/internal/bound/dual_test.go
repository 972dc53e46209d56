package bound

import (
	"iter"
	"math"
	"testing"

	"greenup/internal/testkit/estatetest"
	"greenup/internal/testkit/solvetest"
	"greenup/solve"
	"greenup/solve/estate"
	"greenup/solve/internal/flat"
	"greenup/solve/internal/flat/flattest"
	"greenup/solve/internal/pace"
	"greenup/solve/relaxed"
)

// regionsOf splits even a tiny forest, as a large one would be.
func regionsOf(f *flat.Forest, seed uint64) int { return max(1, min(1+int(seed%3), f.N)) }

// A trial prices random problems, and counts what that came to.
type trial struct {
	*testing.T
	rows, tightened uint64
}

// check tries each row against every legal schedule, not just the best, as validity rests on them all.
func (t *trial) check(seed uint64, p *estate.Problem, legal iter.Seq2[estate.Schedule, float64]) {
	f := flattest.Forest(t.T, p)
	Narrow(t.Context(), f)
	d := newDual(f, regionsOf(f, seed))
	unpriced := d.Value()
	if seed%2 == 1 {
		d.Hasten()
	}
	d.Improve(t.Context(), pace.Budget{Steps: 300}, 1)
	d.Dive(t.Context(), pace.Budget{Steps: 20}, 1)
	d.Improve(t.Context(), pace.Budget{Steps: 40}, 1)
	for _, r := range d.regions {
		t.rows += uint64(len(r.inner.list) + len(r.border.list))
	}
	if d.Value() < unpriced-1 {
		t.tightened++
	}
	short := Shortfalls(t.Context(), f)
	for s, objective := range legal {
		if objective > d.Value()+1e-7 || short != nil {
			t.Fatalf("seed %d: %v is legal and earns %g, but the bound is %g with shortfalls %v", seed, s, objective, d.Value(), short)
		}
		if !f.Schedule(f.Plan(s)).Equal(s) {
			t.Fatalf("seed %d: %v is legal, but makes a banned cut", seed, s)
		}
		if excess := d.worstRow(f.NewState(f.Plan(s))); excess > 0 {
			t.Fatalf("seed %d: %v breaks a row by %g", seed, s, excess)
		}
	}
}

func (t *trial) enough(problems uint64) {
	if t.rows < problems/3 || t.tightened < problems/3 {
		t.Errorf("only %d rows were priced and %d bounds tightened", t.rows, t.tightened)
	}
}

func TestBoundAndRowsHoldForEveryLegalSchedule(t *testing.T) {
	t.Parallel()
	trial, problems := trial{T: t}, solvetest.Seeds(3000)
	for seed := range problems {
		p := solvetest.Random(seed, 6, 4)
		free := *p // a flow band bars oversized cuts even at no price
		free.Rules.FlowBand, free.Rules.FlowTarget, free.Rules.UnevenWeight = false, 0, 0
		f := flattest.Forest(t, estate.From(&free))
		got := newDual(f, regionsOf(f, seed)).Value()
		if want, _, err := relaxed.Solve(p); err != nil || !solvetest.Close(got, want) {
			t.Fatalf("seed %d: the tree programme gives %g, the minimum cut %g (%v)", seed, got, want, err)
		}
		trial.check(seed, estate.From(p), legalCuts(p))
	}
	trial.enough(problems)
}

func TestBoundAndRowsHoldForEveryLegalScheduleOfAnEstate(t *testing.T) {
	t.Parallel()
	trial, problems := trial{T: t}, solvetest.Seeds(3000)
	for seed := range problems {
		c := estatetest.Small(seed)
		trial.check(seed, c.Problem(), legalRegimes(c))
	}
	trial.enough(problems)
}

func TestBoundAndRowsHoldUnderUpkeep(t *testing.T) {
	t.Parallel()
	trial, problems := trial{T: t}, solvetest.Seeds(400)
	for seed := range problems {
		p := solvetest.Random(seed, 6, 4)
		kept := estate.From(p)
		kept.Upkeep = solvetest.Upkeep(p, seed)
		trial.check(seed, kept, func(yield func(estate.Schedule, float64) bool) {
			for s := range solvetest.Schedules(p) {
				e := solve.Evaluate(p, s)
				if e.Feasible() && !yield(estate.ScheduleFrom(s), e.Objective-solvetest.UpkeepCost(p, kept.Upkeep, s)) {
					return
				}
			}
		})
	}
	trial.enough(problems)
}

func TestThreadsDoNotChangeTheBound(t *testing.T) {
	t.Parallel()
	for seed := range uint64(20) {
		p := solvetest.Random(seed, 20, 6)
		kept := estate.From(p)
		if seed%2 == 0 {
			kept.Upkeep = solvetest.Upkeep(p, seed)
		}
		f := flattest.Forest(t, kept)
		bound := func(threads int) float64 {
			d := newDual(f, min(5, f.N))
			d.Improve(t.Context(), pace.Budget{Steps: 100}, threads)
			return d.Value()
		}
		if one, many := bound(1), bound(3); one != many {
			t.Errorf("seed %d: the bound is %v on one thread, and %v on three", seed, one, many)
		}
	}
}

func (d *Dual) worstRow(s *flat.State) float64 {
	values := make([]float32, len(d.gain))
	for b, r := range s.Plan {
		last := -s.Rules.Greenup
		for t := range r.Opens.All() {
			if t-last < s.Rules.Greenup {
				values[d.repeatsAt+int(d.cutVar(b, t))] = 1
			} else {
				values[d.cutVar(b, t)] = 1
			}
			last = t
		}
		for t := range s.Loads(b, r).All() {
			for l := s.Leg[b]; l >= 0 && s.Upkeep != nil; l = s.Parent[l] {
				values[d.loadVar(b, t)], values[d.openVar(l, t)] = 1, 1
			}
		}
		for _, c := range s.Neighbours(b) {
			if link, _ := s.Link(b, int(c)); d.violable() && s.Stances[c].Near.Meets(r.Opens) {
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
	for _, r := range d.regions {
		worst = max(worst, r.inner.worst(values), r.border.worst(values))
	}
	return worst
}

func (r *rows) worst(values []float32) float64 {
	worst := math.Inf(-1)
	for i, row := range r.list {
		sum := -float32(row.allowed)
		if row.tie != always {
			sum *= values[row.tie]
		}
		variables := r.variables[r.labels[i].start:]
		for _, v := range variables[:row.cuts] {
			sum += values[v]
		}
		for _, v := range variables[row.cuts:][:row.eases] {
			sum -= values[v]
		}
		worst = max(worst, float64(sum))
	}
	return worst
}
