package export

import (
	"fmt"
	"image/color"
	"slices"

	"gonum.org/v1/gonum/floats"

	"greenup/app/internal/project"
	"greenup/app/internal/settings"
	"greenup/canvas"
	"greenup/geo/layer"
	"greenup/solve"
)

// reservedFill is the colour of a reserved block, by which a GIS's legend knows it too.
const reservedFill = "#8c8c8c"

func blockProperties(p *project.Plan, b int, withRegime bool) layer.Properties {
	fate := &p.Evaluation.Fates[b]
	numbers := func(present bool, values ...float64) []layer.Value {
		written := slices.Repeat([]layer.Value{layer.Null}, len(values))
		for i := 0; i < len(values) && present; i++ {
			written[i] = layer.Number(values[i])
		}
		return written
	}
	period, fill := fate.Opening(), "#d9d9d9"
	if !p.Regrows() && len(p.Schedule[b]) > 0 { // even a cut that cannot be made is the plan's
		period = p.Schedule[b][0].Period
	}
	if period != solve.Never {
		fill = hex(canvas.PeriodColour(period, p.Problem.Periods))
	} else if p.Problem.Blocks[b].Reserved {
		fill = reservedFill
	}
	cut := period != solve.Never
	first := numbers(cut, float64(period), startYear(p, period), fate.OpeningVolume, fate.OpeningMargin)
	properties := layer.Properties{
		{Name: "harvest_period", Value: first[0]}, {Name: "harvest_year", Value: first[1]},
		{Name: "harvest_volume", Value: first[2]}, {Name: "harvest_margin", Value: first[3]},
	}
	if p.Calendar.Dated() {
		properties = append(properties, layer.Property{
			Name:  "calendar_year",
			Value: numbers(cut, p.Calendar.Year(period))[0],
		})
	}
	if withRegime {
		regime, totals := layer.Null, numbers(len(p.Schedule[b]) > 0, fate.Volume, fate.Margin)
		if len(p.Schedule[b]) > 0 {
			regime = layer.String(p.Problem.FormatRegime(p.Schedule[b]))
		}
		properties = append(properties, layer.Properties{
			{Name: "regime", Value: regime},
			{Name: "total_volume", Value: totals[0]},
			{Name: "total_margin", Value: totals[1]},
		}...)
	}
	return append(properties,
		layer.Property{Name: "fill", Value: layer.String(fill)},
		layer.Property{Name: "stroke", Value: `"#4d4d4d"`})
}

// lineAdditions returns what gives each road line its properties.
// Those on upkeep come only with upkeep, or to replace an earlier export's.
func lineAdditions(p *project.Plan) func(legs []int) layer.Properties {
	earlier := p.Sources.Member
	if p.Problem.Upkeep == nil && (earlier == nil || !earlier.Settings.Uses(settings.Upkeep)) {
		return func(legs []int) layer.Properties { return lineProperties(p, legs) }
	}
	traffic := p.Evaluation.Traffic(p.Problem)
	return func(legs []int) layer.Properties {
		var carried, upkeep float64 // a line that was split into legs carries what its busiest does
		for _, leg := range legs {
			carried = max(carried, floats.Sum(traffic[leg]))
			upkeep += floats.Sum(p.Problem.UpkeepOf(leg, traffic[leg]))
		}
		return append(lineProperties(p, legs),
			layer.Property{Name: "carried_volume", Value: layer.Number(carried)},
			layer.Property{Name: "upkeep_cost", Value: layer.Number(upkeep)})
	}
}

func lineProperties(p *project.Plan, legs []int) layer.Properties {
	first, total := solve.Never, 0.0
	for _, leg := range legs {
		if period := p.Evaluation.BuildPeriods[leg]; period != solve.Never {
			if total += p.Problem.Legs[leg].Cost * p.Problem.Discount(period); first == solve.Never || period < first {
				first = period
			}
		}
	}
	period, cost, year, stroke := layer.Null, layer.Null, layer.Null, "#b3b3b3"
	if first != solve.Never {
		period, cost, year = layer.Number(float64(first)), layer.Number(total), layer.Number(p.Calendar.Year(first))
		stroke = hex(canvas.PeriodColour(first, p.Problem.Periods))
	}
	properties := layer.Properties{
		{Name: "build_period", Value: period},
		{Name: "build_cost", Value: cost},
		{Name: "stroke", Value: layer.String(stroke)},
	}
	if p.Calendar.Dated() {
		properties = append(properties, layer.Property{Name: "calendar_year", Value: year})
	}
	return properties
}

func hex(c color.RGBA) string { return fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B) }
