package bound

import (
	"context"
	"slices"

	"greenup/solve/internal/pace"
)

// sampleBlocks is about the number of blocks that a sampled step prices.
const sampleBlocks = 600

// Sample moves the prices of the targets' rows by steps that each price only a share of the blocks, in turn, and take
// those for the whole forest. Such steps prove nothing, but the prices need many, and a large forest has time for few others.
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
			for j := i % shares; j < len(g.blocks); j += shares {
				d.sampleBlock(g, int(g.blocks[j]))
			}
		})
		d.sumGangs(float64(shares))
	}
	clear(d.speeds)
	d.sampled = true
	d.step(0, shortCoast)
}

// sampleBlock counts a block's best regime, as if it had no road to wait for.
func (t *tree) sampleBlock(g *gang, b int) {
	t.priceBlock(g, b)
	gains := t.blockGain[b*t.Stride:][:t.Stride]
	t.first[b] = uint8(slices.Index(gains, slices.Max(gains)))
	t.traceBlock(g, b)
}
