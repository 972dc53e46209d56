// Package tabu is the tabu search of Li Liu's thesis (section 4.2 and appendix A).
package tabu

import (
	"math"
	"math/rand/v2"

	"greenup/solve/estate"
	"greenup/solve/internal/flat"
	"greenup/solve/internal/graph"
	"greenup/solve/internal/menu"
)

// noise is the half-width of the random factor on each move's change.
const noise = 0.2

// A row gains a grudge in each iteration that misses it, and keeps a share in each that does not.
const grudge, forgiving = 0.1, 0.995

// A Record is one line of the thesis's parameter file, less its iteration count.
type Record struct {
	Violations   int
	UnevenWeight float64
	RoadWeight   float64
	// MissWeight is charged on the misses of rows that must hold, for as much as a typical m³.
	MissWeight float64
}

// A Move gives one block another regime.
type Move struct {
	Block  int
	Regime *graph.Regime
	Change float64 // in the record's objective
	Score  float64 // Change times the random factor
}

// A Walk is the search's current schedule and its tabu list.
type Walk struct {
	*flat.State
	menu      *menu.Menu
	tenure    int
	iteration int
	freeAt    []int // the iteration at which each block stops being tabu
	random    *rand.Rand

	extremes extremes
	offers   []offer // by entry of the menus
	// evened marks the rows that the weight on unevenness stands in for, and others says whether there are any besides.
	evened []bool
	others bool
	// weight is that which the problem itself puts on unevenness, and banded says whether it has rows that need more.
	weight float64
	banded bool
	// grudges add to the weights of the rows that stay missed, where there are others.
	// Single moves would stall among them.
	grudges       []float64
	change        *flat.Change
	slopes, rates []float64 // of the cost of the misses, by row and by figure
}

// An offer holds what a move needs of an entry, so that an iteration reads memory in order.
type offer struct {
	value float64
	cuts  []graph.Term
}

// NewWalk starts a search in which a moved block stays put for tenure iterations.
func NewWalk(f *flat.Forest, m *menu.Menu, start flat.Plan, tenure int, seed uint64) *Walk {
	w := &Walk{
		State:   f.NewState(start),
		menu:    m,
		tenure:  tenure,
		freeAt:  make([]int, f.N),
		random:  rand.New(rand.NewPCG(seed, 0)),
		evened:  make([]bool, len(f.Rows)),
		change:  f.NewChange(),
		grudges: make([]float64, len(f.Rows)),
		slopes:  make([]float64, len(f.Rows)),
		rates:   make([]float64, len(f.Feeds)),
	}
	for b := range f.N {
		for i, end := m.Of(b); i < end; i++ {
			w.offers = append(w.offers, offer{f.Value(b, m.Regimes[i]), m.Regimes[i].Cuts()})
		}
	}
	for i, given := range f.Given {
		t := &f.Problem.Targets[given.Target]
		throughout := t.First == 1 && t.Last == f.T
		w.evened[i] = f.LedgerOf[given.Target] == 0 && throughout && t.Max-t.Min < math.Inf(1) && t.Wish == t.Spread &&
			(t.Of == estate.OfMean || t.Of == estate.Absolute)
		switch {
		case !w.evened[i]:
			w.others = true
		case t.Spread:
			w.weight = t.Penalty
		case t.Of == estate.Absolute:
			// A licensed volume, which the thesis does not have, counts as one more period,
			// so that evenness pulls toward it.
			w.banded, w.extremes.anchor = true, (t.Min+t.Max)/2
		default:
			w.banded = true
		}
	}
	return w
}

// Own returns the record of the problem's own weight and allowance.
func (w *Walk) Own() Record { return Record{w.Rules.MaxViolations, w.weight, 1, w.weight} }

// Tabu returns the number of iterations for which a block stays tabu.
func (w *Walk) Tabu(b int) int { return max(0, w.freeAt[b]-w.iteration) }

// Moves yields, with its score, each move that is not tabu and keeps the
// adjacency rule within the record's limit. There is no aspiration.
func (w *Walk) Moves(r Record, yield func(Move)) {
	floor := math.Inf(-1)
	w.movesAbove(r, &floor, yield)
}

// movesAbove may pass over the moves that cannot score above a floor. The cost of
// the misses is convex, so it is never less than its slope at the present plan makes it.
func (w *Walk) movesAbove(r Record, floor *float64, yield func(Move)) {
	e := &w.extremes
	e.takeOut(w.Figures[:w.T], nil, 0)
	before, missed := e.spreadWith(nil, 0), w.setSlopes(r.MissWeight)
	for b, from := range w.Plan {
		if w.Tabu(b) > 0 {
			continue
		}
		size, value, crowded := w.Blocks[b].Size, w.Value(b, from), w.Crowded(b)
		e.takeOut(w.Figures[:w.T], from.Cuts(), size)
		held := w.relief(b, from, missed)
		for i, end := w.menu.Of(b); i < end; i++ {
			to, opens, first, o := w.menu.Regimes[i], w.menu.Opens[i], w.menu.Firsts[i], &w.offers[i]
			if crowded.Meets(opens) && !w.Fits(b, opens, r.Violations) ||
				to == from || first == from.First && to.Key == from.Key {
				continue
			}
			road := w.RoadChange(b, int(first)) + w.UpkeepChange(b, to)
			change := o.value - value - r.RoadWeight*road - r.UnevenWeight*(e.spreadWith(o.cuts, size)-before)
			factor := 1 - noise + 2*noise*w.random.Float64()
			if (change+w.relief(b, to, missed)-held)*factor < *floor {
				continue
			}
			if w.others {
				change -= w.missCost(b, to, r.MissWeight)
			}
			yield(Move{b, to, change, change * factor})
		}
	}
}

// Take ends an iteration with a move.
func (w *Walk) Take(m Move) {
	w.Move(m.Block, m.Regime)
	w.iteration++
	w.freeAt[m.Block] = w.iteration + w.tenure
}

// Wait ends an iteration in which no move was open.
func (w *Walk) Wait() { w.iteration++ }

// Step is one iteration: it takes the move with the best score.
func (w *Walk) Step(r Record) {
	best := Move{Block: -1, Score: math.Inf(-1)}
	w.movesAbove(r, &best.Score, func(m Move) {
		if m.Score > best.Score {
			best = m
		}
	})
	if best.Block < 0 {
		w.Wait()
		return
	}
	w.Take(best)
	for i := range w.Rows {
		if r := &w.Rows[i]; w.others && r.Hard() && r.Excess(w.Figures) > 0 {
			w.grudges[i] += grudge
		} else {
			w.grudges[i] *= forgiving
		}
	}
}

// missCost returns what a move adds to the cost of missing the rows that the thesis does not have.
func (w *Walk) missCost(b int, to *graph.Regime, weight float64) (cost float64) {
	w.change.Clear()
	w.change.Swap(b, w.Plan[b], to)
	w.change.Close()
	for _, i := range w.change.Rows {
		excess := w.Rows[i].Excess(w.Figures)
		if added := max(excess+w.change.Of(&w.Rows[i]), 0) - max(excess, 0); added != 0 {
			cost += added * w.missRate(i, weight)
		}
	}
	return cost
}

// setSlopes finds how the cost of the misses changes with each figure, and reports whether there are any.
func (w *Walk) setSlopes(weight float64) (missed bool) {
	for i := range w.Rows {
		if w.slopes[i] = 0; w.Rows[i].Excess(w.Figures) > 0 {
			w.slopes[i] = w.missRate(int32(i), weight)
		}
		missed = missed || w.slopes[i] > 0
	}
	w.Rates(w.slopes, w.rates)
	return missed
}

// relief returns what a regime takes off that cost, by its slopes.
func (w *Walk) relief(b int, r *graph.Regime, missed bool) float64 {
	if !missed {
		return 0
	}
	return w.Worth(b, r, w.rates) - w.Value(b, r)
}

// missRate returns the cost of a unit of a row's excess.
// A wish costs its penalty, and the miss of any other is weighed like unevenness.
func (w *Walk) missRate(row int32, weight float64) float64 {
	switch r := &w.Rows[row]; {
	case w.evened[row]:
		return w.grudges[row] * weight * w.Volume() / r.Unit
	case r.Hard():
		return (1 + w.grudges[row]) * weight * w.Volume() / r.Unit
	default:
		return r.Penalty
	}
}
