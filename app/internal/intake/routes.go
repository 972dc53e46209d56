package intake

import (
	"context"
	"errors"
	"slices"

	"greenup/app/internal/settings"
	"greenup/internal/geo/roadnet"
)

// A Stretch is the road between two nodes. Its Upkeep is NaN where its line gives none.
type Stretch struct {
	A, B                 int
	Cost, Upkeep, Metres float64
}

// Routes are the roads with their loops, and the other routes that could be proposed. Node 0 is all the mills.
type Routes struct {
	Stretches []Stretch
	BlockNode []int // where each block meets the road; 0 if it is at a mill or cut off
	Tree      []int // the stretch of each of the forest's legs

	edges []int // by stretch
}

// Routes returns the choice of roads, or nil if there is no loop. It is the same whichever tree the forest has.
func (f *Forest) Routes(context.Context) (*Routes, error) {
	g, r := f.Roads.edited, &Routes{}
	tree, stretches := g.Tree(), make([]int, len(g.Edges))
	for i, e := range g.Edges {
		if stretches[i] = len(r.edges); tree.Reaches(e.Ends[0]) && tree.Reaches(e.Ends[1]) {
			r.Stretches = append(r.Stretches, Stretch{e.Ends[0], e.Ends[1], e.Cost, f.Roads.upkeepOf(e), e.Length})
			r.edges = append(r.edges, i)
		}
	}
	if len(r.edges) == len(tree.Branches) {
		return nil, nil
	}
	for _, node := range g.Blocks {
		if !tree.Reaches(node) {
			node = 0
		}
		r.BlockNode = append(r.BlockNode, node)
	}
	for _, edge := range f.Roads.edge {
		r.Tree = append(r.Tree, stretches[edge])
	}
	return r, nil
}

// WithTree returns the forest with another tree of its Routes, given as stretches in any order, less the proposed
// roads that then lead to no block. Its settings hold that choice in RoadTree.
func (f *Forest) WithTree(ctx context.Context, r *Routes, stretches []int) (*Forest, error) {
	before := f.Roads.edited
	after := before.Clone()
	for i := range after.Edges {
		after.Edges[i].Rank = roadnet.Alternative
	}
	for _, s := range stretches {
		after.Edges[r.edges[s]].Rank = roadnet.Usual
	}
	tree := after.Tree()
	missed := func(node int) bool { return !tree.Reaches(node) }
	if len(tree.Branches) < len(stretches) || slices.ContainsFunc(r.BlockNode, missed) {
		return nil, errors.New("the roads that were chosen are no tree that reaches every block")
	}
	for _, edge := range after.Idle(tree, isProposed) {
		after.Edges[edge].Rank = roadnet.Alternative
	}
	var choice []string
	d := &editor{Forest: f, graph: before}
	leftOut := func(b roadnet.Branch) bool { return after.Edges[b.Edge].Rank != roadnet.Usual }
	if slices.ContainsFunc(before.Tree().Branches, leftOut) {
		for _, edge := range r.edges {
			was, is := before.Edges[edge].Rank == roadnet.Usual, after.Edges[edge].Rank == roadnet.Usual
			if is && !was {
				choice = append(choice, d.write(useVerb, edge))
			} else if was && !is {
				choice = append(choice, d.write(dropVerb, edge))
			}
		}
	}
	other := *f
	other.Settings = f.Settings.WithList(settings.RoadTree, choice)
	other.asked = f.asked.WithList(settings.RoadTree, choice)
	if err := other.chooseTree(ctx); err != nil {
		return nil, err
	}
	return &other, other.drawMap(ctx)
}

// chooseTree lays the tree that --road-tree chooses, or the cheapest.
func (f *Forest) chooseTree(ctx context.Context) error {
	r := &f.Roads
	if r.graph = r.edited; f.Settings.Has(settings.RoadTree) {
		chosen := r.edited.Clone()
		missed, err := (&editor{Forest: f, graph: chosen}).applyAll(ctx, settings.RoadTree)
		if err != nil {
			return err
		}
		before, after := r.edited.Tree(), chosen.Tree()
		differs := func(node int) bool { return before.Reaches(node) != after.Reaches(node) }
		if len(missed) == 0 && !slices.ContainsFunc(chosen.Blocks, differs) {
			r.graph = chosen
		}
	}
	f.layTree()
	return nil
}
