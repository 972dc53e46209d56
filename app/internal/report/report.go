// Package report writes a plan, or a comparison of several, as one self-contained, printable HTML page.
package report

import (
	"bytes"
	"cmp"
	"embed"
	"html/template"
	"io"

	"greenup/app/internal/explain"
	"greenup/app/internal/picture"
	"greenup/app/internal/project"
	"greenup/canvas"
	"greenup/solve/estate"
)

// A Document is a plan and what is to be said about it.
type Document struct {
	Plan                     picture.Plan
	Estate                   bool // it has treatments, targets or outputs to show
	Figures, Rules, LandBase []explain.Figure
	Treatments, Targets      [][]string // the tables, heading first
	Breaches, Notes          []string
	Scenarios                Comparison // none unless it has two plans or more

	// These are a model's. Where its blocks are Divided, none has one regime to list.
	Unmapped, Divided bool
	Accounts          []project.Account
}

// A table's first column names its rows.
type table struct {
	Head []string
	Rows [][]string
	Foot []string
}

type page struct {
	Document
	Title                       string
	Map                         template.HTML
	Charts, Forest, Aims        []template.HTML
	Periods, Blocks             table
	TreatmentTable, TargetTable *table
	AccountTable                *table
	Compared                    *comparisonPage
	Uncharted                   int // groups of targets, all met
}

//go:embed *.html
var sources embed.FS

var layout = template.Must(template.New("report.html").ParseFS(sources, "*.html"))

// Write writes the document as HTML that needs no other file.
func Write(w io.Writer, d Document) error {
	plan := d.Plan.Evaluated()
	p := page{
		Document: d,
		Title:    cmp.Or(plan.Title, "Harvest plan"),
		Periods:  periodTable(plan),
		Blocks:   blockTable(plan),
	}

	// The drawings can be trusted as HTML because canvas escapes all their text.
	const mostLabelled = 120
	var svg bytes.Buffer
	if !d.Unmapped {
		if err := plan.WriteSVG(&svg, picture.View{Labels: len(plan.Schedule) <= mostLabelled}, 960, 680); err != nil {
			return err
		}
	}
	p.Map, p.AccountTable = template.HTML(svg.String()), accountTable(plan, d.Accounts)
	charts := []canvas.Chart{plan.VolumeChart(0), plan.MoneyChart()}
	if plan.Imported {
		charts = charts[:1]
	}
	var forest, aims []canvas.Chart
	if d.Estate {
		forest = []canvas.Chart{plan.StockChart(), plan.AgeChart(), plan.TreatmentChart()}
		forest = append(forest, plan.ProductCharts()[1:]...)
	}
	aims, p.Uncharted = targetCharts(plan, d.Estate)
	var err error
	for into, some := range map[*[]template.HTML][]canvas.Chart{&p.Charts: charts, &p.Forest: forest, &p.Aims: aims} {
		if *into, err = drawCharts(some); err != nil {
			return err
		}
	}
	if len(d.Scenarios.Plans) > 1 {
		if p.Compared, err = d.Scenarios.page(); err != nil {
			return err
		}
	}
	p.TreatmentTable, p.TargetTable = gridTable(d.Treatments), gridTable(d.Targets)
	return layout.Execute(w, p)
}

func drawCharts(charts []canvas.Chart) (drawn []template.HTML, err error) {
	for _, chart := range charts {
		var svg bytes.Buffer
		err = cmp.Or(err, chart.WriteSVG(&svg, 470, 240, false))
		drawn = append(drawn, template.HTML(svg.String()))
	}
	return drawn, err
}

// targetCharts returns each group's chart, followed by that of its price. Past so many groups of one target,
// those that meet it are only counted. Without an estate, the chart of volume stands for the targets on that.
func targetCharts(plan picture.Plan, isEstate bool) (charts []canvas.Chart, left int) {
	const mostGroups = 40
	for i, t := range plan.Problem.Targets {
		for group, a := range plan.Evaluation.Accounts[i] {
			switch {
			case !isEstate && t.Measure == estate.Cut(estate.Volume):
			case group >= mostGroups && a.Met():
				left++
			default:
				charts = append(charts, plan.TargetChart(i, group), plan.PriceChart(i, group))
			}
		}
	}
	return charts, left
}
