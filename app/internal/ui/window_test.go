package ui

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"greenup/app/internal/kit"
	"greenup/app/internal/kit/kittest"
	"greenup/app/internal/settings"
	"greenup/assets"
	"greenup/solve"
)

func TestEditByHandAndUndo(t *testing.T) {
	b := solved(t)
	first := b.w.plan()
	b.sees("Legal, and within", "The plan is ready. It was found by")
	if b.w.unsaved() || len(b.w.history) == 0 {
		t.Error("the opening solve must report progress, and leave nothing to save")
	}
	i := slices.IndexFunc(first.Problem.Pairs, func(p solve.Pair) bool { return first.MainPeriod(p.A)*first.MainPeriod(p.B) > 0 })
	pair := first.Problem.Pairs[i]
	clash := first.MainPeriod(pair.B)
	b.click(pair.A)
	if row := b.w.inspector.moves.List[clash-1]; !strings.Contains(row.Label, "next to") {
		t.Errorf("the inspector does not name the neighbour in the way: %+v", row)
	}
	b.w.inspector.period.SetSelectedIndex(clash - 1)
	b.sees("Not legal")
	b.Tap("Lock")
	b.Tap("Solve")
	b.settle()
	if again := b.w.plan(); again.MainPeriod(pair.A) != clash || !again.Evaluation.Feasible() {
		t.Errorf("solving round the lock gave period %d and %v", again.MainPeriod(pair.A), again.Evaluation.Breaches)
	}
	b.Tap("Exclude")
	b.sees("excluded")
	for range 4 {
		b.menu("Undo")
	}
	if b.w.plan() != first || b.w.unsaved() {
		t.Error("four steps back is not the first plan")
	}
	b.menu("Redo")
	b.sees("Not legal")
}

func TestRulesAreCheckedAsTyped(t *testing.T) {
	b := solved(t)
	entries := b.w.rules.form.entries
	b.Type(entries[settings.FlowTolerance], "15")
	b.sees("Flow tolerance: it must be a share from 0 to 1")
	b.Tap("Solve")
	if b.sees("A rule cannot be used"); b.w.job != nil {
		t.Error("Solve must wait for the rule to be mended")
	}
	b.Tap("Mend it")
	b.Type(entries[settings.FlowTolerance], "15%")
	b.enter(settings.Periods, "13")
	b.sees("no volume_13 field")
	b.enter(settings.Periods, "6")
	b.enter(settings.Greenup, "4")
	if p := b.w.plan().Problem; p.Adjacency.Greenup != 4 || p.Targets[0].Max != 1.15 || b.w.plan().Bounds != nil {
		t.Errorf("%+v, %+v", p.Adjacency, p.Targets)
	}
	b.w.side.SelectIndex(2)
	test.Tap(kittest.All[*kit.Link](b.User)[1])
	if len(b.w.view.Selected) != 2 {
		t.Error("a click on a violation must select its pair")
	}
	if b.menu("Undo"); entries[settings.Greenup].Text != "2" {
		t.Error("undo must restore the rules on show")
	}
}

func TestStopKeepsTheBestSoFar(t *testing.T) {
	b := newBench(t, t.TempDir())
	b.w.open(nil, settings.Settings{settings.Time: "1h", settings.Threads: "2"})
	b.Until("a legal plan is on the map", func() bool { return b.w.live != nil && b.w.live.Evaluation.NetIncome > 0 })
	b.Tap("Stop")
	b.settle()
	b.sees("Synthetic demo estate", "Legal, and within")
}

func TestSaveReopenAndExport(t *testing.T) {
	b := solved(t)
	b.click(3)
	b.Tap("Lock")
	b.menu("Keep as a scenario…")
	b.name("First", "Keep")
	want, path := b.w.plan(), filepath.Join(b.dir, "plan.greenup")
	b.menu("Open the demo")
	b.sees("not saved")
	b.Tap("Cancel")
	b.menu("Save project")
	b.name(strings.TrimSuffix(path, ".greenup"), "Save")

	again := b.reopened(path)
	if got := again.w.plan(); !got.Schedule.Equal(want.Schedule) || len(got.Locks) != 1 || again.w.now.scenarios[0].Name != "First" || b.w.unsaved() {
		t.Fatalf("saved with locks %v, reopened with %v: %s", want.Locks, got.Locks, again.Text())
	}
	for i, f := range exportFormats {
		out := filepath.Join(t.TempDir(), f.suffix[1:])
		if testing.Short() && i > 1 {
			break
		}
		again.menu(f.label + "…")
		if strings.HasSuffix(out, ".pdf") {
			again.Write("Upper valley")
			again.Press(fyne.KeyReturn)
		}
		again.name(out, "Save")
		if info, err := os.Stat(out); err != nil || info.Size() < 100 {
			t.Errorf("%s: %v", f.label, err)
		}
	}
	before, _ := os.ReadFile(path)
	again.menu("Save project as…")
	again.name(path, "Save")
	again.sees("already exists")
	if after, _ := os.ReadFile(path); string(after) != string(before) {
		t.Error("the file was touched before the user agreed")
	}
}

func TestViewsAndStudies(t *testing.T) {
	b := solved(t)
	w, d := b.w, b.w.drawer
	w.result.against.choice.SetSelected(relaxedName)
	b.settle()
	if rows := w.result.against.differences.List; w.mapView().Compare == nil || !strings.Contains(rows[0].Value, "(+") || rows[len(rows)-1].Value != "no" {
		t.Errorf("the relaxed plan must earn more and be illegal: %+v", rows)
	}
	w.result.against.choice.SetSelected(noComparison)

	b.Tap("Play")
	b.Until("the second period", func() bool { return w.view.Period == 2 })
	b.Tap("Pause")
	b.sees("Period 2, year 10")

	b.menu("Find a block")
	b.Until("the table fills", func() bool { return len(d.table.rows) == 60 })
	b.Tap("Area ha")
	var areas []float64
	for _, stand := range w.plan().Stands {
		areas = append(areas, stand.Area)
	}
	b.Until("it is sorted", func() bool { return areas[d.table.rows[0]] == slices.Min(areas) })
	b.Type(d.table.search, "b17")
	b.Until("one row is left", func() bool { return slices.Equal(d.table.rows, []int{16}) })
	d.table.search.TypedKey(&fyne.KeyEvent{Name: fyne.KeyReturn})
	b.Until("it is selected", func() bool { return len(w.view.Selected) > 0 })
	b.sees("Block B17")

	d.tabs.Select(d.sweep.tab)
	b.settle()
	low := w.standIn.plan.Evaluation.RoadCost
	d.sweep.slider.SetValue(d.sweep.slider.Max)
	if b.sees("ignores adjacency and flow"); w.standIn.plan.Evaluation.RoadCost <= low {
		t.Error("the roads must grow with the value of timber")
	}

	b.menu("What does each rule cost?")
	b.settle()
	if w.standIn != nil || len(d.costs.results[0]) != 3 || len(d.costs.results[1]) != 5 {
		t.Errorf("%+v", d.costs.results)
	}

	b.menu("Trace the frontier")
	b.settle()
	before, size := w.plan(), d.frontier.chart.Size()
	for x := float32(0); x < size.Width && w.plan() == before; x += 4 {
		for y := float32(0); y < size.Height && w.plan() == before; y += 4 {
			test.TapAt(d.frontier.chart, fyne.NewPos(x, y))
		}
	}
	if w.plan() == before {
		t.Error("no click on the frontier loads a schedule")
	}
}

func TestStoppingTheFirstLoadOpensTheDemo(t *testing.T) {
	b := newBench(t, t.TempDir())
	file := filepath.Join(b.dir, "forest.geojson")
	if err := os.WriteFile(file, assets.Demo, 0o600); err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel() // so that the load cannot win the race with Stop
	b.w.ctx = ctx
	b.w.open([]string{file}, nil)
	b.w.ctx = t.Context()
	b.Tap("Stop")
	b.Until("a forest is open", func() bool { return b.w.now != nil })
	if b.sees("Synthetic demo"); b.w.job != nil {
		b.Tap("Stop")
		b.settle()
	}
}
