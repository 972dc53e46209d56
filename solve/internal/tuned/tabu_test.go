package tuned

import (
	"math"
	"slices"
	"testing"

	"greenup/internal/testkit/estatetest"
	"greenup/internal/testkit/solvetest"
	"greenup/solve"
	"greenup/solve/estate"
)

// walking returns a lane at the start of a tabu walk under a fixed goal, or nil if no block can move.
func walking(t *testing.T, p *estate.Problem, seed uint64) *lane {
	s := searched(t, p, seed, 1, Tabu)
	if len(s.lanes) == 0 {
		return nil
	}
	l := s.lanes[0]
	l.aim(l.Money * cold)
	l.openTabu()
	l.memory.fee = 0
	return l
}

// height values the present plan afresh.
func (l *lane) height() float64 {
	s := l.NewState(l.Plan)
	return s.Net() - l.violationPrice*float64(s.Violations) - l.goal.charge(s.Figures)
}

// The test keeps its own tabu list and record, and values every plan afresh.
func TestEveryTabuMoveIsAdmissibleAndAgreesWithEvaluate(t *testing.T) {
	type attribute struct {
		block  int
		regime uint64
	}
	var losses, aspirations int
	for seed := range solvetest.Seeds(300) {
		p := estate.From(solvetest.Random(seed, 16, 6))
		if seed%2 == 1 {
			p = estatetest.Random(seed, 12, 6).Problem()
		}
		l := walking(t, p, seed)
		if l == nil {
			continue
		}
		l.restart(l.Forest.Plan(nil))
		l.aim(l.Money * cold)
		l.openTabu()
		l.memory.tenure = departures - 1
		left, record, rounding := map[attribute]int{}, l.height(), 1e-6*(l.Money+math.Abs(l.height()))
		for i := 1; i <= 60; i++ {
			before, from := slices.Clone(l.Plan), l.height()
			if !l.iterate(8) {
				continue
			}
			to, tabu := l.height(), false
			for b, r := range l.Plan {
				if r.Key != before[b].Key {
					tabu = tabu || left[attribute{b, r.Key}] >= i
					left[attribute{b, before[b].Key}] = i + l.memory.tenure
				}
			}
			switch {
			case tabu && to < record-rounding:
				t.Fatalf("seed %d: move %d is tabu, and reaches %g against a record of %g", seed, i, to, record)
			case tabu:
				aspirations++
			case to < from-rounding:
				losses++
			}
			if record = max(record, to); math.Abs(record-to-l.memory.below) > rounding {
				t.Fatalf("seed %d: the plan is %g below the record, and taken to be %g", seed, record-to, l.memory.below)
			}
			e := estate.Evaluate(p, l.Schedule(l.Plan))
			if score := l.Score(); !solvetest.Close(e.Objective, score.Objective) || len(e.Violations) != l.Violations {
				t.Fatalf("seed %d: the lane has %+v and %d violations, Evaluate %+v", seed, score, l.Violations, e)
			}
		}
	}
	if losses == 0 || aspirations == 0 {
		t.Errorf("%d moves lost, and %d were made by aspiration", losses, aspirations)
	}
}

// oneBlock earns 10, 30 or 20 in its three periods, and nothing if it stands.
func oneBlock(t *testing.T) *lane {
	block := solve.Block{Volume: []float64{1, 1, 1}, Margin: []float64{10, 30, 20}, Leg: solve.NoLeg}
	l := walking(t, estate.From(&solve.Problem{Periods: 3, PeriodYears: 10, Blocks: []solve.Block{block}}), 1)
	l.restart(l.Forest.Plan(nil))
	l.openTabu()
	l.memory.tenure = 100
	return l
}

func earnings(l *lane, iterations int) (after []float64) {
	for range iterations {
		l.iterate(2000) // enough to see every move
		after = append(after, math.Round(l.Net()))
	}
	return after
}

func TestTabuTakesTheBestMoveThatIsNotTabuEvenAtALoss(t *testing.T) {
	if got, want := earnings(oneBlock(t), 5), []float64{30, 20, 10, 10, 10}; !slices.Equal(got, want) {
		t.Errorf("it earns %v, want %v", got, want)
	}
}

func TestATabuEndsWithItsTenure(t *testing.T) {
	l := oneBlock(t)
	l.memory.tenure = 0
	if got, want := earnings(l, 4), []float64{30, 20, 30, 20}; !slices.Equal(got, want) {
		t.Errorf("it earns %v, want %v", got, want)
	}
}

func TestAspirationAdmitsATabuMoveThatBeatsTheRecord(t *testing.T) {
	l := oneBlock(t)
	earnings(l, 3)
	l.memory.below = math.Inf(-1)
	l.keepRecord() // of 10, with every other regime tabu
	if got, want := earnings(l, 2), []float64{30, 30}; !slices.Equal(got, want) {
		t.Errorf("it earns %v, want %v", got, want)
	}
}
