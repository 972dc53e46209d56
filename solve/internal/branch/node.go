package branch

import (
	"math"
	"slices"

	"greenup/solve/internal/linear"
)

// A node is the plans of a state that give one answer to a split.
type node struct {
	*state
	split split
	side  int
	bound float64
	moves float64 // as in its candidate
	depth int
}

// A state is where the work on a node ended, and its children begin. It never changes.
type state struct {
	domain  packed
	basis   *linear.Start
	idle    []uint8 // for each row, the solves since it last bound
	relaxed float64 // the programme's own bound
}

// bytes returns about how much memory a node takes, with half of its state.
func (n *node) bytes() int { return 200 + 4*len(n.domain.bits) + len(n.idle) + n.basis.Bytes()/2 }

// expand works on a node, and returns the nodes that hold all its plans that are worth finding.
func (w *worker) expand(n *node) []*node {
	d := w.here
	if d.unpack(n.domain); !d.answer(n.split, n.side) {
		return nil
	}
	w.takeUp(n)
	bound := w.tighten(n)
	if n.moves > 0 {
		w.history.learn(n.split, n.side, n.moves, max(0, n.relaxed-max(w.relaxed, w.cutoff)))
	}
	if bound <= w.cutoff {
		return nil
	}
	if w.pricing.fix(d, w.cutoff); !d.settle() {
		return nil
	}
	if d.anySplit().kind == noSplit {
		w.judge(func(b int) int32 { return w.start[b] + int32(slices.Index(d.high[w.start[b]:], 1)) }, true)
		return nil
	}
	w.lp.Narrow(d.low, d.high)
	c, bounds := w.choose(bound)
	var children []*node
	from := w.save(w.pending)
	for side, bound := range bounds {
		if bound > w.cutoff {
			children = append(children, &node{from, c.split, side, bound, c.moves[side], n.depth + 1})
		}
	}
	return children
}

// tighten solves a node's programme, and again with the rows that this breaks, while that pays. It returns
// the node's bound, and leaves the last prices in the pricing.
// Below the root, the simplex method leaves those rows to the children.
func (w *worker) tighten(n *node) (bound float64) {
	const (
		rootRounds, leastRootRounds = 30, 6
		// Rounds end once one takes off less than this share of the bound's lead.
		stalled = 0.002
	)
	gain, rounds := w.shaken, 0
	if n.depth == 0 {
		rounds = rootRounds
	} else if w.rough || w.diving {
		rounds = 1
	}
	bound, w.pending = n.bound, nil
	for round := 0; ; round++ {
		w.lp.Load(w.basis, gain, w.here.low, w.here.high)
		status, before := w.solve(round, n.depth), w.relaxed
		w.relaxed = w.prove(w.lp, w.here, status)
		if bound = min(bound, w.relaxed); bound <= w.cutoff {
			return bound
		}
		if w.look(w.lp.Values()); w.ctx.Err() != nil || status != linear.Optimal && !w.rough {
			return bound
		}
		mixed := slices.ContainsFunc(w.chosen, func(chosen []int32) bool { return len(chosen) != 1 })
		if !mixed {
			w.judge(func(b int) int32 { return w.chosen[b][0] }, false)
		}
		stalls := round >= leastRootRounds && before-w.relaxed < stalled*min(bound-w.cutoff, math.Abs(bound)/50)
		enough := round >= rounds || stalls || n.depth == 0 && w.work() > w.tree.rootWork
		if mixed && enough || round >= rootRounds {
			if rounds == 0 {
				w.pending = w.separate(w.here)
			}
			return bound
		}
		more := w.unseen(w.separate(w.here))
		if len(more) == 0 && status == linear.Optimal {
			if bound-w.cutoff > 2*w.shake || &gain[0] == &w.gain[0] {
				return bound
			}
			gain = w.gain // only the shaking may keep it open
		}
		s := w.save(more)
		w.basis, w.idle = s.basis, s.idle
	}
}

// solve gives the solver its steps for a round.
// The simplex method has all that it needs, unless it goes round in circles.
func (w *worker) solve(round, depth int) linear.Status {
	const stride, mostStrides, nodeStrides = 64, 10, 2
	strides := 16 + len(w.basis.Rows)/3
	if w.rough && depth == 0 {
		strides = min(1+round, mostStrides)
	} else if w.rough {
		strides = nodeStrides
	}
	for range strides {
		if status := w.lp.Solve(stride, w.cutoff-w.shake); status != linear.Unfinished || w.ctx.Err() != nil {
			return status
		}
	}
	return linear.Unfinished
}

// unseen leaves out the rows that the programme has already, which a rough solution may still break.
func (w *worker) unseen(rows []*row) []*row {
	if !w.rough {
		return rows
	}
	seen := make(map[uint64]bool, len(w.basis.Rows))
	for _, r := range w.basis.Rows {
		seen[r.Key] = true
	}
	return slices.DeleteFunc(rows, func(r *row) bool { return seen[r.Key] })
}

// save returns the present state with more rows, and without those that have long been idle.
func (w *worker) save(more []*row) *state {
	var mostIdle uint8
	if w.rough {
		mostIdle = 1
	}
	keep := func(i int) bool { return i < len(w.always) || w.idle[i] < mostIdle }
	s := &state{domain: w.here.pack(), basis: w.lp.Save(keep, more), relaxed: w.relaxed}
	s.idle = make([]uint8, 0, len(s.basis.Rows))
	for i, idle := range w.idle {
		if w.lp.Binds(i) {
			s.idle = append(s.idle, 0)
		} else if keep(i) {
			s.idle = append(s.idle, min(idle+1, mostIdle))
		}
	}
	s.idle = s.idle[:cap(s.idle)]
	return s
}
