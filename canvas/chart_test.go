package canvas

import (
	"bytes"
	"image/color"
	"math"
	"slices"
	"strings"
	"testing"

	"greenup/internal/testkit/maptest"
)

func TestClicksFindWhatIsDrawn(t *testing.T) {
	colours := []color.RGBA{RGB(0xff0000), RGB(0x00ff00), RGB(0x0000ff)}
	values := []float64{3000, -1000, 2000}
	for name, chart := range map[string]Chart{
		"bars":   {Labels: []string{"a", "b", "c"}, Series: []Series{{Y: values, Colours: colours}}},
		"points": {Series: []Series{{Kind: Points, X: []float64{5, 1, 9}, Y: values, Colours: colours}}},
	} {
		for _, scale := range []int{1, 2} {
			width, height := 300*scale, 150*scale
			img, seen := chart.Image(width, height, float64(scale), false), map[int]bool{}
			for i := 0; i < width*height; i += 7 {
				x, y := i%width, i/width
				if want := slices.Index(colours, img.RGBAAt(x, y)); want >= 0 {
					seen[want] = true
					if got, ok := chart.At(width, height, float64(scale), float64(x), float64(y)); !ok || got != want {
						t.Fatalf("%s: (%d, %d) gives %d, %v; want %d", name, x, y, got, ok, want)
					}
				}
			}
			if _, ok := chart.At(width, height, float64(scale), 1, 1); ok || len(seen) != 3 {
				t.Errorf("%s: drew %v; the corner answers %v", name, seen, ok)
			}
		}
	}
}

func TestChartsSurviveAwkwardValues(t *testing.T) {
	for _, values := range [][]float64{nil, {0, 0}, {7}, {-5, -5}, {math.NaN(), math.Inf(1)}, {1e15, 1e15 + 1}, {1e-9, math.Inf(-1)}} {
		for _, chart := range []Chart{
			{Title: "a<b", Labels: []string{"x", "y"}, Series: []Series{{Y: values}, {Kind: Limits, Y: values}}, Band: &Band{High: math.Inf(1)}},
			{Title: "a<b", Series: []Series{{Kind: Steps, X: values, Y: values}, {Kind: Points, X: values, Y: values}}},
		} {
			chart.Image(3, 0, 1, true)
			chart.Image(300, 150, 1, true)
			var out bytes.Buffer
			if err := chart.WriteSVG(&out, 300, 150, false); err != nil {
				t.Fatal(err)
			}
			if strings.Contains(out.String(), "NaN") || strings.Contains(out.String(), "Inf") {
				t.Errorf("%v: a coordinate is not finite", values)
			}
			if _, texts := maptest.ReadSVG(t, &out); texts["a<b"] != 1 {
				t.Errorf("%v: no title in %v", values, texts)
			}
		}
	}
}

func TestAxisLabelsAreFewAndDistinct(t *testing.T) {
	for _, span := range [][2]float64{{0, 1}, {0, 287000}, {13.01e6, 13.02e6}, {-4e6, 9e6}, {0.001, 0.004}, {19, 41}} {
		var a axis
		a.include(span[0], span[1])
		a.settle(3)
		labels := map[string]bool{}
		for _, tick := range a.ticks() {
			labels[a.label(tick)] = true
		}
		if len(labels) != len(a.ticks()) || len(labels) < 2 || len(labels) > 6 {
			t.Errorf("%v: ticks %v are labelled %v", span, a.ticks(), labels)
		}
	}
}
