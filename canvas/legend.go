package canvas

import (
	"math"
	"slices"

	"github.com/paulmach/orb"

	"greenup/internal/words"
)

// The legend's measures, at a display scale of 1.
const (
	legendMargin  = 10
	legendPadding = 9
	legendRow     = 17
	legendSample  = 24
	legendText    = 12
	legendWidest  = 210
	rampWidth     = 150
	rampRows      = 2
)

// A legendBox is a legend cut to fit a viewport.
type legendBox struct {
	Legend
	width float64 // 0 when there is nothing to draw
}

func newLegendBox(m *Map, v Viewport, legend Legend, mills bool) legendBox {
	s := v.scale()
	rows := int((float64(v.Height)/s-2*legendMargin-2*legendPadding)/legendRow) - 1
	if len(legend.Ramp) > 0 {
		rows -= rampRows
	}
	if len(legend.Entries) == 0 || rows < 2 || float64(v.Width) < 360*s {
		return legendBox{}
	}
	entries := slices.Clone(legend.Entries)
	if len(m.mills) > 0 && mills {
		entries = append(entries, Entry{Text: "Mill", Symbol: symbolMill})
	}
	title, letters := lettering{size: legendText * s, bold: true}, lettering{size: legendText * s}
	for _, line := range letters.wrap(legend.Note, (legendWidest-legendSample)*s) {
		entries = append(entries, Entry{Text: line, Symbol: symbolNone})
	}
	if hidden := len(entries) - rows + 1; hidden > 1 {
		entries = append(entries[:rows-1], Entry{
			Text:   "and " + words.Number(float64(hidden), 0) + " more",
			Symbol: symbolNone,
		})
	}
	shown := Legend{Title: title.shorten(legend.Title, legendWidest*s), Ramp: legend.Ramp, Entries: entries}
	b := legendBox{Legend: shown}
	if b.width = title.width(b.Title); len(b.Ramp) > 0 {
		b.width = max(b.width, rampWidth*s)
	}
	for i, e := range entries {
		entries[i].Text = letters.shorten(e.Text, (legendWidest-legendSample)*s)
		b.width = max(b.width, legendSample*s+letters.width(entries[i].Text))
	}
	b.width = math.Ceil(b.width + 2*legendPadding*s)
	return b
}

// Fit returns the viewport moved to show the whole map beside a legend.
func (m *Map) Fit(v Viewport, legend Legend) Viewport {
	room := 0
	if b := newLegendBox(m, v, legend, true); b.width > 0 {
		room = int(b.width + legendMargin*v.scale())
	}
	v.Width -= room
	v = v.Fit(m.bound)
	v.Width += room
	return v.Pan(float64(room)/2, 0)
}

func (f furniture) legend(b legendBox) {
	if b.width == 0 {
		return
	}
	s := f.scale
	corner := math.Round(legendMargin * s)
	rows := 1 + len(b.Entries) + rampRows*min(len(b.Ramp), 1)
	height := math.Round(float64(rows*legendRow+2*legendPadding-2) * s)
	f.polygon(box(corner-1, corner-1, b.width+2, height+2), f.grid)
	f.polygon(box(corner, corner, b.width, height), f.panel)
	top := corner + (legendPadding+legendRow/2-2)*s
	f.legendRows(b.Legend, math.Round(corner+legendPadding*s), top, b.width-2*legendPadding*s)
}

// legendRows draws a legend that fits a width, given the middle of its title's left side.
// It returns the middle of the last row.
func (f furniture) legendRows(b Legend, x, y, width float64) float64 {
	s := f.scale
	f.text(orb.Point{x, y}, b.Title, lettering{size: legendText * s, bold: true, colour: f.ink})
	if len(b.Ramp) > 0 {
		f.ramp(b.Ramp, x, math.Round(y+(legendRow+1)*s), width)
		y += rampRows * legendRow * s
	}
	for _, e := range b.Entries {
		y += legendRow * s
		if e.Symbol == symbolNone {
			f.text(orb.Point{x, y + s}, e.Text, lettering{size: legendText * s, colour: f.faint})
			continue
		}
		f.sample(e, x, math.Round(y+s))
		f.text(orb.Point{x + legendSample*s, y + s}, e.Text, lettering{size: legendText * s, colour: f.ink})
	}
	return y
}

// ramp draws a strip of colours, given the middle of its left side. It labels the first, and every so many.
func (f furniture) ramp(entries []Entry, x, y, width float64) {
	s, step := f.scale, width/float64(len(entries))
	letters := lettering{size: (legendText - 1) * s, colour: f.ink, align: alignCentre}
	room := letters.width(entries[len(entries)-1].Text) + 6*s
	room += max(room-6*s-step, 0) / 2 // the texts at the ends are moved inward
	every := 1
	for _, every = range []int{1, 2, 5, 10, 20, 50} {
		if float64(every)*step >= room {
			break
		}
	}
	for i, e := range entries {
		left := math.Round(x + float64(i)*step)
		f.polygon(box(left, y-6*s, math.Round(x+float64(i+1)*step)-left, 12*s), e.Colour)
		if (i+1)%every == 0 && float64(i)*step >= room || i == 0 {
			half := letters.width(e.Text) / 2
			middle := min(max((float64(i)+0.5)*step, half), width-half)
			f.text(orb.Point{x + middle, y + (legendRow-2)*s}, e.Text, letters)
		}
	}
}

// sample draws an entry's symbol, given the middle of its left side.
func (f furniture) sample(e Entry, x, y float64) {
	s := f.scale
	swatch, line := box(x, y-6*s, 17*s, 12*s), segment(x+s, y, x+16*s, y)
	switch e.Symbol {
	case SymbolFill, SymbolHatched:
		f.polygon(swatch, mix(e.Colour, f.faint, 0.6))
		edge := max(math.Round(0.6*s), 1)
		f.polygon(box(x+edge, y-6*s+edge, 17*s-2*edge, 12*s-2*edge), e.Colour)
		if e.Symbol == SymbolHatched {
			for _, from := range []float64{x + s, x + 7*s} {
				f.stroke(segment(from, y+4.5*s, from+9*s, y-4.5*s), pen{colour: hatchColour(e.Colour), width: 1.3 * s})
			}
		}
	case SymbolLine:
		f.stroke(line, pen{colour: e.Colour, width: 3 * s})
	case SymbolRoad:
		w := widths{casing: 4 * s, core: 2 * s}.ofRoad(Stroke{Width: e.Width})
		f.stroke(line, pen{colour: f.casing, width: w.casing})
		f.stroke(line, pen{colour: e.Colour, width: w.core})
	case SymbolDashed:
		f.stroke(line, pen{colour: e.Colour, width: 1.5 * s, dash: 4 * s})
	case SymbolOutline:
		f.stroke(orb.MultiLineString{box(x+s, y-5*s, 15*s, 10*s)}, pen{colour: e.Colour, width: 2 * s})
	case symbolMill:
		f.mill(orb.Point{x + 8.5*s, y}, 0.8*s)
	}
}
