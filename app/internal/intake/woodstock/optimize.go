package woodstock

import (
	"slices"
	"strings"
)

// An objective is the model's own.
type objective struct {
	at      line
	sense   string // _MAX, _MIN or _MAXMIN
	value   figure
	periods []int
}

// A constraint holds in each of its periods, or between them.
type constraint struct {
	at      line
	title   string
	kind    string // a comparison, or _EVEN, _NDY or _SEQ
	value   figure // of a comparison, its left side less its right
	shares  []float64
	periods []int
	goal    string // "" if it must hold
	weight  float64
}

func (m *model) readOptimize(src source) error {
	statements, err := src.statements(func(first line, last, next string) bool {
		if first.keyword() == "*FORMAT" {
			return false
		}
		return strings.ContainsAny(last[len(last)-1:], "+-*/,(<>=") || strings.ContainsAny(next[:1], "+*/<>=") ||
			next[0] == '-' && !endsInPeriods(last) || strings.HasPrefix(strings.ToUpper(next), "_GOAL")
	})
	if err != nil {
		return err
	}
	return m.readUnder(statements, map[string]heading{
		"*OBJECTIVE":   over((*scanner).readObjective),
		"*CONSTRAINTS": over((*scanner).readConstraint),
		"*CONSTRAINT":  over((*scanner).readConstraint),
		"*EXCLUDE":     over((*scanner).readExclusion),
		"*FORMAT":      nil, // it names the solver that Woodstock writes its matrix for
	})
}

// endsInPeriods reports whether a line can be a whole statement.
func endsInPeriods(text string) bool {
	fields := strings.Fields(strings.ToUpper(text))
	last := fields[len(fields)-1]
	return len(fields) > 1 && (strings.Contains(last, "..") || strings.Contains(text, "_GOAL") ||
		strings.Trim(last, "0123456789,") == "" && !strings.ContainsAny(fields[len(fields)-2], "+-*/<>=") ||
		last == "_LENGTH")
}

func (s *scanner) readObjective() {
	o := &objective{
		at:    s.at.with(strings.Join(strings.Fields(s.rest), " ")),
		sense: strings.ToUpper(s.name("_MAX, _MIN or _MAXMIN")),
	}
	if s.objective != nil {
		s.fail("*OBJECTIVE: a second objective is not supported")
	} else if !slices.Contains([]string{"_MAX", "_MIN", "_MAXMIN"}, o.sense) {
		s.fail(quote(o.sense) + " is not supported as an objective; those are _MAX, _MIN and _MAXMIN")
	}
	g := s.figures()
	g.operand = func() (figure, bool) {
		if !s.take("_PENALTY") {
			return s.operand()
		}
		var sum form
		s.list(func() { sum = sum.plus(1, formOf(variable{goal: strings.ToLower(s.name("a goal"))})) })
		return func(*reckoner, part, int) ratio { return ratio{form: sum} }, true
	}
	o.value = g.parse(sums)
	o.periods, s.objective = s.periods(), o
}

func (s *scanner) readConstraint() {
	c, g, text := &constraint{at: s.at}, s.figures(), s.rest
	for _, kind := range []string{"_EVEN", "_NDY", "_SEQ"} {
		if c.kind == "" && s.take(kind) {
			c.kind = kind
		}
	}
	if c.kind != "" {
		s.flow(c)
	} else {
		left := g.parse(sums)
		signs := [][2]string{
			{"<=", "<="}, {"=<", "<="}, {">=", ">="}, {"=>", ">="}, {"=", "="}, {"<", "<="}, {">", ">="},
		}
		for _, sign := range signs {
			if c.kind == "" && s.take(sign[0]) {
				c.kind = sign[1]
			}
		}
		if c.kind == "" {
			s.expected("<=, >= or =")
		}
		c.value = g.join("-", left, g.parse(sums))
	}
	c.title = strings.Join(strings.Fields(strings.TrimSuffix(text, s.rest)), " ")
	s.goal(c)
	c.periods = s.periods()
	s.goal(c)
	s.constraints = append(s.constraints, c)
}

// flow reads what follows _EVEN, _NDY or _SEQ.
func (s *scanner) flow(c *constraint) {
	s.list(func() {
		if c.value == nil {
			c.value = s.figures().parse(sums)
			return
		}
		share := s.number("a percentage")
		if !s.take("%") && share != 0 || share < 0 {
			s.failf("%s: %g is not a percentage such as 10%%", c.kind, share)
		}
		c.shares = append(c.shares, share/100)
	})
	if most := map[string]int{"_SEQ": 2}[c.kind]; len(c.shares) > max(most, 1) || most > 0 && c.shares == nil {
		s.fail(c.kind + " is written _EVEN(x,10%), _NDY(x) or _SEQ(x,10%,5%)")
	}
}

func (s *scanner) goal(c *constraint) {
	if c.goal != "" || !s.take("_GOAL") {
		return
	}
	s.need("(")
	c.goal = strings.ToLower(s.name("the goal's name"))
	s.need(",")
	if c.weight = s.constant(); c.weight < 0 {
		s.fail("_GOAL: its weight is negative")
	}
	s.need(")")
}

func (s *scanner) readExclusion() {
	actions := s.actionNames()
	for _, period := range s.periods() {
		for _, a := range actions {
			if a == s.death() {
				s.fail("*EXCLUDE: _DEATH cannot be excluded")
			} else {
				s.actions[a].excluded[period] = true
			}
		}
	}
}
