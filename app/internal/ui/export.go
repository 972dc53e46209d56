package ui

import (
	"path/filepath"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/widget"

	"greenup/app/internal/export"
	"greenup/app/internal/intake"
	"greenup/app/internal/kit"
)

type exportFormat struct {
	label, suffix string
	options       export.Options
}

var exportFormats = []exportFormat{
	{label: "GeoJSON", suffix: "-plan.geojson"},
	{label: "GeoJSON in the blocks' CRS", suffix: "-plan.geojson", options: export.Options{KeepCRS: true}},
	{label: "GeoPackage, styled for QGIS", suffix: "-plan.gpkg"},
	{label: "Excel workbook", suffix: "-plan.xlsx"},
	{label: "CSV by block", suffix: "-blocks.csv"},
	{label: "CSV by period", suffix: "-periods.csv", options: export.Options{ByPeriod: true}},
	{label: "Map sheet as PDF", suffix: "-sheet.pdf"},
	{label: "Map as PNG", suffix: "-map.png"},
	{label: "Map as SVG", suffix: "-map.svg"},
	{label: "Playback as GIF", suffix: "-playback.gif", options: export.Options{Width: 1024, Height: 768}},
	{label: "Report as HTML", suffix: "-report.html"},
}

// offerExports lists the formats under a button.
func (w *window) offerExports(button fyne.CanvasObject) {
	w.popUp(w.app.Driver().AbsolutePositionForObject(button).AddXY(0, button.Size().Height), w.exportMenu().Items...)
}

// exportSchedule writes the plan of a model in that model's own format.
func (w *window) exportSchedule() {
	plan := w.plan()
	if plan.Model == nil {
		w.tell("There is no model",
			"A schedule is written for a Woodstock or Patchworks model. "+
				"“CSV by block” lists the treatments of any plan.")
		return
	}
	w.exportWith("Export the "+plan.Model.Program+" schedule", "-schedule"+plan.Model.About.Schedule,
		func(path string) error { return export.WriteSchedule(plan, path) })
}

// export writes the plan on show, with the map's colours and layers. The report compares it with the scenarios.
func (w *window) export(f exportFormat) {
	plan, scenarios := w.plan(), w.now.scenarios
	if export.CheckMap(plan.Forest, f.suffix) != nil {
		w.tell("There is no map",
			f.label+" needs the model's stands. Add them under “Data…”, or export the schedule, a table or the report.")
		return
	}
	f.options.View = themed(plan, w.mapView(), w.colourBy)
	f.options.View.Selected, f.options.View.Dark = nil, false
	name := func() {
		w.exportWith("Export "+f.label, f.suffix, func(path string) (err error) {
			if filepath.Ext(f.suffix) == ".html" {
				if f.options.Scenarios, err = scenarios.Restore(w.ctx, plan.Project, intake.Unreported); err != nil {
					return err
				}
			}
			return export.Write(plan, path, f.options)
		})
	}
	if filepath.Ext(f.suffix) == ".pdf" {
		w.askSheet(&f.options, name)
	} else {
		name()
	}
}

// askSheet asks how a map sheet is to be laid out, starting from the last answers.
func (w *window) askSheet(o *export.Options, then func()) {
	last := w.sheet
	title, credit := kit.Entry(last.Title, w.plan().Sources.Title()), kit.Entry(last.Credit, "Whose data it is")
	paper := &widget.Select{
		Options:     export.Papers(),
		Selected:    last.Paper,
		PlaceHolder: map[bool]string{false: "A4", true: "Letter"}[w.plan().Units.US],
	}
	orientation := &widget.Select{Options: export.Orientations(), Selected: last.Orientation, PlaceHolder: "auto"}
	byPeriod := &widget.Check{Text: "One sheet for each period", Checked: last.ByPeriod}
	rows := container.New(layout.NewFormLayout(),
		widget.NewLabel("Title"), title,
		widget.NewLabel("Credit"), credit,
		widget.NewLabel("Paper"), paper,
		widget.NewLabel("Orientation"), orientation,
		widget.NewLabel(""), byPeriod)
	dialog := &kit.Dialog{Title: "Map sheet", Content: rows, Focus: title, Size: fyne.NewSize(480, 0)}
	w.dialogs.Offer(dialog, kit.Answer{Label: "Next…", Do: func() {
		o.Title, o.Paper, o.Orientation, o.ByPeriod = title.Text, paper.Selected, orientation.Selected, byPeriod.Checked
		o.Credit = credit.Text
		w.sheet = *o
		then()
	}})
}

// exportWith asks for a name that ends like the suffix, or in one of some other extensions, and writes that file.
func (w *window) exportWith(title, suffix string, write func(path string) error, others ...string) {
	plan := w.now.plan
	w.choose(kit.Chooser{
		Title:      title,
		Name:       w.fileName(suffix),
		Extensions: append([]string{filepath.Ext(suffix)}, others...),
		Chosen: func(path string) {
			w.status.SetText("Writing " + path + "…")
			w.write(func() error {
				if err := export.CheckOutput(plan.Forest, plan.Settings, path); err != nil {
					return err
				}
				return write(path)
			}, w.written(func() { w.status.SetText("Exported " + path) }))
		},
	})
}
