package tuned

import (
	"context"
	"math"
	"slices"

	"greenup/solve/internal/flat"
	"greenup/solve/internal/graph"
)

const (
	// fewBlocks is the size up to which every plan passed through is scored.
	fewBlocks = 64
	// trailLength is the number of snapshots kept from one walk.
	trailLength = 12
)

// A lane is one thread's share of the search.
type lane struct {
	*flat.State
	temper
	menu   *lottery
	goal   *goal
	random random
	chain  chain
	change *flat.Change // of the move last weighed
	cursor int          // in menu.Movable

	rates        []float64 // on the figures, when the worths were appraised
	worths, held []float32 // by entry of the menus, and by block
	ceiling      float64   // cuts above it are banned for the rest of the attempt

	strict         bool // no neighbours may be cut close together
	counting       bool // some may, so moves count violations
	violationPrice float64

	walk      Walk // of the present attempt
	memory    memory
	shortlist shortlist

	trail   []snapshot
	parts   parts
	pool    pool
	clashes clashes
	windows []graph.PeriodSet // sets of periods that a move may be asked to leave alone
	beam    beam

	inset     float64 // how far inside their limits the rows that must hold are aimed
	best      flat.Plan
	bestScore flat.Score
}

func newLane(f *flat.Forest, seed uint64) *lane {
	l := &lane{
		State:     f.NewState(f.Plan(nil)),
		goal:      newGoal(f),
		change:    f.NewChange(),
		random:    random(seed),
		bestScore: flat.Worst,
	}
	l.chain.touched = make([]uint64, f.N)
	l.parts.seen = make([]uint64, f.N+len(f.Parent))
	l.rates, l.held, l.best = make([]float64, len(l.Figures)), make([]float32, f.N), slices.Clone(l.Plan)
	l.counting = f.Rules.Pairwise() && f.Rules.MaxViolations > 0
	l.strict = f.Rules.Pairwise() && !l.counting
	manyRegimes := func(g *graph.Graph) bool { return g.Paths > float64(f.Stride) }
	if l.temper = loose; len(f.Rows) > looseRows*f.T || slices.ContainsFunc(f.Graphs, manyRegimes) {
		l.temper = tangled
	}
	l.inset, l.goal.total.share = waryInsets*l.firstInset, l.totalStiffness
	l.goal.firmness = math.Pow(min(max(1, float64(f.N)/l.crowded), mostCrowding), 1.5)
	for t := range f.T {
		earlier := graph.Span(0, t-1)
		l.windows = append(l.windows, earlier, earlier.Or(graph.Span(t+shortWindow, f.T-1)))
	}
	l.violationPrice = firstViolationPrice * f.Money
	return l
}

// note keeps the present plan if it is the best so far.
func (l *lane) note() {
	if score := l.Score(); score.Beats(l.bestScore) {
		l.bestScore = score
		copy(l.best, l.Plan)
	}
}

// wary reports whether the lane has yet to find a legal plan that is worth building on.
func (l *lane) wary() bool { return l.bestScore.Excess > 0 || l.bestScore.Objective == 0 }

// open readies the lane for an attempt under the search's guide.
func (l *lane) open(s *Search) {
	l.menu, l.trail, l.ceiling = s.menu, l.trail[:0], l.Ceiling
	l.goal.open(s.guide.Prices, l.inset, l.cheapInset*l.random.unit(), l.wary())
	l.worths = slices.Grow(l.worths[:0], len(s.menu.Regimes))[:len(s.menu.Regimes)]
}

// attempt walks, takes over what is better in the search's leading plans,
// balances the result, and repairs it if need be. Its work is counted in moves.
func (l *lane) attempt(ctx context.Context, s *Search, work int) {
	l.open(s)
	balancing := 0
	if len(l.Rows) > 0 {
		balancing = min(int(float64(work)*balanceShare*min(1, l.crowded/float64(l.N))), mostBalancing)
	}
	if balancing > 0 && s.established() && l.random.unit() < l.polish {
		l.walk = s.foundBy
		l.restart(s.best.plan)
		l.balance(ctx, s, balancing, s.breadth())
		return
	}

	if s.packing > 0 && s.rounds > 0 && l.random.unit() < s.packing {
		l.walk = Anneal
		if l.restart(s.best.plan); s.idle() {
			l.restart(l.start(s))
		}
		l.pack(ctx, work-balancing, newScales(l.Forest, l.Figures, l.drawLevel(s)))
		if now := l.Score(); now.Excess > 0 || now.Objective < s.bestScore.Objective-packPatience*l.Money {
			return
		}
	} else {
		c := l.drawCourse(s.guide, work)
		if l.restart(l.start(s)); l.walk == Tabu {
			l.tabu(ctx, work-balancing, c)
		} else {
			l.anneal(ctx, work-balancing, c)
		}
	}
	l.trail = append(l.trail, l.snapshot())
	nearest, miss := l.trail[len(l.trail)-1].plan, l.Score()
	if ctx.Err() != nil {
		return
	}
	if s.rounds > 0 && l.random.unit() < l.recombine {
		l.absorb(s)
	}
	if balancing > 0 {
		l.balance(ctx, s, balancing, s.breadth())
	}
	if now := l.Score(); now.Excess > 0 && l.hope(now) > s.bar()-l.patience*l.Money {
		if miss.Beats(now) {
			l.restart(nearest)
		}
		l.repair(ctx, min(int(float64(work)*repairShare), mostBalancing))
		l.note()
	}
}

// start draws the plan that a walk begins at. Single blocks can hardly move a dear trunk road
// to another period, so the walks begin with different roads, and recombining keeps the best of each.
func (l *lane) start(s *Search) flat.Plan {
	resume := l.resume / (s.menu.lumpiness * s.menu.lumpiness) // a lumpy forest gains more from fresh starts
	switch {
	case s.rounds == 0 && s.start != nil || s.tried && l.random.unit() < resume && !s.idle():
		return s.best.plan
	case l.random.unit() < roundChance:
		threshold := leastBuilt + (mostBuilt-leastBuilt)*l.random.unit()
		return l.Adopt(s.menu.Round(l.Forest, s.guide, float32(threshold)))
	}
	return s.likely
}
