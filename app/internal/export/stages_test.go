package export

import (
	"fmt"
	"io"
	"path/filepath"
	"testing"

	"greenup/app/internal/intake"
	"greenup/app/internal/picture"
	"greenup/app/internal/project"
	"greenup/app/internal/settings"
	"greenup/internal/safefile"
	"greenup/internal/watershed"
	"greenup/solve/optimize"
)

// BenchmarkStages times each stage on synthetic forests of 12 periods and 48 vertices a block.
// The bound makes the same number of steps at every size. Each stage needs those before it.
func BenchmarkStages(b *testing.B) {
	set := settings.Settings{settings.Periods: "12"}
	for _, blocks := range []int{1000, 10_000, 100_000} {
		path := filepath.Join(b.TempDir(), "forest.geojson")
		stage := func(name string, run func() error) {
			b.Run(fmt.Sprint(blocks, "/", name), func(b *testing.B) {
				for b.Loop() {
					if err := run(); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
		var sources *intake.Sources
		var forest *intake.Forest
		var p *project.Project
		var plan *project.Plan
		ctx := b.Context()
		stage("generate", func() error {
			return safefile.Write(path, func(w io.Writer) error {
				return watershed.Write(ctx, w, watershed.Options{Blocks: blocks, Seed: 1, Vertices: 48})
			})
		})
		stage("read", func() (err error) { sources, err = intake.Read(ctx, []string{path}, ""); return err })
		stage("survey", func() (err error) { forest, err = intake.Survey(ctx, sources, set, intake.Unreported); return err })
		stage("pose", func() (err error) { p, err = project.Pose(forest, set, nil); return err })
		stage("cut", func() error {
			bounds, err := p.Relaxed(ctx)
			plan = p.Plan(bounds.RelaxedSchedule)
			return err
		})
		stage("bound", func() error {
			_, err := optimize.BoundEstate(ctx, p.Problem, optimize.Options{Iterations: 1})
			return err
		})
		stage("draw", func() error {
			return plan.Picture().WritePNG(io.Discard, picture.View{HideViolations: true}, 1920, 1080)
		})
		stage("export", func() error { return writeGeoJSON(p.Plan(nil), io.Discard, Options{}) })
	}
}
