package kit

import "fyne.io/fyne/v2/widget"

// A Field is an entry whose text counts only once it is finished: by Enter, or by leaving it.
type Field struct {
	widget.Entry
	shown    string
	finished func(text string)
}

// NewField returns a field that tells finished of each new text.
func NewField(finished func(text string)) *Field {
	f := &Field{finished: finished}
	f.OnSubmitted = func(string) { f.finish() }
	f.ExtendBaseWidget(f)
	return f
}

// Hold sets the text that the field stands for. What the user is typing stays, unless that text has changed.
func (f *Field) Hold(text string) {
	if text != f.shown {
		f.shown = text
		f.SetText(text)
	}
}

func (f *Field) finish() {
	if f.Text != f.shown {
		f.shown = f.Text
		f.finished(f.Text)
	}
}

// FocusLost implements fyne.Focusable.
func (f *Field) FocusLost() {
	f.Entry.FocusLost()
	f.finish()
}
