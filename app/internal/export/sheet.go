package export

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"time"

	"greenup/app/internal/explain"
	"greenup/app/internal/picture"
	"greenup/app/internal/project"
	"greenup/canvas"
	"greenup/internal/words"
	"greenup/solve/estate"
)

// A paper has its sides in millimetres.
type paper struct {
	name        string
	short, long float64
}

var papers = []paper{
	{"A4", 210, 297}, {"A3", 297, 420}, {"A2", 420, 594}, {"A1", 594, 841}, {"A0", 841, 1189},
	{"Letter", 215.9, 279.4}, {"Legal", 215.9, 355.6}, {"Tabloid", 279.4, 431.8},
}

// Papers lists the sizes of a map sheet.
func Papers() (names []string) {
	for _, p := range papers {
		names = append(names, p.name)
	}
	return names
}

// Orientations lists the ways that a map sheet may lie. The first is whichever shows the map larger.
func Orientations() []string { return []string{"auto", "landscape", "portrait"} }

// among returns the place of a name in any case, or -1.
func among(names []string, name string) int {
	return slices.IndexFunc(names, func(n string) bool { return strings.EqualFold(n, name) })
}

// Check refuses a paper or an orientation that is not known.
func (o Options) Check() error {
	if o.Paper != "" && among(Papers(), o.Paper) < 0 {
		return fmt.Errorf("there is no paper %q; the sizes are %s", o.Paper, words.List(Papers(), 20))
	}
	if o.Orientation != "" && among(Orientations(), o.Orientation) < 0 {
		return fmt.Errorf("there is no orientation %q; they are %s", o.Orientation, words.List(Orientations(), 20))
	}
	return nil
}

// writeSheet writes the map as PDF: in the view, or as it stands in each period.
func writeSheet(p *project.Plan, w io.Writer, o Options) error {
	const pointsInMillimetre = 72 / 25.4
	size := papers[among(Papers(), cmp.Or(o.Paper, map[bool]string{true: "Letter", false: "A4"}[p.Units.US]))]
	grid, about := p.Graticule()
	about += " The scale is true on " + size.name + " paper, printed at 100%."
	sheet := canvas.Sheet{
		Title: cmp.Or(strings.TrimSpace(o.Title), p.Sources.Title()), Date: time.Now().Format("2 January 2006"),
		Width: size.long * pointsInMillimetre, Height: size.short * pointsInMillimetre, Grid: grid,
		Notes: []string{about, "Planned with Greenup. " + o.Credit},
	}
	switch strings.ToLower(o.Orientation) {
	case "portrait":
		sheet.Width, sheet.Height = sheet.Height, sheet.Width
	case "auto", "":
		sheet.Turn = true
	}
	views := []picture.View{o.View}
	if o.ByPeriod {
		views = slices.Repeat(views, p.Problem.Periods)
		for t := range views {
			views[t].Period, views[t].Theme, views[t].Compare = t+1, nil, nil
		}
	}
	drawn, whole := p.Picture(), wholePlan(p)
	if !o.View.Labels && o.View.Captions == nil {
		whole.Names = roomyLabels(p)
	}
	for _, view := range views {
		view.Dark, view.Bare = false, false
		page := whole
		page.Style = drawn.Style(view)
		if t := view.Period; t > 0 && whole.Figures != nil {
			page.Name = words.Capital(p.Calendar.When(t))
			page.Subtitle = page.Name + " · " + page.Subtitle
			page.Figures = append(periodFigures(p, t), headline(whole.Figures)...)
			page.Chart = drawn.VolumeChart(t)
		}
		sheet.Pages = append(sheet.Pages, page)
	}
	return p.Map.WritePDF(w, sheet)
}

// wholePlan returns a page with all but its style. One of a forest that has no plan yet has no figures.
func wholePlan(p *project.Plan) canvas.Page {
	forest := p.Units.Area(p.LandBase.Forest, 0) + " in " + words.Count(len(p.IDs), "block")
	if p.Treated() == 0 && p.Bounds == nil {
		return canvas.Page{Subtitle: forest}
	}
	unit := map[bool]string{true: " year", false: " years"}[p.Problem.PeriodYears == 1]
	years := words.Number(p.Problem.PeriodYears, -1) + unit
	span := words.Count(p.Problem.Periods, "period") + " of " + years
	if p.Calendar.Dated() {
		span += " from " + p.Calendar.PeriodLabel(1)
	}
	page := canvas.Page{
		Subtitle: "Harvest plan for " + span + " · " + forest, Chart: p.Picture().VolumeChart(0),
		Verdict: verdict(p), Alarm: !p.Evaluation.Feasible(),
	}
	for _, f := range explain.Figures(p) {
		minor := slices.Contains([]string{"Relaxed bound", "Unevenness"}, f.Label)
		noRoads := f.Label == "Road cost" && f.Value == "0"
		if !minor && !noRoads {
			page.Figures = append(page.Figures, [2]string{f.Label, f.Value})
		}
	}
	return page
}

// headline returns the first figure and the gap, named as those of the whole plan.
func headline(figures [][2]string) (rows [][2]string) {
	for i, row := range figures {
		if i == 0 || row[0] == explain.LabelGap {
			rows = append(rows, [2]string{row[0] + ", all periods", row[1]})
		}
	}
	return rows
}

// periodFigures are some of a period's row in the table of periods.
func periodFigures(p *project.Plan, period int) (rows [][2]string) {
	e, t := p.Evaluation, period-1
	rows = [][2]string{
		{"Volume cut", p.Units.Volume(e.Cut[estate.Volume][t])},
		{"Area treated", p.Units.Area(e.Cut[estate.Area][t], 1)},
	}
	add := func(label string, v float64) { rows = append(rows, [2]string{label, words.Number(v, 0)}) }
	add("Blocks", picture.Treated(p.Problem, p.Schedule)[t])
	if e.RoadCosts[t] != 0 {
		add("Road cost", e.RoadCosts[t])
	}
	if p.Problem.Upkeep != nil && e.UpkeepCosts[t] != 0 {
		add("Road upkeep", e.UpkeepCosts[t])
	}
	if p.Model == nil { // a model has no margins
		add("Net income", e.NetIncomes()[t])
	}
	return rows
}

// roomyLabels names the blocks that are wide enough on paper for it.
func roomyLabels(p *project.Plan) []canvas.Label {
	labels := make([]canvas.Label, len(p.IDs))
	for b := range p.IDs {
		side := math.Sqrt(p.Stands[b].Area * p.Units.Hectares() * 1e4)
		bound := p.Map.BlockBound(b)
		room := max(0.9*min(side, bound.Right()-bound.Left()), 1e-3) // as 0 would be room for anything
		labels[b] = canvas.Label{At: p.Map.Anchor(b), Text: p.Label(b), Room: room}
	}
	return labels
}
