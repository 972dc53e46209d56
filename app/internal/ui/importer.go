package ui

import (
	"context"
	"errors"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/dialog"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"greenup/app/internal/intake"
	"greenup/app/internal/kit"
	"greenup/app/internal/project"
	"greenup/app/internal/settings"
)

// An importer is the step between choosing files and the map. It shows what was found,
// and lets the user add files, match columns to fields, and say what the files do not.
type importer struct {
	w       *window
	dialog  *dialog.CustomDialog
	files   []string
	sources *intake.Sources
	forest  *intake.Forest
	plan    *project.Plan
	editing *project.Plan // the open plan whose data this is; nil for new files

	form           *form
	names          *widget.Label
	layers         *widget.CheckGroup
	columns        map[string]*widget.Select
	found, problem *widget.Label
	confirm        *widget.Button
	findings       *fyne.Container
	layerRow       fyne.CanvasObject
	tabs           *container.AppTabs
	land           *kit.Rows
	rules          *curveRules
	viewer         *viewer
	model          *modelStep
}

const noColumn = "(none)"

// matchable are the fields offered for matching, with their labels.
var matchable = [][2]string{
	{"id", "Id"}, {"age", "Age"}, {"established", "Year established"}, {"curve", "Yield curve"}, {"harvestable", "Harvestable"}, {"area_ha", "Area"},
	{"volume", "Volume in period 1"}, {"margin", "Margin in period 1"}, {"price", "Price"}, {"logging_cost", "Logging cost"},
	{"road", "Road"}, {"lock", "Lock"}, {"first_period", "First period"}, {"last_period", "Last period"},
	{"parent", "Leg's parent"}, {"cost", "Leg's cost"}, {"existing", "Leg exists"},
}

func (w *window) editData() {
	if w.now != nil {
		w.abandon()
		plan := w.now.plan
		w.showImport(plan.Sources.Files, plan.Sources, w.draft).editing = plan
	}
}

// showImport opens the step. sources and set are nil if the files have not been read yet.
func (w *window) showImport(files []string, sources *intake.Sources, set settings.Settings) *importer {
	m := &importer{
		w: w, files: files, sources: sources, names: kit.Line(""), found: kit.Paragraph(""), problem: kit.Paragraph(""),
		columns: map[string]*widget.Select{}, land: kit.NewRows(), viewer: newViewer(w),
	}
	m.form = newForm(w, func(settings.Settings) { m.refresh(typingPause) }, m.refuse)
	m.form.parts, m.rules = m.parts, newCurveRules(m.form)
	m.layers = widget.NewCheckGroup(nil, func(chosen []string) { m.form.set(settings.Layer, strings.Join(chosen, "\n")) })
	m.layers.Horizontal = true
	m.confirm = &widget.Button{Text: "Use this data", Importance: widget.HighImportance, OnTapped: m.accept}
	add := widget.NewButtonWithIcon("Add a layer…", theme.ContentAddIcon(), func() {
		w.choose(kit.Chooser{Title: "Add stands, roads or mills", Extensions: layerExtensions, Chosen: m.addFile})
	})
	options := container.NewVBox(
		m.form.section("Yields and prices", settings.Yields, settings.Price, settings.LoggingCost, settings.MinAge, settings.Periods, settings.Attributes),
		m.form.section("Units and years", settings.Units, settings.VolumeUnit, settings.BaseYear),
		m.form.section("Rotations and targets", settings.Rotations, settings.Treatments, settings.Targets, settings.OutputPrice),
		m.form.section("Roads", settings.Mill, settings.Propose, settings.RoadCost, settings.RoadSnap),
		m.form.section("Place and neighbours", settings.CRS, settings.Snap, settings.Corners, settings.MinBorder, settings.Within, settings.Neighbours),
	)
	m.findings = container.NewVBox(kit.Heading("What was found"), m.problem, m.found)
	land := container.NewVBox(
		m.form.section("Filters, one a line", settings.Where, settings.Reserve),
		m.form.section("Overlays", settings.Reserves, settings.Buffer, settings.Context), m.form.section("Large stands", settings.MaxBlock),
	)
	outcome := container.NewVBox(m.rules.content, kit.Heading("Land base"), m.land)
	m.tabs = container.NewAppTabs(
		container.NewTabItem("Columns and yields", container.NewGridWithColumns(2, kit.Scroll(m.columnForm()), kit.Scroll(options))),
		container.NewTabItem("Forest and reserves", container.NewGridWithColumns(2, kit.Scroll(land), kit.Scroll(outcome))),
		container.NewTabItem("Map and table", m.viewer.content),
	)
	m.model = newModelStep(m)
	m.tabs.OnSelected = func(*container.TabItem) { m.showLayers() }
	body := container.NewBorder(nil, nil, kit.Sized(kit.Scroll(m.findings), 320, 0), nil, m.tabs)
	m.layerRow = container.NewBorder(nil, nil, widget.NewLabel("Layers, if not all"), nil, container.NewHScroll(m.layers))
	m.layerRow.Hide()
	top := container.NewVBox(container.NewBorder(nil, nil, nil, add, m.names), m.layerRow, widget.NewSeparator())
	m.dialog = dialog.NewCustomWithoutButtons("Data and columns", container.NewBorder(top, nil, nil, nil, body), w.frame)
	m.dialog.SetButtons([]fyne.CanvasObject{widget.NewButton("Cancel", m.cancel), m.confirm})
	m.form.fill(set)
	m.dialog.Resize(fyne.NewSize(1120, 680))
	m.dialog.Show()
	m.refresh(0)
	return m
}

// parts names the layers of the files that hold several.
func (m *importer) parts() (parts []string) {
	for i := 0; m.sources != nil && i < len(m.sources.Layers); i++ {
		if l := m.sources.Layers[i]; l.Name != "" && !l.Table {
			parts = append(parts, l.File+":"+l.Name)
		}
	}
	return parts
}

// showLayers keeps the viewer up with the files, while it is on show.
func (m *importer) showLayers() {
	if m.sources != nil && m.tabs.Selected().Content == m.viewer.content {
		m.viewer.offer(m.sources, m.form.values)
	}
}

func (m *importer) columnForm() fyne.CanvasObject {
	rows := container.New(layout.NewFormLayout())
	for _, field := range matchable {
		name := field[0]
		m.columns[name] = widget.NewSelect(nil, func(column string) {
			if column == noColumn {
				column = ""
			} else if name == "volume" || name == "margin" {
				column = strings.TrimSuffix(column, "1")
			}
			m.chooseColumn(name, column)
		})
		m.columns[name].PlaceHolder = noColumn
		rows.Add(widget.NewLabel(field[1]))
		rows.Add(m.columns[name])
	}
	return container.NewVBox(kit.Heading("Columns"), rows)
}

func (m *importer) chooseColumn(field, column string) {
	chosen := m.form.values.Columns()
	chosen[field] = column
	var lines []string
	for _, name := range slices.Sorted(maps.Keys(chosen)) {
		lines = append(lines, name+"="+chosen[name])
	}
	m.form.set(settings.Field, strings.Join(lines, "\n"))
}

func (m *importer) addFile(path string) {
	if m.sources != nil {
		m.files = m.sources.Files
	}
	m.files, m.sources = append(slices.Clip(m.files), path), nil
	m.refresh(0)
}

// refresh reads and surveys as far as the files and settings allow.
func (m *importer) refresh(pause time.Duration) {
	m.plan = nil
	m.confirm.Disable()
	var names []string
	for _, file := range m.files {
		names = append(names, filepath.Base(file))
	}
	m.names.SetText(strings.Join(names, ", "))
	files, sources, forest, set := m.files, m.sources, m.forest, m.form.values
	m.w.start("Reading", func(ctx context.Context, post func(func())) (func(), error) {
		time.Sleep(pause)
		var err error
		read := sources == nil
		if read {
			if sources, err = intake.Read(ctx, files, intake.EstateDemo); err != nil {
				return nil, err
			}
			set = set.Over(sources.Settings)
		}
		forest, plan, err := survey(ctx, sources, forest, set, m.w.reporter(post))
		blocks := forest
		if blocks == nil { // the columns can still be offered
			blocks, _ = intake.SurveyColumns(ctx, sources, set)
		}
		return func() {
			if m.sources, m.forest, m.plan = sources, forest, plan; read {
				m.form.fill(set)
			}
			m.show(blocks, err)
		}, ctx.Err()
	}).failed = m.refuse
}

func (m *importer) show(blocks *intake.Forest, err error) {
	m.form.filling = true
	defer func() { m.form.filling = false }()
	m.layers.Options = m.sources.LayerNames()
	if len(m.layers.Options) > 1 && !m.layerRow.Visible() {
		m.layerRow.Show()
		m.dialog.Refresh()
	}
	m.layers.SetSelected(m.form.values.List(settings.Layer))
	for name, choice := range m.columns {
		if blocks != nil {
			choice.Options, choice.Selected = append([]string{noColumn}, blocks.ColumnsFor(name)...), blocks.Column(name)
			choice.Refresh()
		}
	}
	var lines []string
	if m.plan != nil {
		if lines = append(intake.Texts(m.plan.Warnings), m.plan.Notes...); m.plan.Model != nil { // its notes say what was understood
			lines = slices.Concat(m.plan.Notes[:1], intake.Texts(m.plan.Warnings), m.plan.Notes[1:])
		}
	} else if refusal, ok := errors.AsType[*intake.Refusal](err); ok {
		lines = append(intake.Texts(refusal.Warnings), refusal.Notes...)
	}
	unit := m.form.values.Units()
	if f := m.forest; f != nil {
		if lines, unit = slices.Insert(lines, 0, f.Description()+"."), f.Units; f.Mapped() {
			lines = append(lines, "CRS: "+f.CRSName()+".", f.Roads.Account)
		}
		if f.Yields != nil {
			m.rules.offer(f.Yields.Names())
		}
	}
	m.model.show(blocks)
	m.found.SetText(m.plainly(strings.Join(lines, "\n\n")))
	m.form.relabel(unit)
	m.land.Set(landRows(m.plan))
	m.showLayers()
	m.refuse(err)
	m.tabs.Refresh()
}

func (m *importer) plainly(text string) string { return inWindowWords(text, m.files, m.form.values) }

// refuse shows why the data cannot be used yet, or that it can if err is nil.
func (m *importer) refuse(err error) {
	if err == nil {
		err = m.form.problem()
	}
	if enable(m.confirm, err == nil); err != nil {
		kit.Say(m.problem, m.plainly(err.Error()), widget.DangerImportance)
	} else {
		kit.Say(m.problem, "Ready to plan.", widget.SuccessImportance)
	}
	m.findings.Refresh()
}

// inWindowWords names settings in a message by their labels, not their flags, and files without their folders.
func inWindowWords(text string, files []string, set settings.Settings) string {
	pairs := []string{"--mill X,Y", "“" + settings.Mill.Label + "”"}
	for _, field := range matchable {
		name := "“" + field[1] + "” under Columns"
		pairs = append(pairs, "--field "+field[0]+"=COLUMN", name, "--field "+field[0]+"= ", noColumn+" for "+name+" ")
	}
	pairs = append(pairs, "--field chooses", "Columns chooses", "--field yield=NAME", "“Volume” under Columns", "--field yield=LABEL", "“Volume” under Columns")
	// The longer of two flags that begin alike must be tried first.
	for _, o := range slices.SortedFunc(slices.Values(settings.All), func(a, b *settings.Option) int { return len(b.Name) - len(a.Name) }) {
		if files = append(slices.Clip(files), set.Paths(o)...); o.Label != "" {
			pairs = append(pairs, "--"+o.Name, "“"+set.Units().Label(o.Label)+"”")
		}
	}
	for _, file := range files {
		pairs = append(pairs, file, filepath.Base(file))
	}
	return strings.NewReplacer(pairs...).Replace(text)
}

func (m *importer) cancel() {
	m.dialog.Hide()
	if m.w.abandon(); m.w.now == nil {
		m.w.open(nil, nil)
	}
}

func (m *importer) accept() {
	m.dialog.Hide()
	if m.editing == nil {
		m.w.opened(m.plan, m.files)
	} else if m.sources != m.editing.Sources || !maps.Equal(m.plan.Settings, m.editing.Settings) {
		m.w.commit(m.plan.WithLocks(m.editing.Locks).Carry(m.editing))
	}
}
