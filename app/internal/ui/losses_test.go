package ui

import (
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"

	"greenup/app/internal/export/saved"
	"greenup/app/internal/kit"
	"greenup/app/internal/kit/kittest"
	"greenup/app/internal/settings"
	"greenup/internal/testkit/testenv"
	"greenup/solve/estate"
)

// Each test here is a way in which work could be lost or changed unasked.

func (b *bench) key(key fyne.KeyName) { b.Shortcut(ctrl(key)) }

func (b *bench) dialogs() int { return len(b.Window.Canvas().Overlays().List()) }

// saveAs answers Ctrl+S with a name, and returns the file.
func (b *bench) saveAs(name string) string {
	b.Helper()
	b.key(fyne.KeyS)
	b.Until("a name is asked for", func() bool { return b.dialogs() == 1 })
	b.Write(name)
	b.Press(fyne.KeyReturn)
	b.Until("it is written", func() bool { return b.w.path != "" })
	return filepath.Join(b.dir, name+saved.DocumentExtension)
}

func (b *bench) titled(want string) {
	b.Helper()
	if got := b.Window.Title(); got != want {
		b.Errorf("the title is %q, not %q", got, want)
	}
}

func TestShortcutsDoNothingBehindADialog(t *testing.T) {
	b := solved(t)
	b.click(3)
	b.Tap("Lock")
	before := b.w.now
	b.menu("Keep as a scenario…")
	b.Write("First")
	b.key(fyne.KeyK)
	b.key(fyne.KeyS)
	b.Press(fyne.KeyF5)
	b.Write(" draft")
	b.Shortcut(&fyne.ShortcutUndo{})
	if b.settle(); b.w.now != before || b.dialogs() != 1 {
		t.Fatalf("the plan has changed, or %d dialogs are open", b.dialogs())
	}
	b.Press(fyne.KeyReturn)
	if kept := b.w.now.scenarios; len(kept) != 1 || strings.Contains(kept[0].Name, "draft") || !kept[0].Holds(before.plan) {
		t.Errorf("Ctrl+Z must undo the typing, and leave the plan to be kept: %+v", kept)
	}
}

func TestEscClosesEveryDialog(t *testing.T) {
	b := solved(t)
	b.click(3)
	b.Tap("Lock")
	before := b.w.now
	for _, menu := range b.Window.MainMenu().Items {
		for _, item := range menu.Items {
			if !strings.HasSuffix(item.Label, "…") && !slices.Contains([]string{"Quit", "Save project", "About Greenup"}, item.Label) {
				continue
			}
			item.Action()
			b.settle()
			open := b.dialogs()
			if b.Press(fyne.KeyEscape); open != 1 || b.dialogs() != 0 || b.w.now != before || len(b.w.view.Selected) != 1 {
				t.Fatalf("%s opens %d dialogs, and Esc leaves %d", item.Label, open, b.dialogs())
			}
		}
	}
}

func TestEscAndClosingAskBeforeLosingATable(t *testing.T) {
	b := solved(t)
	b.key(fyne.KeyT)
	b.choose(b.w.editor.templates, "")
	b.Press(fyne.KeyEscape)
	b.sees("“Targets” has not been applied")
	b.Press(fyne.KeyEscape)
	b.w.quit()
	b.Press(fyne.KeyReturn) // never the answer that loses work
	if b.Tap("Keep editing"); b.dialogs() != 1 || b.w.closing {
		t.Fatal("the table is gone")
	}
	b.Press(fyne.KeyEscape)
	if b.Tap("Discard"); b.dialogs() != 0 || len(b.w.plan().Targets.Rows) != 0 {
		t.Error("the table was not discarded")
	}
}

func TestAHalfTypedValueChangesNothing(t *testing.T) {
	b := demo(t, settings.Settings{settings.Iterations: "20"})
	b.settle()
	late := slices.IndexFunc(b.w.plan().Schedule, func(r estate.Regime) bool { return len(r) == 1 && r[0].Period > 2 })
	b.click(late)
	b.Tap("Lock")
	before, field := b.w.plan(), b.w.rules.form.entries[settings.Periods]
	b.Type(field, "1")
	field.FocusLost() // a glance at another program
	if b.settle(); b.w.plan() != before {
		t.Fatal("the first digit has changed the plan")
	}
	b.Write("2")
	b.Press(fyne.KeyTab)
	if b.settle(); b.w.plan().Problem.Periods != 12 || !b.w.plan().Schedule.Equal(before.Schedule) {
		t.Error("a longer horizon has changed the schedule")
	}
	b.Type(field, "9")
	if b.Press(fyne.KeyEscape); field.Text != "12" {
		t.Errorf("Esc leaves %q", field.Text)
	}
	b.enter(settings.Periods, "2")
	b.enter(settings.Periods, "6")
	if got := b.w.plan().Schedule[late]; !slices.Equal(got, before.Schedule[late]) {
		t.Errorf("the locked cut has become %v", got)
	}
}

func TestSavingTakesWhatHasJustBeenTyped(t *testing.T) {
	b := demo(t, settings.Settings{settings.Iterations: "20"})
	b.settle()
	path := b.saveAs("plan")
	price := b.w.rules.form.entries[settings.Price]
	inFile := func() string {
		b.settle()
		d, err := saved.ReadDocument(path)
		if err != nil {
			t.Fatal(err)
		}
		return d.Settings[settings.Price]
	}
	b.Type(price, "70")
	b.titled("plan.greenup (unsaved) – Greenup")
	if b.key(fyne.KeyS); inFile() != "70" {
		t.Errorf("the file holds %s", inFile())
	}
	b.titled("plan.greenup – Greenup")

	b.Type(price, "7o")
	b.key(fyne.KeyS)
	b.sees("A rule cannot be used", "Price per m³")
	if b.Tap("Put it back, and go on"); inFile() != "70" || price.Text != "70" {
		t.Errorf("the field holds %q, and the file %s", price.Text, inFile())
	}
}

func TestArrowsPanAndF5SolvesWhereverTheFocusIs(t *testing.T) {
	b := solved(t)
	b.click(3)
	b.choose(b.w.inspector.period, "P 2")
	b.Window.Canvas().Focus(b.w.inspector.period)
	before, at := b.w.plan(), b.at(0)
	if b.Press(fyne.KeyLeft); b.w.plan() != before || b.at(0).X <= at.X || before.MainPeriod(3) != 2 {
		t.Error("the arrow key has moved the block, and not the map")
	}
	b.Window.Canvas().Focus(b.w.inspector.period)
	if b.Write("0"); b.at(0).X > at.X+40 {
		t.Error("0 does not show the whole forest")
	}
	b.Type(b.w.rules.form.entries[settings.Greenup], "1")
	b.Press(fyne.KeyF5)
	if b.settle(); b.w.plan().Problem.Adjacency.Greenup != 1 || b.w.plan().Bounds == nil {
		t.Error("F5 has not solved under the rule just typed")
	}
}

func TestASolveGoesOnThroughSavingKeepingAndLookingAtTheData(t *testing.T) {
	b := solving(t)
	solve := b.w.job
	path := b.saveAs("plan")
	b.sees("The solve goes on")
	want := b.w.saved.plan
	b.menu("Keep as a scenario…")
	b.Press(fyne.KeyReturn)
	b.key(fyne.KeyD)
	b.Until("the data is shown", func() bool { return b.w.importer.plan != nil })
	if b.Press(fyne.KeyEscape); b.w.job != solve || b.w.now.scenarios[0].NetIncome <= 0 {
		t.Error("the solve has ended, or its plan was not kept")
	}
	b.Tap("Stop")
	b.settle()
	if got := b.reopened(path).w.plan(); !got.Schedule.Equal(want.Schedule) || got.Evaluation.NetIncome <= 0 {
		t.Error("the file does not hold the best plan of that moment")
	}
}

func TestQuittingDuringASolveAsks(t *testing.T) {
	b := solving(t)
	b.Press(fyne.KeyEscape)
	b.settle()
	b.saveAs("plan")
	b.Press(fyne.KeyF5)
	b.Until("it has a plan", func() bool { return b.w.live != nil })
	b.key(fyne.KeyQ)
	b.sees("Save your work?")
}

func TestAFailedSaveKeepsTheWindowOpen(t *testing.T) {
	b := solved(t)
	b.w.path = filepath.Join(b.dir, "gone", "plan.greenup")
	b.click(3)
	b.Tap("Lock")
	b.key(fyne.KeyQ)
	b.Press(fyne.KeyReturn)
	if b.settle(); b.w.closing || !b.w.unsaved() {
		t.Error("the window is closing")
	}
	b.sees("gone")
}

func TestRecoveryBringsBackTheWorkAndItsName(t *testing.T) {
	b := solved(t)
	path := b.saveAs("valley")
	b.click(5)
	b.Tap("Exclude")
	b.settle()
	again := newBench(t, b.dir)
	again.w.offerRecovery()
	again.sees("valley.greenup had changes")
	again.Press(fyne.KeyEscape)
	again.w.offerRecovery()
	again.Press(fyne.KeyReturn)
	again.settle()
	again.titled("valley.greenup (unsaved) – Greenup")
	if again.sees("Recovered your unsaved work. 60 blocks"); !again.w.plan().Problem.Blocks[5].Reserved || again.w.path != path {
		t.Error("the exclusion was not recovered as unsaved work on its project")
	}
	again.menu("Quit")
	again.Tap("Discard")
	again.settle()
	if left, _ := os.ReadDir(filepath.Dir(again.w.recovery.path)); len(left) > 0 {
		t.Errorf("a clean exit left %v", left)
	}
}

func (b *bench) link(text string) *kit.Link {
	b.Helper()
	links := kittest.All[*kit.Link](b.User)
	i := slices.IndexFunc(links, func(l *kit.Link) bool { return l.Label.Text == text })
	if i < 0 {
		b.Fatalf("there is no link %q among:\n%s", text, b.Text())
	}
	return links[i]
}

func TestRealStandsAreImportedInEightClicksAndNeverAskedForAgain(t *testing.T) {
	b := solved(t)
	b.w.app.Preferences().SetString(folderKey, testenv.Data(t, "data/tsa24"))
	b.Clicks = 0
	b.Tap("Open…")
	for range 2 {
		b.Click(b.link("stands.shp"), fyne.NewPos(2, 2), 0)
	}
	b.settle()
	m := b.w.importer
	if b.sees("Next: how do the stands grow?", "190 blocks", "Albers", "2401002"); strings.Contains(b.Text(), "volume_1") {
		t.Error(b.Text())
	}
	b.Tap("Use curve_points_table.csv")
	b.settle()
	b.sees("Next: what does a m³ of wood fetch?")
	for _, text := range []string{"50", "25", "80"} {
		b.Write(text)
		b.Press(fyne.KeyTab)
	}
	b.choose(m.columns.selects["harvestable"], "theme1:  1, 0")
	m.form.set(settings.Iterations, "300")
	b.settle()
	b.Tap("Use this data")
	b.settle()
	first := b.w.plan()
	if e := first.Evaluation; b.Clicks > 8 || !e.Feasible() || e.NetIncome < 0.95*2_013_458 || e.NetIncome > 2_013_459 {
		t.Errorf("%d clicks give %+v", b.Clicks, e)
	}
	if _, err := os.Stat(b.w.recovery.path); err != nil {
		t.Errorf("the import is not kept for recovery: %v", err)
	}
	b.key(fyne.KeyQ)
	b.sees("Save your work?")
	b.Tap("Discard")

	again := benchOn(t, b.w.app, b.dir)
	again.w.recentItem().ChildMenu.Items[0].Action()
	if again.settle(); again.dialogs() != 0 || !maps.Equal(again.w.plan().Settings, first.Settings) {
		t.Errorf("Open recent gives %v", again.Text())
	}
}

func TestTheChooserIsWorkedByKeysAndPlaces(t *testing.T) {
	b := solved(t)
	home := filepath.Join(b.dir, "home")
	if err := os.MkdirAll(filepath.Join(home, "Documents", "plans"), 0o700); err != nil {
		t.Fatal(err)
	}
	t.Setenv("HOME", home)
	b.key(fyne.KeyS)
	b.Click(b.link("Documents"), fyne.NewPos(2, 2), 0)
	b.Press(fyne.KeyDown, fyne.KeyReturn, fyne.KeyReturn)
	want := filepath.Join(home, "Documents", "plans", "forest.greenup")
	if b.settle(); b.w.path != want {
		t.Fatalf("it was saved as %q", b.w.path)
	}
	opening := b.w.opening
	b.key(fyne.KeyO)
	b.Press(fyne.KeyDown, fyne.KeyReturn)
	b.settle()
	b.key(fyne.KeyO)
	b.Write(`"~/Documents/plans/forest.greenup"`)
	b.Press(fyne.KeyReturn)
	if b.settle(); b.w.opening != opening+2 || b.w.path != want {
		t.Errorf("%d were opened, the last %q", b.w.opening-opening, b.w.path)
	}
}
