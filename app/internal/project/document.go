package project

import (
	"encoding/json"
	"errors"
	"fmt"
	"hash/fnv"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/paulmach/orb"

	"greenup/app/internal/settings"
	"greenup/geo/layer"
	"greenup/internal/safefile"
	"greenup/solve"
)

const (
	// DocumentExtension ends the name of a project file.
	DocumentExtension = ".greenup"
	// documentFormat is the version of project file that this program writes.
	documentFormat = 1
)

// A Document is a project file. In memory its paths are ready to open; on disk they
// are relative to the file.
type Document struct {
	Format    int               `json:"greenup_project"`
	Files     []string          `json:"files"` // none for the demo
	Settings  settings.Settings `json:"settings"`
	Locks     Locks             `json:"locks,omitempty"`
	Current   *SavedSchedule    `json:"current,omitempty"`
	Schedules []SavedSchedule   `json:"schedules,omitempty"`
}

// A SavedSchedule is a schedule by the blocks' keys, so that it outlives changes to the data.
type SavedSchedule struct {
	Name      string  `json:"name,omitempty"`
	Data      string  `json:"data"` // fingerprint of the data that it was made for
	NetIncome float64 `json:"net_income"`
	Proof     *Proof  `json:"proof,omitempty"`
	Periods   Locks   `json:"periods"` // of the blocks that are cut
}

// IsDocument reports whether a file's name is that of a project file.
func IsDocument(file string) bool { return extension(file) == DocumentExtension }

// readDocument reads a project file without its data.
func readDocument(path string) (*Document, error) {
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
	if err := checkFormat(layer.Value(head.Format), documentFormat); err != nil {
		return err
	}
	if err := json.Unmarshal(data, d); err != nil {
		return fmt.Errorf("the project file is damaged: %w", err)
	}
	return d.Locks.check()
}

func (d *Document) mapPaths(convert func(string) string) {
	d.Files, d.Settings = slices.Clone(d.Files), d.Settings.Over(nil)
	for i, file := range d.Files {
		d.Files[i] = convert(file)
	}
	for o, value := range d.Settings {
		if o.Kind == settings.File || o == settings.CRS && extension(value) == ".prj" {
			d.Settings[o] = convert(value)
		}
	}
}

// Write saves the project file.
func (d Document) Write(path string) error {
	folder, err := filepath.Abs(filepath.Dir(path))
	if err != nil {
		return err
	}
	d.Format = documentFormat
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

// Document returns the project file for a plan and the named schedules kept beside it.
func (p *Plan) Document(schedules []SavedSchedule) Document {
	current := p.Save("")
	return Document{Files: p.Sources.Files, Settings: p.Settings.Pinned(), Locks: p.Locks, Current: &current, Schedules: schedules}
}

// Save returns the plan's schedule under a name.
func (p *Plan) Save(name string) SavedSchedule {
	saved := SavedSchedule{Name: name, Data: p.dataPrint(), NetIncome: p.Evaluation.NetIncome, Proof: p.proof(), Periods: Locks{}}
	for b, period := range p.Schedule {
		if period != solve.Never {
			saved.Periods[p.Keys[b]] = period
		}
	}
	return saved
}

// Restore judges a saved schedule under the project as it is now, and warns if its data has changed since.
func (p *Project) Restore(saved SavedSchedule) (*Plan, error) {
	if err := saved.Periods.check(); err != nil {
		return nil, fmt.Errorf("the saved schedule is damaged: %w", err)
	}
	schedule := make(solve.Schedule, len(p.Keys))
	var late []int
	for b, key := range p.Keys {
		if schedule[b] = saved.Periods[key]; schedule[b] > p.Problem.Periods {
			late = append(late, b)
		}
	}
	noted := *p
	noted.Warnings = slices.Clip(p.Warnings)
	noted.note(late, "Saved with a period past the horizon, so shown uncut")
	if saved.Data != p.dataPrint() {
		noted.Warnings = slices.Insert(noted.Warnings, 0, Warning{Text: DataChanged})
	}
	plan := noted.Plan(schedule)
	plan.Bounds = p.recall(saved.Proof)
	return plan, nil
}

// DataChanged is the warning that Restore gives.
const DataChanged = "The data has changed since this schedule was saved. Its figures have been worked out afresh; solve again to improve it."

// digest is a fingerprint of the features and yield curves, whatever the rules.
func (f *Forest) digest() string {
	hash := fnv.New64a()
	var text []byte
	for _, g := range []*group{&f.blocks, &f.lines} {
		for _, it := range g.items {
			text = text[:0]
			for _, p := range it.properties {
				text = append(append(text, p.Name...), p.Value...)
			}
			var sum float64
			it.parts.Each(func(p orb.Point) { sum += p[0] + 3*p[1] })
			hash.Write(fmt.Appendf(text, "%.13g", sum))
		}
	}
	for _, name := range slices.Sorted(maps.Keys(f.curves)) {
		hash.Write(fmt.Append(nil, name, f.curves[name]))
	}
	return fmt.Sprintf("%016x", hash.Sum64())
}
