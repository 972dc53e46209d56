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
	rows := func(figures []explain.Figure) (rows []report.Row) {
		for _, f := range figures {
			rows = append(rows, report.Row(f))
		}
		return rows
	}
	notes := slices.Concat(intake.Texts(explain.Wishes(p)), intake.Texts(explain.Oversized(p)),
		[]string{p.Description() + ". CRS: " + p.CRSName() + ".", p.Roads.Account}, p.Notes)
	if note := explain.BoundNote(p); note != "" {
		notes = slices.Insert(notes, 0, note)
	}
	return report.Write(w, report.Document{
		Plan: p.Picture(), Estate: p.IsEstate(), Unmapped: !p.Mapped(), Divided: p.Division != nil, Accounts: p.Accounts(), Figures: rows(explain.Figures(p)), Rules: rows(explain.Rules(p.Project)),
		LandBase: rows(explain.LandBase(p.Project)), Treatments: p.Treatments.Grid(), Targets: p.Targets.Grid(),
		Scenarios: report.Comparison{Plans: compared(p, o.Scenarios)},
		Breaches:  intake.Texts(explain.Breaches(p)), Notes: append(notes, intake.Texts(p.Warnings)...),
	})
}
