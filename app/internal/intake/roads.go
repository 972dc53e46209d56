package intake

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"greenup/app/internal/settings"
	"greenup/geo/roads"
	"greenup/internal/words"
	"greenup/solve"
)

// Roads are a forest's road tree.
type Roads struct {
	Legs   []solve.Leg
	Names  []string
	Metres []float64
	// Upkeep is each leg's money a year, from its line's field; NaN where that gives none.
	Upkeep []float64
	// Avoided and Streams are those of --avoid and --streams, in the plane.
	Avoided orb.MultiPolygon
	Streams orb.MultiLineString
	// Account says in a sentence where the tree came from.
	Account string
	// LeftOut are the stretches of the user's roads that are not in the tree.
	LeftOut orb.MultiLineString

	// ByParents says that the tree follows the lines' parent field, so that the places of mills do not shape it.
	ByParents bool

	recorded bool                  // the files and settings of format 1 could not give this network
	blockLeg []int                 // or roads.Unreachable
	line     []int                 // each leg's source among the lines; -1 if it is proposed
	paths    []orb.MultiLineString // in the plane
}

func (f *Forest) findRoads(ctx context.Context) error {
	if f.Settings.On(settings.Propose) {
		return f.proposeRoads(ctx)
	}
	if len(f.lines.items) == 0 {
		f.Roads.blockLeg = slices.Repeat([]int{solve.NoLeg}, len(f.shapes))
		f.Roads.Account = "There is no road layer, so roads cost nothing."
		return nil
	}
	f.lineIDs = f.lines.ids()
	lines, err := f.readLines()
	if err != nil {
		return err
	}
	if parent := f.lines.field("parent"); parent.present() {
		err = f.followParents(lines, parent)
	} else {
		err = f.buildTree(ctx, lines)
	}
	if err != nil {
		return err
	}
	return cmp.Or(f.readUpkeep(lines), f.attachBlocks(ctx))
}

func (f *Forest) readUpkeep(lines []roads.Line) error {
	r := reader{group: &f.lines}
	upkeep := r.field("upkeep")
	for line, legs := range f.legsByLine() {
		money, given := r.amount(&r.items[line], upkeep)
		for i := 0; i < len(legs) && given; i++ {
			if f.Roads.Upkeep[legs[i]] = money; len(legs) > 1 {
				f.Roads.Upkeep[legs[i]] *= f.Roads.Metres[legs[i]] / planar.Length(lines[line].Geometry)
			}
		}
	}
	return r.Err()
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

func (f *Forest) readLines() ([]roads.Line, error) {
	r := reader{group: &f.lines}
	cost, existing := r.field("cost"), r.field("existing")
	lines := make([]roads.Line, len(r.items))
	var byLength []string
	for i := range r.items {
		it := &r.items[i]
		path := inPlane(&f.frame, it.layer.system, it.parts.Lines)
		money, given := r.amount(it, cost)
		if free, _ := r.flag(it, existing); free {
			money = 0
		} else if !given {
			money, byLength = f.costOf(planar.Length(path)), append(byLength, f.lineName(i))
		}
		lines[i] = roads.Line{Geometry: path, Cost: money}
	}
	rate := f.roadRate()
	switch {
	case len(byLength) == 0:
	case cost.present():
		f.warn(Warning{Text: fmt.Sprintf("Legs with no cost are priced at %s (--road-cost): %s.", rate, words.List(byLength, 10))})
	case !f.Settings.Has(settings.RoadCost):
		f.warn(Warning{Text: fmt.Sprintf("The roads have no cost field, so new ones are priced at %s (--road-cost).", rate)})
	}
	return lines, r.Err()
}

func (r *Roads) add(name string, line int, path orb.MultiLineString, leg solve.Leg) {
	r.Legs, r.Names, r.Metres = append(r.Legs, leg), append(r.Names, name), append(r.Metres, planar.Length(path))
	r.line, r.paths, r.Upkeep = append(r.line, line), append(r.paths, path), append(r.Upkeep, math.NaN())
}

func (f *Forest) followParents(lines []roads.Line, parent field) error {
	r := reader{group: &f.lines}
	for i := range r.items {
		it := &r.items[i]
		leg := solve.Leg{Parent: solve.NoLeg, Cost: lines[i].Cost}
		if id, ok := parent.text(it); ok {
			var err error
			if leg.Parent, err = r.find(f.lineIDs, id); err != nil {
				r.fail(it, parent, fmt.Errorf("%w; a leg that starts at the mill has a null parent", err))
			}
		}
		f.Roads.add(it.id, i, lines[i].Geometry, leg)
	}
	for _, cycle := range solve.Cycles(f.Roads.Legs) {
		var ids []string
		for _, l := range append(cycle[:min(len(cycle), 20)], cycle[0]) {
			ids = append(ids, r.items[l].id)
		}
		r.fail(&r.items[cycle[0]], parent, fmt.Errorf("the parents form a cycle (%s), so these legs never reach a mill", strings.Join(ids, " → ")))
	}
	f.Roads.ByParents = true
	f.Roads.Account = "The road tree follows the legs' " + parent.columns[0] + " field."
	return r.Err()
}

// attachBlocks gives each block the leg that its field names, or else the nearest.
func (f *Forest) attachBlocks(ctx context.Context) (err error) {
	r, tree := reader{group: &f.blocks}, &f.Roads
	road, legsOf := r.field("road"), f.legsByLine()
	if tree.blockLeg == nil {
		unnamed := make([]orb.MultiPolygon, len(f.shapes))
		for b := range unnamed {
			if _, named := road.text(&r.items[b]); !named {
				unnamed[b] = f.shapes[b]
			}
		}
		if tree.blockLeg, err = roads.Nearest(ctx, tree.paths, unnamed); err != nil {
			return err
		}
	}
	var unreachable []int
	for b := range r.items {
		if id, named := road.text(&r.items[b]); named {
			if line, err := f.lines.find(f.lineIDs, id); err != nil {
				r.fail(&r.items[b], road, fmt.Errorf("unknown road: %w", err))
			} else {
				tree.blockLeg[b] = f.nearestOf(ctx, legsOf[line], b)
			}
		}
		if tree.blockLeg[b] == roads.Unreachable {
			unreachable = append(unreachable, b)
		}
	}
	f.Warnings = append(f.Warnings, f.About(unreachable, "Never cut, as their road reaches no mill")...)
	return r.Err()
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

// nearestOf picks a block's leg among those that one line was split into.
func (f *Forest) nearestOf(ctx context.Context, legs []int, b int) int {
	if len(legs) == 0 {
		return roads.Unreachable
	}
	if len(legs) > 1 {
		var paths []orb.MultiLineString
		for _, leg := range legs {
			paths = append(paths, f.Roads.paths[leg])
		}
		if nearest, err := roads.Nearest(ctx, paths, f.shapes[b:b+1]); err == nil && nearest[0] >= 0 {
			return legs[nearest[0]]
		}
	}
	return legs[0]
}

// CutOff reports whether a block's road reaches no mill.
func (f *Forest) CutOff(b int) bool { return f.Roads.blockLeg[b] == roads.Unreachable }

// RoadTo returns the legs from a block to its mill.
func (f *Forest) RoadTo(b int) (legs []int) {
	for leg := f.Roads.blockLeg[b]; leg >= 0; leg = f.Roads.Legs[leg].Parent {
		legs = append(legs, leg)
	}
	return legs
}
