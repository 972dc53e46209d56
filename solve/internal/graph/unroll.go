package graph

import (
	"slices"

	"greenup/solve/estate"
)

// A node is a period and all that the choices from then on depend on.
type node struct {
	period   int
	state    estate.State
	greening int // periods for which another opening would be a Repeat
}

// dead stands for a node from which no path keeps the block's lock.
const dead = -1

// A strictness says how much of a block's restrictions a graph keeps.
type strictness int

const (
	keepAll  strictness = iota
	keepLock            // what a lock demands is done even where something else bars it
	keepNone            // the block is left standing
)

// An unroller makes graphs one after another, in scratch space that they share.
type unroller struct {
	*Set
	step   *estate.Step
	valuer *valuer

	block      int
	strictness strictness
	nodes      map[node]int32
	out        []int32
	arcs       []Arc
	pending    []Arc // of the nodes being visited
	terms      []Term
	surveys    []nodeSurvey
	pricing    *Pricing
}

// unroll fills in a block's graph, and reports whether it is within the limit.
func (u *unroller) unroll(g *Graph, block int) bool {
	u.block = block
	for u.strictness = keepAll; g.Paths == 0; u.strictness++ {
		if len(u.nodes) > 0 {
			clear(u.nodes)
		}
		u.out, u.arcs, u.terms = append(u.out[:0], 0, 0), u.arcs[:0], u.terms[:0]
		if u.trunk(g); u.full() {
			return false
		}
		g.Out, g.Arcs, g.Terms = slices.Clone(u.out), slices.Clone(u.arcs), slices.Clone(u.terms)
		g.Illegal = u.strictness > keepAll
		u.surveys = g.survey(u.surveys)
	}
	if u.pricing == nil {
		u.pricing = u.NewPricing()
	}
	g.Least = g.least(u.pricing)
	return true
}

func (u *unroller) full() bool { return max(len(u.arcs), len(u.nodes)) > MostArcs }

// trunk follows the untreated path, and the first treatments that leave it.
func (u *unroller) trunk(g *Graph) {
	b := &u.Problem.Blocks[u.block]
	g.Start, g.Idle, g.Rests = make([]int32, u.T), nil, true
	at := node{state: b.Start}
	for ; at.period < u.T; at.period++ {
		if g.Rests {
			g.Start[at.period] = max(u.branch(at, 0), Sink)
		}
		b.Growth.Step(at.state, at.period+1, estate.None, u.step)
		g.Rests = g.Rests && u.permits(at.period, estate.None)
		g.Idle, at.state = u.AppendTerms(g.Idle, at.period, estate.None, u.step), u.step.Next
	}
}

// permits reports whether the block's restrictions allow the step just taken.
func (u *unroller) permits(t, treatment int) bool {
	if u.strictness == keepNone {
		return treatment == estate.None
	}
	b, period := &u.Problem.Blocks[u.block], t+1
	switch {
	case len(b.Fixed) > 0 && treatment != b.Fixed.At(period), period <= b.Lock && u.step.Opening != (period == b.Lock):
		return false
	case treatment == estate.None:
		return true
	case u.step.Final && (period < b.Lock || len(b.Fixed) > 0 && period < b.Fixed[len(b.Fixed)-1].Period):
		return false
	}
	_, barred := u.Problem.Barred(u.block, period, u.step)
	return !barred || u.strictness == keepLock && (period == b.Lock || len(b.Fixed) > 0)
}

func (u *unroller) visit(at node) int32 {
	if at.period == u.T || u.full() {
		return Sink
	}
	n, known := u.nodes[at]
	if !known {
		n = u.branch(at, estate.None)
		u.nodes[at] = n
	}
	return n
}

// branch makes a node of the arcs for each treatment from first on. One that only waits is passed over.
func (u *unroller) branch(at node, first int) int32 {
	growth, mine := u.Problem.Blocks[u.block].Growth, len(u.pending)
	for treatment := first; treatment < len(u.Problem.Treatments); treatment++ {
		if growth.Step(at.state, at.period+1, treatment, u.step) && u.permits(at.period, treatment) {
			if a := u.follow(at, treatment); a.To != dead {
				u.pending = append(u.pending, a)
			}
		}
	}
	arcs := u.pending[mine:]
	u.pending = u.pending[:mine]
	switch {
	case len(arcs) == 0:
		return dead
	case len(arcs) == 1 && arcs[0].Treatment == estate.None && arcs[0].First == arcs[0].End:
		return arcs[0].To
	}
	u.arcs = append(u.arcs, arcs...)
	u.out = append(u.out, int32(len(u.arcs)))
	return int32(len(u.out) - 2)
}

// follow makes an arc of the step just taken.
func (u *unroller) follow(at node, treatment int) Arc {
	s := u.step
	a := Arc{
		Margin:    s.Margin,
		Volume:    s.Cut[estate.Volume],
		First:     int32(len(u.terms)),
		Treatment: int16(treatment),
		Period:    uint8(at.period),
	}
	if g := u.Problem.Blocks[u.block].Growth; !u.ForMoney && treatment != estate.None {
		a.Margin = u.Earned(at.period, s) +
			u.valuer.idle(g, s.Next, at.period+1) - u.valuer.idle(g, at.state, at.period)
	}
	next, final := node{at.period + 1, s.Next, max(at.greening-1, 0)}, s.Final
	if s.Opening {
		if a.Opening, next.greening = Fresh, max(u.Problem.Adjacency.Greenup-1, 0); at.greening > 0 {
			a.Opening = Repeat
		}
	}
	u.terms = u.AppendTerms(u.terms, at.period, treatment, s)
	for t := next.period; final && t < u.T && u.standing != (PeriodSet{}); t++ {
		u.Problem.Blocks[u.block].Growth.Step(s.Next, t+1, estate.None, s)
		u.terms = u.AppendTerms(u.terms, t, estate.None, s)
	}
	if a.End = int32(len(u.terms)); !final {
		a.To = u.visit(next)
	}
	return a
}
