package learn

import (
	"context"
	"fmt"
	"path/filepath"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"greenup/app/internal/kit"
	"greenup/app/internal/lesson"
)

// mark asks for a folder of hand-ins on the lesson that is open, and for a file to hold their marks.
func (m *Mode) mark() {
	l := m.entries[m.picker.SelectedIndex()].Lesson
	chosen := func(one string) {
		m.host.Choose(kit.Chooser{
			Title: "Save the marks", Name: fileName(l.Title) + "-marks.csv", Extensions: []string{".csv"},
			Chosen: func(path string) { m.markFolder(l, filepath.Dir(one), path) },
		})
	}
	m.host.Choose(kit.Chooser{
		Title:      "Open any hand-in, to mark its whole folder",
		Extensions: []string{lesson.HandInExtension},
		Chosen:     chosen,
	})
}

func (m *Mode) markFolder(l *lesson.Lesson, folder, path string) {
	ctx, cancel := context.WithCancel(m.ctx)
	host, bar := m.host, widget.NewProgressBar()
	waiting := &kit.Dialog{Title: "Marking", Content: bar, Size: fyne.NewSize(400, 0), Cancelled: cancel}
	host.Dialogs.Show(waiting)
	go func() {
		report := func(done float64) { host.Deliver(func() { bar.SetValue(done) }) }
		marks, err := l.Mark(ctx, lesson.HandIns([]string{folder}), report)
		host.Deliver(func() {
			if waiting.Close(); err != nil || ctx.Err() != nil { // it was cancelled
				return
			}
			m.write(func() error { return marks.Save(path) }, func() {
				host.Dialogs.Ask("The marks are saved", fmt.Sprintf("%s\n\nThey are in %s.", marks.Tally(), path))
			})
		})
	}()
}

// write makes a file, and goes on unless that fails.
func (m *Mode) write(do func() error, then func()) {
	m.host.Write(do, func(err error) {
		if err != nil {
			m.host.Fail(err)
		} else {
			then()
		}
	})
}
