package canvas

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/paulmach/orb"
)

// A reading is a chart as its reader has it: marks, with the axes' labels as the only way to their values.
type reading struct {
	marks
	*testing.T
}

func plotted(t *testing.T, c Chart, width, height int) reading {
	t.Helper()
	r := reading{T: t}
	c.plot(2*width, 2*height, 2).draw(&r.marks, paper)
	r.legible(t, sizeOf(float64(2*width), float64(2*height)))
	return r
}

// along returns the pixel of a value on an axis, which is 0 across or 1 up, and checks that its labels are evenly set.
func (r reading) along(axis int, value float64) float64 {
	r.Helper()
	var labels []orb.Point // the value and the pixel of each
	for _, m := range r.texts() {
		if v, err := strconv.ParseFloat(m.words, 64); err == nil && (m.letters.align == alignRight) == (axis == 1) {
			labels = append(labels, orb.Point{v, m.points[0][axis]})
		}
	}
	if len(labels) < 3 || len(labels) > 10 {
		r.Fatalf("axis %d has the labels %v", axis, labels)
	}
	first, last := labels[0], labels[len(labels)-1]
	at := func(v float64) float64 { return first[1] + (v-first[0])*(last[1]-first[1])/(last[0]-first[0]) }
	for _, label := range labels {
		within(r.T, "a label's place", label[1], at(label[0]), 0.01)
	}
	if (last[1] < first[1]) != (axis == 1) {
		r.Errorf("axis %d runs backward: %v", axis, labels)
	}
	return at(value)
}

func (r reading) spans(m mark, low, high float64) {
	r.Helper()
	b := orb.MultiPoint(m.points).Bound()
	within(r.T, fmt.Sprint("the level of ", low), b.Max[1], r.along(1, low), 1.01)
	within(r.T, fmt.Sprint("the level of ", high), b.Min[1], r.along(1, high), 1.01)
}

var abc = []string{"A", "B", "C"}

func TestBarsStandSideBySideOverTheirLabels(t *testing.T) {
	first, second := []float64{30, -10, 80}, []float64{50, 20, 5}
	r := plotted(t, Chart{Title: "Cut", XTitle: "Period", Labels: abc, Marked: []int{-1, 1, 3}, Series: []Series{
		{Y: first, Colour: red}, {Kind: Limits, Y: []float64{60, 70, 40}, Colour: green}, {Y: second, Colour: blue},
	}}, 400, 220)
	slot := r.saying(t, "B").x() - r.saying(t, "A").x()
	for i, name := range abc {
		label, left, right, limit := r.saying(t, name), r.shapes(red)[i], r.shapes(blue)[i], r.shapes(green)[i]
		r.spans(left, min(first[i], 0), max(first[i], 0))
		r.spans(right, 0, second[i])
		r.spans(limit, []float64{60, 70, 40}[i], []float64{60, 70, 40}[i])
		within(t, "the left bar's right side", left.ink().Max[0], label.x(), 1)
		within(t, "the right bar's left side", right.ink().Min[0], label.x(), 1)
		within(t, "the limit's middle", limit.x(), label.x(), 0.01)
		bars, _ := extent(left.ink().Union(right.ink()))
		rule, _ := extent(limit.ink())
		if bars < slot/2 || rule < bars || rule > slot || label.ink().Min[1] < left.ink().Max[1] {
			t.Errorf("in a slot of %g the bars are %g wide and the limit %g, over %v", slot, bars, rule, label.ink())
		}
	}
	shades := r.shapes(paper.grid).where(func(m mark) bool { return m.kind == "polygon" })
	if len(shades) != 1 || !holds(shades[0].ink(), r.saying(t, "B").ink().Union(r.shapes(green)[1].ink())) {
		t.Fatalf("B is to be marked, and %v are", shades)
	}
	within(t, "the shade's left side", shades[0].ink().Min[0], r.saying(t, "B").x()-slot/2, 0.01)
	within(t, "the shade's right side", shades[0].ink().Max[0], r.saying(t, "B").x()+slot/2, 0.01)
	within(t, "the level of the axis's title", r.saying(t, "Period").y(), r.saying(t, "A").y(), 0.01)
	zero := r.shapes(paper.faint)
	if r.spans(zero[0], 0, 0); len(zero) != 1 || zero[0].ink().Min[0] < r.saying(t, "0").ink().Max[0]+4 {
		t.Errorf("the line of zero is %v", zero)
	}
}

func TestStacksAddUpWithinTheirBand(t *testing.T) {
	r := plotted(t, Chart{Labels: abc, Band: &Band{Low: 45, High: 70}, Series: []Series{
		{Kind: Stacked, Y: []float64{30, 0, 80, 999}, Colour: red},
		{Kind: Stacked, Y: []float64{20, 10, math.NaN()}, Colour: blue},
	}}, 300, 260)
	pieces := slices.Concat(r.shapes(red), r.shapes(blue))
	if len(pieces) != 4 {
		t.Fatalf("there are %d pieces", len(pieces))
	}
	slot := r.saying(t, "B").x() - r.saying(t, "A").x()
	for i, want := range [][2]float64{{0, 30}, {0, 80}, {30, 50}, {0, 10}} {
		r.spans(pieces[i], want[0], want[1])
		within(t, "a piece's middle", pieces[i].x(), r.saying(t, abc[[]int{0, 2, 0, 1}[i]]).x(), 1)
		width, _ := extent(pieces[i].ink())
		within(t, "the share of its slot that it fills", width/slot, 0.75, 0.2)
	}
	band, edges := r.shapes(mix(paper.panel, bandColour, 0.2))[0], r.where(func(m mark) bool { return m.dash > 0 })
	r.spans(band, 45, 70)
	r.spans(edges[0], 45, 45)
	r.spans(edges[1], 70, 70)
	within(t, "the band's left side", band.ink().Min[0], r.saying(t, "A").x()-slot/2, 0.01)
	within(t, "the band's right side", band.ink().Max[0], r.saying(t, "C").x()+slot/2, 0.01)
}

func TestLinesAndPointsLieAtTheirCoordinates(t *testing.T) {
	x, y := []float64{10, 40, 95}, []float64{220, 260, 245}
	chart := Chart{Title: "Bound", XTitle: "Seconds", Marked: []int{1}, Series: []Series{
		{Kind: Steps, X: x, Y: y, Colour: red}, {Kind: Lines, X: x, Y: y, Colour: green},
		{Kind: Points, X: x, Y: y, Colour: blue},
	}}
	r := plotted(t, chart, 600, 240)
	passes := func(m mark, want ...orb.Point) {
		t.Helper()
		if !slices.EqualFunc(m.points, want, func(p, v orb.Point) bool {
			return math.Hypot(p[0]-r.along(0, v[0]), p[1]-r.along(1, v[1])) < 0.01
		}) {
			t.Errorf("%v does not pass through %v", m.points, want)
		}
	}
	a, b, c := orb.Point{10, 220}, orb.Point{40, 260}, orb.Point{95, 245}
	passes(r.shapes(red)[0], a, orb.Point{40, 220}, b, orb.Point{95, 260}, c)
	passes(r.shapes(green)[0], a, b, c)
	passes(r.shapes(green)[1], c, c)
	for i, p := range []orb.Point{a, b, c, b} { // the marked one is drawn again, in a ring
		passes(r.shapes(blue)[i], p, p)
	}
	passes(r.shapes(paper.ink)[0], b, b)
	rules := r.shapes(paper.faint).where(func(m mark) bool { return m.points[0] != m.points[1] })
	axis, title := rules[0], r.saying(t, "Seconds")
	within(t, "the middle of the axis's title", title.x(), axis.x(), 0.01)
	for _, tick := range rules[1:] {
		under := r.texts().where(func(m mark) bool {
			return m.y() > axis.y() && m.y() < title.y() &&
				m.x() == tick.x()
		})
		if len(under) != 1 || tick.y() < axis.y() || under[0].ink().Min[1] < tick.ink().Max[1] {
			t.Errorf("the tick at %v has %q under it", tick.ink(), under.wording())
		}
	}
	if all := r.shapes(blue).ink(); !holds(orb.Bound{Min: orb.Point{axis.ink().Min[0], 40}, Max: axis.ink().Max}, all) {
		t.Errorf("the points, in %v, have no margin within the axis %v", all, axis.ink())
	}
	for aside, want := range map[float64]bool{25: true, 40: false} {
		if i, ok := chart.At(1200, 480, 2, r.along(0, 40)+aside, r.along(1, 260)); ok != want || ok && i != 1 {
			t.Errorf("a click %g pixels from the second point finds %d, %v", aside, i, ok)
		}
	}
}

func keyed(names int) Chart {
	c := Chart{Title: "Volume by kind", Labels: abc}
	for i := range names {
		kind := []Kind{Bars, Points, Lines, Stacked}[i%4]
		c.Series = append(c.Series, Series{Name: fmt.Sprint("Series ", i), Kind: kind, Y: []float64{9},
			Colour: RGB(uint32(i + 1))})
	}
	return c
}

func TestAKeyStandsBesideTheTitleOrInLinesUnderIt(t *testing.T) {
	for names, want := range map[int][2]int{4: {4, 0}, 5: {5, 1}, 7: {7, 2}, 20: {15, 3}} { // entries, and lines below
		r := plotted(t, keyed(names), 380, 300)
		entries := r.texts().where(func(m mark) bool { return strings.HasPrefix(m.words, "Series") })
		last := entries[len(entries)-1]
		lines := int(math.Round((last.y() - r.saying(t, "Volume by kind").y()) / 30))
		if len(entries) != want[0] || lines != want[1] || last.ink().Max[1] > r.along(1, 9)-10 {
			t.Errorf("%d names: %d entries end %d lines down, at %v", names, len(entries), lines, last.ink())
		}
		for i, e := range entries {
			sample := r.shapes(RGB(uint32(i + 1)))[0]
			width, _ := extent(sample.ink())
			within(t, "a sample's level", sample.y(), e.y(), 0.01)
			within(t, "a sample's distance from its name", e.ink().Min[0]-sample.x(), 20, 1)
			within(t, "a sample's width", width, 20, 4)
			if e.words != fmt.Sprint("Series ", i) || i > 0 && sample.ink().Intersects(entries[i-1].ink()) {
				t.Errorf("entry %d says %q, after a sample at %v", i, e.words, sample.ink())
			}
		}
	}
	banded := Chart{Labels: abc, Series: []Series{{Y: []float64{1}}},
		Band: &Band{Name: strings.Repeat("Wide ", 30), High: 2}}
	if name := plotted(t, banded, 200, 200).texts()[0]; !strings.HasSuffix(name.words, "…") || name.ink().Max[0] < 370 {
		t.Errorf("a long name is %q, in %v", name.words, name.ink())
	}
}

func TestCrowdedCategoriesAreShortenedAndThenSkipped(t *testing.T) {
	for count, want := range map[int]string{
		2:  "[0 of many days 1 of many days]",
		5:  "[0 of m… 1 of m… 2 of m… 3 of m… 4 of m…]",
		20: "[0 of … 3 of … 6 of … 9 of … 12 o… 15 o… 18 o…]",
	} {
		c := Chart{XTitle: "P", Series: []Series{{Y: make([]float64, count)}}}
		for i := range count {
			c.Labels = append(c.Labels, fmt.Sprint(i, " of many days"))
		}
		labels := plotted(t, c, 300, 150).texts().where(func(m mark) bool { return m.letters.align == alignCentre })
		if got := fmt.Sprint(labels.wording()); got != want {
			t.Errorf("%d categories are labelled %s", count, got)
		}
	}
}

func TestWhatIsMissingIsSaidInItsPlace(t *testing.T) {
	r := plotted(t, Chart{Labels: abc, Series: []Series{{Y: []float64{4, math.NaN(), 2}, Missing: "nothing possible"}}},
		230, 200)
	upper, lower := r.saying(t, "nothing"), r.saying(t, "possible")
	within(t, "the note's middle", upper.x(), r.saying(t, "B").x(), 0.01)
	within(t, "the spacing of its lines", lower.y()-upper.y(), 26, 4)
	within(t, "its height above the axis", r.along(1, 0)-lower.ink().Max[1], 8, 7)
	none := Chart{Title: strings.Repeat("Long ", 20), Empty: "No plan", Labels: abc,
		Series: []Series{{Y: []float64{math.NaN()}}}}
	r = plotted(t, none, 200, 100)
	if len(r.marks) != 2 || r.saying(t, "No plan").points[0] != (orb.Point{200, 100}) || r.marks[0].ink().Max[0] < 350 {
		t.Errorf("an empty chart has %+v", r.marks)
	}
	none.Series[0].Missing = "none"
	plotted(t, none, 200, 100).saying(t, "none")
}

func TestAnAxisHasAMarginThatNeverCrossesZero(t *testing.T) {
	for values, want := range map[[2]float64]string{
		{100, 200}: "94 206 [100 150 200]", {1, 101}: "0 107 [0 50 100]", {-100, 0}: "-106 6 [-100 -50 0]",
		{50, 50}: "49.5 50.5 [49.5 50.0 50.5]", {0, 0}: "0 1 [0 0.5 1.0]", {0, 4e6}: "0 4.24e+06 [0 2 M 4 M]",
		{4e6, 4e6 + 100}: "4e+06 4e+06 [4,000,000 4,000,050 4,000,100]",
	} {
		var a axis
		a.include(values[:]...)
		a.settle(3)
		var labels []string
		for _, tick := range a.ticks() {
			labels = append(labels, strings.ReplaceAll(a.label(tick), "−", "-"))
		}
		if got := fmt.Sprintf("%.4g %.4g %v", a.low, a.high, labels); got != want {
			t.Errorf("%v: %s, want %s", values, got, want)
		}
	}
}

func TestChartsAreTheSameAtEveryScale(t *testing.T) {
	crowded := keyed(9)
	crowded.XTitle, crowded.Marked, crowded.Band = "Period", []int{1}, &Band{"Band", 2, 5}
	crowded.Series[0].Y, crowded.Series[0].Missing, crowded.Series[2].Kind = []float64{3, math.NaN()}, "none", Limits
	xy := Chart{Title: "Frontier", XTitle: "Years", Marked: []int{0}, Series: []Series{
		{Name: "Plans", Kind: Points, X: []float64{1, 7}, Y: []float64{3, 5}},
		{Kind: Steps, X: []float64{1, 7}, Y: []float64{3, 5}},
	}}
	for _, c := range []Chart{crowded, xy} {
		sameAtEveryScale(t, func(out surface, s float64) { c.plot(int(450*s), int(210*s), s).draw(out, paper) })
	}
}
