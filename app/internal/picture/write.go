package picture

import (
	"fmt"
	"image"
	"image/gif"
	"io"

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
		return canvas.Viewport{}, fmt.Errorf("cannot draw a picture of %d by %d pixels: give each side from %d to %d",
			width, height, minSide, maxSide)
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

func (p Plan) write(
	w io.Writer, v View, width, height int, encode func(io.Writer, canvas.Viewport, *canvas.Style) error,
) error {
	style := p.Style(v)
	viewport, err := frame(p.Map, style.Legend, width, height)
	if err != nil {
		return err
	}
	return encode(w, viewport, &style)
}

// WriteGIF writes an animation with one frame for each period: of the treatments, or of the
// age classes if the view has those.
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
