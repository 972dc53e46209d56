package canvas

import (
	"image/color"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/paulmach/orb"
)

// A Sheet is a map on paper, with all that goes round it. Its pages share one place, scale and set of layers.
type Sheet struct {
	Title, Date   string
	Width, Height float64 // of the paper, in points
	Turn          bool    // the paper may be turned, if the map is larger that way
	Grid          Grid
	Notes         []string // a paragraph each, at the foot; the layers' credits follow the last
	Pages         []Page
}

// A Page is one view on a sheet.
type Page struct {
	Name     string // among the file's bookmarks, if there are several
	Subtitle string
	Style    Style
	Names    []Label     // drawn after the style's labels, unless so few have room that they would look stray
	Figures  [][2]string // each a label and its value
	Verdict  string      // a sentence under those
	Alarm    bool        // which is bad news
	Chart    Chart       // drawn if it has series, and there is room
}

// WritePDF writes a sheet, on which the whole map has a round scale.
func (m *Map) WritePDF(w io.Writer, s Sheet) error {
	l := m.laySheet(s)
	if s.Turn {
		s.Width, s.Height = s.Height, s.Width
		if turned := m.laySheet(s); turned.tightest < 0.95*l.tightest {
			l = turned
		}
	}
	out := newPDF(l.Width, l.Height)
	out.SetTitle(string(wide(s.Title)), false) // its own conversion fails on emoji, and on bytes that are no UTF-8
	out.SetCreator("Greenup", true)
	for _, page := range s.Pages {
		end := out.page()
		l.drawPage(out, page)
		if end(); len(s.Pages) > 1 {
			out.Bookmark(strings.ToValidUTF8(page.Name, "?"), 0, 0)
		}
	}
	return out.Output(w)
}

// A sheetLayout is a sheet's parts placed on its paper, in pixels.
type sheetLayout struct {
	Sheet
	m        *Map
	unit     float64 // the display's scale of the lines and text round the map
	inside   orb.Bound
	frame    orb.Bound   // the neatline
	columns  []orb.Bound // one beside the frame, or three under it
	shrink   float64     // of the text in those, so that it fits
	view     Viewport
	ratio    float64 // of lengths on the ground to those on paper
	tightest float64 // the least ratio that would show all
}

// The sheet's measures, in its unit.
const (
	sheetMargin = 40
	sheetGap    = 20
	sheetGutter = 15 // for the coordinates
	sheetColumn = 236
)

const metresInPixel = 0.0254 / 72 / pixelsInPoint

func (m *Map) laySheet(s Sheet) *sheetLayout {
	// Text grows more slowly than paper, and that on the map slowest, so that a large sheet shows more.
	const a4, onA4 = 595.0, 2.7
	times := min(s.Width, s.Height) / a4
	u := onA4 * math.Pow(times, 0.6)
	l := &sheetLayout{Sheet: s, m: m, unit: u, shrink: 1}
	l.inside = orb.Bound{Max: orb.Point{s.Width * pixelsInPoint, s.Height * pixelsInPoint}}.Pad(-sheetMargin * u)
	body := l.inside
	body.Min[1], body.Max[1] = l.head(blank{}, "")+10*u, l.inside.Max[1]-l.foot(blank{}, 0)-10*u
	for ; ; l.shrink *= 0.95 {
		if l.divide(body) || l.shrink < 0.3 {
			break
		}
	}
	l.frame = l.frame.Pad(-sheetGutter * u)
	l.frame.Min, l.frame.Max = rounded(l.frame.Min), rounded(l.frame.Max)
	width, height := extent(l.frame)
	l.view = Viewport{Width: int(width), Height: int(height), Scale: onA4 * math.Pow(times, 0.25)}.Fit(m.bound)
	l.tightest = l.view.Resolution / metresInPixel * 0.96 // a rounder scale is worth half of the margin
	l.ratio = roundRatio(l.tightest, len(s.Pages) > 0 && s.Pages[0].Style.Feet)
	l.view.Resolution = l.ratio * metresInPixel
	return l
}

func rounded(p orb.Point) orb.Point { return orb.Point{math.Round(p[0]), math.Round(p[1])} }

func extent(b orb.Bound) (width, height float64) { return b.Max[0] - b.Min[0], b.Max[1] - b.Min[1] }

// divide shares the body between the frame and the columns, and reports whether every page's panel fits in those.
func (l *sheetLayout) divide(body orb.Bound) bool {
	u, needed := l.unit, 0.0
	width, height := extent(body)
	l.frame, l.columns = body, []orb.Bound{body}
	if l.Width > l.Height {
		l.columns[0].Min = orb.Point{body.Max[0] - sheetColumn*u, body.Min[1] + sheetGutter*u}
		l.columns[0].Max[1] -= sheetGutter * u
		l.frame.Max[0] = l.columns[0].Min[0] - sheetGap*u
	} else {
		step := (width + 1.5*sheetGap*u) / 3
		l.columns = slices.Repeat(l.columns, 3)
		for i := range l.columns {
			l.columns[i].Min[0] += float64(i) * step
			l.columns[i].Max[0] = l.columns[i].Min[0] + step - 1.5*sheetGap*u
		}
	}
	for _, page := range l.Pages {
		needed = max(needed, l.panelHeight(page))
	}
	if len(l.columns) == 1 {
		return needed <= height-2*sheetGutter*u
	}
	for i := range l.columns {
		l.columns[i].Min[1] = body.Max[1] - needed
	}
	l.frame.Max[1] = body.Max[1] - min(needed, height/2) - sheetGap*u/2
	return needed <= height/3
}

// roundRatio returns the first usual scale at or above a ratio. In feet, an inch is a round number of those.
func roundRatio(least float64, feet bool) float64 {
	unit := 1.0
	if feet {
		unit = 12
	}
	power := unit * math.Pow(10, math.Floor(math.Log10(max(least/unit, 100))))
	steps := []float64{1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 7.5, 10}
	return power * steps[max(slices.IndexFunc(steps, func(step float64) bool { return step*power >= least }), 0)]
}

// blank is a surface that shows nothing, on which things are drawn to measure them.
type blank struct{}

func (blank) polygon([]orb.Point, color.RGBA)   {}
func (blank) stroke(orb.MultiLineString, pen)   {}
func (blank) text(orb.Point, string, lettering) {}

var (
	paper     = paletteFor(false)
	sheetRule = RGB(0x2f6b4f)
)

// head draws the title, which is made smaller until it fits two lines, and under it the subtitle and the date. It
// returns its lower edge.
func (l *sheetLayout) head(out surface, subtitle string) float64 {
	u, left, right := l.unit, l.inside.Min[0], l.inside.Max[0]
	title, small := lettering{size: 26 * u, bold: true, colour: paper.ink}, lettering{size: 13 * u, colour: paper.faint}
	lines := func() int { return len(title.wrap(l.Title, right-left)) }
	for title.size > 20*u && lines() > 1 || title.size > 14*u && lines() > 2 {
		title.size -= u
	}
	y := paragraph(out, l.inside.Min, right-left, l.Title, title, 3) + 0.8*small.size
	out.text(orb.Point{left, y}, small.shorten(subtitle, right-left-small.width(l.Date)-sheetGap*u), small)
	small.align = alignRight
	out.text(orb.Point{right, y}, l.Date, small)
	y += 1.1 * small.size
	out.polygon(box(left, y, right-left, 1.6*u), sheetRule)
	return y
}

// foot draws the notes and credits from a height down, and returns how high they are.
func (l *sheetLayout) foot(out surface, y float64) float64 {
	notes, last := slices.Clone(l.Notes), max(len(l.Notes)-1, 0)
	if len(l.Pages) > 0 {
		notes = append(notes[:last], strings.Join(notes[last:], "")+" "+l.Pages[0].Style.credit())
	}
	width, _ := extent(l.inside)
	out.polygon(box(l.inside.Min[0], y, width, 0.7*l.unit), paper.grid)
	at := orb.Point{l.inside.Min[0], y + 5*l.unit}
	for _, note := range notes {
		at[1] = paragraph(out, at, width, note, lettering{size: 9.5 * l.unit, colour: paper.faint}, 6)
	}
	return at[1] - y
}

// paragraph writes so many lines at most from a top left corner, and returns their lower edge.
func paragraph(out surface, at orb.Point, width float64, text string, letters lettering, most int) float64 {
	lines := letters.wrap(text, width)
	if len(lines) > most {
		lines = append(lines[:most-1], letters.shorten(strings.Join(lines[most-1:], " "), width))
	}
	for _, line := range lines {
		out.text(orb.Point{at[0], at[1] + 0.6*letters.size}, line, letters)
		at[1] += 1.3 * letters.size
	}
	return at[1]
}

func (l *sheetLayout) drawPage(out *pdf, page Page) {
	l.head(out, page.Subtitle)
	l.foot(out, l.inside.Max[1]-l.foot(blank{}, 0))
	style := &page.Style
	end := out.window(l.frame)
	out.polygon(box(0, 0, float64(l.view.Width), float64(l.view.Height)), paletteFor(style.Dark).ground)
	l.m.draw(out, l.view, style)
	f, roomy := furniture{out, paletteFor(style.Dark), l.view, l.view.Scale}, 0
	for _, name := range page.Names {
		if f.hasRoom(name) {
			roomy++
		}
	}
	if 3*roomy >= len(page.Names) {
		style.Labels = slices.Concat(style.Labels, page.Names)
	}
	f.names(l.m, style)
	end()
	l.neatline(out)
	l.drawPanel(out, page)
}
