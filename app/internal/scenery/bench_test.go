package scenery

import (
	"image"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"greenup/canvas"
	"greenup/internal/testkit/maptest"
	"greenup/internal/testkit/testenv"
)

// large has GDAL write a synthetic raster: an image of 2 GB, or a terrain of 25 million cells.
func large(b *testing.B, kind, options string) string {
	path := filepath.Join(b.TempDir(), "large.tif")
	args := append([]string{"testdata/large.py", path, kind}, strings.Fields(options)...)
	if out, err := exec.Command(testenv.GDALPython(b), args...).CombinedOutput(); err != nil {
		b.Fatalf("%v: %s", err, out)
	}
	return path
}

func milliseconds(d time.Duration) float64 { return d.Seconds() * 1000 }

// BenchmarkLargeImage pans a plan of 2,000 blocks over a reprojected image.
// Run it with -benchtime 600x, and one form at a time for its memory.
func BenchmarkLargeImage(b *testing.B) {
	for _, form := range [][2]string{
		{"overviews", "TILED=YES overviews"}, {"jpeg-overviews", "TILED=YES COMPRESS=JPEG PHOTOMETRIC=YCBCR overviews"},
		{"tiles", "TILED=YES"}, {"strips", ""}, {"deflate-tiles", "TILED=YES COMPRESS=DEFLATE ZLEVEL=1"},
		{"deflate-strips", "COMPRESS=DEFLATE ZLEVEL=1"},
	} {
		b.Run(form[0], func(b *testing.B) {
			path, m := large(b, "image", form[1]), canvas.NewMap(maptest.Grid(50, 40))
			plane, start := utm(0, 0, 0), time.Now()
			plane.Forest = m.Bound()
			imagery, err := OpenImagery(path, plane)
			if err != nil {
				b.Fatal(err)
			}
			opened, whole := time.Since(start), canvas.Viewport{Width: 1280, Height: 720}.Fit(m.Bound())
			if middle := painted(imagery.Picture, whole).RGBAAt(640, 360); middle.A == 0 {
				b.Fatal("the image is not in view")
			}
			shown := time.Since(start)
			pan(b, m, canvas.Layer{Kind: canvas.PictureLayer, Picture: imagery.Picture, Opacity: 1})
			b.ReportMetric(milliseconds(opened), "ms-to-open")
			b.ReportMetric(milliseconds(shown), "ms-to-full-view")
		})
	}
}

// pan draws a map's blocks over some layers, at 60 frames a second and at four zooms.
func pan(b *testing.B, m *canvas.Map, under ...canvas.Layer) {
	style := &canvas.Style{Layers: append(under, canvas.Layer{Kind: canvas.BlockLayer, Opacity: 0.7})}
	r, whole := canvas.Renderer{Later: func() {}}, canvas.Viewport{Width: 1280, Height: 720}.Fit(m.Bound())
	var img *image.RGBA
	var frames []time.Duration
	for i := 0; b.Loop(); i++ {
		zoom, moved, began := float64(int(1)<<(i/150%4*2)), float64(i%150-75), time.Now()
		img = r.Render(img, m, whole.Zoom(zoom, 640, 360).Pan(12*moved, 5*moved), style)
		frames = append(frames, time.Since(began))
		b.StopTimer()
		time.Sleep(time.Second/60 - time.Since(began))
		b.StartTimer()
	}
	var memory runtime.MemStats
	runtime.ReadMemStats(&memory)
	slices.Sort(frames)
	b.ReportMetric(milliseconds(frames[len(frames)/2]), "ms/median-frame")
	b.ReportMetric(milliseconds(frames[len(frames)*99/100]), "ms/p99-frame")
	b.ReportMetric(float64(memory.Sys>>20), "peak-MB")
}

// BenchmarkLargeTerrain opens a terrain, reads all its elevations, and pans over its relief and contours.
func BenchmarkLargeTerrain(b *testing.B) {
	path, m := large(b, "terrain", "TILED=YES COMPRESS=DEFLATE PREDICTOR=3"), canvas.NewMap(maptest.Grid(50, 40))
	start := time.Now()
	terrain, err := OpenTerrain(path, "", utm(7500, 6000, 7500))
	if err != nil {
		b.Fatal(err)
	}
	contours, opened := terrain.Contours(false), time.Now()
	if all, err := terrain.Elevations(b.Context(), terrain.bounds, 1); err != nil || len(all) != 25_000_000 {
		b.Fatal(len(all), err)
	}
	read := time.Since(opened)
	pan(b, m, canvas.Layer{Kind: canvas.PictureLayer, Picture: terrain.Relief(false), Opacity: 1},
		canvas.Layer{Kind: canvas.ShapeLayer, Shapes: contours.Shapes, Look: canvas.Look{Width: 0.8}, Opacity: 0.5})
	b.ReportMetric(milliseconds(opened.Sub(start)), "ms-to-open")
	b.ReportMetric(milliseconds(read), "ms-to-read-all")
}
