package woodstock

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"greenup/app/internal/intake/imported"
	"greenup/geo/table"
	"greenup/internal/faults"
	"greenup/internal/words"
	"greenup/solve/estate"
)

// areasOf returns each block's type, age and lock.
func (m *model) areasOf(p *estate.Problem, land imported.Land) ([]area, error) {
	areas := make([]area, len(p.Blocks))
	for b := range areas {
		if areas[b].size = p.Blocks[b].Area; land.Records != nil {
			areas[b] = m.areas[land.Records[b]]
		}
	}
	if land.Records != nil {
		return areas, nil
	}
	r := &mapReader{m, land, areas}
	for name := range land.Chosen {
		if number, isTheme := strings.CutPrefix(name, "theme"); isTheme && m.themeAt(number) < 0 {
			return nil, fmt.Errorf("--field %s: the model's themes are numbered from 1 to %d", name, len(m.themes))
		}
	}
	var read []string
	for theme := range m.themes {
		column, err := r.readTheme(theme)
		if err != nil {
			return nil, err
		}
		if !strings.EqualFold(column, fmt.Sprint("theme", theme+1)) {
			read = append(read, fmt.Sprintf("%s as theme%d", column, theme+1))
		}
	}
	if read != nil {
		land.Note("Reading " + words.List(read, len(read)) + "; --field chooses otherwise.")
	}
	if err := r.readAges(); err != nil {
		return nil, err
	}
	r.takeLocks()
	r.compare()
	return areas, nil
}

// A mapReader finds the types and ages of a map's polygons, and holds them against AREAS.
type mapReader struct {
	*model
	land   imported.Land
	blocks []area
}

// differences returns the map's area less that of AREAS, for each value of something.
func (r *mapReader) differences(ofBlock func(b int) string, ofRecord func(area) string) map[string]float64 {
	differences := map[string]float64{}
	for b, a := range r.blocks {
		differences[ofBlock(b)] += a.size
	}
	for _, a := range r.areas {
		differences[ofRecord(a)] -= a.size
	}
	return differences
}

func distance(differences map[string]float64) (sum float64) {
	for _, key := range slices.Sorted(maps.Keys(differences)) {
		sum += math.Abs(differences[key])
	}
	return sum
}

// codesIn returns a column's values as a theme's codes, and how many of them it declares.
func (t *theme) codesIn(values []string) (codes []string, declared int) {
	padded := map[string]string{} // a column of numbers loses the zeros of a code such as 007
	for _, code := range t.codes {
		padded[cmp.Or(strings.TrimLeft(code, "0"), "0")] = code
	}
	for _, value := range values {
		code := strings.ToLower(strings.TrimSpace(value))
		if !t.known[code] {
			code = strings.ToLower(cmp.Or(padded[table.Key(value)], table.Key(value)))
		}
		if codes = append(codes, code); t.known[code] {
			declared++
		}
	}
	return codes, declared
}

// themeColumn returns the user's column for a theme, or the one named for it, or else the one whose codes cover most
// nearly the areas that AREAS gives them.
func (r *mapReader) themeColumn(theme int) string {
	name := fmt.Sprint("theme", theme+1)
	if column := r.land.Chosen[name]; column != "" {
		return column
	}
	if r.land.Values("theme0") != nil {
		name = fmt.Sprint("theme", theme)
	}
	best, least := "", math.Inf(1)
	for _, column := range r.land.Columns {
		if table.Fold(column) == name {
			return column
		}
	}
	for _, column := range r.land.Columns {
		if codes, declared := r.themes[theme].codesIn(r.land.Values(column)); declared == len(codes) {
			onMap := func(b int) string { return codes[b] }
			d := distance(r.differences(onMap, func(a area) string { return a.codes[theme] }))
			// Of two that agree as well, one that is named for another theme is less likely.
			if d *= 1 + map[bool]float64{true: 1e-6}[strings.HasPrefix(table.Fold(column), "theme")]; d < least {
				best, least = column, d
			}
		}
	}
	return best
}

func (r *mapReader) readTheme(theme int) (column string, err error) {
	t, column := r.themes[theme], r.themeColumn(theme)
	values := r.land.Values(column)
	switch {
	case values == nil && len(t.codes) == 1:
		values, column = slices.Repeat(t.codes, len(r.blocks)), "its only code"
	case values == nil:
		return "", fmt.Errorf("%s: no column holds the codes of theme %d, such as %s; "+
			"name it with --field theme%[2]d=COLUMN (its columns are %[4]s)",
			r.land.Source, theme+1, words.List(t.codes, 3), words.List(r.land.Columns, 40))
	}
	codes, declared := t.codesIn(values)
	if declared == 0 {
		return "", fmt.Errorf("%s: the column %s holds none of the codes of theme %d, such as %s; "+
			"name another with --field theme%[3]d=COLUMN",
			r.land.Source, column, theme+1, words.List(t.codes, 3))
	}
	var wrong faults.List
	var strangers []int
	for b, code := range codes {
		if r.blocks[b].codes = append(r.blocks[b].codes, code); code == "" || strings.ContainsFunc(code, isSpace) {
			wrong.Addf("%s, block %s: %s: %q is no code; --where leaves out what is not in the model",
				r.land.Source, r.land.IDs[b], column, code)
		} else if !t.known[code] {
			strangers = append(strangers, b)
		}
	}
	if strangers != nil {
		text := fmt.Sprintf("The model does not declare the code in %s, such as %s, so only ? selects them",
			column, quote(codes[strangers[0]]))
		r.land.Warn(text, strangers...)
	}
	return column, wrong.Err()
}

// ageRules are the ways in which a map may give ages. The first that agrees best with AREAS is taken.
var ageRules = []struct {
	name  string
	class func(age, years float64) float64
}{
	{"periods", func(age, _ float64) float64 { return age }},
	{
		"years, rounded down to whole periods but to 1 at least",
		func(age, years float64) float64 { return max(1, math.Floor(age/years)) },
	},
	{"years, rounded up to whole periods", func(age, years float64) float64 { return math.Ceil(age / years) }},
	{"years, rounded down to whole periods", func(age, years float64) float64 { return math.Floor(age / years) }},
	{"years, rounded to whole periods", func(age, years float64) float64 { return math.Round(age / years) }},
}

func (r *mapReader) readAges() error {
	column := cmp.Or(r.land.Chosen["age"], "age")
	values := r.land.Values(column)
	if values == nil {
		return fmt.Errorf("%s: the blocks have no age field; "+
			"name its column with --field age=COLUMN (its columns are %s)",
			r.land.Source, words.List(r.land.Columns, 40))
	}
	ages := make([]float64, len(values))
	var wrong faults.List
	for b, value := range values {
		var err error
		if ages[b], err = table.Number(value); err != nil || ages[b] < 0 || ages[b] > mostAge {
			wrong.Addf("%s, block %s: %s: %q is no age; --where leaves out what is not in the model",
				r.land.Source, r.land.IDs[b], column, value)
		}
	}
	if wrong.Err() != nil {
		return wrong.Err()
	}
	// The mean age tells periods from years even where the map is only a part of the model, and the areas by
	// age then tell the roundings apart.
	mean := func(areas []area) float64 {
		var sum, size float64
		for _, a := range areas {
			sum, size = sum+float64(a.age)*a.size, size+a.size
		}
		return finite(sum / size)
	}
	take := func(rule int) (apart float64) {
		for b, age := range ages {
			r.blocks[b].age = int(min(math.Round(ageRules[rule].class(age, r.about.Years)), mostAge))
		}
		onMap := func(b int) string { return fmt.Sprint(r.blocks[b].age) }
		return distance(r.differences(onMap, func(a area) string { return fmt.Sprint(a.age) }))
	}
	if take(0); r.areas == nil || mean(r.blocks) <= mean(r.areas)*math.Sqrt(r.about.Years) || r.about.Years <= 1 {
		return nil
	}
	best, least := 0, math.Inf(1)
	for rule := 1; rule < len(ageRules); rule++ {
		if apart := take(rule); apart < least {
			best, least = rule, apart
		}
	}
	take(best)
	r.land.Note(fmt.Sprintf("Reading %s as %s, of %g years each, as that agrees best with AREAS.",
		column, ageRules[best].name, r.about.Years))
	return nil
}

// takeLocks gives a block the longest lock that AREAS has on its type and age.
func (r *mapReader) takeLocks() {
	locks := map[string][]int{}
	for _, a := range r.areas {
		locks[a.key()] = append(locks[a.key()], a.lock)
	}
	var doubtful []int
	for b := range r.blocks {
		if own := locks[r.blocks[b].key()]; own != nil {
			if r.blocks[b].lock = slices.Max(own); len(own) > 1 {
				doubtful = append(doubtful, b)
			}
		}
	}
	if doubtful != nil {
		r.land.Warn("AREAS locks only a part of their type and age, and a map cannot say which, "+
			"so all take its longest _LOCK", doubtful...)
	}
}

// compare says where the map and AREAS disagree, and by how much.
func (r *mapReader) compare() {
	const rounding = 0.002 // of a record's area, as maps are measured in more than one way
	sizes := map[string]float64{}
	var onMap, inAreas, strange, extra, lacking float64
	for _, a := range r.areas {
		sizes[a.key()], inAreas = sizes[a.key()]+a.size, inAreas+a.size
	}
	differences := r.differences(func(b int) string { return r.blocks[b].key() }, area.key)
	maps.DeleteFunc(differences, func(key string, d float64) bool { return math.Abs(d) <= rounding*sizes[key]+0.005 })
	if len(differences) == 0 || r.areas == nil {
		return
	}
	var strangers []int
	for b, a := range r.blocks {
		if onMap += a.size; sizes[a.key()] == 0 {
			strangers, strange = append(strangers, b), strange+a.size
		}
	}
	keys := slices.SortedFunc(maps.Keys(differences), func(a, b string) int {
		return cmp.Or(cmp.Compare(math.Abs(differences[b]), math.Abs(differences[a])), cmp.Compare(a, b))
	})
	var largest []string
	for _, key := range keys {
		extra, lacking = extra+max(differences[key], 0), lacking+max(-differences[key], 0)
		largest = append(largest, fmt.Sprintf("%s (%s on the map, %s in AREAS)",
			key, words.Number(sizes[key]+differences[key], 2), words.Number(sizes[key], 2)))
	}
	r.land.Warn(fmt.Sprintf("The map and AREAS disagree, and the map is followed. It has an area of %s against %s; "+
		"by type and age it has %s more and %s less%s. Largest: %s.",
		words.Number(onMap, 2), words.Number(inAreas, 2), words.Number(extra, 2), words.Number(lacking, 2),
		r.blame(onMap, inAreas), words.List(largest, 4)))
	if strangers != nil {
		text := fmt.Sprintf("AREAS has no record of the type and age of %s, with an area of %s",
			words.Count(len(strangers), "stand"), words.Number(strange, 2))
		r.land.Warn(text, strangers...)
	}
}

// blame names the themes whose codes take other shares of the map than of AREAS.
func (r *mapReader) blame(onMap, inAreas float64) string {
	var names []string
	for theme := range r.themes {
		codeOf := func(b int) string { return r.blocks[b].codes[theme] }
		d := distance(r.differences(codeOf, func(a area) string { return a.codes[theme] }))
		if d-math.Abs(onMap-inAreas) > 0.002*inAreas {
			names = append(names, fmt.Sprint("theme ", theme+1))
		}
	}
	if names == nil {
		return ""
	}
	return ", and the codes of " + words.List(names, 10) + " differ"
}
