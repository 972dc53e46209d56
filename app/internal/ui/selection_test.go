package ui

import (
	"slices"
	"testing"

	"fyne.io/fyne/v2"
	"github.com/paulmach/orb"

	"greenup/app/internal/kit"
)

func (b *bench) selects(want ...int) {
	b.Helper()
	if got := slices.Sorted(slices.Values(b.w.view.Selected)); !slices.Equal(got, slices.Sorted(slices.Values(want))) {
		b.Errorf("%v are selected, not %v", got, want)
	}
}

func TestAFilterSelectsAndTheWholeSelectionIsLocked(t *testing.T) {
	b := solved(t)
	plan := b.w.plan()
	filter := func(text, button string) {
		b.menu("Select by filter…")
		b.Write(text)
		b.Tap(button)
		b.settle()
	}
	filter("harvest_period <= 2", "Select")
	filter("harvest_period is null", "Add to the selection")
	filter("harvest_period = 1", "Take from it")
	want := b.w.blocksWhere(func(block int) bool { return plan.MainPeriod(block) == 0 || plan.MainPeriod(block) == 2 })
	b.selects(want...)
	b.key(fyne.KeyL)
	b.menu("Invert the selection")
	if len(b.w.plan().Locks) != len(want) || len(b.w.view.Selected) != 60-len(want) {
		t.Errorf("%d are locked, and %d selected", len(b.w.plan().Locks), len(b.w.view.Selected))
	}
	filter("locked = 1", "Select")
	b.selects(want...)
	filter("colour = red", "Select")
	b.sees(`no column "colour"`)
}

func TestALassoSelectsWhatItRings(t *testing.T) {
	b := solved(t)
	ring := func(block int, held fyne.KeyModifier) {
		at := b.at(block)
		b.Drag(b.w.area.view, held, at.AddXY(-6, -6), at.AddXY(6, -6), at.AddXY(0, 6))
	}
	before := b.at(0)
	b.Tap("Lasso")
	ring(4, 0)
	ring(9, fyne.KeyModifierShift)
	b.selects(4, 9)
	ring(7, 0)
	b.selects(7)
	b.Press(fyne.KeyEscape)
	if ring(4, 0); b.at(0) != before.AddXY(6, 12) {
		t.Errorf("with the lasso put down, a drag takes %v to %v", before, b.at(0))
	}
}

func TestMeasuring(t *testing.T) {
	b := solved(t)
	view, corner := b.w.area.view, b.w.plan().Map.Bound().Center()
	b.Tap("Measure")
	for _, offset := range []orb.Point{{0, 0}, {400, 0}, {0, 900}, {400, 300}} {
		if b.Click(view, view.PositionOf(orb.Point{corner[0] + offset[0], corner[1] + offset[1]}), 0); offset[1] == 900 {
			b.Press(fyne.KeyBackspace)
		}
	}
	b.RightClick(view, fyne.NewPos(5, 5))
	if b.sees("Length 700 m, enclosing 6.00 ha"); b.dialogs() != 0 || b.w.view.Selected != nil {
		t.Error("measuring has opened a menu, or selected a block")
	}
}

func TestARightClickActsOnItsBlockOrTheSelection(t *testing.T) {
	b := solved(t)
	view := b.w.area.view
	b.click(2)
	b.RightClick(view, b.at(8))
	b.pick("Add the neighbours")
	want := []int{8}
	for _, pair := range b.w.plan().Neighbours {
		if pair.A == 8 || pair.B == 8 {
			want = append(want, pair.A+pair.B-8)
		}
	}
	b.selects(want...)
	b.RightClick(view, b.at(8))
	b.pick("Exclude")
	for _, block := range want {
		if got := fate(b.w.plan(), block); got != "excluded" {
			t.Errorf("block %d is %s", block, got)
		}
	}
}

func TestRowsOfTheTableAreSelectedInRanges(t *testing.T) {
	b := solved(t)
	b.key(fyne.KeyF)
	b.settle()
	click := func(id string, held fyne.KeyModifier) { b.Click(b.link(id), fyne.NewPos(2, 2), held) }
	click("B2", 0)
	click("B5", fyne.KeyModifierShift)
	click("B3", fyne.KeyModifierShortcutDefault)
	b.selects(1, 3, 4)
	table := b.w.drawer.table
	b.Click(table.only, fyne.NewPos(8, 8), 0)
	if b.settle(); !slices.Equal(table.rows, []int{1, 3, 4}) {
		t.Errorf("the selected rows are %v", table.rows)
	}
	b.Type(table.search, "b4")
	b.settle()
	b.Tap("Select 1 row")
	b.selects(3)
}

func TestNeighboursAndPeriodsAreLinks(t *testing.T) {
	b := solved(t)
	plan, inspector := b.w.plan(), b.w.inspector
	follow := func(rows *kit.Rows, row int) {
		b.Click(rows, fyne.NewPos(8, rows.MinSize().Height*(float32(row)+0.5)/float32(len(rows.List))), 0)
		b.settle()
	}
	pair := plan.Neighbours[0]
	b.click(pair.A)
	follow(inspector.neighbours, 0)
	b.selects(pair.B)
	to := plan.MainPeriod(pair.B)%6 + 1
	if follow(inspector.moves, to-1); b.w.plan().MainPeriod(pair.B) != to {
		t.Errorf("a click on period %d gives %d", to, b.w.plan().MainPeriod(pair.B))
	}
}
