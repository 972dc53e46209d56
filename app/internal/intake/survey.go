package intake

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"greenup/app/internal/settings"
	"greenup/canvas"
)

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
		{"Reading fields", 0.37, (*Forest).readFields},
		{"Measuring blocks", 0.4, (*Forest).measure},
		{"Finding the model's blocks", 0.43, (*Forest).joinRecords},
		{"Choosing the forest", 0.45, (*Forest).chooseForest},
		{"Splitting stands", 0.46, (*Forest).splitStands},
		{"Laying out blocks", 0.5, (*Forest).layOut},
		{"Overlaying reserves", 0.55, (*Forest).overlayReserves},
		{"Finding neighbours", 0.6, (*Forest).findNeighbours},
		{"Checking the data", 0.84, (*Forest).doubt},
	})
	toMap = slices.Concat(toNeighbours, []step{
		{"Drawing other layers", 0.85, (*Forest).drawOverlays}, {"Laying out roads", 0.85, (*Forest).findRoads},
		{"Drawing the map", 0.95, (*Forest).drawMap},
	})
	// unmapped are all the steps for a model that has no map.
	unmapped = []step{
		toColumns[0],
		{"Listing blocks", 0.6, (*Forest).takeRecords},
		{"Choosing the forest", 0.7, (*Forest).chooseForest},
		{"Naming blocks", 0.8, (*Forest).layOut},
		{"Finding neighbours", 0.85, (*Forest).findNeighbours},
		{"Finishing", 0.9, (*Forest).findRoads},
		{"Finishing", 0.95, (*Forest).drawMap},
	}
)

// Survey sorts the features into blocks, roads and mills, and finds the neighbours and the road tree.
// Its errors are Refusals.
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

func survey(
	ctx context.Context, sources *Sources, set settings.Settings, report Reporter, steps []step,
) (*Forest, error) {
	f := &Forest{
		Sources:  sources,
		Settings: set,
		Units:    set.Units(),
		blocks:   newGroup("block", set),
		lines:    newGroup("leg", set),
	}
	if format, before := sources.savedAs(); format > 0 && before.Units().US != f.Units.US {
		return nil, fmt.Errorf("it was saved with its figures in %s units, so --units cannot be changed; "+
			"open the files that it was made from", before.Text(settings.Units))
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

func (f *Forest) drawMap(context.Context) error {
	shapes := slices.Clip(f.shapes)
	for _, it := range f.outside {
		shapes = append(shapes, inPlane(&f.frame, it.layer.system, it.parts.Polygons))
	}
	f.Map = canvas.NewMap(shapes, f.Roads.paths, f.mills)
	f.dataPrint = sync.OnceValue(f.digest)
	return nil
}
