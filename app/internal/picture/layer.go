package picture

import (
	"io"
	"slices"

	"github.com/paulmach/orb"

	"greenup/app/internal/units"
	"greenup/canvas"
	"greenup/geo/layer"
)

// A Layer is features with no plan, to be drawn as they are.
type Layer struct {
	Map    *canvas.Map // with a block for each feature
	Shapes []layer.Parts
	Units  units.System
	Stack  func(dark bool) Stack // as of a Backdrop
}

// Style colours the features by the view's theme, if it has one, and marks those selected.
func (l Layer) Style(v View) canvas.Style {
	s := styler{tones: tonesFor(v.Dark), style: canvas.Style{Dark: v.Dark, Feet: l.Units.US}}
	if s.style.Fills = slices.Repeat([]canvas.Fill{{Colour: canvas.RGB(0x9cc29a)}}, len(l.Shapes)); v.Theme != nil {
		s.fillByTheme(v.Theme)
	}
	s.Stack, s.view = l.Stack, v
	s.backdrop()
	for i, parts := range l.Shapes {
		line := canvas.Line{Colour: canvas.RGB(0x4a86c5), Width: 2}
		if slices.Contains(v.Selected, i) {
			line = canvas.Line{Colour: s.selected, Width: 3}
		} else if v.Theme != nil {
			line.Colour = s.style.Fills[i].Colour
		}
		for _, path := range parts.Lines {
			line.Path = orb.MultiLineString{path}
			s.style.Lines = append(s.style.Lines, line)
		}
		line.Width *= 4
		for _, p := range parts.Points {
			line.Path = orb.MultiLineString{{p, p}}
			s.style.Lines = append(s.style.Lines, line)
		}
	}
	if len(v.Selected) > 0 {
		s.style.Outlines = []canvas.Outline{{Blocks: v.Selected, Colour: s.selected}}
	}
	return s.style
}

// Write writes the whole layer as a PNG image, or as SVG.
func (l Layer) Write(w io.Writer, v View, width, height int, asSVG bool) error {
	style := l.Style(v)
	viewport, err := frame(l.Map, style.Legend, width, height)
	switch {
	case err != nil:
		return err
	case asSVG:
		return l.Map.WriteSVG(w, viewport, &style)
	}
	return l.Map.WritePNG(w, viewport, &style)
}
