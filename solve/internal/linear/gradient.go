package linear

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

const (
	// lookEvery is the number of steps between looks at the bound that the prices give.
	// It takes leastLooks to tell that this has settled.
	lookEvery, leastLooks = 16, 8
	// A price is expected to move by priceScale times the largest gain in its row, or leastStake.
	// A typical gain must be about 1.
	priceScale, leastStake = 0.12, 0.1
	// The anchor is renewed once the steps' squares have shrunk to this share, or it
	// has lasted that share of all steps.
	shrunk, longestAnchor = 0.1, 0.36
)

// A Gradient is a Solver by gradient steps on the values and prices in turn, drawn toward an anchor that is
// renewed as they settle (restarted Halpern PDHG).
// It only comes near the optimum, but a step costs one pass over the rows.
type Gradient struct {
	// The columns from each of Sets to the next are shares of a whole, as the first rows must say. The first is 0.
	Sets []int32
	// Tolerance is the share of the objective that is not worth more steps.
	Tolerance float64
	// Crowd is how many times as far as the others a column moves if it is not held between 0 and 1.
	Crowd float64

	*scaled
	own                     scaled
	low, high               []float64
	levels                  []float64 // the price of each set
	reduced, excess, before []float64

	// The last step led from x and y to nextX and nextY, and the anchor is x0 and y0.
	x, x0, nextX, y, y0, nextY []float64
	ahead                      []float64 // as far beyond nextX as x is behind it
	best                       []float64 // the prices that gave bound
	bound                      float64

	steps, anchored int     // since the programme changed, and since the anchor did
	residual        float64 // the length of the anchor's step
	bounds          []float64
	work            int
}

// A scaled programme has the size of each column's step, and each row's. The rows of the sets are left empty.
type scaled struct {
	matrix
	given            []*Row
	gain, tau, sigma []float64
	charges, uses    []term    // from the prices to the columns, and from the values to the rows
	empty            []float64 // each row's excess with no values
	signed           []float64 // 1/2 if its price cannot be negative, or else 0
	stake, size      []float64
}

// Work is as in Solver.
func (g *Gradient) Work() int { return g.work }

// Load is as in Solver.
func (g *Gradient) Load(from *Start, gain, low, high []float64) {
	sets, n, m := len(g.Sets)-1, len(gain), len(from.Rows)
	g.scaled = &g.own
	g.given, g.gain, g.rows = from.Rows, gain, append(g.rows[:0], from.Rows...)
	for i := range sets {
		g.rows[i] = &Row{}
	}
	g.work += 2 * g.lay(n, func(j int32) bool { return high[j] != 0 || low[j] != 0 })
	g.nextX, g.nextY = sized(g.nextX, n), sized(g.nextY, m)
	clear(g.nextX)
	clear(g.nextY)
	for j, x := range from.values {
		g.nextX[j] = float64(x)
	}
	for i, y := range from.prices {
		g.nextY[i] = float64(y)
	}
	g.scale(low, high)
	g.Narrow(low, high)
}

// scale sizes the steps, so that they converge, by how far each value and each price is likely to move.
func (g *Gradient) scale(low, high []float64) {
	n, m := len(g.gain), len(g.rows)
	g.tau, g.size = sized(g.tau, n), sized(g.size, n)
	g.sigma, g.stake, g.empty, g.signed = sized(g.sigma, m), sized(g.stake, m), sized(g.empty, m), sized(g.signed, m)
	g.charges, g.uses = g.charges[:0], g.uses[:0]
	for j := range g.size {
		if g.size[j] = 1; high[j] > 1 || low[j] < 0 { // a sum of many
			g.size[j] = g.Crowd
		}
	}
	for i, r := range g.rows {
		var length, stake float64
		wide := false
		for _, e := range g.row(i) {
			g.charges = append(g.charges, term{int32(i), e.At, -e.Value})
			length += math.Abs(e.Value) * g.size[e.At]
			stake = max(stake, math.Abs(g.gain[e.At]))
			wide = wide || g.size[e.At] > 1
		}
		if g.stake[i] = priceScale * max(stake, leastStake); wide {
			g.stake[i] = priceScale
		}
		if g.sigma[i], g.empty[i], g.signed[i] = g.stake[i]/max(length, 1e-3), -r.Limit, 0.5; r.Span == 0 {
			g.signed[i] = 0
		}
	}
	for j := range g.tau {
		length := priceScale * leastStake
		for _, e := range g.column(int32(j)) {
			g.uses = append(g.uses, term{int32(j), e.At, e.Value})
			length += math.Abs(e.Value) * g.stake[e.At]
		}
		g.tau[j] = g.size[j] / length
	}
}

// Copy is as in Solver.
func (g *Gradient) Copy(other Solver) {
	from := other.(*Gradient)
	g.scaled, g.nextX, g.nextY = from.scaled, append(g.nextX[:0], from.nextX...), append(g.nextY[:0], from.nextY...)
}

// Narrow is as in Solver.
func (g *Gradient) Narrow(low, high []float64) {
	g.low, g.high = append(g.low[:0], low...), append(g.high[:0], high...)
	g.levels = sized(g.levels, len(g.Sets)-1)
	clear(g.levels)
	for j := range g.nextX {
		g.nextX[j] = min(max(g.nextX[j], low[j]), high[j])
	}
	g.ahead, g.best = append(g.ahead[:0], g.nextX...), append(g.best[:0], g.nextY...)
	g.bound, g.bounds, g.steps = math.Inf(1), g.bounds[:0], 0
	g.anchor()
}

func (g *Gradient) anchor() {
	g.x, g.x0 = append(g.x[:0], g.nextX...), append(g.x0[:0], g.nextX...)
	g.y, g.y0 = append(g.y[:0], g.nextY...), append(g.y0[:0], g.nextY...)
	g.anchored = 0
}

// Solve is as in Solver.
func (g *Gradient) Solve(steps int, cutoff float64) Status {
	for range (steps + lookEvery - 1) / lookEvery {
		for range lookEvery - 1 {
			g.step()
		}
		g.look()
		if g.bound < cutoff {
			return Beaten
		}
		// It has settled once the later third of its steps has done little, and the
		// values earn about what the prices say.
		n, tolerance := len(g.bounds), g.Tolerance*max(math.Abs(g.bound), 1)
		if n >= leastLooks && g.bounds[n*2/3-1]-g.bound < tolerance &&
			(n > 64 || math.Abs(g.earned()-g.bound) < 3*tolerance) {
			return Optimal
		}
	}
	return Unfinished
}

// look takes a step, keeps its prices if they are the best so far, and renews the anchor
// if the steps have shrunk enough.
func (g *Gradient) look() {
	g.before = append(g.before[:0], g.y...)
	before := g.before
	g.step()
	var residual float64
	for j, next := range g.nextX {
		residual += (g.ahead[j] - next) * (g.ahead[j] - next) / g.tau[j]
	}
	for i, next := range g.nextY {
		residual += (before[i] - next) * (before[i] - next) / g.sigma[i]
	}
	if bound := g.priced(); bound < g.bound {
		g.bound = bound
		copy(g.best, g.nextY)
	}
	if g.bounds = append(g.bounds, g.bound); g.anchored == lookEvery {
		g.residual = residual
	}
	stale := float64(g.anchored) >= longestAnchor*float64(g.steps)
	if g.anchored > lookEvery && (residual < shrunk*g.residual || stale) {
		g.anchor()
	}
}

// priced returns the bound that the last prices give.
func (g *Gradient) priced() (bound float64) {
	reduced := g.reduce(g.nextY)
	for set, end := range g.Sets[1:] {
		best := math.Inf(-1)
		for j := g.Sets[set]; j < end; j++ {
			if g.high[j] != 0 {
				best = max(best, reduced[j])
			}
		}
		bound += best
	}
	for j := g.Sets[len(g.Sets)-1]; int(j) < len(reduced); j++ {
		bound += max(reduced[j]*g.low[j], reduced[j]*g.high[j])
	}
	return bound - floats.Dot(g.nextY, g.empty)
}

// earned returns the gains of the last values, less the price of the rows that they break.
func (g *Gradient) earned() float64 {
	return floats.Dot(g.gain, g.nextX) - floats.Dot(g.nextY, g.exceed(g.nextX))
}

// Values is as in Solver.
func (g *Gradient) Values() []float64 { return g.nextX }

// Prices is as in Solver.
func (g *Gradient) Prices() []float64 { return g.best }

// Ray is as in Solver.
func (g *Gradient) Ray() []float64 { return g.best }

// Binds is as in Solver.
func (g *Gradient) Binds(i int) bool { return g.nextY[i] != 0 }

// Save is as in Solver.
func (g *Gradient) Save(keep func(i int) bool, more []*Row) *Start {
	s := &Start{values: make([]float32, len(g.nextX))}
	for j, x := range g.nextX {
		s.values[j] = float32(x)
	}
	for i, r := range g.given {
		if g.Binds(i) || keep(i) {
			s.Rows, s.prices = append(s.Rows, r), append(s.prices, float32(g.nextY[i]))
		}
	}
	s.Rows = append(s.Rows, more...)
	return s
}
