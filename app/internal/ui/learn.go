package ui

import "greenup/app/internal/learn"

// learn swaps the workbench for the lessons.
func (w *window) learn() {
	mode, err := learn.New(w.ctx, learn.Host{
		Appearance: w.app.Preferences().String(appearanceKey),
		Deliver:    w.deliver, Choose: w.choose, Fail: w.showError, Leave: w.showWorkbench,
	})
	if err != nil {
		w.showError(err)
		return
	}
	w.frame.SetContent(mode.Content)
}

func (w *window) showWorkbench() {
	if w.frame.Content() != w.workbench {
		w.frame.SetContent(w.workbench)
	}
}
