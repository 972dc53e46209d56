package ui

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/storage"

	"greenup/app/internal/settings"
	"greenup/internal/testkit/testenv"
	"greenup/solve/estate"
)

// demo opens the demo estate, over a short horizon.
func demo(t *testing.T, set settings.Settings) *bench {
	b := newBench(t, t.TempDir())
	b.w.open(nil, set.Over(settings.Settings{settings.Periods: "6"}))
	return b
}

func (b *bench) checked() {
	b.Helper()
	b.Until("the table is checked", func() bool { return b.w.editor.checking.cancel == nil })
}

func TestEveryTemplateIsATargetAsItStands(t *testing.T) {
	b := demo(t, settings.Settings{settings.Iterations: "20"})
	b.settle()
	b.Tap("Targets (4)")
	e := b.w.editor
	for _, label := range e.templates.Options {
		e.templates.SetSelected(label)
	}
	b.Type(e.cells["measure"], "cut:gold")
	b.checked()
	if b.sees("Row 10", `there is no output "gold"`); !e.apply.Disabled() {
		t.Error("a bad table can be applied")
	}
	b.Tap("Remove")
	b.checked()
	b.Tap("Apply")
	b.Until("the plan has the targets", func() bool { return len(b.w.plan().Targets.Rows) == 9 })
	targets := b.w.plan().Problem.Targets[b.w.plan().FirstListed():]
	if flow, old := targets[4], targets[6]; flow.Of != estate.OfPrevious || flow.Min != 1 || len(old.Groups) < 2 || old.Measure.Ages.Min != 140 {
		t.Errorf("%+v\n%+v", flow, old)
	}
	if b.menu("Undo"); len(b.w.plan().Targets.Rows) != 4 {
		t.Error("undo does not restore the table")
	}
}

func TestALimitChangesUnderARunningSolve(t *testing.T) {
	b := demo(t, settings.Settings{settings.Time: "1h", settings.Threads: "2"})
	b.Until("a legal plan is on the map", func() bool { return b.w.live != nil && b.w.live.Evaluation.NetIncome > 0 })
	p := b.w.drawer.targets
	b.w.drawer.tabs.Select(p.tab)
	first := b.w.plan().FirstListed()
	p.list.Select(first)
	b.Type(p.limits["min"], "90%")
	if b.w.now.plan.Problem.Targets[first].Min != 0.65 {
		t.Fatal("a half-typed limit has changed the plan")
	}
	p.limits["min"].TypedKey(&fyne.KeyEvent{Name: fyne.KeyReturn})
	b.Until("it solves under the new limit", func() bool {
		live := b.w.live
		return live != nil && live.Problem.Targets[first].Min == 0.9 && live.Evaluation.Feasible() && live.Evaluation.NetIncome > 0
	})
	b.Tap("Stop")
	b.settle()
	if a := b.w.plan().Evaluation.Accounts[first][0]; a.Values[5] < a.Min[5] {
		t.Errorf("%+v", a)
	}
}

func TestAMissShowsItsBlocks(t *testing.T) {
	b := demo(t, settings.Settings{settings.Iterations: "20"}.WithRows(settings.Targets, [][]string{
		{"measure", "where", "min_age", "min", "of", "penalty"}, {"standing:area", "age >= 100", "100", "200%", "area", "1"},
	}))
	b.settle()
	p, plan := b.w.drawer.targets, b.w.plan()
	b.w.drawer.tabs.Select(p.tab)
	p.list.Select(plan.FirstListed())
	p.chart.OnTapped(1)
	b.settle()
	selected := b.w.view.Selected
	if len(selected) == 0 || b.w.view.Period != 2 || slices.ContainsFunc(selected, func(b int) bool { return plan.Stands[b].Age < 100 }) {
		t.Errorf("period %d shows %v", b.w.view.Period, selected)
	}
}

func TestARegimeIsEditedLockedAndSaved(t *testing.T) {
	b := demo(t, settings.Settings{settings.Iterations: "20"})
	b.settle()
	block := slices.IndexFunc(b.w.plan().Schedule, func(r estate.Regime) bool { return len(r) == 1 && r[0].Period == 1 })
	b.click(block)
	if moves := b.w.inspector.moves.List; len(moves) != 7 || moves[0].Value != "as now" {
		t.Errorf("the inspector weighs %+v", moves)
	}
	b.w.move(1, 2)
	b.Tap("Lock")
	b.Tap("Solve")
	b.settle()
	path := filepath.Join(b.dir, "plan.greenup")
	b.menu("Save project")
	b.name(path, "Save")

	again := newBench(t, b.dir)
	again.w.dropped([]fyne.URI{storage.NewFileURI(path)})
	again.settle()
	got := again.w.plan()
	if regime := got.Problem.FormatRegime(got.Problem.Blocks[block].Fixed); regime != "2:clearcut" || !got.Schedule.Equal(b.w.plan().Schedule) {
		t.Errorf("the lock is %q, and the regime %v", regime, got.Schedule[block])
	}
}

func TestRealStandsOverFifteenPeriods(t *testing.T) {
	b := newBench(t, t.TempDir())
	b.w.open([]string{testenv.Data(t, "data/tsa24/stands.shp")}, settings.Settings{
		settings.Yields: testenv.Data(t, "data/tsa24/curve_points_table.csv"), settings.Field: "curve=curve1", settings.Price: "50",
		settings.LoggingCost: "25", settings.Periods: "15", settings.Iterations: "600",
	})
	b.settle()
	b.Tap("Treatments…")
	b.w.editor.templates.SetSelected("Clear-cut")
	b.checked()
	b.Tap("Apply")
	b.Until("the stands regrow", func() bool { return b.w.plan().Regrows() })
	b.Tap("Solve")
	b.settle()
	path := filepath.Join(b.dir, "plan.geojson")
	b.menu(exportFormats[0].label + "…")
	b.name(path, "Save")

	again := newBench(t, b.dir)
	again.w.open([]string{path}, nil)
	again.settle()
	got := again.w.plan()
	twice := slices.ContainsFunc(got.Schedule, func(r estate.Regime) bool { return strings.Count(got.Problem.FormatRegime(r), "clearcut") == 2 })
	if !got.Evaluation.Feasible() || !twice || !got.Schedule.Equal(b.w.plan().Schedule) {
		t.Errorf("a second rotation: %v; breaches: %v", twice, got.Evaluation.Breaches)
	}
}
