package tuned

import (
	"cmp"
	"math"
	"slices"

	"greenup/solve/internal/graph"
)

// An option is a move that has been tried from the present plan and put by.
type option struct {
	shifts     []shift
	changes    []change // to the figures that rows limit
	key        uint64
	violations int
	net        float64 // added to the objective
	regret     float64 // what it loses under the prices
	cost       float64 // that, and its tolls
	stage      int     // that of the first period it touches
	size       float32 // of its change to that period
	delays     []delay
}

// A change is what a move adds to one figure.
type change struct {
	at     int32
	amount float32
}

// A delay is a leg that a move lets be built later.
type delay struct {
	leg int32
	to  uint8
}

// A pool gathers the cheapest moves from one plan, so many for each period.
type pool struct {
	options  []option
	stageOf  []int             // by period
	before   []graph.PeriodSet // by stage: the periods of the earlier ones
	quota    int               // options for each stage
	ceilings []float64         // by stage: options that cost more would not be kept
	trimAt   int
	seen     map[uint64]bool

	shifts  []shift // backing for the options' slices
	changes []change
	delays  []delay
	built   []uint8 // the legs' periods before any option
}

// drawOrder returns the periods in the order in which they are settled: roughly from early to late, as early moves cost
// most and would otherwise be crowded out. One that others are compared with comes sooner, and one with no price last.
func (l *lane) drawOrder() []int {
	order, rank, compared := make([]int, l.T), make([]float64, l.T), make([]float64, l.T)
	var priced graph.PeriodSet
	for i, price := range l.goal.prices {
		if g := l.Given[i]; price > 0 {
			if priced.Add(g.Period - 1); g.From == g.To && g.From > 0 {
				priced.Add(g.From - 1)
				compared[g.From-1]++
			}
		}
	}
	for t := range order {
		if order[t], rank[t] = t, l.Discount[t]*l.random.between(1, shuffle)*max(1, compared[t]); !priced.Has(t) {
			rank[t] = -1 / rank[t]
		}
	}
	slices.SortFunc(order, func(t, u int) int { return cmp.Compare(rank[u], rank[t]) })
	return order
}

// openPool empties the pool and draws its stages.
// A pass with little work gets a small one, or its beam would take far more.
func (l *lane) openPool(work int) {
	p := &l.pool
	quota := min(max(work/workAnOption, leastQuota), mostQuota, mostOptions/l.T)
	*p = pool{
		options:  p.options[:0],
		stageOf:  make([]int, l.T),
		quota:    quota,
		trimAt:   4 * quota,
		ceilings: slices.Repeat([]float64{math.Inf(1)}, l.T),
		seen:     map[uint64]bool{},
		shifts:   p.shifts[:0],
		changes:  p.changes[:0],
		delays:   p.delays[:0],
		built:    append(p.built[:0], l.Built...),
	}
	var settled graph.PeriodSet
	for stage, t := range l.drawOrder() {
		p.stageOf[t] = stage
		p.before = append(p.before, settled)
		settled.Add(t)
	}
}

// trim keeps the cheapest options of each stage.
func (p *pool) trim() {
	slices.SortFunc(p.options, func(a, b option) int {
		return cmp.Or(cmp.Compare(a.cost, b.cost), cmp.Compare(a.key, b.key))
	})
	counts := make([]int, len(p.ceilings))
	p.options = slices.DeleteFunc(p.options, func(o option) bool {
		if counts[o.stage]++; counts[o.stage] == p.quota {
			p.ceilings[o.stage] = o.cost
		}
		return counts[o.stage] > p.quota
	})
	p.trimAt = 2*len(p.options) + p.quota
}

// putBy adds the move being tried to the pool, if it is cheap and new.
func (l *lane) putBy() {
	p := &l.pool
	o := option{key: l.chain.key(), regret: -l.chain.gain, cost: -l.chain.gain, stage: l.T - 1}
	for _, s := range l.chain.shifts {
		p.compare(&o, s.from, s.to, l.cutToll*l.Money)
		p.compare(&o, s.to, s.from, l.cutToll*l.Money)
	}
	if o.cost >= p.ceilings[o.stage] || o.key == 0 || p.seen[o.key] {
		return
	}
	p.seen[o.key] = true
	p.shifts = append(p.shifts, l.chain.shifts...)
	o.shifts = p.shifts[len(p.shifts)-len(l.chain.shifts):]
	o.net, o.violations, o.delays = l.chain.roadCost-l.RoadCost, l.chain.violations, l.listDelays()
	if p.options = append(p.options, o); len(p.options) >= p.trimAt {
		p.trim()
	}
}

// compare charges an option for each cut that one regime has and another has not, and finds its stage.
func (p *pool) compare(o *option, r, other *graph.Regime, toll float64) {
	for _, cut := range r.Cuts() {
		if !slices.Contains(other.Cuts(), cut) {
			o.cost, o.stage = o.cost+toll, min(o.stage, p.stageOf[cut.Period])
		}
	}
}

// closePool keeps the cheapest options, and works out what they change.
func (l *lane) closePool() {
	p := &l.pool
	p.trim()
	for i := range p.options {
		o := &p.options[i]
		l.begin()
		l.chain.shifts = append(l.chain.shifts, o.shifts...)
		o.net += l.weigh()
		o.cost = o.regret + l.optionToll*l.Money
		o.size = float32(math.Abs(l.change.Amounts[slices.Index(p.stageOf, o.stage)]))
		start := len(p.changes)
		for _, figure := range l.change.Touched {
			if amount := l.change.Amounts[figure]; amount != 0 && len(l.Own[figure])+len(l.Based[figure]) > 0 {
				p.changes = append(p.changes, change{figure, float32(amount)})
			}
		}
		if o.violations != 0 {
			p.changes = append(p.changes, change{l.Zero, float32(o.violations)})
		}
		o.changes = p.changes[start:]
	}
	slices.SortStableFunc(p.options, func(a, b option) int { return cmp.Compare(a.cost, b.cost) })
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
