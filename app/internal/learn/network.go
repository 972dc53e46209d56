package learn

import (
	"fmt"
	"math"

	"fyne.io/fyne/v2"
	fynecanvas "fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"greenup/app/internal/kit"
	"greenup/app/internal/lesson"
	"greenup/solve"
	"greenup/solve/relaxed"
)

// Sizes in the diagram, which runs from the margins at the top to the costs at the bottom.
const (
	diagramWidth, diagramHeight = 310, 420
	nodeRadius                  = 27
)

// A network draws the relaxed problem's flow network, with the cut that the learner's roads make.
type network struct {
	*relaxed.Network
	lesson  *lesson.Lesson
	content fyne.CanvasObject
	drawing *fyne.Container
	caption *widget.Label
}

func newNetwork(l *lesson.Lesson) (*network, error) {
	flows, err := relaxed.NewNetwork(l.Problem)
	n := &network{Network: flows, lesson: l, drawing: container.NewWithoutLayout(), caption: kit.Paragraph("")}
	n.content = kit.Scroll(container.NewVBox(kit.Sized(n.drawing, diagramWidth, diagramHeight), n.caption))
	return n, err
}

func (n *network) place(node int) fyne.Position {
	if node == relaxed.Source || node == relaxed.Sink {
		return fyne.NewPos(diagramWidth/2, nodeRadius+float32(node)*(diagramHeight-2*nodeRadius))
	}
	column := n.Nodes[node].Leg*n.lesson.Periods + n.Nodes[node].Period
	return fyne.NewPos(diagramWidth*(float32(column)-0.5)/float32(len(n.Nodes)-2), diagramHeight/2)
}

func (n *network) text(s string, at fyne.Position, colour fyne.ThemeColorName) {
	text := &fynecanvas.Text{Text: s, Color: theme.Color(colour), TextSize: 15, TextStyle: fyne.TextStyle{Bold: true}}
	size := text.MinSize()
	backing := fynecanvas.NewRectangle(theme.Color(theme.ColorNameBackground))
	for _, o := range []fyne.CanvasObject{backing, text} {
		o.Resize(size)
		o.Move(at.SubtractXY(size.Width/2, size.Height/2))
		n.drawing.Objects = append(n.drawing.Objects, o)
	}
}

func (n *network) arrow(from, to fyne.Position, label string, cut bool) {
	colour, width := theme.ColorNamePlaceHolder, float32(1.5)
	if cut {
		colour, width, label = theme.ColorNameError, 5, "cut "+label
	}
	angle := math.Atan2(float64(from.Y-to.Y), float64(from.X-to.X))
	back := func(p fyne.Position, turn, length float64) fyne.Position {
		return p.AddXY(float32(length*math.Cos(angle+turn)), float32(length*math.Sin(angle+turn)))
	}
	tip := back(to, 0, nodeRadius)
	for _, end := range []fyne.Position{back(from, 0, -nodeRadius), back(tip, 0.4, 12), back(tip, -0.4, 12)} {
		n.drawing.Objects = append(n.drawing.Objects, &fynecanvas.Line{Position1: tip, Position2: end, StrokeColor: theme.Color(colour), StrokeWidth: width})
	}
	if label != "" {
		n.text(label, fyne.NewPos((from.X+to.X)/2, (from.Y+to.Y)/2), colour)
	}
}

func (n *network) show(e *solve.Evaluation) {
	built := func(node int) bool {
		at := n.Nodes[node]
		return node == relaxed.Source || at.Leg != solve.NoLeg && e.BuildPeriods[at.Leg] != solve.Never && e.BuildPeriods[at.Leg] <= at.Period
	}
	capacities := map[[2]int]float64{}
	for _, arc := range n.Arcs {
		capacities[[2]int{arc.From, arc.To}] += arc.Capacity
	}
	n.drawing.Objects = nil
	var size float64
	for _, arc := range n.Arcs {
		ends := [2]int{arc.From, arc.To}
		capacity, undrawn := capacities[ends]
		if delete(capacities, ends); !undrawn {
			continue
		}
		label, cut := "", built(arc.From) && !built(arc.To)
		if !math.IsInf(capacity, 1) {
			label = figure(capacity)
		}
		if n.arrow(n.place(arc.From), n.place(arc.To), label, cut); cut {
			size += capacity
		}
	}
	for i, node := range n.Nodes {
		at, name := n.place(i), []string{"Margins", "Costs", ""}[min(i, 2)]
		if node.Leg != solve.NoLeg {
			if name = n.lesson.Legs[node.Leg].ID; n.lesson.Periods > 1 {
				name += fmt.Sprint(" ", node.Period)
			}
			n.drawing.Objects = append(n.drawing.Objects, &fynecanvas.Circle{
				Position1: at.SubtractXY(nodeRadius, nodeRadius), Position2: at.AddXY(nodeRadius, nodeRadius),
				StrokeColor: theme.Color(theme.ColorNameForeground), StrokeWidth: 2,
			})
		}
		n.text(name, at, theme.ColorNameForeground)
	}
	verdict := "A smaller one exists."
	if size <= n.Cut+1e-9 {
		verdict = fmt.Sprintf("That is the minimum, so the bound is %s − %s = %s.", figure(n.Offered), figure(n.Cut), figure(n.Bound))
	}
	n.caption.SetText(fmt.Sprintf("Arrows between legs say which leg needs which. Your roads make a cut of %s. %s", figure(size), verdict))
	n.drawing.Refresh()
}
