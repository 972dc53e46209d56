package woodstock

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"greenup/geo/table"
	"greenup/internal/words"
)

// A stand is land of one type and age, in a period.
type stand struct {
	*kind
	age    float64
	period int
}

// A formula gives a figure of a stand, for each unit of its area.
type formula func(stand) float64

func formulas(s *scanner, operand func() (formula, bool)) grammar[formula] {
	return grammar[formula]{
		s, operand,
		func(v float64) formula { return func(stand) float64 { return v } },
		func(operator string, a, b formula) formula {
			return func(s stand) float64 { return finite(operate(operator, a(s), b(s))) }
		},
	}
}

// A yieldBlock holds yields for the types that its mask selects.
type yieldBlock struct {
	mask      mask
	overrides bool
	timed     bool
	yields    []*definition
}

// A definition is one block's for one yield.
type definition struct {
	yield  int
	at     line
	value  formula
	uses   []int // the yields that it is worked out from
	tabled bool
}

func (m *model) yieldNamed(name string) int {
	key := strings.ToLower(name)
	if _, known := m.yields[key]; !known {
		m.yields[key], m.yieldNames = len(m.yieldNames), append(m.yieldNames, name)
	}
	return m.yields[key]
}

// yield reads the name of one, and returns its place.
func (s *scanner) yield() int {
	name := s.name("a yield")
	if strings.HasPrefix(name, "_") || s.take("(") {
		s.fail(quote(name) + " is not supported")
	}
	yield := s.yieldNamed(name)
	if _, used := s.yieldUses[yield]; !used {
		s.yieldUses[yield] = s.at
	}
	return yield
}

// standFormulas returns the grammar of a stand's age, period and yields. Within a definition, which may be nil,
// its own name means the definition that it overrides.
func (s *scanner) standFormulas(within *definition) grammar[formula] {
	return formulas(s, func() (formula, bool) {
		switch {
		case s.take("_AGE"):
			return func(s stand) float64 { return s.age }, true
		case s.take("_CP"):
			return func(s stand) float64 { return float64(s.period) }, true
		case s.peek(endsName) == "" || s.startsNumber():
			return nil, false
		}
		yield := s.yield()
		if within != nil {
			if within.uses = append(within.uses, yield); yield == within.yield {
				return func(s stand) float64 { return s.by(s.overridden[within]) }, true
			}
		}
		return func(s stand) float64 { return s.yield(yield) }, true
	})
}

func (s stand) yield(yield int) float64 { return s.by(s.yields[yield]) }

func (s stand) by(d *definition) float64 {
	if d == nil {
		return 0
	}
	return d.value(s)
}

// A yieldReader is in the middle of a block.
type yieldReader struct {
	*model
	block  *yieldBlock
	curves []*table.Curve // of the table being read, or the one row
	row    bool
	next   float64 // the age of the row's next value
}

func (m *model) readYields(src source) error {
	statements, err := src.statements(func(first line, last, _ string) bool {
		return strings.Contains(first.text, "(") && strings.ContainsAny(last[len(last)-1:], ",(+-*/")
	})
	r := &yieldReader{model: m}
	for i := 0; i < len(statements) && err == nil; i++ {
		err = r.read(statements[i])
	}
	return err
}

func (r *yieldReader) read(l line) error {
	s := r.scan(l)
	switch keyword := l.keyword(); {
	case keyword == "*Y" || keyword == "*YT" || keyword == "*YC":
		s = r.scan(l.rest())
		r.block, r.curves = &yieldBlock{mask: s.mask(), timed: keyword == "*YT"}, nil
		r.block.overrides, r.yieldBlocks = s.take("_OVERRIDE"), append(r.yieldBlocks, r.block)
	case keyword != "" || r.block == nil:
		return l.unknown()
	case s.startsNumber():
		r.readValues(s)
	case !r.block.timed && s.take("_AGE") || r.block.timed && s.take("_CP"):
		for r.curves, r.row = nil, false; !s.done(); {
			r.curves = append(r.curves, r.tabulate(r.define(s), !r.block.timed))
		}
	default:
		d := r.define(s)
		if r.curves = nil; !s.startsNumber() {
			d.value = s.function(d)
			break
		}
		r.curves = []*table.Curve{r.tabulate(d, false)}
		r.row = true
		r.next = float64(s.whole("the first age or period", 0, mostAge))
		r.readValues(s)
	}
	return s.end()
}

func (r *yieldReader) define(s *scanner) *definition {
	name := s.word("a yield's name")
	if strings.HasPrefix(name, "_") || strings.ContainsAny(name, "()") {
		s.fail(quote(name) + " is not understood here")
	}
	d := &definition{yield: r.yieldNamed(name), at: s.at}
	r.block.yields = append(r.block.yields, d)
	return d
}

// tabulate makes a definition read a curve, which is yet to be filled.
// Below its first point it rises from the origin, or else is 0.
func (r *yieldReader) tabulate(d *definition, fromOrigin bool) *table.Curve {
	curve, timed := &table.Curve{}, r.block.timed
	d.tabled, d.value = true, func(s stand) float64 {
		x := max(s.age, 0)
		if timed {
			x = float64(s.period)
		}
		if len(*curve) == 0 || x < (*curve)[0][0] && !fromOrigin {
			return 0
		}
		return curve.At(x)
	}
	return curve
}

func (r *yieldReader) readValues(s *scanner) {
	if r.curves == nil {
		s.fail("these numbers belong to no yield")
	}
	for r.row && !s.done() {
		*r.curves[0], r.next = append(*r.curves[0], [2]float64{r.next, s.number("a yield's value")}), r.next+1
	}
	if r.row || s.err != nil {
		return
	}
	age := s.number("an age")
	if before := *r.curves[0]; age < 0 || len(before) > 0 && age <= before[len(before)-1][0] {
		s.failf("the table's ages must rise from 0 or more, and %g does not", age)
	}
	for _, curve := range r.curves {
		*curve = append(*curve, [2]float64{age, s.number("a value for each of the table's yields")})
	}
}

var folds = map[string]string{"_SUM": "+", "_SUBTRACT": "-", "_MULTIPLY": "*", "_DIVIDE": "/"}

// function reads a derived yield.
func (s *scanner) function(d *definition) formula {
	name, g := strings.ToUpper(s.name("a yield's values or function")), s.standFormulas(d)
	if name == "_EQUATION" {
		return g.unit()
	}
	if folds[name] == "" && name != "_SHIFT" && name != "_RANGE" {
		s.fail(quote(name) + " is not supported as a yield's function")
	}
	var args []formula
	s.list(func() { args = append(args, g.parse(sums)) })
	value := args[0]
	switch {
	case name == "_SHIFT" && len(args) == 2:
		return func(s stand) float64 {
			s.age += args[1](s)
			return args[0](s)
		}
	case name == "_RANGE" && len(args)%3 == 0:
		return func(s stand) float64 {
			for triple := range slices.Chunk(args, 3) {
				if !within(triple[0](s), triple[1](s), triple[2](s)) {
					return 0
				}
			}
			return 1
		}
	case folds[name] == "":
		s.fail(name + " takes a yield and a number of periods, for _SHIFT; " +
			"or for _RANGE yields, each with its least and most")
	}
	for _, arg := range args[1:] {
		value = g.join(folds[name], value, arg)
	}
	return value
}

func within(v, least, most float64) bool { return operate(">=", v, least)*operate("<=", v, most) == 1 }

// chooseVolume finds the yield that is the timber, and the actions that remove it.
// It warns of the yields that are defined nowhere.
func (m *model) chooseVolume(name string) error {
	defined := map[int]bool{}
	var candidates, byAge []int
	for _, block := range m.yieldBlocks {
		for _, d := range block.yields {
			if !defined[d.yield] && !block.timed {
				byAge = append(byAge, d.yield)
			}
			defined[d.yield] = true
		}
	}
	for _, yield := range slices.Sorted(maps.Keys(m.yieldUses)) {
		if !defined[yield] && m.yieldNames[yield] != "" {
			m.about.Warnf("%s: the yield %s is defined nowhere, so it is 0.",
				m.yieldUses[yield].place(), quote(m.yieldNames[yield]))
		}
	}
	for _, t := range m.terms {
		if t.actions != nil && slices.Contains(byAge, t.yield) {
			candidates = append(candidates, t.yield)
		}
	}
	for _, yield := range byAge {
		m.about.Yields = append(m.about.Yields, m.yieldNames[yield])
	}
	candidates, m.volume = append(candidates, byAge...), -1
	patterns := []string{"tot.*vol|vol.*tot", "vol", ""}
	if name != "" {
		patterns = []string{"^" + regexp.QuoteMeta(strings.ToValidUTF8(name, "")) + "$"}
	}
	for _, pattern := range patterns {
		like := regexp.MustCompile("(?i)" + pattern)
		i := slices.IndexFunc(candidates, func(yield int) bool { return like.MatchString(m.yieldNames[yield]) })
		if i >= 0 && m.volume < 0 {
			m.volume = candidates[i]
		}
	}
	if m.volume < 0 && name != "" {
		return fmt.Errorf("--field yield=%s names no yield of the model; it has %s", name, words.List(m.yieldNames, 20))
	}
	m.findHarvests()
	return nil
}

// findHarvests marks the actions of which some output counts the volume or, if there are
// none, those that can remove any.
func (m *model) findHarvests() {
	counted := false
	for _, t := range m.terms {
		for i := 0; i < m.death() && t.yield == m.volume && t.yield >= 0; i++ {
			if slices.Contains(t.actions, i) {
				m.actions[i].harvests, counted = true, true
			}
		}
	}
	for _, a := range m.actions[:m.death()] {
		a.harvests = a.harvests || !counted && (a.resets || a.partial[m.volume])
	}
}
