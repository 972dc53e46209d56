package canvas

import (
	"cmp"
	"image"
	"math"
	"slices"
	"strings"

	"github.com/paulmach/orb"

	"greenup/internal/words"
)

func drawOverlays(out surface, l *layout, s *Style) { drawMarks(out, l.m, l.view, s, l.outerEdge) }

// drawMarks draws a style's lines and outlines, given the way to find the pixels of a group's edge.
func drawMarks(out surface, m *Map, v Viewport, s *Style, edgeOf func(blocks []int) orb.MultiLineString) {
	reach, width := v.reach(), m.widths(v).outline
	for _, onTop := range []bool{false, true} {
		for _, line := range s.Lines {
			if line.OnTop == onTop && reach.Intersects(line.Path.Bound()) {
				out.stroke(v.projectAll(line.Path), pen{colour: line.Colour, width: line.Width * v.scale()})
			}
		}
		for _, outline := range s.Outlines {
			if outline.OnTop == onTop {
				edge := edgeOf(outline.Blocks)
				out.stroke(edge, pen{colour: paletteFor(s.Dark).panel, width: width * 1.7})
				out.stroke(edge, pen{colour: outline.Colour, width: width})
			}
		}
	}
}

// furniture draws what keeps its size at every zoom.
type furniture struct {
	surface
	palette
	view  Viewport
	scale float64
}

func drawFurniture(out surface, m *Map, v Viewport, s *Style) {
	f := furniture{out, paletteFor(s.Dark), v, v.scale()}
	f.names(m, s)
	if s.Bare || float64(v.Width) < 200*f.scale || float64(v.Height) < 120*f.scale {
		f.credit(s.credit(), float64(v.Width))
		return
	}
	f.legend(newLegendBox(m, v, s.Legend, !s.NoMills))
	f.credit(s.credit(), f.scaleBar(s.Feet))
	f.northArrow(orb.Point{float64(v.Width) - 24*f.scale, 39 * f.scale}, 0)
}

// names draws the labels, the mills and the captions.
func (f furniture) names(m *Map, s *Style) {
	f.labels(s.Labels)
	for _, mill := range m.mills {
		if f.view.reach().Contains(mill) && !s.NoMills {
			f.mill(f.view.pixel(mill), f.scale)
		}
	}
	f.captions(s.Captions, cmp.Or(s.CaptionSize, 17))
}

// credit returns those of the layers, each once.
func (s *Style) credit() string {
	var credits []string
	for _, l := range s.stack() {
		if l.Credit != "" && !slices.Contains(credits, l.Credit) {
			credits = append(credits, l.Credit)
		}
	}
	return strings.Join(credits, " · ")
}

// credit writes along the bottom edge, as far as a pixel.
func (f furniture) credit(text string, right float64) {
	if letters := (lettering{size: 10 * f.scale, colour: f.ink, halo: f.panel}); text != "" {
		at := orb.Point{6 * f.scale, float64(f.view.Height) - 7*f.scale}
		f.text(at, letters.shorten(text, right-12*f.scale), letters)
	}
}

// labelSize is that of a label's text, and labelMargin the room on each side of it, at a display scale of 1.
const labelSize, labelMargin = 11, 2

func (f furniture) hasRoom(l Label) bool {
	if l.Room <= 0 {
		return true
	}
	width := lettering{size: labelSize * f.scale}.width(l.Text) + 2*labelMargin*f.scale
	return width*f.view.Resolution <= l.Room
}

func (f furniture) labels(labels []Label) {
	const cell = 4 // pixels; labels may not share a cell
	letters := lettering{size: labelSize * f.scale, align: alignCentre, colour: f.ink, halo: f.panel}
	grid := image.Rect(0, 0, f.view.Width/cell+1, f.view.Height/cell+1)
	taken := make([]bool, grid.Dx()*grid.Dy())
	reach := f.view.reach()
	for _, label := range labels {
		if !reach.Contains(label.At) || !f.hasRoom(label) {
			continue
		}
		x, y := f.view.ToPixel(label.At)
		dx, dy := letters.width(label.Text)/2+labelMargin*f.scale, 0.6*letters.size
		area := image.Rect(int(x-dx)/cell, int(y-dy)/cell, int(x+dx)/cell+1, int(y+dy)/cell+1).Intersect(grid)
		row := func(y int) []bool { return taken[y*grid.Dx():][area.Min.X:area.Max.X] }
		free := true
		for y := area.Min.Y; y < area.Max.Y && free; y++ {
			free = !slices.Contains(row(y), true)
		}
		if !free {
			continue
		}
		for y := area.Min.Y; y < area.Max.Y; y++ {
			for i := range row(y) {
				row(y)[i] = true
			}
		}
		f.text(orb.Point{x, y}, label.Text, letters)
	}
}

func (f furniture) captions(captions []Label, size float64) {
	letters := lettering{size: size * f.scale, bold: true, align: alignCentre, colour: f.ink, halo: f.panel}
	for _, caption := range captions {
		x, y := f.view.ToPixel(caption.At)
		lines := strings.Split(caption.Text, "\n")
		for i, line := range lines {
			f.text(orb.Point{x, y + 1.2*letters.size*(float64(i)-float64(len(lines)-1)/2)}, line, letters)
		}
	}
}

// mill draws a factory roof on a disc.
func (f furniture) mill(at orb.Point, scale float64) {
	dot(f, at, 21*scale, f.panel)
	dot(f, at, 18*scale, f.ink)
	shape := []orb.Point{{-5, 4}, {-5, -2}, {-1.5, 0}, {-1.5, -2}, {2, 0}, {2, -5.5}, {5, -5.5}, {5, 4}}
	for i, p := range shape {
		shape[i] = orb.Point{at[0] + p[0]*scale, at[1] + p[1]*scale}
	}
	f.polygon(shape, f.panel)
}

// roundDown returns the largest of 1, 2 or 5 times a power of ten that is at most v.
func roundDown(v float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(v)))
	for _, step := range []float64{5, 2} {
		if step*power <= v {
			return step * power
		}
	}
	return power
}

// decimalsFor returns the decimals needed to write multiples of a round step.
func decimalsFor(step float64) int { return max(0, int(math.Ceil(-math.Log10(step)-1e-9))) }

// roundLength returns a round length of at most so many metres, and a way to write its multiples.
func roundLength(most float64, feet bool) (metres float64, text func(times float64) string) {
	unit, name := 1.0, " m"
	switch {
	case feet && most >= 1609.344:
		unit, name = 1609.344, " mi"
	case feet:
		unit, name = 0.3048, " ft"
	case most >= 1000:
		unit, name = 1000, " km"
	}
	count := roundDown(most / unit)
	return count * unit, func(times float64) string { return words.Number(count*times, decimalsFor(count)) + name }
}

// scaleBar returns its left edge.
func (f furniture) scaleBar(feet bool) float64 {
	s := f.scale
	metres, text := roundLength(130*s*f.view.Resolution, feet)
	right, y := float64(f.view.Width)-16*s, float64(f.view.Height)-14*s
	left := right - metres/f.view.Resolution
	bar := orb.MultiLineString{{{left, y - 5*s}, {left, y}, {right, y}, {right, y - 5*s}}}
	f.polygon(box(left-5*s, y-21*s, right-left+10*s, 26*s), f.ground)
	f.stroke(bar, pen{colour: f.ink, width: 2 * s})
	f.text(orb.Point{(left + right) / 2, y - 11*s}, text(1), lettering{size: 12 * s, align: alignCentre, colour: f.ink})
	return left - 5*s
}

// northArrow is turned clockwise about its middle by so many radians.
func (f furniture) northArrow(at orb.Point, turn float64) {
	s := f.scale
	sin, cos := math.Sincos(turn)
	place := func(x, y float64) orb.Point { return orb.Point{at[0] + (x*cos-y*sin)*s, at[1] + (x*sin+y*cos)*s} }
	arrow := []orb.Point{place(0, -11), place(7, 11), place(0, 6), place(-7, 11), place(0, -11)}
	f.stroke(orb.MultiLineString{arrow}, pen{colour: f.ground, width: 4 * s})
	f.polygon(arrow, f.ground)
	f.polygon(arrow[:3], f.ink)
	f.stroke(orb.MultiLineString{arrow}, pen{colour: f.ink, width: 1.2 * s})
	f.text(place(0, -21), "N", lettering{size: 12 * s, bold: true, align: alignCentre, colour: f.ink, halo: f.ground})
}
