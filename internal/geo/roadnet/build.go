package roadnet

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"greenup/internal/geo/plane"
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
	Account
	marks  [][]mark // by part
	nodes  sets
	pieces sets // of parts
}

// An Account says what it took to connect lines.
type Account struct {
	Joins    []Join    // gaps that were closed
	Splits   int       // junctions made in the middle of a line
	MillGaps []float64 // metres from each mill to the road
}

// A Join ties an end of one line to another line.
type Join struct {
	Line, To int
	At       orb.Point
	Gap      float64
}

// Connect joins lines where they touch or cross, and where an end lies within snap metres of another line. Each block
// attaches where the road is nearest its centre, and each mill to the nearest road if that is within reach.
func Connect(
	ctx context.Context, lines []Line, mills []orb.Point, blocks []orb.MultiPolygon, snap, reach float64,
) (*Graph, Account, error) {
	paths := make([]orb.MultiLineString, len(lines))
	for i, line := range lines {
		paths[i] = line.Geometry
	}
	b := &builder{segments: newSegments(paths)}
	if len(mills) == 0 || len(b.list) == 0 {
		return nil, b.Account, errors.New("a road tree needs a mill and a road")
	}
	b.marks = make([][]mark, len(b.parts))
	for _, part := range b.parts {
		b.pieces.add()
		b.mark(spot{part[0], 0}, false)
		b.mark(spot{part[1], 1}, false)
	}
	b.joinCrossings(ctx)
	b.joinEnds(snap)

	root := b.nodes.add()
	for _, mill := range mills {
		at, gap := b.nearest(mill)
		if b.MillGaps = append(b.MillGaps, gap); gap <= reach {
			node := b.mark(at, false)
			b.nodes.join(node, root)
		}
	}
	spots, err := b.attach(ctx, blocks)
	if err != nil {
		return nil, b.Account, err
	}
	g := &Graph{Mills: mills, Blocks: make([]int, len(blocks))}
	for i, at := range spots {
		if g.Blocks[i] = root; at.segment >= 0 {
			g.Blocks[i] = b.mark(at, false)
		}
	}
	g.Edges = b.cut(lines)
	b.number(g, root)
	return g, b.Account, nil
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

// cut returns the edges between each part's marks, with the marks' nodes at their ends.
func (b *builder) cut(lines []Line) (edges []Edge) {
	totals := make([]float64, len(lines))
	for i, line := range lines {
		totals[i] = planar.Length(line.Geometry)
	}
	for _, marks := range b.marks {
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
				edges = append(edges, Edge{
					Ends:   [2]int{from.node, to.node},
					Path:   orb.MultiLineString{append(path, b.list[to.segment].At(to.t))},
					Line:   line,
					From:   b.along(from.spot) / totals[line],
					To:     b.along(to.spot) / totals[line],
					Cost:   length / totals[line] * lines[line].Cost,
					Length: length,
				})
				from, counted = to, false
			}
			if to.junction && !counted && b.along(marks[len(marks)-1].spot)-b.along(to.spot) > 2*plane.Hair {
				b.Splits, counted = b.Splits+1, true
			}
		}
	}
	return edges
}

// number gives the graph one node for each set of the marks' nodes, with the mills' first.
func (b *builder) number(g *Graph, mills int) {
	numbers := slices.Repeat([]int{-1}, len(b.nodes))
	of := func(node int) int {
		set := b.nodes.find(node)
		if numbers[set] < 0 {
			numbers[set] = g.newNode()
		}
		return numbers[set]
	}
	of(mills)
	for i, e := range g.Edges {
		g.Edges[i].Ends = [2]int{of(e.Ends[0]), of(e.Ends[1])}
	}
	for i, node := range g.Blocks {
		g.Blocks[i] = of(node)
	}
}
