package kit

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// A Field is an entry whose text counts only once it is finished: by Enter, or by Finish.
type Field struct {
	widget.Entry
	// Options are offered in a list, if the field was made by NewListField.
	Options []string
	// OnLeft, if not nil, is called as the field or its whole window loses the keyboard.
	OnLeft func()

	held     string
	finished func(text string)
}

// NewField returns a field that tells finished of each new text.
func NewField(finished func(text string)) *Field {
	f := &Field{finished: finished}
	f.Wrapping, f.OnSubmitted = fyne.TextWrap(fyne.TextTruncateClip), func(string) { f.Finish() }
	f.ExtendBaseWidget(f)
	return f
}

// NewListField returns a field with a button that lists its Options.
func NewListField(finished func(text string)) *Field {
	f := NewField(finished)
	f.ActionItem = &widget.Button{Icon: theme.MenuDropDownIcon(), Importance: widget.LowImportance, OnTapped: func() {
		menu := fyne.NewMenu("")
		for _, option := range f.Options {
			menu.Items = append(menu.Items, fyne.NewMenuItem(option, func() {
				f.SetText(option)
				f.Finish()
			}))
		}
		canvas := fyne.CurrentApp().Driver().CanvasForObject(f)
		widget.ShowPopUpMenuAtRelativePosition(menu, canvas, fyne.NewPos(0, f.Size().Height), f)
	}}
	return f
}

// Hold sets the text that the field stands for. What the user is typing stays.
func (f *Field) Hold(text string) {
	typing := f.Unfinished()
	if f.held = text; !typing {
		f.Revert()
	}
}

// Unfinished reports whether something has been typed that does not count yet.
func (f *Field) Unfinished() bool { return f.Text != f.held }

// Finish makes what has been typed count.
func (f *Field) Finish() {
	if f.Unfinished() {
		f.held = f.Text
		f.finished(f.Text)
	}
}

// Revert takes back what has been typed.
func (f *Field) Revert() {
	if f.Unfinished() {
		f.SetText(f.held)
	}
}

// AcceptsTab implements fyne.Tabbable, so that Tab leaves a field of several lines too.
func (f *Field) AcceptsTab() bool { return false }

// FocusGained implements fyne.Focusable. What is typed after Tab takes the old value's place.
func (f *Field) FocusGained() {
	if f.Entry.FocusGained(); !f.Unfinished() && !f.MultiLine {
		f.TypedShortcut(&fyne.ShortcutSelectAll{})
	}
}

// FocusLost implements fyne.Focusable.
func (f *Field) FocusLost() {
	if f.Entry.FocusLost(); f.OnLeft != nil {
		f.OnLeft()
	}
}
