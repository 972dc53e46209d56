package canvas

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/paulmach/orb"
)

func fullPage() Page {
	return Page{
		Subtitle: "Harvests", Style: Style{Legend: fullLegend()},
		Verdict: "It is legal, and within a little of the best that is possible.",
		Figures: [][2]string{{"Net income", "1,000"}, {strings.Repeat("Long ", 20), "7"},
			{"Wide", strings.Repeat("9", 70)}},
		Chart: Chart{Title: "Volume", Labels: abc, Series: []Series{{Y: []float64{1, 2, 3}}}},
	}
}

func panelAt(out surface, s float64) *panel {
	return &panel{furniture{out, paper, viewOf(300, 300, s), s}, 30 * s, 50 * s, 200 * s}
}

func TestAPanelIsTheSameAtEveryScale(t *testing.T) {
	sameAtEveryScale(t, func(out surface, s float64) {
		p := panelAt(out, s)
		p.key(fullLegend(), true)
		p.figures(fullPage())
		p.scaleOf(20_000, false)
	})
	sameAtEveryScale(t, func(out surface, u float64) {
		l := sheetLayout{Sheet: Sheet{Title: strings.Repeat("Valley ", 9), Date: "May", Notes: []string{"One", "Two"}},
			unit: u}
		l.inside = sizeOf(500*u, 400*u).Pad(-20 * u)
		l.foot(out, l.head(out, "Harvests"))
	})
}

func TestAPanelRunsDownItsColumn(t *testing.T) {
	var all marks
	p, legend := panelAt(&all, 2), fullLegend()
	legend.Entries[0].Text = strings.Repeat("Long ", 20)
	p.key(legend, true)
	all.legible(t, orb.Bound{Min: orb.Point{58, 100}, Max: orb.Point{460, p.y - 2*panelGap}})
	within(t, "the gap under the key", p.y-all.ink().Max[1], 2*panelGap, 8)
	top := p.y
	all = nil
	p.figures(fullPage())
	all.legible(t, orb.Bound{Min: orb.Point{60, top}, Max: orb.Point{460, p.y - 2*panelGap}})
	for row := range slices.Chunk(all[:9], 3) {
		label, value, rule := row[0], row[1], row[2]
		if label.y() != value.y() || value.ink().Max[0] != 460 || rule.y() < label.ink().Max[1] ||
			rule.y() > label.y()+20 ||
			label.letters.bold != (label.words == "Net income") || rule.ink().Intersects(all[9].ink()) {
			t.Errorf("a row is %+v", row)
		}
	}
	if long, wide := all[3].ink(), all[7].ink(); long.Max[0] < 400 || wide.Min[0] > 200 ||
		strings.Join(all[9:].wording(), " ") != fullPage().Verdict {
		t.Errorf("the long texts are in %v and %v, among %q", long, wide, all.wording())
	}
}

func TestTheChequeredBarIsTrue(t *testing.T) {
	for feet, want := range map[bool][]string{
		false: {"Scale 1:24,000", "1 cm to 240 m", "0", "120 m"},
		true:  {"Scale 1:24,000", "1 inch to 2,000 ft", "0", "400 ft"},
	} {
		var all marks
		panelAt(&all, 2).scaleOf(24_000, feet)
		all.legible(t, orb.Bound{Min: orb.Point{50, 100}, Max: orb.Point{460 - 60, 100 + 2*scaleHeight}})
		if !slices.Equal(all.wording(), want) {
			t.Fatalf("it says %q", all.wording())
		}
		parts := all.shapes(paper.ink)
		frame, piece := orb.MultiPoint(parts[len(parts)-1].points).Bound(),
			map[bool]float64{false: 40, true: 60.96}[feet]
		within(t, "the bar's end", frame.Max[0], 60+map[bool]float64{false: 240, true: 243.84}[feet], 0.01)
		within(t, "its last label", all.saying(t, want[3]).x(), frame.Max[0], 0.01)
		within(t, "the number of dark pieces", float64(len(parts)-1), (frame.Max[0]-60)/piece/2, 0.01)
		for i, dark := range parts[:len(parts)-1] {
			within(t, "a dark piece's middle", dark.x(), 60+(2*float64(i)+0.5)*piece, 0.01)
			within(t, "its level", dark.y(), frame.Center()[1], 0.01)
		}
		if slices.ContainsFunc(all.texts(), func(m mark) bool { return m.ink().Intersects(frame) }) {
			t.Errorf("a text touches the bar %v", frame)
		}
	}
}

func TestALongTitleShrinksAndThenWraps(t *testing.T) {
	for words, want := range map[int]string{3: "1 26", 7: "1 21", 10: "2 20", 18: "2 16", 60: "3 14"} {
		var all marks
		l := sheetLayout{Sheet: Sheet{Title: strings.Repeat("Valley ", words), Date: "May"}, unit: 2,
			inside: sizeOf(1000, 800).Pad(-20)}
		end := l.head(&all, strings.Repeat("Harvests ", 30))
		rule, title := all[len(all)-1], all.where(func(m mark) bool { return m.letters.bold })
		all.texts().legible(t, orb.Bound{Min: l.inside.Min, Max: orb.Point{980, end}})
		if got := fmt.Sprint(len(title), title[0].letters.size/2); got != want ||
			all.saying(t, "May").ink().Max[0] != 980 {
			t.Errorf("%d words have the lines and size %s, want %s", words, got, want)
		}
		if rule.ink().Min != (orb.Point{20, end}) || rule.ink().Max[0] != 980 {
			t.Errorf("the rule is %v, at the end %g", rule.ink(), end)
		}
	}
}

func TestTheScaleIsTheNextUsualOne(t *testing.T) {
	for least, want := range map[float64][2]float64{ // in metres, and in feet
		3: {100, 1200}, 9000: {10_000, 9000}, 10_001: {12_500, 12_000}, 23_000: {25_000, 24_000},
		61_000: {75_000, 72_000},
	} {
		if got := [2]float64{roundRatio(least, false), roundRatio(least, true)}; got != want {
			t.Errorf("1:%g becomes %v", least, got)
		}
	}
}

var wordBoxes = regexp.MustCompile(`xMin="(.*?)" yMin="(.*?)" xMax="(.*?)" yMax="(.*?)">(.*?)<`)

func TestNothingOnASheetCoversAnythingElse(t *testing.T) {
	t.Parallel()
	m, page := NewMap([]orb.MultiPolygon{{{box(500_000, 6e6, 3000, 2500)}}}, nil, []orb.Point{{500_100, 6_000_100}}),
		fullPage()
	page.Names = []Label{{At: m.Anchor(0), Text: "Named"}, {Text: "Cramped", Room: 1}}
	for _, size := range []orb.Point{{842, 595}, {595, 842}, {1684, 1191}} {
		sheet := Sheet{Title: "Valley", Date: "May", Width: size[0], Height: size[1], Notes: []string{"First", "Last"},
			Pages: []Page{page}}
		l := m.laySheet(sheet)
		head, foot := l.head(blank{}, ""), l.inside.Max[1]-l.foot(blank{}, 0)
		body := orb.Bound{Min: orb.Point{l.inside.Min[0], head + 5*l.unit},
			Max: orb.Point{l.inside.Max[0], foot - 5*l.unit}}
		parts, used := append(slices.Clone(l.columns), l.frame.Pad(sheetGutter*l.unit-1)), 0.0
		for i, part := range parts {
			width, height := extent(part)
			if used += width * height; !holds(body.Pad(0.01), part) ||
				slices.ContainsFunc(parts[:i], part.Pad(5*l.unit).Intersects) {
				t.Errorf("on %v, part %d of %v sticks out of %v, or touches another", size, i, parts, body)
			}
		}
		width, height := extent(body)
		within(t, "the share of the body that is used", used/width/height, 0.95, 0.05)
		within(t, "the least margin, in mm", l.inside.Min[0]/pixelsInPoint/72*25.4, 12, 3)

		found, boxes := map[string]orb.Bound{}, []orb.Bound{}
		for _, w := range wordBoxes.FindAllStringSubmatch(string(through(t, sheetOf(t, m, sheet), "pdftotext", "-bbox",
			"-", "-")), -1) {
			at := func(i int) float64 {
				v, _ := strconv.ParseFloat(w[i], 64)
				return v * pixelsInPoint
			}
			b := orb.Bound{Min: orb.Point{at(1), at(2)}, Max: orb.Point{at(3), at(4)}}
			b = b.Pad(-math.Min(at(3)-at(1), at(4)-at(2)) / 8)
			if !holds(l.inside.Pad(3*l.unit), b) || slices.ContainsFunc(boxes, b.Intersects) ||
				b.Intersects(l.frame) != (w[5] == "Named") {
				t.Errorf("on %v, %q in %v covers something, or is out of place", size, w[5], b)
			}
			found[w[5]], boxes = b, append(boxes, b)
		}
		for word, column := range map[string]int{
			"Period": 0, "Mill": 0, "Scale": 0, "N": 0, "income": 1, "Volume": 2, "C": 2,
		} {
			if !holds(l.columns[min(column, len(l.columns)-1)], found[word]) {
				t.Errorf("on %v, %q is in %v, and the columns are %v", size, word, found[word], l.columns)
			}
		}
		if found["First"].Min[1] < foot || found["Last"].Min[1] < found["First"].Max[1] || found["Named"].IsZero() {
			t.Errorf("on %v the words are at %v", size, found)
		}
	}
}
