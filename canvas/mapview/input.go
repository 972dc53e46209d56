package mapview

import (
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"github.com/paulmach/orb"
)

const (
	zoomStep   = 1.4 // for one key press
	wheelRate  = 100 // the scroll that doubles the magnification
	arrowShare = 8   // an arrow key pans by the view's size over this
)

// A gesture is a press of the mouse button and what follows it.
type gesture struct {
	held     fyne.KeyModifier
	boxing   bool
	from, to fyne.Position
}

// MouseDown implements desktop.Mouseable. Taps and drags carry no modifiers of
// their own, so they are noted here.
func (v *View) MouseDown(e *desktop.MouseEvent) {
	v.gesture.held = e.Modifier
	if host := v.host(); host != nil {
		host.Focus(v)
	}
}

// MouseUp implements desktop.Mouseable.
func (v *View) MouseUp(*desktop.MouseEvent) {}

// Tapped picks a block.
func (v *View) Tapped(e *fyne.PointEvent) {
	extend := v.gesture.held&(fyne.KeyModifierShift|fyne.KeyModifierControl|fyne.KeyModifierSuper) != 0
	v.gesture.held = 0
	if v.OnTapped != nil {
		v.OnTapped(v.blockAt(e.Position), extend)
	}
}

// Dragged pans or, with shift held, stretches a box.
func (v *View) Dragged(e *fyne.DragEvent) {
	g := &v.gesture
	if g.held&fyne.KeyModifierShift == 0 || v.OnBoxSelected == nil {
		v.moveTo(v.wanted.viewport.Pan(v.pixel(fyne.NewPos(e.Dragged.DX, e.Dragged.DY))))
		return
	}
	if !g.boxing {
		g.boxing, g.from = true, e.Position.Subtract(e.Dragged)
	}
	g.to = fyne.NewPos(min(max(e.Position.X, 0), v.Size().Width), min(max(e.Position.Y, 0), v.Size().Height))
	corner := fyne.NewPos(min(g.from.X, g.to.X), min(g.from.Y, g.to.Y))
	v.band.Move(corner)
	v.band.Resize(fyne.NewSize(max(g.from.X, g.to.X)-corner.X, max(g.from.Y, g.to.Y)-corner.Y))
	v.band.Show()
}

// DragEnd selects the blocks in the box, if one was stretched.
func (v *View) DragEnd() {
	g := v.gesture
	v.gesture.held, v.gesture.boxing = 0, false
	if g.boxing {
		v.band.Hide()
		v.OnBoxSelected(v.wanted.m.BlocksIn(orb.MultiPoint{v.ground(g.from), v.ground(g.to)}.Bound()))
	}
}

// Scrolled zooms at the pointer.
func (v *View) Scrolled(e *fyne.ScrollEvent) {
	if e.Scrolled.DY != 0 {
		x, y := v.pixel(e.Position)
		v.moveTo(v.wanted.viewport.Zoom(math.Exp2(min(max(float64(e.Scrolled.DY)/wheelRate, -1), 1)), x, y))
	}
}

// MouseIn implements desktop.Hoverable.
func (v *View) MouseIn(e *desktop.MouseEvent) { v.MouseMoved(e) }

// MouseMoved reports what lies under the pointer.
func (v *View) MouseMoved(e *desktop.MouseEvent) {
	if v.OnHover != nil {
		v.OnHover(v.blockAt(e.Position), v.ground(e.Position))
	}
}

// MouseOut reports that the pointer has left the map.
func (v *View) MouseOut() {
	if v.OnLeft != nil {
		v.OnLeft()
	}
}

// FocusGained implements fyne.Focusable.
func (v *View) FocusGained() {}

// FocusLost implements fyne.Focusable.
func (v *View) FocusLost() {}

// TypedRune zooms in on +, out on - and to the whole map on 0.
func (v *View) TypedRune(r rune) {
	switch r {
	case '+', '=':
		v.ZoomBy(zoomStep)
	case '-', '_':
		v.ZoomBy(1 / zoomStep)
	case '0':
		v.Fit()
	default:
		if host := v.host(); host != nil && host.OnTypedRune() != nil {
			host.OnTypedRune()(r)
		}
	}
}

// TypedKey pans on the arrow keys, and passes other keys to the window.
func (v *View) TypedKey(e *fyne.KeyEvent) {
	viewport := v.wanted.viewport
	dx, dy := float64(viewport.Width)/arrowShare, float64(viewport.Height)/arrowShare
	switch e.Name {
	case fyne.KeyLeft:
		v.moveTo(viewport.Pan(dx, 0))
	case fyne.KeyRight:
		v.moveTo(viewport.Pan(-dx, 0))
	case fyne.KeyUp:
		v.moveTo(viewport.Pan(0, dy))
	case fyne.KeyDown:
		v.moveTo(viewport.Pan(0, -dy))
	default:
		if host := v.host(); host != nil && host.OnTypedKey() != nil {
			host.OnTypedKey()(e)
		}
	}
}
