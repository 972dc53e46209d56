package tuned

import (
	"math"

	"greenup/solve/internal/bound"
	"greenup/solve/internal/flat"
)

// A goal stands in for the rules on whole periods while the search moves. Their
// prices are paid on each block, and what is left is a strain that is 0 when
// every priced limit is met exactly. It is an augmented Lagrangian.
type goal struct {
	*flat.Forest
	prices bound.Prices
	rates  bound.Rates
	// above and below are how far the largest and smallest period should lie
	// from the mean, under an unevenness weight.
	above, below float64
	over, under  []side // by period
	old          []side
	scratch      []float64
}

// A side is one limit on one figure.
type side struct {
	price, stiffness float64
	knee             float64 // the excess at which the strain turns from a line into a parabola
}

func newSide(price, stiffness float64) side { return side{price, stiffness / 2, -price / stiffness} }

// strain returns the cost, beyond its price, of exceeding the limit by so much.
func (s side) strain(excess float64) float64 {
	if excess < s.knee {
		return s.price * (s.knee/2 - excess)
	}
	return s.stiffness * excess * excess
}

func newGoal(f *flat.Forest) *goal {
	return &goal{
		Forest: f, rates: bound.NewRates(f), scratch: make([]float64, f.T),
		over: make([]side, f.T), under: make([]side, f.T), old: make([]side, f.T),
	}
}

func (g *goal) limitsFlow() bool { return g.Rules.FlowBand || g.Rules.UnevenWeight > 0 }

// set takes up a stiffness, the money for a miss of one typical block, and moves
// the prices by that share of a full step toward meeting the limits.
func (g *goal) set(s *flat.State, stiffness, share float64) {
	perVolume, perHectare := stiffness/(g.Volume*g.Volume), stiffness/(g.Hectares*g.Hectares)
	volumes := s.Volumes[:g.T]
	if share > 0 {
		g.prices.Step(g.Forest, volumes, s.OldSpare, share*perVolume, share*perHectare)
	}
	g.rates.Set(g.Forest, g.prices)
	for t := range g.T {
		g.over[t] = newSide(g.prices.Over[t]+g.prices.Most[t], perVolume)
		g.under[t] = newSide(g.prices.Under[t]+g.prices.Least[t], perVolume)
		g.old[t] = newSide(g.prices.Old[t], perHectare)
	}
	g.above, g.below = math.Inf(1), math.Inf(1)
	if g.Rules.UnevenWeight > 0 {
		g.above = g.reach(g.prices.Most, volumes, perVolume)
		g.below = g.reach(g.prices.Least, volumes, -perVolume)
	}
}

// reach returns how far from the mean the weight's edge lies on one side: where
// the prices and strains of the periods beyond it add up to the weight.
func (g *goal) reach(prices, volumes []float64, stiffness float64) float64 {
	centre := mean(volumes)
	for t, v := range volumes {
		g.scratch[t] = prices[t] + stiffness*(v-centre)
	}
	return max(0, bound.Level(g.scratch, g.Rules.UnevenWeight)/math.Abs(stiffness))
}

// edges returns the volumes between which each period should lie, given their mean.
func (g *goal) edges(mean float64) (low, high float64) {
	low, high = g.Rules.Band([]float64{mean})
	return max(low, mean-g.below), min(high, mean+g.above)
}

func (g *goal) strain(volumes, oldSpare []float64) (strain float64) {
	if g.limitsFlow() {
		low, high := g.edges(mean(volumes))
		for t, v := range volumes {
			strain += g.over[t].strain(v-high) + g.under[t].strain(low-v)
		}
	}
	for t, spare := range oldSpare {
		strain += g.old[t].strain(-spare)
	}
	return strain
}

func mean(values []float64) (sum float64) {
	for _, v := range values {
		sum += v
	}
	return sum / float64(len(values))
}

// binds reports whether there is any rule on whole periods.
func (g *goal) binds() bool { return g.limitsFlow() || g.Old != nil }
