package tuned

import (
	"context"
	"slices"
)

// banOversized takes out the cuts that alone overfill their period by more than a share,
// and bans every such cut for the rest of the attempt. No single move would take one
// out, as the period that it leaves empty is strained even more.
func (l *lane) banOversized(share float64) {
	high := l.Highest(l.Figures) * (1 + share)
	found := false
	for b, r := range l.Plan {
		if r.Largest > l.Headroom(b, high) {
			l.Move(b, l.Graphs[b].Least)
			found = true
		}
	}
	if found {
		l.shortlist.moves = l.shortlist.moves[:0]
		l.ceiling = min(l.ceiling, high)
		l.appraise()
	}
}

// breaksBan reports whether the move being tried makes a banned cut.
func (l *lane) breaksBan() bool {
	return slices.ContainsFunc(l.chain.shifts, func(s shift) bool { return l.bans(int(s.block), s.to) })
}

// repair judges moves by the rules themselves, for when prices and balancing have left the plan
// illegal. It takes those that lessen the excess and, once there is none, improves among legal plans: a
// tabu lane by descent, and any other by annealing.
func (l *lane) repair(ctx context.Context, moves int) {
	now, batches := l.Score(), max(moves/batch, repairBans)
	for i := 0; i < batches && ctx.Err() == nil; i++ {
		if now.Excess > 0 && i > 0 && i%(batches/repairBans) == 0 {
			l.banOversized(0)
			now = l.Score()
		}
		temperature := cold * l.Money * (1 - float64(i)/float64(batches))
		if l.walk == Tabu {
			temperature = 0
		}
		for range batch {
			if l.propose(l.window()) {
				score := l.scoreAfter(now)
				if score.Excess < now.Excess ||
					score.Excess == now.Excess && score.Objective-now.Objective > -temperature*l.random.exponential() {
					l.keep()
					now = score
					continue
				}
			}
			l.undo()
		}
	}
	l.Reset(l.Plan)
}
