package compare

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"greenup/app/internal/project"
	"greenup/canvas"
	"greenup/internal/words"
	"greenup/solve/estate"
)

// Colour returns that of a plan's series, by its place. They read on light and on dark.
func Colour(i int) color.RGBA {
	colours := []uint32{0x3d9970, 0xe0912f, 0x3a86c8, 0xc9669c, 0x8a6bc4, 0xb5541c, 0x56b4e9, 0x92999b}
	return canvas.RGB(colours[i%len(colours)])
}

// Charts returns the volume cut, the growing stock, the money and the area treated through
// time, with a series for each plan.
func (c *Comparison) Charts() []canvas.Chart {
	var charts []canvas.Chart
	add := func(wanted bool, title string, flows bool, values func(*estate.Evaluation) []float64) {
		if wanted {
			charts = append(charts, c.chart(title, flows, values))
		}
	}
	type judged = *estate.Evaluation
	add(true, "Volume cut (m³)", true, func(e judged) []float64 { return e.Cut[estate.Volume] })
	add(c.some(hasStock), "Growing stock (m³)", false, func(e judged) []float64 { return e.Standing[estate.Volume] })
	add(c.Plans[0].Model == nil, "Net income, present value", true, judged.NetIncomes)
	add(c.some(hasRoads), "Road cost, present value", true, func(e judged) []float64 { return e.RoadCosts })
	add(true, "Area treated (ha)", true, func(e judged) []float64 { return e.Cut[estate.Area] })
	return charts
}

// chart plots by period where all the plans' periods are the same years, as far as the longest horizon. Otherwise
// it plots by year, and spreads what flows in a period over its years.
func (c *Comparison) chart(title string, flows bool, values func(*estate.Evaluation) []float64) canvas.Chart {
	const mostBars = 40
	first := c.Plans[0]
	chart, periods := canvas.Chart{Title: first.Units.Label(title)}, 0
	for i, p := range c.Plans {
		series := canvas.Series{
			Name:   p.Name,
			Kind:   canvas.Lines,
			Y:      slices.Clone(values(p.Evaluation)),
			Colour: Colour(i),
		}
		if own := p.Units.Label(title); own != chart.Title {
			series.Name += ": " + own
		}
		chart.Series, periods = append(chart.Series, series), max(periods, p.Problem.Periods)
	}
	if c.some(func(p *project.Plan) bool { return p.Calendar != first.Calendar }) {
		return c.byYear(chart, flows)
	}
	chart.XTitle = words.Capital(first.Calendar.PeriodWord())
	for period := 1; period <= periods; period++ {
		chart.Labels = append(chart.Labels, first.Calendar.PeriodLabel(period))
	}
	for i := 0; i < len(chart.Series) && flows && periods*len(c.Plans) <= mostBars; i++ {
		chart.Series[i].Kind = canvas.Bars
	}
	return chart
}

func (c *Comparison) byYear(chart canvas.Chart, flows bool) canvas.Chart {
	if chart.XTitle = "Years from the start"; flows {
		chart.Title += ", a year"
	}
	for i, p := range c.Plans {
		s, years := &chart.Series[i], p.Problem.PeriodYears
		if flows { // a step for each period, to its end
			floats.Scale(1/years, s.Y)
			s.Kind, s.Y = canvas.Steps, append(s.Y, s.Y[len(s.Y)-1])
		}
		for t := range s.Y {
			s.X = append(s.X, float64(t)*years)
		}
	}
	// A value with no place is not drawn, but keeps zero on the axis, as it is among periods.
	chart.Series[0].X, chart.Series[0].Y = append(chart.Series[0].X, math.NaN()), append(chart.Series[0].Y, 0)
	return chart
}
