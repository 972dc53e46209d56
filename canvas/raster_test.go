package canvas

import (
	"bytes"
	"image"
	"image/color"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"greenup/internal/testkit/maptest"
)

func TestATraceVisitsJustThePixelsNearItsLine(t *testing.T) {
	random, size := rand.New(rand.NewPCG(5, 6)), image.Pt(31, 23)
	place := func() orb.Point { return orb.Point{41*random.Float64() - 5, 33*random.Float64() - 5} }
	for n := range 100 {
		a, radius := place(), 0.5+4*random.Float64()
		line := []orb.LineString{{a, place(), place()}, {a, {a[0] + 9, a[1]}}, {a, {a[0], a[1] + 9}},
			{a, a}}[max(n%6-2, 0)]
		nearest := map[int]float64{}
		trace(line, radius, size, func(offset int, across, along float64) {
			if old, seen := nearest[offset]; !seen || across < old {
				nearest[offset] = across
			}
			centre := orb.Point{float64(offset%size.X) + 0.5, float64(offset/size.X) + 0.5}
			if len(line) == 2 && along > 0 && along < planar.Length(line) {
				within(t, "the way along and across", math.Hypot(along, across), planar.Distance(a, centre), 1e-9)
			}
		})
		for offset := range size.X * size.Y {
			want := planar.DistanceFrom(line, orb.Point{float64(offset%size.X) + 0.5, float64(offset/size.X) + 0.5})
			if got, seen := nearest[offset]; seen != (want < radius) || seen && math.Abs(got-want) > 1e-9 {
				t.Fatalf("%v, within %g: pixel %d is %g away, and was given %g, %v", line, radius, offset, want, got,
					seen)
			}
		}
	}
}

// darkness returns the area, in pixels, and the middle of what is drawn in black on white.
func darkness(draw func(*bitmap)) (area float64, middle orb.Point) {
	img := sized(nil, 120, 80)
	flood(img.Pix, RGB(0xffffff))
	draw(newBitmap(img, &mask{}))
	for i := range 120 * 80 {
		ink := 1 - float64(img.Pix[4*i+1])/255
		area, middle = area+ink, orb.Point{middle[0] + ink*(float64(i%120)+0.5), middle[1] + ink*(float64(i/120)+0.5)}
	}
	return area, orb.Point{middle[0] / area, middle[1] / area}
}

func TestMarksOnABitmapCoverTheirArea(t *testing.T) {
	black, bent := RGB(0), orb.MultiLineString{{{15, 40}, {50, 40}, {105, 40}}}
	for name, c := range map[string]struct {
		draw   func(*bitmap)
		area   float64
		middle orb.Point
	}{
		"triangle": {
			func(b *bitmap) { b.polygon([]orb.Point{{10.5, 10}, {70.5, 10}, {10.5, 40}}, black) }, 900,
			orb.Point{30.5, 20},
		},
		"dot":  {func(b *bitmap) { dot(b, orb.Point{30.2, 50.7}, 20, black) }, 100 * math.Pi, orb.Point{30.2, 50.7}},
		"line": {func(b *bitmap) { b.stroke(bent, pen{colour: black, width: 3}) }, 277, orb.Point{60, 40}},
		"hairline": {
			func(b *bitmap) { b.stroke(segment(10, 9.5, 110, 9.5), pen{colour: black, width: 0.4}) }, 40.4,
			orb.Point{60, 9.5},
		},
		"dashes": {
			func(b *bitmap) { b.stroke(bent, pen{colour: black, width: 2, dash: 10}) }, 121.5, orb.Point{56.9, 40},
		},
	} {
		area, middle := darkness(c.draw)
		within(t, name+"'s area", area, c.area, 0.02*c.area)
		within(t, name+"'s shift", planar.Distance(middle, c.middle), 0, 0.75)
	}
}

func TestTextIsCentredOnItsPointWithinItsHalo(t *testing.T) {
	l := lettering{size: 24, align: alignCentre, colour: RGB(0)}
	plain, middle := darkness(func(b *bitmap) { b.text(orb.Point{60, 40}, "HOH", l) })
	within(t, "the text's shift", planar.Distance(middle, orb.Point{60, 40}), 0, 1)
	l.halo = RGB(0)
	ringed, middle := darkness(func(b *bitmap) { b.text(orb.Point{60, 40}, "HOH", l) })
	within(t, "the halo's shift", planar.Distance(middle, orb.Point{60, 40}), 0, 1)
	within(t, "the halo's area, over the text's", ringed/plain, 3.3, 0.7)
}

func TestBlendsAreWeightedMeans(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	for n := range 200 {
		under, over, share := RGB(random.Uint32()), RGB(random.Uint32()), min(1.2*random.Float64(), 1)
		mean := func(a, b uint8) uint8 { return uint8(float64(a)*(1-share) + float64(b)*share + 0.5) }
		want := color.RGBA{mean(under.R, over.R), mean(under.G, over.G), mean(under.B, over.B), 255}
		img, film := sized(nil, 1+n%71, 1), sized(nil, 1+n%71, 1)
		flood(film.Pix, over)
		for name, lay := range map[string]func(){
			"wash":    func() { wash(img.Pix, over, weight(share)) },
			"layOver": func() { layOver(img.Pix, film.Pix, weight(share)) },
			"mix":     func() { flood(img.Pix, mix(under, over, share)) },
		} {
			flood(img.Pix, under)
			lay()
			for x := range img.Rect.Dx() {
				if got := img.RGBAAt(x, 0); !near(got, want) || got.A != 255 {
					t.Fatalf("%s: %g of %v over %v is %v at pixel %d, want %v", name, share, over, under, got, x, want)
				}
			}
		}
	}
}

func TestLinesThinOutAsBlocksShrink(t *testing.T) {
	m, last := NewMap(squares(3), nil, nil), widths{}
	for _, pixels := range []float64{2, 5, 12, 24, 60, 200} { // across a block
		w, fine := m.widths(Viewport{Resolution: 100 / pixels}), m.widths(Viewport{Resolution: 50 / pixels, Scale: 2})
		if fine != (widths{2 * w.border, 2 * w.casing, 2 * w.core, 2 * w.dashed, 2 * w.dash, 2 * w.outline}) {
			t.Errorf("%+v is %+v on a display twice as fine", w, fine)
		}
		if w.casing <= last.casing || w.border < last.border || w.outline < last.outline || w.core >= w.casing ||
			w.dashed >= w.casing || w.casing > pixels/5 || (w.border == 0) != (pixels < 3) || w.border > pixels/20 {
			t.Errorf("blocks of %g pixels have the lines %+v, and smaller ones %+v", pixels, w, last)
		}
		last = w
	}
	if last != NewMap(nil, nil, nil).widths(Viewport{Resolution: 1}) {
		t.Errorf("large blocks have the lines %+v, and not the widest", last)
	}
	for width, want := range map[float64][2]float64{3: {8, 6}, 0.5: {2, 1}} {
		if w := (widths{casing: 4, core: 2, dashed: 1}).ofRoad(Stroke{Width: width}); [2]float64{w.casing,
			w.core} != want || w.dashed != width {
			t.Errorf("a road of width %g has %+v", width, w)
		}
	}
}

func TestAPreviewOfAPanIsTheMapItself(t *testing.T) {
	m := NewMap(maptest.Grid(4, 3))
	v, style := Viewport{Width: 160, Height: 110}.Fit(m.Bound().Pad(200)), striped(m, 0)
	var r Renderer
	r.Render(nil, m, v, style)
	for _, moved := range []Viewport{v.Pan(30, -20), v.Pan(-30, 20)} {
		got, want, unlike := r.Preview(nil, m, moved, style), new(Renderer).Render(nil, m, moved, style), 0
		for i := 0; i < len(got.Pix); i += 4 {
			if !bytes.Equal(got.Pix[i:i+4], want.Pix[i:i+4]) {
				unlike++
			}
		}
		within(t, "the pixels that differ", float64(unlike), 0, 20)
	}
}

func TestAnAnchorIsInTheMiddleOfAPlainBlock(t *testing.T) {
	slanted := orb.MultiPolygon{{{{100, 200}, {160, 210}, {200, 310}, {140, 300}, {100, 200}}}}
	if got := anchor(slanted); planar.Distance(got, orb.Point{150, 255}) > 1e-9 {
		t.Errorf("the anchor is %v", got)
	}
	waisted := orb.MultiPolygon{{{{0, 0}, {100, 0}, {100, 40}, {12, 45}, {12, 100}, {0, 100}, {0, 0}}}}
	if got := anchor(waisted); planar.Distance(got, orb.Point{50, 35}) > 1e-9 {
		t.Errorf("the anchor is %v, and not in the wide part", got)
	}
}

// Each format draws these in its own way, so they are compared by the mean colour of a patch.
func TestHatchesDashesAndWideLinesAreAlikeInEveryFormat(t *testing.T) {
	t.Parallel()
	white := RGB(0xffffff)
	stream := NewShapes(nil, []orb.LineString{{{110, 80}, {190, 80}}}, []orb.Point{{150, 30}})
	style := &Style{
		Bare: true, Fills: []Fill{{Colour: white, Hatched: true}, {Colour: white}, {Colour: white}, {Colour: white}},
		Strokes: []Stroke{{Colour: blue, Dashed: true, Width: 4}},
		Layers: []Layer{
			{Kind: BlockLayer, Opacity: 1}, {Kind: RoadLayer, Opacity: 1},
			{Kind: ShapeLayer, Opacity: 1, Shapes: stream, Look: Look{Line: blue, Width: 1, Metres: 20}},
		},
	}
	for format, at := range inEveryFormat(t, NewMap(squares(4), []orb.MultiLineString{segment(205, 50, 295, 50)}, nil),
		style) {
		inked := func(x, y, width, height float64) (share float64) {
			for i := range 2500 {
				share += (1 - float64(at(orb.Point{x + width*float64(i)/2500,
					y + height*float64(i%50)/50}).R)/255) / 2500
			}
			return share
		}
		within(t, format+": the ink of a hatch", inked(10, 10, 80, 80), 0.085, 0.03)
		within(t, format+": the ink along dashes", inked(210, 50, 80, 0), 0.67, 0.08)
		within(t, format+": the metres across a stream", 30*inked(140, 65, 20, 30), 20, 2)
		within(t, format+": the area of a point", 900*inked(135, 15, 30, 30), 314, 25)
	}
}
