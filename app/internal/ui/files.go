package ui

import (
	"context"
	"errors"
	"maps"
	"path/filepath"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"greenup/app/internal/export"
	"greenup/app/internal/export/saved"
	"greenup/app/internal/intake"
	"greenup/app/internal/kit"
	"greenup/app/internal/layers"
	"greenup/app/internal/project"
	"greenup/app/internal/settings"
)

const folderKey = "folder"

var (
	layerExtensions = []string{
		".geojson", ".json", ".geojsonl", ".shp", ".zip", ".gpkg", ".gdb", ".fgb", ".kml", ".kmz",
	}
	tableExtensions  = []string{".csv", ".tsv", ".txt", ".xlsx", ".dbf", ".gpkg", ".gdb", ".seq", "._seq"}
	rasterExtensions = []string{".tif", ".tiff", ".mbtiles"}
)

// extensionsFor lists those of the files that an option takes.
func extensionsFor(o *settings.Option) []string {
	switch {
	case o == settings.Terrain || o == settings.Background:
		return rasterExtensions
	case o.Kind == settings.Files:
		return layerExtensions
	}
	return tableExtensions
}

func (w *window) choose(c kit.Chooser) {
	chosen := c.Chosen
	c.Folder, c.Chosen = w.app.Preferences().StringWithFallback(folderKey, "."), func(path string) {
		w.app.Preferences().SetString(folderKey, filepath.Dir(path))
		chosen(path)
	}
	for _, files := range w.recentFiles() {
		c.Recent = append(c.Recent, filepath.Dir(files[0]))
	}
	w.dialogs.Choose(c)
}

func (w *window) chooseFile() {
	w.choose(kit.Chooser{
		Title:      "Open blocks, a model or a project",
		Extensions: append([]string{saved.DocumentExtension, ".pri", ".lan", ".pin"}, layerExtensions...),
		Chosen:     func(path string) { w.openChosen([]string{path}) },
	})
}

func (w *window) dropped(uris []fyne.URI) {
	var files []string
	for _, uri := range uris {
		files = append(files, uri.Path())
	}
	switch {
	case len(files) == 0 || w.dialogs.Covered():
	case !slices.ContainsFunc(files, func(file string) bool { return !layers.IsRaster(file) }):
		w.settled(func() { w.addLayers("", files...) })
	default:
		w.openChosen(files)
	}
}

// openChosen opens a project file at once, and other files by way of the import step.
// A lesson leaves the plan as it is.
func (w *window) openChosen(files []string) {
	if w.openedLesson(files) {
		return
	}
	w.afterSaving(func() {
		if saved.IsDocument(files[0]) {
			w.open(files, nil)
		} else {
			w.showImport(files, nil, w.answers(files))
		}
	})
}

// open goes straight to the map, and falls back on the import step if the files need more said.
func (w *window) open(files []string, overrides settings.Settings) {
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
		return func() { w.opened(plan, files, set, false) }, err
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
// set is what it was read under, and imported says that the user has had a hand in that.
func (w *window) opened(plan *project.Plan, files []string, set settings.Settings, imported bool) {
	w.abandon()
	w.showWorkbench()
	if menu, ok := w.frame.Canvas().Focused().(*widget.PopUpMenu); ok { // its items are about the last forest
		menu.Dismiss()
	}
	if w.waiting, w.sheet = nil, (export.Options{}); w.now != nil {
		w.putBack()
	}
	answers := set.Over(nil)
	maps.DeleteFunc(answers, func(o *settings.Option, text string) bool { return plan.Sources.Settings[o] == text })
	path, dirty, news := "", imported, plan.Description()
	switch d := plan.Sources.Document; {
	case d == nil:
		w.remember(files, answers)
	case w.recovery.adopt(files[0]):
		path, dirty, news = d.StandsFor, true, "Recovered your unsaved work. "+news
	default:
		w.remember(files, nil)
		path, dirty = files[0], imported || len(answers) > 0
	}
	w.begin(&work{plan, plan.SavedScenarios()}, path, dirty)
	w.status.SetText(news)
	if slices.Contains(intake.Texts(plan.Warnings), project.DataChanged) {
		w.tell("The data has changed", project.DataChanged)
	}
	w.askToFetch()
	if d := plan.Sources.Document; plan.Treated() == 0 && (d == nil || d.Current == nil) {
		w.solve(unasked)
	}
}

// afterSaving goes on at once if nothing would be lost, and otherwise asks first.
func (w *window) afterSaving(proceed func()) {
	if w.now == nil || !w.unsaved() && !w.typing() {
		proceed()
		return
	}
	w.dialogs.Ask("Save your work?", "This plan has changes that are not saved in a project file.",
		kit.Answer{Label: "Discard", Do: proceed, Loses: true},
		kit.Answer{Label: "Save", Do: w.command(func() { w.save(proceed) })})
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
		Title:      "Save the project",
		Name:       w.fileName(saved.DocumentExtension),
		Extensions: []string{saved.DocumentExtension},
		Chosen:     func(path string) { w.saveTo(path, then) },
	})
}

// saveTo writes the work on show. A solve goes on.
func (w *window) saveTo(path string, then func()) {
	saving, opening := w.shown(), w.opening
	file := export.ProjectFile{Plan: saving.plan, Scenarios: saving.scenarios}
	w.write(func() error { return file.Write(path) }, w.written(func() {
		if w.opening == opening {
			w.saved, w.path = saving, path
		}
		if w.status.SetText("Saved " + path); w.solving() {
			w.status.SetText("Saved the best plan so far in " + path + ". The solve goes on.")
		}
		w.remember([]string{path}, nil)
		w.changed(onFile)
		then()
	}))
}
