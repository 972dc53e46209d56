package tuned

import (
	"context"

	"greenup/solve/internal/flat"
	"greenup/solve/internal/pace"
)

// mendingWork is the number of moves that a draft is given.
const mendingWork = 60_000

// Mend balances and repairs plans from elsewhere that are nearly legal, and keeps the results for recombining.
// It reports whether one became the best. A round must have been made.
func (s *Search) Mend(ctx context.Context, drafts []flat.Plan, threads int) (better bool) {
	lanes := s.lanes[:min(len(drafts), len(s.lanes))]
	var tasks []func()
	for i, l := range lanes {
		tasks = append(tasks, func() {
			for j := i; j < len(drafts); j += len(lanes) {
				l.mend(ctx, s, drafts[j])
			}
		})
	}
	pace.Run(threads, tasks...)
	before := s.bestScore
	s.share(lanes)
	return s.bestScore.Beats(before)
}

func (l *lane) mend(ctx context.Context, s *Search, draft flat.Plan) {
	l.open(s)
	if l.restart(l.Adopt(draft)); len(l.Rows) > 0 {
		l.balance(ctx, s, mendingWork, leastBreadth)
	}
	l.repair(ctx, mendingWork/2)
	l.note()
}
