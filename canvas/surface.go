package canvas

import (
	"image"
	"image/color"
	"image/draw"
	"math"

	"github.com/paulmach/orb"
	"golang.org/x/image/vector"
)

// A surface takes the marks that images, SVG and PDF share. Its units are pixels.
type surface interface {
	polygon(ring []orb.Point, c color.RGBA)
	stroke(lines orb.MultiLineString, p pen)
	text(at orb.Point, s string, f lettering)
}

// A pen draws lines with round ends, dashed when dash, a length, is above 0.
type pen struct {
	colour      color.RGBA
	width, dash float64
}

func box(x, y, width, height float64) []orb.Point {
	return []orb.Point{{x, y}, {x + width, y}, {x + width, y + height}, {x, y + height}, {x, y}}
}

func segment(x0, y0, x1, y1 float64) orb.MultiLineString {
	return orb.MultiLineString{{{x0, y0}, {x1, y1}}}
}

func dot(s surface, at orb.Point, diameter float64, c color.RGBA) {
	s.stroke(orb.MultiLineString{{at, at}}, pen{colour: c, width: diameter})
}

// A bitmap is a surface on an image.
type bitmap struct {
	*image.RGBA
	mask   *mask
	filler vector.Rasterizer
}

func newBitmap(img *image.RGBA, m *mask) *bitmap {
	m.resize(len(img.Pix) / 4)
	return &bitmap{RGBA: img, mask: m}
}

func (b *bitmap) polygon(ring []orb.Point, c color.RGBA) {
	bound := orb.MultiPoint(ring).Bound()
	area := image.Rect(int(bound.Min[0]), int(bound.Min[1]), int(math.Ceil(bound.Max[0])), int(math.Ceil(bound.Max[1])))
	if area = area.Intersect(b.Rect); area.Empty() {
		return
	}
	b.filler.Reset(area.Dx(), area.Dy())
	b.filler.DrawOp = draw.Over
	for i, p := range ring {
		x, y := float32(p[0]-float64(area.Min.X)), float32(p[1]-float64(area.Min.Y))
		if i == 0 {
			b.filler.MoveTo(x, y)
		} else {
			b.filler.LineTo(x, y)
		}
	}
	b.filler.ClosePath()
	b.filler.Draw(b.RGBA, area, image.NewUniform(c), image.Point{})
}

func (b *bitmap) stroke(lines orb.MultiLineString, p pen) {
	for _, line := range lines {
		trace(line, p.width/2+0.5, b.Rect.Max, func(offset int, across, along float64) {
			if p.dash == 0 || inDash(along, p.dash) {
				b.mask.mark(offset, coverage(p.width, across))
			}
		})
	}
	b.mask.flush(func(offset int, cover uint8) { blend(b.Pix[4*offset:], p.colour, cover) })
}
