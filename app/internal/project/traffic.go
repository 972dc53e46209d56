package project

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/floats"

	"greenup/solve"
)

// A LegUse is what a plan does with one leg. Money is in present value, and in lists by period index 0 is period 1.
type LegUse struct {
	Built     int // the period, or solve.Never
	BuildCost float64
	Volumes   []float64 // that go over it
	Upkeep    []float64
	Payers    []Payer // those that pay most first
}

// A Payer is a treated block beyond a leg. It pays for building the leg by its share of all the wood carried, and
// for each period's upkeep by its share of that period's. If no wood is carried, all pay alike.
type Payer struct {
	Block        int
	Volume, Pays float64
}

// LegUse returns the wood that goes over a leg, what the leg costs, and the blocks that pay for it.
func (p *Plan) LegUse(leg int) LegUse {
	e := p.Evaluation
	use := LegUse{Built: e.BuildPeriods[leg], Volumes: e.Traffic(p.Problem)[leg]}
	if use.Upkeep = p.Problem.UpkeepOf(leg, use.Volumes); use.Built != solve.Never {
		use.BuildCost = p.Problem.Legs[leg].Cost * p.Problem.Discount(use.Built)
	}
	beyond := branch(p.Problem.Legs, leg)
	for b := range e.Fates {
		if l := p.Problem.Blocks[b].Leg; l == solve.NoLeg || !beyond[l] || e.Fates[b].First == solve.Never {
			continue
		}
		payer := Payer{Block: b}
		for _, load := range e.Fates[b].Loads {
			payer.Volume += load.Volume
			payer.Pays += use.Upkeep[load.Period-1] * load.Volume / use.Volumes[load.Period-1]
		}
		use.Payers = append(use.Payers, payer)
	}
	carried := floats.Sum(use.Volumes)
	for i, payer := range use.Payers {
		share := 1 / float64(len(use.Payers))
		if carried > 0 {
			share = payer.Volume / carried
		}
		use.Payers[i].Pays += share * use.BuildCost
	}
	slices.SortStableFunc(use.Payers, func(a, b Payer) int {
		return cmp.Or(cmp.Compare(b.Pays, a.Pays), cmp.Compare(b.Volume, a.Volume))
	})
	return use
}

// branch marks a leg and all those beyond it.
func branch(legs []solve.Leg, root int) []bool {
	children := make([][]int, len(legs))
	for l, leg := range legs {
		if leg.Parent != solve.NoLeg {
			children[leg.Parent] = append(children[leg.Parent], l)
		}
	}
	beyond := make([]bool, len(legs))
	for queue := []int{root}; len(queue) > 0; queue = append(queue[1:], children[queue[0]]...) {
		beyond[queue[0]] = true
	}
	return beyond
}
