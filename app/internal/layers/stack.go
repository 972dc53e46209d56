package layers

import (
	"slices"

	"greenup/app/internal/intake"
	"greenup/app/internal/picture"
	"greenup/app/internal/settings"
	"greenup/canvas"
	"greenup/internal/words"
)

// Picture returns what is needed to draw a layer that has no plan, among the other layers of some settings.
func Picture(sight *intake.Sight, set settings.Settings) picture.Layer {
	return picture.Layer{Map: sight.Map, Shapes: sight.Shapes, Units: set.Units(), Stack: Of(sight.Ground, set).Stack}
}

// Stack returns what is to be drawn, on a light or a dark map.
func (l List) Stack(dark bool) picture.Stack {
	s := picture.Stack{Layers: []canvas.Layer{}}
	imagery := false // below
	for _, r := range slices.Backward(l.Rows) {
		layer := canvas.Layer{Opacity: r.Opacity, Credit: r.Credit}
		switch o := r.overlay; {
		case r.TakenFor == Mills:
			s.NoMills = !r.Shown
			continue
		case !r.drawn():
			s.NoRoads = s.NoRoads || r.TakenFor == Roads
			continue
		case r.TakenFor == Blocks:
			if layer.Kind = canvas.BlockLayer; imagery && r.Opacity < 0.5 {
				layer.Look.Line = canvas.RGB(0xffe680) // dark borders would be lost among the trees
			}
		case r.TakenFor == Roads:
			layer.Kind = canvas.RoadLayer
		case r.TakenFor == Contours:
			layer.Kind, layer.Shapes, layer.Look = canvas.ShapeLayer, r.contours.Shapes, lookOf(Contours, dark)
			text := "Contours, " + l.forest.Units.Width(r.contours.Interval, 0) + " apart"
			s.Entries = slices.Insert(s.Entries, 0, canvas.Entry{
				Text:   text,
				Colour: layer.Look.Line,
				Symbol: canvas.SymbolLine,
			})
		case o.Terrain != nil:
			layer.Kind, layer.Picture = canvas.PictureLayer, o.Terrain.Relief(dark)
		case o.Imagery != nil:
			layer.Kind, layer.Picture = canvas.PictureLayer, o.Imagery.Picture
			imagery = true
		default:
			layer.Kind, layer.Shapes, layer.Look = canvas.ShapeLayer, o.Shapes, lookOf(r.TakenFor, dark)
			layer.Look.Metres = 2 * o.Buffer
			s.Entries = slices.Insert(s.Entries, 0, r.entry(layer.Look))
		}
		s.Layers = append(s.Layers, layer)
	}
	return s
}

func lookOf(use Use, dark bool) canvas.Look {
	tone := func(light, onDark uint32) uint32 {
		if dark {
			return onDark
		}
		return light
	}
	switch use {
	case Streams, Crossings, Lakes:
		look := canvas.Look{Line: canvas.RGB(tone(0x2b78c2, 0x62aef0)), Fill: canvas.RGB(tone(0xa9d0ee, 0x24507a)),
			Tint: 0.95, Width: 1.6}
		if use == Lakes {
			look.Width = 1
		}
		return look
	case Ownership:
		return canvas.Look{Line: canvas.RGB(tone(0x5b2c6f, 0xe0b8f0)), Width: 2, Dashed: true}
	case Contours:
		return canvas.Look{Line: canvas.RGB(tone(0x8a6238, 0xa8946f)), Width: 0.8}
	case Reserves:
		return canvas.Look{Line: canvas.RGB(0xb8457a), Fill: canvas.RGB(0xb8457a), Tint: 0.15, Width: 1.6}
	case Avoided:
		return canvas.Look{Line: canvas.RGB(0xc2571a), Fill: canvas.RGB(0xc2571a), Tint: 0.25, Width: 1.2, Dashed: true}
	}
	return canvas.Look{Line: canvas.RGB(tone(0x8c3b2e, 0xf0a898)), Width: 1.3}
}

// entry returns the layer's row in the legend.
func (r Row) entry(look canvas.Look) canvas.Entry {
	e := canvas.Entry{Text: words.Capital(r.Name), Colour: look.Line, Symbol: canvas.SymbolLine}
	switch {
	case r.TakenFor == Reserves:
		e.Text = "Reserve or buffer"
	case r.TakenFor == Avoided:
		e.Text, e.Symbol = "Avoided ground", canvas.SymbolDashed
	case look.Dashed:
		e.Symbol = canvas.SymbolDashed
	case look.Tint > 0 && r.overlay.Areas && !r.overlay.Lines:
		e.Colour, e.Symbol = look.Fill, canvas.SymbolFill
	}
	return e
}
