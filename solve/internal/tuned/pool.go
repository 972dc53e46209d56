package tuned

import (
	"cmp"
	"math"
	"slices"

	"greenup/solve/internal/flat"
)

// An option is a move that has been tried from the present plan and put by.
type option struct {
	shifts  []shift
	changes []change
	delays  []delay
	key     uint64
	cost    float64 // priced; negative for a gain
	net     float64 // change in net income
	stage   int     // that of the first period it touches
	size    float32 // of its change to that period
}

// A change is what a move adds to one figure. The figures are each period's volume,
// their mean, the number of violations, and each period's spare old forest.
type change struct {
	figure int32
	amount float32
}

func (l *lane) meanFigure() int      { return l.T }
func (l *lane) violationFigure() int { return l.T + 1 }
func (l *lane) oldFigure(t int) int  { return l.T + 2 + t }

// A delay is a leg that a move lets be built later.
type delay struct {
	leg int32
	to  uint8
}

// A pool gathers the cheapest moves from one plan, so many for each stage.
type pool struct {
	options  []option
	stageOf  []int     // by period
	quota    int       // options for each stage
	ceilings []float64 // by stage: options that cost more would not be kept
	ceiling  float64   // the highest of those
	trimAt   int
	seen     map[uint64]bool
	built    []uint8 // the legs' periods before any option

	shifts  []shift // backing for the options' slices
	changes []change
	delays  []delay
}

// openPool empties the pool and draws the order in which periods will be settled:
// roughly from early to late, as early moves cost most, with unpriced periods last.
func (l *lane) openPool() {
	order, rank := make([]int, l.T), make([]float64, l.T)
	for t := range order {
		order[t], rank[t] = t, l.Discount[t]*l.random.between(1, 3)
		if l.goal.over[t].price+l.goal.under[t].price == 0 {
			rank[t] -= 100
		}
	}
	slices.SortFunc(order, func(t, u int) int { return cmp.Compare(rank[u], rank[t]) })

	p := &l.pool
	quota := min(100, 2000/l.T)
	*p = pool{
		options: p.options[:0], stageOf: make([]int, l.T), quota: quota, trimAt: 4 * quota,
		ceilings: slices.Repeat([]float64{math.Inf(1)}, l.T), ceiling: math.Inf(1),
		seen: map[uint64]bool{}, built: append(p.built[:0], l.Built...),
		shifts: p.shifts[:0], changes: p.changes[:0], delays: p.delays[:0],
	}
	for stage, t := range order {
		p.stageOf[t] = stage
	}
}

// trim keeps the cheapest options of each stage.
func (p *pool) trim() {
	slices.SortFunc(p.options, func(a, b option) int { return cmp.Or(cmp.Compare(a.cost, b.cost), cmp.Compare(a.key, b.key)) })
	counts := make([]int, len(p.ceilings))
	p.options = slices.DeleteFunc(p.options, func(o option) bool {
		if counts[o.stage]++; counts[o.stage] == p.quota {
			p.ceilings[o.stage] = o.cost
		}
		return counts[o.stage] > p.quota
	})
	p.trimAt, p.ceiling = 2*len(p.options)+p.quota, slices.Max(p.ceilings)
}

// putBy adds the move being tried to the pool, if it is cheap and new.
func (l *lane) putBy() {
	p := &l.pool
	o := option{cost: -l.chain.gain, stage: l.T - 1}
	for _, s := range l.chain.shifts {
		// Keys are combined by exclusive or, so sets of moves that lead to the same plan have the same key.
		block := flat.Mix(0, uint64(s.block))
		o.key ^= flat.Mix(block, uint64(s.from)) ^ flat.Mix(block, uint64(s.to))
		for _, t := range [2]uint8{s.from, s.to} {
			if int(t) < l.T {
				o.stage = min(o.stage, p.stageOf[t])
			}
		}
	}
	if o.cost >= p.ceilings[o.stage] || o.key == 0 || p.seen[o.key] {
		return
	}
	p.seen[o.key] = true
	o.net, o.changes, o.delays = l.netChange(), l.listChanges(), l.listDelays()
	for _, c := range o.changes {
		if int(c.figure) < l.T && p.stageOf[c.figure] == o.stage {
			o.size = max(c.amount, -c.amount)
		}
	}
	p.shifts = append(p.shifts, l.chain.shifts...)
	o.shifts = p.shifts[len(p.shifts)-len(l.chain.shifts):]
	if p.options = append(p.options, o); len(p.options) >= p.trimAt {
		p.trim()
	}
}

func (l *lane) listChanges() []change {
	p := &l.pool
	start := len(p.changes)
	add := func(figure int, amount float64) {
		if amount != 0 {
			p.changes = append(p.changes, change{int32(figure), float32(amount)})
		}
	}
	l.figuresAfter()
	for t := range l.T {
		add(t, l.volumes[t]-l.Volumes[t])
	}
	add(l.meanFigure(), mean(l.volumes[:l.T])-mean(l.Volumes[:l.T]))
	add(l.violationFigure(), float64(l.chain.violations))
	for t, spare := range l.oldSpare {
		add(l.oldFigure(t), spare-l.OldSpare[t])
	}
	return p.changes[start:]
}

func (l *lane) listDelays() []delay {
	p := &l.pool
	start := len(p.delays)
	for _, s := range l.chain.shifts {
		for leg := l.Leg[s.block]; l.Built[leg] > p.built[leg]; leg = l.Parent[leg] {
			d := delay{leg, l.Built[leg]}
			if slices.Contains(p.delays[start:], d) {
				break
			}
			p.delays = append(p.delays, d)
		}
	}
	return p.delays[start:]
}
