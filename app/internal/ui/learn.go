package ui

func (w *window) learn() {}

func (w *window) showWorkbench() {
	if w.frame.Content() != w.workbench {
		w.frame.SetContent(w.workbench)
	}
}
