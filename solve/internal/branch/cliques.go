package branch

import "greenup/solve/internal/graph"

// longestSpan is the most periods that a clique's row counts for one block.
func (s *separator) longestSpan() int { return min(2*s.Rules.Greenup-1, s.T) }

// openedIn returns how much of a block has an opening in the spans of a length, by their last periods.
func (s *separator) openedIn(b int32, length int) []float32 {
	return s.opened[(int(b)*s.longestSpan()+length-1)*s.T:][:s.T]
}

func (s *separator) measureOpenings() {
	longest := s.longestSpan()
	s.opened = append(s.opened[:0], make([]float32, s.N*longest*s.T)...)
	for b, chosen := range s.chosen {
		opened := s.opened[b*longest*s.T:][:longest*s.T]
		for _, j := range chosen {
			opens, since := s.regimes[j].Opens, longest
			for t := int(s.regimes[j].First); t < s.T; t++ {
				if since++; opens.Has(t) {
					since = 0
				}
				for length := since; length < longest; length++ {
					opened[length*s.T+t] += float32(s.x[j])
				}
			}
		}
	}
}

// separateClique adds a clique's rows, which are those of the tight bound: at most one of its blocks is opened in
// a green-up window, which may be longer for one block and shorter at both ends for the others.
func (s *separator) separateClique(k int32) {
	blocks, leg := s.cliques[k].blocks, s.cliques[k].leg
	eased := s.violations(blocks)
	allowed := minExcess
	for _, e := range eased {
		allowed += s.x[e.At]
	}
	g := min(s.Rules.Greenup, s.T)
	for last := range s.T {
		most, long, more := float32(s.x[s.built(leg, last)]+allowed), int32(-1), 0
		for stretch := 0; stretch < g && (stretch == 0 || stretch <= last-g+1); stretch++ {
			var sum, gain float32
			stretched := blocks[0]
			for _, b := range blocks {
				short := s.openedIn(b, g-stretch)[last-stretch]
				if sum += short; stretch > 0 && s.openedIn(b, g+stretch)[last]-short > gain {
					gain, stretched = s.openedIn(b, g+stretch)[last]-short, b
				}
			}
			if sum+gain > most {
				most, long, more = sum+gain+minExcess, stretched, stretch
			}
		}
		if long >= 0 {
			s.take(rowKey{cliqueRow, k, int32(last), long, int32(more)}, s.built(leg, last), func() (entries []entry) {
				for _, b := range blocks {
					span := graph.Span(last-g+1, last-more)
					if b == long {
						span = graph.Span(last-g+1-more, last)
					}
					entries = s.count(entries, b, func(r *graph.Regime) bool { return r.Opens.Meets(span) })
				}
				return append(entries, eased...)
			})
		}
		if s.Upkeep != nil && leg > 0 {
			s.separateOpenClique(k, last, eased, allowed)
		}
	}
}

// separateOpenClique adds the row that at most one of a clique is opened for wood in a
// period, and only if their leg is open.
func (s *separator) separateOpenClique(k int32, t int, eased []entry, allowed float64) {
	hauls := func(b int32) func(*graph.Regime) bool {
		return func(r *graph.Regime) bool { return r.Opens.Has(t) && s.Loads(int(b), r).Has(t) }
	}
	road, sum := s.open(s.cliques[k].leg, t), 0.0
	for _, b := range s.cliques[k].blocks {
		sum += s.share(b, hauls(b))
	}
	if sum > s.x[road]+allowed {
		s.take(rowKey{kind: openCliqueRow, of: k, t: int32(t)}, road, func() (entries []entry) {
			for _, b := range s.cliques[k].blocks {
				entries = s.count(entries, b, hauls(b))
			}
			return append(entries, eased...)
		})
	}
}

// violations returns the entries that ease a clique's rows: each block opened beyond the
// first puts another pair in violation.
func (s *separator) violations(blocks []int32) (entries []entry) {
	for i := 0; i < len(blocks) && s.violable(); i++ {
		for _, c := range blocks[:i] {
			link, _ := s.Link(int(blocks[i]), int(c))
			entries = append(entries, entry{At: s.pairsAt + int32(link), Value: -1})
		}
	}
	return entries
}
