package tuned

import (
	"context"
	"slices"

	"greenup/solve/internal/flat"
)

const (
	// fewBlocks is the size up to which every plan passed through is scored.
	fewBlocks = 64
	// trailLength is the number of snapshots kept from one anneal.
	trailLength = 12
)

// A lane is one thread's share of the search.
type lane struct {
	*flat.State
	menu   *menu
	goal   *goal
	random random
	chain  chain
	cursor int     // in menu.movable
	strain float64 // of the present plan

	strict         bool // no neighbours may be cut close together
	counting       bool // some may, so moves count violations
	violationPrice float64

	volumes, oldSpare []float64 // scratch

	trail []snapshot
	parts parts
	pool  pool
	beam  beam

	best      flat.Plan
	bestScore flat.Score
}

func newLane(f *flat.Forest, seed uint64) *lane {
	own := *f // so that the lane can ban cuts
	l := &lane{State: own.NewState(f.Plan(nil)), goal: newGoal(f), random: random(seed), bestScore: flat.Worst}
	l.chain.touched = make([]uint64, f.N)
	l.parts.seen = make([]uint64, f.N+len(f.Parent))
	l.volumes, l.oldSpare, l.best = slices.Clone(l.Volumes), slices.Clone(l.OldSpare), slices.Clone(l.Plan)
	l.counting = f.Rules.Pairwise() && f.Rules.MaxViolations > 0
	l.strict = f.Rules.Pairwise() && !l.counting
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

// attempt anneals, takes over what is better in the search's leading plans,
// balances the result, and repairs it if need be. Its work is counted in moves.
func (l *lane) attempt(ctx context.Context, s *Search, work int) {
	l.menu, l.trail, l.Allowed = s.menu, l.trail[:0], s.forest.Allowed
	l.goal.prices = s.guide.Prices.Clone()
	balancing := 0
	if l.goal.binds() {
		balancing = min(int(float64(work)*balanceShare), mostBalancing)
	}

	heat := l.Money * max(1, roomyPeriod*float64(l.T)/float64(l.N))
	c := cooling{
		hot: heat * l.random.between(leastHot, mostHot), cold: l.Money * cold,
		soft: firstStiffness, stiff: l.random.between(leastLastStiffness, mostLastStiffness),
		overfill: l.random.between(leastOverfill, mostOverfill),
	}
	l.Reset(l.start(s))
	l.anneal(ctx, work-balancing, c)
	l.trail = append(l.trail, l.snapshot())
	nearest, miss := l.trail[len(l.trail)-1].plan, l.Score()

	if ctx.Err() != nil {
		return
	}
	if s.rounds > 0 && l.random.unit() < recombineChance {
		l.aim(recombineStiffness*l.Money, 0)
		l.absorb(s.best)
		for _, other := range s.library[max(0, len(s.library)-recentResults):] {
			l.absorb(other)
		}
		l.note()
	}
	for pass := 0; pass < balancePasses && balancing > 0 && ctx.Err() == nil; pass++ {
		l.balance(ctx, s.library, balancing/balancePasses)
		l.note()
		if score := l.Score(); score.Beats(miss) {
			nearest, miss = slices.Clone(l.Plan), score
		}
	}
	if miss.Excess > 0 {
		l.Reset(nearest)
		l.repair(ctx, min(int(float64(work)*repairShare), mostBalancing))
		l.note()
	}
}

// start draws the plan that an anneal begins at. Single blocks can hardly move a dear trunk road
// to another period, so the anneals begin with different roads, and recombining keeps the best of each.
func (l *lane) start(s *Search) flat.Plan {
	switch {
	case s.rounds == 0 && s.start != nil || s.rounds > 0 && l.random.unit() < resumeChance:
		return s.best.plan
	case l.random.unit() < roundChance:
		threshold := leastBuilt + (mostBuilt-leastBuilt)*l.random.unit()
		return l.Adopt(l.Schedule(s.guide.Round(l.Forest, float32(threshold))))
	}
	return s.likely
}

// balance gathers cheap moves and combines them so as to meet the limits on whole periods.
func (l *lane) balance(ctx context.Context, library []snapshot, work int) {
	l.aim(balanceStiffness*l.Money, 0)
	l.openPool()
	for range max(min(20*l.N, 20_000), min(60*l.N, work/8)) {
		if l.propose() {
			l.putBy()
		}
		l.undo()
	}
	for _, snapshots := range [][]snapshot{l.trail, library} {
		for _, other := range snapshots[max(0, len(snapshots)-work/(4*l.N)):] {
			l.eachPart(other, func() {
				l.putBy()
				l.undo()
			})
		}
	}
	l.pool.trim()
	l.combine(ctx, min(max(work/(len(l.pool.options)+1), leastBreadth), mostBreadth))
}
