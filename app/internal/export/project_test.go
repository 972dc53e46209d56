package export

import (
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"greenup/app/internal/export/saved"
	"greenup/app/internal/intake"
	"greenup/app/internal/project"
	"greenup/app/internal/settings"
	"greenup/solve/optimize"
)

func must[T any](value T, err error) func(*testing.T) T {
	return func(t *testing.T) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

// samples returns a folder with a copy of the command line's samples.
func samples(t *testing.T) string {
	dir := t.TempDir()
	if err := os.CopyFS(dir, os.DirFS("../cli/testdata")); err != nil {
		t.Fatal(err)
	}
	return dir
}

func opened(t *testing.T, demo string, files ...string) *project.Project {
	t.Helper()
	sources := must(intake.Read(t.Context(), files, demo))(t)
	forest := must(intake.Survey(t.Context(), sources, sources.Settings, intake.Unreported))(t)
	return must(project.Pose(forest, forest.Settings, sources.Locks()))(t)
}

func solvedUnder(t *testing.T, p *project.Project, set settings.Settings, locks saved.Locks) *project.Plan {
	t.Helper()
	p = must(p.Under(t.Context(), set.Over(p.Settings), locks, intake.Unreported))(t)
	return must(p.Solve(t.Context(), optimize.Options{Iterations: 20}))(t)
}

func writeProject(t *testing.T, f ProjectFile, path string) *saved.Document {
	t.Helper()
	if err := f.Write(path); err != nil {
		t.Fatal(err)
	}
	return must(saved.ReadDocument(path))(t)
}

func TestAScenarioComesBackWholeFromAProjectFile(t *testing.T) {
	for _, c := range []struct {
		name, demo, file string
		change           settings.Settings
	}{
		{"demo", intake.WatershedDemo, "", settings.Settings{settings.Periods: "3", settings.Corners: "true"}},
		{"estate demo", intake.EstateDemo, "", settings.Settings{settings.Periods: "3", settings.Price: "61"}},
		{"export", "", "export-1.geojson", settings.Settings{settings.Price: "70", settings.Within: "150"}},
		{"estate export", "", "export-2.geojson", settings.Settings{settings.Greenup: "1"}},
		{"tables", "", "project-2.greenup", settings.Settings{settings.Price: "70"}},
		{"other units", "", "project-2.greenup", settings.Settings{settings.Units: "us"}},
		{"model", "", "model-2.greenup", settings.Settings{settings.Periods: "2"}},
		{"model with no map", "", "model.pri", settings.Settings{settings.Periods: "2"}},
	} {
		t.Run(c.name, func(t *testing.T) {
			dir := samples(t)
			var files []string
			if c.file != "" {
				files = []string{filepath.Join(dir, c.file)}
			}
			base := opened(t, c.demo, files...)
			kept := solvedUnder(t, base, c.change, saved.Locks{base.Keys[0]: saved.LockTo(0)})
			path := filepath.Join(dir, "kept.greenup")
			if d := writeProject(t, ProjectFile{Plan: base.Plan(nil), Scenarios: project.Scenarios{kept.Keep("A")}}, path); d.Format != 2 {
				t.Errorf("format %d", d.Format)
			}
			// The folder moves, and the targets are edited.
			moved := filepath.Join(t.TempDir(), "moved")
			if err := os.Rename(dir, moved); err != nil {
				t.Fatal(err)
			}
			if err := os.WriteFile(filepath.Join(moved, "targets.csv"), []byte("name,measure,max\nNone,cut:volume,1\n"), 0o600); err != nil {
				t.Fatal(err)
			}
			again := opened(t, "", filepath.Join(moved, "kept.greenup"))
			scenario := again.SavedScenarios()[0]
			got := must(scenario.Restore(t.Context(), again, intake.Unreported))(t)
			for o, value := range c.change {
				if got.Settings[o] != value {
					t.Errorf("%s is %q", o.Name, got.Settings[o])
				}
			}
			if !got.Schedule.Equal(kept.Schedule) || !maps.Equal(got.Locks, kept.Locks) || len(got.Neighbours) != len(kept.Neighbours) ||
				optimize.Gap(got.Evaluation.Objective, kept.Evaluation.Objective)+optimize.Gap(kept.Evaluation.Objective, got.Evaluation.Objective) > 1e-7 {
				t.Errorf("it earns %g, and earned %g", got.Evaluation.Objective, kept.Evaluation.Objective)
			}
			if got.Bounds == nil || got.Bounds.Infeasible != kept.Bounds.Infeasible || !got.Bounds.Infeasible && got.Bounds.Tight != kept.Bounds.Tight {
				t.Errorf("its proof is %+v", got.Bounds)
			}
			if slices.Contains(intake.Texts(got.Warnings), project.DataChanged) || !scenario.Holds(got) || scenario.Holds(again.Plan(nil)) {
				t.Errorf("it is not known for the same: %v", got.Warnings)
			}
		})
	}
}

func TestAnImpossibleScenarioStaysKnownAsSuch(t *testing.T) {
	base := opened(t, "", "../cli/testdata/project-1.greenup")
	kept := solvedUnder(t, base, nil, saved.Locks{"A": saved.LockTo(1), "B": saved.LockTo(1)}).Keep("Clash")
	if got := must(kept.Restore(t.Context(), base, intake.Unreported))(t); got.Bounds == nil || !got.Bounds.Infeasible || got.Forest != base.Forest {
		t.Errorf("%+v", got.Bounds)
	}
	kept.Locks = nil
	if got := must(kept.Restore(t.Context(), base, intake.Unreported))(t); got.Bounds != nil {
		t.Errorf("the proof outlives its locks: %+v", got.Bounds)
	}
}

// These files were saved with named schedules in format 1, and with scenarios in format 2. They must always open whole.
func TestSavedScenariosStillOpen(t *testing.T) {
	for file, want := range map[string][]struct {
		name          string
		price, income float64
		locks         int
	}{
		"schedules-1.greenup": {{"Best", 40, 17833.884, 1}, {"Only B", 40, 2744.027, 1}},
		"scenarios-2.greenup": {{"Best", 40, 17833.884, 1}, {"Thinned", 55, 31675.073, 0}},
	} {
		p := opened(t, "", filepath.Join("../cli/testdata", file))
		plans := must(p.SavedScenarios().Restore(t.Context(), p, intake.Unreported))(t)
		if len(plans) != len(want) || plans[0].Bounds == nil {
			t.Fatalf("%s: %+v", file, plans)
		}
		for i, w := range want {
			got := plans[i]
			if miss := got.Evaluation.NetIncome - w.income; got.Name != w.name || got.Settings.Number(settings.Price) != w.price ||
				len(got.Locks) != w.locks || miss*miss > 1e-4 || len(got.Warnings) > 0 {
				t.Errorf("%s: %q earns %g, with %v", file, got.Name, got.Evaluation.NetIncome, got.Warnings)
			}
		}
	}
}

func TestAProjectFileIsOfTheOldestFormatThatHoldsIt(t *testing.T) {
	dir := samples(t)
	p, path := opened(t, "", filepath.Join(dir, "schedules-1.greenup")), filepath.Join(dir, "again.greenup")
	f := ProjectFile{Plan: must(p.SavedPlan())(t), Scenarios: p.SavedScenarios()}
	if d := writeProject(t, f, path); d.Format != 1 || len(d.Scenarios) != 2 || strings.Contains(string(must(os.ReadFile(path))(t)), "scenarios") {
		t.Errorf("%+v", d)
	}
	f.StandsFor = filepath.Join(dir, "mine.greenup")
	if d := writeProject(t, f, filepath.Join(t.TempDir(), "1.greenup")); d.Format != 2 || len(d.Scenarios) != 2 || d.StandsFor != f.StandsFor || !d.KeepsBare {
		t.Errorf("%+v", d)
	}
}
