package tuned

import (
	"cmp"
	"math"
	"slices"
)

// A limit is the range in which a figure's change should end. It gives way as much
// as the undecided options could still make good, so it stiffens as they run out.
type limit struct {
	under, over side
	low, high   float64

	figure                    int32
	held                      bool // other limits are based on it, so it should hardly move
	underPenalty, overPenalty float64
	give                      float64 // the inverse of the stiffness
	finalGive                 float64 // once no option is left
	scoredGive                float64 // when the nodes were last scored
	room                      float64 // to its nearest edge, in typical blocks; more for a wish

	// A figure is tight if its price makes it dear to end far inside its limit. Then slack, in typical
	// blocks, is finite, and its change should end near aim, with the spread for its give.
	slack, aim, spread float64
}

func (m *limit) tight() bool { return !math.IsInf(m.slack, 1) }

func (m *limit) strain(amount float32) float64 {
	return m.over.strain(float64(amount)-m.high) + m.under.strain(m.low-float64(amount))
}

// firm sets the sides to the present give.
func (m *limit) firm() {
	m.scoredGive = max(m.give, m.finalGive)
	m.under = newSide(m.under.price, 1/m.scoredGive, m.underPenalty)
	m.over = newSide(m.over.price, 1/m.scoredGive, m.overPenalty)
}

// setLimits makes a limit for each figure that the options change, and renumbers their changes to match.
// The beam tracks those with least room. What an option does to any other is added to its cost.
func (l *lane) setLimits() {
	miss, drift := l.random.between(l.leastMiss, l.mostMiss), meanShift*(2*l.random.unit()-1)
	limits, places := l.beam.limits[:0], map[int32]int{}
	for _, o := range l.pool.options {
		for _, c := range o.changes {
			if _, known := places[c.at]; !known {
				places[c.at], limits = 0, append(limits, l.newLimit(c.at, miss, drift))
			}
		}
	}
	slices.SortFunc(limits, func(a, b limit) int {
		return cmp.Or(cmp.Compare(a.room, b.room), cmp.Compare(a.figure, b.figure))
	})
	l.beam.limits = limits[:min(len(limits), max(mostTracked, l.T+2))]
	slices.SortStableFunc(l.beam.limits, func(a, b limit) int { return cmp.Compare(a.slack, b.slack) })
	for i := range limits {
		places[limits[i].figure] = i
	}
	for i := range l.pool.options {
		o := &l.pool.options[i]
		tracked := o.changes[:0]
		for _, c := range o.changes {
			if place := places[c.at]; place < len(l.beam.limits) {
				tracked = append(tracked, change{int32(place), c.amount})
			} else {
				o.cost += limits[place].strain(c.amount) - limits[place].strain(0)
			}
		}
		o.changes = tracked
	}
}

// newLimit aims a figure at the edges of its rows, which it may miss by so many typical blocks. A figure
// that rows are based on is held near its present value, off by the drift, so that their edges stay put.
func (l *lane) newLimit(figure int32, miss, drift float64) limit {
	const far = 1e30
	never, firm := math.Inf(1), miss*miss/l.Money
	m := limit{
		figure:       figure,
		low:          -far,
		high:         far,
		underPenalty: never,
		overPenalty:  never,
		finalGive:    never,
		room:         never,
	}
	if figure == l.Zero {
		m.high, m.over.price = float64(l.Rules.MaxViolations-l.Violations), l.violationPrice
		m.finalGive, m.room = firm, -never
	}
	var inset, unit float64
	for _, i := range slices.Concat(l.Own[figure], l.Based[figure]) {
		r, aim := &l.Rows[i], &l.goal.rows[i]
		unit = r.Unit
		give := firm * r.Unit * r.Unit
		if r.InSpread {
			// A parabola that costs what the penalty does when every period misses by that much.
			give = miss * r.Unit * float64(l.T) / (3 * r.Penalty)
		} else if !r.Hard() {
			give = max(give, miss*r.Unit/r.Penalty)
		}
		if r.Base == figure {
			m.held, m.low, m.high = true, drift*r.Unit, drift*r.Unit
			m.finalGive, m.room = min(m.finalGive, give/10), -never
			continue
		}
		excess, room := aim.excess, -aim.excess/r.Unit
		if r.Hard() {
			excess, inset = excess+aim.slack, aimedInset*miss*r.Unit
		} else {
			room = math.Abs(room) + wishRoom
		}
		edge := r.Share*drift*r.Unit - r.Sign*excess
		m.finalGive, m.room = min(m.finalGive, give), min(m.room, room)
		if r.Sign > 0 {
			if m.over.price += aim.price; edge < m.high {
				m.high, m.overPenalty = edge, penalty(r)
			}
		} else if m.under.price += aim.price; edge > m.low {
			m.low, m.underPenalty = edge, penalty(r)
		}
	}
	inset = max(0, min(inset, (m.high-m.low)/4))
	m.low, m.high = m.low+inset, m.high-inset
	if l.tighten(&m, unit); !m.held && inset > 0 {
		m.finalGive /= l.hardness
	}
	m.give = m.finalGive
	m.firm()
	return m
}

// tighten says where a figure should end, if it is tight. The unit is what a typical block adds to it.
func (l *lane) tighten(m *limit, unit float64) {
	heat, price := slackHeat*l.Money, m.over.price-m.under.price
	slack := heat / math.Abs(price)
	m.slack, m.spread = slack/unit, m.finalGive+slack*slack/heat
	switch {
	case m.held:
		m.slack, m.aim, m.spread = 0, m.low, m.finalGive
	case slack <= unit && price > 0 && m.overPenalty > 1.1*price: // at its penalty, a wish is given up
		m.aim = m.high - slack - l.inset*unit
	case slack <= unit && price < 0 && m.underPenalty > -1.1*price:
		m.aim = m.low + slack + l.inset*unit
	default:
		m.slack = math.Inf(1)
	}
}
