// Package report writes a plan, or a comparison of several, as one self-contained, printable HTML page.
package report

import (
	"bytes"
	"cmp"
	"embed"
	"html/template"
	"io"
	"slices"
	"strconv"
	"strings"

	"greenup/app/internal/picture"
	"greenup/canvas"
	"greenup/internal/words"
	"greenup/solve"
	"greenup/solve/estate"
)

// A Row is one named figure or rule.
type Row struct{ Label, Value string }

// A Document is a plan and what is to be said about it.
type Document struct {
	Plan                     picture.Plan
	Estate                   bool // it has treatments, targets or outputs to show
	Figures, Rules, LandBase []Row
	Treatments, Targets      [][]string // the tables, heading first
	Breaches, Notes          []string
	Scenarios                Comparison // none unless it has two plans or more

	// These are a model's. Where its blocks are Divided, none has one regime to list.
	Unmapped, Divided bool
	Accounts          []Account
}

// An Account is a model's figure in each period.
type Account struct {
	Name   string
	Values []float64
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
	p := page{Document: d, Title: cmp.Or(plan.Title, "Harvest plan"), Periods: periodTable(plan), Blocks: blockTable(plan)}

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
		forest = append([]canvas.Chart{plan.StockChart(), plan.AgeChart(), plan.TreatmentChart()}, plan.ProductCharts()[1:]...)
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

func accountTable(plan picture.Plan, accounts []Account) *table {
	grid := [][]string{{words.Capital(plan.PeriodWord())}}
	for period := 1; period <= plan.Problem.Periods; period++ {
		grid[0] = append(grid[0], plan.PeriodLabel(period))
	}
	for _, a := range accounts {
		row, decimals := []string{a.Name}, map[bool]int{true: 2}[max(slices.Max(a.Values), -slices.Min(a.Values)) < 1000]
		for _, v := range a.Values {
			row = append(row, words.Number(v, decimals))
		}
		grid = append(grid, row)
	}
	return gridTable(grid)
}

func gridTable(grid [][]string) *table {
	if len(grid) < 2 {
		return nil
	}
	return &table{Head: grid[0], Rows: grid[1:]}
}

func periodTable(plan picture.Plan) table {
	e, periods := plan.Evaluation, plan.Problem.Periods
	t := table{Head: []string{words.Capital(plan.PeriodWord())}, Foot: []string{"Total"}}
	for i := range periods {
		t.Rows = append(t.Rows, []string{plan.PeriodLabel(i + 1)})
	}
	column := func(head string, values []float64, decimals int) {
		total := 0.0
		for i, v := range values {
			t.Rows[i] = append(t.Rows[i], words.Number(v, decimals))
			total += v
		}
		t.Head, t.Foot = append(t.Head, plan.Units.Label(head)), append(t.Foot, words.Number(total, decimals))
	}
	column("Blocks", plan.Treated(), 0)
	column("Area (ha)", e.Cut[estate.Area], 1)
	column("Volume (m³)", e.Cut[estate.Volume], 0)
	if !plan.Imported {
		column("Margin", e.Margins, 0)
		column("Road cost", e.RoadCosts, 0)
		if plan.Problem.Upkeep != nil {
			column("Road upkeep", e.UpkeepCosts, 0)
		}
		column("Net income", e.NetIncomes(), 0)
	}
	return t
}

// blockTable lists blocks in the order of their first treatments, and the untreated ones last.
func blockTable(plan picture.Plan) table {
	t := table{Head: []string{"Block", words.Capital(plan.PeriodWord()), plan.Units.Label("Area (ha)"), plan.Units.Label("Volume (m³)"), "Margin"}}
	if plan.Regrows {
		t.Head[1] = "Regime"
	}
	byPeriod := make([][][]string, plan.Problem.Periods+1)
	for b, period := range plan.Schedule.FirstPeriods() {
		block, fate := &plan.Problem.Blocks[b], &plan.Evaluation.Fates[b]
		id, when, volume, margin := strconv.Itoa(b+1), "Not cut", "", ""
		if b < len(plan.IDs) {
			id = plan.IDs[b]
		}
		if period != solve.Never {
			if when, volume, margin = plan.PeriodLabel(period), words.Number(fate.Volume, 0), words.Number(fate.Margin, 0); plan.Regrows {
				when = strings.ReplaceAll(plan.Problem.FormatRegime(plan.Schedule[b]), ";", "; ")
			}
			if block.Locked() {
				when = "Locked in " + when
			}
		} else if block.Reserved {
			when = "Reserved"
		}
		byPeriod[period] = append(byPeriod[period], []string{id, when, words.Number(block.Area, 1), volume, margin})
	}
	if t.Rows = append(slices.Concat(byPeriod[1:]...), byPeriod[solve.Never]...); plan.Imported { // it has no margins
		for i, row := range t.Rows {
			t.Rows[i] = row[:len(row)-1]
		}
		t.Head = t.Head[:len(t.Head)-1]
	}
	return t
}
