package ui

import (
	"context"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"greenup/app/internal/compare"
	"greenup/app/internal/export"
	"greenup/app/internal/intake"
	"greenup/app/internal/kit"
	"greenup/app/internal/picture"
	"greenup/app/internal/project"
	"greenup/canvas"
	"greenup/canvas/mapview"
)

const (
	currentName = "The current plan"
	// firstCompared is the most plans that are ticked at first.
	firstCompared = 5
)

// sideBySide is the dialog that compares scenarios, and restores, renames and forgets them.
type sideBySide struct {
	w                     *window
	dialog                *kit.Dialog
	ticks                 *widget.CheckGroup
	changes               *widget.Check
	figures, charts, maps *fyne.Container
	report                *widget.Button

	current            *project.Plan // as it was when the dialog opened
	currentName        string        // which no scenario has
	restored           map[string]*project.Plan
	comparison         *compare.Comparison
	restoring, styling errand
}

func (w *window) showScenarios() {
	if len(w.now.scenarios) == 0 {
		w.tell("There are no scenarios yet",
			"Keep this plan with “Keep as…”. Then change the rules or the locks, solve again, and compare.")
		return
	}
	s := &sideBySide{
		w: w, current: w.plan(), currentName: currentName, restored: map[string]*project.Plan{},
		figures: container.NewVBox(), charts: container.NewGridWithColumns(2), maps: container.NewStack(),
	}
	w.sideBySide, s.ticks = s, widget.NewCheckGroup(nil, func([]string) { s.fetch() })
	s.ticks.Horizontal = true
	s.changes = widget.NewCheck("Colour by what differs from the first", func(bool) { s.showMaps() })
	s.report = widget.NewButton("Export the comparison…", func() {
		plans := s.comparison.Plans
		write := func(path string) error { return export.WriteComparison(plans, path) }
		w.exportWith("Export the comparison", "-comparison.html", write, ".csv")
	})
	tabs := container.NewAppTabs(
		container.NewTabItem("Rules and figures", kit.Scroll(s.figures)),
		container.NewTabItem("Charts", s.charts))
	if s.current.Mapped() {
		tabs.Append(container.NewTabItem("Maps", container.NewBorder(s.changes, nil, nil, nil, s.maps)))
	}
	s.dialog = &kit.Dialog{
		Title:     "Scenarios side by side",
		Dismiss:   "Close",
		Size:      fyne.NewSize(1240, 700),
		Buttons:   []*widget.Button{s.report},
		Content:   container.NewBorder(container.NewHScroll(s.ticks), nil, nil, nil, tabs),
		Cancelled: s.restoring.drop,
	}
	w.dialogs.Show(s.dialog)
	s.list()
}

// list offers the scenarios, and the current plan if it is none of them, and ticks the last few.
func (s *sideBySide) list() {
	all, names := s.w.now.scenarios, []string{}
	for _, one := range all {
		names = append(names, one.Name)
	}
	for slices.Contains(names, s.currentName) {
		s.currentName += " "
	}
	if !slices.ContainsFunc(all, func(one project.Scenario) bool { return one.Holds(s.current) }) {
		names = append(names, s.currentName)
	}
	s.ticks.Options = names
	s.ticks.SetSelected(slices.Clone(names[max(0, len(names)-firstCompared):]))
	s.fetch()
}

// fetch restores the ticked scenarios that it has not yet, and compares them.
func (s *sideBySide) fetch() {
	s.report.Disable()
	s.restored[s.currentName] = s.current
	ticked := slices.DeleteFunc(slices.Clone(s.ticks.Options), func(name string) bool {
		return !slices.Contains(s.ticks.Selected, name)
	})
	lacking := slices.DeleteFunc(slices.Clone(s.w.now.scenarios), func(one project.Scenario) bool {
		return s.restored[one.Name] != nil || !slices.Contains(ticked, one.Name)
	})
	s.say("Working out the scenarios…", widget.MediumImportance)
	s.w.run(&s.restoring, func(ctx context.Context) func() {
		plans, err := lacking.Restore(ctx, s.current.Project, intake.Unreported)
		return func() {
			for _, plan := range plans {
				s.restored[plan.Name] = plan.Plan
			}
			switch {
			case err != nil:
				s.say(inWindowWords(err.Error(), s.current.Sources.Files, s.current.Settings), widget.DangerImportance)
				for _, one := range lacking {
					s.figures.Add(container.NewHBox(s.heading(one.Name)))
				}
			case len(ticked) == 0:
				s.say("Tick the scenarios to compare.", widget.MediumImportance)
			default:
				s.show(ticked)
			}
		}
	})
}

func (s *sideBySide) say(text string, importance widget.Importance) {
	label := kit.Paragraph("")
	kit.Say(label, text, importance)
	s.styling.drop()
	s.comparison, s.figures.Objects, s.charts.Objects, s.maps.Objects = nil, []fyne.CanvasObject{label}, nil, nil
	s.dialog.Content.Refresh()
}

func (s *sideBySide) show(names []string) {
	var plans []project.NamedPlan
	headings := []fyne.CanvasObject{widget.NewLabel("")}
	for _, name := range names {
		plans = append(plans, project.NamedPlan{Name: name, Plan: s.restored[name]})
		headings = append(headings, s.heading(name))
	}
	s.comparison = compare.Of(plans)
	s.figures.Objects = []fyne.CanvasObject{
		s.across(headings...), widget.NewSeparator(), kit.Heading("Rules that differ"),
	}
	for _, row := range s.comparison.Rules {
		cells := s.across(kit.Paragraph(row.Label))
		for _, cell := range row.Cells {
			label := kit.Paragraph(shorten(cell.Text, 200))
			label.Alignment, label.TextStyle.Bold = fyne.TextAlignTrailing, cell.Differs
			cells.Add(label)
		}
		s.figures.Add(cells)
	}
	if len(s.comparison.Rules) == 0 {
		s.figures.Add(widget.NewLabel("None."))
	}
	s.figures.Objects = append(s.figures.Objects, widget.NewSeparator(), kit.Heading("Figures"), s.figureColumns())
	for _, chart := range s.comparison.Charts() {
		view := kit.NewChartView()
		view.Set(chart)
		s.charts.Add(view)
	}
	s.showMaps()
	s.report.Enable()
	s.dialog.Content.Refresh()
}

// across lays cells out in the table's columns, which stay close together when there are few.
func (s *sideBySide) across(cells ...fyne.CanvasObject) *fyne.Container {
	return container.NewGridWithColumns(max(len(s.comparison.Plans)+1, 4), cells...)
}

func (s *sideBySide) figureColumns() fyne.CanvasObject {
	c, columns := s.comparison, s.across()
	for i := -1; i < len(c.Plans); i++ {
		rows := kit.NewRows()
		rows.Close = i >= 0
		for _, row := range c.Figures {
			shown := kit.Row{Label: row.Label}
			if i >= 0 {
				if shown = (kit.Row{Label: row.Cells[i].Change, Value: row.Cells[i].Text}); row.Cells[i].Bad {
					shown.Colour = theme.ColorNameError
				}
			}
			rows.List = append(rows.List, shown)
		}
		columns.Add(rows)
	}
	return columns
}

// heading names a plan, over what can be done with it if it is a scenario.
func (s *sideBySide) heading(name string) fyne.CanvasObject {
	w, title := s.w, kit.Line(oneLine(name))
	if title.TextStyle.Bold, title.Alignment = true, fyne.TextAlignTrailing; name == s.currentName {
		return title
	}
	restore := widget.NewButton("Restore", func() {
		s.dialog.Close()
		w.adopt(s.restored[name].DrawnAs(w.now.plan.Project))
		w.status.SetText("Restored the rules, locks and plan of “" + oneLine(name) + "”.")
	})
	kit.Enable(restore, s.restored[name] != nil)
	change := func(all project.Scenarios) {
		clear(s.restored)
		w.setScenarios(all)
		s.list()
	}
	rename := widget.NewButtonWithIcon("", theme.DocumentCreateIcon(), func() {
		w.askName("Rename the scenario", "Rename", name, func(to string) {
			all := slices.Clone(w.now.scenarios)
			if to != name {
				all = all.Without(to)
			}
			all[all.Index(name)].Name = to
			change(all)
		})
	})
	forget := widget.NewButtonWithIcon("", theme.DeleteIcon(), func() { change(w.now.scenarios.Without(name)) })
	return container.NewVBox(title, container.NewBorder(nil, nil, nil, container.NewHBox(restore, rename, forget)))
}

func (s *sideBySide) showMaps() {
	c, changes, dark := s.comparison, s.changes.Checked, kit.Dark()
	if c == nil || !s.current.Mapped() {
		return
	}
	s.w.run(&s.styling, func(context.Context) func() {
		styles := make([]canvas.Style, len(c.Plans))
		for i, plan := range c.Plans {
			var view picture.View
			if changed, ok := c.Changes(i); changes && ok && i > 0 {
				view = changed
			}
			view.Dark = dark
			styles[i] = plan.Picture().Style(view)
		}
		return func() {
			grid := container.NewGridWithColumns(min(len(styles), max(2, (len(styles)+1)/2)))
			for i, style := range styles {
				view, title := mapview.New(s.w.deliver), kit.Line(oneLine(c.Names[i]))
				view.SetMap(c.Plans[i].Map)
				view.SetStyle(style)
				title.TextStyle.Bold = true
				grid.Add(container.NewBorder(title, nil, nil, nil, view))
			}
			s.maps.Objects = []fyne.CanvasObject{grid}
			s.maps.Refresh()
		}
	})
}
