package plane

import (
	"math"
	"slices"

	"github.com/paulmach/orb"
)

// chainEdges is the most edges in a leaf of an outline's tree.
const chainEdges = 8

// Outline is the boundary of a block, with a tree of boxes over its edges.
// Every edge has the block on its left. Edges are numbered in ring order, but
// the numbers skip one between rings.
type Outline struct {
	points []orb.Point // closed rings, end to end
	starts []int       // of each ring in points, then len(points)
	nodes  []node      // the root first
}

// node is the box around edges from..to-1. Its children are the next node and
// nodes[right]; a leaf has right 0 and lies within one ring.
type node struct {
	box             orb.Bound
	from, to, right int32
}

// NewOutline accepts either winding, repeated points and unclosed rings. Rings
// of fewer than three points are left out.
func NewOutline(block orb.MultiPolygon) *Outline {
	size := 0
	for _, polygon := range block {
		for _, ring := range polygon {
			size += len(ring) + 1
		}
	}
	o := &Outline{points: make([]orb.Point, 0, size), starts: []int{0}}
	for _, polygon := range block {
		for i, ring := range polygon {
			o.addRing(ring, i > 0)
		}
	}
	leaves := make([]node, 0, size/chainEdges+len(o.starts))
	for r, end := range o.starts[1:] {
		for from := o.starts[r]; from < end-1; from += chainEdges {
			to := min(from+chainEdges, end-1)
			leaves = append(leaves, node{
				box:  orb.MultiPoint(o.points[from : to+1]).Bound(),
				from: int32(from),
				to:   int32(to),
			})
		}
	}
	if len(leaves) > 0 {
		o.nodes = make([]node, 0, 2*len(leaves)-1)
		o.grow(leaves)
	}
	return o
}

func (o *Outline) addRing(ring orb.Ring, hole bool) {
	start := len(o.points)
	points := Distinct(o.points, ring)
	if len(points) > start && points[start] != points[len(points)-1] {
		points = append(points, points[start])
	}
	closed := orb.Ring(points[start:])
	if len(closed) < 4 {
		return
	}
	if (closed.Orientation() == orb.CW) != hole {
		closed.Reverse()
	}
	o.points, o.starts = points, append(o.starts, len(points))
}

func (o *Outline) grow(leaves []node) {
	at := len(o.nodes)
	o.nodes = append(o.nodes, leaves[0])
	if len(leaves) == 1 {
		return
	}
	o.grow(leaves[:len(leaves)/2])
	right := len(o.nodes)
	o.grow(leaves[len(leaves)/2:])
	n := &o.nodes[at]
	n.box, n.to, n.right = o.nodes[at+1].box.Union(o.nodes[right].box), o.nodes[right].to, int32(right)
}

// Empty reports whether the outline has no edge. Only Empty and Bound may be
// called on such an outline.
func (o *Outline) Empty() bool { return len(o.nodes) == 0 }

// Bound returns the box around the outline; ok is false if it is empty.
func (o *Outline) Bound() (b orb.Bound, ok bool) {
	if o.Empty() {
		return b, false
	}
	return o.nodes[0].box, true
}

// Edge returns edge i.
func (o *Outline) Edge(i int) Segment { return Segment{o.points[i], o.points[i+1]} }

// Before returns the edge that ends where edge i starts.
func (o *Outline) Before(i int) int {
	if ring, first := slices.BinarySearch(o.starts, i); first {
		return o.starts[ring+1] - 2
	}
	return i - 1
}

// Search visits, in order, each edge whose box meets b.
func (o *Outline) Search(b orb.Bound, visit func(i int)) { o.search(0, b, visit) }

func (o *Outline) search(at int32, b orb.Bound, visit func(i int)) {
	n := &o.nodes[at]
	switch {
	case !n.box.Intersects(b):
	case n.right != 0:
		o.search(at+1, b, visit)
		o.search(n.right, b, visit)
	default:
		for i := int(n.from); i < int(n.to); i++ {
			if meets(&o.points[i], &o.points[i+1], &b) {
				visit(i)
			}
		}
	}
}

// meets reports whether the box around p and q meets b.
func meets(p, q *orb.Point, b *orb.Bound) bool {
	return (p[0] >= b.Min[0] || q[0] >= b.Min[0]) && (p[0] <= b.Max[0] || q[0] <= b.Max[0]) &&
		(p[1] >= b.Min[1] || q[1] >= b.Min[1]) && (p[1] <= b.Max[1] || q[1] <= b.Max[1])
}

// Contains reports whether p is inside the block. A point on the boundary may
// fall either way.
func (o *Outline) Contains(p orb.Point) bool {
	inside := false
	o.Search(orb.Bound{Min: p, Max: orb.Point{math.Inf(1), p[1]}}, func(i int) {
		e := o.Edge(i)
		if up := e.Q[1] > p[1]; up != (e.P[1] > p[1]) && up == (e.Side(p) > 0) {
			inside = !inside
		}
	})
	return inside
}

// Approach returns the point of the boundary nearest to s, the share of s
// nearest to it, and their distance. The distance is infinite unless it is
// below limit.
func (o *Outline) Approach(s Segment, limit float64) (p orb.Point, t, distance float64) {
	distance = math.Inf(1)
	box := s.Bound()
	var descend func(at int32)
	descend = func(at int32) {
		n := &o.nodes[at]
		if Apart(n.box, box) >= limit {
			return
		}
		if n.right == 0 {
			for i := int(n.from); i < int(n.to); i++ {
				if e := o.Edge(i); Apart(e.Bound(), box) < limit {
					if onEdge, onS, d := e.Approach(s); d < limit {
						p, t, distance, limit = e.At(onEdge), onS, d, d
					}
				}
			}
			return
		}
		first, second := at+1, n.right
		if Apart(o.nodes[second].box, box) < Apart(o.nodes[first].box, box) {
			first, second = second, first
		}
		descend(first)
		descend(second)
	}
	descend(0)
	return p, t, distance
}
