package picture

import (
	"greenup/canvas"
	"greenup/solve"
)

var builtRoad, leftOutRoad = canvas.RGB(0xf0dcae), canvas.RGB(0xf2700f)

func (s *styler) roads() {
	s.style.Strokes = make([]canvas.Stroke, len(s.Problem.Legs))
	if t := s.view.Theme; t != nil && t.Legs != nil {
		s.roadsByTheme(t)
		return
	}
	if s.view.Traffic {
		s.roadsByTraffic()
		return
	}
	var anyExisting, anyBuilt, anyUnbuilt bool
	byPeriod := s.view.Period == 0 && s.view.Theme == nil && s.view.Compare == nil && !s.view.Ages
	for l, built := range s.Evaluation.BuildPeriods {
		switch {
		case s.Problem.Legs[l].Cost == 0:
			s.style.Strokes[l], anyExisting = canvas.Stroke{Colour: s.existing}, true
		case built == solve.Never || s.view.Period > 0 && built > s.view.Period:
			s.style.Strokes[l], anyUnbuilt = canvas.Stroke{Colour: s.unbuilt, Dashed: true}, true
		case byPeriod:
			s.style.Strokes[l], anyBuilt = canvas.Stroke{Colour: canvas.PeriodColour(built, s.Problem.Periods)}, true
		default:
			s.style.Strokes[l], anyBuilt = canvas.Stroke{Colour: builtRoad}, true
		}
	}
	if anyExisting {
		s.explain("Existing road", s.existing, canvas.SymbolRoad)
	}
	// Playback keeps both rows in every period, so that the legend holds still.
	playback := s.view.Period > 0 && (anyBuilt || anyUnbuilt)
	if anyBuilt && byPeriod {
		s.explain("Road, by period built", canvas.PeriodColour(1, s.Problem.Periods), canvas.SymbolRoad)
	} else if anyBuilt || playback {
		s.explain("Road built", builtRoad, canvas.SymbolRoad)
	}
	if anyUnbuilt || playback {
		s.explain("Road not built", s.unbuilt, canvas.SymbolDashed)
	}
}

func (s *styler) roadsByTheme(t *Theme) {
	classes, places := t.classifyNumbers()
	for l := range s.style.Strokes {
		if i := len(t.Numbers) + l; i < len(places) && places[i] < len(classes) {
			s.style.Strokes[l].Colour = classes[places[i]].colour
		} else {
			s.style.Strokes[l] = canvas.Stroke{Colour: s.unbuilt, Dashed: true}
			s.explain(t.missing(), s.unbuilt, canvas.SymbolDashed)
		}
	}
}

func (s *styler) leftOut() {
	if len(s.LeftOut) > 0 {
		s.style.Lines = append(s.style.Lines, canvas.Line{Path: s.LeftOut, Colour: leftOutRoad, Width: 1.6})
		s.explain("Road left out", leftOutRoad, canvas.SymbolLine)
	}
}
