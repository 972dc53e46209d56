package ui

import (
	"cmp"
	"fmt"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"greenup/app/internal/intake"
	"greenup/app/internal/kit"
	"greenup/app/internal/rulebook"
	"greenup/app/internal/settings"
	"greenup/internal/words"
)

// rulesPanel is the left of the window: the data as a heading, the Rules tab, and Solve at the foot.
type rulesPanel struct {
	heading, content, foot fyne.CanvasObject
	form                   *form
	problem                *widget.Label
	fresh                  *widget.Check
	solve                  *widget.Button
}

func newRulesPanel(w *window) *rulesPanel {
	p := &rulesPanel{problem: kit.Paragraph(""), fresh: widget.NewCheck("Ignore the current plan", nil)}
	p.form = newForm(w, func(s settings.Settings) {
		if w.now != nil {
			w.revise(s)
		}
	}, func() { w.changed(onTyping) })
	p.form.live = true
	p.solve = &widget.Button{Importance: widget.HighImportance, OnTapped: w.solveOrStop}
	p.foot = container.NewVBox(widget.NewSeparator(), p.problem, kit.Sized(p.solve, 0, 36))
	p.problem.Hide()

	title, found := kit.Line(""), kit.NewRows()
	title.TextStyle.Bold = true
	prices := p.form.section("Prices", settings.Price, settings.LoggingCost, settings.OutputPrice)
	treatments := widget.NewButton("", w.command(func() { w.editTable(rulebook.Treatments, 0) }))
	targets := widget.NewButton("", w.command(func() { w.editTable(rulebook.Targets, 0) }))
	rotations := p.form.section("", settings.Rotations)
	scenario := widget.NewSelect(nil, nil)
	scenario.OnChanged = func(string) {
		place := scenario.SelectedIndex()
		w.settled(func() { w.chooseScenario(place) })
	}
	neighbours := p.form.section("Neighbours", settings.Greenup, settings.MaxViolations, settings.MaxOpening)
	money := p.form.section("", settings.DiscountRate)
	tables := container.NewGridWithRows(1, treatments, targets)
	p.heading = container.NewVBox(title, found,
		container.NewGridWithColumns(2, widget.NewButtonWithIcon("Open…", theme.FolderOpenIcon(), w.chooseFile),
			widget.NewButtonWithIcon("Data…", theme.SettingsIcon(), w.command(w.editData))))
	sections := container.NewVBox(scenario, tables, rotations, prices, neighbours,
		p.form.section("Even flow", settings.FlowTolerance, settings.FlowTarget, settings.UnevenWeight),
		p.form.section("Age", settings.MinAge, settings.OldShare, settings.OldAge),
		p.form.section("Horizon and aim", settings.Periods, settings.PeriodYears, settings.Maximise), money,
		p.form.section("Search", settings.Method, settings.Time, settings.Gap, settings.Seed), p.fresh,
	)
	p.content = kit.Scroll(sections)

	w.watch(onForest, func() {
		plan := w.now.plan
		title.SetText(plan.Sources.Title())
		p.form.relabel(plan.Units)
		rows := []kit.Row{
			{Label: words.Count(len(plan.IDs), "block"), Value: plan.Units.Area(plan.PlannedArea(), 0)},
			{Label: words.Count(len(plan.Neighbours), "pair"), Value: words.Count(len(plan.Roads.Legs), "leg")},
		}
		if plan.Divides() {
			rows[0].Label, rows = words.Count(len(plan.IDs), "record"), rows[:1]
		}
		found.Set(rows)
		scenario.Options, scenario.Selected = scenarios(plan.Forest)
		scenario.Hidden, treatments.Hidden, money.Hidden = scenario.Options == nil, plan.Model != nil, plan.Model != nil
		neighbours.Hidden = !plan.Mapped() && !plan.Decreed()
		tables.Refresh()
		p.heading.Refresh()
	})
	w.watch(onFile, func() {
		plan := w.now.plan
		counted := func(sheet *rulebook.Sheet, count int) string {
			if len(sheet.Rows) == 0 {
				return sheet.Form.Option.Label + "…"
			}
			return fmt.Sprintf("%s (%d)", sheet.Form.Option.Label, count)
		}
		treatments.Text = counted(plan.Treatments, len(plan.Problem.Treatments))
		targets.Text = counted(plan.Targets, len(plan.Targets.Rows))
		prices.Hidden = plan.Yields == nil
		rotations.Hidden = plan.Yields == nil || plan.Settings.Has(settings.Treatments)
		sections.Refresh()
	})
	w.watch(onSettings, func() { p.form.fill(w.draft) })
	w.watch(onTyping|onSettings, func() {
		text := ""
		if err := w.objection(); err != nil {
			text = shorten(inWindowWords(err.Error(), nil, w.draft), 260)
		}
		if text != p.problem.Text {
			kit.Say(p.problem, text, widget.DangerImportance)
			w.workbench.Refresh()
		}
	})
	w.watch(onJob, func() { p.showJob(w) })
	return p
}

const noScenario = "No scenario"

// scenarios lists those of a forest's model, if it has any, and names the one that is open.
func scenarios(f *intake.Forest) (names []string, open string) {
	if f.Model == nil || f.Model.Scenarios == nil {
		return nil, ""
	}
	return append([]string{noScenario}, f.Model.Scenarios...), cmp.Or(f.Settings[settings.Scenario], noScenario)
}

// chooseScenario opens one by its place among scenarios, and solves it.
func (w *window) chooseScenario(place int) {
	name := append([]string{""}, w.now.plan.Model.Scenarios...)[place]
	set, _ := w.draft.With(settings.Scenario, name) // any text will do
	if !w.now.plan.Serves(set) {
		if set.Int(settings.Periods) == w.now.plan.Model.OwnPeriods { // the scenario may have another
			delete(set, settings.Periods)
		}
		w.revise(set)
		w.solveSettled()
	}
}

func (p *rulesPanel) showJob(w *window) {
	text, icon, usable := "Solve", theme.MediaPlayIcon(), w.now != nil
	if w.busy() {
		text, icon, usable = "Stop", theme.MediaStopIcon(), true
	}
	if p.solve.Text != text {
		p.solve.Icon = icon
		p.solve.SetText(text)
	}
	kit.Enable(p.solve, usable)
}
