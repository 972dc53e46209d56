package optimize

import (
	"greenup/solve"
	"greenup/solve/internal/bound"
	"greenup/solve/internal/exact"
	"greenup/solve/internal/flat"
	"greenup/solve/internal/pace"
)

// boundStages are the bound's runs, each going on from the last. The early, short
// ones let the search begin. A share is of the time given to the bound.
var boundStages = []struct {
	steps int
	share float64
}{{160, 0.05}, {1024, 0.2}, {4096, 0.35}, {8192, 0.4}}

// prove tightens the bound in stages, within that share of the time. It calls staged after each.
func (r *run) prove(share float64, staged func(*bound.Dual)) {
	dual := bound.New(r.forest)
	lowest, _ := r.forest.Range()
	budget := r.options.budget()
	for i, stage := range boundStages {
		if i > 1 && budget.Steps > 0 && stage.steps > budget.Steps {
			return
		}
		dual.Improve(r.ctx, pace.Budget{Time: budget.Share(share * stage.share).Time, Steps: stage.steps})
		r.mu.Lock()
		if dual.Value() < lowest { // only an impossible rule lets prices push it so far
			r.infeasible = true
		} else {
			r.bound = min(r.bound, dual.Value())
		}
		over := r.infeasible || r.ctx.Err() != nil
		r.mu.Unlock()
		if staged(dual); over {
			return
		}
	}
}

// leaveGuide hands the search a guide from the present prices, unless no round is left to follow it.
func (r *run) leaveGuide(dual *bound.Dual) {
	if r.ctx.Err() != nil {
		return
	}
	guide := dual.Guide()
	r.mu.Lock()
	defer r.mu.Unlock()
	r.guide = &guide
}

// settle proves what can be proved at once: that the locks alone break a rule, or the
// optimum of a tiny forest. For a tiny forest it returns the best plan; otherwise nil.
func (r *run) settle() (flat.Plan, flat.Score) {
	clash := locksClash(r.forest)
	plan, score, settled := exact.Best(r.forest)
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.infeasible = clash || settled && score.Excess > 0; settled && !r.infeasible {
		r.bound = score.Objective
	}
	return plan, score
}

// locksClash reports whether cutting only the locked blocks breaks a rule that no other cut can mend.
func locksClash(f *flat.Forest) bool {
	for _, b := range solve.Evaluate(f.Problem, f.Schedule(f.Plan(nil))).Breaches {
		if b.Rule != solve.RuleFlow || f.Rules.FlowTarget > 0 && b.Actual > b.Limit {
			return true
		}
	}
	return false
}
