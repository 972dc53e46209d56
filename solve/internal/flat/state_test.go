package flat

import (
	"math/rand/v2"
	"slices"
	"testing"

	"greenup/internal/testkit/solvetest"
	"greenup/solve"
)

func TestEveryMoveAgreesWithEvaluate(t *testing.T) {
	for seed := range uint64(1500) {
		periods := 6
		if seed%50 == 0 {
			periods = solve.MaxPeriods
		}
		p := solvetest.Random(seed, 14, periods)
		f := New(p)
		s := f.NewState(f.Plan(nil))
		r := rand.New(rand.NewPCG(seed, 1))
		for range 40 {
			b, period := r.IntN(f.N), r.IntN(f.Stride)
			want := s.RoadCost + s.RoadChange(b, period)
			s.Move(b, period)
			if !solvetest.Close(s.RoadCost, want) {
				t.Fatalf("seed %d: road cost %g, predicted %g", seed, s.RoadCost, want)
			}
			agree(t, seed, s)
		}
		s.Reset(s.Plan)
		agree(t, seed, s)
	}
}

func agree(t *testing.T, seed uint64, s *State) {
	t.Helper()
	e := solve.Evaluate(s.Problem, s.Schedule(s.Plan))
	score := s.Score()
	if !solvetest.Close(score.Objective, e.Objective) || !solvetest.Close(s.RoadCost, e.RoadCost) ||
		!solvetest.Close(s.Unevenness(), e.Unevenness) || s.Violations != len(e.Violations) ||
		!slices.EqualFunc(s.Volumes[:s.T], e.Volumes, solvetest.Close) {
		t.Fatalf("seed %d: state %+v with %d violations, Evaluate %+v", seed, score, s.Violations, e)
	}
	oversized := false
	for b, period := range s.Plan {
		oversized = oversized || s.Rules.LimitsOpenings() && s.Oversized(b, int(period)) != nil
	}
	if oversized != breaks(e, solve.RuleOpening) {
		t.Fatalf("seed %d: oversized is %v, but Evaluate finds %+v", seed, oversized, e.Breaches)
	}
	if (score.Excess > 0) != breaks(e, solve.RuleFlow, solve.RuleOldForest, solve.RuleGreenup) {
		t.Fatalf("seed %d: excess is %g, but Evaluate finds %+v", seed, score.Excess, e.Breaches)
	}
}

func breaks(e *solve.Evaluation, rules ...solve.Rule) bool {
	return slices.ContainsFunc(e.Breaches, func(b solve.Breach) bool { return slices.Contains(rules, b.Rule) })
}

func TestAdoptKeepsALegalScheduleWhole(t *testing.T) {
	for seed := range uint64(300) {
		p := solvetest.Random(seed, 5, 3)
		best, _ := solvetest.Optimum(p)
		if f := New(p); best != nil && !slices.Equal(f.Schedule(f.Adopt(best)), best) {
			t.Fatalf("seed %d: %v became %v", seed, best, f.Schedule(f.Adopt(best)))
		}
	}
}
