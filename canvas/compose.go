package canvas

import (
	"encoding/binary"
	"image"
	"slices"
)

// A composer lays pictures and shapes over an image. It keeps their pixels for
// one viewport, so that a change of colour, order or opacity needs no geometry.
type composer struct {
	view   Viewport
	films  []*film
	spare  []*image.RGBA
	ground *image.RGBA // the layers of under, over the bare ground
	under  []Layer
	dark   bool
	ready  bool // ground is up to date
}

// A film is the pixels of one picture, or of some shapes.
type film struct {
	subject
	image  *image.RGBA
	final  bool
	filled []run
	inked  []borderPixel
}

// A subject is all that decides a film.
type subject struct {
	picture       Picture
	shapes        *Shapes
	width, metres float64
	dashed        bool
}

func (l Layer) subject() subject {
	return subject{l.Picture, l.Shapes, l.Look.Width, l.Look.Metres, l.Look.Dashed}
}

// prepare makes a film for each layer that has none, or only a rough one.
func (c *composer) prepare(l *layout, layers []Layer, later func()) {
	c.films = slices.DeleteFunc(c.films, func(f *film) bool {
		wanted := slices.ContainsFunc(layers, func(l Layer) bool { return l.subject() == f.subject })
		stale := !wanted || !f.final || c.view != l.view
		if stale && f.image != nil {
			c.spare = append(c.spare, f.image)
		}
		return stale
	})
	c.ready, c.view = c.ready && c.view == l.view, l.view
	for _, layer := range layers {
		if layer.Kind < PictureLayer || c.filmOf(layer) != nil {
			continue
		}
		f := &film{subject: layer.subject(), final: true}
		if layer.Kind == PictureLayer {
			f.image = c.clearImage(l.size)
			f.final = layer.Picture.Paint(f.image, l.view, later)
		} else {
			f.trace(layer.Shapes.sketch(l.view, layer.Look), l)
		}
		c.films, c.ready = append(c.films, f), false
	}
	c.spare = nil
}

func (c *composer) filmOf(l Layer) *film {
	if i := slices.IndexFunc(c.films, func(f *film) bool { return f.subject == l.subject() }); i >= 0 {
		return c.films[i]
	}
	return nil
}

func (c *composer) clearImage(size image.Point) *image.RGBA {
	var img *image.RGBA
	if last := len(c.spare) - 1; last >= 0 {
		img, c.spare = c.spare[last], c.spare[:last]
		clear(img.Pix)
	}
	return sized(img, size.X, size.Y)
}

func (f *film) trace(k sketch, l *layout) {
	scan := scanner{size: l.size}
	for _, rings := range k.polygons {
		for _, ring := range rings {
			scan.add(ring)
		}
		scan.flush(func(y, from, to int) {
			f.filled = append(f.filled, run{from: int32(y*l.size.X + from), to: int32(y*l.size.X + to)})
		})
	}
	for _, s := range k.strokes {
		for _, line := range s.lines {
			trace(line, s.pen.width/2+0.5, l.size, func(offset int, across, along float64) {
				if s.pen.dash == 0 || inDash(along, s.pen.dash) {
					l.mask.mark(offset, coverage(s.pen.width, across))
				}
			})
		}
	}
	l.mask.flush(func(offset int, cover uint8) { f.inked = append(f.inked, borderPixel{int32(offset), cover}) })
}

// layGround covers an image with the bare ground and the layers that lie under the plan.
func (c *composer) layGround(img *image.RGBA, under []Layer, dark bool) {
	if !c.ready || dark != c.dark || !slices.Equal(under, c.under) {
		c.ground, c.under, c.dark, c.ready = sized(c.ground, img.Rect.Dx(), img.Rect.Dy()), under, dark, true
		flood(c.ground.Pix, paletteFor(dark).ground)
		for _, layer := range under {
			c.lay(c.ground, layer)
		}
	}
	copy(img.Pix, c.ground.Pix)
}

// lay draws a layer of shapes or a picture.
func (c *composer) lay(img *image.RGBA, l Layer) {
	f, opacity := c.filmOf(l), weight(l.Opacity)
	if f.image != nil {
		layOver(img.Pix, f.image.Pix, opacity)
	}
	if tint := weight(l.Opacity * l.Look.Tint); tint > 0 {
		for _, run := range f.filled {
			wash(img.Pix[4*int(run.from):4*int(run.to)], l.Look.Fill, tint)
		}
	}
	for _, p := range f.inked {
		blend(img.Pix[4*int(p.offset):], l.Look.Line, faded(p.cover, opacity))
	}
}

// layOver lays premultiplied pixels over opaque ones.
func layOver(pixels, over []uint8, opacity uint32) {
	const stretch = 4 * 64 // most are all opaque or all clear
	for len(over) > 0 {
		n := min(len(over), stretch)
		switch all, some := alphas(over[:n]); {
		case all == 255 && opacity == solid:
			copy(pixels, over[:n])
		case some > 0:
			blendOver(pixels, over[:n], opacity)
		}
		pixels, over = pixels[n:], over[n:]
	}
}

// alphas returns the bits that all of some pixels have in their alpha, and those that any has.
func alphas(pixels []uint8) (all, some uint8) {
	and, or := ^uint64(0), uint64(0)
	for ; len(pixels) >= 16; pixels = pixels[16:] {
		a, b := binary.LittleEndian.Uint64(pixels), binary.LittleEndian.Uint64(pixels[8:])
		and, or = and&a&b, or|a|b
	}
	all, some = uint8(and>>24&(and>>56)), uint8(or>>24|or>>56)
	for ; len(pixels) >= 4; pixels = pixels[4:] {
		all, some = all&pixels[3], some|pixels[3]
	}
	return all, some
}

func blendOver(pixels, over []uint8, opacity uint32) {
	for ; len(pixels) >= 4 && len(over) >= 4; pixels, over = pixels[4:], over[4:] {
		top := binary.LittleEndian.Uint32(over)
		if opacity < solid {
			top = dim(top, opacity)
		}
		binary.LittleEndian.PutUint32(pixels, top+dim(binary.LittleEndian.Uint32(pixels), solid-top>>24)|opaque)
	}
}
