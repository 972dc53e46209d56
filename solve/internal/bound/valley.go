package bound

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"greenup/solve/internal/flat"
)

const (
	// Valleys are looked for in a forest of up to mostWatched rows, among up to mostFirm that are firmly priced.
	mostWatched, mostFirm = 160, 48
	// A price is firm while it stays above this share of the mean price.
	firmShare = 0.1
	// They are looked for after every so many steps, from the second time on, and what was seen then fades to a share.
	lookSteps, fadedJumps = 32, 0.95
	// Along a valley the excesses jump by less than this share of their usual square. All count as leastJumps more.
	valleyJumps, leastJumps = 0.01, 1e-4
	// longestStride is the most that one step along a valley changes its prices, as a share of them.
	longestStride = 0.01
)

// valleys are the ways in which several rows' prices can move together while the solution hardly answers. An even
// flow and a stock that must not fall make some: the cut and the stock's change add up to the growth, which is all but
// fixed. Steps that suit one row would take far too long there, so these ways get their own.
type valleys struct {
	scales        []float64 // which put the rows' excesses on one footing
	slopes, jumps []float64 // the last excesses so scaled, and how they differ from those before
	spread        *mat.SymDense
	loose         []bool // whether each price has failed to be firm since the last look
	steps         int
	found         []valley
}

// A valley is a way of length 1, with how many times as long a step it takes.
type valley struct {
	way   []float64
	times float64
}

// Hasten has the prices follow any valleys from now on. That lowers the bound sooner, but ends where a few
// rows bear all of a valley's price, and a search that is guided so neglects the others.
func (d *Dual) Hasten() {
	if d.valleys == nil {
		d.valleys = newValleys(d.Forest)
	}
}

// InValley reports whether the prices are following any.
func (d *Dual) InValley() bool { return d.valleys != nil && len(d.valleys.found) > 0 }

// newValleys returns nil if there are no rows, or too many.
func newValleys(f *flat.Forest) *valleys {
	n := len(f.Rows)
	if n == 0 || n > mostWatched {
		return nil
	}
	v := &valleys{slopes: make([]float64, n), jumps: make([]float64, n), loose: make([]bool, n)}
	v.spread = mat.NewSymDense(n, nil)
	for _, r := range f.Rows {
		v.scales = append(v.scales, 1/(math.Sqrt(r.Crowd)*r.Unit))
	}
	return v
}

// watch takes in the figures of a solution, and the prices that it has led to.
func (v *valleys) watch(rows []flat.Row, figures []float64, prices Prices) {
	var firm float64
	for i, price := range prices {
		firm += firmShare * price / v.scales[i] / float64(len(prices))
	}
	for i := range rows {
		slope := rows[i].Excess(figures) * v.scales[i]
		v.jumps[i], v.slopes[i] = slope-v.slopes[i], slope
		v.loose[i] = v.loose[i] || prices[i]/v.scales[i] <= firm
	}
	if v.steps++; v.steps > 2 { // the first jumps are from no solution, and from no prices
		v.spread.SymRankOne(v.spread, 1, mat.NewVecDense(len(v.jumps), v.jumps))
	}
	if v.steps%lookSteps == 0 {
		if v.steps > lookSteps {
			v.look()
		}
		clear(v.loose)
		v.spread.ScaleSym(fadedJumps, v.spread)
	}
}

// look finds the valleys as the principal axes along which the firmly priced rows' excesses jump least.
func (v *valleys) look() {
	var firm []int
	var usual float64
	for i, loose := range v.loose {
		if !loose {
			firm, usual = append(firm, i), usual+v.spread.At(i, i)
		}
	}
	if v.found = v.found[:0]; !(usual > 0) || math.IsInf(usual, 1) || len(firm) > mostFirm {
		return
	}
	var part mat.SymDense
	part.SubsetSym(v.spread, firm)
	part.ScaleSym(float64(len(firm))/usual, &part)
	var eigen mat.EigenSym
	if !eigen.Factorize(&part, true) {
		return
	}
	var axes mat.Dense
	eigen.VectorsTo(&axes)
	for axis, jumps := range eigen.Values(nil) {
		if jumps < valleyJumps {
			way := make([]float64, len(v.loose))
			for k, i := range firm {
				way[i] = axes.At(k, axis)
			}
			v.found = append(v.found, valley{way, 1 / (max(jumps, 0) + leastJumps)})
		}
	}
}

// descend moves the prices along each valley by a step of some money, but no further than takes one of its own to 0.
func (v *valleys) descend(prices Prices, money float64) {
	const slight = 0.05 // a row with less of a part in the way does not hold it up
	for _, valley := range v.found {
		length := money * valley.times * floats.Dot(valley.way, v.slopes)
		reach, room := 0.0, math.Abs(length)
		for i, part := range valley.way {
			held := prices[i] / v.scales[i]
			if reach += math.Abs(part) * held; length*part < 0 && math.Abs(part) > slight {
				room = min(room, max(held, 0)/math.Abs(part))
			}
		}
		length = math.Copysign(min(room, longestStride*max(reach, 0)), length)
		for i, part := range valley.way {
			prices[i] += length * part * v.scales[i]
		}
	}
}
