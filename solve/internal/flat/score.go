package flat

import "math"

// A Score ranks plans: first by how far they are from legal, then by objective.
type Score struct {
	Objective float64
	// Excess is 0 for a legal plan. It adds up the misses of the rows that must
	// hold and of the violations allowed, each in typical blocks.
	Excess float64

	broken int // the number of those misses
}

// Worst is beaten by every plan.
var Worst = Score{Objective: math.Inf(-1), Excess: math.Inf(1)}

// Beats reports whether s ranks above other.
func (s Score) Beats(other Score) bool {
	if s.Excess != other.Excess {
		return s.Excess < other.Excess
	}
	return s.Objective > other.Objective
}

// rounding is the relative miss put down to the order of additions. It is
// smaller than the one Evaluate forgives.
const rounding = 1e-11

// Missed reports whether an excess of a row is more than rounding.
func (s *State) Missed(r *Row, excess float64) bool {
	return excess > 0 && excess > rounding*max(r.Unit, math.Abs(s.Figures[r.Value]))
}

// count adds (sign 1) or removes (sign -1) what an excess of a row does to a score, unless it is in a spread.
func (s *State) count(score *Score, r *Row, excess float64, sign int) {
	switch {
	case r.InSpread || !s.Missed(r, excess):
	case r.Hard():
		score.Excess, score.broken = score.Excess+float64(sign)*excess/r.Unit, score.broken+sign
	default:
		score.Objective -= float64(sign) * r.Penalty * excess
	}
}

func (s *State) countViolations(score *Score, violations, sign int) {
	if over := violations - s.Rules.MaxViolations; over > 0 {
		score.Excess, score.broken = score.Excess+float64(sign*over), score.broken+sign
	}
}

// spreadCost returns what the spreads cost after a change, and before it. The change may be nil.
func (s *State) spreadCost(c *Change) (after, before float64) {
	for _, rows := range s.Spreads {
		var worst, worstAfter float64
		for _, i := range rows {
			excess := s.Rows[i].Excess(s.Figures)
			if worst = max(worst, excess); c != nil {
				worstAfter = max(worstAfter, excess+c.Of(&s.Rows[i]))
			}
		}
		after, before = after+s.Rows[rows[0]].Penalty*worstAfter, before+s.Rows[rows[0]].Penalty*worst
	}
	return after, before
}

// Score returns the state's standing.
func (s *State) Score() Score {
	_, cost := s.spreadCost(nil)
	score := Score{Objective: s.Net() - cost}
	for i := range s.Rows {
		s.count(&score, &s.Rows[i], s.Rows[i].Excess(s.Figures), 1)
	}
	s.countViolations(&score, s.Violations, 1)
	return score
}

// Legal reports whether the state's score would have no excess, and is quicker where it would have some.
func (s *State) Legal() bool {
	if s.Violations > s.Rules.MaxViolations {
		return false
	}
	for i := range s.Rows {
		if r := &s.Rows[i]; r.Hard() && s.Missed(r, r.Excess(s.Figures)) {
			return false
		}
	}
	return true
}

// ScoreAfter returns the standing after a closed change that adds so much to the
// net value and the violations, given the standing before it.
func (s *State) ScoreAfter(before Score, c *Change, net float64, violations int) Score {
	cost, saved := s.spreadCost(c)
	step := Score{Objective: net - cost + saved}
	for _, i := range c.Rows {
		r := &s.Rows[i]
		if excess, added := r.Excess(s.Figures), c.Of(r); max(excess, excess+added) > 0 {
			s.count(&step, r, excess, -1)
			s.count(&step, r, excess+added, 1)
		}
	}
	if violations != 0 {
		s.countViolations(&step, s.Violations, -1)
		s.countViolations(&step, s.Violations+violations, 1)
	}
	after := Score{
		Objective: before.Objective + step.Objective,
		Excess:    max(before.Excess+step.Excess, rounding),
		broken:    before.broken + step.broken,
	}
	if after.broken <= 0 {
		after.Excess = 0
	}
	return after
}
