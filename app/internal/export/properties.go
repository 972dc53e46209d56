package export

import (
	"fmt"
	"image/color"
	"io"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"greenup/app/internal/export/saved"
	"greenup/app/internal/project"
	"greenup/app/internal/settings"
	"greenup/canvas"
	"greenup/geo/layer"
	"greenup/geo/table"
	"greenup/internal/safefile"
	"greenup/solve"
)

func member(p *project.Project) saved.Member {
	m := saved.Member{Settings: p.Targets.Into(p.Treatments.Into(p.Settings.Pinned())), Locks: p.Locks, Format: leastFormat(p)}
	if m.CRS, m.Shift = p.SourceCRS(); p.Units.VolumeName != "" {
		m.Settings[settings.VolumeUnit] = p.Units.VolumeName
	}
	// What these pointed to, or did, is now in the export itself.
	for _, o := range []*settings.Option{
		settings.Yields, settings.Attributes, settings.Neighbours, settings.Layer, settings.CRS, settings.Threads,
		settings.Where, settings.Reserves, settings.Buffer, settings.CurveRules, settings.MaxBlock,
		settings.Scenario, settings.Schedule,
	} {
		delete(m.Settings, o)
	}
	// A tile server's URL may hold a key.
	maps.DeleteFunc(m.Settings, func(o *settings.Option, _ string) bool { return o.Stage == settings.Drawing })
	switch {
	case p.Model != nil:
		m.Model = p.Model.Saved()
	case p.Yields == nil:
	case m.Settings.Estate():
		m.Curves, m.Outputs = p.Yields.Volume, p.Yields.Others
	default:
		m.Curves = map[string]table.Curve{}
		for _, stand := range p.Stands {
			if stand.Curve != "" {
				m.Curves[stand.Curve] = p.Yields.Volume[stand.Curve]
			}
		}
	}
	if p.Decreed() {
		pairs := make([][2]string, len(p.Neighbours))
		for i, pair := range p.Neighbours {
			pairs[i] = [2]string{p.IDs[pair.A], p.IDs[pair.B]}
		}
		m.Neighbours = &pairs
	}
	p.SaveRoads(&m)
	return m
}

func blockProperties(p *project.Plan, b int, withRegime bool) layer.Properties {
	fate := &p.Evaluation.Fates[b]
	numbers := func(present bool, values ...float64) []layer.Value {
		written := slices.Repeat([]layer.Value{layer.Null}, len(values))
		for i := 0; i < len(values) && present; i++ {
			written[i] = layer.Number(values[i])
		}
		return written
	}
	period, fill := fate.Opening(), `"#d9d9d9"`
	if !p.Regrows() && len(p.Schedule[b]) > 0 { // even a cut that cannot be made is the plan's
		period = p.Schedule[b][0].Period
	}
	if period != solve.Never {
		fill = hex(canvas.PeriodColour(period, p.Problem.Periods))
	} else if p.Problem.Blocks[b].Reserved {
		fill = `"#8c8c8c"`
	}
	first := numbers(period != solve.Never, float64(period), startYear(p, period), fate.OpeningVolume, fate.OpeningMargin)
	properties := layer.Properties{
		{Name: "harvest_period", Value: first[0]}, {Name: "harvest_year", Value: first[1]},
		{Name: "harvest_volume", Value: first[2]}, {Name: "harvest_margin", Value: first[3]},
	}
	if p.Calendar.Dated() {
		properties = append(properties, layer.Property{Name: "calendar_year", Value: numbers(period != solve.Never, p.Calendar.Year(period))[0]})
	}
	if withRegime {
		regime, totals := layer.Null, numbers(len(p.Schedule[b]) > 0, fate.Volume, fate.Margin)
		if len(p.Schedule[b]) > 0 {
			regime = layer.String(p.Problem.FormatRegime(p.Schedule[b]))
		}
		properties = append(properties, layer.Properties{
			{Name: "regime", Value: regime}, {Name: "total_volume", Value: totals[0]}, {Name: "total_margin", Value: totals[1]},
		}...)
	}
	return append(properties, layer.Property{Name: "fill", Value: layer.Value(fill)}, layer.Property{Name: "stroke", Value: `"#4d4d4d"`})
}

// lineAdditions returns what gives each road line its properties. Those on upkeep come only with upkeep, or to replace an earlier export's.
func lineAdditions(p *project.Plan) func(legs []int) layer.Properties {
	earlier := p.Sources.Member
	if p.Problem.Upkeep == nil && (earlier == nil || !earlier.Settings.Uses(settings.Upkeep)) {
		return func(legs []int) layer.Properties { return lineProperties(p, legs) }
	}
	traffic := p.Evaluation.Traffic(p.Problem)
	return func(legs []int) layer.Properties {
		var carried, upkeep float64 // a line that was split into legs carries what its busiest does
		for _, leg := range legs {
			carried, upkeep = max(carried, floats.Sum(traffic[leg])), upkeep+floats.Sum(p.Problem.UpkeepOf(leg, traffic[leg]))
		}
		return append(lineProperties(p, legs),
			layer.Property{Name: "carried_volume", Value: layer.Number(carried)}, layer.Property{Name: "upkeep_cost", Value: layer.Number(upkeep)})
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
	period, cost, year, stroke := layer.Null, layer.Null, layer.Null, `"#b3b3b3"`
	if first != solve.Never {
		period, cost, year = layer.Number(float64(first)), layer.Number(total), layer.Number(p.Calendar.Year(first))
		stroke = hex(canvas.PeriodColour(first, p.Problem.Periods))
	}
	properties := layer.Properties{{Name: "build_period", Value: period}, {Name: "build_cost", Value: cost}, {Name: "stroke", Value: layer.Value(stroke)}}
	if p.Calendar.Dated() {
		properties = append(properties, layer.Property{Name: "calendar_year", Value: year})
	}
	return properties
}

func hex(c color.RGBA) string { return fmt.Sprintf(`"#%02x%02x%02x"`, c.R, c.G, c.B) }

// WriteSweep exports the features with pays_from, which is null for those that never pay.
func WriteSweep(s *project.Sweep, path string, keepCRS bool) error {
	paysFrom := func(v float64) layer.Properties { return layer.Properties{{Name: "pays_from", Value: layer.Number(v)}} }
	m := member(s.Project)
	m.Note = "pays_from is the value of timber, with today's as 1, above which a block or leg is in the relaxed plan, which " + s.Caveat() + "."
	add := additions{
		block: func(b int) layer.Properties { return paysFrom(s.Blocks[b]) },
		line: func(legs []int) layer.Properties {
			first := math.Inf(1)
			for _, leg := range legs {
				first = min(first, s.Legs[leg])
			}
			return paysFrom(first)
		},
	}
	return safefile.Write(path, func(w io.Writer) error { return writeFeatures(s.Project.Forest, w, m, add, keepCRS) })
}
