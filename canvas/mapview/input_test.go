package mapview

import (
	"fmt"
	"math"
	"testing"

	"fyne.io/fyne/v2"
	shapes "fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/test"
	"github.com/paulmach/orb"

	"greenup/internal/testkit/maptest"
)

func TestKeysPanAndZoomAndOthersGoToTheWindow(t *testing.T) {
	v, w := open(t, 2)
	p, middle := maptest.Middle(0, 0), fyne.NewPos(200, 150)
	for key, by := range map[fyne.KeyName]fyne.Position{
		fyne.KeyLeft: {X: 50}, fyne.KeyRight: {X: -50}, fyne.KeyUp: {Y: 37.5}, fyne.KeyDown: {Y: -37.5},
	} {
		before := v.PositionOf(p)
		if v.TypedKey(&fyne.KeyEvent{Name: key}); !near(v.PositionOf(p), before.Add(by)) {
			t.Errorf("%s takes %v to %v", key, before, v.PositionOf(p))
		}
	}
	for key, factor := range map[rune]float64{'+': zoomStep, '-': 1 / zoomStep} {
		centre, before := v.ground(middle), v.Resolution()
		if v.TypedRune(key); !near(v.PositionOf(centre), middle) || math.Abs(before/v.Resolution()-factor) > 1e-9 {
			t.Errorf("%c takes the resolution from %g to %g, and the middle to %v", key, before, v.Resolution(),
				v.PositionOf(centre))
		}
	}
	if east := v.PositionOf(orb.Point{p[0] + 10*v.Resolution(), p[1]}); !near(east, v.PositionOf(p).AddXY(10, 0)) {
		t.Errorf("ten times the resolution takes %v to %v", v.PositionOf(p), east)
	}
	passed := ""
	w.Canvas().SetOnTypedRune(func(r rune) { passed += string(r) })
	w.Canvas().SetOnTypedKey(func(e *fyne.KeyEvent) { passed += string(e.Name) })
	v.TypedRune('x')
	v.TypedKey(&fyne.KeyEvent{Name: fyne.KeyEscape})
	v.OnLeft = func() { passed += " left" }
	if v.MouseOut(); passed != "xEscape left" {
		t.Errorf("the window got %q", passed)
	}
}

func TestOnlyWhatIsOutOfViewIsRevealed(t *testing.T) {
	v, _ := open(t, 2)
	for at, moves := range map[fyne.Position]bool{
		{X: 5, Y: 295}: false, {X: -5, Y: 9}: true, {X: 405, Y: 9}: true, {X: 9, Y: -5}: true, {X: 9, Y: 305}: true,
	} {
		p := v.ground(at)
		if v.Reveal(p); !near(v.PositionOf(p), map[bool]fyne.Position{false: at, true: {X: 200, Y: 150}}[moves]) {
			t.Errorf("what was at %v is at %v", at, v.PositionOf(p))
		}
	}
}

func TestAMapKeepsItsSizeOnAnotherScreen(t *testing.T) {
	v, w := open(t, 1)
	v.ZoomBy(2)
	p := maptest.Middle(1, 1)
	before := v.PositionOf(p)
	w.Canvas().(test.WindowlessCanvas).SetScale(2)
	if v.raster.Generator(800, 600); v.shown.image.Rect.Dy() != 600 || !near(v.PositionOf(p), before) {
		t.Errorf("%v has moved to %v, in an image of %v", before, v.PositionOf(p), v.shown.image.Rect)
	}
}

func TestADragIsOfferedFirstAndStaysWithinTheView(t *testing.T) {
	v, _ := open(t, 2)
	drag := func() {
		v.MouseDown(&desktop.MouseEvent{Modifier: fyne.KeyModifierShift})
		v.Dragged(&fyne.DragEvent{PointEvent: fyne.PointEvent{Position: fyne.NewPos(450, 20)},
			Dragged: fyne.NewDelta(350, -60)})
	}
	v.OnBoxSelected = func([]int) {}
	if drag(); !v.band.Visible() || v.band.Position() != fyne.NewPos(100, 20) ||
		v.band.Size() != fyne.NewSize(300, 60) {
		t.Errorf("the box is %v at %v", v.band.Size(), v.band.Position())
	}
	v.DragEnd()
	told := ""
	note := func(at orb.Point, flag bool) { told += fmt.Sprintf("%.0f %v, ", v.PositionOf(at), flag) }
	v.OnGrabbed = func(at orb.Point, extend bool) func(orb.Point, bool) {
		note(at, extend)
		return note
	}
	drag()
	if v.DragEnd(); told != "{100 80} true, {400 20} false, {400 20} true, " || v.band.Visible() {
		t.Errorf("it told %s", told)
	}
}

func TestASketchIsCutAtTheViewsEdges(t *testing.T) {
	v, _ := open(t, 2)
	var path orb.LineString
	for _, at := range []fyne.Position{
		{X: 100, Y: 100}, {X: 200, Y: 200}, {X: 600, Y: 300}, {X: 600, Y: -100}, {X: 200, Y: 100},
	} {
		path = append(path, v.ground(at))
	}
	v.Sketch(path)
	got := ""
	for _, o := range v.sketch.Objects {
		if line, ok := o.(*shapes.Line); ok && line.StrokeColor == sketchInk {
			got += fmt.Sprintf("%.0f-%.0f ", line.Position1, line.Position2.AddXY(0.01, 0.01))
		} else if !ok {
			got += fmt.Sprintf("dot %.0f ", o.Position().AddXY(o.Size().Width/2, o.Size().Height/2))
		}
	}
	if want := "dot {100 100} {100 100}-{200 200} {200 200}-{400 250} {400 0}-{200 100} dot {200 100} "; got != want {
		t.Errorf("the sketch is %s", got)
	}
	if v.Sketch(nil); len(v.sketch.Objects) > 0 {
		t.Error("the sketch stays")
	}
}
