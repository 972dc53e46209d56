// Package exact finds the best plan of a tiny forest by trying them all.
package exact

import (
	"math"

	"greenup/solve/internal/flat"
)

const (
	mostBlocks = 24
	mostTries  = 400_000 // some milliseconds
)

// Best returns the best plan, or the nearest miss if none is legal. It gives up,
// returning false, on a forest that would take more than a moment.
func Best(f *flat.Forest) (flat.Plan, flat.Score, bool) {
	if f.N > mostBlocks {
		return nil, flat.Worst, false
	}
	e := enumeration{State: f.NewState(f.Plan(nil)), best: f.Plan(nil), hope: make([]float64, f.N+1)}
	e.score = e.Score()
	for b := f.N - 1; b >= 0; b-- {
		most := math.Inf(-1)
		for t := range f.Stride {
			if i := b*f.Stride + t; f.Allowed[i] {
				most = max(most, f.Choices[i].Margin-f.Choices[b*f.Stride+int(e.Plan[b])].Margin)
			}
		}
		e.hope[b] = e.hope[b+1] + most
	}
	if !e.decide(0) {
		return nil, flat.Worst, false
	}
	e.Reset(e.best)
	return e.best, e.Score(), true
}

type enumeration struct {
	*flat.State
	hope  []float64 // the most margin that the blocks from each one on can add
	best  flat.Plan
	score flat.Score
	tries int
}

// decide tries every period for the blocks from b on, which are uncut unless locked.
// Another cut never mends adjacency nor lowers the road cost, so both prune.
func (e *enumeration) decide(b int) (finished bool) {
	if e.tries++; e.tries > mostTries {
		return false
	}
	if e.score.Excess == 0 && e.Net()+e.hope[b] <= e.score.Objective {
		return true
	}
	if b == e.N {
		if score := e.Score(); score.Beats(e.score) {
			e.score = score
			copy(e.best, e.Plan)
		}
		return true
	}
	initial := int(e.Plan[b])
	for t := range e.Stride {
		if !e.Allowed[b*e.Stride+t] || t != initial && !e.Fits(b, t, e.Rules.MaxViolations) {
			continue
		}
		e.Move(b, t)
		if !e.decide(b + 1) {
			return false
		}
		e.Move(b, initial)
	}
	return true
}
