package kittest

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/test"
	"fyne.io/fyne/v2/widget"
)

// These route events as Fyne's desktop driver does, which its test driver does not: a click on a button
// leaves the focus where it is, and a menu's shortcut fires whatever lies over the window.

// Tap presses the visible button with that text.
func (u *User) Tap(text string) {
	u.Helper()
	for _, b := range All[*widget.Button](u) {
		if b.Text == text && !b.Disabled() {
			u.Click(b, fyne.NewPos(2, 2), 0)
			return
		}
	}
	u.Fatalf("there is no button %q to press among:\n%s", text, u.Text())
}

func pointAt(o fyne.CanvasObject, at fyne.Position) fyne.PointEvent {
	return fyne.PointEvent{
		Position:         at,
		AbsolutePosition: fyne.CurrentApp().Driver().AbsolutePositionForObject(o).Add(at),
	}
}

func (u *User) mouseDown(o fyne.CanvasObject, at fyne.Position, held fyne.KeyModifier) {
	if _, keeps := o.(fyne.Focusable); !keeps {
		u.Window.Canvas().Unfocus()
	}
	if m, ok := o.(desktop.Mouseable); ok {
		e := &desktop.MouseEvent{PointEvent: pointAt(o, at), Button: desktop.MouseButtonPrimary, Modifier: held}
		m.MouseDown(e)
		m.MouseUp(e)
	}
}

// Click clicks on a place within a widget, with some keys held.
func (u *User) Click(o fyne.CanvasObject, at fyne.Position, held fyne.KeyModifier) {
	u.Clicks++
	u.mouseDown(o, at, held)
	if t, ok := o.(fyne.Tappable); ok {
		t.Tapped(new(pointAt(o, at)))
	}
}

// RightClick asks a widget for its menu.
func (u *User) RightClick(o fyne.CanvasObject, at fyne.Position) {
	u.mouseDown(o, at, 0)
	o.(fyne.SecondaryTappable).TappedSecondary(new(pointAt(o, at)))
}

// Drag moves the pointer through some places within a widget, with the button down.
func (u *User) Drag(o fyne.CanvasObject, held fyne.KeyModifier, path ...fyne.Position) {
	u.mouseDown(o, path[0], held)
	for i, at := range path[1:] {
		o.(fyne.Draggable).Dragged(&fyne.DragEvent{
			PointEvent: pointAt(o, at),
			Dragged:    fyne.NewDelta(at.X-path[i].X, at.Y-path[i].Y),
		})
	}
	o.(fyne.Draggable).DragEnd()
}

// Pick clicks on the item of the open menu or list of choices whose label fits.
func (u *User) Pick(fits func(label string) bool) {
	u.Helper()
	for _, menu := range All[*widget.PopUpMenu](u) {
		for _, item := range menu.Items {
			if texts := textsOf(item); len(texts) > 0 && fits(texts[0]) {
				u.Click(item, fyne.NewPos(2, 2), 0)
				return
			}
		}
	}
	u.Fatal("no item of an open menu fits")
}

// Press presses keys that type no letter.
func (u *User) Press(keys ...fyne.KeyName) {
	for _, key := range keys {
		switch canvas := u.Window.Canvas(); {
		case u.FirstKey != nil && u.FirstKey(key):
		case key == fyne.KeyTab:
			canvas.FocusNext()
		case canvas.Focused() != nil:
			canvas.Focused().TypedKey(&fyne.KeyEvent{Name: key})
		}
	}
}

// Write types letters into whatever has the keyboard.
func (u *User) Write(text string) {
	for _, r := range text {
		if u.FirstRune != nil {
			u.FirstRune(r)
		}
		if focused := u.Window.Canvas().Focused(); focused != nil {
			focused.TypedRune(r)
		}
	}
}

// Shortcut presses a key with Ctrl.
func (u *User) Shortcut(s fyne.Shortcut) {
	for _, menu := range u.Window.MainMenu().Items {
		for _, item := range menu.Items {
			if item.Shortcut != nil && item.Shortcut.ShortcutName() == s.ShortcutName() {
				item.Action()
				return
			}
		}
	}
	if focused, ok := u.Window.Canvas().Focused().(fyne.Shortcutable); ok {
		focused.TypedShortcut(s)
	}
}

// An Entry is anything that is typed in.
type Entry interface {
	fyne.Focusable
	fyne.Shortcutable
}

// Type goes to an entry and replaces its text, a letter at a time.
func (u *User) Type(entry Entry, text string) {
	u.Window.Canvas().Focus(entry)
	entry.TypedShortcut(&fyne.ShortcutSelectAll{})
	test.Type(entry, text)
}
