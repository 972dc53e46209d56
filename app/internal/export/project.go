package export

import (
	"greenup/app/internal/export/saved"
	"greenup/app/internal/project"
)

// WriteProject saves the project file for a plan and the named schedules kept beside it.
func WriteProject(p *project.Plan, schedules []saved.Schedule, path string) error {
	current := p.Save("")
	return saved.Document{
		Format: leastFormat(p.Project), Files: p.Sources.Files, Demo: p.Sources.Demo, Settings: p.Settings.Pinned(), Locks: p.Locks, Current: &current, Schedules: schedules,
	}.Write(path)
}

// leastFormat is the oldest that holds a project. An export drops some of the settings that decide it.
func leastFormat(p *project.Project) int {
	if p.Prepared() || p.Settings.Prepared() {
		return saved.SecondFormat
	}
	return 0
}
