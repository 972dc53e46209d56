package flat

import (
	"math"

	"greenup/solve/estate"
	"greenup/solve/internal/graph"
)

// Headroom returns the most volume that an arc of block b's graph may remove under a ceiling on
// each period. A block that must be treated has no such limit.
func (f *Forest) Headroom(b int, ceiling float64) float64 {
	if !f.Graphs[b].Rests || f.Blocks[b].Size == 0 {
		return math.Inf(1)
	}
	return ceiling / f.Blocks[b].Size
}

// Highest returns the most volume that the rows which must hold allow in any one period, given
// the figures that they are based on.
func (f *Forest) Highest(figures []float64) (highest float64) {
	for t := range f.T {
		most := math.Inf(1)
		for _, i := range f.Own[t] {
			if r := &f.Rows[i]; r.Hard() && r.Sign > 0 {
				most = min(most, r.Share*figures[r.Base]+r.Fixed)
			}
		}
		highest = max(highest, most)
	}
	return highest
}

// Band returns the shares of the mean between which every period's volume must lie, if there are any.
func (f *Forest) Band() (low, high float64, ok bool) {
	for i := range f.Problem.Targets {
		t := &f.Problem.Targets[i]
		throughout := t.First == 1 && t.Last == f.T
		capped := t.Max > 0 && t.Max < math.Inf(1)
		if t.Limits() && f.LedgerOf[i] == 0 && !t.Wish && t.Of == estate.OfMean && throughout && capped {
			return max(t.Min, 0), t.Max, true
		}
	}
	return 0, 0, false
}

// roundingRoom keeps a ceiling above every volume that Evaluate's rounding would forgive.
const roundingRoom = 1 + 1e-6

// lowerCeiling bars each cut that alone would overfill its period in any legal plan. Under a
// band about the mean, that lowers the highest mean there can be, which may bar more.
func (f *Forest) lowerCeiling() {
	const mostPasses = 50
	unknown := make([]float64, len(f.Feeds))
	for figure := range unknown {
		unknown[figure] = math.NaN()
	}
	unknown[f.Zero] = 0
	if highest := f.Highest(unknown); highest >= 0 { // not so where it depends on the plan
		f.Ceiling = highest * roundingRoom
	}
	_, _, banded := f.Band()
	for pass, lowering := 0, banded; lowering && pass < mostPasses; pass++ {
		lowering = f.LowerToMean(f.highestMean())
	}
}

// LowerToMean lowers the ceiling to the top of the band about a mean, and reports whether that bars any more cuts.
func (f *Forest) LowerToMean(mean float64) bool {
	_, high, _ := f.Band()
	largest := f.largestCut()
	f.MostMean = min(f.MostMean, mean*roundingRoom)
	f.Ceiling = min(f.Ceiling, high*f.MostMean)
	return largest > f.Ceiling
}

// Lumpy reports whether some cut is half as large as the mean period can be, under a band.
func (f *Forest) Lumpy() bool { return f.largestCut() > f.highestMean()/2 }

// largestCut returns the most volume that a block which is free to stand can yield at once, under the ceiling.
func (f *Forest) largestCut() (largest float64) {
	for b, g := range f.Graphs {
		for i := 0; i < len(g.Arcs) && g.Rests; i++ {
			if volume := g.Arcs[i].Volume * f.Blocks[b].Size; volume > largest && volume <= f.Ceiling {
				largest = volume
			}
		}
	}
	return largest
}

// highestMean bounds the mean volume of a legal plan: the first so many periods must each
// reach the band from what can be cut by then.
func (f *Forest) highestMean() float64 {
	ready, by := make([]float64, f.T), make([]float64, f.T)
	var before []float64
	var last *graph.Graph
	var lastRoom float64
	for _, b := range f.ByGraph {
		if g, room := f.Graphs[b], f.Headroom(int(b), f.Ceiling); g != last || room != lastRoom {
			before, last, lastRoom = mostBy(g, room, before, by), g, room
		}
		for t := range ready {
			ready[t] += by[t] * f.Blocks[b].Size
		}
	}
	low, high, _ := f.Band()
	mean := math.Inf(1)
	for t, volume := range ready {
		// Those periods hold at least their floors, and at least what the others' ceilings leave.
		if means := max(float64(t+1)*low, float64(f.T)-float64(f.T-t-1)*high); means > 0 {
			mean = min(mean, volume/means)
		}
	}
	return mean
}

// mostBy fills in the most volume that any regime removes by each period. before is scratch space, which it returns.
func mostBy(g *graph.Graph, headroom float64, before, by []float64) []float64 {
	before = append(before[:0], make([]float64, g.Nodes())...)
	clear(by)
	for n := int32(len(before) - 1); n > graph.Sink; n-- {
		for _, a := range g.ArcsOf(n) {
			if a.Volume <= headroom {
				through := before[n] + a.Volume
				before[a.To], by[a.Period] = max(before[a.To], through), max(by[a.Period], through)
			}
		}
	}
	for t := 1; t < len(by); t++ {
		by[t] = max(by[t], by[t-1])
	}
	return before
}
