package canvas

import (
	"image/color"
	"math"
	"slices"
	"testing"

	"github.com/paulmach/orb"
)

var red, green, blue = RGB(0xff0000), RGB(0x00ff00), RGB(0x0000ff)

// A mark is one thing that was drawn.
type mark struct {
	kind   string
	points []orb.Point
	pen
	words   string
	letters lettering
}

// marks is a surface that notes what is drawn on it.
type marks []mark

func (m *marks) polygon(ring []orb.Point, c color.RGBA) {
	*m = append(*m, mark{kind: "polygon", points: slices.Clone(ring), pen: pen{colour: c}})
}

func (m *marks) stroke(lines orb.MultiLineString, p pen) {
	for _, line := range lines {
		*m = append(*m, mark{kind: "stroke", points: line.Clone(), pen: p})
	}
}

func (m *marks) text(at orb.Point, s string, l lettering) {
	if s != "" {
		*m = append(*m, mark{kind: "text", points: []orb.Point{at}, pen: pen{colour: l.colour}, words: s, letters: l})
	}
}

// ink returns the box that a mark covers.
func (m mark) ink() orb.Bound {
	if m.kind != "text" {
		return orb.MultiPoint(m.points).Bound().Pad(m.width / 2)
	}
	width, half := m.letters.width(m.words), 0.45*m.letters.size
	left, y := m.points[0][0]-float64(m.letters.align)*width, m.points[0][1]
	return orb.Bound{Min: orb.Point{left, y - half}, Max: orb.Point{left + width, y + half}}
}

func (m mark) x() float64 { return m.ink().Center()[0] }
func (m mark) y() float64 { return m.ink().Center()[1] }

func (m marks) where(fits func(mark) bool) marks {
	return slices.DeleteFunc(slices.Clone(m), func(one mark) bool { return !fits(one) })
}

func (m marks) shapes(c color.RGBA) marks {
	return m.where(func(one mark) bool { return one.kind != "text" && one.colour == c })
}

func (m marks) texts() marks { return m.where(func(one mark) bool { return one.kind == "text" }) }

func (m marks) wording() (all []string) {
	for _, one := range m.texts() {
		all = append(all, one.words)
	}
	return all
}

func (m marks) saying(t *testing.T, words string) mark {
	t.Helper()
	i := slices.IndexFunc(m, func(one mark) bool { return one.words == words })
	if i < 0 {
		t.Fatalf("%q is not among %q", words, m.wording())
	}
	return m[i]
}

func (m marks) ink() orb.Bound {
	b := m[0].ink()
	for _, one := range m {
		b = b.Union(one.ink())
	}
	return b
}

// legible checks that all lies within a box, and that no text touches another.
func (m marks) legible(t *testing.T, room orb.Bound) {
	t.Helper()
	for i, one := range m {
		if !holds(room.Pad(0.01), one.ink()) {
			t.Errorf("the %s %q at %v sticks out of %v", one.kind, one.words, one.ink(), room)
		}
		for _, other := range m[:i].texts() {
			if one.kind == "text" && one.ink().Intersects(other.ink()) {
				t.Errorf("%q at %v touches %q at %v", one.words, one.ink(), other.words, other.ink())
			}
		}
	}
}

func holds(outer, inner orb.Bound) bool { return outer.Union(inner) == outer }

func sizeOf(width, height float64) orb.Bound { return orb.Bound{Max: orb.Point{width, height}} }

func within(t *testing.T, what string, got, want, slack float64) {
	t.Helper()
	if !(math.Abs(got-want) <= slack) {
		t.Errorf("%s is %.4g, want %.4g", what, got, want)
	}
}

// sameAtEveryScale checks that a finer display shows the same drawing, but for rounding to its pixels.
func sameAtEveryScale(t *testing.T, draw func(out surface, scale float64)) {
	t.Helper()
	var coarse, fine marks
	draw(&coarse, 2)
	draw(&fine, 10)
	if len(coarse) == 0 || len(coarse) != len(fine) || !slices.Equal(coarse.wording(), fine.wording()) {
		t.Fatalf("%d marks say %q, and on a finer display %d say %q", len(coarse), coarse.wording(), len(fine),
			fine.wording())
	}
	for i, a := range coarse {
		b := fine[i]
		off := 100 * max(math.Abs(a.width/2-b.width/10), math.Abs(a.dash/2-b.dash/10),
			math.Abs(a.letters.size/2-b.letters.size/10))
		for j, p := range a.points {
			off = max(off, math.Abs(p[0]/2-b.points[j][0]/10), math.Abs(p[1]/2-b.points[j][1]/10))
		}
		if off > 0.9 {
			t.Fatalf("at a scale of 2 there is %+v, and at 10 %+v", a, b)
		}
	}
}
