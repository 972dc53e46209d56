package export

import (
	"greenup/app/internal/export/saved"
	"greenup/app/internal/project"
)

// A ProjectFile is what one holds: the current plan, and the scenarios kept beside it.
type ProjectFile struct {
	Plan      *project.Plan
	Scenarios project.Scenarios
	StandsFor string // in one kept for recovery, the path of the project whose work it holds
}

// Write saves the project file.
func (f ProjectFile) Write(path string) error {
	p, current := f.Plan, f.Plan.Save("")
	d := saved.Document{
		Format: leastFormat(p.Project), Files: p.Sources.Files, Demo: p.Sources.Demo, StandsFor: f.StandsFor,
		Settings: p.Settings.Pinned(), Locks: p.Locks, Current: &current,
		KeepsBare: p.Sources.Document != nil && p.Sources.Document.KeepsBare,
	}
	for _, s := range f.Scenarios {
		d.Scenarios = append(d.Scenarios, saved.Scenario(s))
	}
	return d.Write(path)
}

// leastFormat is the oldest that holds a project. An export drops some of the settings that decide it.
func leastFormat(p *project.Project) int {
	if p.Prepared() || p.Settings.Prepared() {
		return saved.SecondFormat
	}
	return 0
}
