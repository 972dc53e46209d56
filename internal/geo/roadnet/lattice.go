package roadnet

import (
	"context"
	"math"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"greenup/internal/geo/plane"
)

// ways is the number of directions in which a road may leave a node. Way w^1 is the opposite of w.
const ways = 32

// rim is the most columns or rows that a way goes. So many around the lattice are left unused.
const rim = 3

var moves, turns = func() (moves [ways][2]int, turns [ways + 1][ways]float32) {
	for i, m := range [][2]int{{1, 0}, {1, 1}, {2, 1}, {1, 2}, {3, 1}, {1, 3}, {3, 2}, {2, 3}} {
		copy(moves[4*i:], [][2]int{m, {-m[0], -m[1]}, {-m[1], m[0]}, {m[1], -m[0]}})
	}
	for i, a := range moves {
		for j, b := range moves {
			from, to := orb.Point{float64(-a[0]), float64(-a[1])}, orb.Point{float64(b[0]), float64(b[1])}
			turns[i][j] = float32(bendAt(from, orb.Point{}, to))
		}
	}
	return moves, turns
}()

// noWay stands for none, and no turn follows it.
const noWay = ways

// A lattice is points in rows, with the weight of the road from each to its neighbours. It has no
// regard to the terrain's own cells. A node may be moved a little, to be on a road or in a block.
type lattice struct {
	tracer
	corner        orb.Point
	spacing       float64
	columns, rows int
	offsets       [ways]int32
	points        []orb.Point
	weights       [][ways]float32
	pinned        []bool
}

var noWeights = [ways]float32(slices.Repeat([]float32{float32(never)}, ways))

// newLattice covers a box at a spacing, or a wider one if that would take more than so many nodes.
func newLattice(
	ctx context.Context, g *Ground, box orb.Bound, spacing float64, most int, progress func(float64),
) (*lattice, error) {
	width, height := box.Right()-box.Left(), box.Top()-box.Bottom()
	spacing = max(spacing, math.Sqrt(width*height/float64(most)), 4*rim*max(width, height)/float64(most))
	box = box.Pad(rim * spacing)
	l := &lattice{tracer: newTracer(g, box), corner: box.Min, spacing: spacing}
	l.columns, l.rows = int(width/spacing)+2+2*rim, int(height/spacing)+2+2*rim
	for w, m := range moves {
		l.offsets[w] = int32(m[1]*l.columns + m[0])
	}
	n := l.columns * l.rows
	l.points, l.weights, l.pinned = make([]orb.Point, n), make([][ways]float32, n), make([]bool, n)
	for i := range n {
		l.points[i] = orb.Point{l.corner[0] + spacing*float64(i%l.columns), l.corner[1] + spacing*float64(i/l.columns)}
		l.weights[i] = noWeights
	}
	const share = 1 << 16
	for first := 0; first < n; first += share {
		progress(float64(first) / float64(n))
		if _, err := plane.InBatches(ctx, min(share, n-first), func(from, to int) []struct{} {
			t := l.tracer
			for node := first + from; node < first+to; node++ {
				l.link(&t, int32(node), 2)
			}
			return nil
		}); err != nil {
			return nil, err
		}
	}
	return l, nil
}

func (l *lattice) inner(column, row int) bool {
	return column >= rim && row >= rim && column < l.columns-rim && row < l.rows-rim
}

// link weighs the roads from a node: all of them, or with a step of 2 one of each opposite pair.
func (l *lattice) link(t *tracer, node int32, step int) {
	column, row := int(node)%l.columns, int(node)/l.columns
	if !l.inner(column, row) {
		return
	}
	t.focus(l.points[node], (rim+4)*l.spacing)
	for w := 0; w < ways; w += step {
		if next := node + l.offsets[w]; l.inner(column+moves[w][0], row+moves[w][1]) {
			weight := float32(t.trace(l.points[node], l.points[next]) + plane.Hair)
			l.weights[node][w], l.weights[next][w^1] = weight, weight
		}
	}
}

// within visits the inner nodes whose places in their rows are in a box.
func (l *lattice) within(box orb.Bound, visit func(node int32)) {
	index := func(v float64, axis, size int) int {
		return int(min(max(math.Ceil((v-l.corner[axis])/l.spacing), rim), float64(size-rim)))
	}
	first, last := index(box.Left(), 0, l.columns), index(box.Right(), 0, l.columns)
	for row, end := index(box.Bottom(), 1, l.rows), index(box.Top(), 1, l.rows); row < end; row++ {
		for column := first; column < last; column++ {
			visit(int32(row*l.columns + column))
		}
	}
}

// pin moves to a point the nearest node that is not pinned, if one is within some spacings and a road may be there.
func (l *lattice) pin(p orb.Point, spacings float64) (node int32, ok bool) {
	least := never
	l.within(p.Bound().Pad(spacings*l.spacing), func(n int32) {
		if d := planar.Distance(p, l.points[n]); d < least && !l.pinned[n] {
			node, least = n, d
		}
	})
	if least == never || !l.Open(p) {
		return 0, false
	}
	l.points[node], l.pinned[node] = p, true
	l.link(&l.tracer, node, 1)
	return node, true
}

// pinAlong pins nodes along segments, those of no length first, and tells which segment each is on.
func (l *lattice) pinAlong(s segments, pinned func(node int32, segment int)) {
	last := l.points[len(l.points)-1]
	for _, points := range []bool{true, false} {
		for i, seg := range s.list {
			if points != (seg.P == seg.Q) || !seg.Bound().Intersects(orb.Bound{Min: l.corner, Max: last}) {
				continue
			}
			steps, spacings := math.Ceil(seg.Length()/l.spacing), 0.5
			if part := s.parts[seg.part]; part[0] == i { // each part gets a node, however crowded it is
				spacings = 1.5
			}
			for step := 0.0; step <= steps; step, spacings = step+1, 0.5 {
				if node, ok := l.pin(seg.At(step/max(steps, 1)), spacings); ok {
					pinned(node, i)
				}
			}
		}
	}
}
