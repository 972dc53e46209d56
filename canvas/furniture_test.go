package canvas

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
)

// viewOf shows a metre in each pixel of an ordinary display, with the origin at the bottom left.
func viewOf(width, height, scale float64) Viewport {
	return Viewport{orb.Point{width / 2, height / 2}, 1 / scale, int(width * scale), int(height * scale), scale}
}

func furnish(v Viewport, draw func(furniture)) (drawn marks) {
	draw(furniture{&drawn, paper, v, v.Scale})
	return drawn
}

func fullLegend() Legend {
	legend := Legend{Title: "Period", Note: "A note that is much too long to stand on one line"}
	for i := range 12 {
		legend.Ramp = append(legend.Ramp, Entry{Text: fmt.Sprint(2001 + i), Colour: RGB(uint32(0x100 + i))})
	}
	for i := range symbolMill {
		legend.Entries = append(legend.Entries,
			Entry{Text: fmt.Sprint("Entry ", i), Colour: RGB(0xa0a000 + uint32(i)), Symbol: i})
	}
	return legend
}

var milled = NewMap(squares(4), nil, []orb.Point{{300, 80}})

func TestFurnitureIsTheSameAtEveryScale(t *testing.T) {
	style := &Style{
		Legend: fullLegend(), Layers: []Layer{{Credit: "© One"}, {Credit: "© Two"}, {Credit: "© One"}},
		Labels:   []Label{{At: orb.Point{300, 200}, Text: "B1", Room: 25}},
		Captions: []Label{{At: orb.Point{400, 250}, Text: "A\nB"}},
	}
	sameAtEveryScale(t, func(out surface, s float64) { drawFurniture(out, milled, viewOf(560, 400, s), style) })
	var all marks
	drawFurniture(&all, milled, viewOf(560, 400, 2), style)
	all.legible(t, sizeOf(1120, 800))
	for text, corner := range map[string]orb.Point{
		"Period": {0, 0}, "N": {1120, 0}, "© One · © Two": {0, 800}, "100 m": {1120, 800},
	} {
		within(t, text+"'s distance from its corner", planar.Distance(all.saying(t, text).points[0], corner), 75, 70)
	}
	upper, lower := all.saying(t, "A"), all.saying(t, "B")
	if upper.x() != 800 || math.Abs(upper.y()+lower.y()-2*300) > 0.01 || upper.y() > lower.y() || lower.y() > 330 {
		t.Errorf("the caption's lines are at %v and %v", upper.points, lower.points)
	}
}

func TestASmallMapHasLessFurniture(t *testing.T) {
	style := &Style{Legend: Legend{Title: "Key", Entries: []Entry{{Text: "Cut"}}},
		Layers: []Layer{{Credit: strings.Repeat("c", 99)}}}
	for size, want := range map[orb.Point]string{
		{370, 130}: "Key Cut Mill 100 m c… N", {350, 130}: "100 m c… N", {190, 130}: "c…", {370, 110}: "c…",
	} {
		var all marks
		drawFurniture(&all, milled, viewOf(size[0], size[1], 2), style)
		all.legible(t, sizeOf(2*size[0], 2*size[1]))
		if got := strings.Join(all.wording(),
			" "); string(slices.Compact([]rune(got))) != string(slices.Compact([]rune(want))) {
			t.Errorf("a map of %v says %q, want %q", size, got, want)
		}
	}
}

func TestTheScaleBarIsAsLongAsItSays(t *testing.T) {
	for _, c := range []struct {
		resolution float64
		feet       bool
		says       string
		metres     float64
	}{
		{1, false, "200 m", 200}, {2, false, "500 m", 500}, {5, false, "1 km", 1000}, {0.001, false, "0.2 m", 0.2},
		{1, true, "500 ft", 152.4}, {15, true, "2 mi", 3218.688},
	} {
		var left float64
		all := furnish(Viewport{Resolution: c.resolution, Width: 800, Height: 600, Scale: 2},
			func(f furniture) { left = f.scaleBar(c.feet) })
		plate, bar, label := all[0], all[1], all.saying(t, c.says)
		within(t, c.says, (bar.points[2][0]-bar.points[1][0])*c.resolution, c.metres, 1e-6)
		within(t, "the label's middle", label.x(), bar.x(), 0.01)
		within(t, "the plate's middle", plate.x(), bar.x(), 0.01)
		within(t, "the left edge", left, plate.ink().Min[0], 0.01)
		all[1:].legible(t, plate.ink())
		if ends := bar.points; ends[0][1] != ends[3][1] || ends[0][1] >= ends[1][1] || label.ink().Max[1] > ends[1][1] {
			t.Errorf("the bar is %v, and its label in %v", ends, label.ink())
		}
	}
}

func TestTheArrowPointsNorthAndTheMillIsInItsDot(t *testing.T) {
	at := orb.Point{100, 200}
	arrow := func(turn float64) marks {
		return furnish(viewOf(300, 300, 2), func(f furniture) { f.northArrow(at, turn) })
	}
	upright := arrow(0)
	if tip, letter := upright[0].points[0], upright.saying(t, "N"); tip[0] != 100 || letter.x() != 100 ||
		tip[1] > 190 || letter.ink().Max[1] > tip[1] {
		t.Errorf("the tip is at %v, and N in %v", tip, letter.ink())
	}
	for i, turned := range arrow(math.Atan2(3, 4)) {
		for j, p := range turned.points {
			x, y := upright[i].points[j][0]-at[0], upright[i].points[j][1]-at[1]
			within(t, "a turned corner's error",
				planar.Distance(p, orb.Point{at[0] + 0.8*x - 0.6*y, at[1] + 0.6*x + 0.8*y}), 0, 1e-9)
		}
	}
	mill := furnish(viewOf(300, 300, 2), func(f furniture) { f.mill(at, 2) })
	chimney := slices.MinFunc(mill[2].points, func(a, b orb.Point) int { return int(a[1] - b[1]) })
	if mill[2:].legible(t, mill[1].ink()); mill[0].width <= mill[1].width || chimney[0] < at[0] ||
		len(mill[2].points) != 8 {
		t.Errorf("the mill is %+v", mill)
	}
}

func TestALabelNeedsRoomAndGivesWayToAnEarlierOne(t *testing.T) {
	width := lettering{size: 2 * labelSize}.width("Second") / 2 // in metres
	for second, want := range map[Label]bool{
		{At: orb.Point{100 + width + 12, 50}}: true, {At: orb.Point{100 + width, 50}}: false,
		{At: orb.Point{100 - width - 12, 50}}: true, {At: orb.Point{100 - width, 50}}: false,
		{At: orb.Point{100, 68}}: true, {At: orb.Point{100, 61}}: false, {At: orb.Point{100, 32}}: true,
		{At: orb.Point{100, 39}}:                  false,
		{At: orb.Point{200, 20}, Room: width + 5}: true, {At: orb.Point{200, 20}, Room: width + 3}: false,
		{At: orb.Point{305, 20}}: true, {At: orb.Point{315, 20}}: false,
	} {
		second.Text = "Second"
		all := furnish(viewOf(300, 100, 2), func(f furniture) {
			f.labels([]Label{{At: orb.Point{100, 50},
				Text: "Second"}, second})
		})
		if (len(all) == 2) != want || all[0].points[0] != (orb.Point{200, 100}) {
			t.Errorf("%+v: the labels are %+v", second, all)
		}
	}
}

func legendOn(m *Map, legend Legend, height float64) marks {
	v := viewOf(500, height, 2)
	return furnish(v, func(f furniture) { f.legend(newLegendBox(m, v, legend, true)) })
}

func TestALegendHoldsItsRowsEvenly(t *testing.T) {
	legend := fullLegend()
	all := legendOn(milled, legend, 400)
	frame, card, inside := all[0].ink(), all[1].ink(), all[2:]
	inside.legible(t, card.Pad(-8))
	if frame != card.Pad(1) || card.Max[0]-inside.ink().Max[0] > 24 || card.Max[1]-inside.ink().Max[1] > 30 {
		t.Errorf("the frame %v and the card %v are loose round %v", frame, card, inside.ink())
	}
	rows := inside.texts().where(func(m mark) bool { return m.letters.align == 0 })[1:]
	if got := strings.Join(rows[len(legend.Entries):].wording(), " "); got != "Mill "+legend.Note {
		t.Errorf("it ends with %q", got)
	}
	for i, row := range rows {
		within(t, "a row's level", row.y(), rows[0].y()+float64(2*legendRow*i), 0.01)
		if row.colour != paper.ink { // the note
			within(t, "the note's left side", row.ink().Min[0], all.saying(t, "Period").ink().Min[0], 0.01)
			continue
		}
		sample := inside.where(func(m mark) bool { return m.kind != "text" && math.Abs(m.y()-row.y()) < legendRow })
		for _, part := range sample {
			within(t, row.words+": a part's level", part.y(), row.y(), 1.3)
		}
		width, _ := extent(sample.ink())
		within(t, row.words+": the sample's width", width, 35, 3.1)
		within(t, row.words+": its distance from the text", row.ink().Min[0]-sample.ink().Center()[0], 31, 1.1)
		if i < len(legend.Entries) && len(sample.shapes(legend.Entries[i].Colour)) != 1 {
			t.Errorf("%s has the sample %+v", row.words, sample)
		}
	}
	swatch := all.shapes(legend.Entries[SymbolHatched].Colour)[0]
	stripes := all.shapes(hatchColour(swatch.colour))
	if stripes.legible(t, swatch.ink().Pad(1)); len(stripes) != 2 ||
		all.shapes(mix(swatch.colour, paper.faint, 0.6))[0].ink() != swatch.ink().Pad(1) {
		t.Errorf("the hatched sample has the stripes %+v, or no even edge", stripes)
	}
}

func TestARampIsUnbrokenAndLabelsWhatFits(t *testing.T) {
	for count, want := range map[int]string{
		3: "[2001 2002 2003]", 6: "[2001 2004 2006]", 12: "[2001 2005 2010]", 40: "[2001 2020 2040]",
	} {
		var ramp []Entry
		for i := range count {
			ramp = append(ramp, Entry{Text: fmt.Sprint(2001 + i), Colour: RGB(uint32(i))})
		}
		all := furnish(viewOf(300, 300, 2), func(f furniture) { f.ramp(ramp, 40, 100, 300) })
		all.legible(t, orb.Bound{Min: orb.Point{40, 88}, Max: orb.Point{340, 142}})
		for i, e := range ramp {
			strip := all.shapes(e.Colour)[0].ink()
			within(t, "a colour's left side", strip.Min[0], 40+300*float64(i)/float64(count), 0.5)
			within(t, "a colour's right side", strip.Max[0], 40+300*float64(i+1)/float64(count), 0.5)
			for _, label := range all.where(func(m mark) bool { return m.words == e.Text }) {
				if b, x := label.ink(), strip.Center()[0]; x < b.Min[0] || x > b.Max[0] || b.Min[1] < strip.Max[1] {
					t.Errorf("%s is in %v, and its colour in %v", e.Text, b, strip)
				}
			}
		}
		if got := fmt.Sprint(all.wording()); got != want {
			t.Errorf("%d colours are labelled %s", count, got)
		}
	}
}

func TestALegendIsCutToFitAndTheMapMakesRoomForIt(t *testing.T) {
	long := strings.Repeat("wide ", 30)
	legend := Legend{Title: long, Entries: slices.Repeat([]Entry{{Text: long}}, 10)}
	for height, want := range map[float64]string{230: "", 215: "and 2 more", 130: "and 7 more"} {
		all := legendOn(NewMap(nil, nil, nil), legend, height)
		all.legible(t, sizeOf(2*(legendWidest+3*legendMargin), 2*(height-legendMargin)))
		texts := all.wording()
		if last := texts[len(texts)-1]; strings.HasPrefix(last, "and") != (want != "") || want != "" && last != want ||
			all[2].ink().Max[0] < 400 {
			t.Errorf("in a height of %g it says %q", height, texts)
		}
	}
	if ramped := legendOn(milled, fullLegend(), 160); !slices.Contains(ramped.wording(), "and 6 more") {
		t.Errorf("under a ramp it says %q", ramped.wording())
	}
	v := milled.Fit(viewOf(500, 300, 2), legend)
	left, _ := v.ToPixel(milled.Bound().Min)
	right, _ := v.ToPixel(milled.Bound().Max)
	edge := legendOn(milled, legend, 300)[1].ink().Max[0]
	within(t, "the margin beside the legend", left-edge, 0.04*(1000-edge), 1)
	within(t, "the margin at the right", 1000-right, 0.04*(1000-edge), 1)
}

func TestTextIsShortenedAndWrappedToItsRoom(t *testing.T) {
	l := lettering{size: 20}
	for room, want := range map[string]string{"green-up": "green-up", "gree…": "gree…", "…": "…"} {
		if got := l.shorten("green-up", l.width(room)+0.01); got != want {
			t.Errorf("in the room of %q it is %q", room, got)
		}
	}
	if got := l.wrap("1 2 3 4567890 1", l.width("123")+0.01); !slices.Equal(got,
		[]string{"1 2", "3", "456", "789", "0 1"}) {
		t.Errorf("the lines are %q", got)
	}
	var all marks
	end := paragraph(&all, orb.Point{10, 50}, l.width("11 22")+0.01, "11 22 33 44 55 66 77", l, 2)
	all.legible(t, orb.Bound{Min: orb.Point{10, 50}, Max: orb.Point{70, end}})
	if got := fmt.Sprint(all.wording()); got != "[11 22 33 …]" || end != 102 {
		t.Errorf("two lines say %s, and end at %g", got, end)
	}
}
