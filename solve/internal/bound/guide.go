package bound

import (
	"math"
	"slices"

	"greenup/solve/internal/flat"
	"greenup/solve/internal/graph"
)

// A Guide is what the prices say about where good schedules lie.
type Guide struct {
	Prices Prices
	// Regret is, for each block and period, how far the bound would fall if the block
	// had to take its first treatment then; infinite where it may not.
	Regret []float32
	// First and Opened say how often, in recent solutions, each block had its first
	// treatment and an opening in each period.
	First, Opened []float32
	// Built says how often each leg was built by each period.
	Built []float32
	// Whole is set where those three show one solution, which breaks few rules.
	Whole bool
	// Mean is the mean volume at which a lumpy forest has its highest bound; 0 if that is not known.
	Mean float64

	numbering
	forest      *flat.Forest
	rates, gain []float64
}

// Price sets a pricing to block b's own, under all the guide's prices.
func (g *Guide) Price(p *graph.Pricing, b int) {
	g.forest.Price(p, b, g.rates, g.forest.Ceiling)
	g.priceCuts(p, g.forest, g.gain, b)
}

// Guide returns the guidance of the present prices.
func (d *Dual) Guide() *Guide {
	g := &Guide{
		Prices: slices.Clone(d.prices), Regret: make([]float32, d.repeatsAt),
		numbering: d.numbering, forest: d.Forest, rates: slices.Clone(d.rates), gain: slices.Clone(d.gain[:d.legsAt]),
	}
	d.showAverage(g)
	// legRegret[l][t] is the fall if leg l had to be built in exactly period t.
	legRegret := make([]float64, len(d.legBest))
	exact, best, room := make([]float64, d.Stride), make([]float64, d.Stride), make([]float64, d.Stride)
	for l, parent := range d.Parent {
		regret := legRegret[l*d.Stride:][:d.Stride]
		if l == 0 {
			for t := range regret[1:] {
				regret[t+1] = math.Inf(1)
			}
		} else {
			d.builtIn(int32(l), exact, room)
			passOn(legRegret[int(parent)*d.Stride:], d.legBest[l*d.Stride:], exact, regret)
		}
		for b := int(d.First[l]); b < int(d.First[l+1]); b++ {
			i := b * d.Stride
			gains := d.gainsOf(b, room)
			for t, pick := range d.blockPick[i:][:d.Stride] {
				best[t] = gains[pick]
			}
			passOn(regret, best, gains, exact)
			for t, r := range exact {
				g.Regret[i+t] = float32(r)
			}
		}
	}
	return g
}

// showAverage gives a guide the average solution.
func (d *Dual) showAverage(g *Guide) {
	g.First, g.Built = slices.Clone(d.average[len(d.gain):]), slices.Clone(d.average[d.legsAt:d.openAt])
	g.Opened = slices.Clone(d.average[:d.repeatsAt])
	for v, share := range d.average[d.repeatsAt:d.loadsAt] {
		g.Opened[v] += share
	}
}

// builtIn fills in the best gain of leg l's branch if l is built in exactly each period.
func (d *Dual) builtIn(l int32, gain, room []float64) {
	road := 0.0
	for t := d.T; t >= 0; t-- {
		road += d.gain[d.builtVar(l, t)]
		gain[t] = road
		for child := l + 1; child < d.End[l]; child = d.End[child] {
			gain[t] += d.legBest[int(child)*d.Stride+t]
		}
	}
	for b := int(d.First[l]); b < int(d.First[l+1]); b++ {
		gains := d.gainsOf(b, room)
		for t, pick := range d.blockPick[b*d.Stride:][:d.Stride] {
			gain[t] += gains[pick]
		}
	}
}

// passOn turns the regrets of a leg into those of a block or leg beyond it, which
// gains exact[t] in period t, and best[t] at best from period t on.
func passOn(legRegret, best, exact, regret []float64) {
	least := math.Inf(1)
	for t := range regret {
		if !math.IsInf(best[t], -1) {
			least = min(least, legRegret[t]+best[t])
		}
		regret[t] = max(0, least-exact[t])
	}
}
