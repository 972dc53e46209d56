package export

import (
	"maps"

	"greenup/app/internal/export/saved"
	"greenup/app/internal/project"
	"greenup/app/internal/settings"
	"greenup/geo/table"
)

// member returns what an export needs, besides its features, to open again.
func member(p *project.Project) saved.Member {
	m := saved.Member{Settings: p.Embedded(), Locks: p.Locks, Format: leastFormat(p)}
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
