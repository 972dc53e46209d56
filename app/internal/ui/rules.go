package ui

import (
	"fmt"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"greenup/app/internal/kit"
	"greenup/app/internal/rulebook"
	"greenup/app/internal/settings"
	"greenup/internal/words"
)

// rulesPanel is the left of the window: the data, the rules, and Solve.
type rulesPanel struct {
	content fyne.CanvasObject
	form    *form
	problem *widget.Label
	fresh   *widget.Check
	solve   *widget.Button
}

func newRulesPanel(w *window) *rulesPanel {
	p := &rulesPanel{problem: kit.Paragraph(""), fresh: widget.NewCheck("Ignore the current plan", nil)}
	var bottom *fyne.Container
	say := func(err error) {
		text := ""
		if err != nil {
			text = shorten(inWindowWords(err.Error(), nil, w.draft), 260)
		}
		kit.Say(p.problem, text, widget.DangerImportance)
		p.content.Refresh()
		w.changed(onJob)
	}
	p.form = newForm(w, func(s settings.Settings) {
		if say(nil); w.now != nil {
			w.retype(s, say)
		}
	}, say)
	p.solve = &widget.Button{Importance: widget.HighImportance, OnTapped: w.solveOrStop}
	bottom = container.NewVBox(widget.NewSeparator(), p.problem, kit.Sized(p.solve, 0, 36))
	p.problem.Hide()

	title, found := kit.Line(""), kit.NewRows()
	title.TextStyle.Bold = true
	prices := p.form.section("Prices", settings.Price, settings.LoggingCost, settings.OutputPrice)
	treatments := widget.NewButton("", func() { w.editTable(rulebook.Treatments, 0) })
	targets := widget.NewButton("", func() { w.editTable(rulebook.Targets, 0) })
	rotations := p.form.section("", settings.Rotations)
	sections := container.NewVBox(title, found,
		container.NewGridWithColumns(2, widget.NewButtonWithIcon("Open…", theme.FolderOpenIcon(), w.chooseFile),
			widget.NewButtonWithIcon("Data…", theme.SettingsIcon(), w.editData)),
		container.NewGridWithColumns(2, treatments, targets), rotations, prices,
		p.form.section("Neighbours", settings.Greenup, settings.MaxViolations, settings.MaxOpening),
		p.form.section("Even flow", settings.FlowTolerance, settings.FlowTarget, settings.UnevenWeight),
		p.form.section("Age", settings.MinAge, settings.OldShare, settings.OldAge),
		p.form.section("Horizon and money", settings.Periods, settings.PeriodYears, settings.DiscountRate, settings.HaulCost, settings.Maximise),
		p.form.section("Search", settings.Method, settings.Time, settings.Seed), p.fresh,
	)
	p.content = container.NewPadded(container.NewBorder(nil, bottom, nil, nil, kit.Scroll(sections)))

	w.watch(onForest, func() {
		plan := w.now.plan
		title.SetText(plan.Sources.Title())
		p.form.relabel(plan.Units)
		found.Set([]kit.Row{
			{Label: words.Count(len(plan.IDs), "block"), Value: plan.Units.Area(plan.Area(), 0)},
			{Label: words.Count(len(plan.Neighbours), "pair"), Value: words.Count(len(plan.Roads.Legs), "leg")},
		})
	})
	w.watch(onFile, func() {
		plan := w.now.plan
		counted := func(sheet *rulebook.Sheet, count int) string {
			if len(sheet.Rows) == 0 {
				return sheet.Form.Option.Label + "…"
			}
			return fmt.Sprintf("%s (%d)", sheet.Form.Option.Label, count)
		}
		treatments.Text, targets.Text = counted(plan.Treatments, len(plan.Problem.Treatments)), counted(plan.Targets, len(plan.Targets.Rows))
		prices.Hidden, rotations.Hidden = plan.Yields == nil, plan.Yields == nil || plan.Settings.Has(settings.Treatments)
		sections.Refresh()
	})
	w.watch(onSettings, func() {
		p.form.fill(w.draft)
		say(nil)
	})
	w.watch(onJob, func() { p.showJob(w) })
	return p
}

func (p *rulesPanel) showJob(w *window) {
	text, icon, usable := "Solve", theme.MediaPlayIcon(), w.now != nil && p.problem.Text == ""
	if w.job != nil && w.job.title != "" {
		text, icon, usable = "Stop", theme.MediaStopIcon(), true
	}
	if p.solve.Text != text {
		p.solve.Icon = icon
		p.solve.SetText(text)
	}
	enable(p.solve, usable)
}

func enable(d fyne.Disableable, on bool) {
	if on && d.Disabled() {
		d.Enable()
	} else if !on && !d.Disabled() {
		d.Disable()
	}
}

func shorten(text string, letters int) string {
	if runes := []rune(text); len(runes) > letters {
		return string(runes[:letters]) + "…"
	}
	return text
}
