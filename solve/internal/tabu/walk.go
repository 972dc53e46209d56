// Package tabu is the tabu search of Li Liu's thesis (section 4.2 and appendix A).
package tabu

import (
	"math"
	"math/rand/v2"

	"greenup/solve/internal/flat"
)

// noise is the half-width of the random factor on each move's change.
const noise = 0.2

// A Record is one line of the thesis's parameter file, less its iteration count.
type Record struct {
	Violations   int
	UnevenWeight float64
	RoadWeight   float64
}

// A Move gives one block another period.
type Move struct {
	Block, Period int
	Change        float64 // in the record's objective
	Score         float64 // Change times the random factor
}

// A Walk is the search's current schedule and its tabu list.
type Walk struct {
	*flat.State
	tenure    int
	iteration int
	freeAt    []int // the iteration at which each block stops being tabu
	random    *rand.Rand
}

// NewWalk starts a search in which a moved block stays put for tenure iterations.
func NewWalk(f *flat.Forest, start flat.Plan, tenure int, seed uint64) *Walk {
	return &Walk{State: f.NewState(start), tenure: tenure, freeAt: make([]int, f.N), random: rand.New(rand.NewPCG(seed, 0))}
}

// Tabu returns the number of iterations for which a block stays tabu.
func (w *Walk) Tabu(b int) int { return max(0, w.freeAt[b]-w.iteration) }

// Moves yields, with its score, each move that is not tabu and keeps the
// adjacency rule within the record's limit. There is no aspiration.
func (w *Walk) Moves(r Record, yield func(Move)) {
	before := w.extremes(w.T, 0).spreadWith(w.T, 0)
	for b := range w.N {
		if w.Tabu(b) > 0 {
			continue
		}
		from := int(w.Plan[b])
		old := w.Choices[b*w.Stride+from]
		without := w.extremes(from, old.Volume)
		crowded := w.Crowded(b)
		for t := range w.Stride {
			i := b*w.Stride + t
			if t == from || !w.Allowed[i] || crowded.Has(t) && !w.Fits(b, t, r.Violations) {
				continue
			}
			uneven := without.spreadWith(t, w.Choices[i].Volume) - before
			if w.Old != nil {
				uneven += w.shortfallChange(b, from, t) * w.Volume / w.Hectares
			}
			change := w.Choices[i].Margin - old.Margin - r.RoadWeight*w.RoadChange(b, t) - r.UnevenWeight*uneven
			yield(Move{b, t, change, change * (1 - noise + 2*noise*w.random.Float64())})
		}
	}
}

// Take ends an iteration with a move.
func (w *Walk) Take(m Move) {
	w.Move(m.Block, m.Period)
	w.iteration++
	w.freeAt[m.Block] = w.iteration + w.tenure
}

// Wait ends an iteration in which no move was open.
func (w *Walk) Wait() { w.iteration++ }

// Step is one iteration: it takes the move with the best score.
func (w *Walk) Step(r Record) {
	best := Move{Block: -1, Score: math.Inf(-1)}
	w.Moves(r, func(m Move) {
		if m.Score > best.Score {
			best = m
		}
	})
	if best.Block < 0 {
		w.Wait()
		return
	}
	w.Take(best)
}

// shortfallChange returns the hectares that a move adds to the misses of the
// old-forest floor. The thesis has no such rule; a miss is weighed like unevenness.
func (w *Walk) shortfallChange(b, from, to int) (change float64) {
	freed, freedEnd := w.Old.Lost(b, from)
	lost, lostEnd := w.Old.Lost(b, to)
	for t, spare := range w.OldSpare {
		after := spare
		if freed <= t && t < freedEnd {
			after += w.Area[b]
		}
		if lost <= t && t < lostEnd {
			after -= w.Area[b]
		}
		change += min(spare, 0) - min(after, 0)
	}
	return change
}
