package woodstock

import (
	"slices"
	"strings"
)

// series reads a level's values from period 1 on, if the statement holds only numbers.
func (s *scanner) series() figure {
	ahead := *s
	var values []float64
	for ahead.startsNumber() {
		values = append(values, ahead.number(""))
	}
	if values == nil || ahead.end() != nil {
		return nil
	}
	s.rest = ""
	return func(_ *reckoner, _ part, period int) ratio {
		return fixedRatio(values[min(max(period, 1), len(values))-1])
	}
}

// figures returns the grammar of terms, outputs and time yields.
func (s *scanner) figures() grammar[figure] {
	at := s.at
	return grammar[figure]{
		s, s.operand,
		func(v float64) figure { return func(*reckoner, part, int) ratio { return fixedRatio(v) } },
		func(operator string, a, b figure) figure {
			return func(r *reckoner, in part, period int) ratio {
				value, err := combine(operator, a(r, in, period), b(r, in, period))
				if err != nil {
					r.fail(at.faultf("%q: %v", operator, err))
				}
				return value
			}
		},
	}
}

func (s *scanner) operand() (figure, bool) {
	if t := s.term(); t != nil {
		s.terms = append(s.terms, t)
		return func(r *reckoner, in part, period int) ratio { return ratio{form: r.leaf(leaf{t, in}, period)} }, true
	}
	name := s.peek(endsName)
	if name == "" || s.startsNumber() {
		return nil, false
	}
	s.name("")
	if o := s.outputNamed[strings.ToLower(name)]; o != nil {
		return s.shifted(s.reference(o)), true
	}
	yield := s.timeYield(name)
	return s.shifted(func(r *reckoner, _ part, period int) ratio {
		return fixedRatio(stand{r.anywhere, 0, period}.yield(yield))
	}), true
}

// timeYield returns the yield with a name, which must be the same for every stand.
func (s *scanner) timeYield(name string) int {
	yield, known := s.yields[strings.ToLower(name)]
	switch {
	case strings.HasPrefix(name, "_"):
		s.fail(quote(name) + " is not supported here")
	case !known:
		s.fail(quote(name) + " is no action, output or time yield")
	case !s.everywhere(yield, map[int]bool{}):
		s.fail("the yield " + quote(name) + " differs between stands, so it needs an action or _INVENT before it")
	}
	return yield
}

// everywhere reports whether a yield depends on the period alone.
func (m *model) everywhere(yield int, seen map[int]bool) bool {
	if seen[yield] {
		return true
	}
	seen[yield] = true
	for _, block := range m.yieldBlocks {
		for _, d := range block.yields {
			byAge := !block.timed && (d.tabled || strings.Contains(strings.ToUpper(d.at.text), "_AGE"))
			patchy := func(used int) bool { return !m.everywhere(used, seen) }
			if d.yield == yield && (len(block.mask) > 0 || byAge || slices.ContainsFunc(d.uses, patchy)) {
				return false
			}
		}
	}
	return true
}

// reference reads what may follow an output's name: one code of the theme that it is reported by.
func (s *scanner) reference(o *output) figure {
	var own part
	if strings.HasPrefix(s.rest, "(") {
		s.need("(")
		own.code = strings.TrimSpace(s.next(func(r rune) bool { return r == ')' }, "a code"))
		i := slices.IndexFunc(o.themes, func(theme int) bool {
			_, known := s.themes[theme].members(own.code)
			return known
		})
		if s.need(")"); i < 0 {
			s.failf("%s is not reported by a theme that has %s", o.name, quote(own.code))
		} else {
			own.theme = o.themes[i]
		}
	}
	return func(r *reckoner, in part, period int) ratio {
		if own.code != "" {
			in = own
		}
		return r.output(view{o, in}, period)
	}
}

// shifted reads any period in brackets: that very one, or if it is negative so many before.
func (s *scanner) shifted(value figure) figure {
	if !s.take("[") {
		return value
	}
	at, named := s.at, s.whole("the period", -mostAge, mostAge)
	s.need("]")
	return func(r *reckoner, in part, period int) ratio {
		if period += named; named >= 0 {
			period = named
		}
		if period > r.about.Periods {
			r.fail(at.faultf("[%d] is past the horizon of %d periods", named, r.about.Periods))
		}
		if period < 0 || period > r.about.Periods {
			return ratio{}
		}
		return value(r, in, period)
	}
}

// maskLength returns the number of codes before the rest of a term, or -1 if no term comes next.
func (s *scanner) maskLength() int {
	ahead, open := *s, true
	length := -1
	for n := 0; n <= len(s.themes) && !ahead.done(); n++ {
		name := ahead.peek(endsName)
		isAction := s.actionsNamed(name) != nil && (n > 0 || !s.standsAlone(name))
		begins := strings.EqualFold(name, "_INVENT") || ahead.rest[0] == '@' || isAction
		if begins && (n == 0 || n == len(s.themes) || open) {
			length = n
		}
		word := ahead.word("")
		_, isCode := s.themes[min(n, len(s.themes)-1)].members(strings.TrimPrefix(word, "!"))
		if open = open && word == "?"; !isCode && word != "?" && (length >= 0 || strings.ContainsFunc(word, endsName)) {
			break
		}
	}
	return length
}

// standsAlone reports whether a name that comes next is an output's, with no yield after it.
func (s *scanner) standsAlone(name string) bool {
	ahead := *s
	ahead.name("")
	return s.outputNamed[strings.ToLower(name)] != nil && (ahead.peek(endsName) == "" || ahead.startsNumber())
}

// term reads one, if it comes next.
func (s *scanner) term() *term {
	t, length := &term{yield: -1}, s.maskLength()
	switch length {
	case -1:
		if s.peek(isSpace) == "?" {
			s.failf("a term needs a mask of %d codes, then an action or _INVENT, then a yield or _AREA", len(s.themes))
		}
		return nil
	case len(s.themes):
		t.mask = s.mask()
	case 0:
	default:
		s.about.Warnf("%s: the mask has too few codes; as all are ?, it is taken for the whole forest.", s.at.place())
		for range length {
			s.word("")
		}
	}
	before := s.filters()
	if !s.take("_INVENT") {
		t.actions = s.actionNames()
	} else if strings.HasPrefix(s.peek(isSpace), "(") {
		s.list(func() { t.operable = append(t.operable, s.actionNames()...) })
	}
	between := s.filters()
	if !s.take("_AREA") {
		t.yield = s.yield()
	}
	after := s.filters()
	t.holds = func(s stand) float64 { return before(s) * between(s) * after(s) }
	return t
}
