package ui

import (
	"context"
	"io"
	"maps"
	"slices"
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"greenup/app/internal/intake"
	"greenup/app/internal/kit"
	"greenup/app/internal/project"
	"greenup/app/internal/rulebook"
	"greenup/app/internal/settings"
	"greenup/internal/safefile"
)

// An editor is the dialog for the table of treatments or of targets. It checks the table
// against the forest as it is typed, and changes nothing until it is applied. A solve goes on behind it.
type editor struct {
	w       *window
	dialog  *kit.Dialog
	project *project.Project
	sheet   rulebook.Sheet
	row     int // the one on show, or -1

	list              *widget.List
	cells             map[string]*widget.Entry
	detail, hint      fyne.CanvasObject
	sentence, verdict *widget.Label
	apply             *widget.Button
	rowTools          []*widget.Button
	templates         *widget.Select
	content           *fyne.Container

	filling           bool
	checking, opening errand
}

// editTable opens the editor on a row of a table.
func (w *window) editTable(form *rulebook.Form, row int) {
	if model := w.now.plan.Model; model != nil && form == rulebook.Treatments {
		w.tell("The model has its own treatments",
			"They are those of its "+model.Program+" files. Change them there, and open it again.")
		return
	}
	e := &editor{
		w:        w,
		project:  w.now.plan.Project,
		cells:    map[string]*widget.Entry{},
		sentence: kit.Paragraph(""),
		verdict:  kit.Paragraph(""),
	}
	w.editor, e.sentence.TextStyle.Bold = e, true
	const cure = "Add one from the list on the left, or open a CSV or Excel file of them."
	e.hint = kit.Paragraph("There are no " + form.Option.Name + " yet. " + cure)
	if e.sheet.Form = form; form == rulebook.Treatments {
		e.hint = kit.Paragraph("With no treatments, each block is cleared once at most. " + cure)
	}
	e.detail = container.NewBorder(kit.Sized(e.sentence, 0, 50), nil, nil, nil, kit.Scroll(e.cellForm()))
	e.apply = &widget.Button{Text: "Apply", Importance: widget.HighImportance, OnTapped: e.accept}
	foot := kit.Sized(container.NewVScroll(e.verdict), 0, 50)
	side := container.NewHBox(kit.Sized(e.rowList(), 250, 0), widget.NewSeparator())
	e.content = container.NewBorder(nil, foot, side, nil, container.NewStack(e.hint, e.detail))
	original := e.project.Targets
	if form == rulebook.Treatments {
		original = e.project.Treatments
	}
	e.dialog = &kit.Dialog{
		Title: form.Option.Label, Content: e.content, Size: fyne.NewSize(820, 650),
		Buttons: []*widget.Button{
			widget.NewButton("Open a file…", e.open), widget.NewButton("Save as CSV…", e.save), e.apply,
		},
		Edited: func() bool { return !slices.EqualFunc(e.sheet.Grid(), original.Grid(), slices.Equal) },
	}
	w.dialogs.Show(e.dialog)
	e.load(original, row)
}

func (e *editor) rowList() fyne.CanvasObject {
	e.list = widget.NewList(func() int { return len(e.sheet.Rows) }, func() fyne.CanvasObject { return kit.Line("") },
		func(i int, o fyne.CanvasObject) { o.(*widget.Label).SetText(e.sheet.Label(i)) })
	e.list.OnSelected = e.fill
	templates := e.sheet.Form.Templates(e.project.Forest)
	e.templates = &widget.Select{PlaceHolder: "Add…"}
	for _, t := range templates {
		e.templates.Options = append(e.templates.Options, t.Label)
	}
	e.templates.OnChanged = func(string) {
		if i := e.templates.SelectedIndex(); i >= 0 {
			e.templates.ClearSelected()
			e.insert(templates[i].Cells, len(e.sheet.Rows))
		}
	}
	move := func(by int) {
		rows, to := e.sheet.Rows, min(max(e.row+by, 0), len(e.sheet.Rows)-1)
		rows[e.row], rows[to] = rows[to], rows[e.row]
		e.show(to)
	}
	e.rowTools = []*widget.Button{
		widget.NewButton("Copy", func() { e.insert(e.sheet.Rows[e.row].Cells, e.row+1) }),
		widget.NewButton("Remove", func() {
			e.sheet.Rows = slices.Delete(e.sheet.Rows, e.row, e.row+1)
			e.show(e.row)
		}),
		widget.NewButtonWithIcon("", theme.MoveUpIcon(), func() { move(-1) }),
		widget.NewButtonWithIcon("", theme.MoveDownIcon(), func() { move(1) }),
	}
	arrows := container.NewHBox(e.rowTools[2], e.rowTools[3])
	buttons := container.NewGridWithColumns(2, e.rowTools[0], e.rowTools[1])
	tools := container.NewBorder(nil, nil, nil, arrows, buttons)
	return container.NewBorder(e.templates, tools, nil, nil, e.list)
}

func (e *editor) cellForm() fyne.CanvasObject {
	rows := container.New(layout.NewFormLayout())
	for _, c := range e.sheet.Form.Columns {
		entry := widget.NewEntry()
		var control fyne.CanvasObject = entry
		if choices := rulebook.Choices(c.Name, e.project.Forest, e.project.Problem.Treatments); choices != nil {
			list := widget.NewSelectEntry(choices)
			entry, control = &list.Entry, list
		}
		entry.PlaceHolder, e.cells[c.Name] = c.Blank, entry
		entry.OnChanged = func(text string) {
			if !e.filling {
				e.sheet.Rows[e.row].Cells[c.Name] = strings.TrimSpace(text)
				e.sentence.SetText(e.sheet.Form.Describe(e.sheet.Rows[e.row]))
				e.list.RefreshItem(e.row)
				e.check(typingPause)
			}
		}
		rows.Add(widget.NewLabel(e.w.now.plan.Units.Label(c.Label)))
		rows.Add(control)
	}
	return rows
}

// load takes up a copy of a table.
func (e *editor) load(sheet *rulebook.Sheet, row int) {
	e.sheet.Rows = nil
	for _, r := range sheet.Rows {
		e.sheet.Rows = append(e.sheet.Rows, rulebook.Row{Cells: maps.Clone(r.Cells)})
	}
	e.show(row)
}

func (e *editor) insert(cells map[string]string, at int) {
	e.sheet.Rows = slices.Insert(e.sheet.Rows, at, rulebook.Row{Cells: maps.Clone(cells)})
	e.show(at)
}

// show follows a change to the list of rows.
func (e *editor) show(row int) {
	row = min(max(row, 0), len(e.sheet.Rows)-1)
	e.list.UnselectAll()
	if e.list.Refresh(); row >= 0 {
		e.list.Select(row)
		e.hint.Hide()
		e.detail.Show()
	} else {
		e.detail.Hide()
		e.hint.Show()
	}
	for _, tool := range e.rowTools {
		kit.Enable(tool, row >= 0)
	}
	for _, cell := range e.cells { // one that is only hidden would keep the keyboard
		kit.Enable(cell, row >= 0)
	}
	e.content.Refresh()
	e.check(0)
}

func (e *editor) fill(row int) {
	e.row, e.filling = row, true
	for name, entry := range e.cells {
		entry.SetText(e.sheet.Rows[row].Cells[name])
	}
	e.filling = false
	e.sentence.SetText(e.sheet.Form.Describe(e.sheet.Rows[row]))
}

func (e *editor) settings() settings.Settings {
	set := e.sheet.Into(e.w.draft)
	if set.Has(settings.Treatments) {
		delete(set, settings.Rotations)
	}
	return set
}

// check poses the forest under the table, off the UI thread, and says what is wrong with it.
func (e *editor) check(wait time.Duration) {
	e.apply.Disable()
	set, forest := e.settings(), e.project.Forest
	e.w.run(&e.checking, func(ctx context.Context) func() {
		if pause(ctx, wait); ctx.Err() != nil {
			return nil
		}
		p, err := project.Pose(forest, set, nil)
		return func() {
			if kit.Enable(e.apply, err == nil); err != nil {
				kit.Say(e.verdict, e.inOwnWords(err.Error()), widget.DangerImportance)
				return
			}
			held := e.sheet.Form.Option.Held()
			doubts := slices.DeleteFunc(intake.Texts(p.Warnings), func(text string) bool {
				return !strings.HasPrefix(text, held)
			})
			kit.Say(e.verdict, e.inOwnWords(strings.Join(doubts, "\n")), widget.WarningImportance)
		}
	})
}

// inOwnWords names the table's columns by their labels.
func (e *editor) inOwnWords(text string) string {
	pairs := []string{e.sheet.Form.Option.Held() + ", row", "Row"}
	for _, c := range e.sheet.Form.Columns {
		pairs = append(pairs, ": "+c.Name+": ", ", “"+c.Label+"”: ")
	}
	return inWindowWords(strings.NewReplacer(pairs...).Replace(text), e.project.Sources.Files, e.project.Settings)
}

func (e *editor) accept() {
	e.dialog.Close()
	e.w.revise(e.settings())
}

func (e *editor) open() {
	form := e.sheet.Form
	e.w.choose(kit.Chooser{Title: "Open " + form.Option.Name, Extensions: tableExtensions, Chosen: func(path string) {
		e.w.run(&e.opening, func(context.Context) func() {
			sheet, err := form.Read(settings.Settings{form.Option: path})
			return e.w.unless(err, func() { e.load(sheet, 0) })
		})
	}})
}

func (e *editor) save() {
	name, grid := e.sheet.Form.Option.Name, e.sheet.Grid()
	e.w.exportWith("Save the "+name, "-"+name+".csv", func(path string) error {
		return safefile.Write(path, func(out io.Writer) error { return rulebook.WriteCSV(out, grid) })
	})
}
