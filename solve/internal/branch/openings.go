package branch

import (
	"cmp"
	"slices"

	"greenup/solve/internal/graph"
)

// separateOpenings grows a group from each block through its most open neighbours.
// Once that passes the maximum opening, not all of it can be open.
func (s *separator) separateOpenings() {
	g := min(s.Rules.Greenup, s.T)
	for last := range s.T {
		var groups [][]int32
		for b := range int32(s.N) {
			group, shut := s.oversized(b, func(c int32) float32 { return s.openedIn(c, g)[last] })
			same := func(other []int32) bool { return slices.Equal(other, group) }
			if slices.Sort(group); shut > 1-minExcess || slices.ContainsFunc(groups, same) {
				continue
			}
			var entries []entry
			window := graph.Span(last-g+1, last)
			for _, c := range group {
				entries = s.count(entries, c, func(r *graph.Regime) bool { return r.Opens.Meets(window) })
			}
			road := s.built(s.Common(s.Leg[group[0]], s.Leg[group[len(group)-1]]), last)
			entries = append(entries, entry{At: road, Value: float64(1 - len(group))})
			groups, s.found = append(groups, group), append(s.found, s.atMost(entries, 0))
		}
	}
}

// oversized returns a connected group of more than the maximum opening, with how much
// of it is shut; or else 1 for that.
func (s *separator) oversized(b int32, open func(int32) float32) (group []int32, shut float32) {
	better := func(c, than int32) bool {
		return cmp.Or(cmp.Compare(open(c), open(than)), cmp.Compare(s.Blocks[c].Area, s.Blocks[than].Area)) > 0
	}
	group, shut = []int32{b}, 1-open(b)
	for area := s.Blocks[b].Area; len(group) < 2 || area <= s.Rules.MaxOpening*(1+10*forgiven); {
		next := int32(-1)
		for _, member := range group {
			for _, c := range s.Neighbours(int(member)) {
				if !slices.Contains(group, c) && (next < 0 || better(c, next)) {
					next = c
				}
			}
		}
		if next < 0 || shut+1-open(next) >= 1 {
			return nil, 1
		}
		group, shut, area = append(group, next), shut+1-open(next), area+s.Blocks[next].Area
	}
	return group, shut
}
