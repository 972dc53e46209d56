package optimize

import (
	"time"

	"greenup/solve/internal/bound"
	"greenup/solve/internal/flat"
	"greenup/solve/internal/menu"
	"greenup/solve/internal/tabu"
	"greenup/solve/internal/tuned"
)

const (
	// countedLanes is the number of lanes in a run limited by iterations, which must
	// not depend on the machine.
	countedLanes = 4
	// hopelessRounds is how long the search looks for the nearest miss once it is
	// proved that no schedule is legal.
	hopelessRounds = 4
	// boundShare is the most of the time that the bound takes, and heavyShare that in a heavy forest.
	boundShare, heavyShare = 0.5, 0.27
	// heavyArcs is the number of arcs, block by block, from which a forest with several treatments to a regime is heavy.
	// Its moves are dear and many are needed, so a second does more for the plan than for the bound.
	heavyArcs = 5_000_000
	shortWait = 500 * time.Millisecond
)

// search runs the chosen method beside the bound. The thesis's method returns its archive.
func (r *run) search() flat.Archive {
	f := r.forest
	r.consider(f.Plan(nil), ByStart)
	var first flat.Plan
	if r.options.StartRegimes != nil {
		first = f.Adopt(f.Plan(r.options.StartRegimes))
		r.consider(first, ByStart)
	}
	best, score := r.settle()
	if best != nil && r.options.Method != Thesis {
		if r.offer(best, score, ByProof); len(f.Rows) > 0 {
			r.prove(boundShare) // for its prices
		}
		return nil
	}
	spread := f.Spread()
	r.consider(spread, ByGreed)
	if r.options.Method == Thesis {
		return r.walk(first, spread)
	}
	r.rounds(first)
	return nil
}

func (r *run) consider(plan flat.Plan, by Finder) { r.offer(plan, r.forest.NewState(plan).Score(), by) }

// startProof gives the bound its time: less where the search would have to wait for all of it.
func (r *run) startProof() *proof {
	share := map[bool]float64{false: boundShare, true: heavyShare}[r.heavy()]
	if r.options.threads() == 1 {
		share = min(share*3/2, boundShare*2/3)
	}
	return r.newProof(share, true)
}

func (r *run) heavy() bool {
	arcs := 0
	for _, g := range r.forest.Graphs {
		if g.Depth > 1 {
			arcs += len(g.Arcs)
		}
	}
	return arcs >= heavyArcs
}

// finishProof returns once the prices are fit to search by. The bound goes on beside the search when
// there is a thread for it and the run need not repeat; otherwise it finishes first.
func (r *run) finishProof(p *proof) {
	if r.options.Iterations > 0 || r.options.threads() == 1 {
		p.advance(len(boundStages), r.options.threads())
		return
	}
	p.advance(2, r.options.threads())
	r.proving.Store(p.stage < len(boundStages))
	r.helpers.Go(func() {
		p.advance(len(boundStages), 1)
		r.proving.Store(false)
	})
}

func (r *run) walk(first, spread flat.Plan) flat.Archive {
	if first == nil {
		first = spread
	}
	r.finishProof(r.startProof())
	guide, _ := r.takeGuide()
	if guide == nil { // the time is up
		return nil
	}
	moves := menu.New(r.forest, guide, menu.Short, r.options.threads(), first) // it scores them all in each iteration
	return tabu.Search(r.ctx, r.forest, moves, first, r.options.Seed, r.meter.Left(0), tabu.Watcher{
		Improved: func(plan flat.Plan, score flat.Score) bool { return r.offer(plan, score, ByThesis) },
		Counted:  func(n int) { r.iterations.Store(int64(n)) },
	})
}

// takeGuide returns the newest guide, unless it has been taken, and whether it is proved that no schedule is legal.
func (r *run) takeGuide() (guide *bound.Guide, hopeless bool) {
	r.mu.Lock()
	defer r.mu.Unlock()
	guide, r.guide = r.guide, nil
	return guide, r.infeasible
}

// rounds runs the tuned search. Its rounds start short, so that a good plan comes at once, and grow.
func (r *run) rounds(first flat.Plan) {
	n := max(r.forest.N, 1)
	search := tuned.New(r.forest, first, r.options.Seed)
	work, longest := max(30*n, 20_000), max(400*n, 200_000)
	done := 0
	var speed float64 // moves a second in one lane
	r.searching = true
	proof := r.startProof()
	proof.advance(1, r.options.threads())
	// A round under the rough prices is only worth making where the user would otherwise wait for a first plan. A heavy
	// forest has too few steps in them to give one.
	rough := r.options.Iterations == 0 && time.Duration(boundStages[1])*proof.perStep > shortWait && !r.heavy()
	if !rough {
		r.finishProof(proof)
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
		// The last long round takes all that is left, as one anneal does better than two halves.
		if round > 0 && left < 5*work/2 || r.options.Iterations > 0 && left < work {
			work = left
		}
		// In a heavy forest that is the second. The first is slow for its length, and an anneal that is given too much keeps to the clock.
		if round == 1 && r.options.Iterations == 0 && left < 4*longest && r.heavy() {
			work = left * 3 / 2
		}
		began := time.Now()
		moved := search.Round(r.ctx, lanes, r.options.threads(), work)
		speed, done = float64(work)/time.Since(began).Seconds(), done+lanes*work
		r.iterations.Store(int64(done / n))
		best, score := search.Best()
		open := r.offer(best, score, ByAnnealing)
		if round == 0 && rough && open {
			r.finishProof(proof)
		}
		if !open || !moved {
			return
		}
		work = min(3*work, longest)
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
