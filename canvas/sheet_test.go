package canvas

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"math"
	"os/exec"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"greenup/internal/testkit/maptest"
	"greenup/internal/testkit/testenv"
)

// through gives a file to another program, which must not complain of it.
func through(t *testing.T, file []byte, tool string, args ...string) []byte {
	t.Helper()
	var complaints bytes.Buffer
	cmd := exec.Command(testenv.Tool(t, tool), args...)
	cmd.Stdin, cmd.Stderr = bytes.NewReader(file), &complaints
	out, err := cmd.Output()
	if err != nil || complaints.Len() > 0 {
		t.Fatalf("%s: %v: %.300s", tool, err, &complaints)
	}
	return out
}

func pixelsOf(t *testing.T, file []byte) *image.RGBA {
	t.Helper()
	read, err := png.Decode(bytes.NewReader(file))
	if err != nil {
		t.Fatal(err)
	}
	img := image.NewRGBA(read.Bounds())
	draw.Draw(img, img.Rect, read, image.Point{}, draw.Src)
	return img
}

func sheetOf(t *testing.T, m *Map, s Sheet) []byte {
	t.Helper()
	var out bytes.Buffer
	if err := m.WritePDF(&out, s); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

// inEveryFormat returns, for images, SVG and PDF, the colour that each shows at a place on the ground.
func inEveryFormat(t *testing.T, m *Map, s *Style) map[string]func(orb.Point) color.RGBA {
	t.Helper()
	v := Viewport{Width: 600, Height: 400, Scale: 1.5}.Fit(m.Bound())
	var svg bytes.Buffer
	if err := m.WriteSVG(&svg, v, s); err != nil {
		t.Fatal(err)
	}
	sheet := Sheet{Width: 420, Height: 298, Pages: []Page{{Style: *s}}}
	l := m.laySheet(sheet)
	drawn, fromSVG := new(Renderer).Render(nil, m, v, s), pixelsOf(t, through(t, svg.Bytes(), "rsvg-convert"))
	fromPDF := pixelsOf(t, through(t, sheetOf(t, m, sheet), "pdftoppm", "-png", "-r", "144"))
	return map[string]func(orb.Point) color.RGBA{
		"image": func(p orb.Point) color.RGBA { return colourAt(drawn, v, p) },
		"SVG":   func(p orb.Point) color.RGBA { return colourAt(fromSVG, v, p) },
		"PDF": func(p orb.Point) color.RGBA {
			x, y := l.view.ToPixel(p)
			return fromPDF.RGBAAt(int(x+l.frame.Min[0])/2, int(y+l.frame.Min[1])/2)
		},
	}
}

func alike(a, b color.RGBA) bool {
	apart := func(x, y uint8) int { return int(max(x, y) - min(x, y)) }
	return max(apart(a.R, b.R), apart(a.G, b.G), apart(a.B, b.B)) <= 8
}

// squares are so many hectares in a row, eastward from the origin.
func squares(count int) (blocks []orb.MultiPolygon) {
	for i := range count {
		blocks = append(blocks, orb.MultiPolygon{{box(float64(100*i), 0, 100, 100)}})
	}
	return blocks
}

func TestBrokenRulesShowOverTheSelection(t *testing.T) {
	t.Parallel()
	red, pink := RGB(0xe01b1b), RGB(0xc800b4)
	style := &Style{
		Bare: true, Lines: []Line{{Path: segment(100, 0, 100, 100), Colour: red, Width: 3.2, OnTop: true}},
		Outlines: []Outline{{Blocks: []int{2, 3}, Colour: red, OnTop: true}, {Blocks: []int{0, 2}, Colour: pink}},
	}
	for format, at := range inEveryFormat(t, NewMap(squares(4), nil, nil), style) {
		for place, want := range map[orb.Point]color.RGBA{{100, 50}: red, {250, 100}: red, {50, 100}: pink, {300, 50}: pink} {
			if !alike(at(place), want) {
				t.Errorf("%s has %v at %v, not %v", format, at(place), place, want)
			}
		}
	}
}

// A westOf picture is one colour west of an easting, and clear east of it.
type westOf struct {
	x      float64
	colour color.RGBA
}

func (w westOf) Paint(img *image.RGBA, v Viewport, _ func()) bool {
	edge, _ := v.ToPixel(orb.Point{w.x, 0})
	draw.Draw(img, image.Rect(0, 0, int(edge), v.Height), image.NewUniform(w.colour), image.Point{}, draw.Src)
	return true
}

func TestLayersAreStackedAlikeInEveryFormat(t *testing.T) {
	t.Parallel()
	lake := NewShapes([]orb.Polygon{{box(120, 10, 160, 80), box(180, 40, 40, 20)}}, nil, nil)
	style := &Style{
		Bare: true, Fills: []Fill{{Colour: RGB(0xff0000)}, {Colour: RGB(0x00ff00)}, {Colour: RGB(0xffff00), Faint: true}},
		Strokes: []Stroke{{Colour: RGB(0x00ffff), Width: 3}},
		Layers: []Layer{
			{Kind: PictureLayer, Opacity: 0.8, Picture: westOf{250, RGB(0x0000ff)}, Credit: "© Survey"}, {Kind: BlockLayer, Opacity: 0.6},
			{Kind: ShapeLayer, Opacity: 0.7, Shapes: lake, Look: Look{Fill: RGB(0x800080), Tint: 0.5, Width: 1}},
			{Kind: PictureLayer, Opacity: 0.5, Picture: westOf{150, color.RGBA{A: 128}}}, {Kind: RoadLayer, Opacity: 1},
		},
	}
	m := NewMap(squares(4), []orb.MultiLineString{segment(310, 25, 390, 25)}, nil)
	formats, seen := inEveryFormat(t, m, style), map[color.RGBA]bool{}
	for _, place := range []orb.Point{{50, 50}, {50, 120}, {135, 25}, {165, 25}, {190, 50}, {235, 25}, {265, 25}, {290, 50}, {350, 25}, {350, 70}} {
		want := formats["image"](place)
		seen[want] = true
		for format, at := range formats {
			if !alike(at(place), want) {
				t.Errorf("%s has %v at %v, and the image %v", format, at(place), place, want)
			}
		}
	}
	var svg bytes.Buffer
	_ = m.WriteSVG(&svg, Viewport{Width: 300, Height: 200}.Fit(m.Bound()), style)
	text := through(t, sheetOf(t, m, Sheet{Width: 420, Height: 298, Pages: []Page{{Style: *style}}}), "pdftotext", "-", "-")
	if _, texts := maptest.ReadSVG(t, &svg); len(seen) != 10 || texts["© Survey"] == 0 || !bytes.Contains(text, []byte("© Survey")) {
		t.Errorf("%d colours; the SVG says %v, and the PDF %q", len(seen), texts, text)
	}
}

// A ruler laid on the printed sheet must agree with its ratio, its bar and its coordinates.
func TestASheetsScaleIsTrueOnPaper(t *testing.T) {
	t.Parallel()
	const dpi = 72
	for _, c := range []struct {
		block    []orb.Point
		feet     bool
		portrait bool
	}{{box(500_200, 6e6, 3700, 1900), false, false}, {box(10_000, 2e4, 900, 2600), true, true}} {
		m, colour := NewMap([]orb.MultiPolygon{{{c.block}}}, nil, nil), RGB(0x00c000)
		style := Style{Fills: []Fill{{Colour: colour}}, Feet: c.feet}
		file := sheetOf(t, m, Sheet{Width: 842, Height: 595, Turn: true, Pages: []Page{{Style: style}}})
		img, shown := pixelsOf(t, through(t, file, "pdftoppm", "-png", "-r", fmt.Sprint(dpi))), image.Rectangle{}
		for i := 0; i < len(img.Pix)/4; i++ {
			if x, y := i%img.Rect.Dx(), i/img.Rect.Dx(); img.RGBAAt(x, y) == colour {
				shown = shown.Union(image.Rect(x, y, x+1, y+1))
			}
		}
		number := func(text string) float64 {
			v, _ := strconv.ParseFloat(strings.ReplaceAll(text, ",", ""), 64)
			return v
		}
		type placed struct {
			text string
			x, y float64
		}
		var words []placed
		boxes := regexp.MustCompile(`xMin="(.*?)" yMin="(.*?)" xMax="(.*?)" yMax="(.*?)">(.*?)<`)
		for _, w := range boxes.FindAllStringSubmatch(string(through(t, file, "pdftotext", "-bbox", "-", "-")), -1) {
			words = append(words, placed{w[5], (number(w[1]) + number(w[3])) / 2, (number(w[2]) + number(w[4])) / 2})
		}
		var ratio float64
		for _, w := range words {
			if text, ok := strings.CutPrefix(w.text, "1:"); ok {
				ratio = number(text)
			}
		}
		metres, ticks := ratio*0.0254/dpi, 0 // in a point
		width, _ := extent(m.Bound())
		if want := map[bool]float64{false: 20_000, true: 12_000}[c.feet]; ratio != want || c.portrait != (img.Rect.Dy() > img.Rect.Dx()) ||
			math.Abs(float64(shown.Dx())+1-width/metres) > 1.5 {
			t.Errorf("%g m are %d points at 1:%g, on a page of %v", width, shown.Dx(), ratio, img.Rect.Max)
		}
		var zero placed
		for i, w := range words {
			east, north := (number(w.text)-c.block[0][0])/metres+float64(shown.Min.X), float64(shown.Max.Y)-(number(w.text)-c.block[0][1])/metres
			switch unit := map[string]float64{"m": 1, "km": 1000, "ft": 0.3048}[w.text]; {
			case w.text == "0":
				zero = w
			case unit > 0 && math.Abs(w.y-zero.y) < 1: // the bar's last label, which is centred on its end
				if length := number(words[i-1].text) * unit / metres; !(words[i-1].x < zero.x+length && zero.x+length < w.x) {
					t.Errorf("the bar of %s %s should end %g points after %v", words[i-1].text, w.text, length, zero)
				}
				ticks += 100
			case math.Abs(east-w.x) < 2 || math.Abs(north-w.y) < 2:
				ticks++
			case number(w.text) > 5000:
				t.Errorf("%v is at neither %g east nor %g north", w, east, north)
			}
		}
		if ticks < 108 {
			t.Errorf("the bar or some ticks are missing from %v", words)
		}
	}
}

func TestDegreesAreMarkedInMinutesAndSeconds(t *testing.T) {
	g := Grid{Degrees: true, At: func(p orb.Point) orb.Point { return orb.Point{math.Remainder(p[0], 360), p[1]} }}
	got := ""
	for axis, to := range []orb.Point{{180.02, -40}, {179.97, -39.995}} {
		step := g.step([]float64{0.01, 0.002}[axis])
		for _, tick := range g.ticks(orb.Point{179.97, -40}, to, axis, step) {
			got += fmt.Sprintf("%s %.2f ", g.label(tick.value, axis, step), tick.share)
		}
	}
	if want := "179°59′E 0.27 180°00′E 0.60 179°59′W 0.93 40°00′00″S 0.00 39°59′50″S 0.56 "; got != want {
		t.Errorf("got %s", got)
	}
}

func TestLettersThatTheFontLacksComeFromTheSystem(t *testing.T) {
	t.Parallel()
	testenv.Tool(t, "pdftoppm") // which is installed with a font for these
	m := NewMap(squares(1), nil, nil)
	// One is a cross, and the other a hollow frame.
	for letter, inked := range map[string]bool{"十": true, "口": false} {
		style := &Style{Bare: true, Fills: []Fill{{Colour: RGB(0xffffff)}}, Captions: []Label{{At: orb.Point{50, 50}, Text: letter}}}
		for format, at := range inEveryFormat(t, m, style) {
			dark := 0
			for x := 49.6; x < 50.4; x += 0.1 {
				if at(orb.Point{x, 50}).R < 160 {
					dark++
				}
			}
			if inked != (dark > 0) {
				t.Errorf("%s has %d dark samples in the middle of %s", format, dark, letter)
			}
		}
	}
	const title = "北海道 (a\\b) Société"
	file := sheetOf(t, m, Sheet{Title: strings.ReplaceAll(title, "é", "e\u0301"), Width: 420, Height: 298, Pages: []Page{{}}})
	if text := through(t, file, "pdftotext", "-", "-"); !bytes.Contains(text, []byte(title)) {
		t.Errorf("the sheet says %q", text)
	}
	file = sheetOf(t, m, Sheet{Title: "🌲 (\xe3", Width: 420, Height: 298, Pages: []Page{{}}})
	if info := through(t, file, "pdfinfo", "-"); !bytes.Contains(info, []byte("🌲 (\ufffd")) {
		t.Errorf("the file is described as %s", info)
	}
	letters := lettering{size: 10}
	if lines := letters.wrap(strings.Repeat("森", 25), 100); len(lines) != 3 || letters.width(lines[0]) != 100 {
		t.Errorf("the lines are %q", lines)
	}
}
