package estate

import (
	"fmt"

	"greenup/solve"
)

// A Load is the wood that leaves a block in one period.
type Load struct {
	Period int
	Volume float64
}

// UpkeepIn returns the present value of one unit of money a year through a period. Like all of a period's money it is
// discounted from the period's start.
func (p *Problem) UpkeepIn(period int) float64 { return p.PeriodYears * p.Discount(period) }

// Traffic returns the volume that goes over each leg in each period; index 0 is period 1.
func (e *Evaluation) Traffic(p *Problem) [][]float64 {
	traffic, cells := make([][]float64, len(p.Legs)), make([]float64, len(p.Legs)*p.Periods)
	waiting := make([]int, len(p.Legs)) // each leg's children that are not yet counted
	for l, leg := range p.Legs {
		if traffic[l] = cells[l*p.Periods:][:p.Periods:p.Periods]; leg.Parent != solve.NoLeg {
			waiting[leg.Parent]++
		}
	}
	for b := range e.Fates {
		for _, load := range e.Fates[b].Loads {
			if l := p.Blocks[b].Leg; l != solve.NoLeg {
				traffic[l][load.Period-1] += load.Volume
			}
		}
	}
	for start := range p.Legs {
		for l := start; waiting[l] == 0 && p.Legs[l].Parent != solve.NoLeg; l = p.Legs[l].Parent {
			for t, volume := range traffic[l] {
				traffic[p.Legs[l].Parent][t] += volume
			}
			waiting[l]--
			waiting[p.Legs[l].Parent]--
		}
	}
	return traffic
}

// UpkeepOf returns what a leg's upkeep comes to in each period, given its traffic.
func (p *Problem) UpkeepOf(leg int, traffic []float64) []float64 {
	costs := make([]float64, p.Periods)
	for t, volume := range traffic {
		if volume > 0 && p.Upkeep != nil {
			costs[t] = p.Upkeep[leg] * p.UpkeepIn(t+1)
		}
	}
	return costs
}

func (e *Evaluation) keepRoads(p *Problem) {
	if e.UpkeepCosts = make([]float64, p.Periods); p.Upkeep == nil {
		return
	}
	for l, traffic := range e.Traffic(p) {
		for t, volume := range traffic {
			if volume > 0 {
				e.UpkeepCosts[t] += p.Upkeep[l]
			}
		}
	}
	for t := range e.UpkeepCosts {
		e.UpkeepCosts[t] *= p.UpkeepIn(t + 1)
		e.UpkeepCost += e.UpkeepCosts[t]
	}
}

func (p *Problem) validateUpkeep() error {
	if p.Upkeep != nil && len(p.Upkeep) != len(p.Legs) {
		return fmt.Errorf("there is upkeep for %d legs of %d", len(p.Upkeep), len(p.Legs))
	}
	for l, upkeep := range p.Upkeep {
		if !within(upkeep, 0, largest) {
			return fmt.Errorf("leg %d: the upkeep is %g: it must be from 0 to %g", l, upkeep, largest)
		}
	}
	return nil
}
