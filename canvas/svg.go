package canvas

import (
	"bufio"
	"encoding/xml"
	"fmt"
	"image/color"
	"io"
	"strings"

	"github.com/paulmach/orb"
)

// An svg is a surface that writes SVG. Its writer keeps the first error for close.
type svg struct{ *bufio.Writer }

func newSVG(w io.Writer, width, height int, ground color.RGBA) svg {
	s := svg{bufio.NewWriter(w)}
	fmt.Fprintf(s, `<svg xmlns="http://www.w3.org/2000/svg" width="%[1]d" height="%[2]d" viewBox="0 0 %[1]d %[2]d" `+
		`font-family="Go, Helvetica, Arial, sans-serif" stroke-linejoin="round" stroke-linecap="round" fill-rule="evenodd">`+"\n",
		width, height)
	s.polygon(box(0, 0, float64(width), float64(height)), ground)
	return s
}

func (s svg) close() error {
	fmt.Fprintln(s, "</svg>")
	return s.Flush()
}

func hex(c color.RGBA) string { return fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B) }

func pathData(lines orb.MultiLineString) string {
	var d strings.Builder
	for _, line := range lines {
		command := 'M'
		for _, p := range line {
			fmt.Fprintf(&d, "%c%.1f %.1f", command, p[0], p[1])
			command = 'L'
		}
	}
	return d.String()
}

func (s svg) polygon(ring []orb.Point, c color.RGBA) {
	fmt.Fprintf(s, `<path d="%sZ" fill="%s"/>`+"\n", pathData(orb.MultiLineString{ring}), hex(c))
}

func (s svg) stroke(lines orb.MultiLineString, p pen) {
	dashes := ""
	if p.dash > 0 {
		dashes = fmt.Sprintf(` stroke-dasharray="%.1f %.1f" stroke-linecap="butt"`, p.dash, p.dash/2)
	}
	fmt.Fprintf(s, `<path d="%s" fill="none" stroke="%s" stroke-width="%.2f"%s/>`+"\n", pathData(lines), hex(p.colour), p.width, dashes)
}

func (s svg) text(at orb.Point, text string, l lettering) {
	var escaped strings.Builder
	_ = xml.EscapeText(&escaped, []byte(text)) // a Builder never fails
	shared := fmt.Sprintf(`x="%.1f" y="%.1f" font-size="%.1f" text-anchor="%s"`,
		at[0], l.baseline(at[1]), l.size, [...]string{"start", "middle", "end"}[int(2*l.align)])
	if l.bold {
		shared += ` font-weight="bold"`
	}
	if l.halo.A > 0 {
		fmt.Fprintf(s, `<text %s stroke="%s" stroke-width="%.1f" aria-hidden="true">%s</text>`, shared, hex(l.halo), l.size/4, &escaped)
	}
	fmt.Fprintf(s, `<text %s fill="%s">%s</text>`+"\n", shared, hex(l.colour), &escaped)
}

// WriteSVG writes a map as SVG, with one path for each block in view.
func (m *Map) WriteSVG(w io.Writer, v Viewport, s *Style) error {
	out := newSVG(w, v.Width, v.Height, paletteFor(s.Dark).ground)
	out.blocks(m, v, s)
	out.roads(m, v, s)
	l := &layout{m: m, view: v}
	if len(s.Outlines) > 0 {
		l.build(m, v)
	}
	drawOverlays(out, l, s)
	drawFurniture(out, m, v, s)
	return out.close()
}

func (s svg) blocks(m *Map, v Viewport, style *Style) {
	fmt.Fprintf(s, `<g id="blocks" stroke="%s" stroke-opacity="0.6" stroke-width="%.2f">`+"\n",
		hex(paletteFor(style.Dark).border), m.widths(v).border)
	patterns := map[color.RGBA]bool{}
	for b, block := range m.blocks {
		if len(block) == 0 || !v.reach().Intersects(m.blockBounds[b]) {
			continue
		}
		fill := style.fill(b)
		paint := hex(fill.Colour)
		if fill.Hatched {
			if !patterns[fill.Colour] {
				patterns[fill.Colour] = true
				gap := 0.7 * float64(hatchGap(v.scale()))
				fmt.Fprintf(s, `<defs><pattern id="hatch-%s" width="%.1[2]f" height="%.1[2]f" patternUnits="userSpaceOnUse" patternTransform="rotate(45)">`+
					`<rect width="%.1[2]f" height="%.1[2]f" fill="%s" stroke="none"/><rect width="%.1f" height="%.1[2]f" fill="%[5]s" stroke="none"/></pattern></defs>`+"\n",
					paint[1:], gap, paint, gap/4, hex(hatchColour(fill.Colour)))
			}
			paint = "url(#hatch-" + paint[1:] + ")"
		}
		var rings orb.MultiLineString
		for _, polygon := range block {
			for _, ring := range polygon {
				rings = append(rings, v.project(nil, ring))
			}
		}
		fmt.Fprintf(s, `<path d="%s" fill="%s"/>`+"\n", pathData(rings), paint)
	}
	fmt.Fprintln(s, "</g>")
}

func (s svg) roads(m *Map, v Viewport, style *Style) {
	w := m.widths(v)
	var built, dashed orb.MultiLineString
	legs := make([]orb.MultiLineString, min(len(m.legs), len(style.Strokes)))
	for l := range legs {
		if v.reach().Intersects(m.legBounds[l]) {
			legs[l] = v.projectAll(m.legs[l])
		}
		if style.Strokes[l].Dashed {
			dashed = append(dashed, legs[l]...)
		} else {
			built = append(built, legs[l]...)
		}
	}
	fmt.Fprintln(s, `<g id="roads"><g opacity="0.5">`)
	s.stroke(dashed, pen{colour: paletteFor(style.Dark).panel, width: w.casing})
	fmt.Fprintln(s, "</g>")
	s.stroke(built, pen{colour: paletteFor(style.Dark).casing, width: w.casing})
	for l, lines := range legs {
		switch stroke := style.Strokes[l]; {
		case len(lines) == 0:
		case stroke.Dashed:
			s.stroke(lines, pen{colour: stroke.Colour, width: w.dashed, dash: w.dash})
		default:
			s.stroke(lines, pen{colour: stroke.Colour, width: w.core})
		}
	}
	fmt.Fprintln(s, "</g>")
}
