package branch

import (
	"cmp"
	"math"
	"slices"
	"sync"

	"greenup/solve/internal/linear"
)

const (
	// untried weighs the score of a split that has no history of its own.
	untried = 0.7
	// The choice ends once so many candidates in a row have not beaten the best.
	patience = 2
	// roughProbe is the number of gradient steps that an answer is tried by. Cheap tries and more nodes do best.
	roughProbe = 32
)

// A history is how far the bound has fallen under each split's answers, for each unit that they moved (pseudo-costs).
type history struct {
	mu      sync.Mutex
	bySplit map[split]*record
	byKind  [splitKinds]record
}

type record struct{ fall, moved, times [2]float64 }

func (h *history) learn(s split, side int, moved, fall float64) {
	h.mu.Lock()
	defer h.mu.Unlock()
	if s.at = 0; h.bySplit[s] == nil {
		h.bySplit[s] = &record{}
	}
	for _, r := range []*record{h.bySplit[s], &h.byKind[s.kind]} {
		r.fall[side], r.moved[side], r.times[side] = r.fall[side]+fall, r.moved[side]+moved, r.times[side]+1
	}
}

// rank scores candidates by their own history, or else by their kind's, and sorts them from the best.
func (h *history) rank(list []candidate, lead float64) {
	h.mu.Lock()
	for i := range list {
		c := &list[i]
		own := h.bySplit[split{kind: c.kind, of: c.of, t: c.t}]
		for side, moves := range c.moves {
			r := &h.byKind[c.kind]
			if own != nil && own.times[side] > 0 {
				r = own
			}
			if c.falls[side] = moves; r.moved[side] > 0 {
				c.falls[side] *= r.fall[side] / r.moved[side]
			}
		}
		c.known = own != nil && min(own.times[0], own.times[1]) > 0 && c.kind != meanSplit
		c.rate(lead)
		if own == nil {
			c.score *= untried
		}
	}
	h.mu.Unlock()
	slices.SortFunc(list, func(a, b candidate) int { return cmp.Compare(b.score, a.score) })
}

// rate scores a candidate by both its falls, of which no more than the bound's lead over the cutoff counts.
func (c *candidate) rate(lead float64) {
	const least = 1e-7
	c.score = c.weight * (min(c.falls[0], lead) + least) * (min(c.falls[1], lead) + least)
}

// choose returns the split to branch on, with a bound for each answer. It tries the likeliest splits that it does
// not yet know by a few steps, and stops at one that has an answer not worth following.
func (w *worker) choose(bound float64) (best candidate, bounds [2]float64) {
	if bounds = [2]float64{bound, bound}; w.diving {
		return candidate{split: w.likeliest()}, bounds
	}
	list, lead := w.candidates(), bound-w.cutoff
	if len(list) == 0 {
		return candidate{split: w.here.anySplit()}, bounds
	}
	w.history.rank(list, lead)
	best = list[0]
	best.score = -1
	left := patience
	for _, c := range list[:min(len(list), 4*patience)] {
		tried := [2]float64{bound, bound}
		if !c.known && w.ctx.Err() == nil {
			for side := range tried {
				tried[side] = min(bound, w.probe(c.split, side))
				c.falls[side] = max(0, w.relaxed-max(tried[side], w.cutoff))
				w.history.learn(c.split, side, c.moves[side], c.falls[side])
			}
			if c.rate(lead); min(tried[0], tried[1]) <= w.cutoff {
				return c, tried
			}
		}
		if c.score > best.score {
			best, bounds, left = c, tried, patience
		} else if left--; left == 0 {
			break
		}
	}
	return best, bounds
}

// probe returns a bound for one answer to a split.
func (w *worker) probe(s split, side int) float64 {
	if w.trial.copy(w.here); !w.trial.answer(s, side) {
		return math.Inf(-1)
	}
	w.spare.Copy(w.lp)
	w.spare.Narrow(w.trial.low, w.trial.high)
	steps := 4 + len(w.basis.Rows)/25
	if w.rough {
		steps = roughProbe
	}
	return w.prove(w.spare, w.trial, w.spare.Solve(steps, w.cutoff-w.shake))
}

// prove returns the bound that a solver's prices give for a domain.
func (w *worker) prove(lp linear.Solver, d *domain, status linear.Status) float64 {
	if status == linear.Infeasible && w.pricing.price(d, w.basis.Rows, lp.Ray(), 0) < 0 {
		return math.Inf(-1)
	}
	return w.pricing.price(d, w.basis.Rows, lp.Prices(), 1)
}
