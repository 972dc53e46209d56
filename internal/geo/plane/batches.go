package plane

import (
	"context"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"
)

const batchSize = 128

// InBatches covers 0..n with ranges, works on them on all cores, and returns
// the results joined in order. It stops early when ctx is cancelled.
func InBatches[T any](ctx context.Context, n int, work func(from, to int) []T) ([]T, error) {
	results := make([][]T, (n+batchSize-1)/batchSize)
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i := range results {
		group.Go(func() error {
			if err := ctx.Err(); err != nil {
				return err
			}
			results[i] = work(i*batchSize, min(n, (i+1)*batchSize))
			return nil
		})
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	return slices.Concat(results...), nil
}

// Map returns f(i) for each i below n, computed as by InBatches.
func Map[T any](ctx context.Context, n int, f func(i int) T) ([]T, error) {
	return InBatches(ctx, n, func(from, to int) []T {
		results := make([]T, to-from)
		for i := range results {
			results[i] = f(from + i)
		}
		return results
	})
}
