package picture

import (
	"slices"

	"greenup/canvas"
	"greenup/internal/words"
	"greenup/solve/estate"
)

// Chart colours, which read on light and on dark.
var (
	green  = canvas.RGB(0x3d9970)
	orange = canvas.RGB(0xe0912f)
	purple = canvas.RGB(0x8e6bbf)
	red    = canvas.RGB(0xe0392d)
)

func (p Plan) periodChart(title string) canvas.Chart {
	if p.Problem == nil {
		return canvas.Chart{Title: title, Empty: "No plan yet"}
	}
	labels := make([]string, p.Problem.Periods)
	for t := range labels {
		labels[t] = p.PeriodLabel(t + 1)
	}
	return canvas.Chart{Title: title, XTitle: words.Capital(p.PeriodWord()), Labels: labels}
}

// VolumeChart shows each period's volume against the first target that must hold of it. A
// highlightPeriod of 0 highlights none.
func (p Plan) VolumeChart(highlightPeriod int) canvas.Chart {
	c := p.periodChart(p.Units.Label("Volume cut (m³)"))
	if p.Problem == nil {
		return c
	}
	p = p.Evaluated()
	c.Series = []canvas.Series{{Y: p.Evaluation.Cut[estate.Volume], Colours: p.periodColours()}}
	if i := slices.IndexFunc(p.Problem.Targets, func(t estate.Target) bool {
		return t.Measure == estate.Cut(estate.Volume) && t.Member == nil && t.Limits() && !t.Wish
	}); i >= 0 {
		addLimits(&c, &p.Evaluation.Accounts[i][0])
	}
	if highlightPeriod > 0 {
		c.Marked = []int{highlightPeriod - 1}
	}
	return c
}

// MoneyChart shows each period's margin, and what its roads cost to build and to keep up.
func (p Plan) MoneyChart() canvas.Chart {
	c := p.periodChart("Present value")
	if p.Problem == nil {
		return c
	}
	p = p.Evaluated()
	c.Series = []canvas.Series{{Name: "Margin", Y: p.Evaluation.Margins, Colour: green}}
	if len(p.Problem.Legs) > 0 {
		c.Series = append(c.Series, canvas.Series{Name: "Road cost", Y: p.Evaluation.RoadCosts, Colour: orange})
	}
	if p.Problem.Upkeep != nil {
		c.Series = append(c.Series, canvas.Series{Name: "Upkeep", Y: p.Evaluation.UpkeepCosts, Colour: purple})
	}
	return c
}

// StockChart shows the growing stock: the volume that stands after each period's treatments.
func (p Plan) StockChart() canvas.Chart {
	c := p.periodChart(p.Units.Label("Growing stock (m³)"))
	c.Series = []canvas.Series{{Y: p.Evaluation.Standing[estate.Volume], Colour: green}}
	return c
}

// AgeChart shows the area in each age class, by period, with the oldest at the bottom.
func (p Plan) AgeChart() canvas.Chart {
	c := p.periodChart(p.Units.Label("Age classes (ha)"))
	for i, class := range slices.Backward(ageClasses(len(p.Evaluation.AgeClasses))) {
		c.Series = append(c.Series, canvas.Series{
			Name:   class.text,
			Kind:   canvas.Stacked,
			Y:      p.Evaluation.AgeClasses[i],
			Colour: class.colour,
		})
	}
	return c
}

// ProductCharts shows what is removed in each period, with a chart for each output but the area.
func (p Plan) ProductCharts() (charts []canvas.Chart) {
	for output, name := range p.Problem.Outputs {
		if output == estate.Volume || output != estate.Area && !p.Imported { // a model's are among its accounts
			c := p.periodChart(p.titled(words.Capital(name)+" cut", estate.Cut(output)))
			c.Series = []canvas.Series{{Y: p.Evaluation.Cut[output], Colour: green}}
			charts = append(charts, c)
		}
	}
	return charts
}

// TreatmentChart shows the area that each treatment covers, by period.
func (p Plan) TreatmentChart() canvas.Chart {
	c := p.periodChart(p.Units.Label("Area treated (ha)"))
	for treatment, name := range p.Problem.Treatments {
		c.Series = append(c.Series, canvas.Series{
			Name:   name,
			Kind:   canvas.Stacked,
			Y:      p.Evaluation.Treated[treatment],
			Colour: TreatmentColour(treatment),
		})
	}
	const mostIdle = 6 // past so many treatments, those that the plan does not use are left out
	if len(c.Series) > mostIdle {
		c.Series = slices.DeleteFunc(c.Series, func(s canvas.Series) bool { return slices.Max(s.Y) == 0 })
	}
	return c
}

// AccountChart shows one of a model's outputs or accounts.
func (p Plan) AccountChart(name string, values []float64) canvas.Chart {
	c := p.periodChart(name)
	c.Series = []canvas.Series{{Y: values, Colour: green}}
	return c
}

// BlockChart shows one block's volume through time: what stands after each period, under what each treatment removes.
func (p Plan) BlockChart(block int) canvas.Chart {
	c := p.periodChart(p.Units.Label("Volume (m³)"))
	c.XTitle = ""
	c.Series = []canvas.Series{{Kind: canvas.Stacked, Y: make([]float64, p.Problem.Periods), Colour: green}}
	for t, s := range p.Problem.History(block, p.Schedule[block]) {
		if c.Series[0].Y[t] = s.Standing[estate.Volume]; s.Treatment == estate.None {
			continue
		}
		name := p.Problem.Treatments[s.Treatment]
		i := slices.IndexFunc(c.Series, func(series canvas.Series) bool { return series.Name == name })
		if i < 0 {
			i = len(c.Series)
			c.Series = append(c.Series, canvas.Series{
				Name:   name,
				Kind:   canvas.Stacked,
				Y:      make([]float64, p.Problem.Periods),
				Colour: TreatmentColour(s.Treatment),
			})
		}
		c.Series[i].Y[t] = s.Cut[estate.Volume]
	}
	return c
}
