package intake

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"runtime"
	"slices"
	"strings"
	"sync"

	"github.com/paulmach/orb"
	"golang.org/x/sync/errgroup"

	"greenup/app/internal/scenery"
	"greenup/app/internal/settings"
	"greenup/app/internal/units"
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

	Units units.System

	IDs        []string
	Keys       []string // the ids, made unique, by which saved files know blocks
	Neighbours []adjacency.Pair
	Roads      Roads
	Yields     *Yields // nil if the blocks carry their own volumes and margins, or there is a model
	Model      *Model  // or nil
	// Map has the blocks, and after them the polygons that are not forest.
	Map      *canvas.Map
	Reserves []Reserve
	Notes    []string // what was taken for what
	Warnings []Warning

	asked         settings.Settings // before a model added its own
	report        Reporter          // of the survey under way
	uses          []*use
	main          *use // the first layer of blocks
	blocks, lines group
	split         bool
	outside       []item // the polygons that are not forest
	lineIDs       *matcher
	frame         frame
	shapes        []orb.MultiPolygon // in the plane
	covers        [][]float64        // by block and reserve; nil for a block that none is near
	bordering     int                // the pairs that the geometry gives, where the user has their own
	mills         []orb.Point
	surveyed      []*Overlay
	drawnOn       scenery.Plane
	dataPrint     func() string // digest, worked out once
}

// A Reporter is told each step of loading as it begins, and about what share of the work is done.
type Reporter func(step string, done float64)

// Unreported is the Reporter that nobody hears.
func Unreported(string, float64) {}

// A step is one part of a survey.
type step struct {
	name string
	done float64
	run  func(*Forest, context.Context) error
}

var (
	toColumns = []step{
		{"Reading the model", 0.25, (*Forest).readModel},
		{"Sorting layers", 0.3, (*Forest).sortLayers}, {"Placing layers", 0.32, (*Forest).placeLayers},
		{"Placing mills", 0.34, (*Forest).moveMills}, {"Sorting features", 0.35, (*Forest).sortFeatures},
	}
	toNeighbours = slices.Concat([]step{{"Reading yields", 0.2, (*Forest).readCurves}}, toColumns, []step{
		{"Reading fields", 0.37, (*Forest).readFields}, {"Measuring blocks", 0.4, (*Forest).measure},
		{"Finding the model's blocks", 0.43, (*Forest).joinRecords}, {"Choosing the forest", 0.45, (*Forest).chooseForest},
		{"Splitting stands", 0.46, (*Forest).splitStands}, {"Laying out blocks", 0.5, (*Forest).layOut}, {"Overlaying reserves", 0.55, (*Forest).overlayReserves},
		{"Finding neighbours", 0.6, (*Forest).findNeighbours}, {"Checking the data", 0.84, (*Forest).doubt},
	})
	toMap = slices.Concat(toNeighbours, []step{
		{"Drawing other layers", 0.85, (*Forest).drawOverlays}, {"Laying out roads", 0.85, (*Forest).findRoads},
		{"Drawing the map", 0.95, (*Forest).drawMap},
	})
	// unmapped are all the steps for a model that has no map.
	unmapped = []step{
		toColumns[0], {"Listing blocks", 0.6, (*Forest).takeRecords}, {"Choosing the forest", 0.7, (*Forest).chooseForest}, {"Naming blocks", 0.8, (*Forest).layOut},
		{"Finding neighbours", 0.85, (*Forest).findNeighbours}, {"Finishing", 0.9, (*Forest).findRoads}, {"Finishing", 0.95, (*Forest).drawMap},
	}
)

// Survey sorts the features into blocks, roads and mills, and finds the neighbours and the road tree. Its errors are Refusals.
func Survey(ctx context.Context, sources *Sources, set settings.Settings, report Reporter) (*Forest, error) {
	return survey(ctx, sources, set, report, toMap)
}

// SurveyBlocks is Survey as far as the neighbours. Its forest cannot be posed or drawn.
func SurveyBlocks(ctx context.Context, sources *Sources, set settings.Settings, report Reporter) (*Forest, error) {
	return survey(ctx, sources, set, report, toNeighbours)
}

// SurveyColumns is Survey as far as the columns, for choosing among them when the whole survey fails.
func SurveyColumns(ctx context.Context, sources *Sources, set settings.Settings) (*Forest, error) {
	return survey(ctx, sources, set, Unreported, toColumns)
}

func survey(ctx context.Context, sources *Sources, set settings.Settings, report Reporter, steps []step) (*Forest, error) {
	f := &Forest{Sources: sources, Settings: set, Units: set.Units(), blocks: newGroup("block", set), lines: newGroup("leg", set)}
	if format, before := sources.savedAs(); format > 0 && before.Units().US != f.Units.US {
		return nil, fmt.Errorf("it was saved with its figures in %s units, so --units cannot be changed; open the files that it was made from", before.Text(settings.Units))
	}
	if !f.Mapped() {
		steps = unmapped
	}
	f.report = report
	defer func() { f.report = nil }()
	for _, s := range steps {
		report(s.name, s.done)
		if err := cmp.Or(s.run(f, ctx), ctx.Err()); err != nil {
			return nil, &Refusal{err, f.Notes, f.Warnings}
		}
	}
	return f, nil
}

func (f *Forest) sortFeatures(context.Context) error {
	for _, u := range f.uses {
		var empty, mended []string
		for i := 0; i < len(u.Features) && u.planned(); i++ {
			feature := u.Features[i]
			it := item{layer: u, index: i, parts: layer.Split(feature.Geometry), properties: feature.Properties}
			switch {
			case f.isProposal(feature):
			case isBlock(it.parts):
				if it.nestRings() {
					mended = append(mended, describe(feature, i))
				}
				f.blocks.items = append(f.blocks.items, it)
			case len(it.parts.Lines) > 0:
				f.lines.items = append(f.lines.items, it)
			case len(it.parts.Points) == 0:
				empty = append(empty, describe(feature, i))
			case len(it.parts.Polygons) == 0:
				f.mills = append(f.mills, inPlane(&f.frame, u.system, orb.MultiPoint(it.parts.Points))...)
			}
		}
		if empty != nil {
			f.warn(Warning{Text: fmt.Sprintf("%s: left out of the plan, for a null or empty geometry: %s.", u.Source(), words.List(empty, 20))})
		}
		if mended != nil {
			f.warn(Warning{Text: fmt.Sprintf("%s: a ring written as a hole lies outside its polygon, and is taken for a second part, in %s.", u.Source(), words.List(mended, 20))})
		}
	}
	f.blocks.index()
	f.lines.index()
	return f.checkCount(len(f.blocks.items))
}

func (f *Forest) checkCount(blocks int) error {
	if blocks > maxBlocks {
		return fmt.Errorf("%s: %s are over the limit of %s", f.Source(), words.Count(blocks, "block"), words.Number(maxBlocks, 0))
	}
	return nil
}

// nestRings reports whether any of the item's holes had to be made a part.
func (it *item) nestRings() (mended bool) {
	if !slices.ContainsFunc(it.parts.Polygons, func(p orb.Polygon) bool { return len(p) > 1 }) {
		return false
	}
	var nested orb.MultiPolygon
	for _, polygon := range it.parts.Polygons {
		parts, changed := layer.Nest(polygon)
		nested, mended = append(nested, parts...), mended || changed
	}
	it.parts.Polygons = nested
	return mended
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
	f.blocks.name()
	f.lines.name()
	if err := f.joinAttributes(); err != nil {
		return err
	}
	chosen := f.Settings.Columns()
	for _, name := range slices.Sorted(maps.Keys(chosen)) {
		column := table.Fold(chosen[name])
		if name == "volume" || name == "margin" {
			column += "1"
		}
		if chosen[name] != "" && name != "yield" && f.blocks.folded[column] == nil && f.lines.folded[column] == nil {
			return fmt.Errorf("%s: --field %s=%s names no column; the columns are %s",
				f.Source(), name, chosen[name], words.List(slices.Concat(f.blocks.columns, f.lines.columns), 40))
		}
	}
	f.deriveAges()
	if err := f.assignCurves(); err != nil {
		return err
	}
	f.noteGuesses()
	return nil
}

// eachItem works on all cores, and stops at an error.
func eachItem(ctx context.Context, items []item, work func(i int, it *item) error) error {
	const batch = 512
	workers, ctx := errgroup.WithContext(ctx)
	workers.SetLimit(runtime.GOMAXPROCS(0))
	for first := 0; first < len(items); first += batch {
		workers.Go(func() (err error) {
			for i := first; i < min(len(items), first+batch) && err == nil; i++ {
				err = cmp.Or(ctx.Err(), work(i, &items[i]))
			}
			return err
		})
	}
	return workers.Wait()
}

// layOut names the blocks, which are now settled, and puts them and the mills in the plane.
func (f *Forest) layOut(ctx context.Context) error {
	uses := make(map[string]int, len(f.blocks.items))
	var repeats []int
	for b := range f.blocks.items {
		id := f.blocks.items[b].id
		key := table.Key(id)
		if first := key; uses[key] > 0 {
			for repeats = append(repeats, b); uses[key] > 0; key = fmt.Sprintf("%s#%d", first, uses[first]) {
				uses[first]++
			}
		}
		uses[key] = 1
		f.IDs, f.Keys = append(f.IDs, id), append(f.Keys, key)
	}
	f.Warnings = append(f.Warnings, f.About(repeats, "Ids are repeated, so the later blocks are named with a number")...)
	for _, mill := range f.Settings.Mills() {
		if f.mills = append(f.mills, inPlane(&f.frame, f.frame.given, orb.Point(mill))); math.IsNaN(f.mills[len(f.mills)-1][0]) {
			return fmt.Errorf("--mill %g,%g is not a place in %s", mill[0], mill[1], f.CRSName())
		}
	}
	f.shapes = make([]orb.MultiPolygon, len(f.blocks.items))
	return eachItem(ctx, f.blocks.items, func(b int, it *item) error {
		f.shapes[b] = inPlane(&f.frame, it.layer.system, it.parts.Polygons)
		if box := f.shapes[b].Bound(); !(it.ground+box.Right()-box.Left()+box.Top()-box.Bottom() < math.MaxFloat64) {
			return fmt.Errorf("%s: it cannot be placed on the map with the other blocks", f.blocks.where(it))
		}
		return nil
	})
}

func (f *Forest) drawMap(context.Context) error {
	shapes := slices.Clip(f.shapes)
	for _, it := range f.outside {
		shapes = append(shapes, inPlane(&f.frame, it.layer.system, it.parts.Polygons))
	}
	f.Map = canvas.NewMap(shapes, f.Roads.paths, f.mills)
	f.dataPrint = sync.OnceValue(f.digest)
	return nil
}

// gather returns all the shapes of some layers, in the plane.
func (f *Forest) gather(chosen func(*use) bool) (all layer.Parts) {
	for _, u := range f.uses {
		for i := 0; i < len(u.Features) && chosen(u); i++ {
			parts := layer.Split(inPlane(&f.frame, u.system, u.Features[i].Geometry))
			all.Polygons, all.Lines, all.Points = append(all.Polygons, parts.Polygons...), append(all.Lines, parts.Lines...), append(all.Points, parts.Points...)
		}
	}
	return all
}

// LeftOut returns the number of polygons that are not forest.
func (f *Forest) LeftOut() int { return len(f.outside) }

// Area returns the ground area of all blocks.
func (f *Forest) Area() (area float64) {
	for i := range f.blocks.items {
		area += f.blocks.items[i].ground
	}
	return area
}

// Description says in a line what was found in the files.
func (f *Forest) Description() string {
	if f.Divides() {
		return fmt.Sprintf("%s, %s, with no map, so areas may be divided", words.Count(len(f.IDs), "area record"), f.Units.Area(f.Area(), 1))
	}
	return fmt.Sprintf("%s, %s, %s of neighbours, %s", words.Count(len(f.IDs), "block"), f.Units.Area(f.Area(), 1),
		words.Count(len(f.Neighbours), "pair"), words.Count(len(f.Roads.Legs), "leg"))
}

// Source names the file of the blocks.
func (f *Forest) Source() string { return f.main.Source() }
