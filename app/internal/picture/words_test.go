package picture

import (
	"bytes"
	"fmt"
	"image/gif"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"greenup/app/internal/units"
	"greenup/canvas"
	"greenup/geo/layer"
	"greenup/internal/testkit/testenv"
	"greenup/solve"
	"greenup/solve/estate"
	"greenup/solve/optimize"
)

func legendOf(s canvas.Style) string {
	texts := []string{s.Legend.Title}
	for _, e := range s.Legend.Entries {
		texts = append(texts, e.Text)
	}
	return strings.Join(texts, "|")
}

// roadMeanings reads each leg through the legend.
func roadMeanings(s canvas.Style) string {
	var texts []string
	for _, stroke := range s.Strokes {
		entries := slices.Concat(s.Legend.Ramp, s.Legend.Entries)
		at := slices.IndexFunc(entries, func(e canvas.Entry) bool { return e.Colour == stroke.Colour })
		texts = append(texts, entries[at].Text)
	}
	return strings.Join(texts, "|")
}

func plotted(c canvas.Chart) string {
	text := c.Title
	for _, s := range c.Series {
		text += fmt.Sprintf("; %s%.4g", s.Name, s.Y)
	}
	return text
}

func TestTheLegendHoldsJustWhatEachViewShows(t *testing.T) {
	p := row()
	p.Calendar, p.Problem.Legs[0].Cost = Calendar{2030, 10}, 0
	p.Schedule = estate.ScheduleFrom(solve.Schedule{0, 1, 3, 0, 0, 0})
	const stages, roads = "|Being cut|Greening up|Regrown|Standing|Reserved", "|Existing road|Road built|Road not built"
	const unbuilt = "|Road not built|Road not built|Road not built"
	for _, c := range []struct {
		view         View
		legend, legs string
	}{
		{
			View{Graph: true}, "Harvest year|Not cut|Reserved|Existing road|Road, by period built|Road not built|" +
				"Neighbours", "Existing road|2030|2050" + unbuilt,
		},
		{View{Period: 2}, "Period 2 (2040) of 4" + stages + roads, "Existing road|Road built|Road not built" + unbuilt},
		{View{Period: 9, HideRoads: true}, "Period 4 (2060) of 4" + stages, ""},
		{
			View{Ages: true}, "Age in period 1 (2030)|0–19|20–39|40–59|60–79|80–99|100–119|120–139|140+" + roads,
			"Existing road|Road built|Road built" + unbuilt,
		},
		{
			View{Theme: &Theme{Title: "T", Classes: strings.Fields("a a a a a a")}}, "T|a" + roads,
			"Existing road|Road built|Road built" + unbuilt,
		},
		{View{Traffic: true}, "Harvest year|Not cut|Reserved|Carries over 100 m³|30 to 100 m³|10 to 30 m³|" +
			"3 to 10 m³|Up to 3 m³|Carries no wood",
			"Carries over 100 m³|Carries over 100 m³|30 to 100 m³" + strings.Repeat("|Carries no wood", 3)},
	} {
		s := p.Style(c.view)
		testenv.Prints(t, legendOf(s), c.legend)
		testenv.Prints(t, roadMeanings(s), c.legs)
	}
	testenv.Prints(t, meanings(p.Style(View{Ages: true, Period: 3})), "100–119|20–39|0–19|100–119|100–119|100–119")
	p.Schedule = nil
	testenv.Prints(t, legendOf(p.Style(View{Period: 1})), "Period 1 (2030) of 4"+stages+roads)
	testenv.Prints(t, legendOf(p.Style(View{Traffic: true})), "Harvest year|Not cut|Reserved|Carries no wood")
}

func TestTheBackdropAddsToTheLegendAndFadesWhatSaysLittle(t *testing.T) {
	p := row()
	stack := Stack{Layers: []canvas.Layer{{Kind: canvas.BlockLayer}}, Entries: []canvas.Entry{{Text: "Lakes"}},
		NoRoads: true, NoMills: true}
	p.Backdrop = Backdrop{NotForest: 1, Stack: func(bool) Stack { return stack }}
	s := p.Style(View{HideViolations: true})
	var faint []bool
	for _, fill := range s.Fills {
		faint = append(faint, fill.Faint)
	}
	testenv.Prints(t, fmt.Sprint(legendOf(s), faint, s.NoMills),
		"Harvest period|Not cut|Reserved|Not forest|Lakes[false false false false true false true] true")
	stack.Layers[0].Kind = canvas.RoadLayer
	testenv.Prints(t, legendOf(p.Style(View{HideViolations: true})), "|Lakes")
}

func TestAViolationWithNoBorderIsALinkOrADot(t *testing.T) {
	p, corner := row(), orb.LineString{{300, 0}, {300, 0}}
	p.Schedule, p.Borders = estate.ScheduleFrom(solve.Schedule{1, 1, 1, 1, 0, 0}), []orb.MultiLineString{{corner}, nil}
	lines, at := p.Style(View{}).Lines, p.Map.Anchor
	if !lines[1].Path.Equal(orb.MultiLineString{{at(1), at(2)}, {at(2), at(3)}}) ||
		!lines[2].Path.Equal(orb.MultiLineString{corner}) {
		t.Errorf("the lines are %+v", lines)
	}
	p.Problem.Adjacency.MaxOpening, p.Schedule = 15, estate.ScheduleFrom(solve.Schedule{1, 1, 0, 1, 0, 0})
	s := p.Style(View{Period: 1, HideViolations: true, Selected: []int{4}})
	if len(s.Outlines) != 3 || s.Outlines[0].OnTop || s.Labels[0].Room != 0 || math.Abs(s.Labels[1].Room-400) > 50 ||
		len(p.Style(View{HideViolations: true}).Outlines) != 0 {
		t.Errorf("the outlines are %v, and the labels %v", s.Outlines, s.Labels)
	}
}

func TestALayerShowsItsLinesAndPointsInTheirColours(t *testing.T) {
	l := Layer{Shapes: []layer.Parts{{Lines: []orb.LineString{{{0, 0}, {1, 1}}}}, {Points: []orb.Point{{2, 2}}}}}
	s := l.Style(View{Selected: []int{1}, Theme: &Theme{Classes: []string{"a", "b"}}})
	if line, dot := s.Lines[0], s.Lines[1]; line.Colour != s.Fills[0].Colour || dot.Colour != s.Outlines[0].Colour ||
		dot.Width < 4*line.Width {
		t.Errorf("%+v", s)
	}
	if s := l.Style(View{}); s.Outlines != nil || s.Lines[0].Colour != s.Lines[1].Colour || legendOf(s) != "" {
		t.Errorf("%+v", s)
	}
}

func TestNumbersAreClassedAndWrittenFinelyEnough(t *testing.T) {
	for texts, want := range map[string]string{
		"1 2 3 4 5 6 7 8":            "1|2|3|4|5|6|7|8",
		"1 2 3 4 5 6 7 8 x":          "1|2|3|4|5|6|7|8|x",
		"1 2 3 4 5 6 7 8 9 10 11 12": "1 to 2|3 to 4|5 to 6|7 to 8|9 to 10|11 to 12",
		"50.1 50.2 50.3 50.4 50.5 50.6 50.7 50.8 50.9": "50.100|50.200 to 50.300|50.400|50.500 to 50.600|50.700|" +
			"50.800 to 50.900",
		"a b c d e f g h i j k k l l": "a|b|c|d|e|f|g|h|k|l|2 others",
	} {
		l := Layer{Shapes: make([]layer.Parts, len(strings.Fields(texts)))}
		testenv.Prints(t, legendOf(l.Style(View{Theme: ThemeOf("", strings.Fields(texts))})), "|"+want)
	}
	for difference, want := range map[float64]string{
		0: "1,234 m³", 25: "1,234 m³", -2: "1,234.4 m³", 0.05: "1,234.432 m³", 1e-9: "1,234.4321 m³",
	} {
		testenv.Prints(t, Amount(units.System{}, estate.Cut(estate.Volume), 1234.4321, difference), want)
	}
}

func TestChartsPlotWhatTheyAreNamedFor(t *testing.T) {
	p := row()
	p.Problem.Upkeep, p.Calendar = []float64{1, 0, 0, 0, 0, 0}, Calendar{2030, 2.5}
	p.Problem.Targets = []estate.Target{
		{
			Name: "wish", Measure: estate.Cut(estate.Volume), First: 1, Last: 2, Min: 150, Max: math.Inf(1), Wish: true,
			Penalty: 1,
		},
		{Name: "a.cap", Measure: estate.Cut(estate.Volume), First: 2, Last: 4, Min: 10, Max: 120},
		{Name: "seen", Measure: estate.Cut(estate.Area), First: 1, Last: 4, Min: math.Inf(-1), Max: math.Inf(1)},
	}
	p = p.Evaluated()
	for want, chart := range map[string]canvas.Chart{
		"Volume cut (m³); Missed[200 100 0 100]; At least[NaN 10 10 10]; At most[NaN 120 120 120]": p.VolumeChart(0),
		"Wish (m³); Missed[200 100 0 100]; At least[150 150 NaN NaN]":                              p.TargetChart(0, 0),
		"Seen (ha); [18 9 0 9]": p.TargetChart(2, 0),
		"Present value; Margin[200 100 0 100]; Road cost[40 0 0 0]; Upkeep[10 10 0 10]": p.MoneyChart(),
		"Area treated (ha); clearcut[18 9 0 9]":                                         p.TreatmentChart(),
		"Volume (m³); [100 0 0 0]; clearcut[0 100 0 0]":                                 p.BlockChart(1),
		"Wood carried (m³); [100 0 0 100]":                                              p.LegChart(2),
		"Volume cut (m³); [200 100 0 100]":                                              p.ProductCharts()[len(p.ProductCharts())-1],
		"T; [1]; Bound[2]":                                                              BarChart("T", nil, []float64{1}, []float64{2}),
		"Elevation (ft); [100 200]":                                                     ProfileChart([]float64{0, 1}, []float64{30.48, 60.96}, units.System{US: true}),
	} {
		testenv.Prints(t, plotted(chart), want)
	}
	testenv.Prints(t, fmt.Sprint(p.VolumeChart(0).Labels, p.VolumeChart(0).Marked, Treated(p.Problem, p.Schedule)),
		"[2030 2032.5 2035 2037.5] [] [2 1 0 1]")
	testenv.Prints(t, []string{TargetName(&p.Problem.Targets[1], 0), Aim(p.Problem), Aim(row().Problem), Aim(nil)},
		"[a.cap Net income less penalties Net income Net income]")
	testenv.Prints(t, p.PriceChart(0, 0).Empty, "Solve to find its price")
	p.Prices = [][][]float64{{{0, 2, 0, 0}}, {{0, 0, 0, 0}}, nil}
	testenv.Prints(t, []string{plotted(p.PriceChart(0, 0)), p.PriceChart(1, 0).Empty, p.PriceChart(2, 0).Empty},
		"[Price of one more m³; [0 2 0 0] It does not hold the plan back It has no limit to price]")
}

func TestAFrontierIsKeyedByItsViolationsAndChargesNoUnevenness(t *testing.T) {
	p := row().Problem
	p.Impose(solve.Rules{Greenup: 2, UnevenWeight: 1})
	var points []optimize.EstatePoint
	for _, s := range []solve.Schedule{{1, 1, 1, 1, 0, 0}, {1, 0, 0, 0, 0, 0}, {1, 1, 0, 0, 0, 0}, {1, 1, 1, 0, 0, 0}} {
		points = append(points, optimize.EstatePoint{Evaluation: estate.Evaluate(p, estate.ScheduleFrom(s))})
	}
	c := FrontierChart(p, units.System{}, points, 0)
	testenv.Prints(t, plotted(c), "Net income; [360 90 180 270]; 0 violations[]; 1 violation[]; 3 violations[]")
	colours := c.Series[0].Colours
	if c.Series[1].Colour != colours[1] || c.Series[3].Colour != colours[0] || colours[1].G >= colours[2].G ||
		colours[2].G >= colours[3].G || colours[3].G >= colours[0].G {
		t.Errorf("the fewer the violations, the darker: %v", colours)
	}
	p.Aim = &estate.Aim{Negated: true}
	testenv.Prints(t, []float64{Shown(p, -3), Shown(p, 0), Shown(nil, -3)}, "[3 0 -3]")
}

func TestALargePictureHasLargerText(t *testing.T) {
	p := row()
	for size, want := range map[[2]int]float64{{600, 400}: 1, {2400, 2400}: 2, {9000, 2400}: 3, {20_000, 100}: 0} {
		if v, err := frame(p.Map, canvas.Legend{}, size[0], size[1]); v.Scale != want || (err != nil) != (want == 0) {
			t.Errorf("%v has the scale %g: %v", size, v.Scale, err)
		}
	}
	var out bytes.Buffer
	err := p.WriteGIF(&out, View{}, 40, 30)
	if g, _ := gif.DecodeAll(&out); err != nil || fmt.Sprint(g.Delay) != "[90 90 90 180]" {
		t.Errorf("the last frame must linger: %v, %v", g.Delay, err)
	}
}
