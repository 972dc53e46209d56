package export

import (
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"

	"greenup/app/internal/compare"
	"greenup/app/internal/project"
	"greenup/app/internal/report"
	"greenup/geo/table"
	"greenup/internal/safefile"
	"greenup/solve/estate"
)

// An Unsolved is a scenario that has no plan to compare.
type Unsolved struct{ Name, Why string }

// WriteComparison sets plans against the first of them: as a page, or with a row for each if the path ends in .csv.
func WriteComparison(plans []project.NamedPlan, path string, unsolved ...Unsolved) error {
	if len(plans) == 0 {
		return errors.New("there is no plan to compare")
	}
	switch extension(path) {
	case ".csv":
		return safefile.Write(path, func(w io.Writer) error {
			return csv.NewWriter(w).WriteAll(comparisonRows(plans, unsolved))
		})
	case ".html", ".htm":
		c := report.Comparison{Plans: plans}
		for _, u := range unsolved {
			c.Notes = append(c.Notes, u.Name+": "+u.Why)
		}
		return safefile.Write(path, func(w io.Writer) error { return report.WriteComparison(w, c) })
	}
	return fmt.Errorf("cannot tell the format of %s: end its name in .html or .csv", path)
}

// comparisonRows gives each plan its figures, the rules that differ, and its volume in each period.
func comparisonRows(plans []project.NamedPlan, unsolved []Unsolved) [][]string {
	c, rows := compare.Of(plans), make([][]string, len(plans)+1)
	column := func(heading string, cell func(i int) string) {
		rows[0] = append(rows[0], table.Escape(heading))
		for i := range plans {
			rows[i+1] = append(rows[i+1], table.Escape(cell(i)))
		}
	}
	column("name", func(i int) string { return plans[i].Name })
	for _, row := range c.Figures {
		if row.Key != "" {
			column(row.Key, func(i int) string { return row.Cells[i].Data })
		}
	}
	for _, row := range c.Rules { // set apart, as some are named like figures
		heading := cmp.Or(row.Key, row.Label)
		column("rule: "+heading, func(i int) string { return row.Cells[i].Data })
	}
	longest := slices.MaxFunc(plans, func(a, b project.NamedPlan) int { return a.Problem.Periods - b.Problem.Periods })
	for t := range longest.Problem.Periods {
		column(fmt.Sprint("volume_", t+1), func(i int) string {
			if volumes := plans[i].Evaluation.Cut[estate.Volume]; t < len(volumes) {
				return Cell(volumes[t], 2)
			}
			return ""
		})
	}
	if unsolved != nil {
		column("not_solved", func(int) string { return "" })
	}
	for _, u := range unsolved {
		row := make([]string, len(rows[0]))
		row[0], row[len(row)-1] = table.Escape(u.Name), table.Escape(u.Why)
		rows = append(rows, row)
	}
	return rows
}

// compared returns the plans that a plan's own report compares: the scenarios, led by the plan unless it is among them.
func compared(p *project.Plan, scenarios []project.NamedPlan) []project.NamedPlan {
	if scenarios == nil {
		return nil
	}
	this := p.Keep("")
	if !slices.ContainsFunc(scenarios, func(s project.NamedPlan) bool { return this.Holds(s.Plan) }) {
		scenarios = slices.Insert(slices.Clip(scenarios), 0, project.NamedPlan{Name: "This plan", Plan: p})
	}
	return scenarios
}
