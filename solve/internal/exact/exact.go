// Package exact finds the best plan of a tiny forest by trying them all.
package exact

import (
	"math"
	"slices"

	"greenup/solve/internal/flat"
	"greenup/solve/internal/graph"
)

const (
	mostBlocks  = 24
	mostRegimes = 2000    // of one block
	mostTries   = 400_000 // some milliseconds
)

// Best returns the best plan, or the nearest miss if none is legal. It gives up,
// returning false, on a forest that would take more than a moment.
func Best(f *flat.Forest) (flat.Plan, flat.Score, bool) {
	if f.N > mostBlocks || slices.ContainsFunc(f.Graphs, func(g *graph.Graph) bool { return g.Paths > mostRegimes }) {
		return nil, flat.Worst, false
	}
	e := enumeration{State: f.NewState(f.Plan(nil)), best: f.Plan(nil), hope: make([]float64, f.N+1)}
	e.score = e.Score()
	for b := f.N - 1; b >= 0; b-- {
		most := math.Inf(-1)
		for _, r := range f.Graphs[b].All() {
			most = max(most, f.Value(b, r)-f.Value(b, e.Plan[b]))
		}
		e.hope[b] = e.hope[b+1] + most + f.UpkeepAlone(b, e.Plan[b])
	}
	if !e.decide(0) {
		return nil, flat.Worst, false
	}
	e.Reset(e.best)
	return e.best, e.Score(), true
}

type enumeration struct {
	*flat.State
	hope  []float64 // the most value that the blocks from each one on can add, with the upkeep that they can save
	best  flat.Plan
	score flat.Score
	tries int
}

// decide tries every regime for the blocks from b on, which have their least.
// No other mends adjacency or lowers the cost of building, so both prune.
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
	least := e.Plan[b]
	for _, r := range e.Graphs[b].All() {
		if r.Largest > e.Headroom(b, e.Ceiling) ||
			r.Opens != least.Opens && !e.Fits(b, r.Opens, e.Rules.MaxViolations) {
			continue
		}
		e.Move(b, r)
		if !e.decide(b + 1) {
			return false
		}
		e.Move(b, least)
	}
	return true
}
