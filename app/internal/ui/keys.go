package ui

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"
	"github.com/go-gl/glfw/v3.3/glfw"

	"greenup/app/internal/kit"
)

// firstKeys are those that the window looks at before any widget.
var firstKeys = map[glfw.Key]fyne.KeyName{
	glfw.KeyEscape:    fyne.KeyEscape,
	glfw.KeyF5:        fyne.KeyF5,
	glfw.KeyEnter:     fyne.KeyReturn,
	glfw.KeyKPEnter:   fyne.KeyReturn,
	glfw.KeyLeft:      fyne.KeyLeft,
	glfw.KeyRight:     fyne.KeyRight,
	glfw.KeyUp:        fyne.KeyUp,
	glfw.KeyDown:      fyne.KeyDown,
	glfw.KeyDelete:    fyne.KeyDelete,
	glfw.KeyBackspace: fyne.KeyBackspace,
	glfw.KeyF11:       fyne.KeyF11,
}

var unrepeated = []fyne.KeyName{fyne.KeyEscape, fyne.KeyF5, fyne.KeyF11, fyne.KeyReturn}

var arrows = []fyne.KeyName{fyne.KeyLeft, fyne.KeyRight, fyne.KeyUp, fyne.KeyDown}

// hookKeys puts firstKey and firstRune ahead of Fyne, which hands a key to the focused widget
// alone, even if that has no use for it.
func (w *window) hookKeys() {
	w.frame.(interface{ RunWithContext(func()) }).RunWithContext(func() {
		native := glfw.GetCurrentContext()
		var toFyne glfw.KeyCallback
		hook := func(n *glfw.Window, key glfw.Key, code int, action glfw.Action, mods glfw.ModifierKey) {
			name, looked := firstKeys[key]
			switch held := mods&(glfw.ModControl|glfw.ModAlt|glfw.ModSuper) != 0; {
			case !looked || held || action == glfw.Release:
			case action == glfw.Repeat && slices.Contains(unrepeated, name):
				return // a key that is held must not answer the next dialog too
			case w.firstKey(name):
				return
			}
			toFyne(n, key, code, action, mods)
		}
		toFyne = native.SetKeyCallback(hook)
		var runeToFyne glfw.CharCallback
		runeToFyne = native.SetCharCallback(func(n *glfw.Window, r rune) {
			w.firstRune(r)
			runeToFyne(n, r)
		})
	})
}

// atWorkbench reports whether the workbench is in view, with no dialog or menu open.
func (w *window) atWorkbench() bool {
	_, inMenuBar := w.frame.Canvas().Focused().(interface{ Child() *widget.Menu })
	return w.frame.Content() == w.workbench && !w.dialogs.Covered() && !inMenuBar
}

// firstKey reports whether it has used a key. If not, the focused widget gets it.
func (w *window) firstKey(key fyne.KeyName) bool {
	switch bar, ok := w.frame.Canvas().(interface{ DismissMenu() bool }); {
	case key == fyne.KeyEscape && ok && bar.DismissMenu():
	case key == fyne.KeyF11:
		w.toggleFullScreen()
	case w.dialogs.Covered():
		return w.dialogs.TypedKey(key)
	case !w.atWorkbench():
		return key == fyne.KeyEscape && w.leaveFullScreen()
	case key == fyne.KeyF5:
		w.solveOrStop()
	case key == fyne.KeyEscape:
		w.escape()
	case slices.Contains(arrows, key):
		w.yieldToMap()
		return false
	case w.typist() != nil:
		return false
	case key == fyne.KeyDelete && w.leg.at != nil:
		w.leg.remove()
	default:
		return w.area.tools.typedKey(key)
	}
	return true
}

func (w *window) firstRune(r rune) {
	if w.atWorkbench() && r != ' ' {
		w.yieldToMap()
	}
}

// yieldToMap gives the map the keyboard, unless that is in something which is typed in or walked through.
func (w *window) yieldToMap() {
	switch w.frame.Canvas().Focused().(type) {
	case nil, *widget.Select, *widget.Check, *widget.Button:
		if w.area.content.Visible() {
			w.frame.Canvas().Focus(w.area.view)
		} else {
			w.frame.Canvas().Unfocus()
		}
	}
}

// A typist is an entry of any kind.
type typist interface {
	fyne.Shortcutable
	SelectedText() string
}

// typist returns the entry that has the keyboard, or nil.
func (w *window) typist() typist {
	entry, _ := w.frame.Canvas().Focused().(typist)
	return entry
}

// escape backs out of the nearest thing: the field, the map's tool, full screen, the job, or the selection.
func (w *window) escape() {
	switch field, _ := w.typist().(*kit.Field); {
	case field != nil && field.Unfinished():
		field.Revert()
	case w.typist() != nil:
		w.frame.Canvas().Unfocus()
	case w.area.tools.typedKey(fyne.KeyEscape):
	case w.leaveFullScreen():
	case w.busy():
		w.stop()
	case w.leg.at != nil:
		w.leg.drop()
	case w.now != nil:
		w.selectNone()
	}
}
