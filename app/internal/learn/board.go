package learn

import (
	"fmt"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"greenup/app/internal/kit"
	"greenup/app/internal/lesson"
	"greenup/canvas/mapview"
	"greenup/solve/estate"
)

// A board is one lesson being worked on.
type board struct {
	*lesson.Lesson
	mode     *Mode
	attempt  lesson.Attempt
	standing lesson.Standing // of the attempt
	answer   *lesson.Answer  // nil until it has been worked out
	checked  bool            // the answer's figures may be shown
	earlier  []lesson.Work   // for Undo
	gesture  string          // that made the last change
	// writing says that the attempt is being kept, stale that it has changed since, and unkept that that has failed.
	writing, stale, unkept bool

	brush    estate.Action
	period   int   // shown on the map; 0 for the whole plan
	graph    bool  // show the neighbour graph
	selected []int // outlined on the map

	content     fyne.CanvasObject
	view        *mapview.View
	figures     *kit.Rows
	message     *widget.Label
	undo        *widget.Button
	needsAnswer []*widget.Button
	redraws     []func() // of the panes
}

func newBoard(m *Mode, l *lesson.Lesson, attempt lesson.Attempt) *board {
	b := &board{
		Lesson: l, mode: m, attempt: attempt, standing: l.Stand(attempt.Work), brush: estate.Action{Period: 1},
		view: mapview.New(m.host.Deliver), figures: kit.NewRows(), message: kit.Paragraph(""),
	}
	if subject := l.SubjectBlock(); subject >= 0 {
		b.selected = []int{subject}
	}
	b.view.SetMap(l.Picture.Map)
	b.view.OnTapped = func(block int, _ bool) {
		if block >= 0 {
			b.tapped(block)
		}
	}
	b.content = &container.Split{Horizontal: true, Offset: 0.35, Leading: b.brief(), Trailing: b.workspace()}
	b.remark("")
	go func() {
		answer, err := l.Solve(m.ctx)
		m.host.Deliver(func() {
			if b.answer = answer; err != nil {
				b.answer = nil
				b.say("This lesson cannot be checked: "+err.Error()+".", widget.DangerImportance)
			}
			b.show()
		})
	}()
	return b
}

// brief returns the left of the board: the lesson's words, the figures, and what can be asked of it.
func (b *board) brief() fyne.CanvasObject {
	check := &widget.Button{Text: "Check", Importance: widget.HighImportance, OnTapped: b.check}
	hint := widget.NewButton("Hint", func() { b.say("Hint: "+b.Hint, widget.MediumImportance) })
	reveal, handIn := widget.NewButton("Answer", b.reveal), widget.NewButton("Hand in…", b.handIn)
	reset := widget.NewButton("Reset", func() {
		b.checked = false
		b.change(b.Start(), "")
	})
	b.undo, b.needsAnswer = widget.NewButton("Undo", b.stepBack), []*widget.Button{check, reveal, handIn}
	kit.Enable(hint, b.Hint != "")
	text, task := kit.Paragraph(b.Text), kit.Paragraph(b.Task)
	text.Hidden, task.TextStyle.Bold = b.Text == "", true
	words := container.NewVBox(text, task)
	if b.Student != "" {
		whose := kit.Paragraph("The variant for " + b.Student)
		whose.Importance = widget.SuccessImportance
		words = container.NewVBox(whose, text, task)
	}
	buttons := container.NewGridWithColumns(3, check, hint, reveal, b.undo, reset, handIn)
	foot := container.NewVBox(widget.NewSeparator(), b.message, b.figures, buttons)
	return container.NewPadded(container.NewBorder(nil, foot, nil, nil, kit.Scroll(words)))
}

// workspace returns the map, with the tools and panes of the lesson's kind.
func (b *board) workspace() fyne.CanvasObject {
	var area fyne.CanvasObject = b.view
	beside := func(pane fyne.CanvasObject) {
		area = &container.Split{Horizontal: true, Offset: 0.55, Leading: area, Trailing: pane}
	}
	under := func(pane fyne.CanvasObject, offset float64) {
		area = &container.Split{Offset: offset, Leading: area, Trailing: pane}
	}
	switch charts := b.charts(); {
	case b.Kind == lesson.Cut:
		under(b.network(), 0.46)
	case b.Kind == lesson.Tabu:
		beside(b.moves())
		under(b.chart(b.searchChart), 0.62)
	case b.Kind == lesson.Prices:
		under(b.prices(), 0.62)
	case b.Grows():
		if charts != nil {
			beside(charts)
		}
		under(b.table(), 0.5)
	case charts != nil:
		under(charts, 0.55)
	}
	return container.NewBorder(b.tools(), nil, nil, nil, area)
}

// watch has a pane redrawn after each change.
func (b *board) watch(redraw func()) { b.redraws = append(b.redraws, redraw) }

func (b *board) show() {
	b.view.SetStyle(b.style())
	var rows []kit.Row
	for _, f := range b.Figures(b.standing, b.answer, b.checked) {
		rows = append(rows, kit.Row{Label: f.Label, Value: f.Value})
	}
	b.figures.Set(rows)
	kit.Enable(b.undo, len(b.earlier) > 0)
	for _, button := range b.needsAnswer {
		kit.Enable(button, b.answer != nil)
	}
	for _, redraw := range b.redraws {
		redraw()
	}
	b.content.Refresh()
}

func (b *board) say(text string, importance widget.Importance) {
	kit.Say(b.message, text, importance)
	b.show()
}

// remark says a note about the last change, or else what the lesson has to say of the work.
func (b *board) remark(note string) {
	if note != "" {
		b.say(note, widget.MediumImportance)
	} else {
		b.say(b.Remark(b.attempt.Work, b.standing), widget.DangerImportance)
	}
}

func (b *board) tapped(block int) {
	switch {
	case b.Kind == lesson.Prices:
		b.remark("Here the prices decide what is harvested. Move them below.")
	case b.Kind == lesson.Tabu:
		b.pickBlock(block)
	case b.Grows():
		b.selected = []int{block}
		b.remark("")
	default:
		b.change(b.Paint(b.attempt.Work, block, b.brush))
	}
}

// change takes up other work, as one step that can be undone.
func (b *board) change(w lesson.Work, note string) { b.changeBy("", w, note) }

// changeBy is change for a gesture, such as the drag of a slider, all of whose changes are undone together.
func (b *board) changeBy(gesture string, w lesson.Work, note string) {
	if !w.Equal(b.attempt.Work) {
		if gesture == "" || gesture != b.gesture {
			b.earlier = append(b.earlier, b.attempt.Work)
		}
		b.gesture = gesture
		b.take(w)
	}
	b.remark(note)
}

func (b *board) take(w lesson.Work) {
	b.attempt.Work, b.standing = w, b.Stand(w)
	b.keep()
}

func (b *board) stepBack() {
	last := len(b.earlier) - 1
	b.take(b.earlier[last])
	b.earlier, b.gesture = b.earlier[:last], ""
	b.remark("")
}

// keep writes the attempt at once, so that not even a kill loses it. Changes made meanwhile share one more write.
func (b *board) keep() {
	if b.stale = b.writing; b.writing {
		return
	}
	b.writing = true
	host, attempt := b.mode.host, b.attempt
	host.Write(func() error { return b.Keep(host.Folder, attempt) }, func(err error) {
		if err != nil && !b.unkept {
			host.Fail(fmt.Errorf("your work will be lost when Greenup closes, unless you hand it in: %w", err))
		}
		if b.writing, b.unkept = false, err != nil; b.stale {
			b.keep()
		}
	})
}

func (b *board) check() {
	b.Heed(b.mode.host.Folder, &b.attempt)
	v, tone := b.Check(&b.attempt, b.answer), widget.DangerImportance
	if v.Result == lesson.Solved {
		tone = widget.SuccessImportance
	} else if v.Right {
		tone = widget.MediumImportance
	}
	b.checked = true
	b.keep()
	b.mode.list(b.mode.picker.SelectedIndex())
	b.say(v.Text, tone)
}

func (b *board) reveal() {
	b.Heed(b.mode.host.Folder, &b.attempt)
	show := func() {
		attempt := b.attempt
		b.Reveal(&attempt, b.answer)
		b.attempt.Shown = attempt.Shown
		b.change(attempt.Work, "")
		b.check()
	}
	if b.attempt.Solved || b.attempt.Shown {
		show()
		return
	}
	b.mode.host.Dialogs.Ask("Show the answer?",
		"Unless your work is right already, this lesson will then never count as solved, and a hand-in will say so.",
		kit.Answer{Label: "Show the answer", Do: show, Loses: true})
}
