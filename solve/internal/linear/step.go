package linear

import (
	"math"
	"slices"
)

// Solve takes at most so many steps.
func (s *Simplex) Solve(steps int, cutoff float64) Status {
	for range steps {
		if s.objective < cutoff {
			return Beaten
		}
		if s.inverse.stale() {
			s.refresh()
		}
		p, miss := s.furthestOut()
		if p < 0 {
			return Optimal
		}
		s.findPivotRow(p)
		passed, ok := s.ratioTest(miss)
		if !ok {
			return Infeasible
		}
		s.pivot(p, miss, passed)
	}
	return Unfinished
}

// furthestOut returns the place of the basic variable that misses its bounds by most along the steepest edge, or -1.
func (s *Simplex) furthestOut() (place int, miss float64) {
	place, most := -1, 0.0
	for p := range s.basis {
		b := &s.basis[p]
		if over := b.x - b.high; over > primalSlack && over*over > most*b.weight {
			place, miss, most, s.leaving = p, over, over*over/b.weight, 1
		} else if under := b.low - b.x; under > primalSlack && under*under > most*b.weight {
			place, miss, most, s.leaving = p, under, under*under/b.weight, -1
		}
	}
	return place, miss
}

// findPivotRow lists how fast each free variable's reduced gain rises as the one at a place leaves.
func (s *Simplex) findPivotRow(p int) {
	clear(s.rho)
	s.rho[p] = 1
	s.work += s.inverse.solveTransposed(s.rho) + 6*s.m
	alpha, side, touched, row, length := s.alpha, s.side, s.touched[:0], s.pivotRow[:0], 0.0
	for i, r := range s.rho {
		if r*r < tiny*tiny {
			s.rho[i] = 0
			continue
		}
		length += r * r
		if r *= s.leaving; side[s.n+i] != 0 {
			row = append(row, Entry{int32(s.n + i), r})
		}
		entries := s.row(i)
		for _, e := range entries {
			if alpha[e.At] == 0 {
				touched = append(touched, e.At)
			}
			alpha[e.At] += r * e.Value
		}
		s.work += 2 * len(entries)
	}
	for _, j := range touched {
		if side[j] != 0 && alpha[j]*alpha[j] > tiny*tiny {
			row = append(row, Entry{j, alpha[j]})
		}
		alpha[j] = 0
	}
	s.touched, s.pivotRow, s.basis[p].weight = touched, row, max(length, tiny)
	s.work += 4 * len(touched)
}

// A breakpoint is where a variable's reduced gain changes sign, as the prices move.
type breakpoint struct {
	at, rate float64
	mends    float64 // so much of the miss, by going to its other bound
	variable int32
}

// ratioTest finds how far the prices can move. The variables at the breakpoints that it returns go to their
// other bounds, but for the last, which enters the basis. It fails if all of them cannot mend the miss.
func (s *Simplex) ratioTest(miss float64) (passed []breakpoint, ok bool) {
	breaks, limit := s.breaks[:0], math.Inf(1)
	for _, e := range s.pivotRow {
		rate, room := e.Value*s.side[e.At], -s.reduced[e.At]*s.side[e.At]
		if rate < leastPivot || room > limit*rate {
			continue
		}
		b := breakpoint{room / rate, rate, rate * (s.high[e.At] - s.low[e.At]), e.At}
		if breaks = append(breaks, b); b.mends >= miss {
			limit = min(limit, b.at+dualSlack/rate)
		}
	}
	s.breaks = breaks
	breaks = slices.DeleteFunc(breaks, func(b breakpoint) bool { return b.at > limit })
	slices.SortFunc(breaks, func(a, b breakpoint) int {
		if a.at < b.at {
			return -1
		}
		return 1
	})
	last := 0
	for ; last < len(breaks) && miss-breaks[last].mends > primalSlack; last++ {
		miss -= breaks[last].mends
	}
	if last == len(breaks) {
		return nil, false
	}
	// Of those that nearly tie, the largest pivot is safest. An earlier one is taken if that is still small.
	limit = breaks[last].at + dualSlack/breaks[last].rate
	for i := last + 1; i < len(breaks) && breaks[i].at <= limit; i++ {
		if limit = min(limit, breaks[i].at+dualSlack/breaks[i].rate); breaks[i].rate > breaks[last].rate {
			breaks[i], breaks[last] = breaks[last], breaks[i]
		}
	}
	for i := last - 1; i >= 0 && breaks[last].rate < 1e-3; i-- {
		if breaks[i].rate > 10*breaks[last].rate {
			last = i
		}
	}
	return breaks[:last+1], true
}

// pivot takes the step that the ratio test found.
func (s *Simplex) pivot(p int, miss float64, passed []breakpoint) {
	enters, flips := passed[len(passed)-1], passed[:len(passed)-1]
	q, step := enters.variable, max(enters.at, 0)
	clear(s.entering)
	s.addColumn(s.entering, q, 1)
	s.work += s.inverse.solve(s.entering)
	pivot := s.entering[p]
	if math.Abs(pivot*s.leaving*s.side[q]-enters.rate) > 1e-5*enters.rate { // rounding has built up
		if s.inverse.updates() == 0 {
			s.gain[q] -= s.side[q] * 1e-6 // so that another enters
		}
		s.refresh()
		return
	}
	if enters.at < 0 {
		s.gain[q] -= s.reduced[q]
	}
	for _, e := range s.pivotRow {
		s.reduced[e.At] += step * e.Value
	}
	if s.objective -= step * miss; len(flips) > 0 {
		s.flip(flips, step)
	}

	out := s.basis[p]
	bound := out.low
	if s.leaving > 0 {
		bound = out.high
	}
	rise := (out.x - bound) / pivot
	copy(s.tau, s.rho)
	s.work += s.inverse.solve(s.tau)
	entries := s.inverse.entries
	for i, a := range s.entering {
		if a*a < tiny*tiny || i == p {
			continue
		}
		b, ratio := &s.basis[i], a/pivot
		b.x -= rise * a
		if b.weight += ratio * (ratio*out.weight - 2*s.tau[i]); b.weight < 1e-4 {
			b.weight = 1e-4
		}
		entries = append(entries, Entry{int32(i), a})
	}
	s.inverse.entries = entries
	s.inverse.end(int32(p), pivot)

	j := out.variable
	if s.place[j], s.x[j], s.side[j], s.reduced[j] = -1, bound, -s.leaving, step*s.leaving; out.low == out.high {
		s.side[j] = 0
	}
	s.basis[p] = basic{s.x[q] + rise, s.low[q], s.high[q], max(out.weight/(pivot*pivot), 1e-4), q}
	s.place[q], s.side[q], s.reduced[q] = int32(p), 0, 0
}

// flip sends the variables whose breakpoints a step has passed to their other bounds.
func (s *Simplex) flip(passed []breakpoint, step float64) {
	clear(s.shifted)
	for _, b := range passed {
		j, to := b.variable, s.low[b.variable]
		if s.side[j] = -s.side[j]; s.side[j] < 0 {
			to = s.high[j]
		}
		s.move(j, to)
		s.objective += (step - b.at) * b.mends
	}
	s.follow()
}
