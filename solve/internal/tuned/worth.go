package tuned

import (
	"math"

	"greenup/solve/internal/flat"
	"greenup/solve/internal/graph"
)

// banned is the worth of an entry that the lane may not take.
var banned = float32(math.Inf(-1))

// appraise works out what each entry of the menus, and each block's present regime, is worth under the goal's
// prices, in typical blocks. Worths only steer moves, so the prices may go on for a while without them.
func (l *lane) appraise() {
	l.Rates(l.goal.prices, l.rates)
	for b, now := range l.Plan {
		l.held[b] = float32(l.Worth(b, now, l.rates) / l.Money)
		headroom := l.Headroom(b, l.ceiling)
		for i, end := l.menu.Of(b); i < end; i++ {
			if r := l.menu.Regimes[i]; r.Largest > headroom {
				l.worths[i] = banned
			} else {
				l.worths[i] = float32(l.Worth(b, r, l.rates) / l.Money)
			}
		}
	}
}

// restart takes up a plan.
func (l *lane) restart(plan flat.Plan) {
	l.Reset(plan)
	l.appraise()
}

func (l *lane) bans(b int, r *graph.Regime) bool { return r.Largest > l.Headroom(b, l.ceiling) }
