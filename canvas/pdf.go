package canvas

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"image/color"
	"slices"
	"strconv"
	"unicode"
	"unicode/utf16"

	"codeberg.org/go-pdf/fpdf"
	"github.com/paulmach/orb"
	"golang.org/x/image/font/gofont/gobold"
	"golang.org/x/image/font/gofont/goregular"
	"golang.org/x/text/unicode/norm"
)

// pixelsInPoint sets a PDF's unit, and so the fineness of its pictures: 288 pixels to the inch.
const pixelsInPoint = 4

// A pdf is a drawing on the pages of a PDF file, which keeps the first error for Output. Every mark sets
// all the state that it needs, as windows undo any change.
type pdf struct {
	*fpdf.Fpdf
	top     float64 // y counts down from here
	opacity float64
	edge    pen
	plates  []plate // in the file already, each named by its place
	path    []byte
}

// newPDF takes the paper's size in points.
func newPDF(width, height float64) *pdf {
	file := fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: fpdf.SizeType{Wd: width, Ht: height}})
	p := &pdf{Fpdf: file, top: height, opacity: 1}
	p.SetAutoPageBreak(false, 0)
	p.SetCatalogSort(true)
	p.AddUTF8FontFromBytes("Go", "", slices.Clone(goregular.TTF)) // it writes on what it is given
	p.AddUTF8FontFromBytes("Go", "B", slices.Clone(gobold.TTF))
	return p
}

// page begins one, which lasts until end is called.
func (p *pdf) page() (end func()) {
	p.AddPage()
	const shrink = 1.0 / pixelsInPoint
	p.RawWriteStr(fmt.Sprintf("q %[1]g 0 0 %[1]g 0 %.3f cm 1 J 1 j", shrink, p.top*(1-shrink)))
	return p.restore
}

func (p *pdf) restore() { p.RawWriteStr("Q") }

// window moves the origin to a box's top left corner, and hides what falls outside it, until end is called.
func (p *pdf) window(b orb.Bound) (end func()) {
	width, height := extent(b)
	p.RawWriteStr(fmt.Sprintf("q 1 0 0 1 %.1f %.1f cm", b.Min[0], -b.Min[1]))
	p.RawWriteStr(fmt.Sprintf("0 %.2f %.1f %.1f re W n", p.top-height, width, height))
	return p.restore
}

// faded draws with an opacity, within that of the groups.
func (p *pdf) faded(opacity float64, draw func()) {
	if opacity *= p.opacity; opacity >= 1 {
		draw()
		return
	}
	p.SetAlpha(max(opacity, 0), "Normal")
	draw()
	p.SetAlpha(1, "Normal")
}

// to adds points and their operator to the path.
func (p *pdf) to(operator byte, coordinates ...float64) {
	for i, v := range coordinates {
		if i%2 == 1 {
			v = p.top - v
		}
		p.path = append(strconv.AppendFloat(p.path, v, 'f', 1, 64), ' ')
	}
	p.path = append(p.path, operator, '\n')
}

func (p *pdf) MoveTo(x, y float32) { p.to('m', float64(x), float64(y)) }
func (p *pdf) LineTo(x, y float32) { p.to('l', float64(x), float64(y)) }
func (p *pdf) ClosePath()          { p.to('h') }

func (p *pdf) CubeTo(x1, y1, x2, y2, x, y float32) {
	p.to('c', float64(x1), float64(y1), float64(x2), float64(y2), float64(x), float64(y))
}

// pathOf returns the operators that trace lines.
func (p *pdf) pathOf(lines orb.MultiLineString) string {
	p.path = p.path[:0]
	for _, line := range lines {
		operator := byte('m')
		for _, at := range line {
			p.to(operator, at[0], at[1])
			operator = 'l'
		}
	}
	return string(p.path)
}

func rgb(c color.RGBA) string {
	return fmt.Sprintf("%.3f %.3f %.3f", float64(c.R)/255, float64(c.G)/255, float64(c.B)/255)
}

// operators returns those that take up the pen.
func (n pen) operators() string {
	if n.dash > 0 {
		return fmt.Sprintf("%s RG %.2f w 0 J [%.1f %.1f] 0 d\n", rgb(n.colour), n.width, n.dash, n.dash/2)
	}
	return fmt.Sprintf("%s RG %.2f w 1 J [] 0 d\n", rgb(n.colour), n.width)
}

// paint fills or strokes a path, unless it is empty.
func (p *pdf) paint(opacity float64, state, path, operator string) {
	if path != "" {
		p.faded(opacity, func() { p.RawWriteStr(state + path + operator) })
	}
}

func (p *pdf) polygon(ring []orb.Point, c color.RGBA) {
	p.paint(1, rgb(c)+" rg\n", p.pathOf(orb.MultiLineString{ring}), "f")
}

func (p *pdf) stroke(lines orb.MultiLineString, n pen) {
	p.paint(1, n.operators(), p.pathOf(lines), "S")
}

func (p *pdf) group(_ string, opacity float64, edge pen) (end func()) {
	outerOpacity, outerEdge := p.opacity, p.edge
	p.opacity, p.edge = p.opacity*opacity, edge
	return func() { p.opacity, p.edge = outerOpacity, outerEdge }
}

func (p *pdf) area(rings orb.MultiLineString, fill Fill, opacity, scale float64) {
	path := p.pathOf(rings)
	if p.paint(opacity, rgb(fill.Colour)+" rg\n", path, "f*"); fill.Hatched && path != "" {
		var stripes orb.MultiLineString
		b, gap := rings.Bound(), float64(hatchGap(scale))
		for n := int((b.Min[0] + b.Min[1]) / gap); float64(n)*gap < b.Max[0]+b.Max[1]; n++ {
			sum := float64(n) * gap // of x and y, all along a stripe
			stripes = append(stripes, orb.LineString{{sum - b.Min[1], b.Min[1]}, {sum - b.Max[1], b.Max[1]}})
		}
		p.RawWriteStr("q " + path + "W* n")
		p.paint(opacity, pen{colour: hatchColour(fill.Colour), width: gap / 6}.operators(), p.pathOf(stripes), "S")
		p.restore()
	}
	if p.edge.width > 0 {
		p.paint(edgeOpacity, p.edge.operators(), path, "S")
	}
}

func (p *pdf) plate(pictures plate) {
	i := slices.IndexFunc(p.plates, func(other plate) bool {
		return other.view == pictures.view && other.ground == pictures.ground &&
			slices.Equal(other.layers, pictures.layers)
	})
	if i < 0 {
		data, format := pictures.encode(1)
		i, p.plates = len(p.plates), append(p.plates, pictures)
		p.RegisterImageOptionsReader(strconv.Itoa(i), fpdf.ImageOptions{ImageType: format}, bytes.NewReader(data))
	}
	width, height := float64(pictures.view.Width), float64(pictures.view.Height)
	p.faded(1, func() { p.ImageOptions(strconv.Itoa(i), 0, 0, width, height, false, fpdf.ImageOptions{}, 0, "") })
}

// A word is a stretch of text in the built-in font, or one letter that is borrowed.
type word struct {
	text  string
	shape *outline
	x     float64 // from the start of the line
}

// text writes the built-in font's letters as text, and others as shapes that say which letters they are.
func (p *pdf) text(at orb.Point, s string, l lettering) {
	var line []word
	width := 0.0
	for _, letter := range norm.NFC.String(s) {
		shape := borrowed(letter, l.bold)
		if unicode.IsControl(letter) {
			letter = ' '
		} else if shape == nil && !builtIn(letter) {
			letter = '□'
		}
		if last := len(line) - 1; shape == nil && last >= 0 && line[last].shape == nil {
			line[last].text += string(letter)
		} else {
			line = append(line, word{string(letter), shape, width})
		}
		width += l.glyph(letter).advance
	}
	p.SetFont("Go", map[bool]string{true: "B"}[l.bold], l.size)
	origin := orb.Point{at[0] - float64(l.align)*width, l.baseline(at[1])}
	if l.halo.A > 0 { // it is marked as no text, so that a search finds each label once
		p.RawWriteStr(pen{colour: l.halo, width: l.size / 4}.operators() + "1 Tr /Span <</ActualText ()>> BDC")
		p.words(line, origin, l.size, "S")
		p.RawWriteStr("EMC 0 Tr")
	}
	p.RawWriteStr(rgb(l.colour) + " rg")
	p.words(line, origin, l.size, "f")
}

func (p *pdf) words(line []word, origin orb.Point, size float64, operator string) {
	for _, w := range line {
		if w.shape == nil {
			p.Text(origin[0]+w.x, origin[1], w.text)
			continue
		}
		p.path = p.path[:0]
		w.shape.trace(p, float32(origin[0]+w.x), float32(origin[1]), float32(size))
		if p.paint(1, "", string(p.path), operator); operator == "f" {
			p.RawWriteStr(fmt.Sprintf("3 Tr /Span <</ActualText <%X>>> BDC", wide(w.text)))
			p.Text(origin[0]+w.x, origin[1], "—") // unseen, and as wide as most such letters
			p.RawWriteStr("EMC 0 Tr")
		}
	}
}

// wide returns text as a PDF holds it outside its pages: in UTF-16, after a mark of the byte order.
func wide(text string) (encoded []byte) {
	for _, unit := range utf16.Encode([]rune("\ufeff" + text)) {
		encoded = binary.BigEndian.AppendUint16(encoded, unit)
	}
	return encoded
}
