package picture

import (
	"cmp"
	"fmt"
	"image"
	"image/color"
	"image/gif"
	"io"
	"maps"
	"slices"

	"greenup/canvas"
)

// The limits on each side of a picture, in pixels.
const (
	minSide = 16
	maxSide = 16384
)

// frame returns the viewport of a picture of the whole map. Lines and text
// grow with a large picture, so that it prints as it looks on a screen.
func frame(m *canvas.Map, legend canvas.Legend, width, height int) (canvas.Viewport, error) {
	if min(width, height) < minSide || max(width, height) > maxSide {
		return canvas.Viewport{}, fmt.Errorf("cannot draw a picture of %d by %d pixels: give each side from %d to %d", width, height, minSide, maxSide)
	}
	scale := max(1, min(float64(width)/1200, float64(height)/800))
	return m.Fit(canvas.Viewport{Width: width, Height: height, Scale: scale}, legend), nil
}

// WritePNG writes a view of the whole plan as a PNG image.
func (p Plan) WritePNG(w io.Writer, v View, width, height int) error {
	return p.write(w, v, width, height, p.Map.WritePNG)
}

// WriteSVG writes a view of the whole plan as SVG.
func (p Plan) WriteSVG(w io.Writer, v View, width, height int) error {
	return p.write(w, v, width, height, p.Map.WriteSVG)
}

func (p Plan) write(w io.Writer, v View, width, height int, encode func(io.Writer, canvas.Viewport, *canvas.Style) error) error {
	style := p.Style(v)
	viewport, err := frame(p.Map, style.Legend, width, height)
	if err != nil {
		return err
	}
	return encode(w, viewport, &style)
}

// WriteGIF writes an animation with one frame for each period: of the treatments, or of the age classes if the view has those.
func (p Plan) WriteGIF(w io.Writer, v View, width, height int) error {
	const delay = 90 // hundredths of a second
	p = p.Evaluated()
	viewport, err := frame(p.Map, p.Style(View{Period: p.Problem.Periods, Ages: v.Ages}).Legend, width, height)
	if err != nil {
		return err
	}
	var (
		animation gif.GIF
		renderer  canvas.Renderer
		img       *image.RGBA
	)
	for period := 1; period <= p.Problem.Periods; period++ {
		style := p.Style(View{Period: period, Ages: v.Ages})
		img = renderer.Render(img, p.Map, viewport, &style)
		animation.Image = append(animation.Image, reduceColours(img))
		animation.Delay = append(animation.Delay, delay)
	}
	animation.Delay[len(animation.Delay)-1] *= 2
	return gif.EncodeAll(w, &animation)
}

// reduceColours keeps an image's commonest colours exactly, so that flat fills
// neither dither nor flicker, and maps the rest to the nearest of those.
func reduceColours(img *image.RGBA) *image.Paletted {
	at := func(i int) uint32 {
		return uint32(img.Pix[4*i])<<16 | uint32(img.Pix[4*i+1])<<8 | uint32(img.Pix[4*i+2])
	}
	reduced := image.NewPaletted(img.Rect, nil)
	counts := map[uint32]int{}
	for i := range reduced.Pix {
		counts[at(i)]++
	}
	colours := slices.SortedFunc(maps.Keys(counts), func(a, b uint32) int { return cmp.Or(counts[b]-counts[a], cmp.Compare(a, b)) })
	for _, c := range colours[:min(len(colours), 256)] {
		reduced.Palette = append(reduced.Palette, color.Color(canvas.RGB(c)))
	}
	nearest := make(map[uint32]uint8, len(colours))
	for _, c := range colours {
		nearest[c] = uint8(reduced.Palette.Index(canvas.RGB(c)))
	}
	for i := range reduced.Pix {
		reduced.Pix[i] = nearest[at(i)]
	}
	return reduced
}
