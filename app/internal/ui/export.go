package ui

import (
	"path/filepath"

	"greenup/app/internal/export"
	"greenup/app/internal/kit"
)

type exportFormat struct {
	label, suffix string
	options       export.Options
}

var exportFormats = []exportFormat{
	{label: "GeoJSON", suffix: "-plan.geojson"},
	{label: "GeoJSON in the blocks' CRS", suffix: "-plan.geojson", options: export.Options{KeepCRS: true}},
	{label: "CSV by block", suffix: "-blocks.csv"},
	{label: "CSV by period", suffix: "-periods.csv", options: export.Options{ByPeriod: true}},
	{label: "Map as PNG", suffix: "-map.png"},
	{label: "Map as SVG", suffix: "-map.svg"},
	{label: "Playback as GIF", suffix: "-playback.gif", options: export.Options{Width: 1024, Height: 768}},
	{label: "Report as HTML", suffix: "-report.html"},
}

// exportSchedule writes the plan of a model in that model's own format.
func (w *window) exportSchedule() {
	plan := w.plan()
	if plan.Model == nil {
		w.tell("There is no model", "A schedule is written for a Woodstock or Patchworks model. “CSV by block” lists the treatments of any plan.")
		return
	}
	w.exportWith("Export the "+plan.Model.Program+" schedule", "-schedule"+plan.Model.About.Schedule, func(path string) error { return export.WriteSchedule(plan, path) })
}

// export writes the plan on show, with the map's colours and layers.
func (w *window) export(f exportFormat) {
	plan := w.plan()
	if export.CheckMap(plan.Forest, f.suffix) != nil {
		w.tell("There is no map", f.label+" needs the model's stands. Add them under “Data…”, or export the schedule, a CSV or the report.")
		return
	}
	f.options.View = themed(plan, w.mapView(), w.colourBy)
	f.options.View.Selected, f.options.View.Dark = nil, false
	w.exportWith("Export "+f.label, f.suffix, func(path string) error { return export.Write(plan, path, f.options) })
}

func (w *window) exportWith(title, suffix string, write func(path string) error) {
	plan := w.now.plan
	w.choose(kit.Chooser{Title: title, Name: w.fileName(suffix), Extensions: []string{filepath.Ext(suffix)}, Chosen: func(path string) {
		w.status.SetText("Writing " + path + "…")
		w.aside(func() (func(), error) {
			if err := export.CheckOutput(plan.Forest, plan.Settings, path); err != nil {
				return nil, err
			}
			return func() { w.status.SetText("Exported " + path) }, write(path)
		})
	}})
}
