package picture

import (
	"cmp"
	"image/color"
	"math"
	"slices"
	"strings"

	"greenup/app/internal/units"
	"greenup/canvas"
	"greenup/internal/words"
	"greenup/solve/estate"
)

// TargetName names one group of a target.
func TargetName(t *estate.Target, group int) string {
	if t.Groups == nil {
		return TargetTitle(t)
	}
	return TargetTitle(t) + " in " + t.Groups[group]
}

// TargetTitle names a target at the start of a sentence. A model's keeps its own letters.
func TargetTitle(t *estate.Target) string {
	if t.Stated != nil || strings.ContainsAny(t.Name, "._") {
		return t.Name
	}
	return words.Capital(t.Name)
}

// unit returns that of a measure, or "" if it is not known.
func unit(u units.System, m estate.Measure) string {
	return map[int]string{estate.Volume: u.VolumeUnit(), estate.Area: u.AreaUnit()}[m.Output]
}

func (p Plan) titled(title string, m estate.Measure) string {
	if unit(p.Units, m) == "" {
		return title
	}
	return title + " (" + unit(p.Units, m) + ")"
}

// Amount writes an amount of a measure with its unit, finely enough to show a difference of a given size.
func Amount(u units.System, m estate.Measure, v, difference float64) string {
	decimals := 0
	for difference = math.Abs(difference); difference > 0 && difference < 10 && decimals < 4; difference *= 10 {
		decimals++
	}
	return strings.TrimSpace(words.Number(v, decimals) + " " + unit(u, m))
}

// TargetChart shows one group's values against a target's limits, with its misses in red.
func (p Plan) TargetChart(target, group int) canvas.Chart {
	t, a := &p.Problem.Targets[target], p.Evaluation.Accounts[target][group]
	c := p.periodChart(p.titled(TargetName(t, group), t.Measure))
	c.Series = []canvas.Series{{Y: a.Values, Colours: slices.Repeat([]color.RGBA{green}, len(a.Values))}}
	if t.Spread { // every period is off the mean, and none is a miss
		a.Misses = nil
	}
	addLimits(&c, &a)
	return c
}

// addLimits draws an account's limits on a chart of its values, and turns the bars that miss them red.
func addLimits(c *canvas.Chart, a *estate.Account) {
	bars := &c.Series[0]
	for t, miss := range a.Misses {
		if miss > 0 {
			bars.Name, bars.Colour, bars.Colours[t] = "Missed", red, red
		}
	}
	low, high := slices.Min(a.Min), slices.Max(a.Max)
	if low < high && low == slices.Max(a.Min) && high == slices.Min(a.Max) {
		c.Band = &canvas.Band{Name: "Allowed band", Low: low, High: high}
		return
	}
	for _, limits := range []canvas.Series{{Name: "At least", Y: a.Min}, {Name: "At most", Y: a.Max, Colour: orange}} {
		if limits.Kind = canvas.Limits; slices.ContainsFunc(limits.Y, func(v float64) bool { return !math.IsNaN(v) }) {
			c.Series = append(c.Series, limits)
		}
	}
}

// PriceChart shows what one more unit of room in a target would be worth in each period.
func (p Plan) PriceChart(target, group int) canvas.Chart {
	t := &p.Problem.Targets[target]
	one := strings.Replace(cmp.Or(unit(p.Units, t.Measure), "unit"), "acres", "acre", 1)
	c := p.periodChart("Price of one more " + one)
	switch {
	case !t.Limits():
		c.Empty = "It has no limit to price"
	case p.Prices == nil:
		c.Empty = "Solve to find its price"
	case slices.Max(p.Prices[target][group]) == 0:
		c.Empty = "It does not hold the plan back"
	default:
		c.Series = []canvas.Series{{Y: p.Prices[target][group], Colour: orange}}
	}
	return c
}
