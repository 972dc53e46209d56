package export

import (
	"fmt"
	"io"
	"path/filepath"
	"testing"

	"greenup/app/internal/picture"
	"greenup/app/internal/settings"
	"greenup/internal/safefile"
	"greenup/internal/watershed"
	"greenup/solve/optimize"
	"greenup/solve/relaxed"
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
		var sources *Sources
		var forest *Forest
		var p *Project
		var plan *Plan
		ctx := b.Context()
		stage("generate", func() error {
			return safefile.Write(path, func(w io.Writer) error {
				return watershed.Write(ctx, w, watershed.Options{Blocks: blocks, Seed: 1, Vertices: 48})
			})
		})
		stage("read", func() (err error) { sources, err = Read(ctx, []string{path}); return err })
		stage("survey", func() (err error) { forest, err = Survey(ctx, sources, set, Unreported); return err })
		stage("pose", func() (err error) { p, err = Pose(forest, set, nil); return err })
		stage("cut", func() error {
			_, schedule, err := relaxed.Solve(p.Problem)
			plan = p.Plan(schedule)
			return err
		})
		stage("bound", func() error {
			_, err := optimize.BoundEstate(ctx, p.Problem, optimize.Options{Iterations: 1})
			return err
		})
		stage("draw", func() error {
			return plan.Picture().WritePNG(io.Discard, picture.View{HideViolations: true}, 1920, 1080)
		})
		stage("export", func() error { return p.Plan(nil).WriteGeoJSON(io.Discard, false) })
	}
}
