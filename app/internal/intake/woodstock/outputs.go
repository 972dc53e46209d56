package woodstock

import (
	"strings"
)

// An output is a figure that the model reports, or a level.
type output struct {
	name    string
	at      line
	value   figure // nil for a level that the plan decides
	isLevel bool
	themes  []int // by which it is reported too
}

// A term is what some stands add to an output.
type term struct {
	window
	actions  []int // nil for the inventory
	operable []int // the actions of which one must be, if any are listed
	yield    int   // or -1 for the area
}

// A part is the stands with one code or aggregate of one theme. Its zero value is the whole forest.
type part struct {
	theme int
	code  string
}

// A view is an output, for a part of the forest.
type view struct {
	*output
	part
}

func (v view) title() string {
	if v.code == "" {
		return v.name
	}
	return v.name + "(" + v.code + ")"
}

// A figure gives the value of an expression in a period.
type figure func(r *reckoner, in part, period int) ratio

func (m *model) readOutputs(src source) error {
	statements, err := src.statements(func(first line, _, _ string) bool {
		return first.keyword() == "*SOURCE" || first.keyword() == "*GROUP"
	})
	for i := 0; i < len(statements) && err == nil; i++ {
		if l := statements[i]; l.keyword() == "*OUTPUT" || l.keyword() == "*LEVEL" {
			err = m.declareOutput(m.scan(l.rest()), l.keyword() == "*LEVEL")
		}
	}
	var o *output
	for i, declared := 0, 0; i < len(statements) && err == nil; i++ {
		switch l := statements[i]; {
		case l.keyword() == "*OUTPUT" || l.keyword() == "*LEVEL":
			o, declared = m.outputs[declared], declared+1
		case l.keyword() == "*GROUP": // it only gathers outputs for reports
			o = nil
		case l.keyword() != "*SOURCE" || o == nil || o.value != nil:
			return l.unknown()
		default:
			s := m.scan(l.rest())
			if o.isLevel {
				o.value = s.series()
			}
			if o.value == nil {
				o.value = s.figures().parse(sums)
			}
			err = s.end()
		}
	}
	if err != nil {
		return err
	}
	return m.listAccounts()
}

func (m *model) declareOutput(s *scanner, isLevel bool) error {
	o := &output{name: s.name("a name"), at: s.at, isLevel: isLevel}
	byTheme := strings.HasPrefix(strings.ToUpper(strings.TrimLeft(s.rest, " \t(")), "_TH")
	if byTheme && strings.HasPrefix(s.peek(isSpace), "(") {
		s.list(func() {
			if theme := s.theme(); theme >= 0 {
				o.themes = append(o.themes, theme)
			}
		})
	}
	if m.outputNamed[strings.ToLower(o.name)] != nil {
		s.fail("the output " + quote(o.name) + " is declared twice")
	} else if s.rest != "" && !isSpace(rune(s.rest[0])) {
		s.fail("the name of an output cannot go on with " + quote(s.peek(isSpace)))
	}
	m.outputs, m.outputNamed[strings.ToLower(o.name)] = append(m.outputs, o), o
	return s.err // the rest is its description
}

// mostAccounts is the limit on the outputs, with those by theme.
const mostAccounts = 100_000

func (m *model) listAccounts() error {
	for _, o := range m.outputs {
		switch {
		case o.value == nil && !o.isLevel:
			return o.at.fault("*OUTPUT " + o.name + " has no *SOURCE")
		case o.value == nil:
			continue
		}
		m.reported = append(m.reported, view{output: o})
		for _, theme := range o.themes {
			for _, code := range m.themes[theme].codes {
				m.reported = append(m.reported, view{o, part{theme, code}})
			}
		}
		if len(m.reported) > mostAccounts {
			return o.at.faultf("*OUTPUT: with those by theme, there are more than the limit of %d", mostAccounts)
		}
	}
	for _, v := range m.reported {
		m.about.Accounts = append(m.about.Accounts, v.title())
	}
	return nil
}
