package ui

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"greenup/app/internal/kit"
	"greenup/app/internal/rulebook"
	"greenup/app/internal/settings"
	"greenup/app/internal/units"
	"greenup/internal/words"
)

// A form edits settings, and checks each as it is typed.
type form struct {
	w       *window
	parts   func() []string // the layers of the open files that can be picked, as FILE:LAYER
	values  settings.Settings
	edited  func(settings.Settings) // with settings that pass their own checks
	refused func(error)

	entries map[*settings.Option]*widget.Entry
	labels  map[*settings.Option]*widget.Label
	fillers []func()
	filling bool
	errs    map[*settings.Option]error
}

func newForm(w *window, edited func(settings.Settings), refused func(error)) *form {
	return &form{
		w: w, edited: edited, refused: refused,
		entries: map[*settings.Option]*widget.Entry{}, labels: map[*settings.Option]*widget.Label{}, errs: map[*settings.Option]error{},
	}
}

// relabel names the options in a plan's units.
func (f *form) relabel(u units.System) {
	for o, label := range f.labels {
		label.SetText(u.Label(o.Label))
	}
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

// suggest shows what some options come to while they are not set, where that is not their default.
func (f *form) suggest(s settings.Settings, options ...*settings.Option) {
	before := f.filling
	f.filling = true
	for _, o := range options {
		if !f.values.Has(o) && f.entries[o].Text != "" {
			f.entries[o].SetText(s.Text(o))
		}
	}
	f.filling = before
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
	if o == settings.Units { // the defaults are in those
		f.fill(f.values)
	}
	f.edited(f.values)
}

// section lays out a heading, if there is one, over a label and a control for each option.
func (f *form) section(title string, options ...*settings.Option) *fyne.Container {
	rows := container.New(layout.NewFormLayout())
	for _, o := range options {
		f.labels[o] = widget.NewLabel(o.Label)
		rows.Add(kit.Sized(f.labels[o], 134, 0))
		rows.Add(f.control(o))
	}
	if title == "" {
		return rows
	}
	return container.NewVBox(kit.Heading(title), rows)
}

// examples show how to write the options that have no default.
var examples = map[*settings.Option]string{
	settings.OutputPrice: "name=20", settings.Maximise: "income", settings.Where: "cover = forest", settings.Reserve: "slope > 60",
	settings.Buffer: "30, or 30; 10 for two layers", settings.VolumeUnit: "m³",
}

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
	case settings.Files:
		return f.layersControl(o)
	}
	entry := widget.NewEntry()
	var control fyne.CanvasObject = entry
	if o == settings.Maximise {
		list := widget.NewSelectEntry(nil)
		entry, control = &list.Entry, list
		f.fillers = append(f.fillers, func() {
			choices, blank := append([]string{"income"}, rulebook.Outputs(f.w.now.plan.Forest)...), examples[o]
			if model := f.w.now.plan.Model; model != nil {
				choices, blank = append([]string{"volume"}, model.Accounts...), "its own"
			}
			list.SetOptions(choices)
			list.SetPlaceHolder(blank)
		})
	}
	between := "; "
	if o == settings.Where || o == settings.Reserve { // a filter may hold a semicolon, so each has a line
		entry.MultiLine, between = true, "\n"
		entry.SetMinRowsVisible(2)
	}
	entry.PlaceHolder, f.entries[o] = cmp.Or(o.Default, examples[o]), entry
	entry.OnChanged = func(text string) {
		if o.Kind == settings.List && !entry.MultiLine {
			text = strings.ReplaceAll(text, ";", "\n")
		}
		f.set(o, text)
	}
	f.fillers = append(f.fillers, func() { entry.SetText(strings.ReplaceAll(f.values.Text(o), "\n", between)) })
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

// layersControl lists an option's files, and adds one from the disk or a layer from among the open files'.
func (f *form) layersControl(o *settings.Option) fyne.CanvasObject {
	list, own := container.NewVBox(), widget.NewSelect(nil, nil)
	var show func()
	set := func(paths []string) {
		f.set(o, strings.Join(paths, "\n"))
		show()
	}
	show = func() {
		paths := f.values.Paths(o)
		list.Objects, own.Options, own.Selected = nil, nil, ""
		for i, path := range paths {
			remove := widget.NewButtonWithIcon("", theme.CancelIcon(), func() { set(slices.Delete(slices.Clone(paths), i, i+1)) })
			list.Add(container.NewBorder(nil, nil, nil, remove, kit.Line(filepath.Base(path))))
		}
		for _, part := range f.parts() {
			own.Options = append(own.Options, part[strings.LastIndexByte(part, ':')+1:])
		}
		own.Hidden = len(own.Options) < 2
		own.Refresh()
		list.Refresh()
	}
	add := func(path string) { set(append(f.values.Paths(o), path)) }
	own.PlaceHolder, own.OnChanged = "Add a layer", func(string) { add(f.parts()[own.SelectedIndex()]) }
	f.fillers = append(f.fillers, show)
	pick := widget.NewButton("Add a file…", func() { f.w.choose(kit.Chooser{Title: o.Label, Extensions: layerExtensions, Chosen: add}) })
	return container.NewVBox(list, container.NewGridWithRows(1, pick, own))
}
