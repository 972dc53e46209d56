// Package branch tightens the bound by branch and cut, and proves the best plan of a small forest.
//
// A node's linear programme is solved from where its parent's ended: by the dual simplex method if it is small, and
// otherwise roughly, by gradient steps. Its bound is worked out from the prices alone, and a plan is only
// ever judged by the rules themselves.
package branch

import (
	"container/heap"
	"context"
	"math"
	"sync"

	"greenup/solve/internal/flat"
	"greenup/solve/internal/pace"
)

const (
	// mostBytes is about the most memory that the open nodes take.
	mostBytes = 128 << 20
	// tie is the share of the objective by which a plan must beat the best to be worth finding.
	tie = 4e-9
)

// A Watcher links a tree with the search. Its functions are never called twice at once.
type Watcher struct {
	Best  func() float64              // the objective of the best legal plan known, or minus infinity
	Found func(flat.Plan, flat.Score) // may be nil
	// Drafted is told of a plan that need not be legal, but lies near a better one than the best.
	// If it is nil, none is looked for.
	Drafted func(flat.Plan)
	Proved  func(bound float64) // minus infinity if no plan is legal
}

// A Tree is the state of a proof by branching.
type Tree struct {
	*programme
	watcher              Watcher
	history              history
	lowest               float64 // no plan's objective is so low
	exactRoot, exactNode int
	rootWork             int // after which the first node takes in no more rows
	room                 int // in bytes

	mu      sync.Mutex
	wake    sync.Cond
	lanes   []*lane
	queue   queue
	bytes   int
	nodes   int
	best    float64
	doubted float64 // the best objective of a plan that may just be legal
	// pause is how many times its own work a lane branches after a dive.
	pause   int
	divedAt float64 // the best objective at the last dive
	credit  int     // the counted work that is still due
}

// New returns a forest's tree, or nil if it is too large for one or has a lock that cannot be kept.
func New(f *flat.Forest, w Watcher) *Tree {
	if math.IsInf(RootSteps(f), 1) {
		return nil
	}
	t := &Tree{programme: newProgramme(f), watcher: w, best: math.Inf(-1), doubted: math.Inf(-1)}
	t.room, t.exactRoot, t.exactNode = mostBytes, exactRoot, exactNode
	t.rootWork = int(1000*RootSteps(f)) + 200e6
	t.lowest, _ = f.Range()
	t.wake.L, t.history.bySplit, t.lanes = &t.mu, map[split]*record{}, []*lane{{worker: t.newWorker()}}
	if root := t.lanes[0].root(); root != nil {
		t.push(root)
	}
	return t
}

// Grow branches on so many threads until the budget is spent, and reports whether anything is left to prove. Only
// ctx cuts a node short.
// A step is a thousand of the solvers' entries; counted steps use one thread, and repeat exactly.
func (t *Tree) Grow(ctx context.Context, budget pace.Budget, threads int) (open bool) {
	meter, before := pace.Budget{Time: budget.Time}.Start(ctx), t.lanes[0].work()
	spent := func() bool { return meter.Spent(0) >= 1 || budget.Steps > 0 && t.lanes[0].work()-before >= t.credit }
	if budget.Steps > 0 {
		threads, t.credit = 1, t.credit+1000*min(budget.Steps, math.MaxInt/4000)
		defer func() { t.credit -= t.lanes[0].work() - before }()
	}
	for len(t.lanes) < threads {
		t.lanes = append(t.lanes, &lane{worker: t.newWorker()})
	}
	busy := 0
	var tasks []func()
	for _, l := range t.lanes[:threads] {
		l.ctx, tasks = ctx, append(tasks, func() { t.run(l, spent, &busy) })
	}
	pace.Run(threads, tasks...)
	for _, l := range t.lanes[1:] { // the next call may have fewer threads
		t.release(l)
	}
	t.report()
	return t.highest() > t.cutoff()
}

func (t *Tree) push(n *node) {
	if n.bound > t.cutoff() {
		heap.Push(&t.queue, n)
		t.bytes += n.bytes()
	}
}

// cutoff returns the gains that a plan must beat to be worth finding.
func (t *Tree) cutoff() float64 {
	if math.IsInf(t.best, -1) {
		return t.lowest / t.Money
	}
	return (t.best + tie*max(1, math.Abs(t.best+t.Untreated))) / t.Money
}

// highest returns the highest bound of an open node.
func (t *Tree) highest() float64 {
	highest := math.Inf(-1)
	if len(t.queue) > 0 {
		highest = t.queue[0].bound
	}
	for _, l := range t.lanes {
		for _, n := range l.stack {
			highest = max(highest, n.bound)
		}
		if l.held != nil {
			highest = max(highest, l.reached)
		}
	}
	return highest
}

func (t *Tree) bound() float64 {
	if highest := t.highest(); highest > t.cutoff() {
		return max(highest*t.Money, t.doubted)
	}
	return max(t.best, t.doubted)
}

func (t *Tree) report() { t.watcher.Proved(t.bound()) }

// found takes in a legal plan, and returns the cutoff.
func (t *Tree) found(plan flat.Plan, score flat.Score) float64 {
	t.mu.Lock()
	defer t.mu.Unlock()
	if score.Objective > t.best && t.watcher.Found != nil {
		t.watcher.Found(plan, score)
	}
	t.best = max(t.best, score.Objective)
	return t.cutoff()
}

func (t *Tree) drafted(plan flat.Plan) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.watcher.Drafted(plan)
}

// rest sets when a worker dives again, after one that took some work.
// Their share falls while the best plan stays the same.
func (t *Tree) rest(w *worker, took int) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.pause++; t.best > t.divedAt {
		t.pause, t.divedAt = 1, t.best
	}
	w.nextDive = w.work() + took*t.pause
}

func (t *Tree) doubt(objective float64) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.doubted = max(t.doubted, objective)
}
