package intake

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"sync"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
	orbproject "github.com/paulmach/orb/project"
	"golang.org/x/sync/errgroup"
	"gonum.org/v1/gonum/floats"

	"greenup/app/internal/settings"
	"greenup/canvas"
	"greenup/geo/adjacency"
	"greenup/geo/layer"
	"greenup/geo/table"
	"greenup/internal/words"
)

// maxBlocks is the limit on a forest.
const maxBlocks = 1_000_000

// A Forest is the blocks, their neighbours and their roads. It does not change once made.
type Forest struct {
	Sources  *Sources
	Settings settings.Settings // those it was surveyed under

	IDs        []string
	Keys       []string // the ids, made unique, by which saved files know blocks
	Areas      []float64
	Neighbours []adjacency.Pair
	Roads      Roads
	Yields     *Yields // nil if the blocks carry their own volumes and margins
	Map        *canvas.Map
	Warnings   []Warning

	layers        []*layer.Layer
	blocks, lines group
	linePositions map[string]int // by id
	frame         frame
	shapes        []orb.MultiPolygon // in the plane
	mills         []orb.Point
	dataPrint     func() string // digest, worked out once
}

// A Reporter is told each step of loading as it begins, and about what share of the work is done.
type Reporter func(step string, done float64)

// Unreported is the Reporter that nobody hears.
func Unreported(string, float64) {}

// Survey sorts the features into blocks, roads and mills, and finds the neighbours and the road tree.
func Survey(ctx context.Context, sources *Sources, set settings.Settings, report Reporter) (*Forest, error) {
	f, err := SurveyBlocks(ctx, sources, set, report)
	if err != nil {
		return nil, err
	}
	report("Laying out roads", 0.85)
	if err := f.findRoads(ctx); err != nil {
		return nil, err
	}
	f.Map = canvas.NewMap(f.shapes, f.Roads.paths, f.mills)
	f.dataPrint = sync.OnceValue(f.digest)
	return f, ctx.Err()
}

// SurveyBlocks is Survey as far as the neighbours. Its forest cannot be posed or drawn.
func SurveyBlocks(ctx context.Context, sources *Sources, set settings.Settings, report Reporter) (*Forest, error) {
	f := newForest(sources, set)
	for _, step := range []struct {
		name string
		done float64
		run  func(context.Context) error
	}{
		{"Reading yields", 0.3, f.readCurves}, {"Sorting features", 0.3, f.sortFeatures}, {"Placing layers", 0.33, f.placeLayers},
		{"Reading fields", 0.37, f.readFields}, {"Measuring blocks", 0.42, f.layOut}, {"Finding neighbours", 0.6, f.findNeighbours},
	} {
		report(step.name, step.done)
		if err := cmp.Or(step.run(ctx), ctx.Err()); err != nil {
			return nil, err
		}
	}
	return f, nil
}

func newForest(sources *Sources, set settings.Settings) *Forest {
	return &Forest{Sources: sources, Settings: set, blocks: group{noun: "block"}, lines: group{noun: "leg"}}
}

func (f *Forest) sortFeatures(context.Context) (err error) {
	if f.layers, err = f.Sources.chosenLayers(f.Settings.List(settings.Layer)); err != nil {
		return err
	}
	var sources []string
	for _, l := range f.layers {
		sources = append(sources, l.Source())
		var empty []string
		for i, feature := range l.Features {
			it := item{layer: l, index: i, parts: layer.Split(feature.Geometry), properties: feature.Properties}
			switch {
			case f.isProposal(feature):
			case slices.ContainsFunc(it.parts.Polygons, func(p orb.Polygon) bool { return len(p[0]) > 3 }):
				f.blocks.items = append(f.blocks.items, it)
			case len(it.parts.Lines) > 0:
				f.lines.items = append(f.lines.items, it)
			case len(it.parts.Points) == 0:
				empty = append(empty, describe(feature, i))
			}
		}
		if len(empty) > 0 {
			f.warn(Warning{Text: fmt.Sprintf("%s: left out of the plan, for a null or empty geometry: %s.", l.Source(), words.List(empty, 20))})
		}
	}
	switch n := len(f.blocks.items); {
	case n == 0:
		return fmt.Errorf("%s: there are no polygons, so no blocks to plan", words.List(sources, 10))
	case n > maxBlocks:
		return fmt.Errorf("%s: %s are over the limit of %s", words.List(sources, 10), words.Count(n, "block"), words.Number(maxBlocks, 0))
	}
	return nil
}

func describe(feature layer.Feature, i int) string {
	for _, p := range append(slices.Clip(feature.Properties), layer.Property{Name: "id", Value: feature.ID}) {
		if strings.EqualFold(p.Name, "id") && p.Value.Text() != "" {
			return fmt.Sprintf("feature %d (id %s)", i+1, p.Value.Text())
		}
	}
	return fmt.Sprint("feature ", i+1)
}

func (f *Forest) readFields(context.Context) error {
	chosen := f.Settings.Columns()
	for _, g := range []*group{&f.blocks, &f.lines} {
		g.index(chosen)
		g.name()
	}
	if err := f.joinAttributes(); err != nil {
		return err
	}
	for _, name := range slices.Sorted(maps.Keys(chosen)) {
		column := table.Fold(chosen[name])
		if name == "volume" || name == "margin" {
			column += "1"
		}
		if chosen[name] != "" && f.blocks.folded[column] == nil && f.lines.folded[column] == nil {
			return fmt.Errorf("%s: --field %s=%s names no column; the columns are %s",
				f.frame.main.Source(), name, chosen[name], words.List(slices.Concat(f.blocks.columns, f.lines.columns), 40))
		}
	}
	uses := map[string]int{}
	var repeats []int
	for b, it := range f.blocks.items {
		key := table.Key(it.id)
		if uses[key]++; uses[key] > 1 {
			key, repeats = fmt.Sprintf("%s#%d", key, uses[key]), append(repeats, b)
		}
		f.IDs, f.Keys = append(f.IDs, it.id), append(f.Keys, key)
	}
	f.Warnings = append(f.Warnings, f.About(repeats, "Ids are repeated")...)
	return nil
}

// layOut puts the blocks and mills in the plane, and measures the blocks.
func (f *Forest) layOut(ctx context.Context) error {
	n := len(f.blocks.items)
	f.shapes, f.Areas = make([]orb.MultiPolygon, n), make([]float64, n)
	var workers errgroup.Group
	const batch = 2048
	for first := 0; first < n; first += batch {
		workers.Go(func() error {
			for b := first; b < min(n, first+batch) && ctx.Err() == nil; b++ {
				it := &f.blocks.items[b]
				f.shapes[b], f.Areas[b] = it.parts.Polygons, f.hectares(it)
				if move := f.frame.toPlane(f.frame.systems[it.layer]); move != nil {
					f.shapes[b] = orbproject.MultiPolygon(f.shapes[b].Clone(), move)
				}
				if box := f.shapes[b].Bound(); !(f.Areas[b]+box.Right()-box.Left()+box.Top()-box.Bottom() < math.MaxFloat64) {
					return fmt.Errorf("%s: it cannot be placed on the map with the other blocks", f.blocks.where(it))
				}
			}
			return ctx.Err()
		})
	}
	place := func(p orb.Point, move func(orb.Point) orb.Point) {
		if move != nil {
			p = move(p)
		}
		f.mills = append(f.mills, p)
	}
	for _, l := range f.layers {
		for _, feature := range l.Features {
			if parts := layer.Split(feature.Geometry); len(parts.Polygons)+len(parts.Lines) == 0 {
				parts.Each(func(p orb.Point) { place(p, f.frame.toPlane(f.frame.systems[l])) })
			}
		}
	}
	for _, mill := range f.Settings.Mills() {
		if place(mill, f.frame.toPlane(f.frame.given)); math.IsNaN(f.mills[len(f.mills)-1][0]) {
			return fmt.Errorf("--mill %g,%g is not a place in %s", mill[0], mill[1], f.CRSName())
		}
	}
	return workers.Wait()
}

func (f *Forest) hectares(it *item) float64 {
	area := func(ring orb.Ring) float64 { return math.Abs(planar.Area(ring)) }
	if system := f.frame.systems[it.layer]; system != nil {
		area = system.RingArea
	}
	var total float64
	for _, polygon := range it.parts.Polygons {
		total += area(polygon[0])
		for _, hole := range polygon[1:] {
			total -= area(hole)
		}
	}
	return max(total, 0) / 1e4
}

// Hectares returns the ground area of all blocks.
func (f *Forest) Hectares() float64 { return floats.Sum(f.Areas) }

// Description says in a line what was found in the files.
func (f *Forest) Description() string {
	return fmt.Sprintf("%s, %s ha, %s of neighbours, %s", words.Count(len(f.IDs), "block"), words.Number(f.Hectares(), 1),
		words.Count(len(f.Neighbours), "pair"), words.Count(len(f.Roads.Legs), "leg"))
}

// Source names the file of the blocks.
func (f *Forest) Source() string { return f.frame.main.Source() }
