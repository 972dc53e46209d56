package intake

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"

	"github.com/paulmach/orb"

	"greenup/app/internal/settings"
	"greenup/internal/geo/roadnet"
	"greenup/solve"
)

// Roads are a forest's road tree.
type Roads struct {
	Legs   []solve.Leg
	Names  []string
	Metres []float64
	// Upkeep is each leg's money a year, from its line's field; NaN where that gives none.
	Upkeep []float64
	// Account says in a sentence or two where the tree came from.
	Account string
	// LeftOut are the stretches of road that are not in the tree.
	LeftOut orb.MultiLineString
	// CutOff says that some block that could otherwise be cut has no road to a mill.
	CutOff bool
	// ByParents says that the tree follows the lines' parent field, so that the places of mills do not shape it.
	ByParents bool
	// Rerouted says that the tree was chosen together with a schedule.
	Rerouted bool

	network
	recorded bool                  // the files and settings of format 1 could not give this tree
	blockLeg []int                 // or roadnet.Unreachable
	edge     []int                 // each leg's, in the graph
	line     []int                 // each leg's source among the lines, or proposed or drawn
	paths    []orb.MultiLineString // in the plane, away from the mill
	names    []string              // by edge
	pieces   [][]int               // the edges of each that reaches no mill
	finder   func() *roadnet.Finder
	said     [2]int // the range of the forest's warnings that are about this tree
}

// A network is all the roads, with their loops. It is made from the lines, then extended by proposals, then
// edited. Last its edges are given the ranks that choose the tree.
type network struct {
	graph   *roadnet.Graph
	edited  *roadnet.Graph // before that last step
	lines   []roadLine
	named   []bool // by block: it names its road
	keeping []bool // by block: it stands whatever the plan, and so needs no road
	ground  func() *roadnet.Ground

	origin   func(legs int, metres float64) string // begins the account
	asGrown  bool                                  // the legs are numbered as the tree grows, and not as the edges are
	routed   bool                                  // roads were proposed with regard to the ground
	altered  bool                                  // it was routed or edited, here or before it was exported
	rerouted bool                                  // before it was exported
}

// What an edge has in the place of a line.
const proposed, drawn = -1, -2

func (f *Forest) findRoads(ctx context.Context) error {
	r := &f.Roads
	r.graph = &roadnet.Graph{Nodes: 1, Mills: f.mills, Blocks: make([]int, len(f.shapes))}
	r.named, r.keeping = make([]bool, len(f.shapes)), make([]bool, len(f.shapes))
	r.origin = func(int, float64) string { return "There is no road layer, so roads cost nothing." }
	for _, step := range []func(context.Context) error{f.readGround, f.readNetwork, f.proposeRoads, f.editRoads} {
		if err := cmp.Or(step(ctx), ctx.Err()); err != nil {
			return err
		}
	}
	r.edited, r.said = r.graph, [2]int{len(f.Warnings), len(f.Warnings)}
	return f.chooseTree(ctx)
}

// layTree makes the legs of the graph's tree, and says what is left out of it.
func (f *Forest) layTree() {
	g, tree := f.Roads.graph, f.Roads.graph.Tree()
	r := Roads{network: f.Roads.network, ByParents: f.Roads.ByParents, said: f.Roads.said}
	r.Rerouted, r.recorded = r.rerouted || g != r.edited, r.altered || g != r.edited
	r.names, r.pieces, r.finder = f.edgeNames(), g.Pieces(), sync.OnceValue(g.Finder)
	branches := slices.Clone(tree.Branches)
	if !r.asGrown || r.recorded {
		slices.SortFunc(branches, func(a, b roadnet.Branch) int { return a.Edge - b.Edge })
	}
	legs := make([]int, len(g.Edges))
	for leg, b := range branches {
		legs[b.Edge] = leg
	}
	legOf := func(branch int) int {
		if branch < 0 { // at a mill, or unreachable
			return branch
		}
		return legs[tree.Branches[branch].Edge]
	}
	for _, b := range branches {
		e := g.Edges[b.Edge]
		r.Legs = append(r.Legs, solve.Leg{Parent: legOf(b.Parent), Cost: e.Cost})
		r.Names, r.Metres = append(r.Names, r.names[b.Edge]), append(r.Metres, e.Length)
		r.Upkeep = append(r.Upkeep, r.upkeepOf(e))
		r.edge, r.line, r.paths = append(r.edge, b.Edge), append(r.line, e.Line), append(r.paths, g.Outward(b))
	}
	r.blockLeg = slices.Repeat([]int{roadnet.Unreachable}, len(g.Blocks))
	for b, node := range g.Blocks {
		if node >= 0 {
			r.blockLeg[b] = legOf(tree.To[node])
		}
		r.CutOff = r.CutOff || !tree.Reaches(node) && !r.keeping[b]
	}
	f.Roads = r
	f.Roads.Account = f.account()
	warnings := slices.Concat(f.leaveOut(tree), f.cutOff())
	if f.Settings.Has(settings.RoadTree) && g == r.edited {
		const changed = "The roads have changed since their tree was chosen, so the cheapest is taken."
		warnings = append(warnings, Warning{Text: changed})
	}
	f.Warnings = slices.Concat(f.Warnings[:r.said[0]], warnings, f.Warnings[r.said[1]:])
	f.Roads.said[1] = r.said[0] + len(warnings)
}

func (n *network) upkeepOf(e roadnet.Edge) float64 {
	if e.Line < 0 {
		return math.NaN()
	}
	return (e.To - e.From) * n.lines[e.Line].upkeep
}

// edgeNames gives each edge its line's name, or a new one that no line has.
func (f *Forest) edgeNames() []string {
	edges, taken, counts := f.Roads.graph.Edges, map[string]bool{}, map[int]int{}
	for _, it := range f.lines.items {
		taken[strings.ToLower(it.id)] = true
	}
	names := make([]string, len(edges))
	for i, e := range edges {
		switch {
		case e.Line >= 0 && f.Roads.ByParents:
			names[i] = f.lines.items[e.Line].id
		case e.Line >= 0:
			names[i] = f.lineName(e.Line)
		case e.Rank != roadnet.Alternative:
			for names[i] == "" || taken[names[i]] {
				counts[e.Line]++
				names[i] = fmt.Sprint(map[int]string{proposed: "proposed-", drawn: "drawn-"}[e.Line], counts[e.Line])
			}
		}
	}
	return names
}

// AlongLines returns the legs in the order of the lines. Unlike their numbers, that does not hang on which of
// two that cost the same is cheaper by a rounding error.
func (r *Roads) AlongLines() []int {
	legs := make([]int, len(r.Legs))
	for leg := range legs {
		legs[leg] = leg
	}
	slices.SortFunc(legs, func(a, b int) int { return r.edge[a] - r.edge[b] })
	return legs
}

// legsByLine returns the legs that each road line was made into.
func (f *Forest) legsByLine() [][]int {
	legs := make([][]int, len(f.lines.items))
	for leg, line := range f.Roads.line {
		if line >= 0 {
			legs[line] = append(legs[line], leg)
		}
	}
	return legs
}

// CutOff reports whether a block has no road to a mill.
func (f *Forest) CutOff(b int) bool { return f.Roads.blockLeg[b] == roadnet.Unreachable }

// RoadTo returns the legs from a block to its mill.
func (f *Forest) RoadTo(b int) (legs []int) {
	for leg := f.Roads.blockLeg[b]; leg >= 0; leg = f.Roads.Legs[leg].Parent {
		legs = append(legs, leg)
	}
	return legs
}
