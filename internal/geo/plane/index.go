package plane

import (
	"math"

	"github.com/paulmach/orb"
	"github.com/peterstace/simplefeatures/rtree"
)

// Index finds numbered boxes by place. It is safe for concurrent use.
type Index struct{ tree *rtree.RTree }

// NewIndex indexes box(i) for each i below n, except where ok is false.
func NewIndex(n int, box func(i int) (b orb.Bound, ok bool)) Index {
	items := make([]rtree.BulkItem, 0, n)
	for i := range n {
		if b, ok := box(i); ok {
			items = append(items, rtree.BulkItem{Box: treeBox(b), RecordID: i})
		}
	}
	return Index{rtree.BulkLoad(items)}
}

// Search visits every box that meets b.
func (x Index) Search(b orb.Bound, visit func(i int)) {
	// The only errors are the callback's own.
	_ = x.tree.RangeSearch(treeBox(b), func(i int) error {
		visit(i)
		return nil
	})
}

// Outward visits boxes in order of their distance from b while visit returns true.
func (x Index) Outward(b orb.Bound, visit func(i int) bool) {
	_ = x.tree.PrioritySearch(treeBox(b), func(i int) error {
		if !visit(i) {
			return rtree.Stop
		}
		return nil
	})
}

func treeBox(b orb.Bound) rtree.Box {
	return rtree.Box{MinX: b.Min[0], MinY: b.Min[1], MaxX: b.Max[0], MaxY: b.Max[1]}
}

// Apart returns the distance between two boxes, 0 if they meet.
func Apart(a, b orb.Bound) float64 {
	dx := max(a.Min[0]-b.Max[0], b.Min[0]-a.Max[0], 0)
	dy := max(a.Min[1]-b.Max[1], b.Min[1]-a.Max[1], 0)
	return math.Sqrt(dx*dx + dy*dy)
}
