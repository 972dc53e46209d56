package intake

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"greenup/internal/geo/roadnet"
	"greenup/solve"
)

// parentField returns that of the lines, unless only the legs that Greenup added to the user's own have it.
func (f *Forest) parentField() field {
	parent, ownLines := f.lines.field("parent"), false
	for _, it := range f.lines.items {
		if isAdded(it.properties) {
			continue
		}
		hasParent := func(c string) bool { return it.properties.Get(c) != "" }
		if ownLines = true; slices.ContainsFunc(parent.columns, hasParent) {
			return parent
		}
	}
	if ownLines {
		parent.columns = nil
	}
	return parent
}

// followParents makes each line one edge, from the node of its parent to its own.
func (f *Forest) followParents(ctx context.Context, parent field) error {
	r, g := reader{group: &f.lines}, f.Roads.graph
	legs, paths := make([]solve.Leg, len(r.items)), make([]orb.MultiLineString, len(r.items))
	for i := range r.items {
		legs[i].Parent, paths[i] = solve.NoLeg, f.Roads.lines[i].Geometry
		if id, ok := parent.text(&r.items[i]); ok {
			var err error
			if legs[i].Parent, err = r.find(f.lineIDs, id); err != nil {
				r.fail(&r.items[i], parent, fmt.Errorf("%w; a leg that starts at the mill has a null parent", err))
			}
		}
	}
	for _, cycle := range solve.Cycles(legs) {
		var ids []string
		for _, l := range append(cycle[:min(len(cycle), 20)], cycle[0]) {
			ids = append(ids, r.items[l].id)
		}
		err := fmt.Errorf("the parents form a cycle (%s), so these legs never reach a mill", strings.Join(ids, " → "))
		r.fail(&r.items[cycle[0]], parent, err)
	}
	if err := r.Err(); err != nil {
		return err
	}
	g.Nodes += len(legs)
	for i, line := range f.Roads.lines {
		e := roadnet.Edge{Path: paths[i], Line: i, To: 1, Cost: line.Cost, Length: line.metres}
		if e.Ends = [2]int{legs[i].Parent + 1, i + 1}; f.drawnInward(i, legs, paths) {
			slices.Reverse(e.Ends[:])
		}
		g.Edges = append(g.Edges, e)
	}
	f.Roads.origin = func(int, float64) string {
		return "The road tree follows the legs' " + parent.columns[0] + " field."
	}
	nearest, err := roadnet.Nearest(ctx, paths, f.shapesIf(func(b int) bool { return !f.Roads.named[b] }))
	for b, leg := range nearest {
		g.Blocks[b] = leg + 1
	}
	return err
}

// drawnInward reports whether a line ends nearer to its parent, or to a mill, or
// farther from its child, than it starts.
func (f *Forest) drawnInward(line int, legs []solve.Leg, paths []orb.MultiLineString) bool {
	first, last := paths[line][0], paths[line][len(paths[line])-1]
	if len(first) == 0 || len(last) == 0 {
		return false
	}
	nearer := func(to orb.Geometry) float64 {
		return planar.DistanceFrom(to, first[0]) - planar.DistanceFrom(to, last[len(last)-1])
	}
	if parent := legs[line].Parent; parent != solve.NoLeg {
		return nearer(paths[parent]) > 0
	}
	if len(f.mills) > 0 {
		return nearer(orb.MultiPoint(f.mills)) > 0
	}
	child := slices.IndexFunc(legs, func(l solve.Leg) bool { return l.Parent == line })
	return child >= 0 && nearer(paths[child]) < 0
}
