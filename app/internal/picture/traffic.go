package picture

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"greenup/canvas"
	"greenup/internal/words"
)

// trafficStrokes run from the least wood carried to the most, in colours that the periods' ramp does not have.
var trafficStrokes = []canvas.Stroke{
	{Colour: canvas.RGB(0xffffff), Width: 0.8}, {Colour: canvas.RGB(0xffd9a8), Width: 1.3},
	{Colour: canvas.RGB(0xff9a4d), Width: 1.9}, {Colour: canvas.RGB(0xe8542a), Width: 2.6},
	{Colour: canvas.RGB(0xa3161b), Width: 3.4},
}

// LegChart shows the wood that goes over a leg in each period.
func (p Plan) LegChart(leg int) canvas.Chart {
	c := p.periodChart(p.Units.Label("Wood carried (m³)"))
	c.Series = []canvas.Series{{Y: p.Evaluated().Evaluation.Traffic(p.Problem)[leg], Colours: p.periodColours()}}
	return c
}

func (p Plan) periodColours() []color.RGBA {
	colours := make([]color.RGBA, p.Problem.Periods)
	for t := range colours {
		colours[t] = canvas.PeriodColour(t+1, len(colours))
	}
	return colours
}

// roadsByTraffic draws legs by the wood that they carry. All periods share one scale, so that playback's legend holds
// still.
func (s *styler) roadsByTraffic() {
	shown, most := make([]float64, len(s.Problem.Legs)), 0.0
	for l, traffic := range s.Evaluation.Traffic(s.Problem) {
		if s.view.Period > 0 {
			shown[l], most = traffic[s.view.Period-1], max(most, slices.Max(traffic))
		} else {
			shown[l] = floats.Sum(traffic)
			most = max(most, shown[l])
		}
	}
	tops := trafficTops(most)
	for l, volume := range shown {
		if class, _ := slices.BinarySearch(tops, volume); volume > 0 {
			s.style.Strokes[l] = trafficStrokes[class]
		} else {
			s.style.Strokes[l] = canvas.Stroke{Colour: s.unbuilt, Dashed: true}
		}
	}
	for class := len(tops); class >= 0 && most > 0; class-- {
		stroke, text := trafficStrokes[class], s.trafficText(tops, class)
		s.style.Legend.Entries = append(s.style.Legend.Entries,
			canvas.Entry{Text: text, Colour: stroke.Colour, Symbol: canvas.SymbolRoad, Width: stroke.Width})
	}
	if len(shown) > 0 && (s.view.Period > 0 || slices.Contains(shown, 0)) {
		s.explain("Carries no wood", s.unbuilt, canvas.SymbolDashed)
	}
}

// trafficTops returns the most that each class but the last holds: round figures, each about three times the one
// before.
func trafficTops(most float64) (tops []float64) {
	if most <= 0 {
		return nil
	}
	for power := math.Floor(math.Log10(most)); len(tops) < len(trafficStrokes)-1; power-- {
		for _, top := range []float64{3 * math.Pow(10, power), math.Pow(10, power)} {
			if top < 0.8*most && len(tops) < len(trafficStrokes)-1 {
				tops = slices.Insert(tops, 0, top)
			}
		}
	}
	return tops
}

func (s *styler) trafficText(tops []float64, class int) string {
	number := func(v float64) string { return words.Number(v, max(0, -int(math.Floor(math.Log10(v)+1e-9)))) }
	switch unit := s.Units.Label(" m³"); class {
	case len(tops):
		return "Carries over " + number(tops[class-1]) + unit
	case 0:
		return "Up to " + number(tops[0]) + unit
	default:
		return number(tops[class-1]) + " to " + number(tops[class]) + unit
	}
}
