// Package learn is the window's Learn mode.
package learn

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"greenup/app/internal/kit"
	"greenup/app/internal/lesson"
)

// A Host is the window that shows the lessons.
type Host struct {
	Dialogs     *kit.Dialogs
	Preferences fyne.Preferences
	Folder      string                                  // where work is kept
	Deliver     func(func())                            // runs a function on the UI thread
	Write       func(do func() error, done func(error)) // makes files in order, off the UI thread
	Choose      func(kit.Chooser)
	Fail        func(error)
	// Enter shows the lessons, and Leave the map.
	Enter, Leave, FullScreen func()
}

// The preferences, which say where the learner left off.
const (
	studentKey = "student"
	filesKey   = "lesson-files"
	placeKey   = "lesson"
)

// mostFiles is the number of the learner's own lessons that stay on the list.
const mostFiles = 20

// An entry is one lesson on the list, as its teacher set it.
type entry struct {
	*lesson.Lesson
	path string // "" for one that is built in
}

// A Mode is the lessons, and the one that is open.
type Mode struct {
	Content fyne.CanvasObject

	ctx     context.Context
	host    Host
	entries []entry
	boards  map[string]*board // by the Key of their lessons
	board   *board            // nil while a lesson waits for the student's name
	picker  *widget.Select
	stage   *fyne.Container
	zoom    *zoom
}

// New returns the mode, at the lesson that was open last.
func New(ctx context.Context, host Host) (*Mode, error) {
	lessons, err := lesson.BuiltIn()
	if err != nil {
		return nil, err
	}
	m := &Mode{ctx: ctx, host: host, stage: container.NewStack(), boards: map[string]*board{}}
	for _, l := range lessons {
		m.entries = append(m.entries, entry{Lesson: l})
	}
	for _, path := range host.Preferences.StringList(filesKey) {
		// The work on one that has gone is kept for when it is opened again.
		if l, err := lesson.Read(path); err == nil {
			m.entries = append(m.entries, entry{l, path})
		}
	}
	m.picker = widget.NewSelect(nil, func(string) { m.open(m.picker.SelectedIndex()) })
	m.zoom = newZoom(container.NewBorder(m.bar(), nil, nil, nil, m.stage), m.Restyle)
	m.Content = container.New(m.zoom, m.zoom.override)
	m.open(min(max(host.Preferences.Int(placeKey), 0), len(m.entries)-1))
	return m, nil
}

func (m *Mode) bar() fyne.CanvasObject {
	step := func(by int) func() {
		return func() { m.open((m.picker.SelectedIndex() + by + len(m.entries)) % len(m.entries)) }
	}
	more := widget.NewButton("More…", nil)
	more.OnTapped = func() {
		menu := fyne.NewMenu("", fyne.NewMenuItem("Change your name…", m.rename),
			fyne.NewMenuItem("Full screen (F11)", m.host.FullScreen), fyne.NewMenuItemSeparator(),
			fyne.NewMenuItem("Set this lesson for a class…", m.assign), fyne.NewMenuItem("Mark hand-ins…", m.mark))
		below := fyne.NewPos(0, more.Size().Height)
		widget.ShowPopUpMenuAtRelativePosition(menu, m.host.Dialogs.Window.Canvas(), below, more)
	}
	back := widget.NewButtonWithIcon("Back to the map", theme.NavigateBackIcon(), m.host.Leave)
	right := container.NewHBox(widget.NewButton("Previous", step(-1)), widget.NewButton("Next", step(1)),
		widget.NewButton("Open a lesson…", m.chooseOwn), more)
	return container.NewBorder(nil, widget.NewSeparator(), back, right, m.picker)
}

// Restyle draws the mode again under the window's theme.
func (m *Mode) Restyle() {
	if m.board != nil {
		m.board.show()
	}
	m.zoom.apply()
}

func (m *Mode) chooseOwn() {
	m.host.Choose(kit.Chooser{Title: "Open a lesson", Extensions: []string{lesson.Extension}, Chosen: m.Open})
}

// Open shows the lesson in a file, and keeps it on the list.
func (m *Mode) Open(path string) {
	l, err := lesson.Read(path)
	if err != nil {
		m.host.Fail(err)
		return
	}
	if whole, err := filepath.Abs(path); err == nil {
		path = whole
	}
	m.entries = append(slices.DeleteFunc(m.entries, func(e entry) bool { return e.path == path }), entry{l, path})
	first := slices.IndexFunc(m.entries, func(e entry) bool { return e.path != "" })
	if len(m.entries)-first > mostFiles {
		m.entries = slices.Delete(m.entries, first, first+1)
	}
	var paths []string
	for _, e := range m.entries {
		if e.path != "" {
			paths = append(paths, e.path)
		}
	}
	m.host.Preferences.SetStringList(filesKey, paths)
	m.host.Enter()
	if m.open(len(m.entries) - 1); m.board == nil {
		m.rename()
	}
}

func (m *Mode) student() string { return m.host.Preferences.String(studentKey) }

// variant returns an entry's lesson as this student has it, or nil if that takes a name which is not yet known.
func (m *Mode) variant(e entry) (*lesson.Lesson, error) {
	if !e.Varies() {
		return e.Lesson, nil
	}
	if m.student() == "" {
		return nil, nil
	}
	return e.For(m.student())
}

func (m *Mode) open(place int) {
	m.host.Preferences.SetInt(placeKey, place)
	l, err := m.variant(m.entries[place])
	if err != nil {
		m.host.Fail(err)
	}
	if m.board = nil; l == nil {
		m.stage.Objects = []fyne.CanvasObject{m.doorstep()}
	} else {
		m.board = m.boardOf(l)
		m.board.show()
		m.stage.Objects = []fyne.CanvasObject{m.board.content}
	}
	m.list(place)
	m.zoom.apply()
}

func (m *Mode) boardOf(l *lesson.Lesson) *board {
	known := m.boards[l.Key()]
	if known != nil && known.Words == l.Words {
		return known
	}
	attempt, err := l.Resume(m.host.Folder)
	if known != nil { // only its words are new, and its work may not all be written yet
		attempt = known.attempt
	} else if err != nil {
		m.host.Fail(fmt.Errorf("your earlier work on this lesson cannot be read, so it starts afresh: %w", err))
	}
	m.boards[l.Key()] = newBoard(m, l, attempt)
	return m.boards[l.Key()]
}

// list names the lessons in the picker, with what has come of each, and marks the one at a place.
func (m *Mode) list(place int) {
	m.picker.Options = nil
	for i, e := range m.entries {
		var attempt lesson.Attempt
		if b := m.boards[e.KeyFor(m.student())]; b != nil {
			attempt = b.attempt
		} else {
			attempt = e.Outcome(m.host.Folder, m.student())
		}
		title := fmt.Sprintf("%d. %s", i+1, oneLine(e.Title, 60))
		if attempt.Solved {
			title += " (solved)"
		} else if attempt.Shown {
			title += " (answer shown)"
		}
		m.picker.Options = append(m.picker.Options, title)
	}
	m.picker.Selected = m.picker.Options[place]
	m.picker.Refresh()
}
