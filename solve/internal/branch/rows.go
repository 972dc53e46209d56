package branch

import (
	"greenup/solve/internal/graph"
)

// minExcess is the least by which a solution must break a row for it to be taken in.
const minExcess = 1e-3

// A separator finds the rows that a solution breaks.
type separator struct {
	*programme
	x      []float64
	chosen [][]int32 // by block, the regimes that x has any of
	// opened says how much of each block has an opening in each span, by block, length and last period.
	opened []float32
	found  []*row
	known  map[rowKey]*row // so that nodes share their rows
}

type rowKey struct {
	kind              rowKind
	of, t, long, more int32
}

type rowKind uint8

const (
	precedenceRow rowKind = iota
	roadRow
	loadRow
	cliqueRow
	openCliqueRow
)

func (p *programme) newSeparator() *separator {
	return &separator{programme: p, chosen: make([][]int32, p.N), known: map[rowKey]*row{}}
}

// look takes up a solution.
func (s *separator) look(x []float64) {
	s.x = append(s.x[:0], x...)
	for b := range s.chosen {
		s.chosen[b] = s.chosen[b][:0]
		for j := s.start[b]; j < s.start[b+1]; j++ {
			if x[j] > whole {
				s.chosen[b] = append(s.chosen[b], j)
			}
		}
	}
}

// share returns how much of a block has a regime that passes a test.
func (s *separator) share(b int32, counts func(*graph.Regime) bool) (sum float64) {
	for _, j := range s.chosen[b] {
		if counts(s.regimes[j]) {
			sum += s.x[j]
		}
	}
	return sum
}

// count adds an entry of 1 for each of a block's regimes that passes a test.
func (s *separator) count(entries []entry, b int32, counts func(*graph.Regime) bool) []entry {
	for j := s.start[b]; j < s.start[b+1]; j++ {
		if counts(s.regimes[j]) {
			entries = append(entries, entry{At: j, Value: 1})
		}
	}
	return entries
}

// take takes in a row that holds some entries to at most a road's column.
func (s *separator) take(key rowKey, road int32, entries func() []entry) {
	const mostKnown = 100_000
	r := s.known[key]
	if r == nil {
		if len(s.known) >= mostKnown {
			clear(s.known)
		}
		r = s.atMost(append(entries(), entry{At: road, Value: -1}), 0)
		s.known[key] = r
	}
	s.found = append(s.found, r)
}

// separate returns the rows broken, which hold for every legal plan in a domain.
func (s *separator) separate(d *domain) []*row {
	s.found = s.found[:0]
	s.separateLegs(minExcess)
	s.separateBlocks()
	if s.Rules.Greenup > 0 {
		s.measureOpenings()
		for k := range s.cliques {
			s.separateClique(int32(k))
		}
	}
	if s.Rules.LimitsOpenings() {
		s.separateOpenings()
	}
	if d.measureRoom() {
		d.measureTaken()
		for t := range s.T {
			s.separateCover(d, t)
		}
	}
	return s.found
}

// separateLegs adds the rows that a leg needs its parent, and stays built, which have at least some excess.
func (s *separator) separateLegs(excess float64) {
	needs := func(j, other int32) {
		if s.x[j]-s.x[other] >= excess {
			s.take(rowKey{kind: precedenceRow, of: j, more: other}, other, func() []entry {
				return []entry{{At: j, Value: 1}}
			})
		}
	}
	for l := int32(1); int(l) < len(s.Parent); l++ {
		for t := range s.T {
			if t+1 < s.T {
				needs(s.built(l, t), s.built(l, t+1))
			}
			if s.Parent[l] > 0 {
				if needs(s.built(l, t), s.built(s.Parent[l], t)); s.Upkeep != nil {
					needs(s.open(l, t), s.open(s.Parent[l], t))
				}
			}
		}
	}
}

// separateBlocks adds the rows that a block's first treatment needs its leg built, and its wood needs that open.
func (s *separator) separateBlocks() {
	for block, l := range s.Leg {
		b := int32(block)
		needs := func(kind rowKind, t int, road int32, counts func(*graph.Regime) bool) {
			if s.share(b, counts) > s.x[road]+minExcess {
				s.take(rowKey{kind: kind, of: b, t: int32(t)}, road, func() []entry { return s.count(nil, b, counts) })
			}
		}
		for t := 0; t < s.T && l > 0; t++ {
			if s.x[s.built(l, t)] < 1-minExcess {
				needs(roadRow, t, s.built(l, t), func(r *graph.Regime) bool { return int(r.First) <= t })
			}
			if s.Upkeep != nil {
				needs(loadRow, t, s.open(l, t), func(r *graph.Regime) bool { return s.Loads(block, r).Has(t) })
			}
		}
	}
}
