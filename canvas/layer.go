package canvas

import (
	"image"
	"image/color"

	"github.com/paulmach/orb"
)

// A Layer is one of the things that a map stacks up: its own blocks, its own roads, a picture, or shapes.
type Layer struct {
	Kind    LayerKind
	Opacity float64 // from 0 to 1; of blocks, only the fills fade
	Picture Picture // of a PictureLayer
	Shapes  *Shapes // of a ShapeLayer
	Look    Look    // of those; its Line, if set, colours the borders of blocks too
	Credit  string  // to be written on the map
}

// A LayerKind says what a layer draws.
type LayerKind int

// The kinds of layer.
const (
	BlockLayer LayerKind = iota
	RoadLayer
	PictureLayer
	ShapeLayer
)

// stack returns the layers to draw, from the bottom up.
func (s *Style) stack() []Layer {
	if s.Layers == nil {
		return []Layer{{Kind: BlockLayer, Opacity: 1}, {Kind: RoadLayer, Opacity: 1}}
	}
	return s.Layers
}

// opacityOf returns that of one fill of a BlockLayer.
func (l Layer) opacityOf(f Fill) float64 {
	if f.Faint {
		return l.Opacity * l.Opacity * l.Opacity * l.Opacity
	}
	return l.Opacity
}

// borderOn returns the colour of a BlockLayer's borders. Those of a dark map would be lost once the fills fade.
func (l Layer) borderOn(dark bool) color.RGBA {
	colours := paletteFor(dark)
	switch {
	case l.Look.Line.A > 0:
		return l.Look.Line
	case dark && l.Opacity < 1:
		return colours.ink
	}
	return colours.border
}

// A Picture paints itself for any viewport. It must be comparable, and equal pictures must paint alike.
type Picture interface {
	// Paint draws on a clear image of the viewport's size, and reports whether the result is final.
	// With a nil later it takes the time to make it so. Otherwise it draws what it has at hand, and
	// if that is not final, calls later from any goroutine once it could do better.
	Paint(img *image.RGBA, v Viewport, later func()) (final bool)
}

// A Look says how shapes are drawn. Points are dots, four lines wide.
type Look struct {
	Fill   color.RGBA
	Tint   float64 // the opacity of the fill, from 0 to 1, before the layer's own
	Line   color.RGBA
	Width  float64 // of lines and of polygons' edges, in pixels at a display scale of 1
	Metres float64 // the width of lines and points on the ground, where that is wider
	Dashed bool
}

// Shapes are polygons, lines and points on the ground. They never change.
type Shapes struct {
	polygons      []orb.Polygon
	lines         []orb.LineString
	points        []orb.Point
	polygonBounds []orb.Bound
	lineBounds    []orb.Bound
}

// NewShapes makes shapes of the geometry, which the caller must not change afterwards.
func NewShapes(polygons []orb.Polygon, lines []orb.LineString, points []orb.Point) *Shapes {
	s := &Shapes{polygons: polygons, lines: lines, points: points}
	for _, polygon := range polygons {
		s.polygonBounds = append(s.polygonBounds, polygon.Bound())
	}
	for _, line := range lines {
		s.lineBounds = append(s.lineBounds, line.Bound())
	}
	return s
}

// A sketch is the part of some shapes that is in view, in pixels.
type sketch struct {
	polygons []orb.MultiLineString // the rings of each, to be filled by the even-odd rule
	strokes  [3]sketchStroke       // the polygons' edges, the lines and the points
}

type sketchStroke struct {
	lines orb.MultiLineString
	pen   pen
}

func (s *Shapes) sketch(v Viewport, look Look) (k sketch) {
	edge := pen{colour: look.Line, width: look.Width * v.scale()}
	if look.Dashed {
		edge.dash = 6 * v.scale()
	}
	line, dot := edge, pen{colour: look.Line, width: max(4*edge.width, look.Metres/v.Resolution)}
	line.width = max(edge.width, look.Metres/v.Resolution)
	var edges, lines, dots orb.MultiLineString
	reach := v.reach().Pad(look.Metres)
	for i, polygon := range s.polygons {
		if reach.Intersects(s.polygonBounds[i]) {
			first := len(edges)
			for _, ring := range polygon {
				edges = append(edges, v.project(nil, ring))
			}
			k.polygons = append(k.polygons, edges[first:])
		}
	}
	for i, path := range s.lines {
		if reach.Intersects(s.lineBounds[i]) {
			lines = append(lines, v.project(nil, path))
		}
	}
	for _, p := range s.points {
		if reach.Contains(p) {
			dots = append(dots, orb.LineString{v.pixel(p), v.pixel(p)})
		}
	}
	k.strokes = [3]sketchStroke{{edges, edge}, {lines, line}, {dots, dot}}
	return k
}
