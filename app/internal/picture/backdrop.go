package picture

import (
	"slices"

	"github.com/paulmach/orb"

	"greenup/canvas"
	"greenup/geo/layer"
	"greenup/geo/overlay"
)

// A Backdrop is what a map shows besides its blocks and roads.
type Backdrop struct {
	NotForest int // polygons, which follow the blocks on the map
	Context   layer.Parts
	Reserves  []overlay.Zone
}

var contextLine, reserveLine = canvas.RGB(0x4a86c5), canvas.RGB(0xb8457a)

// edges returns a path for each polygon, line and point, so that those out of sight cost nothing to draw.
func edges(parts layer.Parts) (paths []orb.MultiLineString) {
	for _, polygon := range parts.Polygons {
		var rings orb.MultiLineString
		for _, ring := range polygon {
			rings = append(rings, orb.LineString(ring))
		}
		paths = append(paths, rings)
	}
	for _, line := range parts.Lines {
		paths = append(paths, orb.MultiLineString{line})
	}
	for _, p := range parts.Points {
		paths = append(paths, orb.MultiLineString{{p, p}})
	}
	return paths
}

// draw adds shapes as lines, and points as dots.
func (s *styler) draw(parts layer.Parts, like canvas.Line) {
	for i, path := range edges(parts) {
		line := like
		if line.Path = path; i >= len(parts.Polygons)+len(parts.Lines) {
			line.Width *= 4
		}
		s.style.Lines = append(s.style.Lines, line)
	}
}

func (s *styler) backdrop() {
	if s.NotForest > 0 {
		s.style.Fills = append(s.style.Fills, slices.Repeat([]canvas.Fill{{Colour: s.notForest}}, s.NotForest)...)
		s.explain("Not forest", s.notForest, canvas.SymbolFill)
	}
	for _, zone := range s.Reserves {
		s.draw(layer.Parts{Polygons: zone.Polygons}, canvas.Line{Colour: reserveLine, Width: 2})
		s.draw(layer.Parts{Lines: zone.Lines}, canvas.Line{Colour: reserveLine, Width: 1, Metres: 2 * zone.Distance})
		s.explain("Reserve or buffer", reserveLine, canvas.SymbolLine)
	}
	if s.draw(s.Context, canvas.Line{Colour: contextLine, Width: 1.3}); len(s.Context.Polygons)+len(s.Context.Lines)+len(s.Context.Points) > 0 {
		s.explain("Context", contextLine, canvas.SymbolLine)
	}
}
