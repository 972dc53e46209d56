package export

import (
	"io"
	"slices"

	"greenup/app/internal/explain"
	"greenup/app/internal/intake"
	"greenup/app/internal/project"
	"greenup/app/internal/report"
)

func writeReport(p *project.Plan, w io.Writer, o Options) error {
	notes := slices.Concat(intake.Texts(explain.Wishes(p)), intake.Texts(explain.Oversized(p)),
		[]string{p.Description() + ". CRS: " + p.CRSName() + ".", p.Roads.Account}, p.Notes)
	if note := explain.BoundNote(p); note != "" {
		notes = slices.Insert(notes, 0, note)
	}
	return report.Write(w, report.Document{
		Plan:       p.Picture(),
		Estate:     p.IsEstate(),
		Unmapped:   !p.Mapped(),
		Divided:    p.Division != nil,
		Accounts:   p.Accounts(),
		Figures:    explain.Figures(p),
		Rules:      explain.Rules(p.Project),
		LandBase:   explain.LandBase(p.Project),
		Treatments: p.Treatments.Grid(),
		Targets:    p.Targets.Grid(),
		Scenarios:  report.Comparison{Plans: compared(p, o.Scenarios)},
		Breaches:   intake.Texts(explain.Breaches(p)),
		Notes:      append(notes, intake.Texts(p.Warnings)...),
	})
}
