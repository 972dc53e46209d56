package canvas

import (
	"image/color"
	"iter"
	"math"
	"slices"

	"github.com/paulmach/orb"
)

// A plot is a chart laid out at one size.
type plot struct {
	Chart
	scale, width, height     float64
	left, right, top, bottom float64 // the edges of the plotted area
	x, y                     axis
	small, heading           lettering
	keyAt                    []orb.Point // of as many of the key's entries as have room
	blank                    bool
}

func (c Chart) plot(width, height int, scale float64) *plot {
	s := Viewport{Scale: scale}.scale()
	p := &plot{
		Chart: c, scale: s, width: float64(width), height: float64(height),
		small: lettering{size: 11 * s}, heading: lettering{size: 12 * s, bold: true},
	}
	stacks := make([]float64, len(c.Labels))
	for _, series := range c.Series {
		p.x.include(series.X...)
		if p.y.include(series.Y...); series.Kind == Stacked {
			stack(stacks, series, func(_ int, _, top float64) { p.y.include(top) })
		}
	}
	p.blank = !p.y.used && !slices.ContainsFunc(c.Series, func(s Series) bool {
		return s.Missing != "" && len(s.Y) > 0
	})
	if len(c.Labels) > 0 {
		p.y.include(0)
	}
	if c.Band != nil {
		p.y.include(c.Band.Low, c.Band.High)
	}
	p.top, p.bottom = p.layKey()+14*s, math.Round(p.height-21*s)
	if c.XTitle != "" && len(c.Labels) == 0 {
		p.bottom -= math.Round(14 * s)
	}
	p.y.settle(min((p.bottom-p.top)/(30*s), 7))
	for _, tick := range p.y.ticks() {
		p.left = max(p.left, p.small.width(p.y.label(tick)))
	}
	if len(c.Labels) > 0 {
		p.left = max(p.left, p.small.width(c.XTitle))
	}
	p.left, p.right = p.left+14*s, p.width-12*s
	p.x.settle((p.right - p.left) / (90 * s))
	p.blank = p.blank || p.right <= p.left || p.bottom <= p.top
	return p
}

// stack puts a series on top of the stacks, and tells each piece's ends.
func stack(stacks []float64, s Series, piece func(i int, bottom, top float64)) {
	for i, v := range s.Y[:min(len(s.Y), len(stacks))] {
		if finite(v) && v > 0 {
			piece(i, stacks[i], stacks[i]+v)
			stacks[i] += v
		}
	}
}

func (p *plot) slot() float64 { return (p.right - p.left) / float64(len(p.Labels)) }

func (p *plot) middle(category int) float64 { return p.left + (float64(category)+0.5)*p.slot() }

func (p *plot) level(v float64) float64 { return p.y.place(v, p.bottom, p.top) }

// points yields the index and pixel of each value that can be drawn.
func (p *plot) points(s Series) iter.Seq2[int, orb.Point] {
	return func(yield func(int, orb.Point) bool) {
		for i, v := range s.Y {
			x := math.NaN()
			if i < len(p.Labels) {
				x = p.middle(i)
			} else if i < len(s.X) {
				x = p.x.place(s.X[i], p.left, p.right)
			}
			if finite(x) && finite(v) && !yield(i, orb.Point{x, p.level(v)}) {
				return
			}
		}
	}
}

var bandColour = RGB(0x4f9d78)

// A plotter draws a plot on a surface.
type plotter struct {
	*plot
	surface
	palette
}

func (p *plot) draw(out surface, colours palette) {
	d, s := plotter{p, out, colours}, p.scale
	p.small.colour, p.heading.colour = colours.faint, colours.ink
	out.text(orb.Point{8 * s, 13 * s}, p.heading.shorten(p.Title, p.width-16*s), p.heading)
	if p.blank {
		for i, line := range p.small.wrap(p.Empty, p.width-16*s) {
			d.note(p.width/2, p.height/2+1.3*p.small.size*float64(i), line, alignCentre)
		}
		return
	}
	d.drawKey()
	d.drawGrid()
	if len(p.Labels) > 0 {
		d.drawCategories()
	} else {
		d.drawXAxis()
	}
	bars, bar, stacks := 0, 0, make([]float64, len(p.Labels))
	for _, series := range p.Series {
		if series.Kind == Bars {
			bars++
		}
	}
	for _, series := range p.Series {
		switch series.Kind {
		case Bars:
			d.drawBars(series, bar, bars)
			bar++
		case Stacked:
			width := max(math.Round(min(0.8*p.slot(), 80*s)), 1)
			stack(stacks, series, func(i int, bottom, top float64) {
				y := math.Round(p.level(bottom))
				left := math.Round(p.middle(i) - width/2)
				out.polygon(box(left, y, width, math.Round(p.level(top))-y), d.colour(series, i))
			})
		case Limits:
			for _, at := range p.points(series) {
				half := min(0.44*p.slot(), 46*s)
				dash := segment(at[0]-half, at[1], at[0]+half, at[1])
				out.stroke(dash, pen{colour: d.colour(series, -1), width: 2 * s})
			}
		case Steps, Lines:
			d.drawLine(series)
		case Points:
			d.drawPoints(series)
		}
	}
	if p.Band != nil {
		for _, v := range []float64{p.Band.Low, p.Band.High} {
			d.rule(v, pen{colour: mix(bandColour, d.ink, 0.5), width: s, dash: 4 * s})
		}
	}
}

func (d plotter) note(x, y float64, text string, align alignment) {
	letters := d.small
	letters.align = align
	d.text(orb.Point{x, y}, text, letters)
}

func (d plotter) rule(v float64, p pen) {
	if finite(v) {
		y := math.Floor(d.level(v)) + math.Mod(p.width/2, 1)
		d.stroke(segment(d.left, y, d.right, y), p)
	}
}

// colour returns the colour of one value of a series, or of the whole for -1.
func (d plotter) colour(s Series, i int) color.RGBA {
	switch {
	case i >= 0 && i < len(s.Colours):
		return s.Colours[i]
	case s.Colour.A == 0:
		return d.ink
	}
	return s.Colour
}

func (d plotter) drawGrid() {
	s := d.scale
	for _, i := range d.Marked {
		if i >= 0 && i < len(d.Labels) {
			d.polygon(box(d.middle(i)-d.slot()/2, d.top-3*s, d.slot(), d.height-d.top+s), d.grid)
		}
	}
	if b := d.Band; b != nil && finite(b.Low) {
		top := d.level(min(b.High, d.y.high))
		d.polygon(box(d.left, top, d.right-d.left, d.level(b.Low)-top), mix(d.panel, bandColour, 0.2))
	}
	for _, tick := range d.y.ticks() {
		line := pen{colour: d.grid, width: s}
		if tick == 0 {
			line.colour = d.faint
		}
		d.rule(tick, line)
		d.note(d.left-6*s, d.level(tick), d.y.label(tick), alignRight)
	}
}

// drawCategories shortens long labels and, where even that is too tight, skips some.
func (d plotter) drawCategories() {
	s, widest := d.scale, 0.0
	for _, label := range d.Labels {
		widest = max(widest, d.small.width(label))
	}
	every := math.Ceil((min(widest, 30*s) + 5*s) / d.slot())
	y := d.bottom + 11*s
	first := min(d.small.width(d.Labels[0]), every*d.slot()-4*s)
	if right := min(d.left-6*s, d.middle(0)-first/2-5*s); right >= d.small.width(d.XTitle) {
		d.note(right, y, d.XTitle, alignRight)
	}
	for i := 0; i < len(d.Labels); i += int(every) {
		d.note(d.middle(i), y, d.small.shorten(d.Labels[i], every*d.slot()-4*s), alignCentre)
	}
}

func (d plotter) drawXAxis() {
	s, free := d.scale, 0.0
	d.rule(d.y.low, pen{colour: d.faint, width: s})
	for _, tick := range d.x.ticks() {
		x, label := d.x.place(tick, d.left, d.right), d.x.label(tick)
		d.stroke(segment(x, d.bottom, x, d.bottom+3*s), pen{colour: d.faint, width: s})
		if half := d.small.width(label) / 2; x-half >= free && x+half <= d.width {
			d.note(x, d.bottom+12*s, label, alignCentre)
			free = x + half + 6*s
		}
	}
	d.note((d.left+d.right)/2, d.bottom+26*s, d.XTitle, alignCentre)
}

// drawBars draws one of so many series that stand side by side.
func (d plotter) drawBars(s Series, place, of int) {
	group := min(0.72*d.slot(), 80*d.scale)
	width, zero := group/float64(of), math.Floor(d.level(0))
	for i, v := range s.Y {
		if !finite(v) && i < len(d.Labels) {
			lines := d.small.wrap(s.Missing, d.slot())
			for row, line := range lines {
				y := zero - (float64(len(lines)-row)*13-4)*d.scale
				d.note(d.middle(i), y, d.small.shorten(line, d.slot()), alignCentre)
			}
		}
	}
	for i, at := range d.points(s) {
		left := at[0] - group/2 + float64(place)*width
		wide := max(math.Round(left+width)-math.Round(left), 1)
		d.polygon(box(math.Round(left), zero, wide, at[1]-zero), d.colour(s, i))
	}
}

func (d plotter) drawLine(s Series) {
	var line orb.LineString
	for _, at := range d.points(s) {
		if len(line) > 0 && s.Kind == Steps {
			line = append(line, orb.Point{at[0], line[len(line)-1][1]})
		}
		line = append(line, at)
	}
	if len(line) > 0 {
		d.stroke(orb.MultiLineString{line}, pen{colour: d.colour(s, -1), width: 2 * d.scale})
		dot(d, line[len(line)-1], 6*d.scale, d.colour(s, -1))
	}
}

func (d plotter) drawPoints(s Series) {
	for i, at := range d.points(s) {
		dot(d, at, 9*d.scale, d.faint)
		dot(d, at, 7.5*d.scale, d.colour(s, i))
	}
	for i, at := range d.points(s) {
		if slices.Contains(d.Marked, i) {
			dot(d, at, 17*d.scale, d.ink)
			dot(d, at, 13*d.scale, d.panel)
			dot(d, at, 9*d.scale, d.colour(s, i))
		}
	}
}
