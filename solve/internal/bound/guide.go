package bound

import (
	"math"
	"slices"

	"greenup/solve/internal/flat"
)

// A Guide is what the prices say about where good schedules lie.
type Guide struct {
	Prices Prices
	// Regret is, for each block and period, how far the bound would fall if the
	// block had to take that period; infinite where it may not.
	Regret []float32
	// Likely gives each block the period it most often had in recent solutions.
	// It may break any rule that is priced.
	Likely flat.Plan

	average []float32 // the mean of recent solutions, for blocks and legs
}

// Guide returns the guidance of the present prices.
func (d *Dual) Guide() Guide {
	g := Guide{Prices: d.prices.Clone(), Regret: make([]float32, d.legsAt), Likely: slices.Clone(d.plan), average: slices.Clone(d.average[:d.pairsAt])}
	// legRegret[l][t] is the fall if leg l had to be built in exactly period t.
	legRegret := make([]float64, len(d.legBest))
	exact := make([]float64, d.Stride)
	for l, parent := range d.Parent {
		regret := legRegret[l*d.Stride:][:d.Stride]
		if l == 0 {
			for t := range regret[1:] {
				regret[t+1] = math.Inf(1)
			}
		} else {
			d.builtIn(int32(l), exact)
			passOn(legRegret[int(parent)*d.Stride:], d.legBest[l*d.Stride:], exact, regret)
		}
		for b := int(d.First[l]); b < int(d.First[l+1]); b++ {
			i := b * d.Stride
			passOn(regret, d.blockBest[i:], d.gain[i:], exact)
			for t, r := range exact {
				g.Regret[i+t] = float32(r)
				if d.average[i+t] > d.average[i+int(g.Likely[b])] {
					g.Likely[b] = uint8(t)
				}
			}
		}
	}
	return g
}

// builtIn fills in the best gain of leg l's branch if l is built in exactly each period.
func (d *Dual) builtIn(l int32, gain []float64) {
	road := 0.0
	for t := d.T; t >= 0; t-- {
		road += d.gain[d.builtVar(l, t)]
		gain[t] = road
		for b := d.First[l]; b < d.First[l+1]; b++ {
			gain[t] += d.blockBest[d.cutVar(int(b), t)]
		}
		for child := l + 1; child < d.End[l]; child = d.End[child] {
			gain[t] += d.legBest[int(child)*d.Stride+t]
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
