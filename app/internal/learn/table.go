package learn

import (
	"fmt"
	"image/color"
	"math"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	fynecanvas "fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"greenup/app/internal/kit"
	"greenup/app/internal/lesson"
	"greenup/app/internal/picture"
	"greenup/canvas"
	"greenup/solve/estate"
)

// A timetable has a row for each block and a column for each period. A click on a cell paints it with the brush.
type timetable struct {
	*board
	body *sketch
}

func (b *board) table() fyne.CanvasObject {
	t := &timetable{board: b}
	t.body = newSketch(t.rowLines()*float32(len(b.IDs)), t.drawBody)
	t.body.onTapped = t.tappedAt
	scroll := container.NewVScroll(t.body)
	var shown []int
	b.watch(func() {
		if !slices.Equal(shown, b.selected) { // the row of a block that is clicked on the map comes into view
			top, height := float32(b.selected[0])*t.rowHeight(), t.rowHeight()
			scroll.Offset.Y, shown = min(max(scroll.Offset.Y, top+height-scroll.Size().Height), top), b.selected
		}
	})
	heading := newSketch(1.8, t.drawHeading)
	about := kit.Paragraph("Click a block to read of its neighbours and its road.")
	if len(b.IDs) > 6 || b.Periods > 8 {
		heading.small, t.body.small = true, true
	}
	about.Hidden = b.Map != nil
	b.watch(func() {
		for _, block := range b.selected {
			about.Text = b.About(block, b.standing.Evaluation)
		}
	})
	return container.NewBorder(heading, about, nil, nil, scroll)
}

// twoLines reports whether a cell has its age, treatment or volume over its figure.
func (t *timetable) twoLines() bool {
	return t.Regrows() || len(t.Problem.Treatments) > 1 || t.FlowTolerance != nil && t.Maximise == ""
}

func (t *timetable) rowLines() float32 {
	if t.twoLines() {
		return 2.9
	}
	return 1.7
}

func (t *timetable) rowHeight() float32 { return t.rowLines() * t.body.textSize() }

// columns returns the width of the rows' names, and that of a period.
func (t *timetable) columns(s *sketch) (names, period float32) {
	const scrollBar = 8
	if names = 3.2 * s.textSize(); slices.ContainsFunc(t.IDs, func(id string) bool { return t.about(id) != "" }) {
		names *= 1.9
	}
	return names, (s.Size().Width - names - scrollBar) / float32(t.Periods)
}

func (t *timetable) centre(block, period int) fyne.Position {
	names, width := t.columns(t.body)
	return fyne.NewPos(names+(float32(period)-0.5)*width, (float32(block)+0.5)*t.rowHeight())
}

func (t *timetable) tappedAt(at fyne.Position) {
	names, width := t.columns(t.body)
	block, period := int(at.Y/t.rowHeight()), 1+int(math.Floor(float64((at.X-names)/width)))
	if block >= len(t.IDs) || period > t.Periods {
		return
	}
	if t.selected = []int{block}; period < 1 {
		t.remark("")
		return
	}
	t.change(t.Paint(t.attempt.Work, block, t.action(block, period)))
}

// action returns what a cell shows and a click on it toggles: the block's own in that period, or else the brush's.
func (t *timetable) action(block, period int) estate.Action {
	if own := t.standing.Plan[block].At(period); own != estate.None {
		return estate.Action{Period: period, Treatment: own}
	}
	return estate.Action{Period: period, Treatment: t.brush.Treatment}
}

// about returns what else there is to know of a block: its curve, and its area if that counts.
func (t *timetable) about(id string) string {
	given := t.Blocks[id]
	var facts []string
	if len(t.Curves) > 1 {
		facts = append(facts, given.Curve)
	}
	if t.Problem.Adjacency.LimitsOpenings() {
		area := t.Problem.Blocks[slices.Index(t.IDs, id)].Area
		facts = append(facts, lesson.Number(area)+" "+t.Picture.Units.AreaUnit())
	}
	return strings.Join(facts, " ")
}

func (t *timetable) drawHeading(s *sketch) {
	ink, y := s.colour(theme.ColorNamePlaceHolder), s.Size().Height/2
	names, width := t.columns(s)
	s.text("Block", fyne.NewPos(names/2, y), names, ink, true)
	for period := 1; period <= t.Periods; period++ {
		s.text(fmt.Sprint("P", period), fyne.NewPos(names+(float32(period)-0.5)*width, y), width, ink, true)
	}
}

func (t *timetable) drawBody(s *sketch) {
	names, _ := t.columns(t.body)
	for block, id := range t.IDs {
		y := t.centre(block, 1).Y
		if slices.Contains(t.selected, block) {
			band := fynecanvas.NewRectangle(s.colour(theme.ColorNameSelection))
			s.add(band, fyne.NewPos(s.Size().Width/2, y), fyne.NewSize(s.Size().Width, t.rowHeight()))
		}
		name := strings.TrimSuffix(id+": "+t.about(id), ": ")
		s.text(name, fyne.NewPos(names/2, y), names-4, s.colour(theme.ColorNameForeground), true)
		barred := t.Barred(t.standing.Evaluation, block)
		for period := 1; period <= t.Periods; period++ {
			t.drawCell(block, period, slices.Contains(barred, period))
		}
	}
}

// drawCell shows what the cell's action earns, or would. The figure is struck out where a neighbour bars an opening.
func (t *timetable) drawCell(block, period int, barred bool) {
	s, regime, action := t.body, t.standing.Plan[block], t.action(block, period)
	offer, taken := t.Offer(block, regime, action), regime.At(period) != estate.None
	fill, ink := s.colour(theme.ColorNameInputBackground), s.colour(theme.ColorNameForeground)
	faint := s.colour(theme.ColorNamePlaceHolder)
	over, figure := lesson.Number(offer.Age)+" y", "–"
	if offer.Fits {
		figure = brief(offer.Value)
	}
	switch {
	case !t.Regrows() && len(t.Problem.Treatments) == 1:
		over = t.Picture.Units.Volume(offer.Volume)
	case taken && t.Curves != nil: // where the age is what is taught
		over = t.Problem.Treatments[action.Treatment] + " " + lesson.Number(offer.Age)
	case taken:
		over = t.Problem.Treatments[action.Treatment]
	}
	if taken {
		paint := canvas.PeriodColour(period, t.Periods)
		if len(t.Problem.Treatments) > 1 {
			paint = picture.TreatmentColour(action.Treatment)
		}
		fill, ink, faint = paint, inkOn(paint), inkOn(paint)
	}
	_, width := t.columns(t.body)
	at, box := t.centre(block, period), &fynecanvas.Rectangle{FillColor: fill, CornerRadius: 3}
	s.add(box, at, fyne.NewSize(width-3, t.rowHeight()-3))
	if t.twoLines() {
		s.text(over, at.SubtractXY(0, 0.6*s.textSize()), width-5, faint, false)
		at.Y += 0.6 * s.textSize()
	}
	if barred = barred && offer.Opens; barred && taken {
		box.StrokeColor, box.StrokeWidth = s.colour(theme.ColorNameError), 3
	} else if barred {
		ink = faint
		defer s.line(at.SubtractXY(0.35*width, 0), at.AddXY(0.35*width, 0), theme.ColorNamePlaceHolder, 1)
	}
	s.text(figure, at, width-5, ink, taken)
}

// inkOn returns black or white, whichever reads on a colour.
func inkOn(c color.RGBA) color.Color {
	if color.GrayModel.Convert(c).(color.Gray).Y > 125 {
		return color.Black
	}
	return color.White
}

// brief writes a figure in about five letters.
func brief(v float64) string {
	switch size := math.Abs(v); {
	case size >= 999_500:
		return fmt.Sprintf("%.3gM", v/1e6)
	case size >= 10_000:
		return fmt.Sprintf("%.3gk", v/1e3)
	case size >= 100:
		v = math.Round(v)
	}
	return lesson.Number(v)
}
