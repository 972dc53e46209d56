package kit

import (
	"image"
	"image/color"

	"fyne.io/fyne/v2"
	fynecanvas "fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"greenup/canvas"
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

// A Row is a label and its value.
type Row struct {
	Label, Value string
	Colour       fyne.ThemeColorName // of the value; "" is the text's
}

// Rows is a close-set list of labels, with their values lined up on the right.
type Rows struct {
	widget.BaseWidget
	List []Row
}

// NewRows returns an empty list.
func NewRows() *Rows {
	r := &Rows{}
	r.ExtendBaseWidget(r)
	return r
}

// Set replaces the rows.
func (r *Rows) Set(rows []Row) {
	r.List = rows
	r.Refresh()
}

// CreateRenderer implements fyne.Widget.
func (r *Rows) CreateRenderer() fyne.WidgetRenderer { return &rowsRenderer{rows: r} }

type rowsRenderer struct {
	rows  *Rows
	texts []fyne.CanvasObject
}

func (r *rowsRenderer) height() float32 { return 1.55 * r.rows.Theme().Size(theme.SizeNameText) }

func (r *rowsRenderer) MinSize() fyne.Size {
	return fyne.NewSize(120, r.height()*float32(len(r.rows.List)))
}
func (r *rowsRenderer) Objects() []fyne.CanvasObject { return r.texts }
func (r *rowsRenderer) Destroy()                     {}

func (r *rowsRenderer) Refresh() {
	r.Layout(r.rows.Size())
	fynecanvas.Refresh(r.rows)
}

func (r *rowsRenderer) Layout(size fyne.Size) {
	for len(r.texts) < 2*len(r.rows.List) {
		r.texts = append(r.texts, fynecanvas.NewText("", color.Black))
	}
	r.texts = r.texts[:2*len(r.rows.List)]
	th := r.rows.Theme()
	pad, textSize := th.Size(theme.SizeNameInnerPadding), th.Size(theme.SizeNameText)
	width := func(s string) float32 { return fyne.MeasureText(s, textSize, fyne.TextStyle{}).Width }
	place := func(i int, s string, room float32, colour fyne.ThemeColorName) float32 {
		for runes := []rune(s); width(s) > room && len(runes) > 1; s = string(runes) + "…" {
			runes = runes[:min(len(runes)-1, 80)]
		}
		text := r.texts[i].(*fynecanvas.Text)
		text.Text, text.TextSize, text.Color = s, textSize, theme.ColorForWidget(colour, r.rows)
		text.Resize(fyne.NewSize(width(s), r.height()))
		text.Move(fyne.NewPos(pad+float32(i%2)*(size.Width-2*pad-width(s)), float32(i/2)*r.height()))
		text.Refresh()
		return width(s)
	}
	for i, row := range r.rows.List {
		if row.Colour == "" {
			row.Colour = theme.ColorNameForeground
		}
		room := size.Width - 4*pad
		room -= place(2*i, row.Label, max(room/2, room-width(row.Value)), theme.ColorNamePlaceHolder)
		place(2*i+1, row.Value, room+1, row.Colour)
	}
}

// A ChartView shows a chart at the size it is given.
type ChartView struct {
	widget.BaseWidget
	// OnTapped gets the bar or point that was clicked.
	OnTapped func(index int)

	chart  canvas.Chart
	raster *fynecanvas.Raster
}

// NewChartView returns an empty view.
func NewChartView() *ChartView {
	v := &ChartView{}
	v.raster = fynecanvas.NewRaster(func(w, h int) image.Image {
		return v.chart.Image(w, h, float64(w)/float64(max(v.Size().Width, 1)), Dark())
	})
	v.raster.SetMinSize(fyne.NewSize(200, 120))
	v.ExtendBaseWidget(v)
	return v
}

// Set replaces the chart.
func (v *ChartView) Set(chart canvas.Chart) {
	v.chart = chart
	v.raster.Refresh()
}

// Tapped implements fyne.Tappable.
func (v *ChartView) Tapped(e *fyne.PointEvent) {
	size := v.Size()
	if i, ok := v.chart.At(int(size.Width), int(size.Height), 1, float64(e.Position.X), float64(e.Position.Y)); ok && v.OnTapped != nil {
		v.OnTapped(i)
	}
}

// CreateRenderer implements fyne.Widget.
func (v *ChartView) CreateRenderer() fyne.WidgetRenderer { return widget.NewSimpleRenderer(v.raster) }
