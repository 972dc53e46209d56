package bound

import (
	"iter"

	"greenup/solve/internal/flat"
)

// Cliques yields the sets of blocks of which no two may be opened close together, each with
// the last leg common to their roads.
func Cliques(f *flat.Forest) iter.Seq2[[]int32, int32] {
	return func(yield func([]int32, int32) bool) {
		for _, k := range findCliques(f, extent{0, f.N}) {
			if !yield(k.blocks, k.leg) {
				return
			}
		}
	}
}
