package bound

import (
	"iter"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"greenup/internal/testkit/estatetest"
	"greenup/internal/testkit/solvetest"
	"greenup/solve"
	"greenup/solve/estate"
	"greenup/solve/internal/flat/flattest"
	"greenup/solve/internal/pace"
)

// levelled returns a problem's bound by prices alone, and its levels if it has any.
func levelled(t *testing.T, p *estate.Problem, steps int) (*Dual, *Levels) {
	f := flattest.Forest(t, p)
	Narrow(t.Context(), f)
	d := New(f)
	d.Improve(t.Context(), pace.Budget{Steps: 300}, 1)
	l := d.Levels()
	if l != nil {
		l.Improve(t.Context(), pace.Budget{Steps: steps}, 1)
	}
	return d, l
}

func legalCuts(p *solve.Problem) iter.Seq2[estate.Schedule, float64] {
	return func(yield func(estate.Schedule, float64) bool) {
		for s := range solvetest.Schedules(p) {
			if e := solve.Evaluate(p, s); e.Feasible() && !yield(estate.ScheduleFrom(s), e.Objective) {
				return
			}
		}
	}
}

func legalRegimes(c *estatetest.Case) iter.Seq2[estate.Schedule, float64] {
	return func(yield func(estate.Schedule, float64) bool) {
		for s, v := range c.Schedules() {
			if v.Legal && !yield(s, v.Objective) {
				return
			}
		}
	}
}

// Each legal schedule is held against its own level, which is far stricter than against the highest.
func TestEveryLegalScheduleLiesInALevelThatBoundsIt(t *testing.T) {
	t.Parallel()
	var divided, tightened int
	check := func(seed uint64, p *estate.Problem, legal iter.Seq2[estate.Schedule, float64]) {
		d, l := levelled(t, p, 1200)
		if l == nil {
			return
		}
		if divided++; l.Value() < d.Value()-1 {
			tightened++
		}
		for s, objective := range legal {
			mean := floats.Sum(d.NewState(d.Plan(s)).Figures[:d.T]) / float64(d.T)
			holds := func(v level) bool { return v.low <= mean && mean <= v.high && objective <= v.bound+d.Untreated+1e-7 }
			if !slices.ContainsFunc(l.levels, holds) || objective > l.Value()+d.Untreated+1e-7 {
				t.Fatalf("seed %d: %v earns %g at a mean of %g, outside %+v", seed, s, objective, mean, l.levels)
			}
		}
	}
	for seed := range solvetest.Seeds(1000) {
		p, c := solvetest.Random(seed, 7, 3), estatetest.Small(seed)
		p.Rules.FlowBand, p.Rules.FlowTarget, p.Rules.FlowTolerance = true, 0, 0.2*float64(1+seed%4)
		check(seed, estate.From(p), legalCuts(p))
		check(seed, c.Problem(), legalRegimes(c))
	}
	if tightened < divided/4 || divided == 0 {
		t.Errorf("levels tighten only %d of %d bounds", tightened, divided)
	}
}

// Under a band of 50%, the second of two periods needs a third of the first's volume. Prices alone would take just
// that from a block, but each block is whole, so the best plan cuts one of the two in each period.
func TestLevelsSeeThatAPartOfABlockCannotFillAFloor(t *testing.T) {
	block := solve.Block{Leg: solve.NoLeg, Area: 1, Volume: []float64{100, 100}, Margin: []float64{1000, 200}}
	p := &solve.Problem{Periods: 2, PeriodYears: 10, Blocks: []solve.Block{block, block}}
	p.Rules = solve.Rules{FlowBand: true, FlowTolerance: 0.5}
	d, l := levelled(t, estate.From(p), 4000)
	if got := d.Value(); got < 1600 || got > 1605 {
		t.Errorf("prices alone prove %g, and should prove the 1,600 of a block and a half in the first period", got)
	}
	if got := l.Value(); got < 1200 || got > 1210 {
		t.Errorf("the levels prove %g, and the best plan earns 1,200", got)
	}
	if got := l.Mean(); got < 60 || got > 100 {
		t.Errorf("the highest level starts at a mean of %g, where a block does not fit or there is too little wood", got)
	}
}
