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
	held          fyne.KeyModifier
	begun, boxing bool
	from, to      fyne.Position
	taken         func(to orb.Point, done bool) // by OnGrabbed
}

func (g *gesture) extends() bool {
	return g.held&(fyne.KeyModifierShift|fyne.KeyModifierControl|fyne.KeyModifierSuper) != 0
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
	extend := v.gesture.extends()
	v.gesture.held = 0
	if (v.OnClicked == nil || !v.OnClicked(v.ground(e.Position))) && v.OnTapped != nil {
		v.OnTapped(v.blockAt(e.Position), extend)
	}
}

// TappedSecondary asks for a menu.
func (v *View) TappedSecondary(e *fyne.PointEvent) {
	if v.OnMenu != nil {
		v.OnMenu(v.blockAt(e.Position), v.ground(e.Position), e.AbsolutePosition)
	}
}

// Dragged pans or, with shift held, stretches a box, unless OnGrabbed takes the drag.
func (v *View) Dragged(e *fyne.DragEvent) {
	g := &v.gesture
	if !g.begun {
		if g.begun, g.from = true, e.Position.Subtract(e.Dragged); v.OnGrabbed != nil {
			g.taken = v.OnGrabbed(v.ground(g.from), g.extends())
		}
		g.boxing = g.taken == nil && g.held&fyne.KeyModifierShift != 0 && v.OnBoxSelected != nil
	}
	g.to = fyne.NewPos(min(max(e.Position.X, 0), v.Size().Width), min(max(e.Position.Y, 0), v.Size().Height))
	if g.taken != nil {
		g.taken(v.ground(g.to), false)
		return
	}
	if !g.boxing {
		v.moveTo(v.wanted.viewport.Pan(v.pixel(fyne.NewPos(e.Dragged.DX, e.Dragged.DY))))
		return
	}
	corner := fyne.NewPos(min(g.from.X, g.to.X), min(g.from.Y, g.to.Y))
	v.band.Move(corner)
	v.band.Resize(fyne.NewSize(max(g.from.X, g.to.X)-corner.X, max(g.from.Y, g.to.Y)-corner.Y))
	v.band.Show()
}

// DragEnd selects the blocks in the box, if one was stretched.
func (v *View) DragEnd() {
	g := v.gesture
	v.gesture = gesture{}
	if g.taken != nil {
		g.taken(v.ground(g.to), true)
	} else if g.boxing {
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
