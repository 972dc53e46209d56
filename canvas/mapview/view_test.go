package mapview

import (
	"bytes"
	"slices"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/test"
	"github.com/paulmach/orb"

	"greenup/canvas"
	"greenup/internal/testkit/maptest"
)

func open(t *testing.T, scale float32) (*View, fyne.Window) {
	t.Helper()
	test.NewTempApp(t)
	v := New(nil)
	w := test.NewTempWindow(t, v)
	w.SetPadded(false)
	w.Canvas().(test.WindowlessCanvas).SetScale(scale)
	w.Resize(fyne.NewSize(400, 300))
	v.SetMap(canvas.NewMap(maptest.Grid(4, 3)))
	return v, w
}

func near(a, b fyne.Position) bool {
	d := a.Subtract(b)
	return d.X*d.X+d.Y*d.Y < 0.01
}

func TestTapAndHoverNameTheBlockAtEveryScale(t *testing.T) {
	for _, scale := range []float32{1, 1.5, 2} {
		v, _ := open(t, scale)
		if got := v.shown.image.Rect.Dx(); got != int(400*scale) {
			t.Errorf("scale %g: the image is %d pixels wide", scale, got)
		}
		var tapped, hovered int
		var extended bool
		v.OnTapped = func(block int, extend bool) { tapped, extended = block, extend }
		v.OnHover = func(block int, _ orb.Point) { hovered = block }
		for b := range 12 {
			e := &desktop.MouseEvent{PointEvent: fyne.PointEvent{Position: v.PositionOf(maptest.Middle(b%4, b/4))}}
			if b%2 == 1 {
				e.Modifier = fyne.KeyModifierControl
			}
			v.MouseMoved(e)
			v.MouseDown(e)
			v.Tapped(&e.PointEvent)
			if tapped != b || hovered != b || extended != (b%2 == 1) {
				t.Errorf("scale %g, block %d: tapped %d, hovered %d, extended %v", scale, b, tapped, hovered, extended)
			}
		}
		if test.TapAt(v, fyne.NewPos(1, 1)); tapped != canvas.NoBlock {
			t.Errorf("scale %g: bare ground is block %d", scale, tapped)
		}
	}
}

func TestDragWheelAndKeysMoveTheMap(t *testing.T) {
	v, _ := open(t, 2)
	p, q := maptest.Middle(0, 0), maptest.Middle(3, 0)
	fitted, apart := v.PositionOf(p), v.PositionOf(q).X-v.PositionOf(p).X
	v.Dragged(&fyne.DragEvent{Dragged: fyne.NewDelta(30, -20)})
	v.DragEnd()
	at := fitted.AddXY(30, -20)
	if !near(v.PositionOf(p), at) {
		t.Errorf("dragged to %v, want %v", v.PositionOf(p), at)
	}
	v.Scrolled(&fyne.ScrollEvent{PointEvent: fyne.PointEvent{Position: at}, Scrolled: fyne.NewDelta(0, wheelRate)})
	if !near(v.PositionOf(p), at) || !near(v.PositionOf(q), at.AddXY(2*apart, 0)) {
		t.Errorf("zoomed to %v and %v", v.PositionOf(p), v.PositionOf(q))
	}
	if v.TypedKey(&fyne.KeyEvent{Name: fyne.KeyLeft}); v.PositionOf(p).X <= at.X {
		t.Error("the left arrow did not look west")
	}
	if v.TypedRune('0'); !near(v.PositionOf(p), fitted) {
		t.Error("0 did not fit the map")
	}
}

func TestStaysFittedUntilMoved(t *testing.T) {
	v, w := open(t, 1)
	small := v.wanted.viewport.Resolution
	w.Resize(fyne.NewSize(800, 600))
	if got := v.wanted.viewport.Resolution; got != small/2 {
		t.Errorf("resolution %g in a window twice the size, want %g", got, small/2)
	}
	v.ZoomBy(2)
	w.Resize(fyne.NewSize(400, 300))
	if got := v.wanted.viewport.Resolution; got != small/4 {
		t.Errorf("resolution %g after a zoom and a resize, want %g", got, small/4)
	}
}

func TestZoomToWaitsForASize(t *testing.T) {
	test.NewTempApp(t)
	v, m := New(nil), canvas.NewMap(maptest.Grid(4, 3))
	v.SetMap(m)
	v.ZoomTo(m.BlockBound(3))
	v.Resize(fyne.NewSize(300, 300))
	if got := v.blockAt(fyne.NewPos(60, 240)); got != 3 {
		t.Errorf("block %d fills the view, want 3", got)
	}
}

func TestShiftDragSelectsABox(t *testing.T) {
	v, _ := open(t, 2)
	var selected []int
	v.OnBoxSelected = func(blocks []int) { selected = blocks }
	from, to := v.PositionOf(orb.Point{900, 600}), v.PositionOf(orb.Point{300, 0})
	v.MouseDown(&desktop.MouseEvent{Modifier: fyne.KeyModifierShift})
	v.Dragged(&fyne.DragEvent{PointEvent: fyne.PointEvent{Position: to}, Dragged: fyne.NewDelta(to.X-from.X, to.Y-from.Y)})
	v.DragEnd()
	if !slices.Equal(selected, []int{1, 2, 5, 6}) || !v.fitted || v.band.Visible() {
		t.Errorf("selected %v; fitted %v; box shown %v", selected, v.fitted, v.band.Visible())
	}
}

func TestTheLatestRequestWins(t *testing.T) {
	for _, slow := range []time.Duration{0, time.Hour} {
		test.NewTempApp(t)
		queue := make(chan func(), 1)
		v := New(func(f func()) { queue <- f })
		v.painter.slow = slow
		v.Resize(fyne.NewSize(400, 300))
		v.SetMap(canvas.NewMap(maptest.Grid(4, 3)))
		for i := range 60 {
			v.ZoomBy(1.01)
			v.SetStyle(canvas.Style{Fills: slices.Repeat([]canvas.Fill{{Colour: canvas.PeriodColour(i, 60)}}, 12)})
			if i%10 == 0 {
				(<-queue)()
			}
		}
		want := new(canvas.Renderer).Render(nil, v.wanted.m, v.wanted.viewport, v.wanted.style)
		for !bytes.Equal(v.shown.image.Pix, want.Pix) {
			select {
			case f := <-queue:
				f()
			case <-time.After(time.Minute):
				t.Fatal("the last scene was never shown")
			}
		}
	}
}
