package flat

import (
	"math/rand/v2"
	"slices"
	"testing"

	"greenup/internal/testkit/estatetest"
	"greenup/internal/testkit/solvetest"
	"greenup/solve"
	"greenup/solve/estate"
)

func flatten(t *testing.T, p *estate.Problem) *Forest {
	t.Helper()
	f, err := New(t.Context(), p)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func TestEveryMoveAgreesWithEvaluate(t *testing.T) {
	for seed := range solvetest.Seeds(2000) {
		p := estatetest.Random(seed, 10, 5).Problem()
		if seed%50 == 0 {
			p = estate.From(solvetest.Random(seed, 14, solve.MaxPeriods))
		} else if seed%2 == 0 {
			p = estate.From(solvetest.Random(seed, 14, 6))
		}
		f := flatten(t, p)
		s, change := f.NewState(f.Plan(nil)), f.NewChange()
		r := rand.New(rand.NewPCG(seed, 1))
		for range 30 {
			b := r.IntN(f.N)
			regimes := f.Graphs[b].All()
			from, to := s.Plan[b], regimes[r.IntN(len(regimes))]
			change.Clear()
			change.Swap(b, from, to)
			change.Close()
			net, violations := f.Value(b, to)-f.Value(b, from)-s.RoadChange(b, int(to.First))-s.UpkeepChange(b, to), 0
			if f.Rules.Pairwise() {
				violations = s.Conflicts(b, to.Opens) - s.Conflicts(b, from.Opens)
			}
			want := s.ScoreAfter(s.Score(), change, net, violations)
			if s.Move(b, to); !solvetest.Close(s.Score().Objective, want.Objective) || !solvetest.Close(s.Score().Excess, want.Excess) {
				t.Fatalf("seed %d: the score is %+v, predicted %+v", seed, s.Score(), want)
			}
			agree(t, seed, s)
		}
		s.Reset(s.Plan)
		agree(t, seed, s)
	}
}

func agree(t *testing.T, seed uint64, s *State) {
	t.Helper()
	e := estate.Evaluate(s.Problem, s.Schedule(s.Plan))
	score := s.Score()
	if !solvetest.Close(score.Objective, e.Objective) || s.ForMoney && !solvetest.Close(s.RoadCost, e.RoadCost+e.UpkeepCost) ||
		!solvetest.Close(s.Unevenness(), e.Unevenness) || s.Violations != len(e.Violations) ||
		!slices.EqualFunc(s.Figures[:s.T], e.Cut[estate.Volume], solvetest.Close) {
		t.Fatalf("seed %d: state %+v with %d violations, Evaluate %+v", seed, score, s.Violations, e)
	}
	oversized := false
	for b, r := range s.Plan {
		oversized = oversized || s.Rules.LimitsOpenings() && s.Oversized(b, r.Opens) != nil
	}
	if oversized != breaks(e, solve.RuleOpening) {
		t.Fatalf("seed %d: oversized is %v, but Evaluate finds %+v", seed, oversized, e.Breaches)
	}
	if (score.Excess > 0) != breaks(e, solve.RuleTarget, solve.RuleGreenup) {
		t.Fatalf("seed %d: excess is %g, but Evaluate finds %+v", seed, score.Excess, e.Breaches)
	}
}

func breaks(e *estate.Evaluation, rules ...solve.Rule) bool {
	return slices.ContainsFunc(e.Breaches, func(b estate.Breach) bool { return slices.Contains(rules, b.Rule) })
}

func TestAdoptKeepsALegalScheduleWhole(t *testing.T) {
	for seed := range solvetest.Seeds(200) {
		c := estatetest.Small(seed)
		f := flatten(t, c.Problem())
		for s, v := range c.Schedules() {
			if got := f.Schedule(f.Adopt(f.Plan(s))); v.Legal && !got.Equal(s) {
				t.Fatalf("seed %d: %v became %v", seed, s, got)
			}
		}
	}
}
