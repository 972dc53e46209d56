package bound

import (
	"context"
	"slices"

	"greenup/solve"
	"greenup/solve/internal/pace"
)

// sampleBlocks is about the number of blocks that a sampled step prices.
const sampleBlocks = 600

// Sample moves the prices of the targets' rows by steps that each price only a share of the blocks, in turn, and take
// those for the whole forest.
// Such steps prove nothing, but the prices need many, and a large forest has time for few others.
func (d *Dual) Sample(ctx context.Context, budget pace.Budget, threads int) {
	meter, shares := budget.Start(ctx), max(d.N/sampleBlocks, 1)
	d.threads = threads
	clear(d.gain[:d.legsAt])
	for i := 0; ; i++ {
		spent := meter.Spent(i)
		if spent >= 1 {
			break
		}
		size, coast := schedule(firstStep, i, spent)
		d.stepPrices(size, coast)
		d.Rates(d.prices, d.rates)
		d.eachGang(func(g *gang) {
			clear(g.figures)
			for j := i % shares * 4; j < len(g.blocks); j += shares * 4 {
				blocks := g.blocks[j:min(j+4, len(g.blocks))]
				d.priceBlocks(g, blocks)
				for _, b := range blocks {
					d.pickFirst(int(b))
					d.traceBlock(g, int(b))
				}
			}
		})
		for _, r := range d.regions {
			clear(r.volumes)
			for b := r.blocks.first + i%shares; b < r.blocks.end; b += shares {
				if d.tabled[b] {
					d.pickFirst(b)
					d.traceTabled(b, r.volumes)
				}
			}
		}
		d.sumFigures(float64(shares))
	}
	clear(d.speeds)
	d.sampled = true
	d.step(0, shortCoast)
}

// pickFirst gives a block its best regime, as if it had no road to wait for.
func (t *tree) pickFirst(b int) {
	var room [solve.MaxPeriods + 1]float64
	gains := t.gainsOf(b, room[:])
	t.first[b] = uint8(slices.Index(gains, slices.Max(gains)))
}
