package kit

import (
	"image"

	"fyne.io/fyne/v2"
	fynecanvas "fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"greenup/canvas"
)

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
		return v.chart.Image(w, h, v.zoom()*float64(w)/float64(max(v.Size().Width, 1)), Dark())
	})
	v.raster.SetMinSize(fyne.NewSize(130, 120))
	v.ExtendBaseWidget(v)
	return v
}

// zoom is how much the text round the chart is enlarged.
func (v *ChartView) zoom() float64 { return float64(v.Theme().Size(theme.SizeNameText) / textSize) }

// Set replaces the chart.
func (v *ChartView) Set(chart canvas.Chart) {
	v.chart = chart
	v.raster.Refresh()
}

// Tapped implements fyne.Tappable.
func (v *ChartView) Tapped(e *fyne.PointEvent) {
	size, x, y := v.Size(), float64(e.Position.X), float64(e.Position.Y)
	if i, ok := v.chart.At(int(size.Width), int(size.Height), v.zoom(), x, y); ok && v.OnTapped != nil {
		v.OnTapped(i)
	}
}

// CreateRenderer implements fyne.Widget.
func (v *ChartView) CreateRenderer() fyne.WidgetRenderer { return widget.NewSimpleRenderer(v.raster) }
