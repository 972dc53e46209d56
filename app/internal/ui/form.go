package ui

import (
	"cmp"
	"fmt"
	"path/filepath"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"greenup/app/internal/kit"
	"greenup/app/internal/rulebook"
	"greenup/app/internal/settings"
	"greenup/internal/words"
)

// A form edits settings, and checks each as it is typed.
type form struct {
	w       *window
	values  settings.Settings
	edited  func(settings.Settings) // with settings that pass their own checks
	refused func(error)

	entries map[*settings.Option]*widget.Entry
	fillers []func()
	filling bool
	errs    map[*settings.Option]error
}

func newForm(w *window, edited func(settings.Settings), refused func(error)) *form {
	return &form{w: w, edited: edited, refused: refused, entries: map[*settings.Option]*widget.Entry{}, errs: map[*settings.Option]error{}}
}

// fill shows other settings.
func (f *form) fill(s settings.Settings) {
	f.values, f.filling = s, true
	clear(f.errs)
	for _, fill := range f.fillers {
		fill()
	}
	f.filling = false
}

// problem returns the first value that does not pass its check.
func (f *form) problem() error {
	for _, o := range settings.All {
		if err := f.errs[o]; err != nil {
			return fmt.Errorf("%s: %w", o.Label, err)
		}
	}
	return nil
}

func (f *form) set(o *settings.Option, text string) {
	if f.filling {
		return
	}
	if f.values, f.errs[o] = f.values.With(o, text); f.problem() != nil {
		f.refused(f.problem())
		return
	}
	f.edited(f.values)
}

// section lays out a heading, if there is one, over a label and a control for each option.
func (f *form) section(title string, options ...*settings.Option) *fyne.Container {
	rows := container.New(layout.NewFormLayout())
	for _, o := range options {
		rows.Add(kit.Sized(widget.NewLabel(o.Label), 134, 0))
		rows.Add(f.control(o))
	}
	if title == "" {
		return rows
	}
	return container.NewVBox(kit.Heading(title), rows)
}

// examples show how to write the options that have no default.
var examples = map[*settings.Option]string{settings.OutputPrice: "name=20", settings.Maximise: "income"}

func (f *form) control(o *settings.Option) fyne.CanvasObject {
	switch o.Kind {
	case settings.Switch:
		check := widget.NewCheck("", func(on bool) { f.set(o, fmt.Sprint(on)) })
		f.fillers = append(f.fillers, func() { check.SetChecked(f.values.On(o)) })
		return check
	case settings.Choice:
		choice := widget.NewSelect(o.Choices, func(text string) { f.set(o, text) })
		choice.PlaceHolder = o.Default
		f.fillers = append(f.fillers, func() { choice.SetSelected(f.values.Text(o)) })
		return choice
	case settings.File, settings.Table:
		return f.fileControl(o)
	}
	entry := widget.NewEntry()
	var control fyne.CanvasObject = entry
	if o == settings.Maximise {
		list := widget.NewSelectEntry(nil)
		entry, control = &list.Entry, list
		f.fillers = append(f.fillers, func() { list.SetOptions(append([]string{"income"}, rulebook.Outputs(f.w.now.plan.Forest)...)) })
	}
	entry.PlaceHolder, f.entries[o] = cmp.Or(o.Default, examples[o]), entry
	entry.OnChanged = func(text string) {
		if o.Kind == settings.List {
			text = strings.ReplaceAll(text, ";", "\n")
		}
		f.set(o, text)
	}
	f.fillers = append(f.fillers, func() { entry.SetText(strings.ReplaceAll(f.values.Text(o), "\n", "; ")) })
	return control
}

func (f *form) fileControl(o *settings.Option) fyne.CanvasObject {
	name := kit.Line("")
	show := func() {
		switch rows := f.values.Rows(o); {
		case rows != nil:
			name.SetText(words.Count(len(rows)-1, "row"))
		case f.values.Has(o):
			name.SetText(filepath.Base(f.values[o]))
		default:
			name.SetText("none")
		}
	}
	set := func(path string) {
		f.set(o, path)
		show()
	}
	f.fillers = append(f.fillers, show)
	pick := widget.NewButton("Choose…", func() { f.w.choose(kit.Chooser{Title: o.Label, Extensions: tableExtensions, Chosen: set}) })
	return container.NewBorder(nil, nil, nil, container.NewHBox(pick, widget.NewButtonWithIcon("", theme.CancelIcon(), func() { set("") })), name)
}
