package solvetest

import (
	"math"
	"math/rand/v2"

	"greenup/solve"
)

// Upkeep returns a seeded yearly upkeep for each of a problem's legs, large enough to change its best schedule.
func Upkeep(p *solve.Problem, seed uint64) (upkeep []float64) {
	r, most := rand.New(rand.NewPCG(seed, 0x7570)), 0.0
	for _, b := range p.Blocks {
		most = max(most, b.Margin[0])
	}
	for range p.Legs {
		upkeep = append(upkeep, float64(r.IntN(4))*r.Float64()*most/5/max(p.PeriodYears, 1))
	}
	return upkeep
}

// UpkeepCost works out what a schedule pays in upkeep, in a way that shares no code with the product.
func UpkeepCost(p *solve.Problem, upkeep []float64, s solve.Schedule) (cost float64) {
	paid := map[[2]int]bool{}
	for b, period := range s {
		if period == solve.Never || p.Blocks[b].Volume[period-1] == 0 {
			continue
		}
		for l := p.Blocks[b].Leg; l != solve.NoLeg && !paid[[2]int{l, period}]; l = p.Legs[l].Parent {
			paid[[2]int{l, period}] = true
			cost += upkeep[l] * p.PeriodYears / math.Pow(1+p.DiscountRate, p.PeriodYears*float64(period-1))
		}
	}
	return cost
}

// OptimumUnder returns the best objective of a legal schedule that pays upkeep, or minus infinity.
func OptimumUnder(p *solve.Problem, upkeep []float64) float64 {
	best := math.Inf(-1)
	for s := range Schedules(p) {
		if e := solve.Evaluate(p, s); e.Feasible() {
			best = max(best, e.Objective-UpkeepCost(p, upkeep, s))
		}
	}
	return best
}
