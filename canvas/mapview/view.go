// Package mapview shows a canvas.Map in a Fyne window.
package mapview

import (
	"image"
	"image/color"
	"math"

	"fyne.io/fyne/v2"
	shapes "fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"
	"github.com/paulmach/orb"

	"greenup/canvas"
)

// A View is a map that pans, zooms and picks blocks. Its methods and callbacks
// belong to the UI goroutine.
type View struct {
	widget.BaseWidget

	// OnTapped is told the block clicked, or canvas.NoBlock, and whether shift
	// or control was held.
	OnTapped func(block int, extend bool)
	// OnBoxSelected is told the blocks whose anchors lie in a box dragged with shift.
	OnBoxSelected func(blocks []int)
	// OnHover is told the block, or canvas.NoBlock, and the ground under the pointer.
	OnHover func(block int, at orb.Point)
	// OnLeft is called when the pointer leaves the map.
	OnLeft func()
	// OnClicked is offered the ground under a click first, and reports whether it has used the click.
	OnClicked func(at orb.Point) bool
	// OnGrabbed is offered a drag that begins at a point on the ground. It returns nil to let
	// the map pan, or else what is told where the pointer is, and at last that it has let go.
	OnGrabbed func(at orb.Point, extend bool) func(to orb.Point, done bool)
	// OnMenu is told of a right click: the block or canvas.NoBlock, the ground, and the place in the window.
	OnMenu func(block int, at orb.Point, where fyne.Position)

	wanted   scene
	fitted   bool       // the whole map stays in view until the user moves it
	target   *orb.Bound // a ZoomTo that waits for the view to have a size
	shown    frame
	painter  painter
	raster   *shapes.Raster
	band     *shapes.Rectangle
	gesture  gesture
	sketch   *fyne.Container
	sketched orb.LineString
}

// New returns an empty view. It draws on a goroutine of its own and passes
// deliver, normally fyne.Do, the work that must run on the UI goroutine. With a
// nil deliver it draws at once, on the caller's goroutine.
func New(deliver func(func())) *View {
	v := &View{fitted: true, wanted: scene{m: canvas.NewMap(nil, nil, nil), style: &canvas.Style{}}}
	v.shown.image = image.NewRGBA(image.Rect(0, 0, 1, 1))
	v.painter = painter{deliver: deliver, show: v.show, wake: make(chan struct{}, 1), slow: slowFrame}
	v.raster = shapes.NewRaster(func(int, int) image.Image {
		// Fyne gives no other notice of a move to a screen of another scale.
		if v.displayScale() != v.wanted.viewport.Scale {
			v.measure()
		}
		return v.shown.image
	})
	v.raster.ScaleMode = shapes.ImageScaleFastest
	v.raster.SetMinSize(fyne.NewSize(160, 120))
	v.band = shapes.NewRectangle(color.NRGBA{R: 0x2a, G: 0x7f, B: 0xc1, A: 0x30})
	v.band.StrokeColor, v.band.StrokeWidth = canvas.RGB(0x2a7fc1), 1
	v.band.Hide()
	v.sketch = container.NewWithoutLayout()
	v.ExtendBaseWidget(v)
	return v
}

// CreateRenderer implements fyne.Widget.
func (v *View) CreateRenderer() fyne.WidgetRenderer {
	return widget.NewSimpleRenderer(container.NewStack(v.raster, container.NewWithoutLayout(v.band), v.sketch))
}

// Resize implements fyne.Widget.
func (v *View) Resize(size fyne.Size) {
	if size != v.Size() {
		v.BaseWidget.Resize(size)
		v.measure()
	}
}

// SetMap shows the whole of another map; nil shows none.
func (v *View) SetMap(m *canvas.Map) {
	if m == nil {
		m = canvas.NewMap(nil, nil, nil)
	}
	v.wanted.m = m
	v.Fit()
}

// ReplaceMap shows another map of the same ground, and holds the view still.
func (v *View) ReplaceMap(m *canvas.Map) {
	v.wanted.m = m
	v.redraw()
}

// Resolution returns the metres on the ground for each of Fyne's units.
func (v *View) Resolution() float64 { return v.wanted.viewport.Resolution * v.wanted.viewport.Scale }

// Reveal pans, if it must, to bring a point on the ground into view.
func (v *View) Reveal(p orb.Point) {
	viewport := v.wanted.viewport
	if x, y := viewport.ToPixel(p); x < 0 || y < 0 || x > float64(viewport.Width) || y > float64(viewport.Height) {
		viewport.Centre = p
		v.moveTo(viewport)
	}
}

// SetStyle recolours the map. The caller must not change the style's slices afterwards.
func (v *View) SetStyle(s canvas.Style) {
	// A fitted map makes room for its first legend, but holds still as legends change.
	first := len(v.wanted.style.Legend.Entries) == 0
	v.wanted.style = &s
	if first && v.fitted {
		v.Fit()
		return
	}
	v.redraw()
}

// Fit shows the whole map, and keeps it so through changes of size.
func (v *View) Fit() {
	v.fitted, v.target = true, nil
	v.wanted.viewport = v.wanted.m.Fit(v.wanted.viewport, v.wanted.style.Legend)
	v.redraw()
}

// ZoomTo fills the view with a box on the ground.
func (v *View) ZoomTo(box orb.Bound) {
	v.moveTo(v.wanted.viewport.Fit(box))
	if v.wanted.viewport.Width == 0 {
		v.target = &box
	}
}

// ZoomBy magnifies the map about its middle; a factor below 1 shrinks it.
func (v *View) ZoomBy(factor float64) {
	viewport := v.wanted.viewport
	if factor > 0 && viewport.Width > 0 {
		v.moveTo(viewport.Zoom(factor, float64(viewport.Width)/2, float64(viewport.Height)/2))
	}
}

// PositionOf returns where, within the view, a point on the ground is shown.
func (v *View) PositionOf(p orb.Point) fyne.Position {
	x, y := v.wanted.viewport.ToPixel(p)
	scale := v.wanted.viewport.Scale
	if scale == 0 {
		return fyne.Position{}
	}
	return fyne.NewPos(float32(x/scale), float32(y/scale))
}

func (v *View) pixel(at fyne.Position) (x, y float64) {
	return float64(at.X) * v.wanted.viewport.Scale, float64(at.Y) * v.wanted.viewport.Scale
}

func (v *View) ground(at fyne.Position) orb.Point {
	return v.wanted.viewport.ToGround(v.pixel(at))
}

func (v *View) blockAt(at fyne.Position) int {
	if v.shown.index == nil || v.shown.m != v.wanted.m {
		return canvas.NoBlock
	}
	return v.shown.index.BlockAt(v.ground(at))
}

func (v *View) moveTo(viewport canvas.Viewport) {
	v.fitted, v.target, v.wanted.viewport = false, nil, viewport
	v.redraw()
}

func (v *View) host() fyne.Canvas {
	return fyne.CurrentApp().Driver().CanvasForObject(v)
}

// displayScale returns device pixels for each of Fyne's units. Canvas.Scale
// would miss the doubling on macOS.
func (v *View) displayScale() float64 {
	const probe = 1000
	if host := v.host(); host != nil {
		if x, _ := host.PixelCoordinateForPosition(fyne.NewPos(probe, 0)); x > 0 {
			return float64(x) / probe
		}
	}
	return 1
}

// measure brings the viewport in line with the widget's size and the display's scale.
func (v *View) measure() {
	viewport, scale := &v.wanted.viewport, v.displayScale()
	if viewport.Scale > 0 {
		viewport.Resolution *= viewport.Scale / scale
	}
	viewport.Scale = scale
	viewport.Width = max(0, int(math.Round(float64(v.Size().Width)*scale)))
	viewport.Height = max(0, int(math.Round(float64(v.Size().Height)*scale)))
	switch {
	case v.fitted:
		v.Fit()
	case v.target != nil:
		v.ZoomTo(*v.target)
	default:
		v.redraw()
	}
}

func (v *View) redraw() {
	if v.wanted.viewport.Width > 0 && v.wanted.viewport.Height > 0 {
		v.painter.request(v.wanted)
		v.placeSketch()
	}
}

// show puts a frame on the screen and returns the image it replaces.
func (v *View) show(f frame) *image.RGBA {
	old := v.shown.image
	v.shown = f
	v.raster.Refresh()
	return old
}
