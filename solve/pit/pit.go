// Package pit schedules an open-pit mine by minimum cut: which blocks to dig,
// and when, for the most present value, with no block dug before those above
// it. Limits on digging and processing capacity are outside this model.
package pit

import (
	"fmt"
	"math"

	"greenup/solve/internal/money"
	"greenup/solve/mincut"
)

// Never is the period of a block that is not dug, or not processed.
const Never = 0

// maxArcs keeps a network within a few gigabytes.
const maxArcs = 100_000_000

// A Mine is an ore body and what its blocks are worth in periods 1 to Periods.
type Mine struct {
	// Above lists, for each block, the blocks to be dug no later than it.
	Above [][]int32
	// Grid, unless it is zero, takes the place of Above.
	Grid    Grid
	Periods int
	// Worth returns the present cost of digging a block in a period, and the
	// present revenue from processing it then.
	Worth func(block, period int) (cost, revenue float64)
	// Stockpile lets a block be processed in any period from the one in which it
	// is dug, or never. Otherwise it is processed when dug.
	Stockpile bool
}

// A Plan gives each block its periods, or Never.
type Plan struct {
	Dug, Processed []int
	Value          float64
}

// Ultimate returns the mine of one period whose blocks have these net values.
func Ultimate(values []float64, above [][]int32) *Mine {
	return &Mine{
		Above:   above,
		Periods: 1,
		Worth:   func(b, _ int) (float64, float64) { return max(0, -values[b]), max(0, values[b]) },
	}
}

// Solve returns the best plan. Of several, it is the one that digs least and latest.
func Solve(m *Mine) (Plan, error) {
	g, err := newGraph(m)
	if err != nil {
		return Plan{}, err
	}
	cut, err := mincut.CutWith(&g.Network, mincut.Needs{Of: g.needs, Count: g.precedences * m.Periods})
	if err != nil {
		return Plan{}, err
	}
	return g.plan(cut), nil
}

func (m *Mine) unit() (money.Unit, error) {
	var largest, total float64
	for b := range m.blocks() {
		var most float64
		for t := 1; t <= m.Periods; t++ {
			cost, revenue := m.Worth(b, t)
			if most = max(most, math.Abs(cost)+math.Abs(revenue)); !(most <= money.Largest) {
				return 0, fmt.Errorf("block %d is worth %g in period %d, which would overflow: the limit is ±%.0e",
					b, revenue-cost, t, money.Largest)
			}
		}
		largest, total = max(largest, most), total+most*float64(2*m.Periods)
	}
	return money.Decimal(largest, total)
}
