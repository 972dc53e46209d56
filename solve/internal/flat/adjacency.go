package flat

import "greenup/solve/internal/graph"

// Conflicts returns the number of violations that block b would be in with these openings.
func (s *State) Conflicts(b int, opens graph.PeriodSet) (n int) {
	for _, c := range s.Neighbours(b) {
		if other := &s.Stances[c]; other.Near.Meets(opens) {
			for t := range opens.All() {
				n += s.Close[t].Shared(other.Opens)
			}
		}
	}
	return n
}

// Crowded returns the periods within green-up of an opening of some neighbour of b.
func (s *State) Crowded(b int) (crowded graph.PeriodSet) {
	for _, c := range s.Neighbours(b) {
		crowded = crowded.Or(s.Stances[c].Near)
	}
	return crowded
}

// Fits reports whether block b can take these openings without adding a violation
// beyond limit, or lying in an oversized opening.
func (s *State) Fits(b int, opens graph.PeriodSet, limit int) bool {
	if s.Rules.LimitsOpenings() {
		return s.Oversized(b, opens) == nil
	}
	added := s.Conflicts(b, opens)
	return added == 0 || s.Violations+added-s.Conflicts(b, s.Stances[b].Opens) <= limit
}

// flood is the scratch space of Oversized.
type flood struct {
	seen  []uint64
	stamp uint64
	queue []int32
}

// Oversized returns the other blocks of an opening above the maximum that block b
// would lie in with these openings, nearest first and only as many as pass the
// limit; or nil. The slice lasts until the next call.
func (s *State) Oversized(b int, opens graph.PeriodSet) []int32 {
	for t := range opens.All() {
		for last := t; last < min(t+s.Rules.Greenup, s.T); last++ {
			if others := s.oversizedIn(b, s.windows[last]); others != nil {
				return others
			}
		}
	}
	return nil
}

func (s *State) oversizedIn(b int, window graph.PeriodSet) []int32 {
	f := &s.flood
	f.stamp++
	f.seen[b] = f.stamp
	queue, area := f.queue[:1], s.Blocks[b].Area
	queue[0] = int32(b)
	for i := 0; i < len(queue); i++ {
		for _, c := range s.Neighbours(int(queue[i])) {
			if !s.Stances[c].Opens.Meets(window) || f.seen[c] == f.stamp {
				continue
			}
			f.seen[c] = f.stamp
			queue, area = append(queue, c), area+s.Blocks[c].Area
			if area > s.Rules.MaxOpening*(1+rounding) {
				return queue[1:]
			}
		}
	}
	return nil
}
