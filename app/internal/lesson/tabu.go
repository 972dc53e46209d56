package lesson

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"greenup/internal/words"
	"greenup/solve"
	"greenup/solve/estate"
)

// MostMoves is the limit on those of one search.
const MostMoves = 500

// A Move gives one block another period, which may be solve.Never.
type Move struct{ Block, Period int }

// Wait is the step of a search in which every block that could move is tabu.
var Wait = Move{Block: -1}

// MostTenure returns the longest tenure that can matter, with which each block has moved before any moves again.
func (l *Lesson) MostTenure() int { return len(l.IDs) }

// Then returns the work after one more move.
func (w Work) Then(m Move) Work {
	w.Moves = append(slices.Clip(w.Moves), m)
	return w
}

// Tabu returns the number of steps for which a block must yet stay as it is.
func (w Work) Tabu(block int) int {
	for ago := range min(w.Tenure, len(w.Moves)) {
		if w.Moves[len(w.Moves)-1-ago].Block == block {
			return w.Tenure - ago
		}
	}
	return 0
}

func (m Move) on(plan estate.Schedule) estate.Schedule {
	if m != Wait {
		plan = slices.Clone(plan)
		plan[m.Block] = once(m.Period)
	}
	return plan
}

// plans returns the one that a search starts from, and the one after each move.
func (w Work) plans() []estate.Schedule {
	plans := []estate.Schedule{w.Plan}
	for i, m := range w.Moves {
		plans = append(plans, m.on(plans[i]))
	}
	return plans
}

// A Walk is the course of a search. Its lists have the start, and then each step.
type Walk struct {
	Plan    estate.Schedule // the last
	Incomes []float64
	Best    []float64 // of the legal plans so far; NaN until there is one
}

// Walk follows a search from its start.
func (l *Lesson) Walk(w Work) (walk Walk) {
	best := math.NaN()
	for _, walk.Plan = range w.plans() {
		e := estate.Evaluate(l.Problem, walk.Plan)
		if e.Feasible() && !(e.Objective <= best) {
			best = e.Objective
		}
		walk.Incomes, walk.Best = append(walk.Incomes, e.Objective), append(walk.Best, best)
	}
	return walk
}

// A Choice is a move that the rules allow, with what it adds to the income.
type Choice struct {
	Move
	Change float64
	Tabu   int // the steps for which it is not to be taken
}

// clashes counts the breaches that no move may add to. A search may leave the flow band, as it could seldom move
// otherwise, but a plan outside it is never the best so far.
func clashes(e *estate.Evaluation) int {
	n := len(e.Violations)
	for _, b := range e.Breaches {
		if b.Rule != solve.RuleTarget && b.Rule != solve.RuleGreenup {
			n++
		}
	}
	return n
}

// Choices returns the moves from where a search stands: the best first, and those that are tabu last.
func (l *Lesson) Choices(w Work) (choices []Choice) {
	plan := w.plans()[len(w.Moves)]
	now, periods := estate.Evaluate(l.Problem, plan), plan.FirstPeriods()
	for b := range plan {
		for period := solve.Never; period <= l.Periods; period++ {
			if period == periods[b] {
				continue
			}
			if e := now.Amend(l.Problem, b, plan[b], once(period)); clashes(e) <= clashes(now) {
				choices = append(choices, Choice{Move{b, period}, rounded(e.Objective-now.Objective, 6), w.Tabu(b)})
			}
		}
	}
	slices.SortStableFunc(choices, func(a, b Choice) int {
		return cmp.Or(min(a.Tabu, 1)-min(b.Tabu, 1), cmp.Compare(b.Change, a.Change))
	})
	return choices
}

// Next returns the move that the search itself takes: the best that is not tabu, even at a loss.
func (l *Lesson) Next(w Work) Move {
	if choices := l.Choices(w); len(choices) > 0 && choices[0].Tabu == 0 {
		return choices[0].Move
	}
	return Wait
}

// Pick returns the work after a move of the learner's own, or else a note of why that cannot be taken.
func (l *Lesson) Pick(w Work, m Move) (next Work, note string) {
	if len(w.Moves) >= MostMoves {
		return w, fmt.Sprintf("The search has had its %d steps. Go back, or reset it.", MostMoves)
	}
	if m == Wait {
		return w.Then(m), "Every move is tabu or barred, so the search waits a step."
	}
	if steps := w.Tabu(m.Block); steps > 0 {
		return w, fmt.Sprintf("%s is tabu for %s yet.", l.IDs[m.Block], words.Count(steps, "step"))
	}
	if !slices.ContainsFunc(l.Choices(w), func(c Choice) bool { return c.Move == m }) {
		plan := w.Then(m).plans()[len(w.Moves)+1]
		return w, "That move is barred: " + l.fault(plan, estate.Evaluate(l.Problem, plan)) + "."
	}
	return w.Then(m), ""
}

// Cycle returns the number of steps after which the search has come back to the same plan with the same blocks tabu,
// by its own moves alone, so that it will go round for ever. It is 0 if it has not.
func (l *Lesson) Cycle(w Work) int {
	plans, last := w.plans(), len(w.Moves)
	for step := last - 1; step >= 0; step-- {
		then := w
		if then.Moves = w.Moves[:step]; !plans[step].Equal(plans[last]) || !l.sameTabu(then, w) {
			continue
		}
		for ; len(then.Moves) < last; then.Moves = w.Moves[:len(then.Moves)+1] {
			if l.Next(then) != w.Moves[len(then.Moves)] {
				return 0
			}
		}
		return last - step
	}
	return 0
}

func (l *Lesson) sameTabu(a, b Work) bool {
	for block := range l.IDs {
		if a.Tabu(block) != b.Tabu(block) {
			return false
		}
	}
	return true
}

// walkTo returns a search that meets a plan as good as the best: its own moves under the shortest tenure that soon
// gets there or, failing that, the moves that undo the start and then make the best.
func (l *Lesson) walkTo(best estate.Schedule, value float64) Work {
	const patience = 40
	for tenure := l.Start().Tenure; tenure <= min(l.MostTenure(), l.Tenure+6); tenure++ {
		w := Work{Plan: l.opening, Tenure: tenure}
		for ; len(w.Moves) < patience; w = w.Then(l.Next(w)) {
			if l.Walk(w).Best[len(w.Moves)] >= value-slack(value) {
				return w
			}
		}
	}
	w, from, to := Work{Plan: l.opening}, l.opening.FirstPeriods(), best.FirstPeriods()
	for b := range to {
		if from[b] != to[b] && from[b] != solve.Never {
			w = w.Then(Move{b, solve.Never})
		}
	}
	for b := range to {
		if from[b] != to[b] && to[b] != solve.Never {
			w = w.Then(Move{b, to[b]})
		}
	}
	return w
}
