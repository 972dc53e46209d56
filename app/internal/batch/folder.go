package batch

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"greenup/app/internal/export"
	"greenup/app/internal/export/saved"
	"greenup/app/internal/project"
	"greenup/internal/filepart"
	"greenup/internal/safefile"
)

// A Folder is where a table's results go.
type Folder struct {
	Path    string
	Formats []string // the extensions of each scenario's exports
	Options export.Options

	stamps map[string]string // by name
}

// Exports returns the paths of a row's exports.
func (f *Folder) Exports(r Row) (paths []string) {
	for _, format := range f.Formats {
		paths = append(paths, filepath.Join(f.Path, r.Stem+format))
	}
	return paths
}

// Comparisons returns the paths of the page, the table and the project file that hold all the scenarios.
func (f *Folder) Comparisons() []string {
	stem := filepath.Join(f.Path, comparisonStem)
	return []string{stem + ".html", stem + ".csv", stem + saved.DocumentExtension}
}

// Prepare makes the folder, and makes sure that every file can be written and is no input of
// any row, nor one of those given.
func (f *Folder) Prepare(jobs []Job, inputs []string) error {
	for _, path := range f.Exports(jobs[0].Row) {
		if err := export.CheckMap(jobs[0].Forest, path); err != nil {
			return err
		}
	}
	if err := os.MkdirAll(filepath.Join(f.Path, recordFolder), 0o777); err != nil {
		return fmt.Errorf("cannot make the folder %s: %w", f.Path, safefile.Cause(err))
	}
	outputs, contents := f.Comparisons(), hashes{}
	f.stamps = map[string]string{}
	for _, job := range jobs {
		f.stamps[job.Name] = stamp(job, contents)
		outputs, inputs = append(outputs, f.Exports(job.Row)...), append(inputs, job.Sources.Files...)
		for o := range job.Settings {
			inputs = append(inputs, job.Settings.Paths(o)...)
		}
		if job.Model != nil {
			inputs = append(inputs, job.Model.Paths()...)
		}
	}
	slices.Sort(inputs)
	inputs = slices.Compact(inputs)
	for i := range inputs {
		inputs[i], _ = filepart.Split(inputs[i])
	}
	for _, path := range outputs {
		if err := safefile.Check(path, inputs...); err != nil {
			return err
		}
	}
	return nil
}

// Compare writes the comparisons.
func (f *Folder) Compare(plans []project.NamedPlan, unsolved []export.Unsolved) error {
	paths, all := f.Comparisons(), export.ProjectFile{Plan: plans[0].Plan}
	for _, p := range plans {
		all.Scenarios = append(all.Scenarios, p.Keep(p.Name))
	}
	return errors.Join(
		export.WriteComparison(plans, paths[0], unsolved...),
		export.WriteComparison(plans, paths[1], unsolved...),
		all.Write(paths[2]),
	)
}
