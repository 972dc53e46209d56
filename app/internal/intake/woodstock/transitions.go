package woodstock

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

// A transition says what an action makes of the stands in a window.
type transition struct {
	window
	at      line
	targets []target
}

// A target is one share of those.
type target struct {
	share     float64
	age, lock int // -1 where it is not set
	recodings []recoding
}

// A recoding gives a theme its new code.
type recoding struct {
	theme int
	code  func(s stand, now string) string
}

func (m *model) readTransitions(src source) error {
	var actions []int
	var all []*transition
	var t *transition
	err := src.each(func(l line) error {
		s := m.scan(l.rest())
		switch keyword := l.keyword(); {
		case keyword == "*CASE":
			actions, t = s.actionNames(), nil
		case keyword == "*SOURCE" && actions != nil:
			t = &transition{at: l, window: window{mask: s.mask()}}
			t.holds, all = s.filters(), append(all, t)
			for _, a := range actions {
				m.actions[a].transitions = append(m.actions[a].transitions, t)
			}
		case keyword == "*TARGET" && t != nil:
			t.targets = append(t.targets, s.target())
		default:
			return l.unknown()
		}
		return s.end()
	})
	for i := 0; i < len(all) && err == nil; i++ {
		err = all[i].settleShares()
	}
	return err
}

// settleShares forgives percentages that were rounded, as three of 33.33 are.
func (t *transition) settleShares() error {
	var total float64
	for _, target := range t.targets {
		total += target.share
	}
	if math.Abs(total-100) > 0.11 {
		return t.at.faultf("*SOURCE: its *TARGET lines add up to %g, not 100", total)
	}
	t.targets = slices.DeleteFunc(t.targets, func(t target) bool { return t.share == 0 })
	for i := range t.targets {
		t.targets[i].share /= total
	}
	return nil
}

// filters reads any of @AGE(a..b) and @YLD(name,a..b), and returns the condition that all hold.
func (s *scanner) filters() formula {
	g := s.standFormulas(nil)
	all := g.literal(1)
	for s.take("@") {
		value := func(s stand) float64 { return s.age }
		byYield := s.take("YLD")
		if !byYield && !s.take("AGE") {
			s.fail(quote("@"+s.peek(endsName)) + " is not supported")
		}
		if s.need("("); byYield {
			yield := s.yield()
			value = func(s stand) float64 { return s.yield(yield) }
			s.need(",")
		}
		least := s.number("the range's start")
		most := least
		if s.take("..") {
			if most = math.Inf(1); !s.take("_MAXAGE") {
				most = s.number("the range's end")
			}
		}
		s.need(")")
		all = g.join("AND", all, func(s stand) float64 {
			if v := value(s); v >= least && v <= most || most < largest && within(v, least, most) {
				return 1
			}
			return 0
		})
	}
	return all
}

func (s *scanner) target() target {
	t := target{age: -1, lock: -1}
	for i, theme := range s.themes {
		name := s.word(fmt.Sprintf("the code of theme %d of %d", i+1, len(s.themes)))
		codes, known := theme.members(name)
		switch {
		case name == "?" || s.err != nil:
			continue
		case len(codes) != 1 || name[0] == '!':
			s.failf("*TARGET: %s is no single code of theme %d", quote(name), i+1)
			continue
		case !known:
			s.about.Warnf("%s: LANDSCAPE does not declare %s for theme %d; it is taken for one more code.",
				s.at.place(), quote(name), i+1)
		}
		t.recodings = append(t.recodings, recoding{i, func(stand, string) string { return codes[0] }})
	}
	if t.share = s.number("the percentage"); t.share < 0 {
		s.fail("*TARGET: the percentage is negative")
	}
	for s.take("%"); ; {
		switch {
		case s.take("_AGE"):
			t.age = s.whole("the age", 0, mostAge)
		case s.take("_LOCK"):
			t.lock = s.whole("the lock", 0, mostAge)
		case s.take("_REPLACE"):
			t.recodings = append(t.recodings, s.recoding(false))
		case s.take("_APPEND"):
			t.recodings = append(t.recodings, s.recoding(true))
		default:
			return t
		}
	}
}

// theme reads one such as _TH2, if it comes next; otherwise it returns -1.
func (s *scanner) theme() int {
	number, named := strings.CutPrefix(strings.ToUpper(s.peek(endsName)), "_TH")
	if !named {
		return -1
	}
	if name := s.name(""); s.themeAt(number) < 0 {
		s.fail("there is no theme " + quote(name))
	}
	return s.themeAt(number)
}

// recoding reads (_TH2, code).
// The code is one as it stands, or another theme's, or a sum of themes, numbers, _AGE and _CP.
func (s *scanner) recoding(appends bool) recoding {
	s.need("(")
	r := recoding{theme: s.theme()}
	if r.theme < 0 {
		s.expected("a theme such as _TH2")
	}
	s.need(",")
	var code func(stand) string
	text := strings.TrimSpace(s.peek(func(r rune) bool { return r == ')' }))
	if strings.HasPrefix(text, `"`) || !strings.ContainsFunc(text, endsName) {
		code = s.plainCode(text)
	}
	if code == nil {
		others := s.standFormulas(nil)
		value := formulas(s, func() (formula, bool) {
			if theme := s.theme(); theme >= 0 {
				return func(s stand) float64 { return s.numbers[theme] }, true
			}
			return others.operand()
		}).parse(sums)
		code = func(s stand) string { return formatNumber(value(s)) }
	}
	s.need(")")
	r.code = func(s stand, now string) string {
		if appends {
			return now + code(s)
		}
		return code(s)
	}
	return r
}

// plainCode reads a code or a theme that stands alone. It returns nil for any other keyword.
func (s *scanner) plainCode(text string) func(stand) string {
	if theme := s.theme(); theme >= 0 {
		return func(s stand) string { return s.codes[theme] }
	}
	if text == "" || text[0] == '_' {
		return nil
	}
	s.rest = strings.TrimPrefix(s.rest, text)
	return func(stand) string { return strings.ToLower(strings.Trim(text, `"`)) }
}
