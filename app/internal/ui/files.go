package ui

import (
	"context"
	"errors"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/dialog"
	"fyne.io/fyne/v2/widget"

	"greenup/app/internal/export"
	"greenup/app/internal/export/saved"
	"greenup/app/internal/intake"
	"greenup/app/internal/kit"
	"greenup/app/internal/project"
	"greenup/app/internal/settings"
)

const (
	recentKey  = "recent"
	folderKey  = "folder"
	mostRecent = 8
)

var (
	layerExtensions = []string{".geojson", ".json", ".geojsonl", ".shp", ".zip", ".gpkg", ".gdb", ".fgb", ".kml", ".kmz"}
	tableExtensions = []string{".csv", ".tsv", ".txt", ".xlsx", ".dbf", ".gpkg", ".gdb", ".seq", "._seq"}
)

func (w *window) choose(c kit.Chooser) {
	chosen := c.Chosen
	c.Folder, c.Chosen = w.app.Preferences().StringWithFallback(folderKey, "."), func(path string) {
		w.app.Preferences().SetString(folderKey, filepath.Dir(path))
		chosen(path)
	}
	c.Show(w.frame)
}

func (w *window) chooseFile() {
	w.choose(kit.Chooser{
		Title: "Open blocks, a model or a project", Extensions: append([]string{saved.DocumentExtension, ".pri", ".lan", ".pin"}, layerExtensions...),
		Chosen: func(path string) { w.openChosen([]string{path}) },
	})
}

func (w *window) dropped(uris []fyne.URI) {
	var files []string
	for _, uri := range uris {
		files = append(files, uri.Path())
	}
	if len(files) > 0 && w.frame.Canvas().Overlays().Top() == nil {
		w.openChosen(files)
	}
}

// openChosen opens a project file at once, and other files by way of the import step.
func (w *window) openChosen(files []string) {
	w.afterSaving(func() {
		if saved.IsDocument(files[0]) {
			w.open(files, nil)
		} else {
			w.showImport(files, nil, nil)
		}
	})
}

// open goes straight to the map, and falls back on the import step if the files need more said.
func (w *window) open(files []string, overrides settings.Settings) {
	w.load(files, overrides, func(plan *project.Plan) { w.opened(plan, files) })
}

func (w *window) load(files []string, overrides settings.Settings, loaded func(*project.Plan)) {
	j := w.start("Reading", func(ctx context.Context, post func(func())) (func(), error) {
		sources, err := intake.Read(ctx, files, intake.EstateDemo)
		if err != nil {
			return nil, err
		}
		set := overrides.Over(sources.Settings)
		_, plan, err := survey(ctx, sources, nil, set, w.reporter(post))
		if err != nil && ctx.Err() == nil {
			return func() { w.showImport(files, sources, set) }, nil
		}
		return func() { loaded(plan) }, err
	})
	j.stopped = func() { // the window is never left empty
		if w.now == nil && len(files) > 0 {
			w.open(nil, nil)
		}
	}
	j.failed = func(err error) {
		w.showError(err)
		j.stopped()
	}
}

// survey takes sources as far toward a plan as it can, reusing a forest that is still good.
func survey(
	ctx context.Context, sources *intake.Sources, forest *intake.Forest, set settings.Settings, report intake.Reporter,
) (*intake.Forest, *project.Plan, error) {
	var err error
	if forest == nil || forest.Sources != sources || !forest.Serves(set) {
		if forest, err = intake.Survey(ctx, sources, set, report); err != nil {
			return nil, nil, err
		}
	}
	p, err := project.Pose(forest, set, sources.Locks())
	if err != nil {
		return forest, nil, err
	}
	plan, err := p.SavedPlan()
	if errors.Is(err, project.ErrNoSchedule) {
		return forest, p.Plan(nil), nil
	}
	return forest, plan, err
}

// opened shows a newly read plan, and solves if it came with no schedule.
func (w *window) opened(plan *project.Plan, files []string) {
	path := ""
	if plan.Sources.Document != nil {
		path = files[0]
	}
	w.showWorkbench()
	w.begin(plan, plan.Sources.Schedules(), path)
	w.status.SetText(plan.Description())
	w.remember(files)
	if slices.Contains(intake.Texts(plan.Warnings), project.DataChanged) {
		w.tell("The data has changed", project.DataChanged)
	}
	if plan.Treated() == 0 {
		w.solve(unasked)
	}
}

func (w *window) remember(files []string) {
	if len(files) == 0 {
		return
	}
	absolute := make([]string, len(files))
	for i, file := range files {
		absolute[i], _ = filepath.Abs(file) // the file has just been read
	}
	entry := strings.Join(absolute, "\n")
	recent := slices.DeleteFunc(slices.Clone(w.app.Preferences().StringList(recentKey)), func(e string) bool { return e == entry })
	w.app.Preferences().SetStringList(recentKey, append([]string{entry}, recent[:min(len(recent), mostRecent-1)]...))
	w.setMenu()
}

// afterSaving goes on at once if nothing would be lost, and otherwise asks first.
func (w *window) afterSaving(proceed func()) {
	if !w.unsaved() {
		proceed()
		return
	}
	d := dialog.NewCustomWithoutButtons("Save your work?", widget.NewLabel("This plan has changes that are not saved in a project file."), w.frame)
	then := func(action func()) func() {
		return func() {
			d.Hide()
			action()
		}
	}
	d.SetButtons([]fyne.CanvasObject{
		widget.NewButton("Cancel", d.Hide), widget.NewButton("Discard", then(proceed)),
		&widget.Button{Text: "Save", Importance: widget.HighImportance, OnTapped: then(func() { w.save(proceed) })},
	})
	d.Show()
}

func (w *window) save(then func()) {
	if w.path == "" {
		w.saveAs(then)
	} else {
		w.saveTo(w.path, then)
	}
}

func (w *window) fileName(suffix string) string {
	if files := w.now.plan.Sources.Files; len(files) == 0 {
		return "demo" + suffix
	}
	return w.now.plan.Sources.Title() + suffix
}

func (w *window) saveAs(then func()) {
	w.choose(kit.Chooser{
		Title: "Save the project", Name: w.fileName(saved.DocumentExtension), Extensions: []string{saved.DocumentExtension},
		Chosen: func(path string) { w.saveTo(path, then) },
	})
}

func (w *window) saveTo(path string, then func()) {
	w.abandon()
	saving := w.now
	w.aside(func() (func(), error) {
		return func() {
			if w.now.plan.Sources == saving.plan.Sources {
				w.saved, w.path = saving, path
			}
			w.status.SetText("Saved " + path)
			w.remember([]string{path})
			w.changed(onFile)
			then()
		}, export.WriteProject(saving.plan, saving.named, path)
	})
}
