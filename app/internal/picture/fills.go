package picture

import (
	"fmt"
	"image/color"
	"slices"

	"greenup/canvas"
	"greenup/internal/words"
	"greenup/solve"
	"greenup/solve/estate"
)

// A class is one colour of a map and its meaning.
type class struct {
	text   string
	colour color.RGBA
}

// fillByClass colours each block by its place in classes, and explains them all.
func (s *styler) fillByClass(title string, classes []class, classOf func(block int) int) {
	s.style.Legend.Title = title
	for _, c := range classes {
		s.explain(c.text, c.colour, canvas.SymbolFill)
	}
	for b := range s.style.Fills {
		s.style.Fills[b].Colour = classes[classOf(b)].colour
	}
}

func (s *styler) fillReserved() {
	name := "Reserved"
	if s.CutOff { // a block with no road to a mill is reserved too
		name = "Reserved or cut off"
	}
	for b, regime := range s.Schedule {
		if len(regime) == 0 && s.Problem.Blocks[b].Reserved {
			s.style.Fills[b] = canvas.Fill{Colour: s.reserved, Hatched: true}
			s.explain(name, s.reserved, canvas.SymbolHatched)
		}
	}
}

func (s *styler) fillByPeriod() {
	periods := s.Problem.Periods
	if s.style.Legend.Title = "Harvest " + s.PeriodWord(); s.Regrows {
		s.style.Legend.Title = words.Capital(s.PeriodWord()) + " of first opening"
	}
	for period := 1; period <= periods; period++ {
		s.style.Legend.Ramp = append(s.style.Legend.Ramp, canvas.Entry{
			Text:   s.PeriodLabel(period),
			Colour: canvas.PeriodColour(period, periods),
		})
	}
	s.explain("Not cut", s.uncut, canvas.SymbolFill)
	for b, regime := range s.Schedule {
		switch opening := s.Evaluation.Fates[b].Opening(); {
		case opening != solve.Never:
			s.style.Fills[b].Colour = canvas.PeriodColour(opening, periods)
		case len(regime) > 0:
			s.style.Fills[b].Colour = s.tended
			s.explain("Treated, never opened", s.tended, canvas.SymbolFill)
		default:
			s.style.Fills[b].Colour = s.uncut
		}
	}
	s.fillReserved()
}

// TreatmentColour returns the colour of one of a problem's treatments.
// None is a green, which is left to the growing forest.
func TreatmentColour(treatment int) color.RGBA {
	colours := []uint32{0xe58f35, 0x4f9bd9, 0xc9669c, 0x8a6bc4, 0xb5541c, 0x7a5c3e, 0x27418b}
	return canvas.RGB(colours[treatment%len(colours)])
}

func (s *styler) fillByStage(period int) {
	var classes []class
	for treatment, name := range s.Problem.Treatments {
		if !s.Regrows {
			name = "Being cut"
		}
		classes = append(classes, class{words.Capital(name), TreatmentColour(treatment)})
	}
	greeningUp, regrown, standing := len(classes), len(classes)+1, len(classes)+2
	classes = append(classes,
		class{"Greening up", canvas.RGB(0xeee6a0)},
		class{"Regrown", canvas.RGB(0x7fbb8e)},
		class{"Standing", canvas.RGB(0x2f6b4f)},
	)
	s.fillByClass(fmt.Sprintf("%s of %d", words.Capital(s.When(period)), s.Problem.Periods), classes, func(b int) int {
		switch treatment, cut := s.Schedule[b].At(period), s.Evaluation.Fates[b].LastOpening(period); {
		case treatment != estate.None:
			return treatment
		case cut == solve.Never:
			return standing
		case s.open(cut, period):
			return greeningUp
		}
		return regrown
	})
	s.fillReserved()
}

// ageClasses returns so many of an evaluation's classes, from pale for the young to dark green for the old.
func ageClasses(count int) (classes []class) {
	colours := []uint32{0xf7f0b4, 0xd9e89a, 0xb0d787, 0x82c27a, 0x55a868, 0x338a58, 0x1c6b4a, 0x124a3a}
	for i := range count {
		text := fmt.Sprintf("%d–%d", i*estate.AgeClassYears, (i+1)*estate.AgeClassYears-1)
		if i == count-1 {
			text = fmt.Sprint(i*estate.AgeClassYears, "+")
		}
		classes = append(classes, class{text, canvas.RGB(colours[i*len(colours)/count])})
	}
	return classes
}

func (s *styler) fillByAge(period int) {
	s.fillByClass("Age in "+s.When(period), ageClasses(len(s.Evaluation.AgeClasses)), func(b int) int {
		return estate.AgeClass(s.Problem.History(b, s.Schedule[b])[period-1].AgeAfter)
	})
}

func (s *styler) fillByChange(other estate.Schedule) {
	const earlier, same, later, onlyHere, onlyThere, neither, afterwards = 0, 1, 2, 3, 4, 5, 6
	classes := []class{
		earlier:   {"Cut earlier", canvas.RGB(0xe69f00)},
		same:      {"Same period", canvas.RGB(0xa9b2b3)},
		later:     {"Cut later", canvas.RGB(0x2a7fc1)},
		onlyHere:  {"Cut only in this plan", canvas.RGB(0x00875f)},
		onlyThere: {"Cut only in the other", canvas.RGB(0xd98cb8)},
		neither:   {"Cut in neither", s.uncut},
	}
	if s.Regrows {
		classes[same].text = "Same regime"
		classes = append(classes, class{"Differs after the first cut", canvas.RGB(0x8a6bc4)})
	}
	s.fillByClass("Against the other plan", classes, func(b int) int {
		here, there := s.Schedule[b], estate.Regime(nil)
		if b < len(other) {
			there = other[b]
		}
		switch {
		case len(here)+len(there) == 0:
			return neither
		case len(there) == 0:
			return onlyHere
		case len(here) == 0:
			return onlyThere
		case here[0].Period < there[0].Period:
			return earlier
		case here[0].Period > there[0].Period:
			return later
		case s.Regrows && !slices.Equal(here, there):
			return afterwards
		}
		return same
	})
}
