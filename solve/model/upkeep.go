package model

import (
	"fmt"
	"slices"

	"greenup/solve"
)

// upkeep adds the periods in which each leg is open, which a block's wood needs, as an open leg needs its parent.
func (b *builder) upkeep() {
	p := b.p
	if p.Upkeep == nil || !b.set.ForMoney {
		return
	}
	for l, upkeep := range p.Upkeep {
		b.open = append(b.open, make([]int, p.Periods+1))
		for period := 1; period <= p.Periods; period++ {
			b.open[l][period] = b.variable(fmt.Sprintf("u_%d_%d", l+1, period), -upkeep*p.UpkeepIn(period), true)
		}
	}
	for period := 1; period <= p.Periods; period++ {
		for l, leg := range p.Legs {
			b.needsOpen(fmt.Sprintf("onward_%d_%d", l+1, period), []term{{b.open[l][period], 1}}, leg.Parent, period)
		}
		for i, block := range p.Blocks {
			b.needsOpen(fmt.Sprintf("hauls_%d_%d", i+1, period), b.loads[i][period], block.Leg, period)
		}
	}
}

// needsOpen adds a row that holds the terms to at most 1, and to 0 unless a leg is open in a period.
func (b *builder) needsOpen(name string, terms []term, leg, period int) {
	if leg != solve.NoLeg && len(terms) > 0 {
		b.add(name, append(slices.Clip(terms), term{b.open[leg][period], -1}), atMost, 0)
	}
}

// oneOpenRoad ties a clique's openings that yield wood, of which a period has one at most, to their common leg.
func (b *builder) oneOpenRoad(name string, clique []int) {
	for period := 1; period <= b.p.Periods && b.open != nil; period++ {
		var terms []term
		for _, block := range clique {
			for _, t := range b.opens[block][period] {
				if slices.Contains(b.loads[block][period], t) {
					terms = append(terms, t)
				}
			}
		}
		b.needsOpen(fmt.Sprintf("%s_%d", name, period), terms, b.commonLeg(clique), period)
	}
}
