// Package export writes a plan as files: GeoJSON, a GeoPackage, CSV, a workbook, pictures, map
// sheets, a report, or a project file.
package export

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"greenup/app/internal/export/saved"
	"greenup/app/internal/intake"
	"greenup/app/internal/picture"
	"greenup/app/internal/project"
	"greenup/app/internal/settings"
	"greenup/internal/filepart"
	"greenup/internal/safefile"
)

// Options shape an export. The zero value will do.
type Options struct {
	KeepCRS       bool
	ByPeriod      bool // a CSV has a row for each period, not each block; a PDF has a sheet for each
	View          picture.View
	Width, Height int                 // of a picture
	Scenarios     []project.NamedPlan // that an HTML report compares the plan with

	// These are a map sheet's.
	Title       string // "" is the forest's name
	Paper       string // one of Papers; "" is A4, or Letter under US units
	Orientation string // one of Orientations; "" is auto
	Credit      string // for its foot, such as where the data came from
}

// Formats lists the extensions that Write knows.
const Formats = ".geojson, .gpkg, .csv, .xlsx, .pdf, .png, .svg, .gif or .html"

func extension(file string) string { return strings.ToLower(filepath.Ext(file)) }

// exporter returns the writer for a file name's extension, or nil. A name with none is GeoJSON.
func exporter(path string) func(*project.Plan, io.Writer, Options) error {
	switch extension(path) {
	case ".geojson", ".json", "":
		return writeGeoJSON
	case ".gpkg":
		return writeGeoPackage
	case ".pdf":
		return writeSheet
	case ".xlsx":
		return writeWorkbook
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
// settings come from is lost by it.
// A GeoJSON export holds all of its input, so it may replace that, unless stands are split.
func CheckOutput(f *intake.Forest, set settings.Settings, path string) error {
	if log, err := os.Stat(path + "-wal"); err == nil && log.Size() > 0 {
		// It would be applied to the new file, and spoil it.
		return fmt.Errorf("%s has edits waiting in its -wal file; close it in your GIS, or write to another file", path)
	}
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
	if slices.Contains([]string{".csv", ".xlsx", ".html", ".htm", saved.DocumentExtension}, extension(path)) {
		return nil
	}
	return f.NeedsMap(path)
}

// WriteSchedule writes the plan of a model in that model's own format.
func WriteSchedule(p *project.Plan, path string) error { return safefile.Write(path, p.WriteSchedule) }

// Write writes the plan in the format that the path's extension names.
func Write(p *project.Plan, path string, o Options) error {
	if err := cmp.Or(CheckFormat(path), o.Check(), CheckMap(p.Forest, path)); err != nil {
		return err
	}
	if o.Width == 0 || o.Height == 0 {
		o.Width, o.Height = 1600, 1200
	}
	return safefile.Write(path, func(w io.Writer) error { return exporter(path)(p, w, o) })
}
