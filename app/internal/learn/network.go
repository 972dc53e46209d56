package learn

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"fyne.io/fyne/v2"
	fynecanvas "fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"greenup/app/internal/kit"
	"greenup/app/internal/lesson"
	"greenup/solve"
)

// network returns the relaxed problem's flow network, with the cut that the learner's plan makes.
// It only adds up: whether that cut is the smallest is for the verdict to say.
func (b *board) network() fyne.CanvasObject {
	caption := kit.Paragraph("")
	b.watch(func() {
		var offered, lost, paid float64
		blocks, legs := b.Network(b.standing.Evaluation)
		for _, arc := range blocks {
			offered, lost = offered+arc.Capacity, lost+arc.Severed
		}
		for _, arc := range legs {
			paid += arc.Severed
		}
		n := lesson.Number
		caption.Text = fmt.Sprintf("Your cut, in red, is %s left standing + %s for roads = %s.\n"+
			"The blocks offer %s, so you earn %[4]s – %[3]s = %[5]s.",
			n(lost), n(paid), n(lost+paid), n(offered), n(offered-lost-paid))
	})
	return container.NewBorder(nil, caption, nil, nil, newSketch(12, b.drawNetwork))
}

// drawNetwork draws four rows: the margins, the blocks, the legs and the costs.
func (b *board) drawNetwork(s *sketch) {
	p, size, em := b.Problem, s.Size(), s.textSize()
	place := func(row float32, i, of int) fyne.Position {
		return fyne.NewPos(size.Width*(float32(i)+0.5)/float32(of), em+row*(size.Height-2*em))
	}
	source, sink := place(0, 0, 1), place(1, 0, 1)
	legAt := func(leg int) fyne.Position { return place(0.66, leg, len(p.Legs)) }
	order := make([]int, len(b.IDs))
	for block := range order {
		order[block] = block
	}
	slices.SortStableFunc(order, func(x, y int) int { return cmp.Compare(p.Blocks[x].Leg, p.Blocks[y].Leg) })
	// A block's arrow comes straight down from a rail, so that there is room for its figure.
	rail := source.Y + 0.9*em
	first, last := place(0, 0, len(order)), place(0, len(order)-1, len(order))
	s.line(fyne.NewPos(first.X, rail), fyne.NewPos(last.X, rail), theme.ColorNamePlaceHolder, 1.5)
	s.text("Margins", source, size.Width, s.colour(theme.ColorNameForeground), true)

	blocks, legs := b.Network(b.standing.Evaluation)
	for i, block := range order {
		at := place(0.38, i, len(order))
		s.arc(fyne.NewPos(at.X, rail), at, blocks[block])
		if leg := p.Blocks[block].Leg; leg != solve.NoLeg {
			s.arrow(at, legAt(leg), 1.2*em, false)
		}
		s.node(b.IDs[block], at, size.Width/float32(len(order)))
	}
	for leg, arc := range legs {
		s.arc(legAt(leg), sink, arc)
		if parent := p.Legs[leg].Parent; parent != solve.NoLeg {
			s.arrow(legAt(leg), legAt(parent), 2.2*em, false)
		}
	}
	for leg := range legs {
		s.node(b.Legs[leg].ID, legAt(leg), size.Width/float32(len(legs)))
	}
	s.plate("Costs", sink, size.Width, theme.ColorNameForeground)
}

func (s *sketch) line(from, to fyne.Position, colour fyne.ThemeColorName, width float32) {
	line := &fynecanvas.Line{Position1: from, Position2: to, StrokeColor: s.colour(colour), StrokeWidth: width}
	s.objects = append(s.objects, line)
}

// arrow draws one that stops so far short of its end.
func (s *sketch) arrow(from, to fyne.Position, short float32, severed bool) {
	colour, width := theme.ColorNamePlaceHolder, float32(1.5)
	if severed {
		colour, width = theme.ColorNameError, 4
	}
	angle := math.Atan2(float64(from.Y-to.Y), float64(from.X-to.X))
	back := func(p fyne.Position, turn float64, length float32) fyne.Position {
		return p.AddXY(length*float32(math.Cos(angle+turn)), length*float32(math.Sin(angle+turn)))
	}
	tip := back(to, 0, short*(1+float32(math.Abs(math.Cos(angle)))/2))
	for _, end := range []fyne.Position{from, back(tip, 0.4, 10), back(tip, -0.4, 10)} {
		s.line(tip, end, colour, width)
	}
}

// arc draws an arrow with its figure, which says in words too whether it is in the cut.
func (s *sketch) arc(from, to fyne.Position, arc lesson.Arc) {
	label, colour, severed := lesson.Number(arc.Capacity), theme.ColorNamePlaceHolder, arc.Severed > 1e-9
	if severed {
		label, colour = "cut "+lesson.Number(arc.Severed), theme.ColorNameError
	}
	short := s.textSize()
	if from.X != to.X {
		short *= 2
	}
	s.arrow(from, to, short, severed)
	s.plate(label, fyne.NewPos(0.6*from.X+0.4*to.X, 0.6*from.Y+0.4*to.Y), s.Size().Width, colour)
}

// plate writes text on the background, clear of any line under it.
func (s *sketch) plate(words string, at fyne.Position, width float32, colour fyne.ThemeColorName) {
	text := s.lettered(words, width, s.colour(colour), true)
	size := text.MinSize()
	s.add(fynecanvas.NewRectangle(s.colour(theme.ColorNameBackground)), at, fyne.NewSize(size.Width+4, size.Height-4))
	s.add(text, at, size)
}

func (s *sketch) node(name string, at fyne.Position, room float32) {
	ink, em := s.colour(theme.ColorNameForeground), s.textSize()
	text := s.lettered(name, room-em, ink, true)
	box := &fynecanvas.Rectangle{
		FillColor: s.colour(theme.ColorNameButton), StrokeColor: ink, StrokeWidth: 1.5, CornerRadius: em / 2,
	}
	s.add(box, at, fyne.NewSize(text.MinSize().Width+em, 1.7*em))
	s.add(text, at, text.MinSize())
}
