package woodstock

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"greenup/app/internal/intake/imported"
)

// A theme is one of the ways in which land is classed.
type theme struct {
	codes      []string // as they are written
	known      map[string]bool
	aggregates map[string][]string // their codes
}

func (t *theme) add(code string) {
	if key := strings.ToLower(code); !t.known[key] {
		t.known[key], t.codes = true, append(t.codes, code)
	}
}

// members returns the codes that a code or an aggregate stands for, in lower case.
func (t *theme) members(name string) (codes []string, known bool) {
	name = strings.ToLower(name)
	if codes, known = t.aggregates[name]; known {
		return codes, true
	}
	return []string{name}, t.known[name]
}

// themeAt returns the place of the theme with a number, or -1.
func (m *model) themeAt(number string) int {
	if n, err := strconv.Atoi(number); err == nil && n >= 1 && n <= len(m.themes) {
		return n - 1
	}
	return -1
}

// codesOf returns the codes of a theme, or of one of its aggregates.
func (m *model) codesOf(number, aggregate string) (codes []string, known bool) {
	at := m.themeAt(number)
	if at < 0 {
		return nil, false
	}
	t := m.themes[at]
	members, known := t.members(aggregate)
	return slices.DeleteFunc(slices.Clone(t.codes), func(code string) bool {
		return aggregate != "" && !slices.Contains(members, strings.ToLower(code))
	}), known || aggregate == ""
}

const mostThemes = 100

var ofTheme = regexp.MustCompile(`(?i)^([^\s(]+)\s*\(\s*_TH(\d+)\s*\)`)

func (m *model) readLandscape(src source) error {
	var t *theme
	var aggregate string
	err := src.each(func(l line) error {
		switch keyword := l.keyword(); {
		case strings.HasPrefix(keyword, "*THEME") && len(m.themes) == mostThemes:
			return l.faultf("*THEME: there are more than the limit of %d", mostThemes)
		case strings.HasPrefix(keyword, "*THEME"):
			t, aggregate = &theme{known: map[string]bool{}, aggregates: map[string][]string{}}, ""
			m.themes = append(m.themes, t)
		case t == nil || keyword != "" && keyword != "*AGGREGATE" || l.text[0] == '_':
			return l.unknown()
		case keyword != "":
			aggregate = strings.ToLower(l.rest().first())
			if parts := ofTheme.FindStringSubmatch(l.rest().text); parts != nil && m.themeAt(parts[2]) >= 0 {
				t, aggregate = m.themes[m.themeAt(parts[2])], strings.ToLower(parts[1])
			}
			if aggregate == "" || t.known[aggregate] {
				return l.fault("*AGGREGATE needs a name that is no code's")
			}
			t.aggregates[aggregate] = slices.Clip(t.aggregates[aggregate])
		case aggregate == "":
			t.add(l.first())
		default:
			for _, name := range strings.Fields(l.text) {
				codes, known := t.members(name)
				if !known {
					m.about.Warnf("%s: the aggregate holds %s, which its theme does not declare.",
						l.place(), quote(name))
				}
				t.aggregates[aggregate] = union(t.aggregates[aggregate], codes)
			}
		}
		return nil
	})
	if err == nil && m.themes == nil {
		return fmt.Errorf("%s: the model has no LANDSCAPE section with a *THEME", m.folder.Shown("."))
	}
	return err
}

// A mask selects types. It leaves out the themes for which it has a question mark.
type mask []selector

type selector struct {
	theme int
	codes map[string]bool
	not   bool
}

func (m mask) holds(codes []string) bool {
	for _, s := range m {
		if s.codes[codes[s.theme]] == s.not {
			return false
		}
	}
	return true
}

func (m *model) selector(theme int, name string) (s selector, known bool) {
	s = selector{theme: theme, codes: map[string]bool{}}
	name, s.not = strings.CutPrefix(name, "!")
	codes, known := m.themes[theme].members(name)
	for _, code := range codes {
		s.codes[code] = true
	}
	return s, known
}

func (s *scanner) mask() (m mask) {
	for theme := range s.themes {
		name := s.word(fmt.Sprintf("the mask's code for theme %d of %d", theme+1, len(s.themes)))
		if name == "?" || s.err != nil {
			continue
		}
		selector, known := s.selector(theme, name)
		if m = append(m, selector); !known && strings.ContainsAny(name[:1], "_@") {
			s.failf("the mask has too few codes: %s stands where that of theme %d should", quote(name), theme+1)
		} else if !known {
			s.about.Warnf("%s: theme %d has no code or aggregate %s.", s.at.place(), theme+1, quote(name))
		}
	}
	return m
}

// mostAge is the limit on an age, a lock and a period in a file.
const mostAge = 10_000

// An area is land of one type, age and lock.
type area struct {
	codes     []string
	age, lock int
	size      float64
}

func (a area) key() string { return fmt.Sprint(strings.Join(a.codes, " "), " ", a.age) }

var polygonCount = regexp.MustCompile(`\|[^|]*\|`)

func (m *model) readAreas(src source) error {
	statements, err := src.statements(func(first line, _, _ string) bool { return first.keyword() == "*A" })
	if err != nil {
		return err
	}
	places := map[string]int{}
	for _, l := range statements {
		if l.keyword() != "*A" {
			return l.unknown()
		}
		s := m.scan(l.with(polygonCount.ReplaceAllString(l.rest().text, " ")))
		a := area{codes: s.codes()}
		a.age = s.whole("the age", 0, mostAge)
		sizes := []float64{s.number("the area")}
		for s.startsNumber() {
			sizes = append(sizes, s.number("an area"))
		}
		if s.take("_LOCK") {
			a.lock = s.whole("the lock", 0, mostAge)
		}
		if slices.Min(sizes) < 0 {
			s.fail("*A: an area is negative")
		}
		if s.end() != nil {
			return s.err
		}
		for _, size := range sizes {
			key := fmt.Sprint(a.key(), " ", a.lock)
			if _, known := places[key]; !known && size > 0 {
				places[key], m.areas = len(m.areas), append(m.areas, a)
			}
			if a.age++; size > 0 {
				m.areas[places[key]].size += size
			}
		}
	}
	m.listRecords()
	return nil
}

// codes reads a type. A code that the landscape lacks is added to it.
func (s *scanner) codes() (codes []string) {
	for i, t := range s.themes {
		code := s.word(fmt.Sprintf("the code of theme %d of %d", i+1, len(s.themes)))
		key := strings.ToLower(code)
		if _, isAggregate := t.aggregates[key]; isAggregate || code == "?" {
			s.failf("%s is no single code of theme %d", quote(code), i+1)
		} else if !t.known[key] && s.err == nil {
			t.add(code)
			s.about.Warnf("%s: LANDSCAPE does not declare %s for theme %d; it is taken for one more code.",
				s.at.place(), quote(code), i+1)
		}
		codes = append(codes, key)
	}
	return codes
}

func (m *model) listRecords() {
	for i, a := range m.areas {
		r := imported.Record{ID: strconv.Itoa(i + 1), Area: a.size}
		for theme, code := range a.codes {
			r.Properties = append(r.Properties, [2]string{fmt.Sprint("THEME", theme+1), code})
		}
		r.Properties = append(r.Properties, [2]string{"AGE", strconv.Itoa(a.age)})
		m.about.Records = append(m.about.Records, r)
	}
}
