// Package report writes a plan as one self-contained, printable HTML page.
package report

import (
	"bytes"
	"cmp"
	_ "embed"
	"html/template"
	"io"
	"slices"
	"strconv"

	"greenup/app/internal/picture"
	"greenup/canvas"
	"greenup/internal/words"
	"greenup/solve"
)

// A Row is one named figure or rule.
type Row struct{ Label, Value string }

// A Document is a plan and what is to be said about it.
type Document struct {
	Plan            picture.Plan
	Figures, Rules  []Row
	Breaches, Notes []string
}

// A table's first column names its rows.
type table struct {
	Head []string
	Rows [][]string
	Foot []string
}

type page struct {
	Document
	Title           string
	Map             template.HTML
	Charts          []template.HTML
	Periods, Blocks table
}

//go:embed report.html
var source string

var layout = template.Must(template.New("report").Parse(source))

// Write writes the document as HTML that needs no other file.
func Write(w io.Writer, d Document) error {
	plan := d.Plan.Evaluated()
	p := page{Document: d, Title: cmp.Or(plan.Title, "Harvest plan"), Periods: periodTable(plan), Blocks: blockTable(plan)}

	// The drawings can be trusted as HTML because canvas escapes all their text.
	const mostLabelled = 120
	var svg bytes.Buffer
	if err := plan.WriteSVG(&svg, picture.View{Labels: len(plan.Schedule) <= mostLabelled}, 960, 680); err != nil {
		return err
	}
	p.Map = template.HTML(svg.String())
	charts := []canvas.Chart{plan.VolumeChart(0), plan.MoneyChart()}
	if plan.Evaluation.OldShares != nil {
		charts = append(charts, plan.OldForestChart())
	}
	for _, chart := range charts {
		svg.Reset()
		if err := chart.WriteSVG(&svg, 470, 240, false); err != nil {
			return err
		}
		p.Charts = append(p.Charts, template.HTML(svg.String()))
	}
	return layout.Execute(w, p)
}

func periodTable(plan picture.Plan) table {
	e, periods := plan.Evaluation, plan.Problem.Periods
	blocks, areas, net := make([]float64, periods), make([]float64, periods), make([]float64, periods)
	for b, period := range plan.Schedule {
		if period != solve.Never {
			blocks[period-1]++
			areas[period-1] += plan.Problem.Blocks[b].Area
		}
	}
	t := table{Head: []string{"Period"}, Foot: []string{"Total"}}
	for i := range periods {
		net[i] = e.Margins[i] - e.RoadCosts[i]
		t.Rows = append(t.Rows, []string{strconv.Itoa(i + 1)})
	}
	column := func(head string, values []float64, decimals int) {
		total := 0.0
		for i, v := range values {
			t.Rows[i] = append(t.Rows[i], words.Number(v, decimals))
			total += v
		}
		t.Head, t.Foot = append(t.Head, head), append(t.Foot, words.Number(total, decimals))
	}
	column("Blocks", blocks, 0)
	column("Area (ha)", areas, 1)
	column("Volume (m³)", e.Volumes, 0)
	column("Margin", e.Margins, 0)
	column("Road cost", e.RoadCosts, 0)
	column("Net income", net, 0)
	if e.OldShares != nil {
		for i, share := range e.OldShares {
			t.Rows[i] = append(t.Rows[i], words.Percent(share, 1))
		}
		t.Head, t.Foot = append(t.Head, "Old forest"), append(t.Foot, "")
	}
	return t
}

// blockTable lists blocks in the order they are cut, and the uncut ones last.
func blockTable(plan picture.Plan) table {
	t := table{Head: []string{"Block", "Period", "Area (ha)", "Volume (m³)", "Margin"}}
	byPeriod := make([][][]string, plan.Problem.Periods+1)
	for b, period := range plan.Schedule {
		block := &plan.Problem.Blocks[b]
		id, when, volume, margin := strconv.Itoa(b+1), "Not cut", "", ""
		if b < len(plan.IDs) {
			id = plan.IDs[b]
		}
		if period != solve.Never {
			when, volume, margin = strconv.Itoa(period), words.Number(block.Volume[period-1], 0), words.Number(block.Margin[period-1], 0)
			if block.Lock == period {
				when = "Locked in " + when
			}
		} else if block.Reserved {
			when = "Reserved"
		}
		byPeriod[period] = append(byPeriod[period], []string{id, when, words.Number(block.Area, 1), volume, margin})
	}
	t.Rows = append(slices.Concat(byPeriod[1:]...), byPeriod[solve.Never]...)
	return t
}
