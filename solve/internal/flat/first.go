package flat

import "greenup/solve"

// Adopt returns the plan closest to a schedule that keeps every block's own
// restrictions and, as far as locks permit, the adjacency rule: blocks that do
// not fit are left uncut.
func (f *Forest) Adopt(schedule solve.Schedule) Plan {
	s := f.NewState(f.Plan(nil))
	for b, t := range f.Plan(schedule) {
		if t != s.Plan[b] && s.Fits(b, int(t), f.Rules.MaxViolations) {
			s.Move(b, int(t))
		}
	}
	return s.Plan
}

// Spread returns a quick, roughly even plan: each block goes to the period with the
// least volume so far among those where it fits and has a positive margin.
func (f *Forest) Spread() Plan {
	s := f.NewState(f.Plan(nil))
	for b := range f.N {
		best := int(s.Plan[b])
		for t := range f.T {
			i := b*f.Stride + t
			if f.Allowed[i] && f.Choices[i].Margin > 0 && (best == f.T || s.Volumes[t] < s.Volumes[best]) &&
				s.hasRoom(b, t) && s.Fits(b, t, 0) {
				best = t
			}
		}
		s.Move(b, best)
	}
	return s.Plan
}

// hasRoom reports whether cutting the uncut block b in period t stays under
// the licensed target and above the old-forest floor.
func (s *State) hasRoom(b, t int) bool {
	if s.Old != nil {
		for u, end := s.Old.Lost(b, t); u < end; u++ {
			if s.OldSpare[u] < s.Area[b] {
				return false
			}
		}
	}
	r := s.Rules
	return !r.FlowBand || r.FlowTarget == 0 ||
		s.Volumes[t]+s.Choices[b*s.Stride+t].Volume <= r.FlowTarget*(1+r.FlowTolerance)
}
