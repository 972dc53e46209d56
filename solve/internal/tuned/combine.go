package tuned

import (
	"cmp"
	"context"
	"math"
	"slices"

	"greenup/solve/internal/flat"
)

// combine looks for the set of the pool's options that leads to the best plan, and
// moves there. Meeting every period's limit at once is a subset-sum problem, at
// which single moves are poor. Here the periods are settled in turn: a beam search
// decides all options that touch the first, large ones before small, then the rest
// of those that touch the second, and so on.
func (l *lane) combine(ctx context.Context, breadth int) {
	b, options := &l.beam, l.pool.options
	// With many gains on offer the beam would chase them and lose sight of the
	// limits, so all options pay a toll that leaves only a few as gains.
	if few := 2 * l.T; len(options) > few && options[few].cost < 0 {
		toll := -options[few].cost
		for i := range options {
			options[i].cost += toll
		}
	}
	l.setLimits()
	temperatures := l.optionTemperatures()
	give := func(o *option, c change) float64 {
		t := temperatures[c.at]
		return l.giveShare * chance(o.cost, t) * float64(c.amount) * float64(c.amount) / t
	}
	for i := range options {
		for _, c := range options[i].changes {
			b.limits[c.at].give += give(&options[i], c)
		}
	}
	slices.SortStableFunc(options, func(x, y option) int {
		return cmp.Or(x.stage-y.stage, cmp.Compare(y.size, x.size))
	})
	l.findClashes()
	weights := l.openOutlook()
	b.open()
	b.narrow(breadth)
	for i := range options {
		if ctx.Err() != nil {
			return
		}
		b.branch(i, &options[i], l.clashes.with(i))
		stale := len(b.nodes) >= 2*breadth
		for _, c := range options[i].changes {
			m := &b.limits[c.at]
			m.give -= give(&options[i], c)
			stale = stale || m.give < staleGive*m.scoredGive
		}
		b.outlook.count(options[i].changes, -weights[i])
		if (i+1)%outlookLife == 0 && i < len(options)-1 {
			b.narrow(breadth)
			b.settle()
			stale = true
		}
		if stale && i < len(options)-1 {
			b.narrow(breadth)
		}
	}
	l.takeBest()
}

// openOutlook counts every option toward the outlook, by how likely it is to be wanted among those of its
// stage, and returns those weights.
func (l *lane) openOutlook() []float64 {
	options := l.pool.options
	l.beam.outlook.open(l.beam.limits, l.mostTight)
	weights := make([]float64, len(options))
	for first := 0; first < len(options); {
		var costs []float64
		for i := first; i < len(options) && options[i].stage == options[first].stage; i++ {
			costs = append(costs, options[i].cost)
		}
		t := l.temperature(costs, min(4, float64(len(costs))/8))
		for _, cost := range costs {
			weights[first] = l.giveShare * chance(cost, t) / t
			l.beam.outlook.count(options[first].changes, weights[first])
			first++
		}
	}
	return weights
}

// chance is how likely an option is to be wanted, at a temperature.
func chance(cost, temperature float64) float64 {
	return 1 / (1 + math.Exp(min(math.Abs(cost)/temperature, 50)))
}

// optionTemperatures returns, for each figure, the temperature at which a
// handful of the options that change it would be taken.
func (l *lane) optionTemperatures() []float64 {
	costs := make([][]float64, len(l.beam.limits))
	for _, o := range l.pool.options {
		for _, c := range o.changes {
			costs[c.at] = append(costs[c.at], o.cost)
		}
	}
	temperatures := make([]float64, len(costs))
	for figure := range costs {
		want := min(4, float64(len(costs[figure]))/8)
		if l.beam.limits[figure].held {
			want *= float64(l.T) / 2
		}
		temperatures[figure] = l.temperature(costs[figure], want)
	}
	return temperatures
}

func (l *lane) temperature(costs []float64, want float64) float64 {
	low, high := 0.004*l.Money, l.Money
	for range 7 {
		middle, taken := math.Sqrt(low*high), 0.0
		for _, cost := range costs {
			taken += chance(cost, middle)
		}
		if taken > want {
			high = middle
		} else {
			low = middle
		}
	}
	return high
}

// A promise is what a node of the beam should score.
type promise struct {
	node  int
	score flat.Score
}

// takeBest moves to the best of the beam's plans. Options can share roads and
// openings, so the few that promise most are tried for real.
func (l *lane) takeBest() {
	best, now := promise{-1, flat.Worst}, l.Score()
	for _, p := range l.promises(now, finalists) {
		l.tryNode(p.node)
		if score := l.scoreAfter(now); score.Beats(best.score) && !l.opensTooMuch(l.chain.shifts) {
			best = promise{p.node, score}
		}
		l.undo()
	}
	if best.node >= 0 {
		l.tryNode(best.node)
		l.weigh()
		l.keep()
	}
}

// promises returns the best so many nodes, by the exact rules, that change the plan.
func (l *lane) promises(now flat.Score, count int) (top []promise) {
	for n, node := range l.beam.nodes {
		l.change.Clear()
		violations := 0
		for i, amount := range l.beam.figuresOf(n) {
			if figure := l.beam.limits[i].figure; figure == l.Zero {
				violations = int(amount)
			} else {
				l.change.Put(figure, float64(amount))
			}
		}
		l.change.ListRows()
		score := l.ScoreAfter(now, l.change, node.net, violations)
		at := len(top)
		for at > 0 && score.Beats(top[at-1].score) {
			at--
		}
		if at < count && node.last >= 0 {
			top = slices.Insert(top, at, promise{n, score})
			top = top[:min(len(top), count)]
		}
	}
	return top
}

func (l *lane) tryNode(n int) {
	b := &l.beam
	l.begin()
	for at := b.nodes[n].last; at >= 0; at = b.links[at].before {
		for _, s := range l.pool.options[b.links[at].option].shifts {
			l.shiftTo(int(s.block), s.to)
		}
	}
}
