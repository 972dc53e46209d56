package roadnet

import (
	"context"
	"math"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
)

// progress is told the share of some work that is done.
type progress func(done float64)

// part returns the progress of a part of the work.
func (p progress) part(from, to float64) progress {
	return func(done float64) { p(from + (to-from)*min(done, 1)) }
}

// Extend lays a cheap tree of new edges from the mills, and the roads that reach them, into every block that is not
// empty, and adds alternatives that would close loops. Blocks that it cannot reach stay as they are, and new
// edges that lead to nothing go. The same input always gives the same roads.
// It tells the share of its work that is done.
func (g *Graph) Extend(ctx context.Context, ground *Ground, blocks []orb.MultiPolygon, tell func(done float64)) error {
	report := progress(tell)
	var main *lattice
	for _, try := range attempts {
		left, err := g.untouched(ctx, ground, blocks)
		if err != nil {
			return err
		}
		if len(left) == 0 {
			break
		}
		l, err := g.attempt(ctx, ground, left, try, report.part(try.from, try.to))
		if err != nil {
			return err
		}
		if main == nil {
			main = l
		}
	}
	if err := g.Land(ctx, blocks); err != nil {
		return err
	}
	return g.finish(ctx, ground, main, report.part(0.9, 1))
}

// An attempt is a lattice on which to reach the blocks that are left.
type attempt struct {
	margin   float64 // around the blocks, as a share of their extent
	fineness float64 // the spacings in a block's width
	from, to float64 // its part of the progress
}

// The first attempt nearly always does. The others look for a way through rough ground, and for a long way round.
var attempts = []attempt{{0.15, 12, 0, 0.84}, {0.05, 60, 0.84, 0.87}, {2, 14, 0.87, 0.9}}

// The effort for each block, and its limits: the lattice's nodes, and those expanded to improve the tree.
const (
	nodesEach, leastNodes, mostNodes = 1500, 400_000, 3_000_000
	workEach, mostWork               = 30_000, 55_000_000
)

// untouched returns the blocks that no road from a mill touches, and that have ground on which one could.
func (g *Graph) untouched(ctx context.Context, ground *Ground, blocks []orb.MultiPolygon) ([]orb.MultiPolygon, error) {
	var left []orb.MultiPolygon
	landings, err := g.landings(ctx, blocks)
	for b, l := range landings {
		if !l.found && slices.ContainsFunc(gates(blocks[b]), ground.Open) {
			left = append(left, blocks[b])
		}
	}
	return left, err
}

// sources indexes the roads of some pieces, and after them the mills. It returns the piece of each of those lines.
func (g *Graph) sources(chosen func(piece int) bool) (segments, []int) {
	pieces, paths := append(g.pieceOfEdges(), 0), make([]orb.MultiLineString, len(g.Edges)+1)
	for i, e := range g.Edges {
		if pieces[i] >= 0 && chosen(pieces[i]) {
			paths[i] = e.Path
		}
	}
	for _, mill := range g.Mills {
		paths[len(g.Edges)] = append(paths[len(g.Edges)], orb.LineString{mill})
	}
	return newSegments(paths), pieces
}

// clip pads a box by a share of its extent and some metres, and returns the part of that in which roads may be.
func (g *Ground) clip(box orb.Bound, share, metres float64) (_ orb.Bound, ok bool) {
	box = box.Pad(share*planar.Distance(box.Min, box.Max) + metres)
	for i := 0; i < 2 && g.terrain != nil; i++ {
		box.Min[i], box.Max[i] = max(box.Min[i], g.terrain.Bound.Min[i]), min(box.Max[i], g.terrain.Bound.Max[i])
	}
	return orb.Round(box, 1).Bound(), !box.IsEmpty() // so that a trip through another CRS does not move the lattice
}

// attempt lays roads to some blocks, and returns the lattice that it used, if any.
func (g *Graph) attempt(
	ctx context.Context, ground *Ground, blocks []orb.MultiPolygon, try attempt, report progress,
) (*lattice, error) {
	roads, pieces := g.sources(func(piece int) bool { return piece == 0 })
	box, widths := blocks[0].Bound(), make([]float64, len(blocks))
	for b, block := range blocks {
		box, widths[b] = box.Union(block.Bound()), math.Sqrt(math.Abs(planar.Area(block)))
	}
	slices.Sort(widths)
	width := min(max(math.Round(widths[len(widths)/2]), 50), 500)
	roads.index.Outward(box, func(i int) bool { // as far as the nearest place to start from
		t, _ := roads.list[i].Closest(box.Center())
		p := roads.list[i].At(t)
		if ground.Open(p) {
			box = box.Extend(p)
		}
		return !ground.Open(p)
	})
	box, ok := ground.clip(box, try.margin, 2*width+ground.detour())
	if !ok {
		return nil, nil
	}
	most := min(max(nodesEach*len(blocks), leastNodes), mostNodes)
	l, err := newLattice(ctx, ground, box, width/try.fineness, most, report.part(0, 0.2))
	if err != nil {
		return nil, err
	}
	width = max(width, 8*l.spacing)
	t, targets := newSteiner(l, len(blocks)), newTargets(blocks)
	l.pinAlong(roads, func(node int32, _ int) { t.nodes[node].root = true })
	t.mark(blocks, targets)
	t.plant(ctx, report.part(0.2, 0.25))
	t.improve(ctx, min(workEach*len(blocks), mostWork), width, report.part(0.25, 0.85))

	s := &sketch{lattice: l, targets: targets, covers: make([]int, len(blocks)), roads: roads, pieces: pieces}
	t.copyTo(s)
	s.smooth(ctx, 1, report.part(0.85, 1))
	g.lay(s)
	return l, ctx.Err()
}

// lay adds a sketch's roads to the graph, joined to it at their roots.
func (g *Graph) lay(s *sketch) {
	var roots []int
	var points []orb.Point
	for i, p := range s.pegs {
		if p.parent < 0 && len(p.children) > 0 {
			roots, points = append(roots, i), append(points, p.Point)
		}
	}
	nodes := map[int]int{}
	for i, node := range g.tie(points, onRoad) {
		nodes[roots[i]] = node
	}
	s.chains(func(from, to int, path orb.LineString) {
		nodes[to] = g.newNode()
		g.Edges = append(g.Edges, newEdge([2]int{nodes[from], nodes[to]}, path, -1, s.Survey(path).Cost))
	})
}

// finish removes the new edges that no block has come to need, prices the others as they are now split,
// and finds the alternatives.
func (g *Graph) finish(ctx context.Context, ground *Ground, l *lattice, report progress) error {
	idle := g.Idle(g.Tree(), func(e Edge) bool { return e.Line < 0 })
	slices.Sort(idle)
	for _, i := range slices.Backward(idle) {
		g.Edges = slices.Delete(g.Edges, i, i+1)
	}
	for i, e := range g.Edges {
		if e.Line < 0 {
			g.Edges[i].Cost = ground.Survey(e.Path[0]).Cost
		}
	}
	if l != nil {
		g.findAlternatives(ctx, l, report)
	}
	return ctx.Err()
}
