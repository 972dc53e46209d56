package canvas

import (
	"math"
	"slices"

	"github.com/paulmach/orb"

	"greenup/internal/words"
)

// A panel draws what explains a sheet's map down one column.
type panel struct {
	furniture
	x, y, width float64
}

// The panel's measures, at a scale of 1.
const (
	panelGap    = 16
	scaleHeight = 58
	leastChart  = 105
	mostChart   = 170
)

func (l *sheetLayout) panel(out surface, column int) *panel {
	b, colours := l.columns[min(column, len(l.columns)-1)], paper
	colours.ground = colours.panel
	return &panel{furniture{out, colours, l.view, l.unit * l.shrink}, b.Min[0], b.Min[1], b.Max[0] - b.Min[0]}
}

// explain draws the legend and the figures, and returns their panels and that of the chart. In one column those are
// the same.
func (l *sheetLayout) explain(out surface, page Page) (panels [3]*panel) {
	for i := range panels {
		if panels[i] = l.panel(out, i); i >= len(l.columns) {
			panels[i] = panels[0]
		}
	}
	panels[0].key(page.Style.Legend, len(l.m.mills) > 0 && !page.Style.NoMills)
	panels[1].figures(page)
	return panels
}

// panelHeight returns the least that the columns need. The scale stands at the foot of the first.
func (l *sheetLayout) panelHeight(page Page) (height float64) {
	panels := l.explain(blank{}, page)
	return max(panels[0].y+scaleHeight*panels[0].scale, panels[1].y-panelGap*panels[1].scale) - l.columns[0].Min[1]
}

func (l *sheetLayout) drawPanel(out *pdf, page Page) {
	panels := l.explain(out, page)
	first, p := panels[0], panels[2]
	s, bottom := p.scale, l.columns[0].Max[1]
	room := bottom - p.y
	if p == first {
		room -= (scaleHeight + panelGap) * s
	}
	if height := min(room, mostChart*s); height >= leastChart*s && len(page.Chart.Series) > 0 {
		corner := orb.Point{p.x - 8*s, p.y - 6*s} // a chart has margins of its own
		end := out.window(orb.Bound{Min: corner, Max: orb.Point{p.x + p.width + 12*s, corner[1] + height + 6*s}})
		page.Chart.plot(int(p.width+12*s), int(height+6*s), s).draw(out, p.palette)
		end()
	}
	first.y = bottom - scaleHeight*s
	first.scaleOf(l.ratio, page.Style.Feet)
	first.northArrow(orb.Point{first.x + first.width - 12*s, first.y + 38*s}, l.Grid.North)
}

func (p *panel) key(legend Legend, mills bool) {
	if len(legend.Entries) == 0 {
		return
	}
	s := p.scale
	letters := lettering{size: legendText * s}
	legend.Title = lettering{size: legendText * s, bold: true}.shorten(legend.Title, p.width)
	if legend.Entries = slices.Clone(legend.Entries); mills {
		legend.Entries = append(legend.Entries, Entry{Text: "Mill", Symbol: symbolMill})
	}
	for i, e := range legend.Entries {
		legend.Entries[i].Text = letters.shorten(e.Text, p.width-legendSample*s)
	}
	for _, line := range letters.wrap(legend.Note, p.width) {
		legend.Entries = append(legend.Entries, Entry{Text: line, Symbol: symbolNone})
	}
	p.y = p.legendRows(legend, p.x, p.y+7*s, p.width) + (legendRow/2+panelGap)*s
}

func (p *panel) figures(page Page) {
	s := p.scale
	label := lettering{size: legendText * s, colour: p.ink}
	for i, row := range page.Figures {
		label.bold = i == 0
		value := label
		value.align, row[1] = alignRight, label.shorten(row[1], 0.7*p.width)
		p.text(orb.Point{p.x, p.y + 7*s}, label.shorten(row[0], p.width-value.width(row[1])-8*s), label)
		p.text(orb.Point{p.x + p.width, p.y + 7*s}, row[1], value)
		p.polygon(box(p.x, p.y+15.5*s, p.width, 0.6*s), p.grid)
		p.y += (legendRow + 0.5) * s
	}
	verdict := lettering{size: (legendText - 1) * s, colour: sheetRule}
	if page.Alarm {
		verdict.colour, verdict.bold = RGB(0xc41414), true
	}
	if len(page.Figures) > 0 || page.Verdict != "" {
		p.y = paragraph(p, orb.Point{p.x, p.y + 3*s}, p.width, page.Verdict, verdict, 6) + panelGap*s
	}
}

// scaleOf writes the ratio, and draws a chequered bar under it.
func (p *panel) scaleOf(ratio float64, feet bool) {
	s := p.scale
	title := lettering{size: legendText * s, bold: true, colour: p.ink}
	small := lettering{size: 10.5 * s, colour: p.faint}
	p.text(orb.Point{p.x, p.y + 7*s}, "Scale 1:"+words.Number(ratio, 0), title)
	equal := "1 cm to " + words.Number(ratio/100, -1) + " m"
	if feet {
		equal = "1 inch to " + words.Number(ratio/12, -1) + " ft"
	}
	p.text(orb.Point{p.x, p.y + 22*s}, equal, small)
	room := p.width - 55*s
	metres, text := roundLength(room/3*p.view.Resolution, feet)
	piece, y := metres/p.view.Resolution, p.y+35*s
	pieces := min(math.Floor(room/piece), 6)
	for i := 0.0; i < pieces; i += 2 {
		p.polygon(box(p.x+i*piece, y, piece, 5*s), p.ink)
	}
	p.stroke(orb.MultiLineString{box(p.x, y, pieces*piece, 5*s)}, pen{colour: p.ink, width: 0.8 * s})
	small.colour, small.align = p.ink, alignCentre
	p.text(orb.Point{p.x, y + 15*s}, "0", small)
	p.text(orb.Point{p.x + pieces*piece, y + 15*s}, text(pieces), small)
}
