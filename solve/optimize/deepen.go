package optimize

import (
	"math"
	"time"

	"greenup/solve/internal/branch"
	"greenup/solve/internal/flat"
	"greenup/solve/internal/pace"
)

const (
	// One of the tree's steps takes about stepTime, or as long as stepMoves of the search's moves.
	stepTime, stepMoves = 2500 * time.Nanosecond, 25
	// A tree is only begun if the run could solve its first node leastRoots times over.
	leastRoots = 5
	// mostDrafts is the number of the newest drafts that wait for the search.
	mostDrafts = 4
)

// deepen goes on with a proof whose stages have ended, by branching or else with its levels, and reports whether
// more could be done. A step of its budget is one of the search's iterations.
func (p *proof) deepen(budget pace.Budget, threads int) (more bool) {
	if p.tree == nil && p.worthBranching() {
		w := branch.Watcher{Best: p.bestLegal, Proved: p.proved}
		if p.options.Method != Tabu { // which finds its plans alone
			w.Found = func(plan flat.Plan, score flat.Score) { p.offer(plan, score, ByProof) }
			w.Drafted = func(plan flat.Plan) { p.drafts = append(p.drafts[max(0, len(p.drafts)+1-mostDrafts):], plan) }
		}
		p.tree = branch.New(p.forest, w)
	}
	if p.tree == nil && p.levels != nil && budget.Steps == 0 {
		p.levels.Improve(p.ctx, budget, threads)
		more = p.record() && !p.levels.Settled()
		if p.guides && !more {
			p.leaveGuide(threads)
		}
		return more
	}
	if budget.Steps > 0 {
		budget.Steps = int(min(1+p.treeSteps(budget.Steps), math.MaxInt32))
	}
	return p.tree != nil && p.tree.Grow(p.ctx, budget, threads)
}

func (p *proof) treeSteps(iterations int) float64 {
	return float64(iterations) * float64(p.forest.N) / stepMoves
}

func (p *proof) worthBranching() bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	root, whole := branch.RootSteps(p.forest), p.options.budget()
	return !p.infeasible && (whole.Steps == 0 || root <= p.treeSteps(whole.Steps)) &&
		(whole.Time == 0 || leastRoots*root <= float64(whole.Time/stepTime))
}

// bestLegal returns the objective of the best legal plan, or minus infinity.
func (r *run) bestLegal() float64 {
	if _, score := r.incumbent(); score.Excess == 0 {
		return score.Objective
	}
	return math.Inf(-1)
}

// proved hands in a tree's bound, which is minus infinity if no plan is legal.
func (r *run) proved(bound float64) {
	if !math.IsInf(bound, -1) {
		r.tighten(bound)
		return
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	r.infeasible = true
}
