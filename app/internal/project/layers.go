package project

import (
	"context"
	"maps"
	"slices"

	"greenup/app/internal/intake"
	"greenup/app/internal/layers"
	"greenup/app/internal/settings"
)

// Layers returns the list of the map's layers.
func (p *Project) Layers() layers.List { return layers.Of(p.Forest, p.Settings) }

// openLayers opens the files that are only drawn. One that cannot be is a warning, as the plan does not depend on it.
func (p *Project) openLayers() ([]intake.Warning, error) {
	return intake.WarningsOf(p.Refresh(context.Background(), p.Settings)), nil
}

// Redrawn returns the plan with the layers of other settings, or itself if those are its own.
// It is quick unless they name a file that has not been opened.
func (p *Plan) Redrawn(other settings.Settings) *Plan {
	set := p.Settings.DrawnAs(other)
	if maps.Equal(set, p.Settings) {
		return p
	}
	project, plan := *p.Project, *p
	old := intake.Texts(intake.WarningsOf(p.Overlays(p.Settings)))
	kept := slices.DeleteFunc(slices.Clone(p.Warnings), func(w intake.Warning) bool {
		return slices.Contains(old, w.Text)
	})
	project.Settings, project.Warnings = set, slices.Concat(kept, intake.WarningsOf(p.Overlays(set)))
	plan.Project = &project
	return &plan
}

// DrawnAs is Redrawn with another project's settings.
func (p *Plan) DrawnAs(other *Project) *Plan { return p.Redrawn(other.Settings) }
