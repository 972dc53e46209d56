package bound

import (
	"context"
	"slices"

	"greenup/solve/internal/flat"
	"greenup/solve/internal/pace"
)

const (
	narrowSteps, narrowPasses = 500, 6
	// mostNarrowed is the most choices in a forest that Narrow works on. In a larger one, a block seldom fills a period.
	mostNarrowed = 30_000
)

// Narrow bars more of the cuts that alone overfill their period, under a band about the mean. It bounds
// that mean by pricing all the rules, with volume in the place of money. It must precede any other use of f.
func Narrow(ctx context.Context, f *flat.Forest) {
	if !f.Rules.FlowBand || f.Rules.FlowTarget > 0 || len(f.Choices) > mostNarrowed || !f.Lumpy() {
		return
	}
	timber := *f // shares Allowed
	timber.Choices, timber.Cost, timber.Discount = slices.Clone(f.Choices), make([]float64, len(f.Cost)), slices.Repeat([]float64{1}, f.Stride)
	timber.Money, timber.Rules.UnevenWeight = f.Volume, 0
	for i, c := range f.Choices {
		timber.Choices[i].Margin = c.Volume
	}
	for range narrowPasses {
		d := New(&timber)
		d.Improve(ctx, pace.Budget{Steps: narrowSteps})
		if !f.BanOverMean(max(0, d.Value())/float64(f.T)) || ctx.Err() != nil {
			return
		}
	}
}
