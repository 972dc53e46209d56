package ui

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"greenup/app/internal/explain"
	"greenup/app/internal/kit"
	"greenup/app/internal/project"
	"greenup/internal/words"
	"greenup/solve"
	"greenup/solve/estate"
)

const never = "Never"

// inspector is the Block tab: what is selected, and the controls that edit it.
type inspector struct {
	w                *window
	content          *fyne.Container
	body             fyne.CanvasObject
	hint             *widget.Label
	single           *fyne.Container
	title            *widget.Label
	period, subject  *widget.Select // of the first opening; the treatment whose moves are weighed
	chart            *kit.ChartView
	regime           regimeEditor
	lock, exclude    *widget.Button
	facts, moves     *kit.Rows
	neighbours, data *kit.Rows
	road             *widget.Label

	weighing errand
}

func newInspector(w *window) *inspector {
	p := &inspector{
		w:          w,
		title:      kit.Line(""),
		road:       kit.Paragraph(""),
		facts:      kit.NewRows(),
		moves:      kit.NewRows(),
		neighbours: kit.NewRows(),
		data:       kit.NewRows(),
		hint:       kit.Paragraph(""),
		weighing:   errand{eager: true},
	}
	p.title.TextStyle.Bold = true
	p.period = widget.NewSelect(nil, func(string) {
		w.setPeriod((p.period.SelectedIndex() + 1) % len(p.period.Options))
	})
	p.period.PlaceHolder = "Several"
	p.lock, p.exclude = widget.NewButton("Lock", w.lock), widget.NewButton("Exclude", w.exclude)
	p.chart, p.regime = kit.NewChartView(), regimeEditor{w: w, content: container.NewVBox()}
	p.subject = widget.NewSelect(nil, func(string) { p.weigh() })
	p.single = container.NewVBox(
		kit.Heading("Why not then? Click to move it"), p.subject, p.moves,
		kit.Heading("Neighbours"), p.neighbours,
		kit.Heading("Road to the mill"), p.road,
		kit.Heading("Attributes"), p.data)
	p.body = kit.Scroll(container.NewVBox(p.title, p.chart, p.regime.content,
		container.NewGridWithRows(1, p.period, p.lock, p.exclude), p.facts, p.single))
	p.body.Hide()
	p.content = container.NewStack(p.hint, p.body)
	w.watch(onPlan|onSelection, p.show)
	return p
}

// fate says in a few words what the plan does with a block.
func fate(plan *project.Plan, b int) string {
	_, locked := plan.Locks[plan.Keys[b]]
	block, regime := &plan.Problem.Blocks[b], plan.Schedule[b]
	text := plan.Calendar.When(plan.MainPeriod(b))
	if plan.Regrows() {
		text = strings.ReplaceAll(plan.Problem.FormatRegime(regime), ";", "; ")
	}
	switch {
	case len(regime) > 0 && block.Locked():
		return text + ", locked"
	case len(regime) > 0:
		return text
	case locked && block.Reserved:
		return "excluded"
	case block.Reserved:
		return "reserved"
	}
	return "not cut"
}

// openings says when a neighbour is opened, which is all that matters of its regime.
func openings(plan *project.Plan, b int) string {
	var periods []string
	for _, period := range plan.Evaluation.Fates[b].Openings {
		periods = append(periods, fmt.Sprint(period))
	}
	if !plan.Regrows() || periods == nil {
		return fate(plan, b)
	}
	return "opens in " + strings.Join(periods, ", ")
}

func (p *inspector) show() {
	plan, selected := p.w.plan(), p.w.view.Selected
	defer p.content.Refresh()
	if len(selected) == 0 || plan.Forest != p.w.now.plan.Forest {
		p.hint.Text = "Click a block to inspect, move or lock it. " +
			"Select several with Shift, the lasso, a filter or the table."
		if !plan.Mapped() {
			p.hint.Text = "The model has no map. Add its stands under “Data…” to see them, and to plan with green-up."
		}
		p.body.Hide()
		p.hint.Show()
		return
	}
	p.hint.Hide()
	p.body.Show()

	p.period.Options = append(periodLabels(plan), never)
	first := selected[0]
	p.period.Selected = p.period.Options[(plan.MainPeriod(first)+plan.Problem.Periods)%len(p.period.Options)]
	var area, kept, volume, margin float64
	p.lock.Text, p.lock.OnTapped = "Unlock", p.w.unlock
	for _, b := range selected {
		fate := &plan.Evaluation.Fates[b]
		area, volume, margin = area+plan.Stands[b].Area, volume+fate.Volume, margin+fate.Margin
		kept += plan.Stands[b].Area * plan.Stands[b].Kept
		if plan.MainPeriod(b) != plan.MainPeriod(first) {
			p.period.Selected = ""
		}
		if _, locked := plan.Locks[plan.Keys[b]]; !locked {
			p.lock.Text, p.lock.OnTapped = "Lock", p.w.lock
		}
	}
	facts := []kit.Row{{Label: "Area", Value: plan.Units.Area(area, 1)}}
	if kept > 0 {
		facts = append(facts, kit.Row{Label: "Kept standing", Value: plan.Units.Area(kept, 1)})
	}
	if facts = append(facts, kit.Row{Label: "Volume cut", Value: plan.Units.Volume(volume)}); plan.Model == nil {
		facts = append(facts, kit.Row{Label: "Margin", Value: words.Number(margin, 0)})
	}
	p.facts.Set(facts)
	several := len(selected) > 1
	p.title.Text, p.single.Hidden, p.chart.Hidden = words.Count(len(selected), "block"), several, several
	p.period.Hidden = plan.Regrows() && !several
	if p.regime.content.Hidden = !p.period.Hidden; several {
		return
	}
	p.title.Text = "Block " + oneLine(plan.Label(first)) + ": " + oneLine(fate(plan, first))
	if plan.Regrows() && len(plan.Schedule[first]) > 0 { // the rows below spell it out
		locked := map[bool]string{true: ", locked"}[plan.Problem.Blocks[first].Locked()]
		p.title.Text = "Block " + oneLine(plan.Label(first)) + locked
	}
	p.chart.Set(plan.Picture().BlockChart(first))
	p.regime.show(plan, first)
	p.showSubjects(plan, first)
	p.showBlock(plan, first)
	p.weigh()
}

// showSubjects lists the treatments whose moves can be weighed. Until one is chosen, it is the first opening.
func (p *inspector) showSubjects(plan *project.Plan, b int) {
	regime := plan.Schedule[b]
	p.subject.Options, p.subject.Hidden = nil, len(regime) < 2
	for _, a := range regime {
		p.subject.Options = append(p.subject.Options, fmt.Sprintf("The %s in period %d",
			oneLine(plan.Problem.Treatments[a.Treatment]), a.Period))
	}
	if p.subject.SelectedIndex() < 0 && len(regime) > 0 {
		isMain := func(a estate.Action) bool { return a.Period == plan.MainPeriod(b) }
		p.subject.Selected = p.subject.Options[slices.IndexFunc(regime, isMain)]
	}
}

func (p *inspector) showBlock(plan *project.Plan, b int) {
	var rows []kit.Row
	for i, pair := range plan.Neighbours {
		if pair.A == b || pair.B == b {
			other := pair.A + pair.B - b
			row := kit.Row{
				Label: oneLine(plan.Label(other)) + " (" + plan.Units.Width(pair.Length, 0) + ")",
				Value: openings(plan, other),
			}
			row.OnTapped = func() {
				p.w.selectBlocks([]int{other}, instead)
				p.w.area.view.Reveal(plan.Map.Anchor(other))
			}
			if slices.ContainsFunc(plan.Evaluation.Violations, func(v estate.Violation) bool { return v.Pair == i }) {
				row.Value, row.Colour = row.Value+", too close", theme.ColorNameError
			}
			rows = append(rows, row)
		}
	}
	if rows == nil {
		rows = []kit.Row{{Label: "None"}}
	}
	p.neighbours.Set(rows)

	var names []string
	var metres, cost float64
	for _, leg := range plan.RoadTo(b) {
		names = append(names, plan.Roads.Names[leg])
		metres, cost = metres+plan.Roads.Metres[leg], cost+plan.Roads.Legs[leg].Cost
	}
	switch {
	case plan.CutOff(b):
		p.road.Text = "Its road reaches no mill."
	case names == nil:
		p.road.Text = "None is needed."
	default:
		p.road.Text = fmt.Sprintf("%s, costing %s if built now, along %s.",
			plan.Units.Distance(metres), words.Number(cost, 0), words.List(names, 4))
	}

	rows = nil
	for _, a := range plan.Attributes(b) {
		rows = append(rows, kit.Row{Label: oneLine(a.Name), Value: oneLine(a.Value.Text())})
	}
	p.data.Set(rows)
}

// weigh works out the selected block's moves off the UI thread, for the newest state only.
func (p *inspector) weigh() {
	if len(p.w.view.Selected) != 1 {
		return
	}
	plan, b := p.w.plan(), p.w.view.Selected[0]
	from := plan.MainPeriod(b)
	if i := p.subject.SelectedIndex(); i >= 0 && i < len(plan.Schedule[b]) {
		from = plan.Schedule[b][i].Period
	}
	p.w.run(&p.weighing, func(context.Context) func() {
		var rows []kit.Row
		for _, a := range explain.Alternatives(plan, b, from) {
			row := kit.Row{Label: periodLabel(plan, a.Period), Value: signed(a.Gain)}
			row.OnTapped = func() {
				if slices.Equal(p.w.view.Selected, []int{b}) {
					p.w.move(from, a.Period)
				}
			}
			if a.Period == solve.Never {
				row.Label = never
			}
			switch {
			case a.Period == from:
				row.Value, row.OnTapped = "as now", nil
			case a.Barred != "":
				row.Label, row.Colour = row.Label+": "+oneLine(a.Barred), theme.ColorNameDisabled
			case a.Gain > 0:
				row.Colour = theme.ColorNameSuccess
			}
			rows = append(rows, row)
		}
		return func() {
			p.moves.Set(rows)
			p.content.Refresh()
		}
	})
}
