package canvas

import (
	"bytes"
	"image"
	"image/color"
	"image/draw"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/paulmach/orb"

	"greenup/internal/testkit/maptest"
)

// A flat picture is one colour, and stays rough for so many paintings.
type flat struct {
	colour        color.RGBA
	rough, paints int
}

func (p *flat) Paint(img *image.RGBA, _ Viewport, later func()) bool {
	draw.Draw(img, img.Rect, image.NewUniform(p.colour), image.Point{}, draw.Over)
	p.paints++
	return later == nil || p.paints > p.rough
}

func near(a, b color.RGBA) bool {
	return max(a.R, b.R)-min(a.R, b.R) <= 2 && max(a.G, b.G)-min(a.G, b.G) <= 2 && max(a.B, b.B)-min(a.B, b.B) <= 2
}

func TestLayersShowThroughEachOtherInOrder(t *testing.T) {
	square := orb.Polygon{box(0, 0, 100, 100)}
	m := NewMap([]orb.MultiPolygon{{square}}, nil, nil)
	v := Viewport{Width: 60, Height: 60}.Fit(m.Bound())
	blocks := Layer{Kind: BlockLayer, Opacity: 0.5}
	blue := Layer{Kind: PictureLayer, Opacity: 1, Picture: &flat{colour: RGB(0x0000c8)}}
	lake := Layer{
		Kind: ShapeLayer, Opacity: 0.5, Look: Look{Fill: RGB(0x00c800), Tint: 1},
		Shapes: NewShapes([]orb.Polygon{square}, nil, nil),
	}
	for want, layers := range map[uint32][]Layer{
		0x640064: {blue, blocks}, 0x0000c8: {blocks, blue}, 0x326432: {blue, blocks, lake}, 0x643232: {blue, lake, blocks},
		0xf6f5f0: {},
	} {
		img := new(Renderer).Render(nil, m, v, &Style{Fills: []Fill{{Colour: RGB(0xc80000)}}, Layers: layers})
		if got := colourAt(img, v, orb.Point{50, 50}); !near(got, RGB(want)) {
			t.Errorf("got %v, want %06x", got, want)
		}
	}
}

func TestRestackingMatchesAFreshDrawing(t *testing.T) {
	m, random := NewMap(maptest.Grid(4, 3)), rand.New(rand.NewPCG(3, 4))
	shapes := NewShapes(m.blocks[2], m.legs[1], m.anchors[:3])
	all := []Layer{
		{Kind: BlockLayer}, {Kind: RoadLayer}, {Kind: PictureLayer, Picture: &flat{colour: color.RGBA{R: 90, A: 120}}},
		{Kind: ShapeLayer, Shapes: shapes, Look: Look{Fill: RGB(0xff), Tint: 0.7, Line: RGB(0xff00), Width: 2}},
		{Kind: ShapeLayer, Shapes: shapes, Look: Look{Line: RGB(0xff0000), Width: 1, Dashed: true}},
	}
	v := Viewport{Width: 90, Height: 70}.Fit(m.Bound())
	var r Renderer
	var img *image.RGBA
	for step := range 300 {
		i, j := random.IntN(len(all)), random.IntN(len(all))
		all[i], all[j] = all[j], all[i]
		all[i].Opacity = float64(random.IntN(3)) / 2
		if step%7 == 0 {
			v = v.Pan(3, 1)
		}
		s := striped(m, step)
		s.Layers, s.Dark = slices.Clone(all[:random.IntN(len(all)+1)]), step%5 == 0
		if img = r.Render(img, m, v, s); !bytes.Equal(img.Pix, new(Renderer).Render(nil, m, v, s).Pix) {
			t.Fatalf("step %d differs: %+v", step, s.Layers)
		}
	}
}

func TestAPictureIsPaintedOnlyUntilItIsFinal(t *testing.T) {
	m, picture := NewMap(maptest.Grid(2, 2)), &flat{colour: RGB(0x336699), rough: 2}
	v, r := Viewport{Width: 40, Height: 40}.Fit(m.Bound()), Renderer{Later: func() {}}
	for step := range 6 {
		s := striped(m, step)
		s.Layers = []Layer{{Kind: PictureLayer, Picture: picture, Opacity: float64(step) / 6}, {Kind: BlockLayer}}
		r.Render(nil, m, v, s)
	}
	if picture.paints != 3 {
		t.Errorf("painted %d times, want 3", picture.paints)
	}
}

func TestARoadFollowsItsStrokesWidth(t *testing.T) {
	m, red := NewMap(nil, []orb.MultiLineString{{{{0, 0}, {100, 0}}}}, nil), RGB(0xff0000)
	v := Viewport{Width: 50, Height: 50}.Fit(m.Bound())
	var r Renderer
	for width, want := range map[float64]int{0: 2, 2: 4, 3: 6} {
		img, got := r.Render(nil, m, v, &Style{Strokes: []Stroke{{Colour: red, Width: width}}}), 0
		for y := range v.Height {
			if img.RGBAAt(25, y) == red {
				got++
			}
		}
		if got != want {
			t.Errorf("width %g: %d pixels across, want %d", width, got, want)
		}
	}
}

func TestALayersLinesAreSolidUnlessDashed(t *testing.T) {
	shapes := NewShapes(nil, []orb.LineString{{{-100, 0}, {100, 0}}}, nil)
	for dashed, want := range map[bool]float64{false: 1, true: 2.0 / 3} {
		look := Look{Line: RGB(0), Width: 2, Dashed: dashed}
		style := &Style{Bare: true, Layers: []Layer{{Kind: ShapeLayer, Opacity: 1, Shapes: shapes, Look: look}}}
		v, inked := Viewport{Resolution: 1, Width: 90, Height: 20}, 0.0
		img := new(Renderer).Render(nil, NewMap(nil, nil, nil), v, style)
		for x := range 90 {
			if img.RGBAAt(x, 10).R < 50 {
				inked++
			}
		}
		within(t, "the ink along the line", inked/90, want, 0.03)
	}
}
