package canvas

import (
	"cmp"
	"image/color"

	"github.com/paulmach/orb"
)

// A Style says how to colour a map and what to draw over it. Colours are opaque.
type Style struct {
	Dark     bool
	Fills    []Fill   // by block; blocks beyond the end are grey
	Strokes  []Stroke // by leg; nil hides roads
	Layers   []Layer  // from the bottom up, under all that follows; nil is the blocks and then the roads
	Lines    []Line
	Outlines []Outline
	Labels   []Label // one that would cover an earlier one is dropped
	Captions []Label // large, bold and never dropped; may hold several lines
	Legend   Legend
	Bare     bool // no legend, scale bar or north arrow
	Feet     bool // the scale bar is in feet or miles
	NoMills  bool
	// CaptionSize is the height of the captions' letters, in pixels at a display scale of 1; 0 is 17.
	CaptionSize float64
}

// A Fill colours a block.
type Fill struct {
	Colour  color.RGBA
	Hatched bool
	Faint   bool // it says little, so it fades sooner than the others as the blocks' opacity falls
}

// A Stroke colours a leg.
type Stroke struct {
	Colour color.RGBA
	Dashed bool
	Width  float64 // as a multiple of the usual width; 0 is 1
}

func (s Stroke) width() float64 { return cmp.Or(s.Width, 1) }

// A Line is a path on the ground drawn over the map.
type Line struct {
	Path   orb.MultiLineString
	Colour color.RGBA
	Width  float64 // pixels at a display scale of 1
	OnTop  bool    // drawn after those without it, so that nothing hides it
}

// An Outline marks the outer edge of a group of blocks.
type Outline struct {
	Blocks []int
	Colour color.RGBA
	OnTop  bool // as of a Line
}

// A Label is text centred on a point on the ground.
type Label struct {
	At   orb.Point
	Text string
	Room float64 // when above 0, the text is dropped while wider than so many metres
}

// A Legend explains a map's colours. One with no entries is not drawn.
type Legend struct {
	Title string
	// Ramp is colours in their order, drawn as one strip above the entries.
	// As many of their texts as fit stand under it.
	Ramp    []Entry
	Entries []Entry
	Note    string // wrapped below the entries
}

// An Entry is one row of a legend.
type Entry struct {
	Text   string
	Colour color.RGBA
	Symbol Symbol
	Width  float64 // of a SymbolRoad, as of a Stroke
}

// A Symbol is the shape of a legend's sample.
type Symbol int

// The symbols of a legend.
const (
	SymbolFill Symbol = iota
	SymbolHatched
	SymbolLine
	SymbolRoad
	SymbolDashed
	SymbolOutline
	symbolMill
	symbolNone
)

// palette holds the colours that depend only on light or dark.
type palette struct {
	ground, panel, ink, faint, grid, border, casing, blank color.RGBA
}

func paletteFor(dark bool) palette {
	if dark {
		return palette{
			ground: RGB(0x181c1f), panel: RGB(0x22272b), ink: RGB(0xe8ebe9), faint: RGB(0xa0a8ab),
			grid: RGB(0x384045), border: RGB(0x14181a), casing: RGB(0x101315), blank: RGB(0x40474b),
		}
	}
	return palette{
		ground: RGB(0xf6f5f0), panel: RGB(0xffffff), ink: RGB(0x1f2629), faint: RGB(0x5f686c),
		grid: RGB(0xdcdedb), border: RGB(0x2c3538), casing: RGB(0x22282b), blank: RGB(0xdfded6),
	}
}

func (s *Style) fill(block int) Fill {
	if block < len(s.Fills) {
		return s.Fills[block]
	}
	return Fill{Colour: paletteFor(s.Dark).blank}
}

// RGB returns the opaque colour written 0xrrggbb.
func RGB(hex uint32) color.RGBA {
	return color.RGBA{R: uint8(hex >> 16), G: uint8(hex >> 8), B: uint8(hex), A: 255}
}

// mix returns the colour a share, from 0 to 1, of the way from a to b.
func mix(a, b color.RGBA, share float64) color.RGBA {
	pixel := [4]uint8{a.R, a.G, a.B, a.A}
	blend(pixel[:], b, uint8(share*255+0.5))
	return color.RGBA{R: pixel[0], G: pixel[1], B: pixel[2], A: 255}
}

// PeriodColour returns a period's colour, counting from 1, on a ramp from
// yellow through green to indigo. It darkens steadily, so its order survives
// colour blindness and grey printing.
func PeriodColour(period, periods int) color.RGBA {
	stops := [...]uint32{0xf6e27a, 0xa5d16f, 0x52b388, 0x2f8c9b, 0x3a619b, 0x4a3a7e}
	at := float64(len(stops)-1) * min(max(float64(period-1)/float64(max(periods-1, 1)), 0), 1)
	i := min(int(at), len(stops)-2)
	return mix(RGB(stops[i]), RGB(stops[i+1]), at-float64(i))
}

// hatchColour returns a colour for stripes that show on the given one.
func hatchColour(c color.RGBA) color.RGBA {
	if color.GrayModel.Convert(c).(color.Gray).Y < 110 {
		return mix(c, RGB(0xffffff), 0.35)
	}
	return mix(c, RGB(0), 0.35)
}
