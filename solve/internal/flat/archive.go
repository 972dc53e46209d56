package flat

import (
	"slices"
	"time"
)

// An Entry is a legal plan with the three criteria on which plans are compared.
type Entry struct {
	Plan            Plan
	Net, Unevenness float64 // Net is the objective, but for any charge on a spread
	Violations      int
	Found           time.Time
}

func (e Entry) covers(other Entry) bool {
	return e.Net >= other.Net && e.Unevenness <= other.Unevenness && e.Violations <= other.Violations
}

// An Archive holds the plans that no other offered plan equals or beats in
// net income, unevenness and violations at once.
type Archive []Entry

// Offer keeps the state's plan unless it is dominated, and drops those it dominates.
func (a *Archive) Offer(s *State, score Score, found time.Time) {
	_, spreads := s.spreadCost(nil)
	e := Entry{Net: score.Objective + spreads, Unevenness: s.Unevenness(), Violations: s.Violations, Found: found}
	if slices.ContainsFunc(*a, func(kept Entry) bool { return kept.covers(e) }) {
		return
	}
	e.Plan = slices.Clone(s.Plan)
	*a = append(slices.DeleteFunc(*a, e.covers), e)
}
