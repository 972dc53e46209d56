package batch

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"greenup/app/internal/export"
	"greenup/app/internal/export/saved"
	"greenup/app/internal/intake"
	"greenup/app/internal/project"
	"greenup/app/internal/settings"
	"greenup/internal/filepart"
	"greenup/internal/safefile"
)

// recordFolder holds a record for each finished row.
const recordFolder = ".finished"

// A record says that a row is finished. It is written last, and whole or not at all.
type record struct {
	Stamp    string           `json:"stamp"`
	Exports  []string         `json:"exports"` // the formats that have been written from this plan
	Options  string           `json:"options"` // and how
	Scenario project.Scenario `json:"scenario"`
}

func (f *Folder) recordPath(r Row) string { return filepath.Join(f.Path, recordFolder, r.Stem+".json") }

// stamp changes with a row's name, its settings, its locks and its data, but not with where its files lie.
func stamp(job Job, contents hashes) string {
	hash := sha256.New()
	fmt.Fprintf(hash, "%q %v %s", job.Name, job.Locks, job.Identity())
	for _, o := range settings.All {
		paths := job.Settings.Paths(o)
		switch {
		case !job.Settings.Plans(o) || !job.Settings.Has(o):
		case len(paths) == 0:
			fmt.Fprintf(hash, " %s=%q", o.Name, job.Settings[o])
		default:
			for _, path := range paths {
				file, part := filepart.Split(path)
				fmt.Fprintf(hash, " %s=%s%q", o.Name, contents.of(file), part)
			}
		}
	}
	return fmt.Sprintf("%x", hash.Sum(nil))
}

// hashes are those of files' contents, by path.
type hashes map[string]string

// of reads a file once. What is no file, as a geodatabase is not, counts only by what it does to the problem.
func (h hashes) of(path string) string {
	if _, known := h[path]; !known {
		hash := sha256.New()
		if file, err := os.Open(path); err == nil {
			_, _ = io.Copy(hash, file)
			file.Close()
		}
		h[path] = fmt.Sprintf("%x", hash.Sum(nil))
	}
	return h[path]
}

// Finished returns the plan with which an earlier run finished this very job, or nil.
// It writes any export that is missing.
func (f *Folder) Finished(ctx context.Context, job Job) (*project.Plan, error) {
	var r record
	data, err := os.ReadFile(f.recordPath(job.Row))
	if err != nil || json.Unmarshal(data, &r) != nil || r.Stamp != f.stamps[job.Name] {
		return nil, nil //nolint:nilerr // it is solved again
	}
	plan, err := job.resume(ctx, r.Scenario)
	if err != nil {
		return nil, nil //nolint:nilerr // likewise
	}
	return plan, f.write(job, plan, r)
}

// resume takes up a finished plan, on the road tree that its solve chose.
func (j Job) resume(ctx context.Context, s project.Scenario) (*project.Plan, error) {
	if s.Settings[settings.RoadTree] == j.Settings[settings.RoadTree] {
		return j.Resume(s)
	}
	onItsTree := j.Settings.WithList(settings.RoadTree, s.Settings.List(settings.RoadTree))
	p, err := j.Under(ctx, onItsTree, j.Locks, intake.Unreported)
	if err != nil {
		return nil, err
	}
	return p.Resume(s)
}

// Finish writes a job's exports, and then the record that it is finished.
func (f *Folder) Finish(job Job, plan *project.Plan) error {
	if err := os.Remove(f.recordPath(job.Row)); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return f.write(job, plan, record{Stamp: f.stamps[job.Name], Scenario: plan.Keep(job.Name)})
}

func (f *Folder) write(job Job, plan *project.Plan, r record) error {
	options := fmt.Sprint(f.Options.KeepCRS, f.Options.ByPeriod)
	for _, o := range settings.All {
		if o.Stage == settings.Drawing {
			options += "\n" + job.Settings[o]
		}
	}
	if options = fmt.Sprintf("%x", sha256.Sum256([]byte(options))); r.Options != options {
		r.Options, r.Exports = options, nil
	}
	for i, path := range f.Exports(job.Row) {
		_, err := os.Stat(path)
		switch known := slices.Contains(r.Exports, f.Formats[i]); {
		case known && err == nil:
			continue
		case !known:
			r.Exports = append(r.Exports, f.Formats[i])
		}
		if saved.IsDocument(path) {
			err = export.ProjectFile{Plan: plan}.Write(path)
		} else {
			err = export.Write(plan, path, f.Options)
		}
		if err != nil {
			return err
		}
	}
	return safefile.Write(f.recordPath(job.Row), func(w io.Writer) error { return json.NewEncoder(w).Encode(r) })
}
