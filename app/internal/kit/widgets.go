package kit

import (
	"image/color"

	"fyne.io/fyne/v2"
	fynecanvas "fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/widget"
)

// Heading returns a bold label.
func Heading(text string) *widget.Label {
	return widget.NewLabelWithStyle(text, fyne.TextAlignLeading, fyne.TextStyle{Bold: true})
}

// Paragraph returns a label that wraps.
func Paragraph(text string) *widget.Label {
	l := widget.NewLabel(text)
	l.Wrapping = fyne.TextWrapWord
	return l
}

// Line returns a label that is cut short rather than widen its panel.
func Line(text string) *widget.Label {
	l := widget.NewLabel(text)
	l.Truncation = fyne.TextTruncateEllipsis
	return l
}

// Entry returns an entry of one line, which shows a hint while it is empty.
func Entry(text, hint string) *widget.Entry {
	e := widget.NewEntry()
	e.Text, e.PlaceHolder = text, hint
	return e
}

// Say sets a label's text and colour, and hides it when there is nothing to say.
func Say(l *widget.Label, text string, importance widget.Importance) {
	l.Importance, l.Hidden = importance, text == ""
	l.SetText(text)
}

// Sized gives an object a least width and height.
func Sized(o fyne.CanvasObject, width, height float32) fyne.CanvasObject {
	strut := fynecanvas.NewRectangle(color.Transparent)
	strut.SetMinSize(fyne.NewSize(width, height))
	return container.NewStack(strut, o)
}

// Scroll lets content scroll up and down, clear of the scroll bar.
func Scroll(content fyne.CanvasObject) fyne.CanvasObject {
	return container.NewVScroll(container.New(layout.NewCustomPaddedLayout(0, 0, 0, 6), content))
}

// Enable turns a control on or off, and redraws it only if that is a change.
func Enable(d fyne.Disableable, on bool) {
	if on && d.Disabled() {
		d.Enable()
	} else if !on && !d.Disabled() {
		d.Disable()
	}
}
