package kit

import (
	"image/color"

	"fyne.io/fyne/v2"
	fynecanvas "fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// A Link is text, perhaps after an icon, that may be clicked. It never takes the keyboard.
type Link struct {
	widget.BaseWidget
	Label *widget.Label
	// OnTapped and OnMenu, which gets a right click, may be nil.
	OnTapped func()
	OnMenu   func(at fyne.Position)
	// Held are the keys that were down at the last click.
	Held fyne.KeyModifier

	icon  *widget.Icon
	shade *fynecanvas.Rectangle
}

// NewLink returns a link of one line.
func NewLink(text string, tapped func()) *Link {
	l := &Link{
		Label:    Line(text),
		OnTapped: tapped,
		icon:     widget.NewIcon(nil),
		shade:    fynecanvas.NewRectangle(color.Transparent),
	}
	l.icon.Hide()
	l.ExtendBaseWidget(l)
	return l
}

// SetText replaces the text.
func (l *Link) SetText(text string) { l.Label.SetText(text) }

// SetIcon puts an icon before the text.
func (l *Link) SetIcon(icon fyne.Resource) {
	l.icon.Resource, l.icon.Hidden = icon, false
	l.Refresh()
}

// Mark shades the link as selected, or not.
func (l *Link) Mark(on bool) {
	if l.shade.FillColor = color.Transparent; on {
		l.shade.FillColor = theme.Color(theme.ColorNameSelection)
	}
	l.shade.Refresh()
}

// MouseDown implements desktop.Mouseable.
func (l *Link) MouseDown(e *desktop.MouseEvent) { l.Held = e.Modifier }

// MouseUp implements desktop.Mouseable.
func (l *Link) MouseUp(*desktop.MouseEvent) {}

// Tapped implements fyne.Tappable.
func (l *Link) Tapped(*fyne.PointEvent) {
	if l.OnTapped != nil {
		l.OnTapped()
	}
}

// TappedSecondary implements fyne.SecondaryTappable.
func (l *Link) TappedSecondary(e *fyne.PointEvent) {
	if l.OnMenu != nil {
		l.OnMenu(e.AbsolutePosition)
	}
}

// Cursor implements desktop.Cursorable.
func (l *Link) Cursor() desktop.Cursor { return pointerIf(l.OnTapped != nil) }

func pointerIf(clickable bool) desktop.Cursor {
	if clickable {
		return desktop.PointerCursor
	}
	return desktop.DefaultCursor
}

// CreateRenderer implements fyne.Widget.
func (l *Link) CreateRenderer() fyne.WidgetRenderer {
	return widget.NewSimpleRenderer(container.NewStack(l.shade, container.NewBorder(nil, nil, l.icon, nil, l.Label)))
}
