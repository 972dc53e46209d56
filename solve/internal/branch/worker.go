package branch

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"greenup/solve/internal/flat"
	"greenup/solve/internal/graph"
	"greenup/solve/internal/linear"
)

const (
	// The simplex method takes a root up to exactRoot in size, and any other node up to exactNode,
	// as that then starts from nothing.
	exactRoot, exactNode = 700, 250
	// blockChoices is the number of a block's regimes that add as much to that size as a road's column.
	blockChoices = 4
	// roughness is the share of a bound that is not worth more gradient steps.
	roughness = 3e-5
)

// A worker solves nodes, one at a time.
type worker struct {
	*separator
	tree    *Tree
	history *history
	ctx     context.Context

	here, trial *domain
	solvers     map[bool][2]linear.Solver // by rough
	lp, spare   linear.Solver
	rough       bool          // the present node has the gradient method
	basis       *linear.Start // as it was loaded
	idle        []uint8
	pending     []*row // that the last solution breaks
	pricing     pricing
	relaxed     float64 // the last programme's own bound
	cutoff      float64 // no plan that is worth finding has gains up to this
	// The solvers are given gains that differ a little from the true ones, as ties would stall them.
	// That changes no objective by much more than shake.
	shaken []float64
	shake  float64

	diver
	plan *flat.State
	list []candidate
	sums []float64
}

func (t *Tree) newWorker() *worker {
	p := t.programme
	w := &worker{separator: p.newSeparator(), tree: t, history: &t.history, here: p.newDomain(), trial: p.newDomain()}
	w.plan, w.shaken = p.NewState(p.Plan(nil)), slices.Clone(p.gain)
	gradient := func() linear.Solver {
		return &linear.Gradient{Sets: p.start, Tolerance: roughness, Crowd: 2 + float64(p.N)/float64(2*p.T)}
	}
	w.solvers = map[bool][2]linear.Solver{false: {&linear.Simplex{}, &linear.Simplex{}}, true: {gradient(), gradient()}}
	for j := range p.figuresAt {
		by := (1e-7 + 1e-6*math.Abs(p.gain[j])) * float64(graph.Mix(1, uint64(j))%1024) / 1024
		if w.shaken[j] -= by; j >= p.builtAt || j == p.start[p.owner[j]] {
			w.shake += by
		}
	}
	return w
}

func (w *worker) work() (sum int) {
	for _, pair := range w.solvers {
		sum += pair[0].Work() + pair[1].Work()
	}
	return sum
}

// root returns the node of all plans, or nil if there are none. It starts with the rows that tie the legs together.
func (w *worker) root() *node {
	for b := range int32(w.N) {
		w.here.note(b)
	}
	if !w.here.settle() {
		return nil
	}
	w.x, w.found = make([]float64, len(w.gain)), nil
	w.separateLegs(0)
	basis := &linear.Start{Rows: slices.Concat(w.always, w.found)}
	return &node{state: &state{w.here.pack(), basis, make([]uint8, len(basis.Rows)), math.Inf(1)}, bound: math.Inf(1)}
}

// takeUp chooses a node's solver. Once a node has had the simplex method, so have its children.
func (w *worker) takeUp(n *node) {
	w.basis, w.idle = n.basis, n.idle
	if w.basis.Basic == nil &&
		(w.here.size() <= w.tree.exactNode || n.depth == 0 && w.here.size() <= w.tree.exactRoot) {
		w.basis = w.firstBasis(n.basis.Rows)
	}
	w.rough = w.basis.Basic == nil
	w.lp, w.spare = w.solvers[w.rough][0], w.solvers[w.rough][1]
}

// size measures how hard a domain is for the simplex method, by the choices left. The roads' count most.
func (d *domain) size() int {
	var choices float64
	for b := range d.N {
		choices += min(floats.Sum(d.high[d.start[b]:d.start[b+1]])-1, float64(d.T)) / blockChoices
	}
	return int(choices + floats.Sum(d.high[d.builtAt:d.pairsAt]) - floats.Sum(d.low[d.builtAt:d.pairsAt]))
}

// firstBasis has each block's best regime, the figures, and the other rows' slacks.
func (w *worker) firstBasis(rows []*row) *linear.Start {
	basis := &linear.Start{Rows: rows}
	for i, r := range rows {
		basic := int32(len(w.gain) + i)
		if r.Span == 0 {
			basic = r.Entries[len(r.Entries)-1].At
		}
		for _, e := range r.Entries {
			if i < w.N && w.here.high[e.At] != 0 && (w.here.high[basic] == 0 || w.shaken[e.At] > w.shaken[basic]) {
				basic = e.At
			}
		}
		basis.Basic = append(basis.Basic, basic)
	}
	return basis
}

// judge scores a plan by the rules themselves, and hands it in if it is legal. One that is a node's last, and misses
// by so little that Evaluate might forgive it, keeps the bound from falling below it.
func (w *worker) judge(regime func(b int) int32, last bool) {
	plan := make(flat.Plan, w.N)
	for b := range plan {
		plan[b] = w.regimes[regime(b)]
	}
	w.plan.Reset(plan)
	for b, r := range plan {
		if w.Rules.LimitsOpenings() && !w.plan.Fits(b, r.Opens, 0) {
			return
		}
	}
	score := w.plan.Score()
	if score.Excess == 0 {
		w.cutoff = w.tree.found(plan, score)
		return
	}
	broken := func(r flat.Row) bool { return r.Hard() && r.Excess(w.plan.Figures) > w.forgiveness(&r) }
	if last && w.plan.Violations <= w.Rules.MaxViolations && !slices.ContainsFunc(w.Rows, broken) {
		w.tree.doubt(score.Objective)
	}
}
