package project

import (
	"github.com/paulmach/orb"

	"greenup/app/internal/picture"
)

// Picture returns what is needed to draw the plan.
func (p *Plan) Picture() picture.Plan {
	borders := make([]orb.MultiLineString, len(p.Neighbours))
	for i, pair := range p.Neighbours {
		borders[i] = pair.Border
	}
	drawn := picture.Plan{
		Title:      p.Sources.Title(),
		Problem:    p.Problem,
		Map:        p.Map,
		IDs:        p.Labels(),
		Borders:    borders,
		LeftOut:    p.Roads.LeftOut,
		Regrows:    p.Regrows(),
		Imported:   p.Model != nil,
		Schedule:   p.Schedule,
		Evaluation: p.Evaluation,
		Units:      p.Units,
		Calendar:   p.Calendar,
		CutOff:     p.Roads.CutOff,
		Backdrop:   picture.Backdrop{NotForest: p.LeftOut(), Stack: p.Layers().Stack},
	}
	if p.Bounds != nil && !p.Bounds.Infeasible {
		drawn.Prices = p.Bounds.Prices
	}
	return drawn
}
