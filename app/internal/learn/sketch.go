package learn

import (
	"image/color"

	"fyne.io/fyne/v2"
	fynecanvas "fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// A sketch is a widget that is drawn afresh for each size and each change.
type sketch struct {
	widget.BaseWidget
	draw     func(s *sketch)
	lines    float32 // of text, which is its least height
	small    bool    // its text is, to make room
	onTapped func(at fyne.Position)
	objects  []fyne.CanvasObject
}

func newSketch(lines float32, draw func(s *sketch)) *sketch {
	s := &sketch{lines: lines, draw: draw}
	s.ExtendBaseWidget(s)
	return s
}

func (s *sketch) textSize() float32 {
	size := s.Theme().Size(theme.SizeNameText)
	if s.small {
		return float32(int(0.85 * size))
	}
	return size
}

func (s *sketch) colour(name fyne.ThemeColorName) color.Color { return theme.ColorForWidget(name, s) }

func (s *sketch) add(o fyne.CanvasObject, centre fyne.Position, size fyne.Size) {
	o.Resize(size)
	o.Move(centre.SubtractXY(size.Width/2, size.Height/2))
	s.objects = append(s.objects, o)
}

// lettered returns text that is shrunk, and then shortened, to fit a width.
func (s *sketch) lettered(words string, width float32, ink color.Color, bold bool) *fynecanvas.Text {
	text := &fynecanvas.Text{Text: words, Color: ink, TextSize: s.textSize(), TextStyle: fyne.TextStyle{Bold: bold}}
	for text.MinSize().Width > width && text.TextSize > 0.75*s.textSize() {
		text.TextSize--
	}
	for runes := []rune(words); text.MinSize().Width > width && len(runes) > 1; text.Text = string(runes) + "…" {
		runes = runes[:min(len(runes)-1, 40)]
	}
	return text
}

func (s *sketch) text(words string, centre fyne.Position, width float32, ink color.Color, bold bool) {
	text := s.lettered(words, width, ink, bold)
	s.add(text, centre, text.MinSize())
}

// Tapped implements fyne.Tappable.
func (s *sketch) Tapped(e *fyne.PointEvent) {
	if s.onTapped != nil {
		s.onTapped(e.Position)
	}
}

// CreateRenderer implements fyne.Widget.
func (s *sketch) CreateRenderer() fyne.WidgetRenderer { return sketchRenderer{s} }

type sketchRenderer struct{ s *sketch }

func (r sketchRenderer) MinSize() fyne.Size           { return fyne.NewSize(200, r.s.lines*r.s.textSize()) }
func (r sketchRenderer) Objects() []fyne.CanvasObject { return r.s.objects }
func (r sketchRenderer) Destroy()                     {}

func (r sketchRenderer) Layout(size fyne.Size) {
	if r.s.objects = nil; size.Width > 0 {
		r.s.draw(r.s)
	}
}

func (r sketchRenderer) Refresh() {
	r.Layout(r.s.Size())
	fynecanvas.Refresh(r.s)
}
