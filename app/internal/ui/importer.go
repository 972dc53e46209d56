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
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
	"github.com/paulmach/orb"

	"greenup/app/internal/intake"
	"greenup/app/internal/kit"
	"greenup/app/internal/project"
	"greenup/app/internal/settings"
)

// An importer is the step between choosing files and the map. It shows the data, asks for
// the next thing that a plan needs, and keeps the rare settings folded away. A solve goes on behind it.
type importer struct {
	w       *window
	dialog  *kit.Dialog
	files   []string
	sources *intake.Sources
	forest  *intake.Forest
	blocks  *intake.Forest // the forest, or as much of it as could be surveyed
	plan    *project.Plan
	editing *project.Plan // the open plan whose data this is; nil for new files
	reading errand
	edited  bool

	form           *form
	body, fileList *fyne.Container
	layers         *widget.CheckGroup
	prompt, found  *widget.Label
	confirm        *widget.Button
	land           *kit.Rows
	more           *widget.Accordion
	columns        *columnChoices
	growth         *growthStep
	model          *modelStep
	rules          *curveRules
	viewer         *viewer
}

func (w *window) editData() {
	plan := w.now.plan
	w.showImport(plan.Sources.Files, plan.Sources, w.draft).editing = plan
}

// showImport opens the step. sources is nil if the files have not been read yet.
func (w *window) showImport(files []string, sources *intake.Sources, set settings.Settings) *importer {
	m := &importer{
		w:        w,
		files:    files,
		sources:  sources,
		fileList: container.NewVBox(),
		prompt:   kit.Paragraph(""),
		found:    kit.Paragraph(""),
		land:     kit.NewRows(),
		viewer:   newViewer(w),
	}
	if w.importer = m; w.now != nil && sources == w.now.plan.Sources {
		m.forest = w.now.plan.Forest
	}
	m.form = newForm(w, func(settings.Settings) { m.change(typingPause) }, func() { m.refuse(m.form.problem()) })
	m.form.parts, m.rules, m.columns = m.parts, newCurveRules(m.form), newColumnChoices(m)
	m.growth, m.model = newGrowthStep(m), newModelStep(m)
	m.viewer.view.OnMenu = m.offerMill
	m.layers = widget.NewCheckGroup(nil, func(chosen []string) {
		m.form.set(settings.Layer, strings.Join(chosen, "\n"))
	})
	m.layers.Hide()
	m.confirm = &widget.Button{Text: "Use this data", Importance: widget.HighImportance, OnTapped: m.accept}
	add := widget.NewButtonWithIcon("Add roads, mills or a map…", theme.ContentAddIcon(), func() {
		w.choose(kit.Chooser{
			Title:      "Add stands, roads or mills",
			Extensions: layerExtensions,
			Chosen: func(path string) {
				m.setFiles(append(slices.Clip(m.dataFiles()), path))
			},
		})
	})
	m.more = m.rareSettings()
	steps := container.NewVBox(kit.Heading("1. Your files"), m.fileList, m.layers, add,
		m.growth.content, m.model.content, kit.Heading("If you need them"), m.more)
	findings := container.NewVBox(kit.Heading("What was found"), m.found, m.land)
	m.prompt.TextStyle.Bold = true
	m.body = container.NewBorder(container.NewVBox(m.prompt, widget.NewSeparator()), nil,
		kit.Sized(kit.Scroll(steps), 400, 0), kit.Sized(kit.Scroll(findings), 270, 0), m.viewer.content)
	m.dialog = &kit.Dialog{
		Title: "Data and columns", Content: m.body, Size: fyne.NewSize(1240, 700), Buttons: []*widget.Button{m.confirm},
		Cancelled: m.cancelled, Edited: func() bool { return m.edited },
	}
	m.form.fill(set)
	w.dialogs.Show(m.dialog)
	m.refresh(0)
	return m
}

func (m *importer) rareSettings() *widget.Accordion {
	fold := func(title string, options ...*settings.Option) *widget.AccordionItem {
		return widget.NewAccordionItem(title, m.form.section("", options...))
	}
	return widget.NewAccordion(
		fold("Forest and reserves",
			settings.Where, settings.Reserve, settings.Reserves, settings.Buffer, settings.MaxBlock),
		widget.NewAccordionItem("Curves by rule", m.rules.content),
		widget.NewAccordionItem("Other columns",
			container.NewVBox(m.form.section("", settings.Attributes), m.columns.rows(rareFields...))),
		fold("Units and years",
			settings.Units, settings.VolumeUnit, settings.BaseYear, settings.Periods, settings.PeriodYears),
		fold("Rotations and targets", settings.Rotations, settings.Treatments, settings.Targets, settings.OutputPrice),
		fold("Terrain and context", settings.Terrain, settings.Context),
		fold("Roads", settings.Mill, settings.Propose, settings.RoadCost, settings.RoadSnap),
		fold("Place and neighbours",
			settings.CRS, settings.Snap, settings.Corners, settings.MinBorder, settings.Within, settings.Neighbours),
	)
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

// dataFiles are those of layers and models.
// Once the files are read, any tables and project file among them are in the settings.
func (m *importer) dataFiles() []string {
	if m.sources != nil {
		return m.sources.Files
	}
	return m.files
}

func (m *importer) setFiles(files []string) {
	m.files, m.sources = files, nil
	m.change(0)
}

func (m *importer) showFiles() {
	files := m.dataFiles()
	m.fileList.Objects = nil
	for i, file := range files {
		remove := widget.NewButtonWithIcon("", theme.CancelIcon(), func() {
			m.setFiles(slices.Delete(slices.Clone(files), i, i+1))
		})
		remove.Importance, remove.Hidden = widget.LowImportance, len(files) == 1
		m.fileList.Add(container.NewBorder(nil, nil, nil, remove, kit.Line(filepath.Base(file))))
	}
}

// offerMill answers a right click on the map.
// A mill is given in the blocks' coordinates, so the layer on show must be in those.
func (m *importer) offerMill(_ int, at orb.Point, where fyne.Position) {
	sight := m.viewer.sight
	if sight == nil || m.blocks == nil {
		return
	}
	m.w.popUp(where, &fyne.MenuItem{
		Label:    "Place a mill here",
		Disabled: sight.Ground.CRSName() != m.blocks.CRSName(),
		Action: func() {
			m.form.set(settings.Mill, sight.Ground.PlaceMill(m.form.values, at)[settings.Mill])
			m.form.fill(m.form.values)
			m.viewer.view.Sketch(orb.LineString{at})
		},
	})
}

func (m *importer) change(wait time.Duration) {
	m.edited = true
	m.refresh(wait)
}

// refresh reads and surveys as far as the files and settings allow.
func (m *importer) refresh(wait time.Duration) {
	m.plan = nil
	m.confirm.Disable()
	m.showFiles()
	files, sources, forest, set := m.files, m.sources, m.forest, m.form.values
	m.w.run(&m.reading, func(ctx context.Context) func() {
		if pause(ctx, wait); ctx.Err() != nil {
			return nil
		}
		report := func(step string, _ float64) {
			m.w.deliver(func() {
				if ctx.Err() == nil {
					kit.Say(m.prompt, step+"…", widget.MediumImportance)
				}
			})
		}
		var err error
		read := sources == nil
		if read {
			report("Reading", 0)
			if sources, err = intake.Read(ctx, files, intake.EstateDemo); err != nil {
				return func() { m.refuse(err) }
			}
			set = set.Over(sources.Settings)
		}
		forest, plan, err := survey(ctx, sources, forest, set, report)
		blocks := forest
		if blocks == nil { // the columns can still be offered
			blocks, _ = intake.SurveyColumns(ctx, sources, set)
		}
		return func() {
			if m.sources, m.forest, m.plan = sources, forest, plan; read {
				m.form.fill(set)
			}
			m.show(blocks, err)
		}
	})
}

func (m *importer) show(blocks *intake.Forest, err error) {
	m.form.filling = true
	m.layers.Options = m.sources.LayerNames()
	m.layers.Hidden = len(m.layers.Options) < 2
	m.layers.SetSelected(m.form.values.List(settings.Layer))
	m.form.filling = false
	unit := m.form.values.Units()
	if f := m.forest; f != nil {
		if unit = f.Units; f.Yields != nil {
			m.rules.offer(f.Yields.Names())
		}
	}
	m.blocks = blocks
	m.showFiles()
	m.columns.show(blocks)
	m.model.show(blocks)
	m.found.SetText(m.plainly(strings.Join(m.findings(err), "\n\n")))
	m.form.relabel(unit)
	m.land.Set(landRows(m.plan))
	m.viewer.offer(m.sources, m.form.values)
	m.refuse(err)
	m.growth.show()
	m.body.Refresh()
}

// findings lists what was taken for what, and every doubt, as far as the reading came.
func (m *importer) findings(err error) (lines []string) {
	if m.plan != nil {
		if lines = append(intake.Texts(m.plan.Warnings), m.plan.Notes...); m.plan.Model != nil {
			// Its notes say what was understood.
			lines = slices.Concat(m.plan.Notes[:1], intake.Texts(m.plan.Warnings), m.plan.Notes[1:])
		}
	} else if refusal, ok := errors.AsType[*intake.Refusal](err); ok {
		lines = append(intake.Texts(refusal.Warnings), refusal.Notes...)
	}
	if f := m.forest; f != nil {
		if lines = slices.Insert(lines, 0, f.Description()+"."); f.Mapped() {
			lines = append(lines, "CRS: "+f.CRSName()+".", f.Roads.Account)
		}
	}
	return lines
}

func (m *importer) plainly(text string) string { return inWindowWords(text, m.files, m.form.values) }

// refuse shows why the data cannot be used yet, or that it can if err is nil.
func (m *importer) refuse(err error) {
	if problem := m.form.problem(); problem != nil {
		err = problem
	}
	if kit.Enable(m.confirm, err == nil); err != nil {
		kit.Say(m.prompt, shorten(oneLine(m.plainly(err.Error())), 520), widget.DangerImportance)
	} else {
		kit.Say(m.prompt, "Ready to plan.", widget.SuccessImportance)
	}
	m.body.Refresh()
}

func (m *importer) cancelled() {
	if m.reading.drop(); m.w.now == nil {
		m.w.open(nil, nil)
	}
}

func (m *importer) accept() {
	m.dialog.Close()
	switch w := m.w; {
	case m.editing == nil:
		w.opened(m.plan, m.files, m.form.values, m.edited)
	case m.sources != m.editing.Sources || !maps.Equal(m.plan.Settings, m.editing.Settings):
		w.abandon()
		w.commit(m.plan.WithLocks(m.editing.Locks).Carry(w.now.plan).Relocked(m.editing.Problem.Periods))
	}
}
