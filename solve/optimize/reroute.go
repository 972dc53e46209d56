package optimize

import (
	"cmp"
	"context"
	"errors"
	"math"
	"sync"
	"sync/atomic"
	"time"

	"greenup/solve/estate"
	"greenup/solve/internal/pace"
	"greenup/solve/internal/route"
)

// Of a rerouting's time, the given tree has the first share. The choice of another ends by the second, and that tree
// has the rest.
const givenShare, chosenShare = 0.25, 0.6

// A Rerouted is the best tree found, with its schedule. The bounds hold for that tree, and say nothing of any other.
type Rerouted struct {
	*EstateResult
	Tree []int // nil where none was found better than the network's own
}

// Reroute chooses the road tree among a network's together with the schedule. It first solves on the network's own
// tree, and the result is no worse than that. Time covers all of the work, whereas Iterations go to each of that
// solve, the choice and the last solve. Progress is of the best tree so far, and has a schedule only while that is
// the network's own.
//
// The last solve is of the problem that lay returns for the chosen tree, so that a caller who makes
// its own has bounds for that very one. It is called once at most; nil stands for Network.Lay.
func Reroute(
	ctx context.Context, p *estate.Problem, n *estate.Network, o Options, lay func(tree []int) (*estate.Problem, error),
) (*Rerouted, error) {
	began := time.Now()
	if err := cmp.Or(o.validate(p), n.Validate(p)); err != nil {
		return nil, err
	}
	if lay == nil {
		lay = func(tree []int) (*estate.Problem, error) { return n.Lay(p, tree) }
	}
	tree := route.New(p, n, o.Seed)
	if tree.Spare() == nil {
		result, err := SolveEstate(ctx, p, o)
		if err != nil {
			return nil, err
		}
		return &Rerouted{EstateResult: result}, nil
	}
	r := &rerouting{problem: p, network: n, options: o, began: began, tree: tree}
	r.tried = map[uint64]bool{tree.Key(): true}
	result, err := r.run(ctx, lay)
	if err != nil {
		return nil, err
	}
	result.Elapsed = time.Since(began)
	return result, nil
}

// A rerouting is one run of Reroute.
type rerouting struct {
	problem *estate.Problem
	network *estate.Network
	options Options
	began   time.Time
	// hurried is set where a trial would be too short to improve on anything. The tree is then only fitted to the
	// first schedule.
	hurried bool

	tree  *route.Tree
	tried map[uint64]bool
	best  attempt
	meter pace.Meter   // of the choice
	spent atomic.Int64 // its iterations

	helpers  sync.WaitGroup
	mu       sync.Mutex
	standing Progress
}

// An attempt is a schedule on a tree, which is nil for the network's own.
type attempt struct {
	tree       []int
	schedule   estate.Schedule
	evaluation *estate.Evaluation
	bound      float64 // infinite if none was proved
	foundBy    Finder
}

// beats ranks by the rules broken, then by the objective, and then by net income, which is all that roads change
// under another objective.
func (a *attempt) beats(other *attempt) bool {
	e, f := a.evaluation, other.evaluation
	switch {
	case len(e.Breaches) != len(f.Breaches):
		return len(e.Breaches) < len(f.Breaches)
	case Gap(f.Objective, e.Objective) > 0:
		return true
	}
	return e.Objective >= f.Objective && Gap(f.NetIncome, e.NetIncome) > 0
}

func (r *rerouting) run(ctx context.Context, lay func([]int) (*estate.Problem, error)) (*Rerouted, error) {
	first, chosen := givenShare, chosenShare
	if !r.problem.ForMoney() { // the tree then hardly matters to the schedule, and is fitted to it afterwards
		first, chosen = 0.8, 0.9
	}
	o := r.stage(0, first)
	solving, err := start(ctx, r.problem, o)
	if err != nil {
		return nil, err
	}
	given, err := solving.solve()
	if err != nil {
		return nil, err
	}
	r.best = attempt{nil, given.Schedule, given.Evaluation, given.Bounds.Tight, given.FoundBy}
	trial := r.options.budget().Share((chosenShare - givenShare) * trialShare).Time
	r.hurried = trial > 0 && trial < leastTrialSteps*solving.perStep
	r.chooseUntil(ctx, first, chosen)

	p, settled := r.problem, given.Bounds.Infeasible || given.Evaluation.Feasible() && given.Gap <= r.options.enough()
	if r.best.tree != nil {
		if p, err = lay(r.best.tree); err != nil {
			return nil, err
		}
	} else if settled || r.options.Iterations > 0 {
		return &Rerouted{EstateResult: given}, nil
	}
	o = r.stage(r.standing.Done, 1)
	o.StartRegimes, o.Unreachable = r.best.schedule, nil
	last, err := SolveEstate(ctx, p, o)
	switch {
	case err != nil && errors.Is(err, ctx.Err()): // it was stopped before a large estate was laid out again
		return &Rerouted{EstateResult: given}, nil
	case err != nil:
		return nil, err
	case r.best.tree == nil && given.Bounds.Tight < last.Bounds.Tight:
		last.Bounds, last.Gap = given.Bounds, Gap(last.Evaluation.Objective, given.Bounds.Tight)
	}
	if last.FoundBy == ByStart {
		last.FoundBy = r.best.foundBy
	}
	return &Rerouted{last, r.best.tree}, nil
}

// until returns the budget of a stage that ends at a share of the time.
func (r *rerouting) until(share float64) pace.Budget {
	budget := r.options.budget()
	if budget.Time > 0 {
		budget.Time = max(1, budget.Share(share).Time-time.Since(r.began))
	}
	return budget
}

// stage returns the options for a solve on the best tree, between two shares of the whole.
func (r *rerouting) stage(from, to float64) Options {
	o := r.options
	if o.Time = r.until(to).Time; o.Progress == nil {
		return o
	}
	own, bound := r.best.tree == nil, math.Inf(1)
	if r.best.evaluation != nil {
		bound = r.best.bound
	}
	o.Progress = func(p Progress) {
		r.report(func(standing *Progress) {
			if p.Regimes == nil && from > 0 { // it has not yet taken up the best so far
				return
			}
			if *standing, standing.Bound = p, min(p.Bound, bound); !own {
				standing.Regimes, standing.Schedule = nil, nil
			}
		}, from+(to-from)*p.Done)
	}
	return o
}

// report amends the standing, and passes it on.
func (r *rerouting) report(amend func(*Progress), done float64) {
	r.mu.Lock()
	defer r.mu.Unlock()
	before := r.standing.Done
	amend(&r.standing)
	if r.standing.Elapsed, r.standing.Done = time.Since(r.began), max(before, done); r.options.Progress != nil {
		r.options.Progress(r.standing)
	}
}
