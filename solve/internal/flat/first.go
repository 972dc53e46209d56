package flat

import (
	"math"

	"greenup/solve/internal/graph"
)

// Adopt returns the plan closest to another that keeps, as far as locks permit, the adjacency
// rule. A block that does not fit loses its treatments from the last, until it does.
func (f *Forest) Adopt(plan Plan) Plan {
	s := f.NewState(f.Plan(nil))
	for b, r := range plan {
		kept := len(r.Actions)
		for kept > 0 && r.Opens != s.Stances[b].Opens && !s.Fits(b, r.Opens, f.Rules.MaxViolations) {
			kept--
			r = f.Graphs[b].Nearest(plan[b].Actions[:kept], math.Inf(1))
		}
		if r.Key != s.Plan[b].Key {
			s.Move(b, r)
		}
	}
	return s.Plan
}

// Spread returns a quick, roughly even plan. Each block in turn is treated in the period with the least
// volume so far, among those where that pays and fits; and so again, while any block can take more.
func (f *Forest) Spread() Plan {
	s, c := f.NewState(f.Plan(nil)), f.NewChange()
	for round, moved := 0, true; moved; round++ {
		moved = false
		for b, g := range f.Graphs {
			if !g.Rests || len(s.Plan[b].Actions) != round || g.Depth <= round {
				continue
			}
			if r := s.extend(b, c); r != nil {
				s.Move(b, r)
				moved = true
			}
		}
	}
	return s.Plan
}

// extend returns block b's regime with one more treatment at its end, or nil.
func (s *State) extend(b int, c *Change) (best *graph.Regime) {
	now, crowded, least := s.Plan[b], s.Crowded(b), math.Inf(1)
	for a := range s.Graphs[b].After(now) {
		opens := now.Opens
		if a.Opening != graph.Closed {
			opens.Add(int(a.Period))
		}
		if s.Figures[a.Period] >= least || a.Volume > s.Headroom(b, s.Ceiling) ||
			s.Blocks[b].Margin*a.Margin+s.Blocks[b].Price*a.Volume*s.Discount[a.Period] <= 0 ||
			crowded.Meets(opens) && !s.Fits(b, opens, 0) {
			continue
		}
		actions := now.Actions.With(int(a.Period)+1, int(a.Treatment))
		if r := s.Graphs[b].Nearest(actions, math.Inf(1)); s.hasRoom(b, r, c, func(*Row) bool { return true }) {
			best, least = r, s.Figures[a.Period]
		}
	}
	return best
}

// hasRoom reports whether a regime for block b adds to no miss of a fixed limit that must hold and counts.
// It leaves in c what the regime adds to the ledgers.
func (s *State) hasRoom(b int, to *graph.Regime, c *Change, counts func(*Row) bool) bool {
	c.Clear()
	c.Swap(b, s.Plan[b], to)
	c.ListRows()
	for _, i := range c.Rows {
		if r := &s.Rows[i]; r.Hard() && r.Base == s.Zero && counts(r) && c.Of(r) > max(0, -r.Excess(s.Figures)) {
			return false
		}
	}
	return true
}
