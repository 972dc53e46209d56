package linear

import "math"

// A term adds a multiple of one list's element to another's.
// A flat list of them is quicker than short rows, whose ends are mispredicted.
type term struct {
	from, to int32
	times    float64
}

func addTerms(to []float64, terms []term, from []float64) {
	for _, t := range terms {
		to[t.to] += t.times * from[t.from]
	}
}

// reduce works out what some prices leave of the columns' gains.
func (g *Gradient) reduce(prices []float64) []float64 {
	g.reduced = append(g.reduced[:0], g.gain...)
	addTerms(g.reduced, g.charges, prices)
	return g.reduced
}

// exceed works out by how much some values break each row.
func (g *Gradient) exceed(values []float64) []float64 {
	g.excess = append(g.excess[:0], g.empty...)
	addTerms(g.excess, g.uses, values)
	return g.excess
}

// step moves the values, then the prices, and draws both toward the anchor.
func (g *Gradient) step() {
	g.steps, g.anchored = g.steps+1, g.anchored+1
	pull := 1 / float64(g.anchored+1)
	x := g.x
	n := len(x)
	x0, next, ahead := g.x0[:n], g.nextX[:n], g.ahead[:n]
	tau, low, high, reduced := g.tau[:n], g.low[:n], g.high[:n], g.reduce(g.y)[:n]
	for set := range g.levels {
		g.level(set)
	}
	for j, from := range x {
		to := low[j] + positive(from+tau[j]*reduced[j]-low[j])
		to -= positive(to - high[j])
		beyond := 2*to - from
		next[j], ahead[j], x[j] = to, beyond, beyond+pull*(x0[j]-beyond)
	}
	y := g.y
	m := len(y)
	y0, next, sigma, signed, excess := g.y0[:m], g.nextY[:m], g.sigma[:m], g.signed[:m], g.exceed(ahead)[:m]
	for i, from := range y {
		to := from + sigma[i]*excess[i]
		to += signed[i] * (math.Abs(to) - to)
		beyond := 2*to - from
		next[i], y[i] = to, beyond+pull*(y0[i]-beyond)
	}
	g.work += (len(g.uses) + n + m) * 3 / 4
}

// level charges a set's columns the price at which their step leaves them a whole.
// Newton's method finds that from the last, most often at once.
func (g *Gradient) level(set int) {
	first, end := g.Sets[set], g.Sets[set+1]
	x := g.x[first:end]
	tau, high, reduced, level := g.tau[first:end], g.high[first:end], g.reduced[first:end], g.levels[set]
	for tries, before := 0, -1.0; tries < 20; tries++ {
		var sum, rate float64
		for j, from := range x {
			to := from + tau[j]*(reduced[j]-level)
			in := high[j] * float64(1-int64(math.Float64bits(to)>>63))
			sum, rate = sum+in*to, rate+in*tau[j]
		}
		if rate == before && rate > 0 {
			break
		}
		if before = rate; rate > 0 {
			level += (sum - 1) / rate
			continue
		}
		level = math.Inf(-1)
		for j, from := range x {
			if high[j] != 0 {
				level = max(level, reduced[j]+(from-1)/tau[j])
			}
		}
	}
	g.levels[set] = level
	for j := range reduced {
		reduced[j] -= level
	}
}

// positive returns x or 0, whichever is more, with no branch to mispredict.
func positive(x float64) float64 { return (x + math.Abs(x)) / 2 }
