package intake

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"greenup/geo/table"
	"greenup/internal/codepage"
	"greenup/internal/words"
)

// What a matcher finds where there is no one place.
const unknown, repeated = -1, -2

// A matcher finds a name among ids or curves as a person would: as it is written or, where that finds none and there
// is only one reading, but for letter case, leading zeros, a spreadsheet's rounding or a mistaken code page.
type matcher struct {
	names                []string
	exact, loose, reread map[string]int
	// guessed holds, for each name that was not found as written, the one that it was taken for.
	guessed map[string]string
}

func enter(places map[string]int, key string, place int) {
	if before, taken := places[key]; taken && before != place {
		place = repeated
	}
	places[key] = place
}

func newMatcher(names []string) *matcher {
	m := &matcher{names: names, exact: make(map[string]int, len(names)), guessed: map[string]string{}}
	for i, name := range names {
		enter(m.exact, table.Key(name), i)
	}
	return m
}

func (m *matcher) find(name string) int {
	if place, found := m.exact[table.Key(name)]; found {
		return place
	}
	if m.loose == nil {
		m.loose, m.reread = map[string]int{}, map[string]int{}
		for i, own := range m.names {
			for _, key := range looseKeys(own) {
				enter(m.loose, key, i)
			}
			for _, key := range reread(own) {
				enter(m.reread, key, i)
			}
		}
	}
	var places []int
	look := func(among map[string]int, keys []string) {
		for _, key := range keys {
			if place, found := among[key]; found {
				places = append(places, place)
			}
		}
	}
	if look(m.loose, looseKeys(name)); places == nil { // one side or the other may be garbled, but not both
		look(m.loose, reread(name))
		look(m.reread, looseKeys(name))
	}
	place := unknown
	if places = slices.Compact(places); len(places) == 1 {
		place = max(places[0], unknown)
	}
	if place >= 0 {
		m.guessed[name] = m.names[place]
	}
	return place
}

// account names the guesses, at the end of a sentence; "" if there were none.
func (m *matcher) account() string {
	var pairs []string
	for _, name := range slices.Sorted(maps.Keys(m.guessed)) {
		pairs = append(pairs, name+" for "+m.guessed[name])
	}
	if pairs == nil {
		return ""
	}
	return ", taking " + words.List(pairs, 5)
}

// spreadsheetDigits is the most that a spreadsheet keeps of a number.
const spreadsheetDigits = 15

var numeral = regexp.MustCompile(`^\d*[.,]?\d+([eE]\+?\d\d?)?$`)

// looseKeys returns what a name has in common with the other ways that it might have been written.
func looseKeys(name string) (keys []string) {
	if name = strings.TrimSpace(name); name == "" {
		return nil
	}
	if numeral.MatchString(name) {
		v, _ := strconv.ParseFloat(strings.Replace(name, ",", ".", 1), 64)
		keys = []string{strconv.FormatFloat(v, 'e', spreadsheetDigits-1, 64)}
		// Some cut, and some round.
		digits := strings.TrimLeft(name, "0")
		if len(digits) > spreadsheetDigits && !strings.ContainsAny(digits, ".,eE") {
			keys = append(keys, fmt.Sprintf("%s.%se+%d", digits[:1], digits[1:spreadsheetDigits], len(digits)-1))
		}
		return keys
	}
	return []string{strings.Join(strings.Fields(strings.ToLower(norm.NFKC.String(name))), " ")}
}

// reread returns the looseKeys of a name as it would be in other code pages.
func reread(name string) (keys []string) {
	for _, reading := range codepage.Readings(name) {
		keys = append(keys, looseKeys(reading)...)
	}
	return keys
}
