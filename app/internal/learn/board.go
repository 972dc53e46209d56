package learn

import (
	"fmt"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"greenup/app/internal/kit"
	"greenup/app/internal/lesson"
	"greenup/canvas/mapview"
	"greenup/solve"
	"greenup/solve/optimize"
)

// A board is one lesson being worked on.
type board struct {
	*lesson.Lesson
	host     Host
	answer   *lesson.Answer // nil until it has been worked out
	schedule solve.Schedule
	brush    int
	period   int  // shown on the map; 0 for the whole plan
	graph    bool // show the neighbour graph
	marked   bool // the answer's figures may be shown
	stepper  *optimize.Stepper
	incomes  []float64 // after each step of the search

	content       fyne.CanvasObject
	view          *mapview.View
	figures       *kit.Rows
	verdict       *widget.Label
	check, reveal *widget.Button
	brushes       []*widget.Button
	redrawAside   func()
}

func newBoard(l *lesson.Lesson, host Host) *board {
	b := &board{Lesson: l, host: host, brush: 1, view: mapview.New(host.Deliver), figures: kit.NewRows(), verdict: kit.Paragraph(""), redrawAside: func() {}}
	b.view.SetMap(l.Picture.Map)
	b.view.OnTapped = func(block int, _ bool) { b.paint(block) }
	b.check = &widget.Button{Text: "Check", Importance: widget.HighImportance, OnTapped: b.mark}
	b.reveal = widget.NewButton("Answer", func() {
		b.schedule = slices.Clone(b.answer.Schedule)
		b.mark()
	})
	b.check.Disable()
	b.reveal.Disable()
	hint := widget.NewButton("Hint", func() { b.say("Hint: "+l.Hint, widget.MediumImportance) })
	task := kit.Paragraph(l.Task)
	task.TextStyle.Bold = true
	left := container.NewBorder(nil,
		container.NewVBox(b.verdict, b.figures, container.NewGridWithColumns(4, b.check, hint, b.reveal, widget.NewButton("Reset", b.reset))),
		nil, nil, kit.Scroll(container.NewVBox(kit.Paragraph(l.Text), task)))
	b.content = container.NewBorder(nil, nil, kit.Sized(container.NewPadded(left), 420, 0), b.aside(), container.NewBorder(b.tools(), nil, nil, nil, b.view))
	b.reset()
	return b
}

// tools returns the controls above the map.
func (b *board) tools() fyne.CanvasObject {
	row := container.NewHBox()
	periods := b.Problem.Periods
	switch {
	case b.Kind == lesson.Tabu:
		row.Add(&widget.Button{Text: "Step", Importance: widget.HighImportance, OnTapped: b.step})
	case periods == 1:
		row.Add(widget.NewLabel("Click a block to choose it, and again to undo."))
	default:
		row.Add(widget.NewLabel("Paint with"))
		for period := 1; period <= periods; period++ {
			b.brushes = append(b.brushes, widget.NewButton(fmt.Sprint("P", period), func() {
				b.brush = period
				b.show()
			}))
			row.Add(b.brushes[period-1])
		}
		slider := widget.NewSlider(0, float64(periods))
		slider.OnChanged = func(v float64) {
			b.period = int(v)
			b.show()
		}
		row.Add(widget.NewLabel("Time"))
		row.Add(kit.Sized(slider, 140, 0))
	}
	row.Add(widget.NewCheck("Graph", func(on bool) {
		b.graph = on
		b.show()
	}))
	return container.NewHScroll(row)
}

func (b *board) reset() {
	b.schedule, b.marked, b.incomes = slices.Clone(b.Opening), false, nil
	if b.Kind == lesson.Tabu {
		var err error
		if b.stepper, err = optimize.NewStepper(b.Problem, b.schedule, b.Tenure, 1); err != nil {
			b.host.Fail(err)
		}
	}
	b.say("", widget.MediumImportance)
}

func (b *board) say(text string, importance widget.Importance) {
	kit.Say(b.verdict, text, importance)
	b.show()
}

func (b *board) paint(block int) {
	if block < 0 || b.Kind == lesson.Tabu || b.Problem.Blocks[block].Lock != 0 || block == b.SubjectBlock() {
		return
	}
	if b.schedule[block] == b.brush {
		b.schedule[block] = solve.Never
	} else {
		b.schedule[block] = b.brush
	}
	b.say("", widget.MediumImportance)
}

func (b *board) step() {
	b.incomes = append(b.incomes, solve.Evaluate(b.Problem, b.stepper.Schedule()).NetIncome)
	b.stepper.Step()
	b.schedule = b.stepper.Schedule()
	b.say("", widget.MediumImportance)
}

func (b *board) mark() {
	right, verdict := b.Mark(b.schedule, b.answer)
	b.marked = true
	b.say(verdict, map[bool]widget.Importance{true: widget.SuccessImportance, false: widget.DangerImportance}[right])
}
