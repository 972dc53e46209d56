package learn

import (
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"greenup/app/internal/kit"
	"greenup/app/internal/lesson"
	"greenup/app/internal/picture"
	"greenup/internal/words"
	"greenup/solve"
	"greenup/solve/estate"
)

func (b *board) plan() picture.Plan {
	plan := b.Picture
	plan.Schedule = estate.ScheduleFrom(b.schedule)
	return plan.Evaluated()
}

func (b *board) evaluate() *solve.Evaluation { return solve.Evaluate(b.Problem, b.schedule) }

func (b *board) show() {
	plan := b.plan()
	view := picture.View{Dark: kit.Dark(), Bare: b.period == 0, Graph: b.graph, Period: b.period, HideViolations: b.Kind == lesson.Cut && !b.marked}
	for block := range b.schedule {
		view.Captions = append(view.Captions, b.caption(block))
	}
	if b.Kind == lesson.Neighbours {
		view.Selected = []int{b.SubjectBlock()}
	}
	style := plan.Style(view)
	style.Captions = append(style.Captions, b.LegLabels...)
	style.Labels = nil // the openings' areas would lie under the captions, so the figures give them
	b.view.SetStyle(style)
	for i, button := range b.brushes {
		if button.Importance, button.Icon = widget.MediumImportance, nil; i+1 == b.brush {
			button.Importance, button.Icon = widget.HighImportance, theme.ColorPaletteIcon()
		}
	}
	b.figures.Set(b.figureRows(b.evaluate()))
	b.redrawAside()
	b.content.Refresh()
}

// caption says in words all that a block's colour says, and more.
func (b *board) caption(block int) string {
	p, id, period := b.Problem, b.Picture.IDs[block], b.schedule[block]
	if b.Kind == lesson.Neighbours {
		return id + []string{"", "\nneighbour"}[period]
	}
	var state []string
	switch barred := b.barred(block); {
	case period != solve.Never && p.Periods == 1:
		state = append(state, "cut")
	case period != solve.Never:
		state = append(state, fmt.Sprint("P", period))
	case len(barred) == p.Periods:
		state = append(state, "barred")
	case barred != nil:
		state = append(state, "not "+strings.Join(barred, ","))
	}
	switch {
	case b.Kind == lesson.Tabu && b.stepper.Tabu(block) > 0:
		state = append(state, fmt.Sprint("tabu ", b.stepper.Tabu(block)))
	case p.Rules.FlowBand:
		state = append(state, fmt.Sprintf("%g m³", p.Blocks[block].Volume[0]))
	case p.Rules.LimitsOpenings():
		state = append(state, fmt.Sprintf("%g ha", p.Blocks[block].Area))
	}
	return strings.TrimSpace(fmt.Sprintf("%s: %g\n%s", id, p.Blocks[block].Margin[0], strings.Join(state, ", ")))
}

// barred lists the periods that a block's neighbours close to it.
func (b *board) barred(block int) (periods []string) {
	p := b.Problem
	for period := 1; period <= p.Periods && p.Rules.Pairwise() && b.Kind != lesson.Cut; period++ {
		if slices.ContainsFunc(p.Neighbours()[block], func(c int) bool { return p.Rules.TooClose(period, b.schedule[c]) }) {
			periods = append(periods, fmt.Sprint(period))
		}
	}
	return periods
}

func figure(v float64) string { return strings.TrimSuffix(words.Number(v, 1), ".0") }

func (b *board) figureRows(e *solve.Evaluation) (rows []kit.Row) {
	if b.Kind == lesson.Neighbours {
		return nil
	}
	if len(b.Legs) > 0 {
		rows = append(rows, kit.Row{Label: "Margins less roads", Value: figure(e.Margin) + " − " + figure(e.RoadCost)})
	}
	rows = append(rows, kit.Row{Label: "Your net income", Value: figure(e.NetIncome)})
	if p := b.Problem; p.Rules.LimitsOpenings() {
		var largest float64
		for period := range p.Periods {
			for _, o := range solve.Openings(p, b.schedule, period+1) {
				largest = max(largest, o.Area)
			}
		}
		rows = append(rows, kit.Row{Label: "Largest opening", Value: figure(largest) + " ha"})
	}
	if fault := b.Fault(e); fault != "" && (b.Kind != lesson.Cut || b.marked) {
		rows = append(rows, kit.Row{Label: "Illegal", Value: fault, Colour: theme.ColorNameError})
	}
	if a := b.answer; b.marked {
		rows = append(rows, kit.Row{Label: map[bool]string{true: "The true optimum", false: "The best found"}[a.Proved], Value: figure(a.Income)})
		if a.OtherLabel != "" {
			rows = append(rows, kit.Row{Label: a.OtherLabel, Value: figure(a.OtherIncome)})
		}
	}
	return rows
}

// aside returns what stands beside the map in this lesson, or nil.
func (b *board) aside() fyne.CanvasObject {
	var content fyne.CanvasObject
	switch {
	case b.Kind == lesson.Cut:
		diagram, err := newNetwork(b.Lesson)
		if err != nil {
			b.host.Fail(err)
			return nil
		}
		content, b.redrawAside = diagram.content, func() { diagram.show(b.evaluate()) }
	case b.Kind == lesson.Tabu:
		moves, path := kit.NewRows(), kit.Paragraph("")
		content = kit.Scroll(container.NewVBox(kit.Heading("Moves open: change, score"), moves, kit.Heading("Income so far"), path))
		b.redrawAside = func() {
			moves.Set(b.moveRows())
			var steps []string
			for _, income := range append(slices.Clip(b.incomes), b.evaluate().NetIncome) {
				steps = append(steps, figure(income))
			}
			path.SetText(strings.Join(steps, ", "))
		}
	case b.Problem.Rules.FlowBand:
		chart := kit.NewChartView()
		content, b.redrawAside = container.NewVBox(kit.Sized(chart, 0, 300)), func() { chart.Set(b.plan().VolumeChart(0)) }
	default:
		return nil
	}
	return kit.Sized(container.NewPadded(content), 320, 0)
}

func (b *board) moveRows() (rows []kit.Row) {
	for i, m := range b.stepper.Candidates() {
		label := fmt.Sprintf("%s in period %d", b.Picture.IDs[m.Block], m.Period)
		if m.Period == solve.Never {
			label = "Leave " + b.Picture.IDs[m.Block]
		}
		if i == 0 {
			label = "Next: " + label
		}
		rows = append(rows, kit.Row{Label: label, Value: fmt.Sprintf("%+.0f,  %+.0f", m.Change, m.Score)})
	}
	if rows == nil {
		return []kit.Row{{Label: "None: all are tabu or barred"}}
	}
	return rows
}
