package intake

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"greenup/app/internal/settings"
	"greenup/internal/geo/roadnet"
	"greenup/internal/words"
)

// farMill is the distance in metres from the nearest road at which a mill is worth a warning, or a proposed link.
const farMill = 200

// A roadLine is one of the user's lines, in the plane.
type roadLine struct {
	roadnet.Line
	metres float64
	price  float64 // its cost, were it not there yet
	upkeep float64 // or NaN
}

// readNetwork makes the graph of the user's lines.
func (f *Forest) readNetwork(ctx context.Context) error {
	if len(f.lines.items) == 0 {
		return nil
	}
	f.lineIDs = f.lines.ids()
	if err := f.readLines(); err != nil {
		return err
	}
	road, parent := f.blocks.field("road"), f.parentField()
	for b := range f.Roads.named {
		_, f.Roads.named[b] = road.text(&f.blocks.items[b])
	}
	if f.Roads.ByParents = parent.present(); f.recallNetwork() {
		return nil
	}
	var err error
	if f.Roads.ByParents {
		err = f.followParents(ctx, parent)
	} else {
		err = f.connectLines(ctx)
	}
	if err != nil {
		return err
	}
	return f.attachNamed(ctx, road)
}

// lineName is a line's id, or its place in the file where the id alone does not tell it apart.
func (f *Forest) lineName(line int) string {
	it := &f.lines.items[line]
	if f.lineIDs.find(it.id) == repeated {
		return fmt.Sprint("feature ", it.index+1)
	}
	return it.id
}

func (f *Forest) costOf(metres float64) float64 {
	return metres / f.Units.Long() * f.Settings.Number(settings.RoadCost)
}

func (f *Forest) roadRate() string {
	return words.Number(f.Settings.Number(settings.RoadCost), 0) + f.Units.Label(" a km")
}

func (f *Forest) readLines() error {
	r := reader{group: &f.lines}
	cost, existing, upkeep := r.field("cost"), r.field("existing"), r.field("upkeep")
	if format, _ := f.Sources.savedAs(); format == 1 && r.chosen["upkeep"] == "" { // it was planned without
		upkeep.columns = nil
	}
	var byLength []string
	for i := range r.items {
		it := &r.items[i]
		line := roadLine{Line: roadnet.Line{Geometry: inPlane(&f.frame, it.layer.system, it.parts.Lines)}}
		line.metres = planar.Length(line.Geometry)
		money, given := r.amount(it, cost)
		line.price = cmp.Or(money, f.costOf(line.metres))
		if free, _ := r.flag(it, existing); !free && given {
			line.Cost = money
		} else if !free {
			line.Cost, byLength = line.price, append(byLength, f.lineName(i))
		}
		if line.upkeep, given = r.amount(it, upkeep); !given {
			line.upkeep = math.NaN()
		}
		f.Roads.lines = append(f.Roads.lines, line)
	}
	rate := f.roadRate()
	switch {
	case len(byLength) == 0:
	case cost.present():
		f.warnf("Legs with no cost are priced at %s (--road-cost): %s.", rate, words.List(byLength, 10))
	case !f.Settings.Has(settings.RoadCost):
		f.warnf("The roads have no cost field, so new ones are priced at %s (--road-cost).", rate)
	}
	return r.Err()
}

// shapesIf returns the blocks' shapes, with those that are not chosen left empty.
func (f *Forest) shapesIf(chosen func(b int) bool) []orb.MultiPolygon {
	shapes := make([]orb.MultiPolygon, len(f.shapes))
	for b := range shapes {
		if chosen(b) {
			shapes[b] = f.shapes[b]
		}
	}
	return shapes
}

func (f *Forest) roadSnap() float64 {
	return max(f.Settings.Metres(settings.Snap), f.Settings.Metres(settings.RoadSnap))
}

// connectLines makes the graph from the lines' geometry, and says what that took.
func (f *Forest) connectLines(ctx context.Context) error {
	r := &f.Roads
	if len(f.mills) == 0 {
		return fmt.Errorf("%s: the roads have no parent field, and there is no mill to run them from; %w",
			f.lines.items[0].layer.Source(), ErrNoMill)
	}
	lines, blocks, reach := make([]roadnet.Line, len(r.lines)), f.shapes, math.Inf(1)
	for i, line := range r.lines {
		lines[i] = line.Line
	}
	if f.Settings.On(settings.Propose) { // roads will be laid to the other blocks, and from far mills
		blocks, reach = f.shapesIf(func(b int) bool { return r.named[b] }), farMill
	}
	g, made, err := roadnet.Connect(ctx, lines, f.mills, blocks, f.roadSnap(), reach)
	if err != nil {
		return err
	}
	r.graph, r.asGrown, r.origin = g, true, func(legs int, metres float64) string {
		return fmt.Sprintf("The road tree was made from %s: %s, %s in all, with %s closed and %s made within lines.",
			words.Count(len(lines), "line"), words.Count(legs, "leg"), f.Units.Distance(metres),
			words.Count(len(made.Joins), "gap"), words.Count(made.Splits, "junction"))
	}
	var at []orb.Point
	var names []string
	slices.SortStableFunc(made.Joins, func(a, b roadnet.Join) int { return cmp.Compare(b.Gap, a.Gap) })
	for _, join := range made.Joins {
		name := fmt.Sprintf("%s to %s (%s)", f.lineName(join.Line), f.lineName(join.To), f.Units.Width(join.Gap, 1))
		at, names = append(at, join.At), append(names, name)
	}
	f.Warnings = append(f.Warnings, listed("Road ends were joined across gaps, the widest first", names, at)...)
	for i, gap := range made.MillGaps {
		if gap > farMill && gap <= reach {
			text := fmt.Sprintf("A mill is %s from the nearest road, and was attached there at no cost.",
				f.Units.Distance(gap))
			f.warn(Warning{Text: text, At: f.mills[i : i+1]})
		}
	}
	return nil
}

// attachNamed gives each block that names a line the far end of the nearest leg that it was made into.
func (f *Forest) attachNamed(ctx context.Context, road field) error {
	if !road.present() {
		return nil
	}
	type choice struct {
		paths []orb.MultiLineString
		nodes []int
	}
	r, g, choices := reader{group: &f.blocks}, f.Roads.graph, make([]choice, len(f.lines.items))
	offer := func(e roadnet.Edge, node int) {
		choices[e.Line] = choice{append(choices[e.Line].paths, e.Path), append(choices[e.Line].nodes, node)}
	}
	tree := g.Tree()
	for _, b := range tree.Branches {
		offer(g.Edges[b.Edge], g.Far(b))
	}
	for _, e := range g.Edges { // a line that reaches no mill may yet be joined to one
		if c := choices[e.Line]; !tree.Reaches(e.Ends[1]) && (c.nodes == nil || !tree.Reaches(c.nodes[0])) {
			offer(e, e.Ends[1])
		}
	}
	for b := range r.items {
		id, named := road.text(&r.items[b])
		if !named {
			continue
		}
		switch line, err := f.lines.find(f.lineIDs, id); {
		case err != nil:
			r.fail(&r.items[b], road, fmt.Errorf("unknown road: %w", err))
		case len(choices[line].nodes) == 0:
			g.Blocks[b] = roadnet.Unreachable
		case len(choices[line].nodes) == 1:
			g.Blocks[b] = choices[line].nodes[0]
		default:
			nearest, err := roadnet.Nearest(ctx, choices[line].paths, f.shapes[b:b+1])
			if err != nil {
				return err
			}
			g.Blocks[b] = choices[line].nodes[max(nearest[0], 0)]
		}
	}
	return r.Err()
}
