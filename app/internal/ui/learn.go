package ui

import (
	"slices"

	"fyne.io/fyne/v2"

	"greenup/app/internal/learn"
	"greenup/app/internal/lesson"
)

// withLessons hands on the Learn mode, which is made when it is first needed.
func (w *window) withLessons(use func(*learn.Mode)) {
	if w.lessons == nil {
		var err error
		if w.lessons, err = learn.New(w.ctx, learn.Host{
			Dialogs: &w.dialogs, Preferences: w.app.Preferences(), Folder: w.lessonFolder,
			Deliver: w.deliver, Write: w.write, Choose: w.choose, Fail: w.showError,
			Enter: w.learn, Leave: w.leaveLessons, FullScreen: w.toggleFullScreen,
		}); err != nil {
			w.showError(err)
			return
		}
	}
	use(w.lessons)
}

// learn swaps the workbench for the lessons.
func (w *window) learn() { w.withLessons(func(m *learn.Mode) { w.showContent(m.Content) }) }

func (w *window) showWorkbench() { w.showContent(w.workbench) }

func (w *window) showContent(content fyne.CanvasObject) {
	if w.frame.Content() != content {
		w.frame.Canvas().Unfocus()
		w.frame.SetContent(content)
	}
}

// leaveLessons goes back to the map, or to the demo if the window was opened on a lesson.
func (w *window) leaveLessons() {
	if w.showWorkbench(); w.now == nil && w.job == nil {
		w.open(nil, nil)
	}
}

// openedLesson opens some files if they are one lesson, and reports whether they are.
func (w *window) openedLesson(files []string) bool {
	if len(files) != 1 || !lesson.IsFile(files[0]) {
		return false
	}
	w.learn()
	w.withLessons(func(m *learn.Mode) { m.Open(files[0]) })
	return true
}

func (w *window) makeLesson() {
	w.withLessons(func(m *learn.Mode) { m.Make(w.plan().Project, slices.Clone(w.view.Selected)) })
}
