package learn

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"greenup/app/internal/kit"
	"greenup/app/internal/lesson"
	"greenup/app/internal/picture"
	"greenup/canvas"
	"greenup/internal/words"
	"greenup/solve"
	"greenup/solve/estate"
)

func (b *board) plan() picture.Plan {
	plan := b.Picture
	plan.Schedule, plan.Evaluation = b.standing.Plan, b.standing.Evaluation
	return plan
}

func (b *board) style() canvas.Style {
	view := picture.View{
		Dark: kit.Dark(), Bare: b.period == 0, Graph: b.graph, Period: b.period, Selected: b.selected,
		HideViolations: b.Kind == lesson.Cut && !b.checked || b.Kind == lesson.Neighbours,
	}
	for block := range b.IDs {
		view.Captions = append(view.Captions, b.caption(block))
	}
	style := b.plan().Style(view)
	style.CaptionSize = 13 * float64(b.mode.zoom.scale)
	style.Labels = nil // the openings' areas would lie under the captions, so the figures give them
	for _, label := range b.LegLabels {
		label.Text += "\n" // which lifts it clear of the road
		style.Captions = append(style.Captions, label)
	}
	for pair, price := range b.attempt.Prices {
		if price > 0 {
			at := b.Picture.Borders[pair].Bound().Center()
			style.Captions = append(style.Captions, canvas.Label{At: at, Text: "(" + lesson.Number(price) + ")"})
		}
	}
	return style
}

// caption says in words all that a block's colour says, and more. Where blocks grow, the table does that.
func (b *board) caption(block int) string {
	id, fate := b.IDs[block], &b.standing.Evaluation.Fates[block]
	switch {
	case b.Kind == lesson.Neighbours && fate.First != solve.Never:
		return id + "\nneighbour"
	case b.Grows() && b.Map != nil && fate.Opening() != solve.Never:
		return fmt.Sprint(id, "\nfirst in P", fate.Opening())
	case b.Kind == lesson.Neighbours || b.Grows():
		return id
	}
	lines := []string{id + ": " + lesson.Number(b.Worth(block))}
	if b.FlowTolerance != nil || b.EndingInventory > 0 {
		lines = append(lines, b.Picture.Units.Volume(b.Blocks[id].Volume))
	}
	if b.Problem.Adjacency.LimitsOpenings() {
		lines = append(lines, lesson.Number(b.Problem.Blocks[block].Area)+" "+b.Picture.Units.AreaUnit())
	}
	switch barred := b.Barred(b.standing.Evaluation, block); {
	case fate.First != solve.Never && b.Periods == 1:
		lines = append(lines, "harvest")
	case fate.First != solve.Never:
		lines = append(lines, fmt.Sprintf("P%d: %s", fate.First, lesson.Number(fate.Margin)))
	case b.Kind == lesson.Prices:
	case len(barred) == b.Periods:
		lines = append(lines, "barred")
	case barred != nil:
		lines = append(lines, "not P"+strings.ReplaceAll(strings.Trim(fmt.Sprint(barred), "[]"), " ", ", P"))
	}
	if steps := b.attempt.Tabu(block); steps > 0 {
		lines = append(lines, fmt.Sprint("tabu ", steps))
	}
	if b.Kind == lesson.Prices {
		lines = append(lines, lesson.Number(b.Left(b.attempt.Prices)[block])+" left")
	}
	return strings.Join(lines, "\n")
}

// tools returns the controls above the map.
func (b *board) tools() fyne.CanvasObject {
	row := kit.Wrap()
	tell := func(text string) { row.Add(widget.NewLabel(text)) }
	if b.Kind == lesson.Tabu {
		row.Objects = b.searchTools()
	}
	switch treatments := b.Problem.Treatments; {
	case b.Kind == lesson.Prices:
		tell("A border is red where both blocks still pay.")
	case b.Grows() && len(treatments) > 1:
		tell("Fill the table with")
		for i, name := range treatments {
			row.Add(b.brushButton(words.Capital(oneLine(name, 20)), estate.Action{Period: 1, Treatment: i}))
		}
	case b.Grows():
		tell("Click the table to harvest, or undo.")
	case b.Periods > 1 && b.Kind != lesson.Neighbours:
		tell("Paint with")
		for period := 1; period <= b.Periods; period++ {
			row.Add(b.brushButton(fmt.Sprint("P", period), estate.Action{Period: period}))
		}
	case b.Kind != lesson.Tabu:
		tell("Click a block to choose it, and again to undo.")
	}
	if b.Periods > 1 {
		slider := widget.NewSlider(0, float64(b.Periods))
		slider.OnChanged = func(v float64) {
			b.period = int(v)
			b.show()
		}
		row.Add(container.NewHBox(widget.NewLabel("Time"), kit.Sized(slider, 130, 0)))
	}
	row.Add(widget.NewCheck("Graph", func(on bool) {
		b.graph = on
		b.show()
	}))
	return row
}

func (b *board) brushButton(label string, brush estate.Action) *widget.Button {
	button := widget.NewButton(label, func() {
		b.brush = brush
		b.show()
	})
	b.watch(func() {
		if button.Importance = widget.MediumImportance; b.brush == brush {
			button.Importance = widget.HighImportance
		}
	})
	return button
}

// chart returns a pane that is drawn again after each change.
func (b *board) chart(draw func() canvas.Chart) fyne.CanvasObject {
	view := kit.NewChartView()
	b.watch(func() { view.Set(draw()) })
	return view
}

// charts returns one for each of the lesson's targets or, with none, that of its curves. It is nil with neither.
func (b *board) charts() fyne.CanvasObject {
	var views []fyne.CanvasObject
	for i, t := range b.Problem.Targets {
		title := map[bool]string{false: "Volume harvested (m³)", true: "Volume left standing (m³)"}[t.Measure.Standing]
		views = append(views, b.chart(func() canvas.Chart {
			c := b.plan().TargetChart(i, 0)
			c.Title = b.Picture.Units.Label(title)
			return c
		}))
	}
	if views == nil && b.Curves != nil {
		return b.chart(b.curveChart)
	} else if views == nil {
		return nil
	}
	return container.NewGridWithRows(len(views), views...)
}

func (b *board) curveChart() canvas.Chart {
	c := canvas.Chart{Title: b.Picture.Units.Label("Volume on one ha (m³)"), XTitle: "Age"}
	for i, name := range slices.Sorted(maps.Keys(b.Curves)) {
		line := canvas.Series{Name: name, Kind: canvas.Lines, Colour: picture.TreatmentColour(i)}
		for _, point := range b.Curves[name] {
			line.X, line.Y = append(line.X, point[0]), append(line.Y, point[1])
		}
		c.Series = append(c.Series, line)
	}
	return c
}

// oneLine returns a teacher's text on one line of at most so many letters.
func oneLine(text string, most int) string {
	runes := []rune(strings.Join(strings.Fields(text), " "))
	if len(runes) > most {
		return string(runes[:most-1]) + "…"
	}
	return string(runes)
}
