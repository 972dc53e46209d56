package canvas

import (
	"bufio"
	"encoding/base64"
	"encoding/xml"
	"fmt"
	"image/color"
	"io"
	"strings"

	"github.com/paulmach/orb"
)

// An svg is a drawing that writes SVG. Its writer keeps the first error for close.
type svg struct {
	*bufio.Writer
	hatches map[color.RGBA]bool // whose patterns are defined
}

func newSVG(w io.Writer, width, height int, ground color.RGBA) svg {
	s := svg{bufio.NewWriter(w), map[color.RGBA]bool{}}
	fmt.Fprintf(s, `<svg xmlns="http://www.w3.org/2000/svg" width="%[1]d" height="%[2]d" viewBox="0 0 %[1]d %[2]d" `+
		`font-family="Go, Helvetica, Arial, sans-serif" `+
		`stroke-linejoin="round" stroke-linecap="round" fill-rule="evenodd">`+"\n",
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
	if len(lines) == 0 {
		return
	}
	dashes := ""
	if p.dash > 0 {
		dashes = fmt.Sprintf(` stroke-dasharray="%.1f %.1f" stroke-linecap="butt"`, p.dash, p.dash/2)
	}
	fmt.Fprintf(s, `<path d="%s" fill="none" stroke="%s" stroke-width="%.2f"%s/>`+"\n",
		pathData(lines), hex(p.colour), p.width, dashes)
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
		fmt.Fprintf(s, `<text %s stroke="%s" stroke-width="%.1f" aria-hidden="true">%s</text>`,
			shared, hex(l.halo), l.size/4, &escaped)
	}
	fmt.Fprintf(s, `<text %s fill="%s">%s</text>`+"\n", shared, hex(l.colour), &escaped)
}

func (s svg) group(name string, opacity float64, edge pen) (end func()) {
	fmt.Fprint(s, "<g")
	if name != "" {
		fmt.Fprintf(s, ` id="%s"`, name)
	}
	if edge.width > 0 {
		fmt.Fprintf(s, ` stroke="%s" stroke-opacity="%g" stroke-width="%.2f"`,
			hex(edge.colour), edgeOpacity, edge.width)
	}
	fmt.Fprintf(s, "%s>\n", fading("opacity", opacity))
	return func() { fmt.Fprintln(s, "</g>") }
}

// fading returns an attribute for an opacity, unless that is whole.
func fading(attribute string, opacity float64) string {
	if opacity >= 1 {
		return ""
	}
	return fmt.Sprintf(` %s="%.3g"`, attribute, opacity)
}

func (s svg) area(rings orb.MultiLineString, fill Fill, opacity, scale float64) {
	paint := hex(fill.Colour)
	if fill.Hatched {
		if gap := 0.7 * float64(hatchGap(scale)); !s.hatches[fill.Colour] {
			s.hatches[fill.Colour] = true
			fmt.Fprintf(s, `<defs><pattern id="hatch-%s" width="%.1[2]f" height="%.1[2]f" `+
				`patternUnits="userSpaceOnUse" `+
				`patternTransform="rotate(45)"><rect width="%.1[2]f" height="%.1[2]f" fill="%s" stroke="none"/>`+
				`<rect width="%.1f" height="%.1[2]f" fill="%[5]s" stroke="none"/></pattern></defs>`+"\n",
				paint[1:], gap, paint, gap/4, hex(hatchColour(fill.Colour)))
		}
		paint = "url(#hatch-" + paint[1:] + ")"
	}
	fmt.Fprintf(s, `<path d="%s" fill="%s"%s/>`+"\n", pathData(rings), paint, fading("fill-opacity", opacity))
}

func (s svg) plate(p plate) {
	data, format := p.encode(2) // so that it prints well at the size that it shows
	fmt.Fprintf(s, `<image width="%d" height="%d" preserveAspectRatio="none" `+
		`xmlns:xlink="http://www.w3.org/1999/xlink" `+
		`xlink:href="data:image/%s;base64,%s"/>`+"\n",
		p.view.Width, p.view.Height, format, base64.StdEncoding.EncodeToString(data))
}

// WriteSVG writes a map as SVG, with one path for each block in view.
func (m *Map) WriteSVG(w io.Writer, v Viewport, s *Style) error {
	out := newSVG(w, v.Width, v.Height, paletteFor(s.Dark).ground)
	m.draw(out, v, s)
	drawFurniture(out, m, v, s)
	return out.close()
}
