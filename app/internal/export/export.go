// Package export writes a plan as files: GeoJSON, CSV, pictures, a report, or a project file.
package export

import (
	"cmp"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"greenup/app/internal/explain"
	"greenup/app/internal/export/saved"
	"greenup/app/internal/intake"
	"greenup/app/internal/picture"
	"greenup/app/internal/project"
	"greenup/app/internal/report"
	"greenup/app/internal/settings"
	"greenup/internal/filepart"
	"greenup/internal/safefile"
)

// Options shape an export. The zero value will do.
type Options struct {
	KeepCRS       bool
	ByPeriod      bool // a CSV has a row for each period, not each block
	View          picture.View
	Width, Height int // of a picture
}

// Formats lists the extensions that Write knows.
const Formats = ".geojson, .csv, .png, .svg, .gif or .html"

func extension(file string) string { return strings.ToLower(filepath.Ext(file)) }

// exporter returns the writer for a file name's extension, or nil. A name with none is GeoJSON.
func exporter(path string) func(*project.Plan, io.Writer, Options) error {
	switch extension(path) {
	case ".geojson", ".json", "":
		return func(p *project.Plan, w io.Writer, o Options) error { return writeGeoJSON(p, w, o.KeepCRS) }
	case ".csv":
		return writeCSV
	case ".png":
		return func(p *project.Plan, w io.Writer, o Options) error {
			return p.Picture().WritePNG(w, o.View, o.Width, o.Height)
		}
	case ".svg":
		return func(p *project.Plan, w io.Writer, o Options) error {
			return p.Picture().WriteSVG(w, o.View, o.Width, o.Height)
		}
	case ".gif":
		return func(p *project.Plan, w io.Writer, o Options) error {
			return p.Picture().WriteGIF(w, o.View, o.Width, o.Height)
		}
	case ".html", ".htm":
		return writeReport
	}
	return nil
}

// CheckFormat reports whether Write knows a file name's format.
func CheckFormat(path string) error {
	if exporter(path) == nil {
		return fmt.Errorf("cannot tell the format of %s: end its name in %s", path, Formats)
	}
	return nil
}

// CheckOutput makes sure that a file can be written, and that none of the files which a forest and these
// settings come from is lost by it. A GeoJSON export holds all of its input, so it may replace that, unless stands are split.
func CheckOutput(f *intake.Forest, set settings.Settings, path string) error {
	var inputs []string
	if f.Model != nil {
		inputs = f.Model.Paths()
	}
	for o := range set {
		for _, path := range set.Paths(o) {
			file, _ := filepart.Split(path)
			inputs = append(inputs, file)
		}
	}
	if len(f.Sources.Files) > 1 || f.Reshaped() || !strings.HasSuffix(extension(path), "json") {
		inputs = append(inputs, f.Sources.Files...)
	}
	return safefile.Check(path, inputs...)
}

// CheckMap makes sure that a forest has the map which a file's format needs.
func CheckMap(f *intake.Forest, path string) error {
	if slices.Contains([]string{".csv", ".html", ".htm", saved.DocumentExtension}, extension(path)) {
		return nil
	}
	return f.NeedsMap(path)
}

// WriteSchedule writes the plan of a model in that model's own format.
func WriteSchedule(p *project.Plan, path string) error { return safefile.Write(path, p.WriteSchedule) }

// Write writes the plan in the format that the path's extension names.
func Write(p *project.Plan, path string, o Options) error {
	if err := cmp.Or(CheckFormat(path), CheckMap(p.Forest, path)); err != nil {
		return err
	}
	if o.Width == 0 || o.Height == 0 {
		o.Width, o.Height = 1600, 1200
	}
	return safefile.Write(path, func(w io.Writer) error { return exporter(path)(p, w, o) })
}

// WriteProject saves the project file for a plan and the named schedules kept beside it.
func WriteProject(p *project.Plan, schedules []saved.Schedule, path string) error {
	current := p.Save("")
	return saved.Document{
		Format: leastFormat(p.Project), Files: p.Sources.Files, Demo: p.Sources.Demo, Settings: p.Settings.Pinned(), Locks: p.Locks, Current: &current, Schedules: schedules,
	}.Write(path)
}

// leastFormat is the oldest that holds a project. An export drops some of the settings that decide it.
func leastFormat(p *project.Project) int {
	if p.Prepared() || p.Settings.Prepared() {
		return saved.SecondFormat
	}
	return 0
}

func writeReport(p *project.Plan, w io.Writer, _ Options) error {
	rows := func(figures []explain.Figure) (rows []report.Row) {
		for _, f := range figures {
			rows = append(rows, report.Row(f))
		}
		return rows
	}
	notes := slices.Concat(intake.Texts(explain.Wishes(p)), intake.Texts(explain.Oversized(p)),
		[]string{p.Description() + ". CRS: " + p.CRSName() + ".", p.Roads.Account}, p.Notes)
	var accounts []report.Account
	for _, a := range p.Accounts() {
		accounts = append(accounts, report.Account(a))
	}
	return report.Write(w, report.Document{
		Plan: p.Picture(), Estate: p.IsEstate(), Unmapped: !p.Mapped(), Divided: p.Division != nil, Accounts: accounts, Figures: rows(explain.Figures(p)), Rules: rows(explain.Rules(p.Project)),
		LandBase: rows(explain.LandBase(p.Project)), Treatments: p.Treatments.Grid(), Targets: p.Targets.Grid(),
		Breaches: intake.Texts(explain.Breaches(p)), Notes: append(notes, intake.Texts(p.Warnings)...),
	})
}
