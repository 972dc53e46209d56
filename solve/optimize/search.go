package optimize

import (
	"sync"
	"time"

	"greenup/solve/internal/bound"
	"greenup/solve/internal/flat"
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
)

// search runs the chosen method beside the bound. The thesis's method returns its archive.
func (r *run) search() flat.Archive {
	f := r.forest
	r.consider(f.Plan(nil))
	var first flat.Plan
	if r.options.Start != nil {
		first = f.Adopt(r.options.Start)
		r.consider(first)
	}
	best, score := r.settle()
	if r.options.Method == Thesis {
		if best == nil {
			r.startProof()
		}
		return r.walk(first)
	}
	if best != nil {
		r.offer(best, score)
		return nil
	}
	r.consider(f.Spread())
	r.startProof()
	r.rounds(first)
	return nil
}

func (r *run) consider(plan flat.Plan) { r.offer(plan, r.forest.NewState(plan).Score()) }

// startProof returns once there is a guide. The bound goes on beside the search when there
// is a thread for it and the run need not repeat; otherwise it finishes first.
func (r *run) startProof() {
	if r.options.Iterations > 0 || r.options.threads() == 1 {
		r.prove(0.25, r.leaveGuide)
		return
	}
	guided := make(chan struct{})
	r.proving.Store(true)
	r.helpers.Go(func() {
		release := sync.OnceFunc(func() { close(guided) })
		r.prove(0.5, func(dual *bound.Dual) {
			r.leaveGuide(dual)
			release()
		})
		r.proving.Store(false)
	})
	<-guided
}

func (r *run) walk(first flat.Plan) flat.Archive {
	if first == nil {
		first = r.forest.Spread()
	}
	return tabu.Search(r.ctx, r.forest, first, r.options.Seed, r.meter.Left(0), tabu.Watcher{
		Improved: r.offer,
		Counted:  func(n int) { r.iterations.Store(int64(n)) },
	})
}

// rounds runs the tuned search. Its rounds start short, so that a good plan comes at once, and grow.
func (r *run) rounds(first flat.Plan) {
	n := max(r.forest.N, 1)
	search := tuned.New(r.forest, first, r.options.Seed)
	work, longest := max(30*n, 20_000), max(400*n, 200_000)
	done := 0
	var speed float64 // moves a second in one lane
	for round := 0; r.ctx.Err() == nil; round++ {
		r.mu.Lock()
		guide, hopeless := r.guide, r.infeasible
		r.guide = nil
		r.mu.Unlock()
		if guide != nil {
			search.Follow(*guide)
		}
		lanes, left := r.room(done, speed)
		if left <= 0 && round > 0 || hopeless && round >= hopelessRounds {
			return
		}
		// The last long round takes all that is left, as one anneal does better than two halves.
		if round > 0 && left < 5*work/2 || r.options.Iterations > 0 && left < work {
			work = left
		}
		began := time.Now()
		moved := search.Round(r.ctx, lanes, r.options.threads(), work)
		speed, done = float64(work)/time.Since(began).Seconds(), done+lanes*work
		r.iterations.Store(int64(done / n))
		if !r.offer(search.Best()) || !moved {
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
