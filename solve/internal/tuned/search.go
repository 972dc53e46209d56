// Package tuned is the default search. The thesis's single-block moves are lengthened
// into chains that push neighbours aside, and valued under the bound's prices. A tabu
// search or an anneal walks by them; the results are recombined part by part; and
// a beam search evens out the periods.
//
// Its work is counted in moves, so the same sequence of rounds gives the same
// plans, unless a deadline hurries it.
package tuned

import (
	"context"
	"math"
	"slices"

	"greenup/solve/internal/bound"
	"greenup/solve/internal/flat"
	"greenup/solve/internal/graph"
	"greenup/solve/internal/menu"
	"greenup/solve/internal/pace"
)

// librarySize is the number of earlier results kept for recombining.
const librarySize = 40

// A Search improves a plan in rounds. In each, every lane makes one attempt on
// its own, and their results are then shared.
type Search struct {
	forest *flat.Forest
	seed   uint64
	start  flat.Plan
	walks  []Walk // which the lanes take in turn
	rounds int
	lanes  []*lane

	guide   *bound.Guide
	menu    *lottery
	likely  flat.Plan
	tried   bool    // a round has followed this guide
	packing float64 // the chance that an attempt packs, whatever its lane's walk

	best      snapshot
	bestScore flat.Score
	foundBy   Walk
	library   []snapshot
}

// A Walk is a way to go from plan to plan.
type Walk int

// The walks.
const (
	Tabu Walk = iota
	Anneal
)

// New returns a search by one or more walks that begins at start, or where the guide points if that is nil.
func New(f *flat.Forest, start flat.Plan, seed uint64, walks ...Walk) *Search {
	s := &Search{forest: f, seed: seed, start: start, walks: walks, foundBy: walks[0]}
	if start == nil {
		start = f.Plan(nil)
	}
	state := f.NewState(start)
	s.best, s.bestScore = snapshot{state.Plan, state.Built}, state.Score()
	return s
}

// Follow gives the search the guide for its next rounds. It needs one before the first.
func (s *Search) Follow(g *bound.Guide, threads int) {
	f := s.forest
	s.guide, s.menu = g, newLottery(f, menu.New(f, g, menu.Long, threads, s.best.plan))
	s.likely, s.tried = f.Adopt(s.menu.Round(f, g, 0)), false
	if slices.Contains(s.walks, Anneal) {
		s.packing = packChance(f, s.menu.lumpiness)
	}
	for _, l := range s.lanes { // what they learnt under rougher prices is too cautious
		l.inset = min(l.inset, waryInsets*l.firstInset)
	}
}

// Best returns the best plan so far, which the caller must not change.
func (s *Search) Best() (flat.Plan, flat.Score) { return s.best.plan, s.bestScore }

// FoundBy returns the walk that led to the best plan.
func (s *Search) FoundBy() Walk { return s.foundBy }

// Take makes a plan from elsewhere the best, if it is better.
func (s *Search) Take(plan flat.Plan, score flat.Score) {
	if score.Beats(s.bestScore) {
		state := s.forest.NewState(plan)
		s.best, s.bestScore = snapshot{state.Plan, state.Built}, score
	}
}

// Round gives each of so many lanes that much work. It returns false if no block can move.
func (s *Search) Round(ctx context.Context, lanes, threads, work int) bool {
	if len(s.menu.Movable) == 0 {
		return false
	}
	for len(s.lanes) < lanes {
		s.lanes = append(s.lanes, newLane(s.forest, graph.Mix(graph.Mix(0, s.seed), uint64(len(s.lanes)))))
	}
	var tasks []func()
	for i, l := range s.lanes[:lanes] {
		l.walk = s.walks[(s.rounds+i)%len(s.walks)]
		tasks = append(tasks, func() { l.attempt(ctx, s, work) })
	}
	pace.Run(threads, tasks...)
	s.share(s.lanes[:lanes])
	s.rounds, s.tried = s.rounds+1, true
	return true
}

// share takes in where some lanes have ended, and the best that they have found.
func (s *Search) share(lanes []*lane) {
	for _, l := range lanes {
		s.library = append(s.library, l.snapshot())
		if l.bestScore.Beats(s.bestScore) {
			l.Reset(l.best)
			s.best, s.bestScore, s.foundBy = l.snapshot(), l.bestScore, l.walk
		}
	}
	s.library = slices.Delete(s.library, 0, max(0, len(s.library)-librarySize))
}

// idle reports whether the best plan so far earns nothing. Doing nothing keeps most limits, but is no plan to build on.
func (s *Search) idle() bool { return s.bestScore.Objective == 0 }

// established reports whether the first rounds are over, and have given a legal plan.
func (s *Search) established() bool { return s.rounds > 3 && s.bestScore.Excess == 0 && !s.idle() }

// breadth returns the least that a round's beams may have.
func (s *Search) breadth() int { return leastBreadth * min(1+s.rounds/widenRounds, mostWidening) }

// bar returns the objective that a result must beat to be of use; minus infinity until the search is established.
func (s *Search) bar() float64 {
	if !s.established() {
		return math.Inf(-1)
	}
	return s.bestScore.Objective
}
