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
		t := temperatures[c.figure]
		return giveShare * chance(o.cost, t) * float64(c.amount) * float64(c.amount) / t
	}
	for i := range options {
		for _, c := range options[i].changes {
			b.limits[c.figure].give += give(&options[i], c)
		}
	}
	slices.SortStableFunc(options, func(x, y option) int { return cmp.Or(x.stage-y.stage, cmp.Compare(y.size, x.size)) })
	l.findClashes()

	b.open()
	b.narrow(breadth)
	for i := range options {
		if ctx.Err() != nil {
			return
		}
		b.branch(i, &options[i])
		stale := len(b.nodes) >= 2*breadth
		for _, c := range options[i].changes {
			m := &b.limits[c.figure]
			m.give -= give(&options[i], c)
			stale = stale || m.give < staleGive*m.scoredGive
		}
		if stale && i < len(options)-1 {
			b.narrow(breadth)
		}
	}
	l.takeBest()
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
			costs[c.figure] = append(costs[c.figure], o.cost)
		}
	}
	temperatures := make([]float64, len(costs))
	for figure := range costs {
		want := min(4, float64(len(costs[figure]))/8)
		if figure == l.meanFigure() {
			want *= float64(l.T) / 2
		}
		low, high := 0.004*l.Money, l.Money
		for range 7 {
			middle, taken := math.Sqrt(low*high), 0.0
			for _, cost := range costs[figure] {
				taken += chance(cost, middle)
			}
			if taken > want {
				high = middle
			} else {
				low = middle
			}
		}
		temperatures[figure] = high
	}
	return temperatures
}

// setLimits aims the figures at the goal's edges, about a mean near the present one.
func (l *lane) setLimits() {
	const far = 1e30
	b, g := &l.beam, l.goal
	now := mean(l.Volumes[:l.T])
	shift := l.Volume * meanShift * (2*l.random.unit() - 1)
	low, high := g.edges(now + shift)

	miss := l.random.between(leastMiss, mostMiss)
	firm := miss * miss / l.Money
	flow := firm * l.Volume * l.Volume
	if w := l.Rules.UnevenWeight; w > 0 {
		// A parabola that costs what the weight does when every period misses by that much.
		flow = miss * l.Volume * float64(l.T) / (3 * w)
	}
	b.limits = b.limits[:0]
	add := func(low, high, underPrice, overPrice, give float64) {
		b.limits = append(b.limits, limit{
			low: max(low, -far), high: min(high, far), underPrice: underPrice, overPrice: overPrice, give: give, finalGive: give,
		})
	}
	for t, v := range l.Volumes[:l.T] {
		give, inset := flow, 0.0
		if bandLow, bandHigh := l.Rules.Band([]float64{now + shift}); low == bandLow && low > 0 || high == bandHigh {
			// The band moves with the mean, which the beam only nearly holds still.
			give, inset = min(give, firm*l.Volume*l.Volume), min(0.2*miss*l.Volume, (high-low)/4)
		}
		add(low+inset-v, high-inset-v, g.under[t].price, g.over[t].price, give)
	}
	if l.Rules.UnevenWeight > 0 || l.Rules.FlowBand && l.Rules.FlowTarget == 0 {
		add(shift, shift, 0, 0, flow/10)
	} else {
		add(-far, far, 0, 0, flow)
	}
	add(-far, float64(l.Rules.MaxViolations-l.Violations), 0, l.violationPrice, firm)
	for t, spare := range l.OldSpare {
		add(-spare, far, g.old[t].price, 0, firm*l.Hectares*l.Hectares)
	}
}

// A promise is what a node of the beam should score.
type promise struct {
	node  int
	score flat.Score
}

// takeBest moves to the best of the beam's plans. Options can share roads and
// openings, so the few that promise most are tried for real.
func (l *lane) takeBest() {
	best := promise{-1, flat.Worst}
	for _, p := range l.promises(finalists) {
		l.tryNode(p.node)
		if score := l.scoreAfter(); score.Beats(best.score) && !l.opensTooMuch() {
			best = promise{p.node, score}
		}
		l.undo()
	}
	if best.node >= 0 {
		l.tryNode(best.node)
		l.keep()
	}
}

// promises returns the best so many nodes, by the exact rules, that change the plan.
func (l *lane) promises(count int) (top []promise) {
	for n, node := range l.beam.nodes {
		figures := l.beam.figuresOf(n)
		for t := range l.T {
			l.volumes[t] = l.Volumes[t] + float64(figures[t])
		}
		for t := range l.oldSpare {
			l.oldSpare[t] = l.OldSpare[t] + float64(figures[l.oldFigure(t)])
		}
		score := l.ScoreOf(node.net, l.volumes[:l.T], l.oldSpare, l.Violations+int(figures[l.violationFigure()]))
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
			l.shift(int(s.block), int(s.to))
		}
	}
}
