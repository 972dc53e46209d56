package picture

import (
	"image/color"
	"math"
	"slices"
	"strconv"

	"greenup/canvas"
	"greenup/internal/words"
	"greenup/solve"
	"greenup/solve/optimize"
)

// Chart colours, which read on light and on dark.
var (
	green  = canvas.RGB(0x3d9970)
	orange = canvas.RGB(0xe0912f)
	red    = canvas.RGB(0xe0392d)
)

func (p Plan) periodChart(title string) canvas.Chart {
	if p.Problem == nil {
		return canvas.Chart{Title: title, Empty: "No plan yet"}
	}
	labels := make([]string, p.Problem.Periods)
	for t := range labels {
		labels[t] = strconv.Itoa(t + 1)
	}
	return canvas.Chart{Title: title, XTitle: "Period", Labels: labels}
}

// addPeriodBars adds bars, in red for the periods that break a rule.
func (p Plan) addPeriodBars(c *canvas.Chart, values []float64, colours []color.RGBA, rule solve.Rule, broken string) {
	bars := canvas.Series{Y: values, Colour: red, Colours: colours}
	for _, breach := range p.Evaluation.Breaches {
		if breach.Rule == rule {
			bars.Name, bars.Colours[breach.Period-1] = broken, red
		}
	}
	c.Series = append(c.Series, bars)
}

// VolumeChart shows each period's volume against the allowed band. A
// highlightPeriod of 0 highlights none.
func (p Plan) VolumeChart(highlightPeriod int) canvas.Chart {
	c := p.periodChart("Volume cut (m³)")
	if p.Problem == nil {
		return c
	}
	p = p.Evaluated()
	colours := make([]color.RGBA, p.Problem.Periods)
	for t := range colours {
		colours[t] = canvas.PeriodColour(t+1, len(colours))
	}
	p.addPeriodBars(&c, p.Evaluation.Volumes, colours, solve.RuleFlow, "Outside the band")
	if low, high := p.Problem.Rules.Band(p.Evaluation.Volumes); p.Problem.Rules.FlowBand && high > 0 {
		c.Band = &canvas.Band{Name: "Allowed band", Low: low, High: high}
	}
	if highlightPeriod > 0 {
		c.Marked = []int{highlightPeriod - 1}
	}
	return c
}

// MoneyChart shows each period's margin and road cost.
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
	return c
}

// OldForestChart shows the share of old forest in each period, against the least allowed.
func (p Plan) OldForestChart() canvas.Chart {
	c := p.periodChart("Old forest (% of area)")
	if p.Problem == nil {
		return c
	}
	p = p.Evaluated()
	if p.Evaluation.OldShares == nil {
		c.Empty = "Set an old-forest share to chart it"
		return c
	}
	percents := make([]float64, p.Problem.Periods)
	for t, share := range p.Evaluation.OldShares {
		percents[t] = 100 * share
	}
	p.addPeriodBars(&c, percents, slices.Repeat([]color.RGBA{green}, len(percents)), solve.RuleOldForest, "Too little")
	if least := 100 * p.Problem.Rules.OldShare; least > 0 {
		c.Series = append(c.Series, canvas.Series{Name: "Least allowed", Kind: canvas.Limits, Y: slices.Repeat([]float64{least}, len(percents))})
	}
	return c
}

// ProgressChart shows the best legal plan and the bound closing in on each other.
func ProgressChart(history []optimize.Progress) canvas.Chart {
	best := canvas.Series{Name: "Best plan", Kind: canvas.Steps, Colour: green}
	bound := canvas.Series{Name: "Bound", Kind: canvas.Steps, Colour: orange}
	for _, step := range history {
		objective := math.NaN()
		if step.Feasible {
			objective = step.Objective
		}
		best.X, best.Y = append(best.X, step.Elapsed.Seconds()), append(best.Y, objective)
		bound.X, bound.Y = best.X, append(bound.Y, step.Bound)
	}
	return canvas.Chart{Title: "Objective", XTitle: "Seconds", Series: []canvas.Series{bound, best}, Empty: "Solve to see progress"}
}

// FrontierChart plots net income against unevenness, coloured by the number of
// violations. Chart.At gives a place in points; a chosen of -1 marks none.
func FrontierChart(points []optimize.Point, chosen int) canvas.Chart {
	c := canvas.Chart{Title: "Net income", XTitle: "Largest less smallest period (m³)", Marked: []int{chosen}, Empty: "No trade-offs yet"}
	var counts []int
	for _, point := range points {
		counts = append(counts, len(point.Evaluation.Violations))
	}
	levels := slices.Compact(slices.Sorted(slices.Values(counts)))
	colour := func(violations int) color.RGBA {
		return canvas.PeriodColour(len(levels)-slices.Index(levels, violations)+1, len(levels)+2)
	}
	plans := canvas.Series{Kind: canvas.Points}
	for i, point := range points {
		plans.X = append(plans.X, point.Evaluation.Unevenness)
		plans.Y = append(plans.Y, point.Evaluation.NetIncome)
		plans.Colours = append(plans.Colours, colour(counts[i]))
	}
	c.Series = []canvas.Series{plans}
	if len(levels) > 1 {
		for _, n := range slices.Compact([]int{levels[0], levels[(len(levels)-1)/2], levels[len(levels)-1]}) {
			c.Series = append(c.Series, canvas.Series{Name: words.Count(n, "violation"), Kind: canvas.Points, Colour: colour(n)})
		}
	}
	return c
}

// BarChart shows one bar for each label, under its bound unless bounds is nil.
// A value of NaN says that no plan is legal.
func BarChart(title string, labels []string, values, bounds []float64) canvas.Chart {
	c := canvas.Chart{Title: title, Labels: labels, Series: []canvas.Series{{Y: values, Colour: green, Missing: "none legal"}}, Empty: "Nothing to show yet"}
	if len(bounds) > 0 {
		c.Series = append(c.Series, canvas.Series{Name: "Bound", Kind: canvas.Limits, Y: bounds})
	}
	return c
}
