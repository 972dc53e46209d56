package bound

import (
	"context"
	"slices"

	"greenup/solve/internal/flat"
	"greenup/solve/internal/pace"
)

const (
	narrowSteps, narrowPasses = 500, 6
	// leastNarrowing is the share by which a pass must lower the ceiling for another to follow.
	leastNarrowing = 0.01
	// mostNarrowed is the most blocks times periods in a forest that Narrow works on.
	// In a larger one, a block seldom fills a period.
	mostNarrowed = 30_000
)

// Narrow bars more of the cuts that alone overfill their period, under a band about the mean. It bounds
// that mean by pricing all the rules, with volume in the place of money. It must precede any other use of f.
func Narrow(ctx context.Context, f *flat.Forest) {
	if _, _, banded := f.Band(); !banded || f.N*f.Stride > mostNarrowed || !f.Lumpy() {
		return
	}
	targets := slices.Clone(f.Problem.Targets)
	for i := range targets {
		targets[i].Penalty = 0
	}
	timber := f.Under(targets)
	timber.Blocks, timber.Cost, timber.Money = slices.Clone(f.Blocks), make([]float64, len(f.Cost)), f.Volume()
	timber.Upkeep = nil
	timber.Discount = slices.Repeat([]float64{1}, f.Stride)
	for b, block := range f.Blocks {
		timber.Blocks[b].Margin, timber.Blocks[b].Price = 0, block.Size
	}
	d := New(timber)
	for range narrowPasses {
		before := f.Ceiling
		d.Improve(ctx, pace.Budget{Steps: narrowSteps}, 1)
		if !f.LowerToMean(max(0, d.Value())/float64(f.T)) || f.Ceiling > before*(1-leastNarrowing) || ctx.Err() != nil {
			return
		}
		d.reopen(f.Ceiling)
	}
}
