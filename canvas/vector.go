package canvas

import (
	"bytes"
	"image"
	"image/color"
	"image/jpeg"
	"image/png"
	"math"

	"github.com/paulmach/orb"
)

// A drawing is a surface that keeps shapes as shapes, as SVG and PDF do.
type drawing interface {
	surface
	// group fades what is drawn until end is called. Areas in it are edged with the pen, unless that has no width.
	group(name string, opacity float64, edge pen) (end func())
	// area fills rings by the even-odd rule. Any stripes are hatchGap apart at this scale.
	area(rings orb.MultiLineString, fill Fill, opacity, scale float64)
	// plate covers the viewport with pictures.
	plate(p plate)
}

// edgeOpacity is that of the borders between blocks.
const edgeOpacity = 0.6

// A plate is pictures in one image file.
type plate struct {
	layers []Layer
	view   Viewport
	ground color.RGBA // under them; clear if they lie over something else
}

// mostPrinted is the limit on a plate's pixels.
const mostPrinted = 24e6

// encode paints the plate with so many pixels to one of its viewport's, and returns it as "jpeg" or, with no ground,
// as "png".
func (p plate) encode(fineness float64) (data []byte, format string) {
	v := p.view.finer(min(fineness, math.Sqrt(mostPrinted/float64(p.view.Width*p.view.Height))))
	img := sized(nil, v.Width, v.Height)
	var out bytes.Buffer
	if p.ground.A == 0 {
		p.layers[0].Picture.Paint(img, v, nil)
		_ = (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(&out, img) // a Buffer takes all
		return out.Bytes(), "png"
	}
	flood(img.Pix, p.ground)
	film := image.NewRGBA(img.Rect)
	for _, l := range p.layers {
		clear(film.Pix)
		l.Picture.Paint(film, v, nil)
		layOver(img.Pix, film.Pix, weight(l.Opacity))
	}
	_ = jpeg.Encode(&out, img, &jpeg.Options{Quality: 90}) // as above, and no side is too long for it
	return out.Bytes(), "jpeg"
}

// finer returns the same ground in so many times the pixels along each side.
func (v Viewport) finer(times float64) Viewport {
	width := max(math.Round(float64(v.Width)*times), 1)
	times = width / float64(max(v.Width, 1))
	height := math.Round(float64(v.Height) * times)
	return Viewport{v.Centre, v.Resolution / times, int(width), int(height), v.scale() * times}
}

// draw stacks up a map's layers, and draws the lines and outlines over them.
func (m *Map) draw(out drawing, v Viewport, s *Style) {
	layers, under := s.stack(), 0
	for under < len(layers) && layers[under].Kind == PictureLayer {
		under++
	}
	if ground := paletteFor(s.Dark).ground; under > 0 {
		out.plate(plate{layers[:under], v, ground})
	}
	for _, l := range layers[under:] {
		switch l.Kind {
		case BlockLayer:
			m.drawBlocks(out, v, s, l)
		case RoadLayer:
			m.drawRoads(out, v, s, l)
		case PictureLayer:
			end := out.group("", l.Opacity, pen{})
			out.plate(plate{layers: []Layer{l}, view: v})
			end()
		case ShapeLayer:
			drawShapes(out, v, l)
		}
	}
	// Outlines are found among pixels, of which a large sheet has too many.
	const mostPixels = 8e6
	l, coarse := &layout{m: m, view: v}, v.finer(min(1, math.Sqrt(mostPixels/float64(max(v.Width*v.Height, 1)))))
	if len(s.Outlines) > 0 {
		l.build(m, coarse)
	}
	drawMarks(out, m, v, s, func(blocks []int) orb.MultiLineString {
		edge := l.outerEdge(blocks)
		for _, line := range edge {
			for i, p := range line {
				line[i] = v.pixel(coarse.ToGround(p[0], p[1]))
			}
		}
		return edge
	})
}

func (m *Map) drawBlocks(out drawing, v Viewport, s *Style, l Layer) {
	defer out.group("blocks", 1, pen{colour: l.borderOn(s.Dark), width: m.widths(v).border})()
	reach := v.reach()
	for b, block := range m.blocks {
		if len(block) == 0 || !reach.Intersects(m.blockBounds[b]) {
			continue
		}
		var rings orb.MultiLineString
		for _, polygon := range block {
			for _, ring := range polygon {
				rings = append(rings, v.project(nil, ring))
			}
		}
		out.area(rings, s.fill(b), l.opacityOf(s.fill(b)), v.scale())
	}
}

// drawRoads draws every casing before any core, so that legs join.
func (m *Map) drawRoads(out drawing, v Viewport, s *Style, l Layer) {
	defer out.group("roads", l.Opacity, pen{})()
	colours, usual, reach := paletteFor(s.Dark), m.widths(v), v.reach()
	legs := make([]orb.MultiLineString, min(len(m.legs), len(s.Strokes)))
	for leg := range legs {
		if reach.Intersects(m.legBounds[leg]) {
			legs[leg] = v.projectAll(m.legs[leg])
		}
	}
	// each draws the dashed legs or the others. Those in a row with the same pen are one path.
	each := func(dashed bool, penFor func(s Stroke, w widths) pen) {
		var run orb.MultiLineString
		var last pen
		for leg, lines := range legs {
			if stroke := s.Strokes[leg]; stroke.Dashed == dashed {
				if p := penFor(stroke, usual.ofRoad(stroke)); p != last {
					out.stroke(run, last)
					run, last = nil, p
				}
				run = append(run, lines...)
			}
		}
		out.stroke(run, last)
	}
	end := out.group("", 0.5, pen{})
	each(true, func(_ Stroke, w widths) pen { return pen{colour: colours.panel, width: w.casing} })
	end()
	each(true, func(s Stroke, w widths) pen { return pen{colour: s.Colour, width: w.dashed, dash: w.dash} })
	each(false, func(_ Stroke, w widths) pen { return pen{colour: colours.casing, width: w.casing} })
	each(false, func(s Stroke, w widths) pen { return pen{colour: s.Colour, width: w.core} })
}

func drawShapes(out drawing, v Viewport, l Layer) {
	defer out.group("", l.Opacity, pen{})()
	k := l.Shapes.sketch(v, l.Look)
	for i := 0; i < len(k.polygons) && l.Look.Tint > 0; i++ {
		out.area(k.polygons[i], Fill{Colour: l.Look.Fill}, l.Look.Tint, v.scale())
	}
	for _, s := range k.strokes {
		if s.pen.width > 0 {
			out.stroke(s.lines, s.pen)
		}
	}
}
