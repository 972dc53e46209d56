// Package compare sets plans side by side: what differs in their rules, their figures, their charts and their maps.
// The window and the report both show what it returns.
package compare

import (
	"math"
	"slices"
	"strings"

	"greenup/app/internal/picture"
	"greenup/app/internal/project"
	"greenup/solve/estate"
)

// A Comparison sets plans against the first of them. They may differ in anything but their files.
type Comparison struct {
	Plans   []project.NamedPlan
	Names   []string
	Rules   []Row // only those that differ
	Figures []Row
}

// A Row is one rule or figure, with a cell for each plan.
type Row struct {
	Label string
	Key   string // heads its column in a file of data; "" if it has none
	Cells []Cell
}

// A Cell is what one plan has in a row.
type Cell struct {
	Text string
	Data string // the same for a file of data; "" where there is no value
	// Change is a figure's difference from the first plan's, such as "+1,200 (+3.4%)"; its
	// unit, if that is another; or "".
	Change  string
	Differs bool // it is not the first plan's
	Bad     bool // it tells of a broken rule or a missed target
}

// Lines returns the parts of a text that lists several, such as a table's columns.
func (c Cell) Lines() []string { return strings.Split(c.Text, "; ") }

// none stands where a plan has no value.
const none = "–"

// Of compares one plan or more.
func Of(plans []project.NamedPlan) *Comparison {
	c := &Comparison{Plans: plans}
	for _, p := range plans {
		c.Names = append(c.Names, p.Name)
	}
	c.Rules = slices.DeleteFunc(slices.Concat(c.options(), c.tables(), c.locks()), func(r Row) bool {
		return !slices.ContainsFunc(r.Cells, func(cell Cell) bool { return cell.Differs })
	})
	c.Figures = c.figures()
	return c
}

func (c *Comparison) row(label, key string, cell func(p *project.Plan) Cell) Row {
	r := Row{Label: label, Key: key}
	for i, p := range c.Plans {
		r.Cells = append(r.Cells, cell(p.Plan))
		r.Cells[i].Differs = r.Cells[i].Text != r.Cells[0].Text || r.Cells[i].Data != r.Cells[0].Data
	}
	return r
}

func (c *Comparison) some(is func(p *project.Plan) bool) bool {
	return slices.ContainsFunc(c.Plans, func(p project.NamedPlan) bool { return is(p.Plan) })
}

// Changes returns the view of one plan's map that colours it by how it differs from the first.
func (c *Comparison) Changes(i int) (picture.View, bool) {
	first, ok := Aligned(c.Plans[0].Plan, c.Plans[i].Project)
	return picture.View{Compare: first}, ok
}

// Aligned returns a plan's schedule by another project's blocks, treatments and periods, for View.Compare. It may run
// past that project's horizon. There is none if that has no map, or if the two split stands into different blocks.
func Aligned(plan *project.Plan, to *project.Project) (estate.Schedule, bool) {
	regimes := make(map[string]estate.Regime, len(plan.Keys))
	for b, key := range plan.Keys {
		regimes[key] = plan.Schedule[b]
	}
	if !to.Mapped() || !sameSplit(plan.Project, to) {
		return nil, false
	}
	schedule, pace := make(estate.Schedule, len(to.Keys)), plan.Problem.PeriodYears/to.Problem.PeriodYears
	for b, key := range to.Keys {
		for _, a := range regimes[key] {
			schedule[b] = append(schedule[b], estate.Action{
				Period:    1 + int(math.Floor(float64(a.Period-1)*pace+1e-9)),
				Treatment: slices.Index(to.Problem.Treatments, plan.Problem.Treatments[a.Treatment]),
			})
		}
	}
	return schedule, true
}
