package bound

import (
	"context"
	"slices"

	"greenup/solve/internal/flat"
	"greenup/solve/internal/graph"
)

// A clique is a set of blocks of which no two may be cut close together, with
// the last leg common to their roads.
type clique struct {
	blocks []int32
	leg    int32
}

// exclusive reports whether two neighbours may not be cut close together, violations aside.
func exclusive(f *flat.Forest, a, b int32) bool {
	return f.Rules.Pairwise() || f.Blocks[a].Area+f.Blocks[b].Area > f.Rules.MaxOpening*(1+openingSlack)
}

// openingSlack keeps rows clear of areas that Evaluate's rounding would forgive.
const openingSlack = 1e-8

// findCliques grows a maximal clique from each pair of neighbours, and adds the
// parts of it that share a later leg than the whole does: their rows are tied
// to more road, so the whole's row does not imply them.
func findCliques(f *flat.Forest) []clique {
	var cliques []clique
	seen := map[uint64]bool{}
	var add func(blocks []int32)
	add = func(blocks []int32) {
		var key uint64
		for _, b := range blocks {
			key = graph.Mix(key, uint64(b)+1)
		}
		if len(blocks) < 2 || seen[key] {
			return
		}
		seen[key] = true
		// Blocks are in the order of the road tree, so the ends settle the common leg.
		leg := f.Common(f.Leg[blocks[0]], f.Leg[blocks[len(blocks)-1]])
		cliques = append(cliques, clique{blocks, leg})
		for len(blocks) > 0 {
			branch, n := f.Leg[blocks[0]], 1
			for branch != leg && f.Parent[branch] != leg {
				branch = f.Parent[branch]
			}
			for branch != leg && n < len(blocks) && f.Beyond(f.Leg[blocks[n]], branch) {
				n++
			}
			add(blocks[:n])
			blocks = blocks[n:]
		}
	}
	for a := range int32(f.N) {
		for _, b := range f.Neighbours(int(a)) {
			if a < b && exclusive(f, a, b) {
				growCliques(f, a, b, add)
			}
		}
	}
	return cliques
}

// growCliques yields maximal cliques that hold a and b: on a map, where a border
// has two ends, all of them.
func growCliques(f *flat.Forest, a, b int32, yield func([]int32)) {
	joins := func(c int32, blocks []int32) bool {
		return !slices.ContainsFunc(blocks, func(member int32) bool {
			_, neighbours := f.Link(int(c), int(member))
			return !neighbours || !exclusive(f, c, member)
		})
	}
	pair := []int32{a, b}
	var common []int32
	for _, c := range f.Neighbours(int(a)) {
		if joins(c, pair) {
			common = append(common, c)
		}
	}
	if len(common) == 0 || f.Rules.MaxViolations > 0 {
		yield(pair)
	}
	for _, third := range common[:min(len(common), 3)] {
		blocks := []int32{a, b, third}
		for _, c := range common {
			if joins(c, blocks[2:]) {
				blocks = append(blocks, c)
			}
		}
		slices.Sort(blocks)
		yield(blocks)
	}
}

// A span is the periods from first to last.
type span struct{ first, last int }

// cutWithin returns how much of a block the average solution opens in a span. A repeated opening counts
// only at the span's start, so that in one no longer than green-up no regime counts more than once.
func (d *Dual) cutWithin(b int32, s span) (sum float32) {
	if d.repeats() {
		sum = d.average[d.repeatsAt+int(d.cutVar(int(b), s.first))]
	}
	for _, x := range d.average[int(b)*d.Stride+s.first : int(b)*d.Stride+s.last+1] {
		sum += x
	}
	return sum
}

// separateCliques adds the clique rows that the average solution breaks.
//
// At most one block of a clique is cut in a green-up window, and none unless
// their common leg is built by its end. The same holds when one block's window
// is longer by some periods, unless it could open twice in that, and the others' are shorter at both ends.
func (d *Dual) separateCliques(ctx context.Context) {
	g := d.Rules.Greenup
	for _, k := range d.cliques {
		if ctx.Err() != nil {
			return
		}
		for last := range d.T {
			limit := d.average[d.builtVar(k.leg, last)] + minExcess
			if limit < 2*minExcess {
				continue
			}
			others := span{max(0, last-g+1), last}
			best, bestBlock, bestLong, bestOthers := limit, int32(-1), others, others
			for stretch := 0; stretch < g && stretch <= others.first; stretch++ {
				long, others := span{others.first - stretch, last}, span{others.first, last - stretch}
				var sum float32
				for _, b := range k.blocks {
					sum += d.cutWithin(b, others)
				}
				for _, b := range k.blocks {
					if stretch > 0 && d.Graphs[b].Gap <= long.last-long.first {
						continue
					}
					if total := sum + d.cutWithin(b, long) - d.cutWithin(b, others); total > best {
						best, bestBlock, bestLong, bestOthers = total, b, long, others
					}
					if stretch == 0 {
						break
					}
				}
			}
			if bestBlock >= 0 {
				d.addClique(k, bestBlock, bestLong, bestOthers)
			}
		}
	}
}

func (d *Dual) addClique(k clique, longBlock int32, long, others span) {
	terms := d.tiedTo(k.leg, long.last, 1)
	for _, b := range k.blocks {
		s := others
		if b == longBlock {
			s = long
		}
		terms = d.appendCuts(terms, b, s)
	}
	d.addRow(d.appendViolations(terms, k.blocks))
}

// appendViolations eases a clique's row by any violations allowed: each block cut beyond the first makes at least one more.
func (d *Dual) appendViolations(terms []term, blocks []int32) []term {
	for i := 0; i < len(blocks) && d.violable(); i++ {
		for _, c := range blocks[:i] {
			link, _ := d.Link(int(blocks[i]), int(c))
			terms = append(terms, term{int32(d.pairsAt + link), -1})
		}
	}
	return terms
}

// tiedTo starts a row that allows so many cuts if a leg is built by a period, and none if not.
func (d *Dual) tiedTo(leg int32, period, cuts int) []term {
	return append(d.scratch[:0], term{d.builtVar(leg, period), -float32(cuts)})
}

func (d *Dual) appendCuts(terms []term, b int32, s span) []term {
	g := d.Graphs[b]
	if g.Gap < d.Rules.Greenup {
		terms = append(terms, term{int32(d.repeatsAt) + d.cutVar(int(b), s.first), 1})
	}
	for t := s.first; t <= s.last; t++ {
		if g.Opens.Has(t) {
			terms = append(terms, term{d.cutVar(int(b), t), 1})
		}
	}
	return terms
}
