package ui

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"greenup/app/internal/kit/kittest"
	"greenup/app/internal/project"
	"greenup/app/internal/settings"
)

func TestAScenarioRestoresItsRulesLocksAndPlan(t *testing.T) {
	b := solved(t)
	keep := func(name string) *project.Plan {
		b.Press(fyne.KeyF5)
		b.settle()
		b.menu("Keep as a scenario…")
		b.Write(name)
		b.Press(fyne.KeyReturn)
		return b.w.plan()
	}
	b.click(3)
	b.Tap("Exclude")
	strict := keep("Strict")
	b.Shortcut(&fyne.ShortcutSelectAll{})
	b.menu("Unlock them")
	b.enter(settings.Greenup, "1")
	loose := keep("Loose")

	b = b.reopened(b.saveAs("plan"))
	b.Tap("Compare 2 scenarios…")
	b.settle()
	b.sees("Strict", "Loose", "Green-up (periods)", "Lock on block B4")
	c := b.w.sideBySide.comparison
	if len(c.Plans) != 2 || len(c.Rules) != 2 || c.Plans[1].Evaluation.NetIncome != loose.Evaluation.NetIncome || len(b.w.sideBySide.maps.Objects) != 1 {
		t.Errorf("%v differ in %+v", c.Names, c.Rules)
	}
	report := filepath.Join(b.dir, "both.html")
	b.Tap("Export the comparison…")
	b.name(report, "Save")
	if text, err := os.ReadFile(report); err != nil || !strings.Contains(string(text), "Strict") {
		t.Errorf("the report does not name the scenarios: %v", err)
	}
	b.Tap("Restore")
	got := b.w.plan()
	if !got.Schedule.Equal(strict.Schedule) || !maps.Equal(got.Locks, strict.Locks) || b.w.rules.form.entries[settings.Greenup].Text != "2" ||
		got.Bounds.Tight != strict.Bounds.Tight {
		t.Errorf("it is restored with the locks %v under %v", got.Locks, got.Settings)
	}
	if b.menu("Undo"); b.w.unsaved() || b.w.plan().Problem.Adjacency.Greenup != 1 {
		t.Error("restoring is not one step")
	}
}

func TestScenariosAreRenamedAndForgotten(t *testing.T) {
	b := solved(t)
	for range 3 {
		b.menu("Keep as a scenario…")
		b.Press(fyne.KeyReturn)
	}
	b.menu("Compare scenarios…")
	press := func(icon fyne.Resource) {
		b.settle()
		buttons := kittest.All[*widget.Button](b.User)
		b.Click(buttons[slices.IndexFunc(buttons, func(one *widget.Button) bool { return one.Icon == icon })], fyne.NewPos(2, 2), 0)
	}
	press(theme.DeleteIcon())
	press(theme.DocumentCreateIcon())
	b.Write("Scenario 3")
	b.sees("takes the place")
	b.Write("b")
	b.Press(fyne.KeyReturn)
	if b.settle(); fmt.Sprint(b.w.sideBySide.comparison.Names) != "[Scenario 3b Scenario 3]" {
		t.Error(b.w.sideBySide.comparison.Names)
	}
}
