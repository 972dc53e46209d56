package canvas

import (
	"cmp"
	"image"
	"io"
	"log"
	"math"
	"os"
	"slices"
	"strings"
	"sync"
	"unicode"

	"github.com/go-text/typesetting/font"
	ot "github.com/go-text/typesetting/font/opentype"
	"github.com/go-text/typesetting/fontscan"
	"golang.org/x/image/vector"
)

// An outline is a letter of one of the system's fonts, at a size of 1 with y upward.
type outline struct {
	segments []font.Segment
	advance  float64
}

// A fontShelf finds letters among some fonts, and reads only those that it needs.
type fontShelf struct {
	sync.Mutex
	fonts   [2][]*fontscan.Footprint         // the most fitting first: for plain text, and for bold
	faces   map[fontscan.Location]*font.Face // nil for one that cannot be read
	letters map[glyphKey]*outline
}

// systemFonts are looked for when a letter first needs them.
var systemFonts = sync.OnceValue(func() *fontShelf {
	// The search fails unless it can save its index.
	folder, _ := os.UserCacheDir()
	if probe, err := os.CreateTemp(folder, "greenup"); err == nil && folder != "" {
		probe.Close()
		os.Remove(probe.Name())
	} else if folder, err = os.MkdirTemp("", "greenup"); err == nil {
		defer os.RemoveAll(folder)
	}
	found, _ := fontscan.SystemFonts(log.New(io.Discard, "", 0), folder) // with none, letters are drawn as boxes
	return newFontShelf(found)
})

// plainFamilies are parts of the names of fonts without serifs, those that cover most of East Asia first.
var plainFamilies = strings.Fields("sanscjk hansans yahei pingfang hiraginosans jhenghei yugothic meiryo " +
	"sans gothic arial segoe")

func newFontShelf(found []fontscan.Footprint) *fontShelf {
	s := &fontShelf{faces: map[fontscan.Location]*font.Face{}, letters: map[glyphKey]*outline{}}
	for i, weight := range []font.Weight{font.WeightNormal, font.WeightBold} {
		unfitness := func(f *fontscan.Footprint) float64 {
			family := slices.IndexFunc(plainFamilies, func(part string) bool {
				return strings.Contains(f.Family, part)
			})
			if family < 0 || f.Aspect.Style == font.StyleItalic || strings.Contains(f.Family, "mono") {
				family = len(plainFamilies)
			}
			return 1000*float64(family) + math.Abs(float64(f.Aspect.Weight-weight)) +
				100*math.Abs(float64(f.Aspect.Stretch-1))
		}
		for f := range found {
			s.fonts[i] = append(s.fonts[i], &found[f])
		}
		slices.SortFunc(s.fonts[i], func(a, b *fontscan.Footprint) int {
			return cmp.Or(cmp.Compare(unfitness(a), unfitness(b)),
				cmp.Compare(a.Location.File, b.Location.File), cmp.Compare(a.Location.Index, b.Location.Index))
		})
	}
	return s
}

// builtIn reports whether the font that is compiled in has a letter.
func builtIn(letter rune) bool {
	index, _ := fonts()[false].GlyphIndex(nil, letter)
	return index != 0
}

// borrowed returns a letter that the built-in font lacks from the system's fonts; otherwise nil.
func borrowed(letter rune, bold bool) *outline {
	if builtIn(letter) || !unicode.IsGraphic(letter) {
		return nil
	}
	return systemFonts().find(letter, bold)
}

func (s *fontShelf) find(letter rune, bold bool) *outline {
	s.Lock()
	defer s.Unlock()
	key := glyphKey{letter: letter, bold: bold}
	if o, known := s.letters[key]; known {
		return o
	}
	s.letters[key] = nil
	for _, f := range s.fonts[map[bool]int{true: 1}[bold]] {
		if !f.Runes.Contains(letter) {
			continue
		}
		if _, tried := s.faces[f.Location]; !tried {
			s.faces[f.Location] = readFace(f.Location)
		}
		if s.letters[key] = outlineIn(s.faces[f.Location], letter); s.letters[key] != nil {
			break
		}
	}
	return s.letters[key]
}

// readFace returns nil for a font that cannot be read.
func readFace(at fontscan.Location) *font.Face {
	file, err := os.Open(at.File)
	if err != nil {
		return nil
	}
	defer file.Close()
	loaders, err := ot.NewLoaders(file)
	if err != nil || int(at.Index) >= len(loaders) {
		return nil
	}
	read, err := font.NewFont(loaders[at.Index])
	if err != nil {
		return nil
	}
	return font.NewFace(read)
}

// outlineIn returns nil if there is no face, or if its letter is only a picture.
func outlineIn(face *font.Face, letter rune) *outline {
	if face == nil {
		return nil
	}
	id, found := face.NominalGlyph(letter)
	var shape font.GlyphOutline
	switch data := face.GlyphData(id).(type) {
	case font.GlyphOutline:
		shape = data
	case font.GlyphSVG:
		shape = data.Outline
	case font.GlyphBitmap: // older Chinese and Japanese fonts have both
		if data.Outline != nil {
			shape = *data.Outline
		}
	}
	if !found || len(shape.Segments) == 0 && !unicode.IsSpace(letter) {
		return nil
	}
	em := float32(face.Upem())
	o := &outline{slices.Clone(shape.Segments), float64(face.HorizontalAdvance(id) / em)}
	for i := range o.segments {
		for j, p := range o.segments[i].Args {
			o.segments[i].Args[j] = font.SegmentPoint{X: p.X / em, Y: p.Y / em}
		}
	}
	return o
}

// A tracer takes a path. A quadratic curve is given as a cubic one.
type tracer interface {
	MoveTo(x, y float32)
	LineTo(x, y float32)
	CubeTo(x1, y1, x2, y2, x, y float32)
	ClosePath()
}

// trace gives the letter at a size, with its origin at a pixel.
func (o *outline) trace(to tracer, x, y, size float32) {
	var last font.SegmentPoint
	for i, s := range o.segments {
		p := s.Args
		for j := range p {
			p[j] = font.SegmentPoint{X: x + p[j].X*size, Y: y - p[j].Y*size}
		}
		switch s.Op {
		case ot.SegmentOpMoveTo:
			if i > 0 {
				to.ClosePath()
			}
			to.MoveTo(p[0].X, p[0].Y)
		case ot.SegmentOpLineTo:
			to.LineTo(p[0].X, p[0].Y)
		case ot.SegmentOpQuadTo:
			to.CubeTo(
				(last.X+2*p[0].X)/3, (last.Y+2*p[0].Y)/3,
				(p[1].X+2*p[0].X)/3, (p[1].Y+2*p[0].Y)/3,
				p[1].X, p[1].Y)
		case ot.SegmentOpCubeTo:
			to.CubeTo(p[0].X, p[0].Y, p[1].X, p[1].Y, p[2].X, p[2].Y)
		}
		last = p[len(s.ArgsSlice())-1]
	}
	if len(o.segments) > 0 {
		to.ClosePath()
	}
}

// drawn returns the letter in pixels.
func (o *outline) drawn(size float64) glyph {
	var area image.Rectangle
	for _, s := range o.segments {
		for _, p := range s.ArgsSlice() {
			x, y := int(math.Floor(float64(p.X)*size)), int(math.Floor(-float64(p.Y)*size))
			area = area.Union(image.Rect(x, y, x+1, y+1))
		}
	}
	g, filler := glyph{image.NewAlpha(area), o.advance * size}, vector.NewRasterizer(area.Dx(), area.Dy())
	if !area.Empty() {
		o.trace(filler, float32(-area.Min.X), float32(-area.Min.Y), float32(size))
		filler.Draw(g.mask, area, image.Opaque, image.Point{})
	}
	return g
}
