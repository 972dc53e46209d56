package optimize

import (
	"context"
	"math"
	"time"

	"greenup/solve/internal/bound"
	"greenup/solve/internal/branch"
	"greenup/solve/internal/exact"
	"greenup/solve/internal/flat"
	"greenup/solve/internal/pace"
)

// boundStages are the steps in the bound's runs, each of which goes on from the last. The
// first is rough, but lets the search find a good plan; the second nearly settles the prices.
var boundStages = []int{160, 1024, 4096, 8192}

const (
	// From refiningStage on, the search has the prices that it needs. A lumpy forest is then bounded level by level.
	refiningStage = 2
	// roughShare is the most of the bound's time that the first stage may take.
	roughShare = 0.2
	// A heavy forest first spends sampledShare of the bound's time, or of sampledSteps, on steps
	// that price a sample of its blocks.
	sampledShare, sampledSteps = 0.3, 3000
	// A dive takes diveSteps, or diveShare of the bound's time.
	diveSteps, diveShare = 200, 0.3
	// leastSteps is the fewest for which a later stage is worth its start, which unsettles the prices.
	leastSteps = 700
	// The last stage gains little, so a search spares it only one of so many parts of its time.
	lastStageParts = 8
	// settled is the share of the bound by which a later stage must lower it for another to follow.
	settled = 2e-5
)

// A pricer lowers a bound by steps.
type pricer interface {
	Improve(context.Context, pace.Budget, int)
	Value() float64
	Steps() int
}

// A proof is the bound's progress through its stages.
type proof struct {
	*run
	dual   *bound.Dual
	levels *bound.Levels // which take over from the dual in a lumpy forest; or nil
	lowest float64
	left   time.Duration // of its time, if the run is timed
	stage  int
	guides bool        // the search wants them
	dive   pace.Budget // of no steps if there is to be none

	tree   *branch.Tree // once it has begun to branch
	drafts []flat.Plan  // from the tree, for the search to mend
}

// newProof gives the bound that share of the time.
func (r *run) newProof(share float64, guides bool) *proof {
	lowest, _ := r.forest.Range()
	p := &proof{
		run:    r,
		dual:   bound.New(r.forest),
		lowest: lowest,
		left:   r.options.budget().Share(share).Time,
		guides: guides,
	}
	if guides && r.pacing.dives && r.options.Method != Thesis {
		p.dive = pace.Budget{Time: r.options.budget().Share(share * diveShare).Time, Steps: diveSteps}
		p.left = r.options.budget().Share(share * (1 - diveShare)).Time
	}
	return p
}

// advance runs the stages before a given one, on so many threads, unless the proof ends sooner.
func (p *proof) advance(end, threads int) {
	for ; p.stage < min(end, len(boundStages)); p.stage++ {
		budget := pace.Budget{Time: p.left, Steps: boundStages[p.stage]}
		if p.stage == 0 {
			budget.Time = budget.Share(roughShare).Time
			p.sample(threads)
		}
		if p.stage == refiningStage {
			p.levels = p.dual.Levels()
		}
		hurried := p.left > 0 && p.left < time.Duration(budget.Steps)*p.perStep
		if hurried || p.stage >= refiningStage {
			p.dual.Hasten()
		}
		pricer := p.pricer()
		began, steps, before := time.Now(), pricer.Steps(), pricer.Value()
		pricer.Improve(p.ctx, budget, threads)
		if p.perStep = time.Since(began) / time.Duration(max(pricer.Steps()-steps, 1)); p.left > 0 {
			p.left = max(1, p.left-time.Since(began))
		}
		open := p.record()
		if p.guides && (p.stage < refiningStage || !p.dual.InValley()) {
			p.leaveGuide(threads)
		}
		if !open || !p.worthGoingOn(before) {
			p.stage = len(boundStages)
		}
	}
}

// sample brings a heavy forest's prices near, by steps that each price some of its blocks.
func (p *proof) sample(threads int) {
	if !p.pacing.sampled || len(p.forest.Rows) == 0 {
		return
	}
	began, budget := time.Now(), pace.Budget{Time: p.left, Steps: sampledSteps}.Share(sampledShare)
	p.dual.Sample(p.ctx, budget, threads)
	p.left -= min(budget.Time, time.Since(began))
}

func (p *proof) pricer() pricer {
	if p.levels != nil {
		return p.levels
	}
	return p.dual
}

// record hands in the bound, and reports whether the proof is still open.
func (p *proof) record() bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.pricer().Value() < p.lowest { // only an impossible rule lets prices push it so far
		p.infeasible = true
	} else {
		if p.dual.Value() < p.bound || !p.programmePriced {
			p.prices = p.dual.Prices()
		}
		p.bound = min(p.bound, p.pricer().Value())
		p.review()
	}
	return !p.infeasible && p.ctx.Err() == nil
}

// worthGoingOn reports whether another stage should follow one that began from a given bound.
func (p *proof) worthGoingOn(before float64) bool {
	next, counted := boundStages[min(p.stage+1, len(boundStages)-1)], p.options.Iterations
	total, lastIsNext := p.options.budget().Time, p.stage == len(boundStages)-2
	if p.guides && lastIsNext && total > 0 && time.Duration(next)*p.perStep > total/lastStageParts {
		return false
	}
	return p.stage == 0 || (counted == 0 || next <= counted) && (p.left == 0 || p.left > leastSteps*p.perStep) &&
		(p.stage == 1 || before-p.pricer().Value() > settled*math.Abs(before))
}

// prove runs all the stages, for their bound and prices alone.
func (r *run) prove(share float64) *proof {
	p := r.newProof(share, false)
	p.advance(len(boundStages), r.options.threads())
	return p
}

// leaveGuide hands the search a guide from the present prices, unless no round is left to follow it.
func (p *proof) leaveGuide(threads int) {
	if p.ctx.Err() != nil {
		return
	}
	var guide *bound.Guide
	if p.stage > 0 && p.dive.Steps > 0 {
		guide = p.dual.Dive(p.ctx, p.dive, threads)
	} else {
		guide = p.dual.Guide()
	}
	if p.levels != nil {
		guide.Mean = p.levels.Mean()
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	p.guide = guide
}

// settle proves what can be proved at once: that the locks alone break a rule, that a limit is out of
// reach, or the optimum of a tiny forest. For a tiny forest it returns the best plan; otherwise nil.
func (r *run) settle() (flat.Plan, flat.Score) {
	f := r.forest
	for _, s := range bound.Shortfalls(r.ctx, f) {
		r.shortfalls = append(r.shortfalls, Shortfall{f.Given[s.Row], s.Excess})
	}
	if r.shortfalls != nil && r.options.Unreachable != nil {
		r.options.Unreachable(r.shortfalls)
	}
	clash := r.shortfalls != nil || locksClash(f)
	plan, score, solved := exact.Best(f)
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.infeasible = clash || solved && score.Excess > 0; solved && !r.infeasible {
		r.bound = score.Objective
	}
	return plan, score
}

// locksClash reports whether doing only what the locks demand breaks a rule that no other treatment can mend.
func locksClash(f *flat.Forest) bool {
	s := f.NewState(f.Plan(nil))
	for b, g := range f.Graphs {
		if g.Illegal || !s.Fits(b, g.Least.Opens, f.Rules.MaxViolations) {
			return true
		}
	}
	return false
}
