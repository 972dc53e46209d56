package project

import (
	"encoding/json"
	"fmt"
	"image/color"
	"io"

	"greenup/app/internal/settings"
	"greenup/canvas"
	"greenup/geo/layer"
	"greenup/geo/table"
	"greenup/solve"
)

const (
	memberName = "greenup"
	// exportFormat is the version of the member that this program writes.
	exportFormat = 1
)

// A member holds what an export needs, besides its features, to open again as it was.
type member struct {
	Format     int                    `json:"format"`
	Note       string                 `json:"note,omitempty"`
	Settings   settings.Settings      `json:"settings"`
	Summary    json.RawMessage        `json:"summary,omitempty"`
	Proof      *Proof                 `json:"proof,omitempty"`
	CRS        string                 `json:"source_crs,omitempty"`
	Locks      Locks                  `json:"locks,omitempty"`
	Neighbours *[][2]string           `json:"neighbours,omitempty"`
	Curves     map[string]table.Curve `json:"curves,omitempty"`
}

func parseMember(raw layer.Value) (*member, error) {
	if err := checkFormat(raw.Members().Get("format"), exportFormat); err != nil {
		return nil, err
	}
	m := &member{}
	if err := json.Unmarshal([]byte(raw), m); err != nil {
		return nil, fmt.Errorf("its %s member is damaged: %w", memberName, err)
	}
	return m, m.Locks.check()
}

func checkFormat(version layer.Value, newest int) error {
	switch v, err := table.Number(version.Text()); {
	case err != nil || v < 1:
		return fmt.Errorf("its format version is %q, which is no version", version.Text())
	case v > float64(newest):
		return fmt.Errorf("it was saved by a newer Greenup, in format %g, and this one reads up to %d; please upgrade", v, newest)
	}
	return nil
}

func (l Locks) check() error {
	for key, period := range l {
		if period < solve.Never || period > solve.MaxPeriods {
			return fmt.Errorf("it gives block %s the period %d", key, period)
		}
	}
	return nil
}

// WriteGeoJSON exports the plan: in WGS 84 unless keepCRS is set or the CRS is unknown.
func (p *Plan) WriteGeoJSON(w io.Writer, keepCRS bool) error {
	m := p.member("")
	m.Proof = p.proof()
	var err error
	if m.Summary, err = json.Marshal(p.Summary()); err != nil {
		return err
	}
	return p.writeFeatures(w, m, additions{block: p.blockProperties, line: p.lineProperties}, keepCRS)
}

func (p *Project) member(note string) *member {
	m := &member{Format: exportFormat, Note: note, Settings: p.Settings.Pinned(), Locks: p.Locks, Curves: p.usedCurves}
	// What these pointed to is now in the export itself.
	for _, o := range []*settings.Option{settings.Yields, settings.Attributes, settings.Neighbours, settings.Layer, settings.CRS, settings.Threads} {
		delete(m.Settings, o)
	}
	if p.frame.given != nil {
		m.CRS = p.frame.given.Definition
	}
	if old := p.Sources.member; p.Settings.Has(settings.Neighbours) || old != nil && old.Neighbours != nil {
		pairs := make([][2]string, len(p.Neighbours))
		for i, pair := range p.Neighbours {
			pairs[i] = [2]string{p.IDs[pair.A], p.IDs[pair.B]}
		}
		m.Neighbours = &pairs
	}
	return m
}

func (p *Plan) blockProperties(b int) layer.Properties {
	values, fill := [4]layer.Value{layer.Null, layer.Null, layer.Null, layer.Null}, `"#d9d9d9"`
	if period, block := p.Schedule[b], p.Problem.Blocks[b]; period != solve.Never {
		values = [4]layer.Value{
			layer.Number(float64(period)), layer.Number(float64(period-1) * p.Problem.PeriodYears),
			layer.Number(block.Volume[period-1]), layer.Number(block.Margin[period-1]),
		}
		fill = hex(canvas.PeriodColour(period, p.Problem.Periods))
	} else if block.Reserved {
		fill = `"#8c8c8c"`
	}
	return layer.Properties{
		{Name: "harvest_period", Value: values[0]}, {Name: "harvest_year", Value: values[1]},
		{Name: "harvest_volume", Value: values[2]}, {Name: "harvest_margin", Value: values[3]},
		{Name: "fill", Value: layer.Value(fill)}, {Name: "stroke", Value: `"#4d4d4d"`},
	}
}

func (p *Plan) lineProperties(legs []int) layer.Properties {
	first, total := solve.Never, 0.0
	for _, leg := range legs {
		if period := p.Evaluation.BuildPeriods[leg]; period != solve.Never {
			if total += p.Problem.Legs[leg].Cost * p.Problem.Discount(period); first == solve.Never || period < first {
				first = period
			}
		}
	}
	period, cost, stroke := layer.Null, layer.Null, `"#b3b3b3"`
	if first != solve.Never {
		period, cost, stroke = layer.Number(float64(first)), layer.Number(total), hex(canvas.PeriodColour(first, p.Problem.Periods))
	}
	return layer.Properties{{Name: "build_period", Value: period}, {Name: "build_cost", Value: cost}, {Name: "stroke", Value: layer.Value(stroke)}}
}

func hex(c color.RGBA) string { return fmt.Sprintf(`"#%02x%02x%02x"`, c.R, c.G, c.B) }
