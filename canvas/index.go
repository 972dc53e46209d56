package canvas

import (
	"slices"
	"sort"

	"github.com/paulmach/orb"
)

// An Index tells which block a drawn map shows at each place.
type Index struct {
	view Viewport
	runs []run
}

func newIndex(l *layout) *Index { return &Index{view: l.view, runs: slices.Clone(l.runs)} }

// BlockAt returns the block drawn at a point on the ground, or NoBlock.
func (ix *Index) BlockAt(p orb.Point) int {
	x, y := ix.view.ToPixel(p)
	if !(x >= 0 && y >= 0 && x < float64(ix.view.Width) && y < float64(ix.view.Height)) {
		return NoBlock
	}
	offset := int32(int(y)*ix.view.Width + int(x))
	return int(ix.runs[sort.Search(len(ix.runs), func(i int) bool { return ix.runs[i].to > offset })].block)
}
