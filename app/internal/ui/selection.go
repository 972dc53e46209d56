package ui

import (
	"context"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"greenup/app/internal/kit"
	"greenup/app/internal/project"
	"greenup/internal/words"
	"greenup/solve"
)

// A way is how some blocks enter the selection.
type way int

const (
	instead way = iota
	adding
	removing
	toggling
)

func (s *state) selectBlocks(blocks []int, how way) {
	before := s.view.Selected
	if how == instead {
		before = nil
	}
	was, given := s.marks(before), s.marks(blocks)
	selected := slices.DeleteFunc(slices.Clone(before), func(b int) bool { return given[b] && how != adding })
	for _, b := range blocks {
		if !was[b] && how != removing {
			selected, was[b] = append(selected, b), true
		}
	}
	s.view.Selected = selected
	s.changed(onSelection)
}

// marks returns, for each block, whether it is among some.
func (s *state) marks(blocks []int) []bool {
	marked := make([]bool, len(s.now.plan.IDs))
	for _, b := range blocks {
		marked[b] = true
	}
	return marked
}

func (s *state) blocksWhere(holds func(b int) bool) (blocks []int) {
	for b := range s.now.plan.IDs {
		if holds(b) {
			blocks = append(blocks, b)
		}
	}
	return blocks
}

func (s *state) everyBlock() []int { return s.blocksWhere(func(int) bool { return true }) }

func (s *state) selectAll()       { s.selectBlocks(s.everyBlock(), instead) }
func (s *state) selectNone()      { s.selectBlocks(nil, instead) }
func (s *state) invertSelection() { s.selectBlocks(s.everyBlock(), toggling) }

func (s *state) addNeighbours() {
	selected := s.marks(s.view.Selected)
	var more []int
	for _, pair := range s.now.plan.Neighbours {
		if selected[pair.A] || selected[pair.B] {
			more = append(more, pair.A, pair.B)
		}
	}
	s.selectBlocks(more, adding)
}

// selectionItems are what can be done with the selected blocks, for a right click.
func (w *window) selectionItems() []*fyne.MenuItem {
	plan, selected := w.plan(), w.view.Selected
	if len(selected) == 0 {
		return nil
	}
	title, period := words.Count(len(selected), "block"), plan.MainPeriod(selected[0])
	if len(selected) == 1 {
		title = "Block " + shorten(oneLine(plan.Label(selected[0])), 30)
	}
	move := &fyne.MenuItem{
		Label:     "Move to",
		ChildMenu: fyne.NewMenu("", fyne.NewMenuItem(never, func() { w.setPeriod(solve.Never) })),
	}
	for i, label := range periodLabels(plan) {
		move.ChildMenu.Items = append(move.ChildMenu.Items, fyne.NewMenuItem(label, func() { w.setPeriod(i + 1) }))
	}
	return []*fyne.MenuItem{
		{Label: title, Disabled: true}, move,
		fyne.NewMenuItem("Lock", w.lock), fyne.NewMenuItem("Unlock", w.unlock), fyne.NewMenuItem("Exclude", w.exclude),
		fyne.NewMenuItem("Zoom to", w.area.zoomToSelection), fyne.NewMenuItem("Add the neighbours", w.addNeighbours),
		fyne.NewMenuItem("Select all of this period", func() {
			w.selectBlocks(w.blocksWhere(func(b int) bool { return plan.MainPeriod(b) == period }), instead)
		}),
		fyne.NewMenuItem("Copy the ids", func() {
			ids := make([]string, len(selected))
			for i, b := range selected {
				ids[i] = plan.IDs[b]
			}
			w.app.Clipboard().SetContent(strings.Join(ids, "\n"))
		}),
		fyne.NewMenuItem("Make a lesson…", w.command(w.makeLesson)), fyne.NewMenuItemSeparator(),
	}
}

// selectForMenu makes a right click on a block apply to it, or to the whole selection if it is part of that.
func (w *window) selectForMenu(b int) {
	if !slices.Contains(w.view.Selected, b) {
		w.selectBlocks([]int{b}, instead)
	}
}

func (w *window) popUp(where fyne.Position, items ...*fyne.MenuItem) {
	widget.ShowPopUpMenuAtPosition(fyne.NewMenu("", items...), w.frame.Canvas(), where)
}

// selectByFilter asks for a filter, and counts its blocks as it is typed.
func (w *window) selectByFilter() {
	entry, verdict := kit.Entry("", "age >= 80 and harvest_period is null"), kit.Paragraph("")
	d := &kit.Dialog{Title: "Select by filter", Size: fyne.NewSize(600, 260), Focus: entry}
	var counting errand
	// count hands the filter's blocks on, or says what is wrong with it.
	count := func(wait bool, then func(blocks []int)) {
		plan, text := w.plan(), entry.Text
		w.run(&counting, func(ctx context.Context) func() {
			if wait {
				pause(ctx, typingPause)
			}
			blocks, err := plan.Selected(text)
			return func() {
				if err != nil {
					kit.Say(verdict, err.Error(), widget.DangerImportance)
					return
				}
				w.filter = text
				share := words.Count(len(blocks), "block") + " of " + words.Number(float64(len(plan.IDs)), 0)
				kit.Say(verdict, "It selects "+share+".", widget.MediumImportance)
				then(blocks)
			}
		})
	}
	entry.OnChanged = func(string) { count(true, func([]int) {}) }
	for how, label := range []string{instead: "Select", adding: "Add to the selection", removing: "Take from it"} {
		d.Buttons = slices.Insert(d.Buttons, 0, widget.NewButton(label, func() {
			count(false, func(blocks []int) {
				d.Close()
				w.selectBlocks(blocks, way(how))
			})
		}))
	}
	plain := d.Buttons[len(d.Buttons)-1]
	plain.Importance, d.Submit, d.Cancelled = widget.HighImportance, plain.OnTapped, counting.drop
	columns := &widget.Select{
		PlaceHolder: "Insert a column",
		Options:     slices.Concat(project.PlanColumns, w.plan().ThemeColumns()),
	}
	columns.OnChanged = func(name string) {
		if columns.Selected = ""; strings.ContainsAny(name, " -()") {
			name = `"` + name + `"`
		}
		columns.Refresh()
		for _, r := range name + " " {
			entry.TypedRune(r)
		}
		w.frame.Canvas().Focus(entry)
	}
	help := kit.Paragraph("Compare with =, !=, <, >, “in (…)” or “is null”, and join with “and”, “or” and “not”.")
	top := container.NewVBox(container.NewBorder(nil, nil, nil, columns, entry), help)
	d.Content = container.NewBorder(top, nil, nil, nil, container.NewVScroll(verdict))
	w.dialogs.Show(d)
	entry.SetText(w.filter)
	entry.TypedShortcut(&fyne.ShortcutSelectAll{})
}
