package kit

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/dialog"
	"fyne.io/fyne/v2/widget"
)

// A Dialog is a question or a form over the window. Esc closes it.
type Dialog struct {
	Title   string
	Content fyne.CanvasObject
	Size    fyne.Size        // zero for the least that it needs
	Dismiss string           // the label of the button that closes it; "" is Cancel
	Buttons []*widget.Button // after that one
	Focus   fyne.Focusable   // what has the keyboard at first, or nil

	// Each of these may be nil.
	Cancelled func()
	Submit    func()                  // on Enter
	Edited    func() bool             // whether closing it would lose what was typed
	OnKey     func(fyne.KeyName) bool // sees other keys first, and reports whether it has used one

	stack   *Dialogs
	shown   *dialog.CustomDialog
	overlay fyne.CanvasObject
}

// Dialogs are those open over one window.
type Dialogs struct {
	Window fyne.Window
	open   []*Dialog
}

// Show opens a dialog over any others.
func (s *Dialogs) Show(d *Dialog) {
	cancel := widget.NewButton("Cancel", d.cancel)
	if d.Dismiss != "" {
		cancel.Text = d.Dismiss
	}
	buttons := []fyne.CanvasObject{cancel}
	for _, b := range d.Buttons {
		buttons = append(buttons, b)
	}
	d.stack, d.shown = s, dialog.NewCustomWithoutButtons(d.Title, d.Content, s.Window)
	d.shown.SetButtons(buttons)
	d.shown.Resize(d.Size)
	d.shown.Show()
	d.overlay, s.open = s.Window.Canvas().Overlays().Top(), append(s.open, d)
	if d.Focus != nil {
		s.Window.Canvas().Focus(d.Focus)
	}
}

// Close takes the dialog away, with any that are over it.
func (d *Dialog) Close() {
	if i := slices.Index(d.stack.open, d); i >= 0 {
		d.stack.open = d.stack.open[:i]
		d.shown.Hide()
	}
}

func (d *Dialog) cancel() {
	if d.Close(); d.Cancelled != nil {
		d.Cancelled()
	}
}

// An Answer is a button that closes a dialog and then acts. The last that a dialog has is the one that Enter gives.
type Answer struct {
	Label string
	Do    func()
	Loses bool // it throws work away, so Enter never gives it
}

// Offer opens a dialog with a button for each answer.
func (s *Dialogs) Offer(d *Dialog, answers ...Answer) *Dialog {
	for i, a := range answers {
		button := widget.NewButton(a.Label, func() {
			d.Close()
			a.Do()
		})
		if d.Buttons = append(d.Buttons, button); i == len(answers)-1 && !a.Loses {
			button.Importance, d.Submit = widget.HighImportance, button.OnTapped
		}
	}
	s.Show(d)
	return d
}

// Ask opens a dialog of text. With no answers it only tells.
func (s *Dialogs) Ask(title, text string, answers ...Answer) *Dialog {
	d := Message(title, text)
	if len(answers) == 0 {
		d.Dismiss, d.Submit = "Close", d.cancel
	}
	return s.Offer(d, answers...)
}

// Message returns a dialog of text, about as high as that needs.
func Message(title, text string) *Dialog {
	const width, margins, tallest = 520, 130, 540
	label := Paragraph(text)
	label.Resize(fyne.NewSize(width-50, 0))
	return &Dialog{
		Title:   title,
		Content: container.NewVScroll(label),
		Size:    fyne.NewSize(width, min(margins+label.MinSize().Height, tallest)),
	}
}

// Covered reports whether a dialog, a menu or a list of choices lies over the window.
func (s *Dialogs) Covered() bool { return s.Window.Canvas().Overlays().Top() != nil }

// Leave cancels every dialog and goes on, but asks first if that would lose what was typed in one.
func (s *Dialogs) Leave(then func()) {
	if len(s.open) == 0 {
		then()
		return
	}
	s.leave(s.open[len(s.open)-1], func() { s.Leave(then) })
}

func (s *Dialogs) leave(d *Dialog, then func()) {
	discard := func() {
		d.cancel()
		then()
	}
	if d.Edited == nil || !d.Edited() {
		discard()
		return
	}
	question := Message("Discard your changes?", "What you have entered under “"+d.Title+"” has not been applied.")
	question.Dismiss = "Keep editing"
	s.Offer(question, Answer{Label: "Discard", Do: discard, Loses: true})
}

// TypedKey gives a key to the dialog on top, and reports whether that has used it.
func (s *Dialogs) TypedKey(key fyne.KeyName) bool {
	canvas := s.Window.Canvas()
	if len(s.open) == 0 || s.open[len(s.open)-1].overlay != canvas.Overlays().Top() {
		return false
	}
	d := s.open[len(s.open)-1]
	button, onButton := canvas.Focused().(*widget.Button)
	switch {
	case key == fyne.KeyEscape:
		s.leave(d, func() {})
	case key == fyne.KeyReturn && onButton:
		button.Tapped(nil)
	case key == fyne.KeyReturn && d.Submit != nil:
		d.Submit()
	default:
		return d.OnKey != nil && d.OnKey(key)
	}
	return true
}
