package optimize

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"greenup/solve/estate"
	"greenup/solve/internal/exact"
	"greenup/solve/internal/flat"
	"greenup/solve/internal/pace"
)

const (
	// A trial is a short solve on one tree. It takes at most trialShare of the choice, and trialIterations.
	trialShare, trialIterations = 0.125, 1000
	// It is worth making if it has time for so many steps of the bound.
	leastTrialSteps = 300
	// exactShare is what a trial counts as where it can try every schedule.
	exactShare = 0.005
	// An anneal of the tree takes at most annealShare of the choice, or hurriedShare if it is the only one, and
	// annealSweeps.
	annealShare, hurriedShare, annealSweeps = 0.1, 0.5, 200
	// The choice ends once so many trees in a row were tried before.
	mostRepeats = 60
	// mostShakes is the most loops that are broken at random to leave the best tree.
	mostShakes = 3
)

// chooseUntil looks for a better tree between two shares of the whole.
func (r *rerouting) chooseUntil(ctx context.Context, from, to float64) {
	r.meter = r.until(to).Start(ctx)
	ticking, stop := context.WithCancel(ctx)
	defer r.helpers.Wait()
	defer stop()
	if r.options.Progress != nil {
		r.helpers.Go(func() {
			tick(ticking, func() { r.report(func(*Progress) {}, from+(to-from)*r.meter.Spent(int(r.spent.Load()))) })
		})
	}
	r.choose(ctx)
}

func (r *rerouting) over() bool { return r.meter.Spent(int(r.spent.Load())) >= 1 }

// choose fits the tree to the schedule and the schedule to the tree, in turn. That ends where each suits the other,
// so it starts again: from the schedule that would be best if roads were free, from the best with some blocks as in
// that, and from shaken trees.
func (r *rerouting) choose(ctx context.Context) {
	if r.hurried {
		r.fit(ctx, r.best, hurriedShare)
		r.tryTree(ctx, r.best.schedule)
		return
	}
	if r.follow(ctx, r.best); !r.problem.ForMoney() || r.over() {
		return
	}
	free := r.try(ctx, withFreeRoads(r.problem), attempt{schedule: r.best.schedule})
	r.follow(ctx, attempt{tree: r.best.tree, schedule: free.schedule, evaluation: free.evaluation})

	random := rand.New(rand.NewPCG(r.options.Seed, 0x74726565))
	for repeats := 0; repeats < mostRepeats && !r.over(); repeats++ {
		known, next := len(r.tried), r.best
		if r.setTree(next); random.IntN(2) == 0 {
			next.evaluation = blend(next.evaluation, free.evaluation, random)
			r.follow(ctx, next)
		} else {
			for range 1 + random.IntN(mostShakes) {
				r.tree.Shake()
			}
			if next, fresh := r.tryTree(ctx, next.schedule); fresh {
				r.follow(ctx, next)
			}
		}
		if len(r.tried) > known {
			repeats = 0
		}
	}
}

// blend returns an evaluation with the fates of another for a random share of the blocks. Only its fates are of any
// use.
func blend(e, other *estate.Evaluation, random *rand.Rand) *estate.Evaluation {
	blended, share := *e, random.Float64()
	blended.Fates = slices.Clone(e.Fates)
	for b := range blended.Fates {
		if random.Float64() < share {
			blended.Fates[b] = other.Fates[b]
		}
	}
	return &blended
}

func (r *rerouting) setTree(a attempt) {
	if a.tree == nil {
		a.tree = r.network.Tree
	}
	r.tree.Set(a.tree, a.evaluation.Fates)
}

// fit anneals an attempt's tree under its fates, for at most a share of the choice.
func (r *rerouting) fit(ctx context.Context, a attempt, share float64) {
	r.setTree(a)
	r.tree.Anneal(ctx, pace.Budget{Time: r.share(share).Time, Steps: annealSweeps})
}

// follow fits an attempt's tree, solves on that, and so on for as long as that gains.
func (r *rerouting) follow(ctx context.Context, a attempt) {
	for step := 0; !r.over(); step++ {
		r.fit(ctx, a, annealShare)
		next, fresh := r.tryTree(ctx, a.schedule)
		if !fresh || step > 0 && !next.beats(&a) {
			return
		}
		a = next
	}
}

// share returns that part of the choice's budget, but no more time than is left.
func (r *rerouting) share(part float64) pace.Budget {
	budget := r.options.budget().Share(part)
	budget.Time = min(budget.Share(chosenShare-givenShare).Time, r.meter.Left(0).Time)
	return budget
}

// tryTree solves on the present tree, from a schedule, unless that was done before. It keeps the result if it is the
// best.
func (r *rerouting) tryTree(ctx context.Context, from estate.Schedule) (a attempt, fresh bool) {
	key, tree := r.tree.Key(), r.tree.List()
	if r.tried[key] {
		return a, false
	}
	r.tried[key] = true
	p, err := r.network.Lay(r.problem, tree)
	if err != nil || p.Validate() != nil { // its haul is beyond all measure
		return a, false
	}
	if a = r.try(ctx, p, attempt{tree: tree, schedule: from}); a.beats(&r.best) {
		if r.best = a; !math.IsInf(a.bound, 1) {
			r.report(func(p *Progress) {
				*p = Progress{Objective: a.evaluation.Objective, Feasible: a.evaluation.Feasible(), Bound: a.bound}
			}, 0)
		}
	}
	return a, true
}

// try improves an attempt's schedule by a trial. Where there is no time for one, it only judges it.
func (r *rerouting) try(ctx context.Context, p *estate.Problem, a attempt) attempt {
	began, budget := time.Now(), r.share(trialShare)
	o := Options{
		Method: r.options.Method, Seed: r.options.Seed + uint64(len(r.tried)), Threads: r.options.Threads,
		StartRegimes: a.schedule, Time: budget.Time,
		Iterations: min(cmp.Or(budget.Steps, trialIterations), trialIterations),
	}
	if a.bound, a.foundBy = math.Inf(1), r.best.foundBy; !r.hurried && !r.over() {
		if f, err := flat.New(ctx, p); err == nil { // else it was stopped
			plan, bound, by := r.trial(ctx, f, o, began)
			if a.schedule, a.bound = f.Schedule(plan), bound+f.Untreated; by != ByStart {
				a.foundBy = by
			}
		}
	}
	a.evaluation = estate.Evaluate(p, a.schedule)
	return a
}

// trial is a solve with nothing to it but the plan, its bound and its finder.
func (r *rerouting) trial(
	ctx context.Context, f *flat.Forest, o Options, began time.Time,
) (flat.Plan, float64, Finder) {
	if plan, score, solved := exact.Best(f); solved {
		r.spent.Add(int64(r.options.budget().Share(exactShare).Steps))
		return plan, score.Objective, ByProof
	}
	run := newRun(ctx, f, o, began)
	run.search()
	run.end()
	r.spent.Add(int64(o.Iterations))
	return run.plan, run.bound, run.foundBy
}
