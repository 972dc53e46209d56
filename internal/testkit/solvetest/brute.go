package solvetest

import (
	"iter"
	"math"
	"slices"

	"greenup/solve"
)

// Schedules yields every schedule that the blocks' own restrictions allow. It
// reuses one slice.
func Schedules(p *solve.Problem) iter.Seq[solve.Schedule] {
	return func(yield func(solve.Schedule) bool) {
		s := make(solve.Schedule, len(p.Blocks))
		var fill func(b int) bool
		fill = func(b int) bool {
			if b == len(s) {
				return yield(s)
			}
			for s[b] = 0; s[b] <= p.Periods; s[b]++ {
				if p.Allowed(b, s[b]) && !fill(b+1) {
					return false
				}
			}
			return true
		}
		fill(0)
	}
}

// Optimum evaluates every schedule and returns the best legal one with its
// objective; nil and minus infinity when none is legal.
func Optimum(p *solve.Problem) (best solve.Schedule, objective float64) {
	objective = math.Inf(-1)
	for s := range Schedules(p) {
		if e := solve.Evaluate(p, s); e.Feasible() && e.Objective > objective {
			best, objective = slices.Clone(s), e.Objective
		}
	}
	return best, objective
}

// Close reports whether two sums of money agree to about six figures.
func Close(a, b float64) bool {
	return a == b || math.Abs(a-b) <= 1e-6*max(1, min(math.Abs(a), math.Abs(b)))
}
