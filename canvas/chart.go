package canvas

import (
	"image"
	"image/color"
	"io"
	"math"
)

// A Chart plots series against categories or, when it has no Labels, against
// each series' own X. Values that are not finite are left out.
type Chart struct {
	Title  string // names the quantity plotted and its unit
	XTitle string
	Labels []string // the categories
	Series []Series
	Band   *Band
	Marked []int  // the categories or points to emphasise
	Empty  string // shown when there is nothing to plot
}

// A Series is one set of values.
type Series struct {
	Name    string // for the key; "" leaves it out
	Kind    Kind
	X, Y    []float64
	Colour  color.RGBA   // the zero value is the colour of text
	Colours []color.RGBA // for each bar or point, in place of Colour
	Missing string       // written in place of a bar that has no value
}

// A Kind is a way to draw a series.
type Kind int

// The kinds of series. Bars, Limits and Stacked need categories.
const (
	Bars   Kind = iota
	Limits      // a rule across each category
	Steps       // a line that holds each value until the next
	Points
	Stacked // bars, each series on top of those before it; for values of 0 or more
	Lines   // a line from each value to the next
)

// A Band is a range of values shaded across a chart.
type Band struct {
	Name      string
	Low, High float64
}

// Image draws the chart. The size is in pixels, and scale is the display's.
func (c Chart) Image(width, height int, scale float64, dark bool) *image.RGBA {
	img, colours := sized(nil, width, height), paletteFor(dark)
	flood(img.Pix, colours.panel)
	c.plot(width, height, scale).draw(newBitmap(img, &mask{}), colours)
	return img
}

// WriteSVG writes the chart as SVG.
func (c Chart) WriteSVG(w io.Writer, width, height int, dark bool) error {
	colours := paletteFor(dark)
	out := newSVG(w, width, height, colours.panel)
	c.plot(width, height, 1).draw(out, colours)
	return out.close()
}

// At returns the category, or the index of the point, at a pixel of an Image
// of this size and scale.
func (c Chart) At(width, height int, scale, x, y float64) (index int, ok bool) {
	p := c.plot(width, height, scale)
	if p.blank || y < 0 || y >= float64(height) {
		return 0, false
	}
	if len(c.Labels) > 0 {
		if x < p.left || x >= p.right {
			return 0, false
		}
		return int((x - p.left) / p.slot()), true
	}
	nearest := 16 * p.scale
	for _, s := range c.Series {
		for i, at := range p.points(s) {
			if d := math.Hypot(at[0]-x, at[1]-y); s.Kind == Points && d < nearest {
				index, ok, nearest = i, true, d
			}
		}
	}
	return index, ok
}
