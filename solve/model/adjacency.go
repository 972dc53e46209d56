package model

import (
	"fmt"
	"slices"

	"greenup/solve/internal/graph"
)

// mostGroups limits the work of listing the groups of blocks that exceed a maximum opening.
const mostGroups = 2_000_000

func (b *builder) adjacency() error {
	switch r := b.p.Adjacency; {
	case r.LimitsOpenings():
		return b.openings()
	case r.Pairwise() && r.MaxViolations > 0:
		b.violations()
	case r.Pairwise():
		b.cliques()
	}
	return nil
}

// windows adds, for each green-up window, a row that lets at most limit of the blocks
// be cut in it, plus what the extra terms allow, and none unless their common road is built.
func (b *builder) windows(name string, blocks []int, limit float64, extra ...term) {
	leg := b.commonLeg(blocks)
	for last := 1; last <= b.p.Periods; last++ {
		var terms []term
		for _, block := range blocks {
			terms = append(terms, b.greening(block, last)...)
		}
		if len(terms) > 1 {
			b.needs(fmt.Sprintf("%s_%d", name, last), append(terms, extra...), limit, leg, last)
		}
	}
}

// cliques covers every pair with maximal sets of mutual neighbours, whose rows are stronger than the pairs'.
func (b *builder) cliques() {
	neighbours := b.p.Neighbours()
	seen := map[string]bool{}
	add := func(clique []int) {
		slices.Sort(clique)
		if key := fmt.Sprint(clique); !seen[key] {
			seen[key] = true
			b.windows(fmt.Sprint("greenup_", len(seen)), clique, 1)
			b.oneOpenRoad(fmt.Sprint("shares_", len(seen)), clique)
		}
	}
	for _, pair := range b.p.Pairs {
		common := slices.DeleteFunc(slices.Clone(neighbours[pair.A]), func(c int) bool {
			return !slices.Contains(neighbours[pair.B], c)
		})
		if len(common) == 0 {
			add([]int{pair.A, pair.B})
		}
		for _, third := range common {
			clique := []int{pair.A, pair.B, third}
			for _, c := range common {
				apart := func(member int) bool { return !slices.Contains(neighbours[member], c) }
				if !slices.ContainsFunc(clique[2:], apart) {
					clique = append(clique, c)
				}
			}
			add(clique)
		}
	}
}

func (b *builder) violations() {
	var all []term
	for _, pair := range b.p.Pairs {
		ends := fmt.Sprintf("%d_%d", pair.A+1, pair.B+1)
		if min(b.set.Graphs[pair.A].Gap, b.set.Graphs[pair.B].Gap) >= b.p.Periods { // neither opens twice
			z := b.variable("z_"+ends, 0, true)
			all = append(all, term{z, 1})
			b.windows("greenup_"+ends, []int{pair.A, pair.B}, 1, term{z, -1})
			continue
		}
		for p, mine := range b.opens[pair.A] {
			for q, theirs := range b.opens[pair.B] {
				if mine != nil && theirs != nil && b.p.Adjacency.TooClose(p, q) {
					name := fmt.Sprintf("%s_%d_%d", ends, p, q)
					z := b.variable("z_"+name, 0, true)
					all = append(all, term{z, 1})
					b.add("greenup_"+name, slices.Concat(mine, theirs, []term{{z, -1}}), atMost, 1)
				}
			}
		}
	}
	b.add("violations", all, atMost, float64(b.p.Adjacency.MaxViolations))
}

// openings forbids every connected group that first exceeds the limit with its last
// block. Each group is reached once, from its first block.
func (b *builder) openings() error {
	p, neighbours := b.p, b.p.Neighbours()
	met := make([]bool, len(p.Blocks)) // in the group, or offered to it
	visits := 0
	var grow func(group, offered []int, area float64)
	grow = func(group, offered []int, area float64) {
		if visits++; visits > mostGroups {
			return
		}
		if len(group) > 1 && area > p.Adjacency.MaxOpening*(1+1e-9) {
			b.windows(fmt.Sprint("opening_", visits), group, float64(len(group)-1))
			return
		}
		old := len(offered)
		offered = slices.Clip(offered)
		for _, c := range neighbours[group[len(group)-1]] {
			if !met[c] && b.cuttable(c) {
				met[c], offered = true, append(offered, c)
			}
		}
		for i, c := range offered {
			grow(append(group, c), offered[i+1:], area+p.Blocks[c].Opened())
		}
		for _, c := range offered[old:] {
			met[c] = false
		}
	}
	for first, block := range p.Blocks {
		if met[first] = true; b.cuttable(first) {
			grow([]int{first}, nil, block.Opened())
		}
	}
	if visits > mostGroups {
		return fmt.Errorf("a maximum opening of %g ha spans too many blocks to write as a model: "+
			"there are over %d groups to list", p.Adjacency.MaxOpening, mostGroups)
	}
	return nil
}

func (b *builder) cuttable(block int) bool { return b.set.Graphs[block].Opens != graph.PeriodSet{} }
