package optimize

import (
	"time"

	"greenup/solve/internal/flat"
	"greenup/solve/internal/tuned"
)

const (
	// countedLanes is the number of lanes in a run limited by iterations, which must
	// not depend on the machine.
	countedLanes = 4
	// hopelessRounds is how long the search looks for the nearest miss once it is
	// proved that no schedule is legal.
	hopelessRounds = 4
	// A full round tries so many moves for each block. A longer one is at most one of so many parts of all before it.
	fullSweeps, pastParts = 400, 5
	// mostMixed is the most blocks for which the default has tabu lanes. A larger forest has time for
	// few moves of each block, and an anneal makes every good one that it sees.
	mostMixed = 2000
	// severalRounds is the number of full rounds for which even a heavy forest divides its time.
	severalRounds = 4
	// shortWait is as long as a user should wait for the bound before there is a first plan.
	shortWait = 500 * time.Millisecond
)

var finders = map[tuned.Walk]Finder{tuned.Tabu: ByTabu, tuned.Anneal: ByAnnealing}

// walks returns those that the lanes take in turn.
func (r *run) walks() []tuned.Walk {
	switch {
	case r.options.Method == Tabu:
		return []tuned.Walk{tuned.Tabu}
	case r.forest.N > mostMixed:
		return []tuned.Walk{tuned.Anneal}
	}
	return []tuned.Walk{tuned.Tabu, tuned.Anneal}
}

// rounds runs the tuned search. Its rounds start short, so that a good plan comes at once, and grow.
// Once the bound's stages have ended, the rest of the proof takes a turn after each.
func (r *run) rounds(first flat.Plan) {
	n := max(r.forest.N, 1)
	search := tuned.New(r.forest, first, r.options.Seed, r.walks()...)
	work, longest := max(30*n, 20_000), max(fullSweeps*n, 200_000)
	done := 0
	var speed float64 // moves a second in one lane
	r.searching = true
	proof := r.startProof()
	turns := turns{proof: proof, search: search}
	proof.advance(1, r.options.threads())
	// A round under the rough prices is only worth making where the user would otherwise wait for a first plan.
	wait := min(time.Duration(boundStages[1])*proof.perStep, proof.left)
	rough := r.pacing.rough && r.options.Iterations == 0 && wait > shortWait
	// The later stages gain little, so in a timed run they wait out the search's head start.
	resumed := false
	resume := func(round int) {
		proof.advance(2, r.options.threads())
		if r.options.Iterations > 0 || round > 0 && time.Since(r.began) >= headStart {
			r.finishProof(proof)
			resumed = true
		}
	}
	if !rough {
		resume(0)
	}
	for round := 0; r.ctx.Err() == nil; round++ {
		guide, hopeless := r.takeGuide()
		if guide != nil {
			search.Follow(guide, r.options.threads())
		}
		lanes, left := r.room(done, speed)
		if left <= 0 && round > 0 || hopeless && round >= hopelessRounds {
			return
		}
		// The last long round takes all that is left, as one walk does better than two halves.
		switch counted := r.options.Iterations > 0; {
		case round == 1 && r.pacing.single && !counted && left < severalRounds*longest:
			// The first was slow for its length, and a walk that is given too much keeps to the clock.
			work = left * 3 / 2
		case round > 0 && left < 5*work/2 || counted && left < work:
			work = left
		}
		began := time.Now()
		moved := search.Round(r.ctx, lanes, r.options.threads(), work)
		took := time.Since(began)
		speed, done = float64(work)/took.Seconds(), done+lanes*work
		r.iterations.Store(int64(done / n))
		best, score := search.Best()
		if open := r.offer(best, score, finders[search.FoundBy()]); !open || !moved {
			turns.last(done / n)
			return
		}
		if resumed {
			turns.take(took, lanes*work/n)
		} else {
			resume(round + 1)
		}
		work = min(3*work, longest, max(work, fullSweeps*n, done/(lanes*pastParts)))
	}
}

// room returns the lanes for the next round, and the moves that each may still make in all.
func (r *run) room(done int, speed float64) (lanes, left int) {
	const plenty = 1 << 50
	lanes, left = r.options.threads(), plenty
	if r.proving.Load() {
		lanes--
	}
	if r.options.Iterations > 0 {
		moves := min(float64(r.options.Iterations)*float64(max(r.forest.N, 1)), plenty)
		lanes, left = countedLanes, (int(moves)-done)/countedLanes
	}
	if r.options.budget().Time > 0 {
		left = int(min(float64(left), speed*r.meter.Left(0).Time.Seconds()))
	}
	return lanes, left
}
