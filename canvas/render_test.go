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

func striped(m *Map, shift int) *Style {
	s := &Style{Legend: Legend{Title: "Period", Entries: []Entry{{Text: "First", Colour: PeriodColour(1, 6)}}}}
	for b := range m.blocks {
		s.Fills = append(s.Fills, Fill{Colour: PeriodColour(1+(b+shift)%6, 6)})
	}
	for l := range m.legs {
		s.Strokes = append(s.Strokes, Stroke{Colour: PeriodColour(1+(l+shift)%6, 6), Dashed: l%5 == 0})
	}
	return s
}

func colourAt(img *image.RGBA, v Viewport, p orb.Point) color.RGBA {
	x, y := v.ToPixel(p)
	return img.RGBAAt(int(x), int(y))
}

func TestIndexAgreesWithPointInPolygon(t *testing.T) {
	blocks, _, _ := maptest.Grid(5, 4)
	hole := orb.Ring(box(100, 100, 100, 100))
	blocks[0][0] = append(blocks[0][0], hole)
	blocks[7] = append(blocks[7], orb.Polygon{box(120, 120, 50, 50)})
	blocks[3] = nil
	m, random := NewMap(blocks, nil, nil), rand.New(rand.NewPCG(1, 2))
	var r Renderer
	for range 30 {
		v := Viewport{Width: 97, Height: 61}.Fit(m.Bound()).Zoom(math.Exp(5*random.Float64()-1), 97*random.Float64(), 61*random.Float64())
		r.Render(nil, m, v, &Style{})
		index := r.Index()
		for i := range v.Width * v.Height {
			p, want := v.ToGround(float64(i%v.Width)+0.5, float64(i/v.Width)+0.5), NoBlock
			for b, block := range blocks {
				if planar.MultiPolygonContains(block, p) {
					want = b
				}
			}
			if got := index.BlockAt(p); got != want {
				t.Fatalf("%+v: block %d at %v, want %d", v, got, p, want)
			}
		}
	}
}

func TestRecolouringMatchesAFreshDrawing(t *testing.T) {
	m := NewMap(maptest.Grid(6, 5))
	v := Viewport{Width: 500, Height: 300}.Fit(m.Bound())
	style := striped(m, 1)
	style.Outlines = []Outline{{Blocks: []int{1, 2}, Colour: RGB(0xff0000)}}
	var r Renderer
	img := r.Render(nil, m, v.Pan(40, 7), style)
	img = r.Render(img, m, v, striped(m, 0))
	img = r.Render(img, m, v, style)
	if !bytes.Equal(img.Pix, new(Renderer).Render(nil, m, v, style).Pix) {
		t.Error("earlier drawings left a trace")
	}
	p := maptest.Middle(3, 2)
	if got := colourAt(img, v, orb.Point{p[0], p[1] + 70}); got != style.Fills[15].Colour {
		t.Errorf("block 15 is %v, want %v", got, style.Fills[15].Colour)
	}
}

func TestPreviewMovesTheMap(t *testing.T) {
	m := NewMap(maptest.Grid(6, 5))
	v, style := Viewport{Width: 600, Height: 400}.Fit(m.Bound()), striped(m, 0)
	var r Renderer
	r.Render(nil, m, v, style)
	for _, moved := range []Viewport{v.Pan(75, -30), v.Zoom(1.7, 300, 150), v.Zoom(0.6, 100, 100)} {
		p := maptest.Middle(3, 2)
		if got := colourAt(r.Preview(nil, m, moved, style), moved, orb.Point{p[0], p[1] + 70}); got != style.Fills[15].Colour {
			t.Errorf("%+v: block 15 is %v, want %v", moved, got, style.Fills[15].Colour)
		}
	}
}

func TestOutlineSkipsInnerBorders(t *testing.T) {
	// The tall block meets the two short ones without sharing their middle vertex.
	m := NewMap([]orb.MultiPolygon{{{box(0, 0, 100, 200)}}, {{box(100, 0, 100, 100)}}, {{box(100, 100, 100, 100)}}}, nil, nil)
	v, red := Viewport{Width: 300, Height: 300}.Fit(m.Bound()), RGB(0xff0000)
	img := new(Renderer).Render(nil, m, v, &Style{Outlines: []Outline{{Blocks: []int{0, 1}, Colour: red}}})
	for p, outer := range map[orb.Point]bool{{100, 50}: false, {100, 150}: true, {150, 100}: true, {0, 100}: true, {200, 120}: false} {
		if got := colourAt(img, v, p) == red; got != outer {
			t.Errorf("outlined at %v: %v, want %v", p, got, outer)
		}
	}
}

func TestZoomKeepsThePointUnderThePointer(t *testing.T) {
	v := Viewport{Centre: orb.Point{4e5, 5e6}, Resolution: 12, Width: 640, Height: 480}
	for _, factor := range []float64{0.3, 2, 1e9} {
		if d := planar.Distance(v.ToGround(31, 400), v.Zoom(factor, 31, 400).ToGround(31, 400)); d > 1e-6 {
			t.Errorf("zooming by %g moved the point %g m", factor, d)
		}
	}
}

func TestAnchorLiesInsideAwkwardBlocks(t *testing.T) {
	blocks := []orb.MultiPolygon{
		{{box(0, 0, 100, 100), box(10, 10, 80, 80)}},
		{{{{0, 0}, {90, 0}, {90, 90}, {80, 90}, {80, 10}, {10, 10}, {10, 90}, {0, 90}, {0, 0}}}},
		{{box(0, 0, 1, 1)}, {box(500, 500, 50, 50)}},
	}
	m := NewMap(blocks, nil, nil)
	for b, block := range blocks {
		if !planar.PolygonContains(block[len(block)-1], m.Anchor(b)) {
			t.Errorf("anchor %v is outside the largest part of block %d", m.Anchor(b), b)
		}
	}
}

func TestEmptyGeometryDrawsBareGround(t *testing.T) {
	m := NewMap([]orb.MultiPolygon{nil, {}, {{}}, {{{}}}}, []orb.MultiLineString{nil, {{}}}, nil)
	style := striped(m, 0)
	style.Outlines = []Outline{{Blocks: []int{0, 3, 99}}}
	for _, side := range []int{0, 1, 500} {
		img := new(Renderer).Render(nil, m, m.Fit(Viewport{Width: side, Height: side}, style.Legend), style)
		if got := img.RGBAAt(side/2, side/2); got != paletteFor(false).ground {
			t.Errorf("side %d: the middle is %v", side, got)
		}
	}
}

func TestPeriodColoursDarkenInOrder(t *testing.T) {
	grey := func(period int) uint8 { return color.GrayModel.Convert(PeriodColour(period, 20)).(color.Gray).Y }
	for period := 2; period <= 20; period++ {
		if grey(period) >= grey(period-1) {
			t.Errorf("period %d is no darker than the one before", period)
		}
	}
}

func TestSVGKeepsTextAsTextAndDropsCrowdedLabels(t *testing.T) {
	const name = `<script>a&"b"</script>`
	m := NewMap(maptest.Grid(4, 4))
	style := striped(m, 0)
	style.Fills[2].Hatched = true
	style.Labels = []Label{
		{At: m.Anchor(5), Text: name}, {At: m.Anchor(5), Text: "covered"},
		{At: m.Anchor(10), Text: "cramped", Room: 1}, {At: m.Anchor(15), Text: "bell\a"},
	}
	var out bytes.Buffer
	if err := m.WriteSVG(&out, Viewport{Width: 600, Height: 400}.Fit(m.Bound()), style); err != nil {
		t.Fatal(err)
	}
	elements, texts := maptest.ReadSVG(t, &out)
	if elements["script"] > 0 || elements["pattern"] != 1 || elements["path"] < 32 {
		t.Errorf("elements: %v", elements)
	}
	if texts[name] == 0 || texts["covered"]+texts["cramped"] > 0 || texts["Mill"] == 0 {
		t.Errorf("texts: %v", texts)
	}
}

// BenchmarkFrame draws forests that fill a 1920 by 1080 window. Redraw starts
// from the geometry; pan and zoom are the frames shown while the map moves.
func BenchmarkFrame(b *testing.B) {
	for _, size := range []struct {
		name          string
		columns, rows int
	}{{"10000", 125, 80}, {"100000", 400, 250}} {
		m := NewMap(maptest.Grid(size.columns, size.rows))
		v := Viewport{Width: 1920, Height: 1080}.Fit(m.Bound())
		styles := []*Style{striped(m, 0), striped(m, 1)}
		var r Renderer
		var img *image.RGBA
		run := func(name string, frame func(i int)) {
			b.Run(size.name+"/"+name, func(b *testing.B) {
				img = r.Render(img, m, v, styles[0])
				for i := 1; b.Loop(); i++ {
					frame(i)
				}
			})
		}
		run("redraw", func(i int) { r.Render(img, m, v.Pan(float64(i%2), 0), styles[0]) })
		run("recolour", func(i int) { r.Render(img, m, v, styles[i%2]) })
		run("pan", func(i int) { r.Preview(img, m, v.Pan(float64(i%50), 9), styles[0]) })
		run("zoom", func(i int) { r.Preview(img, m, v.Zoom(1+float64(i%50)/50, 700, 400), styles[0]) })
	}
}
