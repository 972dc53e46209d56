package ui

import (
	"fmt"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/widget"

	"greenup/app/internal/intake"
	"greenup/app/internal/kit"
	"greenup/app/internal/settings"
)

// A modelStep takes the place of the importer's growthStep where a Woodstock or Patchworks model
// brings the yields and the rules.
type modelStep struct {
	m                *importer
	content, columns *fyne.Container
	scenario         *widget.Select
	hint             *widget.Label
}

const byName = "(find it)"

func newModelStep(m *importer) *modelStep {
	s := &modelStep{
		m:        m,
		scenario: widget.NewSelect(nil, nil),
		columns:  container.New(layout.NewFormLayout()),
		hint:     kit.Paragraph(""),
	}
	s.scenario.PlaceHolder, s.scenario.OnChanged = "It has no scenarios", func(name string) {
		m.form.set(settings.Scenario, map[bool]string{true: name}[s.scenario.SelectedIndex() > 0])
	}
	s.content = container.NewVBox(kit.Heading("2. The model's run"), s.scenario,
		m.form.section("", settings.Schedule, settings.Greenup),
		kit.Heading("3. Its columns"), s.hint, s.columns)
	s.content.Hide()
	return s
}

// show offers the model's choices, if there is one. The forest is nil if that cannot be read.
func (s *modelStep) show(f *intake.Forest) {
	m := s.m
	if s.content.Hidden = !m.sources.HasModel(); s.content.Hidden || f == nil {
		return
	}
	s.scenario.Options, s.scenario.Selected = scenarios(f)
	kit.Enable(s.scenario, s.scenario.Options != nil)
	s.scenario.Refresh()
	m.form.suggest(f.Settings, settings.Periods, settings.PeriodYears, settings.Greenup)
	s.columns.Objects = nil
	s.choose("Volume", "yield", f.Model.Yields)
	switch {
	case !f.Mapped():
		s.hint.SetText("There is no map. Add one under step 1 to plan the model on its stands, with green-up.")
	case f.Model.ByID:
		s.hint.SetText("The map gives the model's blocks their shapes.")
		s.choose("Block id", "id", f.ColumnsFor("id"))
	default:
		s.hint.SetText("The map's stands are planned whole, in the place of AREAS.")
		for theme := 1; theme <= f.Model.Themes; theme++ {
			s.choose(fmt.Sprint("Theme ", theme), fmt.Sprint("theme", theme), f.ColumnsFor("theme"))
		}
		s.choose("Age", "age", f.ColumnsFor("age"))
	}
	s.columns.Refresh()
}

func (s *modelStep) choose(label, field string, options []string) {
	choice := &widget.Select{Options: append([]string{byName}, options...), Selected: byName}
	if chosen := s.m.form.values.Columns()[field]; slices.Contains(options, chosen) {
		choice.Selected = chosen
	}
	choice.OnChanged = func(column string) {
		s.m.columns.choose(field, map[bool]string{true: column}[column != byName])
	}
	s.columns.Objects = append(s.columns.Objects, kit.Sized(widget.NewLabel(label), labelWidth, 0), choice)
}
