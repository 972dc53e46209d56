package picture

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"greenup/canvas"
	"greenup/geo/table"
	"greenup/internal/words"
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

// ThemeOf colours by a column's values, with "" for missing: as amounts if they are all numbers,
// unless they are so few as to be codes.
func ThemeOf(title string, texts []string) *Theme {
	numbers, numeric := make([]float64, len(texts)), true
	for i, text := range texts {
		if numbers[i] = math.NaN(); text != "" {
			var err error
			numbers[i], err = table.Number(text)
			numeric = numeric && err == nil
		}
	}
	if numeric && len(slices.Compact(slices.Sorted(slices.Values(texts)))) > 8 {
		return &Theme{Title: title, Numbers: numbers}
	}
	return &Theme{Title: title, Classes: texts}
}

func (t *Theme) missing() string { return cmp.Or(t.Missing, "No value") }

// classifyNumbers gives the places of the blocks and then of the legs.
func (t *Theme) classifyNumbers() (classes []class, places []int) {
	return classifyNumbers(slices.Concat(t.Numbers, t.Legs))
}

func (s *styler) fillByTheme(t *Theme) {
	classes, places := classifyNames(t.Classes)
	if len(t.Classes) == 0 {
		classes, places = t.classifyNumbers()
		places = places[:len(t.Numbers)]
	}
	s.style.Legend.Note = t.Note
	if len(places) < len(s.style.Fills) || slices.Contains(places, len(classes)) {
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
	colours := []uint32{
		0x0072b2, 0xe69f00, 0x009e73, 0xcc79a7, 0x56b4e9, 0xf0e442, 0xb5541c, 0x5d4a99, 0x9acd82, 0x7a5c3e,
	}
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
