package mapview

import (
	"slices"

	"fyne.io/fyne/v2"
	shapes "fyne.io/fyne/v2/canvas"
	"github.com/paulmach/orb"

	"greenup/canvas"
)

var sketchInk, sketchHalo = canvas.RGB(0x1565c0), canvas.RGB(0xffffff)

// Sketch draws a path on the ground over the map, with a dot at each end, until the next call; nil draws none.
// It follows the pointer without the map being drawn again.
func (v *View) Sketch(path orb.LineString) {
	v.sketched = path
	v.placeSketch()
}

func (v *View) placeSketch() {
	if len(v.sketched)+len(v.sketch.Objects) == 0 {
		return
	}
	var halos, marks []fyne.CanvasObject
	room := fyne.NewPos(v.Size().Width, v.Size().Height)
	for i, p := range v.sketched {
		at := v.PositionOf(p)
		if i > 0 {
			if from, to, seen := clip(v.PositionOf(v.sketched[i-1]), at, room); seen {
				halos = append(halos, &shapes.Line{
					Position1:   from,
					Position2:   to,
					StrokeColor: sketchHalo,
					StrokeWidth: 4,
				})
				marks = append(marks, &shapes.Line{
					Position1:   from,
					Position2:   to,
					StrokeColor: sketchInk,
					StrokeWidth: 2,
				})
			}
		}
		if _, _, seen := clip(at, at, room); seen && (i == 0 || i == len(v.sketched)-1) {
			const radius = 5
			marks = append(marks, &shapes.Circle{
				Position1: at.SubtractXY(radius, radius), Position2: at.AddXY(radius, radius),
				FillColor: sketchInk, StrokeColor: sketchHalo, StrokeWidth: 1.5,
			})
		}
	}
	v.sketch.Objects = slices.Concat(halos, marks)
	v.sketch.Refresh()
}

// clip returns the part of a segment between the origin and a corner, as Fyne draws beyond a widget's edge.
func clip(a, b, corner fyne.Position) (from, to fyne.Position, seen bool) {
	first, last := float32(0), float32(1)
	for _, axis := range [][3]float32{{a.X, b.X - a.X, corner.X}, {a.Y, b.Y - a.Y, corner.Y}} {
		start, span, end := axis[0], axis[1], axis[2]
		if span != 0 {
			in, out := -start/span, (end-start)/span
			first, last = max(first, min(in, out)), min(last, max(in, out))
		} else if start < 0 || start > end {
			return from, to, false
		}
	}
	along := func(share float32) fyne.Position { return a.AddXY(share*(b.X-a.X), share*(b.Y-a.Y)) }
	return along(first), along(last), first <= last
}
