package raster

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"image"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/geo"

	"greenup/geo/crs"
	"greenup/internal/testkit/testenv"
)

// A form is one raster that testdata/forms.py has had GDAL write, with what GDAL then reads from it.
type form struct {
	Name    string
	Step    int
	Colours bool
	Slack   float64 // the mean difference allowed
	Refusal string
	Unit    float64
	Place   orb.Point // the longitude and latitude of cell 10, 20
}

func madeByGDAL(t *testing.T) (folder string, forms []form) {
	folder = t.TempDir()
	cmd := exec.Command(testenv.GDALPython(t), "testdata/forms.py", folder)
	var stderr bytes.Buffer
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if err != nil || json.Unmarshal(out, &forms) != nil || len(forms) == 0 {
		t.Fatalf("%v: %s", err, &stderr)
	}
	return folder, forms
}

func (f form) read(t *testing.T, r *Raster, window image.Rectangle) []float32 {
	if !f.Colours {
		values, err := r.Values(t.Context(), window, f.Step)
		if err != nil {
			t.Fatal(err)
		}
		return values
	}
	img, err := r.Colours(t.Context(), window, f.Step)
	if err != nil {
		t.Fatal(err)
	}
	values := make([]float32, len(img.Pix))
	for i, v := range img.Pix {
		values[i] = float32(v)
	}
	return values
}

func (f form) compare(t *testing.T, r *Raster, expected []byte) {
	want, got := make([]float32, len(expected)/4), f.read(t, r, r.Bounds())
	if _, err := binary.Decode(expected, binary.LittleEndian, want); err != nil || len(got) != len(want) {
		t.Fatalf("%d values, want %d (%v)", len(got), len(want), err)
	}
	same := func(a, b float32) bool { return a == b || a != a && b != b }
	total := 0.0
	for i := range got {
		if !same(got[i], want[i]) {
			total += math.Abs(float64(got[i] - want[i]))
		}
	}
	if mean := total / float64(len(got)); !(mean <= f.Slack) {
		t.Errorf("it differs from GDAL's by %g on average", mean)
	}
	window, width := image.Rect(36, 20, 84, 52), r.Bounds().Dx()/f.Step
	each := len(got) / width / (r.Bounds().Dy() / f.Step)
	for i, v := range f.read(t, r, window) {
		x, y := window.Min.X/f.Step+i/each%(window.Dx()/f.Step), window.Min.Y/f.Step+i/each/(window.Dx()/f.Step)
		if !same(v, got[(y*width+x)*each+i%each]) {
			t.Fatalf("a window differs from the whole at %d, %d", x, y)
		}
	}
}

// spoil reads a file with random bytes of its header changed, which must give an error or an image.
func spoil(t *testing.T, data []byte, random *rand.Rand) {
	for range 8 {
		spoilt := bytes.Clone(data)
		for range 1 + random.IntN(3) {
			spoilt[random.IntN(min(len(data), 600))] = byte(random.IntN(1 << random.IntN(9)))
		}
		readAll(t, spoilt)
	}
}

func TestEveryFormAgreesWithGDAL(t *testing.T) {
	folder, forms := madeByGDAL(t)
	random := rand.New(rand.NewPCG(1, 2))
	for _, f := range forms {
		t.Run(f.Name, func(t *testing.T) {
			path := filepath.Join(folder, f.Name+".tif")
			r, err := Open(path)
			if f.Refusal != "" {
				if err == nil || !strings.HasPrefix(err.Error(), path) || !strings.Contains(err.Error(), f.Refusal) {
					t.Fatalf("got %v, want a refusal with %q", err, f.Refusal)
				}
				return
			}
			expected, missing := os.ReadFile(path + ".want")
			if err != nil || missing != nil {
				t.Fatal(err, missing)
			}
			defer r.Close()
			f.compare(t, r, expected)
			data, _ := os.ReadFile(path)
			spoil(t, data, random)
			system, err := crs.Parse(r.CRS)
			if err != nil {
				t.Fatal(err, r.CRS)
			}
			at := r.FromCell(orb.Point{10, 20})
			if off := geo.Distance(system.Near(f.Place).ToLonLat(at), f.Place); !(off < 0.05) {
				t.Errorf("it lies %g m from where GDAL has it, in %s", off, r.CRS)
			}
			if cell := r.ToCell(at); math.Hypot(cell[0]-10, cell[1]-20) > 1e-6 || math.Abs(r.Unit-f.Unit) > 1e-9 {
				t.Errorf("back at cell %v, with a unit of %g; want %g", cell, r.Unit, f.Unit)
			}
		})
	}
}
