package learn

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/widget"

	"greenup/app/internal/kit"
	"greenup/app/internal/lesson"
	"greenup/app/internal/project"
	"greenup/geo/table"
	"greenup/internal/words"
)

// A maker is the dialog in which a teacher makes a lesson of some of a project's blocks.
type maker struct {
	mode    *Mode
	project *project.Project
	blocks  []int

	title, text, task, hint                 *widget.Entry
	periods, greenup, opening, flow, ending *widget.Entry
	seed                                    *widget.Entry
	roads, varies                           *widget.Check

	dialog  *kit.Dialog
	confirm *widget.Button
	problem *widget.Label
}

// Make asks for the words and the rules of a lesson on some of a project's blocks, and saves it.
func (m *Mode) Make(p *project.Project, blocks []int) {
	if err := lesson.CheckBlocks(p, blocks); err != nil {
		m.host.Dialogs.Ask("Make a lesson", sentence(err)+" Shift-click or Shift-drag on the map to select some.")
		return
	}
	d := &maker{mode: m, project: p, blocks: slices.Clone(blocks), problem: kit.Paragraph("")}
	form := d.form(lesson.NewDraft(p))
	ctx, cancel := context.WithCancel(m.ctx)
	typed := func() string { return d.title.Text + d.text.Text + d.task.Text + d.hint.Text }
	untouched, submit := typed(), func() { d.submit(ctx) }
	d.confirm = &widget.Button{Text: "Save…", Importance: widget.HighImportance, OnTapped: submit}
	d.dialog = &kit.Dialog{
		Title: "Make a lesson of " + words.Count(len(blocks), "block"), Size: fyne.NewSize(620, 520), Focus: d.title,
		Content: container.NewBorder(nil, d.problem, nil, nil, kit.Scroll(form)), Buttons: []*widget.Button{d.confirm},
		Cancelled: cancel, Edited: func() bool { return typed() != untouched }, Submit: submit,
	}
	m.host.Dialogs.Show(d.dialog)
	d.title.TypedShortcut(&fyne.ShortcutSelectAll{})
}

func (d *maker) form(draft lesson.Draft) fyne.CanvasObject {
	form := container.New(layout.NewFormLayout())
	field := func(label, text, hint string) *widget.Entry {
		entry := kit.Entry(text, hint)
		form.Objects = append(form.Objects, widget.NewLabel(label), entry)
		return entry
	}
	check := func(label string, on bool) *widget.Check {
		box := &widget.Check{Text: label, Checked: on}
		form.Objects = append(form.Objects, widget.NewLabel(""), box)
		return box
	}
	d.title = field("Title", draft.Title, "")
	d.text = field("Introduction", "", "any; the rules are added after it")
	d.task, d.hint = field("Task", "", "Find the best legal plan"), field("Hint", "", "none")
	d.periods = field("Periods", fmt.Sprint(draft.Periods), "")
	d.greenup = field("Green-up (periods)", fmt.Sprint(draft.Greenup), "off")
	d.opening = field(d.project.Units.Label("Max. opening (ha)"), "", "off")
	if draft.MaxOpening > 0 {
		d.opening.Text = fmt.Sprint(draft.MaxOpening)
	}
	d.flow = field("Flow tolerance (%)", "", "off")
	d.ending = field("Ending inventory (%)", "", "off; or a share of today's volume")
	if d.roads = (&widget.Check{}); len(d.project.Problem.Legs) > 0 {
		d.roads = check("Roads must be paid for", true)
	}
	d.varies = check("A variant for each student", true)
	d.seed = field("Seed", newSeed(), "")
	d.varies.OnChanged = func(on bool) { kit.Enable(d.seed, on) }
	return form
}

// draft returns what has been typed.
func (d *maker) draft() (draft lesson.Draft, err error) {
	// number returns an entry's, or nil if that is off.
	number := func(entry *widget.Entry, name string, whole bool) *float64 {
		text := strings.TrimSuffix(strings.TrimSpace(entry.Text), "%")
		if text == "" || strings.EqualFold(text, "off") {
			return nil
		}
		v, notNumber := table.Number(text)
		if whole && v != math.Trunc(v) {
			err = fmt.Errorf("%s must be a whole number", name)
		} else if notNumber != nil || v < 0 || v > 1e6 {
			err = fmt.Errorf("%s must be a number from 0 up, and is %q", name, entry.Text)
		}
		return &v
	}
	orZero := func(v *float64) float64 {
		if v == nil {
			return 0
		}
		return *v
	}
	draft.Words = lesson.Words{Title: strings.TrimSpace(d.title.Text), Text: d.text.Text, Task: d.task.Text}
	draft.Hint, draft.NoRoads = strings.TrimSpace(d.hint.Text), !d.roads.Checked
	draft.Periods = int(orZero(number(d.periods, "the number of periods", true)))
	draft.Greenup = int(orZero(number(d.greenup, "green-up", true)))
	draft.MaxOpening = orZero(number(d.opening, "the maximum opening", false))
	draft.EndingInventory = orZero(number(d.ending, "the ending inventory", false)) / 100
	if percent := number(d.flow, "the flow tolerance", false); percent != nil {
		draft.FlowTolerance = new(*percent / 100)
	}
	if draft.Title == "" {
		err = errors.New("the lesson needs a title")
	}
	return draft, err
}

// submit makes the lesson off the UI thread. The dialog stays until that is saved, so that nothing typed is lost.
func (d *maker) submit(ctx context.Context) {
	draft, err := d.draft()
	if err != nil {
		kit.Say(d.problem, sentence(err), widget.DangerImportance)
	}
	if err != nil || d.confirm.Disabled() {
		return
	}
	d.confirm.Disable()
	kit.Say(d.problem, "Solving it…", widget.MediumImportance)
	varies, seed := d.varies.Checked, d.seed.Text
	go func() {
		l, notes, err := lesson.Make(ctx, d.project, d.blocks, draft)
		if err == nil && varies {
			l, err = assigned(l, seed)
		}
		d.mode.host.Deliver(func() {
			switch d.confirm.Enable(); {
			case ctx.Err() != nil:
			case err != nil:
				kit.Say(d.problem, sentence(err), widget.DangerImportance)
			default:
				kit.Say(d.problem, "", widget.MediumImportance)
				d.mode.save(l, notes, d.dialog.Close)
			}
		})
	}()
}

func sentence(err error) string { return words.Capital(err.Error()) + "." }
