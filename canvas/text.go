package canvas

import (
	"image"
	"image/color"
	"math"
	"strings"
	"sync"

	"github.com/paulmach/orb"
	"golang.org/x/image/font/gofont/gobold"
	"golang.org/x/image/font/gofont/goregular"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"
	"golang.org/x/text/unicode/norm"
)

// An alignment is the share of a text's width that lies left of its point.
type alignment float64

const (
	alignCentre alignment = 0.5
	alignRight  alignment = 1
)

// A lettering says how to write text, whose point is half way up its capitals.
type lettering struct {
	size   float64
	bold   bool
	align  alignment
	colour color.RGBA
	halo   color.RGBA // none when transparent
}

// baseline returns the baseline of text whose point is at y.
func (l lettering) baseline(y float64) float64 { return math.Round(y + 0.36*l.size) }

// A glyph is a letter drawn with its origin at (0, 0).
type glyph struct {
	mask    *image.Alpha
	advance float64
}

type glyphKey struct {
	letter rune
	size   float64
	bold   bool
}

var glyphs sync.Map // glyphKey to glyph

// The fonts are compiled in, so neither parsing them nor sizing them can fail.
var fonts = sync.OnceValue(func() map[bool]*opentype.Font {
	regular, _ := opentype.Parse(goregular.TTF)
	bold, _ := opentype.Parse(gobold.TTF)
	return map[bool]*opentype.Font{false: regular, true: bold}
})

func (l lettering) glyph(letter rune) glyph {
	key := glyphKey{letter, l.size, l.bold}
	if g, ok := glyphs.Load(key); ok {
		return g.(glyph)
	}
	g := l.drawn(letter)
	if l.size < 20 { // small letters are crisp and evenly spaced only on whole pixels
		g.advance = math.Round(g.advance)
	}
	glyphs.Store(key, g)
	return g
}

func (l lettering) drawn(letter rune) glyph {
	if o := borrowed(letter, l.bold); o != nil {
		return o.drawn(l.size)
	}
	face, _ := opentype.NewFace(fonts()[l.bold], &opentype.FaceOptions{Size: l.size, DPI: 72})
	area, shape, _, advance, _ := face.Glyph(fixed.Point26_6{}, letter)
	g := glyph{mask: &image.Alpha{}, advance: float64(advance) / 64}
	if alpha, ok := shape.(*image.Alpha); ok {
		g.mask = &image.Alpha{Pix: alpha.Pix, Stride: alpha.Stride, Rect: area}
	}
	return g
}

func (l lettering) width(s string) float64 {
	width := 0.0
	for _, letter := range norm.NFC.String(s) {
		width += l.glyph(letter).advance
	}
	return width
}

// shorten cuts text that is wider than the room, and ends it with an ellipsis.
func (l lettering) shorten(s string, room float64) string {
	if l.width(s) <= room {
		return s
	}
	s, room = norm.NFC.String(s), room-l.width("…")
	for i, letter := range s {
		if room -= l.width(string(letter)); room < 0 {
			return s[:i] + "…"
		}
	}
	return s
}

// wrap breaks text between words into lines that fit the room. A word that is too long for a line, as a sentence
// of Chinese is, is broken between its letters.
func (l lettering) wrap(s string, room float64) (lines []string) {
	for word := range strings.FieldsSeq(s) {
		if last := len(lines) - 1; last >= 0 && l.width(lines[last]+" "+word) <= room {
			lines[last] += " " + word
			continue
		}
		start, used := 0, 0.0
		for i, letter := range word {
			width := l.width(string(letter))
			if used += width; used > room && i > start {
				lines, start, used = append(lines, word[start:i]), i, width
			}
		}
		lines = append(lines, word[start:])
	}
	return lines
}

func (b *bitmap) text(at orb.Point, s string, l lettering) {
	origin := image.Pt(int(math.Round(at[0]-float64(l.align)*l.width(s))), int(l.baseline(at[1])))
	if l.halo.A > 0 {
		b.letters(origin, s, l, l.halo, max(1, int(l.size/8)))
	}
	b.letters(origin, s, l, l.colour, 0)
}

// letters writes text in one colour, thickened by spread pixels all round.
func (b *bitmap) letters(origin image.Point, s string, l lettering, c color.RGBA, spread int) {
	side, x := 2*spread+1, float64(origin.X)
	for _, letter := range norm.NFC.String(s) {
		g := l.glyph(letter)
		for i := range side * side {
			shift := origin.Add(image.Pt(i%side-spread, i/side-spread))
			area := g.mask.Rect.Add(shift).Intersect(b.Rect)
			for y := area.Min.Y; y < area.Max.Y; y++ {
				row := g.mask.Pix[g.mask.PixOffset(area.Min.X-shift.X, y-shift.Y):][:area.Dx()]
				for x, cover := range row {
					b.mask.mark(y*b.Rect.Max.X+area.Min.X+x, cover)
				}
			}
		}
		x += g.advance
		origin.X = int(math.Round(x))
	}
	b.mask.flush(func(offset int, cover uint8) { blend(b.Pix[4*offset:], c, cover) })
}
