package learn

import (
	"fmt"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"greenup/app/internal/kit"
	"greenup/app/internal/lesson"
	"greenup/canvas"
	"greenup/solve"
)

func (b *board) pick(m lesson.Move) { b.change(b.Pick(b.attempt.Work, m)) }

// pickBlock moves a block to the brush's period, or out of it.
func (b *board) pickBlock(block int) {
	m := lesson.Move{Block: block, Period: b.brush.Period}
	if b.standing.Evaluation.Fates[block].First == m.Period {
		m.Period = solve.Never
	}
	b.pick(m)
}

// searchTools returns the controls of a tabu search.
func (b *board) searchTools() []fyne.CanvasObject {
	step := widget.NewButton("Step", func() { b.pick(b.Next(b.attempt.Work)) })
	step.Importance = widget.HighImportance
	back := widget.NewButton("Step back", func() {
		w := b.attempt.Work
		w.Moves = w.Moves[:len(w.Moves)-1]
		b.change(w, "")
	})
	lengthen := func(label string, by int) *widget.Button {
		return widget.NewButton(label, func() {
			w := b.attempt.Work
			w.Tenure += by
			b.change(w, "")
		})
	}
	tenure, shorter, longer := kit.Heading(""), lengthen("Shorter", -1), lengthen("Longer", 1)
	b.watch(func() {
		tenure.Text = fmt.Sprint("Tenure ", b.attempt.Tenure)
		kit.Enable(back, len(b.attempt.Moves) > 0)
		kit.Enable(shorter, b.attempt.Tenure > 0)
		kit.Enable(longer, b.attempt.Tenure < b.MostTenure())
	})
	return []fyne.CanvasObject{step, back, widget.NewSeparator(), tenure, shorter, longer, widget.NewSeparator()}
}

// moves returns the list of those that the rules allow, any of which but the tabu ones can be picked.
func (b *board) moves() fyne.CanvasObject {
	list := kit.NewRows()
	b.watch(func() {
		var rows []kit.Row
		for i, c := range b.Choices(b.attempt.Work) {
			row := kit.Row{Label: "Harvest " + b.IDs[c.Block], Value: lesson.Number(c.Change)}
			if c.Period == solve.Never {
				row.Label = "Leave " + b.IDs[c.Block]
			} else if b.Periods > 1 {
				row.Label += fmt.Sprint(" in P", c.Period)
			}
			if c.Change > 0 {
				row.Value = "+" + row.Value
			}
			if c.Tabu > 0 {
				row.Label, row.Colour = row.Label+" (tabu)", theme.ColorNamePlaceHolder
			} else if row.OnTapped = func() { b.pick(c.Move) }; i == 0 {
				row.Label += " (next)"
			}
			rows = append(rows, row)
		}
		list.Set(rows)
	})
	help := kit.Paragraph("Click a move, or its block. Step takes the best that is not tabu.")
	return kit.Scroll(container.NewVBox(kit.Heading("Moves, and what they add"), list, help))
}

func (b *board) searchChart() canvas.Chart {
	walk := b.Walk(b.attempt.Work)
	c := canvas.Chart{Title: "Net income", XTitle: "Step", Series: []canvas.Series{
		{Name: "This plan", Kind: canvas.Bars, Y: walk.Incomes, Colour: canvas.RGB(0x3d9970)},
		{Name: "Best so far", Kind: canvas.Limits, Y: walk.Best, Colour: canvas.RGB(0xe0912f)},
	}}
	const fewest = 12 // so that the chart holds still for the first steps
	for step := range max(len(walk.Incomes), fewest) {
		c.Labels = append(c.Labels, fmt.Sprint(step))
	}
	return c
}
