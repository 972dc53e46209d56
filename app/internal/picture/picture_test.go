package picture

import (
	"bytes"
	"errors"
	"image/gif"
	"image/png"
	"io"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/paulmach/orb"

	"greenup/app/internal/units"
	"greenup/canvas"
	"greenup/internal/testkit/maptest"
	"greenup/solve"
	"greenup/solve/estate"
	"greenup/solve/optimize"
)

// row is six blocks in a line along one road. The first two break green-up,
// the fifth is left standing and the last is reserved.
func row() Plan {
	problem := &solve.Problem{Periods: 4, PeriodYears: 10, Rules: solve.Rules{Greenup: 2}}
	p := Plan{
		Map:      canvas.NewMap(maptest.Grid(6, 1)),
		IDs:      []string{"<a>", "b", "c", "d", "e", "f"},
		Schedule: estate.ScheduleFrom(solve.Schedule{1, 2, 4, 1, 0, 0}),
	}
	for b := range 6 {
		values := []float64{100, 100, 100, 100}
		problem.Blocks = append(problem.Blocks, solve.Block{Volume: values, Margin: values, Leg: b, Area: 9, Age: 80, Reserved: b == 5})
		problem.Legs = append(problem.Legs, solve.Leg{Parent: b - 1, Cost: 10})
		if x := float64(b * maptest.Side); b > 0 {
			problem.Pairs = append(problem.Pairs, solve.Pair{A: b - 1, B: b})
			p.Borders = append(p.Borders, orb.MultiLineString{{{x, 0}, {x, maptest.Side}}})
		}
	}
	p.Problem = estate.From(problem)
	return p
}

// meanings reads each block's fill through the legend, as a person would.
func meanings(s canvas.Style) string {
	var texts []string
	for _, fill := range s.Fills {
		text := "?"
		for _, e := range slices.Concat(s.Legend.Ramp, s.Legend.Entries) {
			if e.Colour == fill.Colour && (e.Symbol == canvas.SymbolFill && !fill.Hatched || e.Symbol == canvas.SymbolHatched && fill.Hatched) {
				text = e.Text
			}
		}
		texts = append(texts, text)
	}
	return strings.Join(texts, "|")
}

func TestTheLegendExplainsEveryBlock(t *testing.T) {
	for want, view := range map[string]View{
		"1|2|4|1|Not cut|Reserved":                                                                     {},
		"Greening up|Being cut|Standing|Greening up|Standing|Reserved":                                 {Period: 2},
		"Regrown|Greening up|Standing|Regrown|Standing|Reserved":                                       {Period: 3, Dark: true},
		"Cut earlier|Same period|Cut later|Cut only in this plan|Cut only in the other|Cut in neither": {Compare: estate.ScheduleFrom(solve.Schedule{2, 2, 1, 0, 3, 0})},
		"1,200|5|No value|5|40|No value":                                                               {Theme: &Theme{Numbers: []float64{1200, 5, math.NaN(), 5, 40}}},
		"pine|fir|No value|pine|fir|fir":                                                               {Theme: &Theme{Classes: []string{"pine", "fir", "", "pine", "fir", "fir"}}},
		"No value|No value|No value|No value|No value|No value":                                        {Theme: &Theme{}},
	} {
		if got := meanings(row().Style(view)); got != want {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
}

func TestThemesGroupManyValues(t *testing.T) {
	var numbers []float64
	var names []string
	for i := range 60 {
		numbers, names = append(numbers, float64(60-i)), append(names, string(rune('a'+i%13)))
	}
	classes, places := classifyNumbers(numbers)
	if len(classes) != 6 || classes[places[0]].text != "51 to 60" || classes[places[50]].text != "1 to 10" {
		t.Errorf("classes %v, places %v", classes, places)
	}
	classes, places = classifyNames(names)
	if classes[places[0]].text != "a" || classes[places[12]].text != "3 others" {
		t.Errorf("classes %v, places %v", classes, places)
	}
}

func TestRoadsAppearAsTheyAreBuilt(t *testing.T) {
	p := row()
	p.Schedule = estate.ScheduleFrom(solve.Schedule{1, 0, 3, 0, 0, 0})
	p.Problem.Legs[5].Cost = 0
	for period, want := range map[int][]bool{0: {false, false, false, true, true, false}, 2: {false, true, true, true, true, false}} {
		var dashed []bool
		for _, stroke := range p.Style(View{Period: period}).Strokes {
			dashed = append(dashed, stroke.Dashed)
		}
		if !slices.Equal(dashed, want) {
			t.Errorf("period %d: dashed %v, want %v", period, dashed, want)
		}
	}
	if p.Style(View{HideRoads: true}).Strokes != nil {
		t.Error("hidden roads are drawn")
	}
}

func TestViolationsFollowTheSharedBorder(t *testing.T) {
	p := row()
	for _, c := range []struct {
		view View
		want orb.MultiLineString
	}{{View{}, p.Borders[0]}, {View{Period: 2}, p.Borders[0]}, {View{Period: 3}, nil}, {View{HideViolations: true}, nil}} {
		var got orb.MultiLineString
		for _, line := range p.Style(c.view).Lines {
			if line.Colour == tonesFor(false).broken {
				got = append(got, line.Path...)
			}
		}
		if !got.Equal(c.want) {
			t.Errorf("%+v: red along %v, want %v", c.view, got, c.want)
		}
	}
}

func TestOpeningsAndLocksAreMarked(t *testing.T) {
	p, colours := row(), tonesFor(false)
	p.Problem.Adjacency.MaxOpening = 15
	p.Problem.Blocks[2].Lock = 4
	oversized, lone := canvas.Outline{Blocks: []int{0, 1}, Colour: colours.broken, OnTop: true}, canvas.Outline{Blocks: []int{3}, Colour: colours.ink}
	for period, want := range map[int][]canvas.Outline{0: {oversized}, 2: {oversized, lone}} {
		s := p.Style(View{Period: period})
		if !reflect.DeepEqual(s.Outlines, want) || s.Labels[0].Text != "18.0 ha" || !s.Fills[2].Hatched {
			t.Errorf("period %d: outlines %v, labels %v, locked fill %v", period, s.Outlines, s.Labels, s.Fills[2])
		}
	}
}

func TestFilesDecode(t *testing.T) {
	p := row()
	var asPNG, asSVG, asGIF bytes.Buffer
	if err := errors.Join(p.WritePNG(&asPNG, View{Graph: true}, 640, 400), p.WriteSVG(&asSVG, View{Labels: true}, 640, 400), p.WriteGIF(&asGIF, View{}, 640, 400)); err != nil {
		t.Fatal(err)
	}
	if img, err := png.Decode(&asPNG); err != nil || img.Bounds().Dx() != 640 {
		t.Errorf("PNG: %v", err)
	}
	if _, texts := maptest.ReadSVG(t, &asSVG); texts["<a>"] == 0 {
		t.Errorf("SVG texts: %v", texts)
	}
	if g, err := gif.DecodeAll(&asGIF); err != nil || len(g.Image) != 4 || bytes.Equal(g.Image[0].Pix, g.Image[1].Pix) {
		t.Errorf("the GIF is not four changing frames: %v", err)
	}
	if err := p.WritePNG(io.Discard, View{}, 0, 400); err == nil || !strings.Contains(err.Error(), "0 by 400") {
		t.Errorf("a width of 0 gives %v", err)
	}
}

func TestVolumeChartShowsPeriodsOutsideTheBand(t *testing.T) {
	p := row()
	p.Problem.Impose(solve.Rules{FlowBand: true, FlowTolerance: 0.5})
	c := p.VolumeChart(2)
	if !slices.Equal(c.Series[0].Y, []float64{200, 100, 0, 100}) || c.Band.Low != 50 || c.Band.High != 150 || !slices.Equal(c.Marked, []int{1}) {
		t.Errorf("chart %+v, band %+v", c, c.Band)
	}
	for i, colour := range c.Series[0].Colours {
		if (colour == red) != (i%2 == 0) {
			t.Errorf("period %d is %v", i+1, colour)
		}
	}
}

func TestOtherChartsPlotThePlan(t *testing.T) {
	p := row()
	p.Problem.Impose(solve.Rules{Greenup: 2, OldAge: 80, OldShare: 0.4})
	if got := p.MoneyChart().Series[1].Y; !slices.Equal(got, []float64{40, 0, 0, 0}) {
		t.Errorf("road costs %v", got)
	}
	if got := p.Evaluated().TargetChart(0, 0).Series; got[0].Y[1] != 27 || got[0].Colours[1] == red || got[0].Colours[3] != red || math.Abs(got[1].Y[0]-21.6) > 1e-9 {
		t.Errorf("old forest %+v", got)
	}
	best := ProgressChart(nil, []optimize.Progress{{Objective: 9}, {Elapsed: time.Second, Objective: 7, Feasible: true}}).Series[1]
	if !math.IsNaN(best.Y[0]) || best.Y[1] != 7 || best.X[1] != 1 {
		t.Errorf("only legal plans should be plotted: %+v", best)
	}
	points := []optimize.EstatePoint{{Evaluation: &estate.Evaluation{NetIncome: 5}}, {Evaluation: p.Evaluated().Evaluation}}
	if got := FrontierChart(p.Problem, units.System{}, points, 1).Series[0]; got.X[1] != 200 || got.Y[1] != 360 || got.Colours[0] == got.Colours[1] {
		t.Errorf("frontier %+v", got)
	}
}

func TestThemeColoursLegsOnTheScaleOfBlocks(t *testing.T) {
	s := row().Style(View{Theme: &Theme{Numbers: []float64{1, 2, 3}, Legs: []float64{3, math.NaN()}, Missing: "Never pays"}})
	if s.Strokes[0].Colour != s.Fills[2].Colour || s.Strokes[0].Dashed || !s.Strokes[1].Dashed || !strings.HasSuffix(meanings(s), "|Never pays") {
		t.Errorf("strokes %v over %s", s.Strokes, meanings(s))
	}
}

func TestWordsOnTheMap(t *testing.T) {
	p := row()
	p.LeftOut = orb.MultiLineString{{{0, 0}, {500, 90}}}
	for _, bare := range []bool{false, true} {
		var out bytes.Buffer
		if err := p.WriteSVG(&out, View{Bare: bare, Captions: []string{"one\ntwo"}, Theme: &Theme{Note: "A remark"}}, 640, 400); err != nil {
			t.Fatal(err)
		}
		_, texts := maptest.ReadSVG(t, &out)
		for text, want := range map[string]bool{"one": true, "two": true, "N": !bare, "A remark": !bare, "Road left out": !bare} {
			if texts[text] > 0 != want {
				t.Errorf("bare %v: %q appears %d times", bare, text, texts[text])
			}
		}
	}
}

func TestChartsWithoutDataSaySo(t *testing.T) {
	for want, chart := range map[string]canvas.Chart{
		"\n":                    {},
		"No plan yet":           Plan{}.VolumeChart(0),
		"Solve to see progress": ProgressChart(nil, nil),
		"No trade-offs yet":     FrontierChart(row().Problem, units.System{}, nil, -1),
		"Nothing to show yet":   BarChart("", nil, nil, nil),
		"none legal":            BarChart("", []string{"a"}, []float64{math.NaN()}, nil),
	} {
		chart.Image(300, 150, 1, false)
		var out bytes.Buffer
		if err := chart.WriteSVG(&out, 300, 150, false); err != nil {
			t.Fatal(err)
		}
		if _, texts := maptest.ReadSVG(t, &out); texts[want] == 0 {
			t.Errorf("%q is not among %v", want, texts)
		}
	}
}

func TestAnEstatesChartsAddUp(t *testing.T) {
	p := row().Evaluated()
	if got := p.StockChart().Series[0].Y; !slices.Equal(got, []float64{400, 300, 300, 200}) {
		t.Errorf("growing stock %v", got)
	}
	var out bytes.Buffer
	if err := p.AgeChart().WriteSVG(&out, 260, 200, false); err != nil {
		t.Fatal(err)
	}
	_, texts := maptest.ReadSVG(t, &out)
	var hectares float64
	for _, class := range p.AgeChart().Series {
		if hectares += class.Y[3]; class.Name != "" && texts[class.Name] == 0 {
			t.Errorf("the key lacks %q", class.Name)
		}
	}
	if hectares != 54 {
		t.Errorf("the age classes hold %g ha", hectares)
	}
}
