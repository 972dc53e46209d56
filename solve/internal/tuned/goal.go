package tuned

import (
	"math"
	"slices"

	"greenup/solve/internal/bound"
	"greenup/solve/internal/flat"
)

// A goal stands in for the rows while the search moves. Their prices are paid on each
// block, and what is left is a strain that is 0 when every priced limit is met
// exactly. It is an augmented Lagrangian.
type goal struct {
	*flat.Forest
	prices  bound.Prices
	rows    []goalRow
	strain  float64 // of the present plan, in all
	scratch []float64
	// firmness multiplies the stiffness of a wish that has few blocks.
	// A large forest has too many of those to be balanced, so the anneal must meet them.
	firmness float64
	// total is one more row: the sum of those that must hold, weighed by the bound's prices. Many small
	// misses on the same side hardly strain their rows, yet no balancing can make them all good.
	total struct{ excess, stiffness, share float64 }
}

// A goalRow is one row as the goal sees it.
type goalRow struct {
	side
	// slack is how far beyond its limit the row is aimed: less than 0 for
	// one that must hold, and for a spread where its worst row should lie.
	slack float64
	// excess, less slack, and its strain are those of the present plan.
	excess, held float64
	pull         float64 // its weight in the total
}

// A side is one limit on one figure. Its strain is a parabola that goes on as a line at both
// ends: where the price would fall below 0, and where it would rise above the penalty.
type side struct {
	price, stiffness float64
	knee, top        float64 // the excesses at which it turns
}

func newSide(price, stiffness, penalty float64) side {
	return side{price, stiffness / 2, -price / stiffness, max(penalty-price, 0) / stiffness}
}

// strain returns the cost, beyond its price, of exceeding the limit by so much.
func (s *side) strain(excess float64) float64 {
	bent := excess
	if bent < s.knee {
		bent = s.knee
	}
	if bent > s.top {
		bent = s.top
	}
	return s.stiffness * bent * (2*excess - bent)
}

// penalty returns the most that a unit of a row's excess should cost. That of a spread is met through its slack.
func penalty(r *flat.Row) float64 {
	if r.InSpread {
		return math.Inf(1)
	}
	return r.Penalty
}

func newGoal(f *flat.Forest) *goal {
	return &goal{Forest: f, firmness: 1, rows: make([]goalRow, len(f.Rows))}
}

// open takes up the bound's prices, and aims the rows that must hold inside their limits:
// all by an inset, and those that are cheap and have many blocks by up to so much more. If it is wary, the inset grows
// with the blocks that answer to a row, as the error that rough prices leave does.
func (g *goal) open(prices bound.Prices, inset, more float64, wary bool) {
	g.prices = slices.Clone(prices)
	for i := range g.rows {
		if row, r := &g.rows[i], &g.Rows[i]; r.Hard() {
			inset := inset
			if wary {
				inset *= max(1, r.Crowd/waryCrowd)
			}
			cheap := cheapPrice / (cheapPrice + prices[i]*r.Unit/g.Money)
			row.slack, row.pull = -(inset+more*cheap*min(1, r.Crowd/roomyPeriod))*r.Unit, prices[i]/g.Money
		}
	}
}

// set takes up a stiffness, the money for a miss of one typical block, and moves
// the prices by that share of a full step toward meeting the limits.
func (g *goal) set(figures []float64, stiffness, share float64) {
	for i := range g.rows {
		r := &g.Rows[i]
		g.rows[i].excess, g.rows[i].stiffness = r.Excess(figures), stiffness/(r.Unit*r.Unit)
		inset := 0.0
		if r.Hard() {
			inset = g.rows[i].slack
		} else if !r.InSpread && r.Crowd < roomyPeriod {
			g.rows[i].stiffness *= g.firmness
		}
		g.prices[i] += share * g.rows[i].stiffness * (g.rows[i].excess - inset)
	}
	g.prices.Limit(g.Forest)
	for _, rows := range g.Spreads {
		// The slack lies where the prices and strains of the rows beyond it add up to the penalty.
		g.scratch = g.scratch[:0]
		for _, i := range rows {
			g.scratch = append(g.scratch, g.prices[i]+g.rows[i].stiffness*g.rows[i].excess)
		}
		slack := max(0, bound.Level(g.scratch, g.Rows[rows[0]].Penalty)/g.rows[rows[0]].stiffness)
		for _, i := range rows {
			g.rows[i].slack = slack
		}
	}
	g.strain, g.total.excess, g.total.stiffness = 0, 0, stiffness*g.total.share/2
	for i := range g.rows {
		row := &g.rows[i]
		row.side, row.excess = newSide(g.prices[i], row.stiffness, penalty(&g.Rows[i])), row.excess-row.slack
		row.held = row.strain(row.excess)
		g.strain += row.held
		g.total.excess += row.pull * row.excess
	}
	g.strain += g.total.stiffness * g.total.excess * g.total.excess
}

// cost returns what a closed change adds to the prices paid and the strain.
func (g *goal) cost(c *flat.Change) (cost float64) {
	var pull float64
	for _, i := range c.Rows {
		row, added := &g.rows[i], c.Of(&g.Rows[i])
		pull += row.pull * added
		cost += row.price*added + row.strain(row.excess+added) - row.held
	}
	return cost + g.total.stiffness*pull*(2*g.total.excess+pull)
}

// costOf is cost for a change that was put by.
func (g *goal) costOf(additions []addition) (cost float64) {
	var pull float64
	for _, a := range additions {
		row := &g.rows[a.row]
		pull += row.pull * a.amount
		cost += row.price*a.amount + row.strain(row.excess+a.amount) - row.held
	}
	return cost + g.total.stiffness*pull*(2*g.total.excess+pull)
}

// charge returns the prices paid and the strain of any plan, given its figures.
func (g *goal) charge(figures []float64) (charge float64) {
	var total float64
	for i := range g.rows {
		row := &g.rows[i]
		excess := g.Rows[i].Excess(figures) - row.slack
		charge, total = charge+row.price*excess+row.strain(excess), total+row.pull*excess
	}
	return charge + g.total.stiffness*total*total
}

// take follows a closed change that has been kept.
func (g *goal) take(c *flat.Change) {
	for _, i := range c.Rows {
		row := &g.rows[i]
		added := c.Of(&g.Rows[i])
		row.excess += added
		g.strain += g.total.stiffness * row.pull * added * (2*g.total.excess + row.pull*added)
		g.total.excess += row.pull * added
		held := row.strain(row.excess)
		g.strain, row.held = g.strain+held-row.held, held
	}
}
