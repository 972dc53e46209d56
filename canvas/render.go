package canvas

import (
	"encoding/binary"
	"image"
	"image/color"
	"image/png"
	"io"
	"math"
	"slices"
)

// A Renderer draws maps into images. It remembers which block each pixel of
// the last viewport shows, so recolouring and picking need no geometry. The
// zero value is ready; it serves one goroutine at a time.
type Renderer struct {
	// Later, if set, lets pictures be drawn roughly rather than waited for. It is
	// called, from any goroutine, once drawing the same map again would do better.
	Later func()

	layout     layout
	composer   composer
	plain      *image.RGBA // the layout without furniture, for Preview
	plainStyle *Style      // nil when plain is out of date
	mask       mask
}

// Render draws a map. It draws into reuse, which may be nil, if that came from
// an earlier call with a viewport of the same size.
func (r *Renderer) Render(reuse *image.RGBA, m *Map, v Viewport, s *Style) *image.RGBA {
	if r.layout.m != m || r.layout.view != v {
		r.layout.build(m, v)
	}
	r.plainStyle = nil
	img := sized(reuse, v.Width, v.Height)
	r.paint(img, s)
	drawFurniture(newBitmap(img, &r.mask), m, v, s)
	return img
}

// Preview is a quick, rough Render for use while a map moves: it shifts and
// scales the pixels of the last Render, and leaves bare what that did not show.
func (r *Renderer) Preview(reuse *image.RGBA, m *Map, v Viewport, s *Style) *image.RGBA {
	l := &r.layout
	if l.m != m {
		return r.Render(reuse, m, v, s)
	}
	if r.plainStyle != s {
		r.plain, r.plainStyle = sized(r.plain, l.size.X, l.size.Y), s
		r.paint(r.plain, s)
	}
	img := sized(reuse, v.Width, v.Height)
	left, top := l.view.ToPixel(v.ToGround(0.5, 0.5))
	step, ground := v.Resolution/l.view.Resolution, pack(paletteFor(s.Dark).ground)
	columns := make([]int, img.Rect.Dx())
	for x := range columns {
		columns[x] = 4 * int(math.Floor(left+float64(x)*step))
	}
	for y := range img.Rect.Dy() {
		var source []uint8
		if from := top + float64(y)*step; from >= 0 && from < float64(l.size.Y) {
			source = r.plain.Pix[int(from)*r.plain.Stride:][:r.plain.Stride]
		}
		row := img.Pix[y*img.Stride:]
		for x, from := range columns {
			pixel := ground
			if from >= 0 && from < len(source) {
				pixel = binary.LittleEndian.Uint32(source[from:])
			}
			binary.LittleEndian.PutUint32(row[4*x:], pixel)
		}
	}
	drawFurniture(newBitmap(img, &r.mask), m, v, s)
	return img
}

// Index returns the blocks under the pixels of the last Render. It is a copy,
// which another goroutine may read while the renderer goes on.
func (r *Renderer) Index() *Index {
	return newIndex(&r.layout)
}

// WritePNG writes a map as a PNG image.
func (m *Map) WritePNG(w io.Writer, v Viewport, s *Style) error {
	return png.Encode(w, new(Renderer).Render(nil, m, v, s))
}

func sized(img *image.RGBA, width, height int) *image.RGBA {
	if area := image.Rect(0, 0, max(width, 1), max(height, 1)); img == nil || img.Rect != area {
		return image.NewRGBA(area)
	}
	return img
}

func pack(c color.RGBA) uint32 {
	return uint32(c.R) | uint32(c.G)<<8 | uint32(c.B)<<16 | opaque
}

func flood(pixels []uint8, c color.RGBA) {
	pixel := pack(c)
	four := uint64(pixel)<<32 | uint64(pixel)
	for ; len(pixels) >= 16; pixels = pixels[16:] {
		binary.LittleEndian.PutUint64(pixels, four)
		binary.LittleEndian.PutUint64(pixels[8:], four)
	}
	for ; len(pixels) >= 4; pixels = pixels[4:] {
		binary.LittleEndian.PutUint32(pixels, pixel)
	}
}

// hatchGap returns the pixels from one stripe to the next, along a row.
func hatchGap(scale float64) int { return max(int(7*scale), 4) }

// paint stacks up the layers, and draws the lines and outlines over them.
func (r *Renderer) paint(img *image.RGBA, s *Style) {
	l, layers := &r.layout, s.stack()
	r.composer.prepare(l, layers, r.Later)
	own := slices.IndexFunc(layers, func(l Layer) bool { return l.Kind < PictureLayer })
	if own < 0 {
		own = len(layers)
	}
	// Solid blocks on bare ground fill in what lies between them, and no pixel is written twice.
	bare := own == 0 && len(layers) > 0 && layers[0].Kind == BlockLayer && layers[0].Opacity >= 1
	switch {
	case own > 0:
		r.composer.layGround(img, layers[:own], s.Dark)
	case !bare:
		flood(img.Pix, paletteFor(s.Dark).ground)
	}
	for i, layer := range layers[own:] {
		switch layer.Kind {
		case BlockLayer:
			l.paintBlocks(img, s, layer, bare && i == 0)
		case RoadLayer:
			l.paintRoads(img, s, weight(layer.Opacity))
		default:
			r.composer.lay(img, layer)
		}
	}
	drawOverlays(newBitmap(img, &l.mask), l, s)
}

func (l *layout) paintBlocks(img *image.RGBA, s *Style, layer Layer, withGround bool) {
	colours, gap := paletteFor(s.Dark), hatchGap(l.view.scale())
	strong, faint := weight(layer.Opacity), weight(layer.opacityOf(Fill{Faint: true}))
	for _, run := range l.runs {
		pixels := img.Pix[4*int(run.from) : 4*int(run.to)]
		if run.block == NoBlock {
			if withGround {
				flood(pixels, colours.ground)
			}
			continue
		}
		fill, opacity := s.fill(int(run.block)), strong
		if fill.Faint {
			opacity = faint
		}
		wash(pixels, fill.Colour, opacity)
		if fill.Hatched {
			stripe, diagonal := hatchColour(fill.Colour), int(run.from)%l.size.X+int(run.from)/l.size.X
			for x := 0; x < len(pixels)/4; x++ {
				if (diagonal+x)%gap <= gap/5 {
					blend(pixels[4*x:], stripe, faded(200, strong))
				}
			}
		}
	}
	border := layer.borderOn(s.Dark)
	for _, p := range l.borders {
		blend(img.Pix[4*int(p.offset):], border, p.cover)
	}
}

func (l *layout) paintRoads(img *image.RGBA, s *Style, opacity uint32) {
	colours := paletteFor(s.Dark)
	l.placeRoads(s.Strokes)
	for _, p := range l.roads {
		if stroke, pixel := s.Strokes[p.leg], img.Pix[4*int(p.offset):]; stroke.Dashed {
			blend(pixel, colours.panel, faded(p.casing/2, opacity)) // so that dashes show on any fill
			blend(pixel, stroke.Colour, faded(p.dash, opacity))
		} else {
			blend(pixel, colours.casing, faded(p.casing, opacity))
			blend(pixel, stroke.Colour, faded(p.core, opacity))
		}
	}
}
