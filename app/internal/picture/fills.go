package picture

import (
	"cmp"
	"fmt"
	"image/color"
	"maps"
	"math"
	"slices"

	"greenup/canvas"
	"greenup/internal/words"
	"greenup/solve"
)

// A Theme colours blocks by an attribute: either Numbers or Classes, by block.
type Theme struct {
	Title   string
	Numbers []float64 // NaN is missing
	Classes []string  // "" is missing
	Legs    []float64 // by leg, on the same scale as Numbers; NaN is dashed
	Missing string    // the legend's words for a missing value
	Note    string    // a remark at the foot of the legend
}

func (t *Theme) missing() string { return cmp.Or(t.Missing, "No value") }

// classifyNumbers gives the places of the blocks and then of the legs.
func (t *Theme) classifyNumbers() (classes []class, places []int) {
	return classifyNumbers(slices.Concat(t.Numbers, t.Legs))
}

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
	if len(s.LeftOut) > 0 { // a block whose road reaches no mill is reserved too
		name = "Reserved or cut off"
	}
	for b, cut := range s.Schedule {
		if cut == solve.Never && s.Problem.Blocks[b].Reserved {
			s.style.Fills[b] = canvas.Fill{Colour: s.reserved, Hatched: true}
			s.explain(name, s.reserved, canvas.SymbolHatched)
		}
	}
}

func (s *styler) fillByPeriod() {
	const mostListed = 12
	periods := s.Problem.Periods
	s.style.Legend.Title = "Harvest period"
	listed := min(periods, mostListed)
	for i := range listed {
		period := 1 + i*(periods-1)/max(listed-1, 1)
		s.explain(fmt.Sprint("Period ", period), canvas.PeriodColour(period, periods), canvas.SymbolFill)
	}
	s.explain("Not cut", s.uncut, canvas.SymbolFill)
	for b, cut := range s.Schedule {
		s.style.Fills[b].Colour = s.uncut
		if cut != solve.Never {
			s.style.Fills[b].Colour = canvas.PeriodColour(cut, periods)
		}
	}
	s.fillReserved()
}

func (s *styler) fillByStage(period int) {
	const standing, beingCut, greeningUp, regrown = 0, 1, 2, 3
	classes := []class{
		standing:   {"Standing", canvas.RGB(0x2f6b4f)},
		beingCut:   {"Being cut", canvas.RGB(0xe58f35)},
		greeningUp: {"Greening up", canvas.RGB(0xeee6a0)},
		regrown:    {"Regrown", canvas.RGB(0x7fbb8e)},
	}
	s.fillByClass(fmt.Sprintf("Period %d of %d", period, s.Problem.Periods), classes, func(b int) int {
		switch cut := s.Schedule[b]; {
		case cut == solve.Never || cut > period:
			return standing
		case cut == period:
			return beingCut
		case s.open(b, period):
			return greeningUp
		}
		return regrown
	})
	s.fillReserved()
}

func (s *styler) fillByChange(other solve.Schedule) {
	const earlier, same, later, onlyHere, onlyThere, neither = 0, 1, 2, 3, 4, 5
	classes := []class{
		earlier:   {"Cut earlier", canvas.RGB(0xe69f00)},
		same:      {"Same period", canvas.RGB(0xa9b2b3)},
		later:     {"Cut later", canvas.RGB(0x2a7fc1)},
		onlyHere:  {"Cut only in this plan", canvas.RGB(0x00875f)},
		onlyThere: {"Cut only in the other", canvas.RGB(0xd98cb8)},
		neither:   {"Cut in neither", s.uncut},
	}
	s.fillByClass("Against the other plan", classes, func(b int) int {
		here, there := s.Schedule[b], solve.Never
		if b < len(other) {
			there = other[b]
		}
		switch {
		case here == solve.Never && there == solve.Never:
			return neither
		case here == there:
			return same
		case there == solve.Never:
			return onlyHere
		case here == solve.Never:
			return onlyThere
		case here < there:
			return earlier
		}
		return later
	})
}

func (s *styler) fillByTheme(t *Theme) {
	classes, places := classifyNames(t.Classes)
	if len(t.Classes) == 0 {
		classes, places = t.classifyNumbers()
		places = places[:len(t.Numbers)]
	}
	s.style.Legend.Note = t.Note
	if len(places) < len(s.Schedule) || slices.Contains(places, len(classes)) {
		classes = append(classes, class{t.missing(), s.uncut})
	}
	s.fillByClass(t.Title, classes, func(b int) int {
		if b < len(places) {
			return places[b]
		}
		return len(classes) - 1
	})
}

// classifyNumbers sorts numbers into ranges that hold about as many each. A
// missing number's place is one past the last class.
func classifyNumbers(numbers []float64) (classes []class, places []int) {
	const most = 6
	missing := func(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) }
	sorted := slices.DeleteFunc(slices.Clone(numbers), missing)
	slices.Sort(sorted)
	tops := slices.Compact(slices.Clone(sorted)) // the largest number of each class
	if len(tops) > most {
		tops = tops[:most]
		for i := range tops {
			tops[i] = sorted[(i+1)*len(sorted)/most-1]
		}
		tops = slices.Compact(tops)
	}
	decimals, from := decimalsToTell(sorted), 0
	for i, top := range tops {
		text := words.Number(sorted[from], decimals)
		if high := words.Number(top, decimals); high != text {
			text += " to " + high
		}
		classes = append(classes, class{text, canvas.PeriodColour(i+1, len(tops))})
		for from < len(sorted) && sorted[from] <= top {
			from++
		}
	}
	places = make([]int, len(numbers))
	for b, v := range numbers {
		if places[b], _ = slices.BinarySearch(tops, v); missing(v) {
			places[b] = len(classes)
		}
	}
	return classes, places
}

// decimalsToTell returns enough decimals to tell ascending numbers apart.
func decimalsToTell(sorted []float64) int {
	if !slices.ContainsFunc(sorted, func(v float64) bool { return v != math.Trunc(v) }) {
		return 0
	}
	spread := sorted[len(sorted)-1] - sorted[0]
	if spread == 0 {
		return 2
	}
	return min(max(2-int(math.Floor(math.Log10(spread))), 0), 8)
}

// classifyNames gives the commonest names a colour each and the rest one
// between them. A missing name's place is one past the last class.
func classifyNames(names []string) (classes []class, places []int) {
	colours := []uint32{0x0072b2, 0xe69f00, 0x009e73, 0xcc79a7, 0x56b4e9, 0xf0e442, 0xb5541c, 0x5d4a99, 0x9acd82, 0x7a5c3e}
	counts := map[string]int{}
	for _, name := range names {
		counts[name]++
	}
	delete(counts, "")
	shown := slices.Sorted(maps.Keys(counts))
	if len(shown) > len(colours) {
		slices.SortStableFunc(shown, func(a, b string) int { return counts[b] - counts[a] })
		shown = shown[:len(colours)]
		slices.Sort(shown)
	}
	for i, name := range shown {
		classes = append(classes, class{name, canvas.RGB(colours[i])})
	}
	if rest := len(counts) - len(shown); rest > 0 {
		classes = append(classes, class{words.Count(rest, "other"), canvas.RGB(0x92999b)})
	}
	places = make([]int, len(names))
	for b, name := range names {
		switch place, found := slices.BinarySearch(shown, name); {
		case found:
			places[b] = place
		case name == "":
			places[b] = len(classes)
		default:
			places[b] = len(shown)
		}
	}
	return classes, places
}
