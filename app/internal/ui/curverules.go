package ui

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"greenup/app/internal/intake"
	"greenup/app/internal/kit"
	"greenup/app/internal/settings"
	"greenup/internal/words"
)

// mostRulesShown is the number of curve rules that are edited in the window. A longer table stays in its file.
const mostRulesShown = 60

// A curveRules edits the rules that give blocks their curves. Once edited, they are held in the settings.
type curveRules struct {
	form    *form
	content fyne.CanvasObject
	list    *fyne.Container
	rows    [][]string // where and curve
	curves  []string   // to choose among
	choices []*widget.SelectEntry
}

func newCurveRules(f *form) *curveRules {
	r := &curveRules{form: f, list: container.NewVBox()}
	add := widget.NewButtonWithIcon("Add a rule", theme.ContentAddIcon(), func() {
		r.rows = append(r.rows, []string{"", ""})
		r.show()
	})
	open := widget.NewButton("Open a table…", func() {
		f.w.choose(kit.Chooser{
			Title:      settings.CurveRules.Label,
			Extensions: tableExtensions,
			Chosen: func(path string) {
				f.set(settings.CurveRules, path)
				r.read()
			},
		})
	})
	buttons := container.NewGridWithColumns(2, add, open)
	r.content = container.NewVBox(widget.NewLabel("The first rule that fits gives a stand its curve."), r.list, buttons)
	f.fillers = append(f.fillers, r.read)
	return r
}

func (r *curveRules) read() {
	r.rows = nil
	if t, err := intake.CurveRules(r.form.values); err == nil { // the survey says what is wrong
		for _, row := range t.Rows {
			r.rows = append(r.rows, row.Cells)
		}
	}
	r.show()
}

// offer lists the yield table's curves under each rule.
func (r *curveRules) offer(curves []string) {
	r.curves = curves
	for _, choice := range r.choices {
		choice.SetOptions(curves)
	}
}

func (r *curveRules) store() {
	filled := slices.DeleteFunc(slices.Clone(r.rows), func(row []string) bool { return row[0]+row[1] == "" })
	held := settings.Settings{}.WithRows(settings.CurveRules, append([][]string{{"where", "curve"}}, filled...))
	r.form.set(settings.CurveRules, held[settings.CurveRules])
}

func (r *curveRules) show() {
	r.list.Objects, r.choices = nil, nil
	for i, row := range r.rows[:min(len(r.rows), mostRulesShown)] {
		where, curve := widget.NewEntry(), widget.NewSelectEntry(r.curves)
		where.PlaceHolder, where.Text, curve.PlaceHolder, curve.Text = "all the rest", row[0], "curve", row[1]
		for c, entry := range []*widget.Entry{where, &curve.Entry} {
			entry.OnChanged = func(text string) {
				row[c] = text
				r.store()
			}
		}
		remove := widget.NewButtonWithIcon("", theme.CancelIcon(), func() {
			r.rows = slices.Delete(r.rows, i, i+1)
			r.store()
			r.show()
		})
		r.list.Add(container.NewBorder(nil, nil, nil, container.NewHBox(kit.Sized(curve, 110, 0), remove), where))
		r.choices = append(r.choices, curve)
	}
	if more := len(r.rows) - mostRulesShown; more > 0 {
		r.list.Add(widget.NewLabel("And " + words.Count(more, "more rule")))
	}
	r.list.Refresh()
}
