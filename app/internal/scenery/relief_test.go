package scenery

import (
	"fmt"
	"image"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"greenup/canvas"
	"greenup/internal/testkit/testenv"
)

var summit = orb.Point{500400, 5000400}

func terrainOf(t *testing.T, height func(x, y int) float64, reach float64) *Terrain {
	t.Helper()
	terrain, err := OpenTerrain(ground(t, height, "-a_srs EPSG:32610"), "", utm(summit[0], summit[1], reach))
	if err != nil {
		t.Fatal(err)
	}
	return terrain
}

// lambert returns the green of ground that rises so much to the east and the north, and is so far up the tints.
func lambert(east, north, up float64) float64 {
	sun, flat := [3]float64{-0.5, 0.5, math.Sqrt(0.5)}, math.Sqrt(0.5)
	light := max(0, (-east*sun[0]-north*sun[1]+sun[2])/math.Hypot(math.Hypot(east, north), 1))
	tint := float64(byDay.low[1])*(1-up) + float64(byDay.high[1])*up
	if light < flat {
		return tint + (float64(byDay.shadow[1])-tint)*(1-light/flat)
	}
	return tint + (float64(byDay.sun[1])-tint)*(light-flat)/(1-flat)
}

func TestASlopeIsShadedByItsAngleToTheSunFromAnyDistance(t *testing.T) {
	for _, c := range []struct {
		east, north, steepened float64
	}{{0.5, 0.25, 1}, {-0.3, 0.6, 1}, {-0.05, 0.1, 4}, {0.01, 0, 6}} {
		height := func(x, y int) float64 { return 2000 + 20*(c.east*(float64(x)-19.5)-c.north*(float64(y)-19.5)) }
		terrain, span := terrainOf(t, height, 300), 780*(math.Abs(c.east)+math.Abs(c.north))
		for _, resolution := range []float64{2, 20} {
			v := canvas.Viewport{Centre: orb.Point{summit[0] + 300, summit[1] - 300}, Resolution: resolution, Width: 40,
				Height: 40}
			img := painted(terrain.Relief(false), v)
			for _, at := range []image.Point{{1, 1}, {20, 5}, {24, 24}} {
				p := v.ToGround(float64(at.X)+0.5, float64(at.Y)+0.5)
				want := lambert(c.east*c.steepened, c.north*c.steepened,
					0.5+(c.east*(p[0]-summit[0])+c.north*(p[1]-summit[1]))/span)
				if got := img.RGBAAt(at.X, at.Y); math.Abs(float64(got.G)-want) > 2.5 || got.A < 254 {
					t.Errorf("%+v at %g m a pixel: %v is %v, want a green of %.0f", c, resolution, at, got, want)
				}
			}
			if beyond := img.RGBAAt(26, 20); resolution == 20 && beyond.A != 0 ||
				painted(terrain.Relief(true), v).RGBAAt(1, 1).G > 120 {
				t.Errorf("beyond its edge it is %v, or it is light by night", beyond)
			}
		}
	}
	for _, at := range []float64{0, 0.2, 0.45} {
		if sum := smooth.At(at) + smooth.At(1-at) + smooth.At(1+at); math.Abs(sum-1) > 1e-9 {
			t.Errorf("the weights at %g add up to %g", at, sum)
		}
	}
}

func TestContoursLieOnTheGroundAtARoundInterval(t *testing.T) {
	terrain := terrainOf(t, cone, 150) // which leaves out its edges
	for feet, interval := range map[bool]float64{false: 2, true: 10 * 0.3048} {
		if got := terrain.Contours(feet).Interval; math.Abs(got-interval) > 1e-9 {
			t.Errorf("the interval is %g m, want %g", got, interval)
		}
	}
	f := field{corner: image.Pt(4, 6), width: 15, step: 2}
	f.heights, _ = terrain.Elevations(t.Context(), image.Rect(4, 6, 34, 36), 2)
	for i := range f.heights {
		p := terrain.FromCell(orb.Point{float64(4 + 2*(i%15) + 1), float64(6 + 2*(i/15) + 1)})
		f.heights[i] = float32(400 - planar.Distance(p, summit)/2)
	}
	contours, v := terrain.trace(f, 4500, 1), canvas.Viewport{Centre: summit, Resolution: 2, Width: 260, Height: 260}
	img := new(canvas.Renderer).Render(nil, canvas.NewMap(nil, nil, nil), v,
		&canvas.Style{Bare: true, Layers: []canvas.Layer{
			{
				Kind: canvas.ShapeLayer, Opacity: 1, Shapes: contours.Shapes,
				Look: canvas.Look{Line: canvas.RGB(0), Width: 1},
			},
		}})
	length := 0.0
	for i := range 260 * 260 {
		if from := planar.Distance(v.ToGround(float64(i%260)+0.5, float64(i/260)+0.5), summit); img.Pix[4*i] < 128 &&
			from < 250 {
			if length += 2; math.Abs(math.Remainder(from, 100)) > 5 {
				t.Fatalf("at an interval of %g, a contour passes %g m from the summit", contours.Interval, from)
			}
		}
	}
	if want := 2 * math.Pi * 300; math.Abs(length-want) > 0.1*want {
		t.Errorf("the two circles are %g m long", length)
	}
	if level := terrainOf(t, func(int, int) float64 { return 7 }, 500); level.Contours(false) != nil ||
		!strings.Contains(level.Warnings[0], "ends within") {
		t.Errorf("level ground has contours, or the warnings %q", level.Warnings)
	}
	testenv.Prints(t, roundOff(orb.LineString{{0, 0}, {4, 0}, {4, 8}}), "[[0 0] [1 0] [3 0] [4 2] [4 6] [4 8]]")
	testenv.Prints(t, roundOff(orb.LineString{{0, 0}, {4, 0}, {0, 0}}), "[[1 0] [3 0] [3 0] [1 0] [1 0]]")
}

func TestZerosAreAVoidWhereAThirdOfTheirRimIsADrop(t *testing.T) {
	for cells, want := range map[string]int{
		"90 90 0 0 90 90": 2, "60 30 0 0 30 60": 0, "2 2 0 2 2": 0, "-40 -40 0": 1, "0 0 0 90": 0,
		"90 90 0 1 2 0 0 3 6": 1, "28 20 0": 0, "24 20 0": 1,
	} {
		var row []float32
		for text := range strings.FieldsSeq(cells) {
			row = append(row, 0)
			_, _ = fmt.Sscan(text, &row[len(row)-1]) // they are numbers
		}
		for _, width := range []int{len(row), 1} {
			marked := slices.Clone(row)
			if got := markVoids(marked, width, false); got != want || countMissing(marked) != want {
				t.Errorf("%s, %d wide: %d are missing in %v", cells, width, got, marked)
			}
		}
	}
	if markVoids([]float32{0, 0, 0, 90}, 4, true) != 3 {
		t.Error("zeros with no rim to judge by are not a void, although others are")
	}
}
