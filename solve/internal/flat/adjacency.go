package flat

// Conflicts returns the number of b's neighbours cut within green-up of period t.
func (s *State) Conflicts(b, t int) (n int) {
	near := s.close[t]
	for _, c := range s.Neighbours(b) {
		if near.Has(int(s.Plan[c])) {
			n++
		}
	}
	return n
}

// Crowded returns the periods within green-up of some neighbour of b.
func (s *State) Crowded(b int) (crowded PeriodSet) {
	for _, c := range s.Neighbours(b) {
		near := s.close[s.Plan[c]]
		crowded.low |= near.low
		crowded.high |= near.high
	}
	return crowded
}

// Fits reports whether block b can take period t without adding a violation
// beyond limit, or lying in an oversized opening.
func (s *State) Fits(b, t, limit int) bool {
	if s.Rules.LimitsOpenings() {
		return s.Oversized(b, t) == nil
	}
	added := s.Conflicts(b, t)
	return added == 0 || s.Violations+added-s.Conflicts(b, int(s.Plan[b])) <= limit
}

// flood is the scratch space of Oversized.
type flood struct {
	seen  []uint64
	stamp uint64
	queue []int32
}

// Oversized returns the other blocks of an opening above the maximum that block b
// would lie in if cut in period t, nearest first and only as many as pass the
// limit; or nil. The slice lasts until the next call.
func (s *State) Oversized(b, t int) []int32 {
	for last := t; last < min(t+s.Rules.Greenup, s.T); last++ {
		if others := s.oversizedIn(b, last-s.Rules.Greenup+1, last); others != nil {
			return others
		}
	}
	return nil
}

func (s *State) oversizedIn(b, first, last int) []int32 {
	f := &s.flood
	f.stamp++
	f.seen[b] = f.stamp
	queue, area := f.queue[:1], s.Area[b]
	queue[0] = int32(b)
	for i := 0; i < len(queue); i++ {
		for _, c := range s.Neighbours(int(queue[i])) {
			if u := int(s.Plan[c]); u < first || u > last || f.seen[c] == f.stamp {
				continue
			}
			f.seen[c] = f.stamp
			queue, area = append(queue, c), area+s.Area[c]
			if area > s.Rules.MaxOpening*(1+rounding) {
				return queue[1:]
			}
		}
	}
	return nil
}
