package ui

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/storage"

	"greenup/app/internal/rulebook"
	"greenup/app/internal/settings"
	"greenup/internal/testkit/testenv"
	"greenup/internal/testkit/trackstest"
	"greenup/solve/estate"
)

func (b *bench) drop(paths ...string) {
	b.Helper()
	var uris []fyne.URI
	for _, path := range paths {
		uris = append(uris, storage.NewFileURI(path))
	}
	b.w.dropped(uris)
	b.settle()
}

// rule sets an option as the form would, and waits for it to be taken up.
func (b *bench) rule(o *settings.Option, text string) {
	b.Helper()
	b.w.revise(settings.Settings{o: text}.Over(b.w.draft))
	b.settle()
}

func TestAWoodstockModelIsPlannedOnItsMapAndExported(t *testing.T) {
	b := newBench(t, t.TempDir())
	b.drop(testenv.Data(t, "data/woodstock/tsa24-clipped/tsa24_clipped.pri"), testenv.Data(t, "data/tsa24/stands.shp"))
	b.sees("Woodstock model tsa24_clipped: 5 themes", "The map and AREAS disagree", "Theme 5", "Ready to plan.")
	b.Tap("Use this data")
	b.settle()
	if b.sees("118,618"); slices.ContainsFunc(b.w.drawer.table.columns, func(c column) bool { return c.title == "Margin" }) {
		t.Error("a model's table has margins")
	}

	b.rule(settings.Iterations, "300")
	b.rule(settings.Maximise, "harvested_volume")
	flow := rulebook.Sheet{Form: rulebook.Targets, Rows: []rulebook.Row{{Cells: rulebook.Targets.Templates(b.w.plan().Forest)[0].Cells}}}
	b.w.revise(flow.Into(b.w.draft))
	b.settle()
	b.Tap("Add green-up, and solve")
	b.settle()
	if b.sees("Legal, and within"); b.w.result.greenup.Visible() || b.w.result.aim.Text != "Objective" {
		t.Errorf("green-up is still offered, or the aim is %q", b.w.result.aim.Text)
	}
	if rows := b.w.result.figures.List; rows[0].Label != "Non-spatial best" || rows[1].Label != "Spatial cost" {
		t.Errorf("the figures are %v", rows)
	}
	if plan := b.w.plan(); plan.Problem.Adjacency.Greenup != 2 || !slices.IsSorted(plan.Evaluation.Cut[estate.Volume]) || plan.Evaluation.Objective < 150_000 {
		t.Errorf("under %+v it cuts %v", plan.Problem.Adjacency, plan.Evaluation.Cut[estate.Volume])
	}
	for label, want := range map[string]string{"GeoJSON…": `"regime":"1:harvest`, "The model's schedule…": " harvest 10\n"} {
		path := filepath.Join(b.dir, "plan"+map[bool]string{true: ".geojson", false: ".seq"}[label == "GeoJSON…"])
		b.menu(label)
		b.name(path, "Save")
		if text, err := os.ReadFile(path); err != nil || !strings.Contains(string(text), want) {
			t.Errorf("%s lacks %q: %v", path, want, err)
		}
	}
}

func TestAModelWithNoMapShowsChartsAlone(t *testing.T) {
	b := newBench(t, t.TempDir())
	b.w.open([]string{testenv.Data(t, "data/woodstock/twd-land")}, settings.Settings{settings.Periods: "5"})
	b.settle()
	if b.w.area.content.Visible() || b.w.drawer.tabs.Selected() != b.w.drawer.accounts.tab {
		t.Error("the map is on show, or the accounts are not")
	}
	b.w.chooseScenario(1 + slices.Index(b.w.plan().Model.Scenarios, "LP"))
	b.settle()
	b.sees("65,733", "proved optimal")
	accounts := b.w.drawer.accounts
	b.Type(accounts.search, "volrec peuplement1")
	if len(accounts.listed) != 1 || accounts.chosen != "oVolRecPEUPLEMENT1" || accounts.plan.Evaluation != b.w.plan().Evaluation {
		t.Errorf("the search leaves %v", accounts.listed)
	}
	accounts.search.SetText("absent")
	testenv.Prints(t, fmt.Sprint(charted(accounts.chart), b.w.result.greenup.Visible()), "None has that in its namefalse")
	accounts.search.SetText("")
	if b.w.drawer.timeline.showPeriod(2); !strings.HasPrefix(charted(accounts.chart), "oVolRecPEUPLEMENT1 [1] [") {
		t.Errorf("the chosen account is not kept: %s", charted(accounts.chart))
	}
	before := b.w.plan().Evaluation.Objective
	b.rule(settings.Seed, "2")
	if after := b.w.plan(); after.Division == nil || after.Evaluation.Objective < before-1e-3 || after.Bounds == nil {
		t.Errorf("another seed turns %g into %g", before, after.Evaluation.Objective)
	}
	b.w.open(nil, settings.Settings{settings.Iterations: "10"})
	if b.settle(); !b.w.area.content.Visible() || slices.Contains(b.w.drawer.tabs.Items, accounts.tab) {
		t.Error("the demo has no map, or has accounts")
	}
}

func TestAPatchworksFolderOpensWithItsMap(t *testing.T) {
	b := newBench(t, t.TempDir())
	if _, err := trackstest.New(1, 30, 4, 2, 5).Write(b.dir); err != nil {
		t.Fatal(err)
	}
	b.drop(b.dir)
	b.sees("30 blocks on 16 tracks", "Block id", "Ready to plan.")
	b.Tap("Use this data")
	b.settle()
	b.click(3)
	b.sees("Block B1003")
	b.rule(settings.Iterations, "20")
	b.w.chooseScenario(1)
	b.settle()
	b.w.drawer.tabs.Select(b.w.drawer.targets.tab)
	b.sees("…Seral.old.Zone.2")
}
