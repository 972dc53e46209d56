package ui

import (
	"math"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"
	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
)

// reach is how near the pointer must come to a mill or a road, in Fyne's units.
const reach = 10

// A tool is what the left button does on the map. Any of its functions may be nil.
type tool struct {
	name, hint string
	click      func(at orb.Point) // if nil, a click selects a block
	grab       func(at orb.Point, extend bool) func(to orb.Point, done bool)
	trail      func(path orb.LineString) // as the path that the clicks have made follows the pointer
	finish     func(path orb.LineString) // on Enter or a right click
	taken      func()                    // as it is taken up

	button *widget.Button
	idle   widget.Importance
}

// toolbox holds the map's tools, the one in use, and the path that it has made so far.
type toolbox struct {
	w       *window
	content fyne.CanvasObject
	tools   []*tool
	current *tool
	path    orb.LineString
}

func newToolbox(w *window) *toolbox {
	t := &toolbox{w: w}
	var buttons []fyne.CanvasObject
	for _, one := range []*tool{
		{
			name: "Select",
			hint: "Click a block. Shift-drag selects a box, and a right click lists what can be done.",
			grab: w.grabMill,
		},
		{name: "Lasso", hint: "Drag round the blocks to select. Hold Shift to add them.", grab: t.lasso},
		{
			name:   "Measure",
			hint:   "Click along the way to measure. Esc or a right click ends it.",
			click:  t.extend,
			trail:  t.measure,
			finish: t.measure,
		},
		{name: "Mill", hint: "Click to place a mill, or drag one to move it.", click: w.placeMill, grab: w.grabMill},
	} {
		button := t.add(one)
		button.Importance, one.idle = widget.LowImportance, widget.LowImportance
		buttons = append(buttons, button)
	}
	t.current = t.tools[0]
	t.current.button.Importance = widget.HighImportance
	t.content = container.NewHBox(buttons...)
	return t
}

// add returns the button that takes a tool up, and puts it down again.
func (t *toolbox) add(one *tool) *widget.Button {
	t.tools = append(t.tools, one)
	one.button = widget.NewButton(one.name, func() {
		if t.current == one {
			t.putDown()
		} else if t.w.now != nil {
			t.use(one.name)
		}
	})
	return one.button
}

func (t *toolbox) use(name string) {
	for _, one := range t.tools {
		if one.button.Importance = one.idle; one.name == name {
			t.current, one.button.Importance = one, widget.HighImportance
		}
		one.button.Refresh()
	}
	t.draw(nil)
	if t.w.status.SetText(t.current.hint); t.current.taken != nil {
		t.current.taken()
	}
	t.w.changed(onView)
}

func (t *toolbox) putDown() { t.use(t.tools[0].name) }

func (t *toolbox) draw(path orb.LineString) {
	t.path = path
	t.w.area.view.Sketch(path)
}

func (t *toolbox) extend(at orb.Point) {
	if t.draw(append(slices.Clip(t.path), at)); t.current.trail != nil {
		t.current.trail(t.path)
	}
}

func (t *toolbox) clicked(at orb.Point) bool {
	click := t.current.click
	if click != nil && t.w.now != nil {
		click(at)
	}
	return click != nil
}

func (t *toolbox) grabbed(at orb.Point, extend bool) func(orb.Point, bool) {
	if t.current.grab == nil || t.w.now == nil {
		return nil
	}
	return t.current.grab(at, extend)
}

func (t *toolbox) hovered(at orb.Point) {
	if len(t.path) > 0 && t.current.trail != nil {
		path := append(slices.Clip(t.path), at)
		t.w.area.view.Sketch(path)
		t.current.trail(path)
	}
}

// typedKey reports whether the tool has used a key.
func (t *toolbox) typedKey(key fyne.KeyName) bool {
	switch path := t.path; {
	case len(path) > 0 && key == fyne.KeyReturn:
		t.draw(nil)
		t.current.finish(path)
	case len(path) > 0 && key == fyne.KeyBackspace:
		t.draw(path[:len(path)-1])
	case len(path) > 0 && key == fyne.KeyEscape:
		t.use(t.current.name)
	case t.current != t.tools[0] && key == fyne.KeyEscape:
		t.putDown()
	default:
		return false
	}
	return true
}

func (t *toolbox) lasso(from orb.Point, extend bool) func(orb.Point, bool) {
	view, ring := t.w.area.view, orb.Ring{from}
	return func(to orb.Point, done bool) {
		if planar.Distance(to, ring[len(ring)-1]) > 3*view.Resolution() {
			ring = append(ring, to)
		}
		closed := append(slices.Clip(ring), from)
		if view.Sketch(orb.LineString(closed)); !done {
			return
		}
		view.Sketch(nil)
		m := t.w.plan().Map
		outside := func(b int) bool { return !planar.RingContains(closed, m.Anchor(b)) }
		t.w.area.pick(slices.DeleteFunc(m.BlocksIn(closed.Bound()), outside), extend)
	}
}

func (t *toolbox) length(path orb.LineString) string {
	unit, metres := t.w.plan().Units, planar.Length(path)
	if metres >= unit.Long() {
		return "Length " + unit.Width(metres, 0) + " (" + unit.Distance(metres) + ")"
	}
	return "Length " + unit.Width(metres, 0)
}

func (t *toolbox) measure(path orb.LineString) {
	unit, text := t.w.plan().Units, t.length(path)
	if len(path) > 2 {
		hectares := math.Abs(planar.Area(orb.Ring(append(slices.Clip(path), path[0])))) / 1e4
		text += ", enclosing " + unit.Area(hectares/unit.Hectares(), 2)
	}
	t.w.status.SetText(text)
}
