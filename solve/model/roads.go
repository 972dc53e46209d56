package model

import (
	"fmt"

	"greenup/solve"
)

// roads adds the legs. Being built by a period costs that period's price less the
// next one's, which adds up to the price of the period of building.
func (b *builder) roads() {
	p := b.p
	b.depth = make([]int, len(p.Legs))
	for l, leg := range p.Legs {
		b.built = append(b.built, make([]int, p.Periods+1))
		for period := 1; period <= p.Periods; period++ {
			share := p.Discount(period)
			if period < p.Periods {
				share -= p.Discount(period + 1)
			}
			if !b.set.ForMoney {
				share = 0
			}
			b.built[l][period] = b.variable(fmt.Sprintf("y_%d_%d", l+1, period), -leg.Cost*share, true)
		}
	}
	for l, leg := range p.Legs {
		for period := 1; period <= p.Periods; period++ {
			built := []term{{b.built[l][period], 1}}
			if leg.Parent != solve.NoLeg {
				b.needs(fmt.Sprintf("parent_%d_%d", l+1, period), built, 1, leg.Parent, period)
			}
			if period < p.Periods {
				b.needs(fmt.Sprintf("stays_%d_%d", l+1, period), built, 1, l, period+1)
			}
		}
	}
	for i, block := range p.Blocks {
		for period := 1; period <= p.Periods && block.Leg != solve.NoLeg; period++ {
			if b.firsts[i][period] != nil {
				b.needs(fmt.Sprintf("road_%d_%d", i+1, period), within(b.firsts[i], 1, period), 1, block.Leg, period)
			}
		}
	}
}

// needs adds a row that holds the terms to at most limit, and to 0 unless a leg is built by a period.
func (b *builder) needs(name string, terms []term, limit float64, leg, period int) {
	if leg == solve.NoLeg {
		b.add(name, terms, atMost, limit)
		return
	}
	b.add(name, append(terms[:len(terms):len(terms)], term{b.built[leg][period], -limit}), atMost, 0)
}

// commonLeg returns the last leg on the roads to all these blocks, or solve.NoLeg.
func (b *builder) commonLeg(blocks []int) int {
	common := b.p.Blocks[blocks[0]].Leg
	for _, block := range blocks[1:] {
		for leg := b.p.Blocks[block].Leg; leg != common; {
			if b.legsToMill(leg) < b.legsToMill(common) {
				leg, common = common, leg
			}
			leg = b.p.Legs[leg].Parent
		}
	}
	return common
}

func (b *builder) legsToMill(leg int) int {
	if leg == solve.NoLeg {
		return 0
	}
	if b.depth[leg] == 0 {
		b.depth[leg] = 1 + b.legsToMill(b.p.Legs[leg].Parent)
	}
	return b.depth[leg]
}
