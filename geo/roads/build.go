package roads

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"greenup/geo/internal/plane"
)

// A Line is a road as it was drawn, with the cost of all of it.
type Line struct {
	Geometry orb.MultiLineString
	Cost     float64
}

// A mark is a spot at which a part is cut into legs.
type mark struct {
	spot
	node     int
	junction bool
}

type builder struct {
	segments
	Network
	marks  [][]mark // by part
	nodes  sets
	pieces sets // of parts
}

// Build makes the cheapest tree of the lines for each mill. Lines are joined where they
// touch or cross, and where an end lies within snap metres of another line. Each block
// attaches where the road is nearest its centre, so that it pays only for the road up to there.
func Build(ctx context.Context, lines []Line, mills []orb.Point, blocks []orb.MultiPolygon, snap float64) (*Network, error) {
	paths := make([]orb.MultiLineString, len(lines))
	for i, line := range lines {
		paths[i] = line.Geometry
	}
	b := &builder{segments: newSegments(paths)}
	if len(mills) == 0 || len(b.list) == 0 {
		return nil, errors.New("a road tree needs a mill and a road")
	}
	b.marks = make([][]mark, len(b.parts))
	for _, part := range b.parts {
		b.pieces.add()
		b.mark(spot{part[0], 0}, false)
		b.mark(spot{part[1], 1}, false)
	}
	b.joinCrossings(ctx)
	b.joinEnds(snap)

	var roots []int
	for _, mill := range mills {
		at, gap := b.nearest(mill)
		roots, b.MillGaps = append(roots, b.mark(at, false)), append(b.MillGaps, gap)
	}
	spots, err := b.attach(ctx, blocks)
	if err != nil {
		return nil, err
	}
	blockNodes := make([]int, len(blocks))
	for i, at := range spots {
		if blockNodes[i] = roots[0]; at.segment >= 0 {
			blockNodes[i] = b.mark(at, false)
		}
	}
	legTo := b.chooseTree(lines, roots)
	for _, node := range blockNodes {
		b.BlockLeg = append(b.BlockLeg, legTo[b.nodes.find(node)])
	}
	return &b.Network, nil
}

func (b *builder) mark(at spot, junction bool) (node int) {
	part := b.list[at.segment].part
	b.marks[part] = append(b.marks[part], mark{at, b.nodes.add(), junction})
	return len(b.nodes) - 1
}

func (b *builder) join(x, y spot) {
	first, second := b.mark(x, true), b.mark(y, true)
	b.nodes.join(first, second)
	b.pieces.join(b.list[x.segment].part, b.list[y.segment].part)
}

func (b *builder) joinCrossings(ctx context.Context) {
	for i := 0; i < len(b.list) && ctx.Err() == nil; i++ {
		s := b.list[i]
		b.index.Search(s.Bound().Pad(plane.Hair), func(j int) {
			if other := b.list[j]; j > i && (other.part != s.part || j > i+1) {
				if t, u, d := s.Approach(other.Segment); d <= plane.Hair {
					b.join(spot{i, t}, spot{j, u})
				}
			}
		})
	}
}

// joinEnds closes the narrowest gaps first. An end that already meets a line is joined to another
// only if that connects something new, so that a busy junction does not fill with tiny loops.
func (b *builder) joinEnds(snap float64) {
	type gap struct {
		end, to spot
		width   float64
	}
	var gaps []gap
	for part, ends := range b.parts {
		for _, end := range []spot{{ends[0], 0}, {ends[1], 1}} {
			p := b.list[end.segment].At(end.t)
			b.index.Search(p.Bound().Pad(snap+plane.Hair), func(j int) {
				if t, d := b.list[j].Closest(p); d <= snap+plane.Hair && b.list[j].part != part {
					gaps = append(gaps, gap{end, spot{j, t}, d})
				}
			})
		}
	}
	slices.SortStableFunc(gaps, func(x, y gap) int { return cmp.Compare(x.width, y.width) })
	met := map[spot]bool{}
	for _, g := range gaps {
		from, to := b.list[g.end.segment], b.list[g.to.segment]
		if g.width > plane.Hair && (!met[g.end] || b.pieces.find(from.part) != b.pieces.find(to.part)) {
			b.join(g.end, g.to)
			b.Joins, met[g.to] = append(b.Joins, Join{from.line, to.line, from.At(g.end.t), g.width}), true
		}
		met[g.end] = true
	}
}

func (b *builder) along(at spot) float64 {
	return b.list[at.segment].start + at.t*b.list[at.segment].Length()
}

// cut returns the legs between each part's marks, with the nodes at their ends.
func (b *builder) cut(lines []Line) (legs []Leg, ends [][2]int, parts []int) {
	totals := make([]float64, len(lines))
	for i, line := range lines {
		totals[i] = planar.Length(line.Geometry)
	}
	for part, marks := range b.marks {
		slices.SortStableFunc(marks, func(x, y mark) int { return cmp.Compare(b.along(x.spot), b.along(y.spot)) })
		from, counted := marks[0], true
		for _, to := range marks[1:] {
			length := b.along(to.spot) - b.along(from.spot)
			if length <= 2*plane.Hair {
				b.nodes.join(from.node, to.node)
			} else {
				path := orb.LineString{b.list[from.segment].At(from.t)}
				for _, s := range b.list[from.segment:max(from.segment, to.segment)] {
					path = append(path, s.Q)
				}
				line := b.list[to.segment].line
				legs = append(legs, Leg{append(path, b.list[to.segment].At(to.t)), AtMill, line, length / totals[line], length})
				ends, parts, from, counted = append(ends, [2]int{from.node, to.node}), append(parts, part), to, false
			}
			if to.junction && !counted && b.along(marks[len(marks)-1].spot)-b.along(to.spot) > 2*plane.Hair {
				b.Splits, counted = b.Splits+1, true
			}
		}
	}
	return legs, ends, parts
}

// chooseTree sorts the legs into the tree, the dropped and the apart, and returns the leg that leads to each node.
func (b *builder) chooseTree(lines []Line, roots []int) []int {
	legs, ends, parts := b.cut(lines)
	tree := newSpanning(len(b.nodes))
	for i, leg := range legs {
		tree.add(edge{[2]int{b.nodes.find(ends[i][0]), b.nodes.find(ends[i][1])}, leg.Share * lines[leg.Line].Cost, leg.Length})
	}
	legTo := slices.Repeat([]int{Unreachable}, len(b.nodes))
	for _, root := range roots {
		legTo[b.nodes.find(root)] = AtMill
		tree.reach(b.nodes.find(root))
	}
	taken := make([]bool, len(legs))
	tree.grow(func(i, from, to int) {
		leg := legs[i]
		if leg.Parent = legTo[from]; from != tree.edges[i].ends[0] {
			leg.Path.Reverse()
		}
		taken[i], legTo[to], b.Legs = true, len(b.Legs), append(b.Legs, leg)
	})
	apart := map[int]int{}
	for i, leg := range legs {
		switch piece := b.pieces.find(parts[i]); {
		case taken[i]:
		case tree.reached[tree.edges[i].ends[0]]:
			b.Dropped = append(b.Dropped, leg)
		default:
			if _, known := apart[piece]; !known {
				apart[piece], b.Apart = len(b.Apart), append(b.Apart, Piece{})
			}
			p := &b.Apart[apart[piece]]
			p.Legs, p.Length = append(p.Legs, leg), p.Length+leg.Length
		}
	}
	return legTo
}
