package optimize

import (
	"greenup/solve/internal/bound"
	"greenup/solve/internal/flat"
	"greenup/solve/internal/menu"
	"greenup/solve/internal/tabu"
)

// boundShare is the most of the time that the bound's stages usually take.
const boundShare = 0.5

// A pacing says how the bound and the search divide a run.
type pacing struct {
	share   float64 // the most of the time that the bound's stages take
	sampled bool    // the prices are first moved by steps that price a sample of the blocks
	rough   bool    // the first stage's prices are good enough for a first plan
	dives   bool    // the later stages end with a dive
	single  bool    // the second round is the last, unless there is time for several of full length
}

// pacingOf tells apart the heavy forests, which have several treatments to a regime and very many arcs. Their steps
// and moves are dear and, with no dive, many moves are needed, so a second does more for the plan than for the bound.
func pacingOf(f *flat.Forest) pacing {
	const heavyArcs, heavyShare, manyBlocks = 5_000_000, 0.27, 4000
	arcs := 0
	for _, g := range f.Graphs {
		if g.Depth > 1 {
			arcs += len(g.Arcs)
		}
	}
	heavy := arcs >= heavyArcs
	p := pacing{share: boundShare, sampled: heavy, rough: !heavy, single: heavy}
	// A dive settles roads and neighbours, and does in its time what many times as long a search would.
	if p.dives = f.N >= manyBlocks && f.ForMoney && f.Rules.Pairwise() && f.Links() > 0; heavy && !p.dives {
		p.share = heavyShare
	}
	return p
}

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
	if r.options.Method == Thesis {
		spread := f.Spread()
		r.consider(spread, ByGreed)
		return r.walk(first, spread)
	}
	r.consider(f.Quick(r.ctx), ByGreed)
	r.rounds(first)
	return nil
}

func (r *run) consider(plan flat.Plan, by Finder) { r.offer(plan, r.forest.NewState(plan).Score(), by) }

// startProof gives the bound its time: less where the search would have to wait for all of it.
func (r *run) startProof() *proof {
	share := r.pacing.share
	if r.options.threads() == 1 {
		share = min(share*3/2, boundShare*2/3)
	}
	return r.newProof(share, true)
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
