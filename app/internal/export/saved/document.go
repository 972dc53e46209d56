package saved

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"greenup/app/internal/settings"
	"greenup/geo/layer"
	"greenup/internal/safefile"
)

// DocumentExtension ends the name of a project file.
const DocumentExtension = ".greenup"

// A Document is a project file. In memory its paths are ready to open; on disk they
// are relative to the file.
type Document struct {
	Format    int               `json:"greenup_project"`
	Files     []string          `json:"files"`          // none for a demo
	Demo      string            `json:"demo,omitempty"` // which one; "" for the one-cut watershed
	Settings  settings.Settings `json:"settings"`
	Locks     Locks             `json:"locks,omitempty"`
	Current   *Schedule         `json:"current,omitempty"`
	Scenarios []Scenario        `json:"scenarios,omitempty"`
	// Schedules are how format 1 holds scenarios. They are among the Scenarios once the file is read.
	Schedules []Schedule `json:"schedules,omitempty"`
	// StandsFor is, in a file kept for recovery, the project file whose unsaved work it holds.
	StandsFor string `json:"stands_for,omitempty"`
	// KeepsBare says that the project began in format 1, where a polygon with no age or curve is a block.
	KeepsBare bool `json:"keeps_bare,omitempty"`
}

// A Schedule is a schedule by the blocks' keys, so that it outlives changes to the data.
type Schedule struct {
	Name      string  `json:"name,omitempty"`
	Data      string  `json:"data"` // fingerprint of the data that it was made for
	NetIncome float64 `json:"net_income"`
	Proof     *Proof  `json:"proof,omitempty"`
	// Periods holds each treated block's first opening, and Regimes, in an estate, all its treatments.
	Periods map[string]int    `json:"periods"`
	Regimes map[string]string `json:"regimes,omitempty"`
	// Replay is the schedule in a model's own format, where the blocks' regimes do not say it all.
	Replay string `json:"replay,omitempty"`
}

// IsDocument reports whether a file's name is that of a project file.
func IsDocument(file string) bool { return strings.EqualFold(filepath.Ext(file), DocumentExtension) }

// ReadDocument reads a project file without its data.
func ReadDocument(path string) (*Document, error) {
	data, err := os.ReadFile(path)
	d := &Document{}
	if err == nil {
		err = d.parse(data)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, safefile.Cause(err))
	}
	d.mapPaths(func(file string) string {
		if file = filepath.FromSlash(file); filepath.IsAbs(file) {
			return file
		}
		return filepath.Join(filepath.Dir(path), file)
	})
	d.adoptSchedules()
	d.KeepsBare = d.KeepsBare || d.Format == firstFormat
	return d, nil
}

func (d *Document) parse(data []byte) error {
	var head struct {
		Format json.RawMessage `json:"greenup_project"`
	}
	if err := json.Unmarshal(data, &head); err != nil {
		return fmt.Errorf("the project file is damaged: %w", err)
	}
	if head.Format == nil {
		return errors.New("it is not a Greenup project file")
	}
	if err := checkFormat(layer.Value(head.Format)); err != nil {
		return err
	}
	if err := json.Unmarshal(data, d); err != nil {
		return fmt.Errorf("the project file is damaged: %w", err)
	}
	return nil
}

func (d *Document) mapPaths(convert func(string) string) {
	d.Files, d.Scenarios, d.Settings = slices.Clone(d.Files), slices.Clone(d.Scenarios), withPaths(d.Settings, convert)
	for i, file := range d.Files {
		d.Files[i] = convert(file)
	}
	for i, s := range d.Scenarios {
		d.Scenarios[i].Settings = withPaths(s.Settings, convert)
	}
	if d.StandsFor != "" {
		d.StandsFor = convert(d.StandsFor)
	}
}

func withPaths(set settings.Settings, convert func(string) string) settings.Settings {
	changed := set.Over(nil)
	for o, value := range set {
		paths := set.Paths(o)
		if o == settings.CRS && strings.EqualFold(filepath.Ext(value), ".prj") {
			paths = []string{value}
		}
		for i := range paths {
			if !strings.Contains(paths[i], "://") { // a tile server is no file
				paths[i] = convert(paths[i])
			}
			changed[o] = strings.Join(paths, "\n")
		}
	}
	return changed
}

// Write saves the project file.
func (d Document) Write(path string) error {
	folder, err := filepath.Abs(filepath.Dir(path))
	if err != nil {
		return err
	}
	d.chooseFormat()
	d.mapPaths(func(file string) string {
		if absolute, err := filepath.Abs(file); err == nil {
			file = absolute
		}
		if relative, err := filepath.Rel(folder, file); err == nil { // not so on another drive
			file = relative
		}
		return filepath.ToSlash(file)
	})
	return safefile.Write(path, func(w io.Writer) error {
		encoder := json.NewEncoder(w)
		encoder.SetIndent("", " ")
		return encoder.Encode(d)
	})
}
