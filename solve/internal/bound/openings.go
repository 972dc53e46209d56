package bound

import (
	"context"
	"math/bits"
	"slices"

	"greenup/solve/internal/graph"
)

// largestGroup is the most blocks in a row of the maximum opening.
const largestGroup = 8

// separateOpenings adds rows for the maximum opening. From each block that the
// average solution partly opens, it grows a connected group through the most
// open neighbours. No more of the group can be open in one window than its rank,
// and none unless their common leg is built.
func (d *Dual) separateOpenings(ctx context.Context) {
	open := make([]float32, d.N)
	for last := range d.T {
		window := span{max(0, last-d.Rules.Greenup+1), last}
		for b := range open {
			open[b] = d.cutWithin(int32(b), window)
		}
		d.eachRegion(func(r *region) {
			for b := r.blocks.first; b < r.blocks.end && ctx.Err() == nil; b++ {
				if x := open[b]; x > 0.2 && x < 1-minExcess || x > 0.2 && d.crowds(b, open) {
					d.growGroup(r, int32(b), open, window)
				}
			}
		})
	}
}

func (d *Dual) crowds(b int, open []float32) bool {
	return slices.ContainsFunc(d.Neighbours(b), func(c int32) bool { return open[c] > 1-minExcess })
}

func (d *Dual) growGroup(r *region, first int32, open []float32, window span) {
	group := append(make([]int32, 0, largestGroup), first)
	leg, total, key := d.Leg[first], open[first], graph.Mix(0, uint64(first))
	best, bestRank, bestLeg, most := 0, 0, leg, float32(minExcess)
	for len(group) < largestGroup {
		next := d.closest(group, open)
		if next < 0 {
			break
		}
		group = append(group, next)
		leg, total, key = d.Common(leg, d.Leg[next]), total+open[next], key+graph.Mix(0, uint64(next))
		rank, known := r.ranks[key]
		if !known {
			rank = d.rank(group)
			r.ranks[key] = rank
		}
		if excess := total - float32(rank)*d.average[d.builtVar(leg, window.last)]; excess > most && rank < len(group) {
			best, bestRank, bestLeg, most = len(group), rank, leg, excess*1.1
		}
	}
	if best == 0 {
		return
	}
	// The rank is worked out again, so that no clash of keys can make a row invalid.
	bestRank = max(bestRank, d.rank(group[:best]))
	d.tie(&r.rule, bestLeg, window.last, bestRank)
	for _, b := range group[:best] {
		d.countCuts(&r.rule, b, window)
	}
	d.addRow(r)
}

// closest returns the partly open block most worth adding to a group, or -1.
// Blocks that touch several of its members are preferred.
func (d *Dual) closest(group []int32, open []float32) int32 {
	best, most := int32(-1), float32(0)
	for _, b := range group {
		for _, c := range d.Neighbours(int(b)) {
			if open[c] < 0.1 || slices.Contains(group, c) {
				continue
			}
			pull := open[c]
			for _, other := range d.Neighbours(int(c)) {
				if slices.Contains(group, other) {
					pull += 0.3
				}
			}
			if pull > most {
				best, most = c, pull
			}
		}
	}
	return best
}

// rank returns the most blocks of a group that can be open together.
func (d *Dual) rank(group []int32) int {
	var touches [largestGroup]uint
	for i, b := range group {
		for j, c := range group[:i] {
			if _, neighbours := d.Link(int(b), int(c)); neighbours {
				touches[i] |= 1 << j
				touches[j] |= 1 << i
			}
		}
	}
	var legal [1 << largestGroup]bool
	legal[0] = true
	rank := 0
	for set := uint(1); set < 1<<len(group); set++ {
		// A set is legal when it is without its first block, and that block's opening is.
		if !legal[set&(set-1)] {
			continue
		}
		opening, area := uint(0), 0.0
		for edge := set & -set; edge != 0; edge &^= opening {
			i := bits.TrailingZeros(edge)
			opening, area, edge = opening|1<<i, area+d.Blocks[group[i]].Area, edge|touches[i]&set
		}
		if bits.OnesCount(opening) == 1 || area <= d.Rules.MaxOpening*(1+openingSlack) {
			legal[set], rank = true, max(rank, bits.OnesCount(set))
		}
	}
	return rank
}
