package optimize

import (
	"time"

	"greenup/solve/internal/pace"
	"greenup/solve/internal/tuned"
)

const (
	// The proof's turn is from so small a part of a round to so many rounds long.
	shortestTurn, longestTurn = 0.2, 6
	// recall is the weight that a turn's yield keeps after each later one.
	recall = 0.75
	// headStart is the time that the search has to itself.
	headStart = time.Second
)

// turns divides the cores between the search and the deeper proof, by which has lately closed more of the gap.
type turns struct {
	*proof
	search       *tuned.Search
	over         bool
	objective    float64 // after the last turn
	found, shown yield   // by the search, and by the proof
}

// A yield is how much of the gap has lately been closed, and in how many rounds' time.
type yield struct{ gain, length float64 }

func (y *yield) add(gain, length float64) {
	y.gain, y.length = recall*y.gain+gain, recall*y.length+length
}

// length returns that of the proof's next turn, in rounds.
func (t *turns) length() float64 {
	found, shown := t.found.gain*t.shown.length, t.shown.gain*t.found.length
	if found == shown { // both are stuck, or the proof is untried
		return 1
	}
	return min(max(shown/found, shortestTurn), longestTurn)
}

// take gives the proof its turn after a round of so much time and so many iterations.
func (t *turns) take(took time.Duration, iterations int) {
	counted := t.options.Iterations > 0
	if t.over || t.proving.Load() || !counted && time.Since(t.began) < headStart {
		return
	}
	objective, bound := t.standing()
	if t.shown.length > 0 {
		t.found.add(max(objective-t.objective, 0), 1)
	}
	round, length := pace.Budget{Time: took}, t.length()
	if counted {
		round = pace.Budget{Steps: max(iterations, 1)}
	}
	t.deepenFor(round.Share(length))
	t.search.Take(t.incumbent())
	if t.search.Mend(t.ctx, t.drafts, t.options.threads()) {
		best, score := t.search.Best()
		t.offer(best, score, ByProof)
	}
	t.drafts = nil
	after, lower := t.standing()
	t.shown.add(max(after-objective, 0)+bound-lower, length)
	t.objective = after
}

// last gives the proof as long again as the run has taken, once the search has no more to do.
func (t *turns) last(iterations int) {
	if t.proving.Load() {
		return
	}
	budget := pace.Budget{Time: max(time.Since(t.began), headStart)}
	if t.options.Iterations > 0 {
		budget = pace.Budget{Steps: max(iterations, 1)}
	}
	t.deepenFor(budget)
}

func (t *turns) deepenFor(budget pace.Budget) {
	t.over = t.over || t.ctx.Err() != nil || !t.deepen(budget, t.options.threads())
}

// standing returns the best objective and the bound.
func (r *run) standing() (objective, bound float64) {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.score.Objective, r.bound
}
