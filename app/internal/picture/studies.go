package picture

import (
	"cmp"
	"image/color"
	"math"
	"slices"

	"greenup/app/internal/units"
	"greenup/canvas"
	"greenup/internal/words"
	"greenup/solve/estate"
	"greenup/solve/optimize"
)

// ProgressChart shows the best legal plan and the bound closing in on each other.
func ProgressChart(p *estate.Problem, history []optimize.Progress) canvas.Chart {
	best := canvas.Series{Name: "Best plan", Kind: canvas.Steps, Colour: green}
	bound := canvas.Series{Name: "Bound", Kind: canvas.Steps, Colour: orange}
	for _, step := range history {
		objective := math.NaN()
		if step.Feasible {
			objective = Shown(p, step.Objective)
		}
		best.X, best.Y = append(best.X, step.Elapsed.Seconds()), append(best.Y, objective)
		bound.X, bound.Y = best.X, append(bound.Y, Shown(p, step.Bound))
	}
	return canvas.Chart{
		Title:  "Objective",
		XTitle: "Seconds",
		Series: []canvas.Series{bound, best},
		Empty:  "Solve to see progress",
	}
}

// FrontierChart plots what plans earn against unevenness, coloured by the number of
// violations. Chart.At gives a place in points; a chosen of -1 marks none.
func FrontierChart(p *estate.Problem, u units.System, points []optimize.EstatePoint, chosen int) canvas.Chart {
	c := canvas.Chart{
		Title:  Aim(p),
		XTitle: u.Label("Largest less smallest period (m³)"),
		Marked: []int{chosen},
		Empty:  "No trade-offs yet",
	}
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
		plans.Y = append(plans.Y, Earned(p, point.Evaluation))
		plans.Colours = append(plans.Colours, colour(counts[i]))
	}
	c.Series = []canvas.Series{plans}
	if len(levels) > 1 {
		for _, n := range slices.Compact([]int{levels[0], levels[(len(levels)-1)/2], levels[len(levels)-1]}) {
			c.Series = append(c.Series, canvas.Series{
				Name:   words.Count(n, "violation"),
				Kind:   canvas.Points,
				Colour: colour(n),
			})
		}
	}
	return c
}

// BarChart shows one bar for each label, under its bound unless bounds is nil.
// A value of NaN says that no plan is legal.
func BarChart(title string, labels []string, values, bounds []float64) canvas.Chart {
	c := canvas.Chart{
		Title:  title,
		Labels: labels,
		Series: []canvas.Series{{Y: values, Colour: green, Missing: "none legal"}},
		Empty:  "Nothing to show yet",
	}
	if len(bounds) > 0 {
		c.Series = append(c.Series, canvas.Series{Name: "Bound", Kind: canvas.Limits, Y: bounds})
	}
	return c
}

// Aim names a problem's objective, less any charge on unevenness. The problem may be nil.
func Aim(p *estate.Problem) string {
	switch {
	case p != nil && p.Aim != nil:
		return p.Aim.Name
	case p == nil:
		return "Net income"
	}
	name := words.Capital(cmp.Or(p.Maximise, "net income"))
	if slices.ContainsFunc(p.Targets, func(t estate.Target) bool { return t.Wish && t.Limits() && !t.Spread }) {
		name += " less penalties"
	}
	return name
}

// Shown returns an objective, or a bound on it, as the user knows it: with its sign turned where the least is wanted.
func Shown(p *estate.Problem, objective float64) float64 {
	if p != nil && p.Aim != nil && p.Aim.Negated && objective != 0 {
		return -objective
	}
	return objective
}

// Earned returns the figure that Aim names.
func Earned(p *estate.Problem, e *estate.Evaluation) float64 {
	earned := e.Objective
	for i := range p.Targets {
		if p.Targets[i].Unevenness() {
			earned += e.Accounts[i][0].Cost
		}
	}
	return Shown(p, earned)
}
