package ui

import (
	"fmt"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"greenup/app/internal/project"
	"greenup/solve"
	"greenup/solve/estate"
)

// A regimeEditor has a row for each of one block's treatments: its period, its kind, and a way to drop it.
type regimeEditor struct {
	w       *window
	content *fyne.Container
	shown   string // all that the rows depend on, so that a solve does not rebuild them under the pointer
}

func periodLabel(plan *project.Plan, period int) string {
	if plan.Calendar.Dated() {
		return plan.Calendar.PeriodLabel(period)
	}
	return fmt.Sprint("P ", period)
}

func periodLabels(plan *project.Plan) (labels []string) {
	for period := 1; period <= plan.Problem.Periods; period++ {
		labels = append(labels, periodLabel(plan, period))
	}
	return labels
}

func (e *regimeEditor) show(plan *project.Plan, b int) {
	problem, regime := plan.Problem, plan.Schedule[b]
	state := fmt.Sprint(b, regime, problem.Periods, problem.Treatments)
	if state == e.shown {
		return
	}
	e.shown, e.content.Objects = state, nil
	for _, a := range regime {
		period := &widget.Select{
			Options:     periodLabels(plan),
			PlaceHolder: "P 000",
			Selected:    periodLabel(plan, a.Period),
		}
		period.OnChanged = func(string) { e.w.move(a.Period, period.SelectedIndex()+1) }
		treatment := &widget.Select{
			Options:     problem.Treatments,
			PlaceHolder: " ",
			Selected:    problem.Treatments[a.Treatment],
		}
		treatment.OnChanged = func(string) {
			e.w.setRegimes(func(p *project.Plan, b int) estate.Regime {
				return p.Mended(b, p.Schedule[b].With(a.Period, treatment.SelectedIndex()), a.Period)
			})
		}
		drop := widget.NewButtonWithIcon("", theme.DeleteIcon(), func() { e.w.move(a.Period, solve.Never) })
		e.content.Add(container.NewBorder(nil, nil, period, drop, treatment))
	}
	add := &widget.Select{Options: problem.Treatments, PlaceHolder: "Add a treatment…"}
	add.OnChanged = func(name string) {
		if treatment := slices.Index(problem.Treatments, name); treatment >= 0 {
			add.ClearSelected()
			e.add(treatment)
		}
	}
	e.content.Add(add)
}

func (e *regimeEditor) add(treatment int) {
	e.w.setRegimes(func(p *project.Plan, b int) estate.Regime {
		regime, fits := p.Added(b, p.Schedule[b], treatment)
		if !fits {
			e.w.status.SetText(oneLine(fmt.Sprintf("In no period does %s fit %s, after its other treatments.",
				p.Problem.Treatments[treatment], p.Name(b))))
		}
		return regime
	})
}
