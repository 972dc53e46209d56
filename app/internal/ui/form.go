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

// labelWidth lines up the controls of every form.
const labelWidth = 134

// A form edits settings, and checks each as it is typed.
type form struct {
	w *window
	// live is true of a form that changes the plan: it takes up a field only once that is finished.
	live    bool
	parts   func() []string // the layers of the open files that can be picked, as FILE:LAYER
	values  settings.Settings
	edited  func(settings.Settings) // with settings that pass their own checks
	checked func()                  // when what is wrong may have changed

	entries map[*settings.Option]*kit.Field
	labels  map[*settings.Option]*widget.Label
	fillers []func()
	filling bool
	errs    map[*settings.Option]error
}

func newForm(w *window, edited func(settings.Settings), checked func()) *form {
	return &form{
		w:       w,
		edited:  edited,
		parts:   func() []string { return nil },
		checked: checked,
		entries: map[*settings.Option]*kit.Field{},
		labels:  map[*settings.Option]*widget.Label{},
		errs:    map[*settings.Option]error{},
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
	for _, fill := range f.fillers {
		fill()
	}
	f.filling = false
}

// forget drops the values that did not pass their checks.
func (f *form) forget() {
	clear(f.errs)
	f.fill(f.values)
}

// suggest shows what some options come to while they are not set, where that is not their default.
func (f *form) suggest(s settings.Settings, options ...*settings.Option) {
	before := f.filling
	f.filling = true
	for _, o := range options {
		if !f.values.Has(o) && f.entries[o].Text != "" {
			f.entries[o].Hold(s.Text(o))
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
	if f.values, f.errs[o] = f.values.With(o, text); f.errs[o] != nil {
		f.checked()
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
		rows.Add(kit.Sized(f.labels[o], labelWidth, 0))
		rows.Add(f.control(o))
	}
	if title == "" {
		return rows
	}
	return container.NewVBox(kit.Heading(title), rows)
}

// examples show how to write the options that have no default.
var examples = map[*settings.Option]string{
	settings.OutputPrice: "name=20",
	settings.Maximise:    "income",
	settings.Where:       "cover = forest",
	settings.Reserve:     "slope > 60",
	settings.Buffer:      "30, or 30; 10 for two layers",
	settings.VolumeUnit:  "m³",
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
	return f.field(o)
}

func (f *form) field(o *settings.Option) *kit.Field {
	lines := o == settings.Where || o == settings.Reserve // a filter may hold a semicolon, so each has a line
	stored := func(text string) string {
		if o.Kind == settings.List && !lines {
			return strings.ReplaceAll(text, ";", "\n")
		}
		return text
	}
	finished := func(text string) { f.set(o, stored(text)) }
	field := kit.NewField(finished)
	if o == settings.Maximise {
		field = kit.NewListField(finished)
		f.fillers = append(f.fillers, func() { f.offerAims(field) })
	}
	if field.MultiLine = lines; lines {
		field.SetMinRowsVisible(2)
	}
	field.PlaceHolder, f.entries[o] = cmp.Or(o.Default, examples[o]), field
	field.OnChanged = func(text string) {
		if !f.live {
			field.Finish()
			return
		}
		_, f.errs[o] = f.values.With(o, stored(text))
	}
	f.fillers = append(f.fillers, func() {
		text := f.values.Text(o)
		if !lines {
			text = strings.ReplaceAll(text, "\n", "; ")
		}
		if f.errs[o] == nil {
			field.Hold(text)
		}
	})
	if f.live {
		f.w.watchField(field)
	}
	return field
}

func (f *form) offerAims(field *kit.Field) {
	plan := f.w.now.plan
	field.Options = append([]string{"income"}, rulebook.Outputs(plan.Forest)...)
	field.PlaceHolder = examples[settings.Maximise]
	if plan.Model != nil {
		field.Options, field.PlaceHolder = append([]string{"volume"}, plan.Model.Accounts...), "its own"
	}
	field.Refresh()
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
	pick := widget.NewButton("Choose…", func() {
		f.w.choose(kit.Chooser{Title: o.Label, Extensions: extensionsFor(o), Chosen: set})
	})
	unset := widget.NewButtonWithIcon("", theme.CancelIcon(), func() { set("") })
	return container.NewBorder(nil, nil, nil, container.NewHBox(pick, unset), name)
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
			remove := widget.NewButtonWithIcon("", theme.CancelIcon(), func() {
				set(slices.Delete(slices.Clone(paths), i, i+1))
			})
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
	pick := widget.NewButton("Add a file…", func() {
		f.w.choose(kit.Chooser{Title: o.Label, Extensions: extensionsFor(o), Chosen: add})
	})
	return container.NewVBox(list, container.NewGridWithRows(1, pick, own))
}
