// Package learn is the window's Learn mode.
package learn

import (
	"context"
	"fmt"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"greenup/app/internal/kit"
	"greenup/app/internal/lesson"
)

// textScale makes the text legible on a projector.
const textScale = 1.3

// A Host is the window that shows the lessons.
type Host struct {
	Appearance string
	Deliver    func(func()) // runs a function on the UI thread
	Choose     func(kit.Chooser)
	Fail       func(error)
	Leave      func()
}

// A Mode is the lessons, and the one that is open.
type Mode struct {
	Content fyne.CanvasObject

	ctx     context.Context
	host    Host
	lessons []*lesson.Lesson
	picker  *widget.Select
	stage   *fyne.Container
	board   *board
}

// New returns the mode, open at the first lesson.
func New(ctx context.Context, host Host) (*Mode, error) {
	lessons, err := lesson.BuiltIn()
	if err != nil {
		return nil, err
	}
	m := &Mode{ctx: ctx, host: host, stage: container.NewStack()}
	m.picker = widget.NewSelect(nil, func(string) { m.open(m.lessons[m.picker.SelectedIndex()]) })
	step := func(by int) func() {
		return func() { m.picker.SetSelectedIndex((m.picker.SelectedIndex() + by + len(m.lessons)) % len(m.lessons)) }
	}
	bar := container.NewBorder(nil, widget.NewSeparator(), widget.NewButtonWithIcon("Back to the map", theme.NavigateBackIcon(), host.Leave),
		container.NewHBox(widget.NewButton("Previous", step(-1)), widget.NewButton("Next", step(1)), widget.NewButton("Open a lesson…", m.chooseOwn)), m.picker)
	m.Content = container.NewThemeOverride(container.NewBorder(bar, nil, nil, nil, m.stage), kit.Theme{Appearance: host.Appearance, TextScale: textScale})
	for _, l := range lessons {
		m.add(l)
	}
	m.picker.SetSelectedIndex(0)
	return m, nil
}

func (m *Mode) add(l *lesson.Lesson) {
	m.lessons = append(m.lessons, l)
	m.picker.Options = append(m.picker.Options, fmt.Sprintf("%d. %s", len(m.lessons), l.Title))
}

func (m *Mode) chooseOwn() {
	m.host.Choose(kit.Chooser{Title: "Open a lesson", Extensions: []string{".json"}, Chosen: func(path string) {
		l, err := lesson.Read(path)
		if err != nil {
			m.host.Fail(err)
			return
		}
		m.add(l)
		m.picker.SetSelectedIndex(len(m.lessons) - 1)
	}})
}

func (m *Mode) open(l *lesson.Lesson) {
	b := newBoard(l, m.host)
	m.board, m.stage.Objects = b, []fyne.CanvasObject{b.content}
	m.Content.Refresh()
	go func() {
		answer, err := l.Solve(m.ctx)
		m.host.Deliver(func() {
			if err != nil {
				m.host.Fail(err)
				return
			}
			b.answer = answer
			b.check.Enable()
			b.reveal.Enable()
		})
	}()
}
