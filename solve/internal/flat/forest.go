// Package flat lays a problem out in flat arrays for the solvers' inner loops,
// and keeps a schedule's figures up to date as single blocks change their regimes.
//
// Periods count as in package graph. Blocks and legs are renumbered along the road tree.
package flat

import (
	"cmp"
	"context"
	"math"
	"slices"

	"greenup/solve/estate"
	"greenup/solve/internal/graph"
)

// A Plan gives each block, in the forest's order, its regime.
type Plan []*graph.Regime

// A Forest is a read-only problem.
type Forest struct {
	*graph.Set
	Rules  estate.Adjacency
	N      int
	Stride int // T+1: block b in period t is at b*Stride+t

	Blocks []Block
	Source []int32 // each block's index in Problem
	// ByGraph lists the blocks so that those that share a graph are together.
	ByGraph []int32

	Roads
	Limits

	// Money is what a typical block's best treatment earns or, if none earns anything, saves in penalties.
	// With the rows' units it scales temperatures and steps to the data's own units.
	Money float64
	// Ceiling is a volume that no period of a legal plan exceeds and, under a band,
	// MostMean one that their mean does not.
	Ceiling, MostMean float64

	posts     []graph.Post // by block and channel
	links     []int32      // block b's neighbours are links[linkStart[b]:linkStart[b+1]]
	linkStart []int32
	windows   []graph.PeriodSet // the green-up window that ends in each period
	stake     float64           // no plan's margins add up to more, or to less than minus this
}

// A Block holds what turns the figures of a graph into its own.
type Block struct {
	Size          float64 // of the share that can be treated
	Margin, Price float64 // what a regime's Margin and Timber are multiplied by in the objective
	Area          float64 // that an opening covers
}

// New lays out a valid problem, unless its graphs are too large.
func New(ctx context.Context, p *estate.Problem) (*Forest, error) {
	f := &Forest{Rules: p.Adjacency, N: len(p.Blocks), Stride: p.Periods + 1}
	f.Ceiling, f.MostMean = math.Inf(1), math.Inf(1)
	neighbours := p.Neighbours()
	legOf := f.layRoads(p)
	f.Source = nearbyOrder(neighbours)
	slices.SortStableFunc(f.Source, func(a, b int32) int { return cmp.Compare(legOf[a], legOf[b]) })
	var err error
	if f.Set, err = graph.Unroll(ctx, p, f.Source); err != nil {
		return nil, err
	}
	for t := range f.T {
		f.windows = append(f.windows, graph.Span(t-f.Rules.Greenup+1, t))
	}
	f.attachBlocks(legOf)
	f.layBlocks()
	f.layLinks(neighbours)
	f.measure()
	f.layRows()
	f.Money = cmp.Or(f.Money, f.typicalPenalty())
	f.lowerCeiling()
	return f, nil
}

// nearbyOrder lists the blocks breadth first, which keeps neighbours close in memory.
func nearbyOrder(neighbours [][]int) []int32 {
	order := make([]int32, 0, len(neighbours))
	seen := make([]bool, len(neighbours))
	for start, next := 0, 0; start < len(neighbours); start++ {
		if !seen[start] {
			seen[start] = true
			order = append(order, int32(start))
		}
		for ; next < len(order); next++ {
			for _, c := range neighbours[order[next]] {
				if !seen[c] {
					seen[c] = true
					order = append(order, int32(c))
				}
			}
		}
	}
	return order
}

func (f *Forest) layBlocks() {
	f.Blocks, f.ByGraph, f.fixed = make([]Block, f.N), make([]int32, f.N), f.Fixed()
	f.posts = make([]graph.Post, 0, f.N*len(f.Channels))
	firstUser, rank := map[*graph.Graph]int32{}, make([]int32, f.N)
	for b, source := range f.Source {
		block, g := &f.Problem.Blocks[source], f.Graphs[b]
		size := block.Size * (1 - block.Kept)
		if f.Blocks[b] = (Block{Size: size, Margin: size, Area: block.Opened()}); f.ForMoney {
			f.Blocks[b].Price = size * block.Price
		}
		f.posts = f.AppendPosts(f.posts, int(source), size)
		if _, used := firstUser[g]; !used {
			firstUser[g] = int32(b)
		}
		f.ByGraph[b], rank[b] = int32(b), firstUser[g]
	}
	slices.SortStableFunc(f.ByGraph, func(a, b int32) int { return cmp.Compare(rank[a], rank[b]) })
}

func (f *Forest) layLinks(neighbours [][]int) {
	place := make([]int32, f.N)
	for b, source := range f.Source {
		place[source] = int32(b)
	}
	f.linkStart = make([]int32, f.N+1)
	for b, source := range f.Source {
		if f.Rules.Greenup > 0 {
			for _, c := range neighbours[source] {
				f.links = append(f.links, place[c])
			}
		}
		slices.Sort(f.links[f.linkStart[b]:])
		f.linkStart[b+1] = int32(len(f.links))
	}
}

// Posts returns where a block's amounts go, by channel.
func (f *Forest) Posts(b int) []graph.Post { return f.posts[b*len(f.Channels):][:len(f.Channels)] }

// Value returns what a regime of block b adds to the objective.
func (f *Forest) Value(b int, r *graph.Regime) float64 {
	return f.Blocks[b].Margin*r.Margin + f.Blocks[b].Price*r.Timber
}

// Neighbours returns a block's neighbours in ascending order; none when green-up is off.
func (f *Forest) Neighbours(b int) []int32 { return f.links[f.linkStart[b]:f.linkStart[b+1]] }

// Links returns the number of (block, neighbour) links, two for each pair.
func (f *Forest) Links() int { return len(f.links) }

// Link returns the number below Links that stands for a pair, if a and b are neighbours.
func (f *Forest) Link(a, b int) (link int, neighbours bool) {
	a, b = min(a, b), max(a, b)
	i, found := slices.BinarySearch(f.Neighbours(a), int32(b))
	return int(f.linkStart[a]) + i, found
}

// Plan converts a schedule, less the actions that its blocks may not take and plus those that
// locks demand. Nil gives the plan that does no more than that.
func (f *Forest) Plan(s estate.Schedule) Plan {
	plan := make(Plan, f.N)
	for b, source := range f.Source {
		if plan[b] = f.Graphs[b].Least; s != nil {
			plan[b] = f.Graphs[b].Nearest(s[source], f.Headroom(b, f.Ceiling))
		}
	}
	return plan
}

// Schedule converts a plan. Its regimes are shared, and must not be changed.
func (f *Forest) Schedule(plan Plan) estate.Schedule {
	s := make(estate.Schedule, f.N)
	for b, r := range plan {
		s[f.Source[b]] = r.Actions
	}
	return s
}
