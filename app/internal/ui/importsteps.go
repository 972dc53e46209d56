package ui

import (
	"context"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/widget"

	"greenup/app/internal/intake"
	"greenup/app/internal/kit"
	"greenup/app/internal/settings"
)

const noColumn = "(none)"

// A matchable is a field that the user can give a column to.
type matchable struct{ name, label string }

var (
	growthFields = []matchable{{"age", "Age"}, {"curve", "Yield curve"}, {"harvestable", "Harvestable"}}
	rareFields   = []matchable{
		{"id", "Id"},
		{"established", "Year established"},
		{"area_ha", "Area"},
		{"volume", "Volume in period 1"},
		{"margin", "Margin in period 1"},
		{"price", "Price"},
		{"logging_cost", "Logging cost"},
		{"road", "Road"},
		{"lock", "Lock"},
		{"first_period", "First period"},
		{"last_period", "Last period"},
		{"parent", "Leg's parent"},
		{"cost", "Leg's cost"},
		{"existing", "Leg exists"},
	}
)

// columnChoices match fields to columns, each of which is listed with some of its values.
type columnChoices struct {
	m       *importer
	selects map[string]*widget.Select
	listed  map[string][]string // by field: the column of each option
}

func newColumnChoices(m *importer) *columnChoices {
	return &columnChoices{m: m, selects: map[string]*widget.Select{}, listed: map[string][]string{}}
}

func (c *columnChoices) rows(fields ...matchable) fyne.CanvasObject {
	rows := container.New(layout.NewFormLayout())
	for _, field := range fields {
		choice := &widget.Select{PlaceHolder: noColumn}
		choice.OnChanged = func(string) {
			column := c.listed[field.name][choice.SelectedIndex()]
			if c.m.viewer.colourBy(column); field.name == "volume" || field.name == "margin" {
				column = strings.TrimSuffix(column, "1")
			}
			c.choose(field.name, column)
		}
		c.selects[field.name] = choice
		rows.Add(kit.Sized(widget.NewLabel(field.label), labelWidth, 0))
		rows.Add(choice)
	}
	return rows
}

func (c *columnChoices) choose(field, column string) {
	chosen := c.m.form.values.Columns()
	chosen[field] = column
	var lines []string
	for _, name := range slices.Sorted(maps.Keys(chosen)) {
		lines = append(lines, name+"="+chosen[name])
	}
	c.m.form.set(settings.Field, strings.Join(lines, "\n"))
}

func (c *columnChoices) show(f *intake.Forest) {
	if f == nil {
		return
	}
	for field, choice := range c.selects {
		c.listed[field], choice.Options, choice.Selected = []string{""}, []string{noColumn}, ""
		for _, column := range f.ColumnsFor(field) {
			option := oneLine(column) + ":  " + shorten(oneLine(strings.Join(f.Samples(field, column), ", ")), 40)
			c.listed[field], choice.Options = append(c.listed[field], column), append(choice.Options, option)
			if column == f.Column(field) {
				choice.Selected = option
			}
		}
		choice.Refresh()
	}
}

// A growthStep asks how the stands grow and what their wood is worth, and says which of that is needed next.
type growthStep struct {
	m                      *importer
	content, offers, money *fyne.Container
	own                    *widget.Label
	searching              errand
	searched               string // the file beside which yield tables were looked for
	led                    bool   // the keyboard has been put in the price
}

func newGrowthStep(m *importer) *growthStep {
	s := &growthStep{
		m:      m,
		offers: container.NewVBox(),
		own:    kit.Paragraph("The blocks carry their own volumes and margins, so they need no yield table."),
	}
	s.money = m.form.section("3. What the wood is worth", settings.Price, settings.LoggingCost, settings.MinAge)
	s.content = container.NewVBox(kit.Heading("2. How the stands grow"), s.own,
		m.form.section("", settings.Yields), s.offers, m.columns.rows(growthFields...), s.money)
	s.own.Hide()
	return s
}

func (s *growthStep) show() {
	m, f := s.m, s.m.forest
	if s.content.Hidden = m.sources.HasModel(); f == nil || s.content.Hidden {
		return
	}
	valued := f.Yields == nil && f.Column("volume") != ""
	s.own.Hidden, s.money.Hidden, s.offers.Hidden = !valued, valued, valued || f.Yields != nil
	if m.plan != nil || valued || m.form.problem() != nil {
		return
	}
	set := m.form.values
	_, curveChosen := set.Columns()["curve"]
	ask := func(text string) { kit.Say(m.prompt, "Next: "+text, widget.HighImportance) }
	switch {
	case f.Yields == nil:
		ask("how do the stands grow? Choose a yield table, which gives the volume by age of each curve.")
		s.search()
	case f.Column("age") == "" && f.Column("established") == "":
		ask("which column holds the stands' age?")
	case f.Column("age") == "": // the reason on show says what is needed
	case f.Column("curve") == "" && len(f.Yields.Volume) > 1 && !set.Has(settings.CurveRules):
		ask("which column names each stand's curve? If none does, use “Curves by rule”.")
		if column := f.LikelyCurves(); column != "" && !curveChosen {
			m.viewer.colourBy(column)
			m.columns.choose("curve", column)
		}
	case f.Column("price") == "" && !set.Has(settings.Price) &&
		!set.Has(settings.Maximise) && !set.Has(settings.OutputPrice):
		ask(f.Units.Label("what does a m³ of wood fetch? Type its price, and check the columns under step 2."))
		if canvas := m.w.frame.Canvas(); !s.led && m.w.typist() == nil {
			s.led = true
			canvas.Focus(m.form.entries[settings.Price])
		}
	}
}

// search offers the yield tables that lie beside the stands.
func (s *growthStep) search() {
	files := s.m.sources.Files
	if len(files) == 0 || s.searched == files[0] {
		return
	}
	s.searched = files[0]
	s.m.w.run(&s.searching, func(ctx context.Context) func() {
		paths := intake.YieldTablesBeside(ctx, files[0])
		return func() {
			s.offers.Objects = nil
			for _, path := range paths {
				s.offers.Add(widget.NewButton("Use "+shorten(filepath.Base(path), 40), func() {
					s.m.form.set(settings.Yields, path)
					s.m.form.fill(s.m.form.values)
				}))
			}
			s.m.body.Refresh()
		}
	})
}
