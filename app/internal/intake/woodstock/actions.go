package woodstock

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"greenup/solve/estate"
)

// An action is something that can be done to land, or its death.
type action struct {
	name           string
	resets, exempt bool
	harvests       bool // what it yields of the volume is removed
	operable       []window
	partial        map[int]bool // by yield
	excluded       map[int]bool // by period
	transitions    []*transition
}

func (a *action) opens() bool { return a.resets && a.harvests }

// A window is the stands that a mask and a condition select.
type window struct {
	mask  mask
	holds formula
}

func (m *model) death() int { return len(m.actions) - 1 }

// actionsNamed returns an action, or those of an aggregate.
func (m *model) actionsNamed(name string) []int { return m.actionGroups[strings.ToLower(name)] }

func (s *scanner) actionNames() []int {
	name := s.name("an action")
	if s.actionsNamed(name) == nil {
		s.fail("there is no action " + quote(name))
	}
	return s.actionsNamed(name)
}

var joinsConditions = regexp.MustCompile(`(?i)^(and|or)$`)

func (m *model) readActions(src source) error {
	statements, err := src.statements(func(first line, last, next string) bool {
		if first.keyword() != "" {
			return false
		}
		before := strings.Fields(last)
		return joinsConditions.MatchString(before[len(before)-1]) ||
			joinsConditions.MatchString(strings.Fields(next)[0])
	})
	for i := 0; i < len(statements) && err == nil; i++ {
		if statements[i].keyword() == "*ACTION" {
			err = m.declareAction(m.scan(statements[i].rest()))
		}
	}
	if err == nil {
		err = m.readUnder(statements, map[string]heading{
			"*ACTION":    nil, // declared above, so that any line may name it
			"*OPERABLE":  (*scanner).operability,
			"*PARTIAL":   (*scanner).partialYields,
			"*AGGREGATE": (*scanner).actionAggregate,
		})
	}
	m.actionGroups["_death"] = []int{len(m.actions)}
	m.actions = append(m.actions, &action{name: "_DEATH", resets: true})
	return err
}

func (m *model) declareAction(s *scanner) error {
	a := &action{name: s.name("the action's name"), partial: map[int]bool{}, excluded: map[int]bool{}}
	if a.resets = s.take("Y"); !a.resets && !s.take("N") {
		s.expected("Y or N")
	}
	a.exempt = s.take("_LOCKEXEMPT")
	switch next := s.peek(isSpace); {
	case strings.HasPrefix(a.name, "_") || strings.ContainsAny(a.name, ":;"):
		s.fail("*ACTION: " + quote(a.name) + " is not supported as a name")
	case m.actionsNamed(a.name) != nil:
		s.fail("*ACTION: " + quote(a.name) + " is declared twice")
	case strings.HasPrefix(next, "_"):
		s.fail(quote(next) + " is not supported")
	case len(m.actions) == estate.MaxTreatments:
		s.failf("*ACTION: there are more than the limit of %d", estate.MaxTreatments)
	}
	m.actionGroups[strings.ToLower(a.name)], m.actions = []int{len(m.actions)}, append(m.actions, a)
	return s.err // the rest is its description
}

// operability reads the name after *OPERABLE, and returns the reader of the lines under it; and so do the next two.
func (s *scanner) operability() func(*scanner) {
	actions := s.actionNames()
	return func(s *scanner) {
		w := window{s.mask(), func(stand) float64 { return 1 }}
		if !s.done() {
			w.holds = s.standFormulas(nil).parse(conditions)
		}
		for _, a := range actions {
			s.actions[a].operable = append(s.actions[a].operable, w)
		}
	}
}

func (s *scanner) partialYields() func(*scanner) {
	actions := s.actionNames()
	return func(s *scanner) {
		for ; !s.done(); s.take(",") {
			yield := s.yield()
			for _, a := range actions {
				s.actions[a].partial[yield] = true
			}
		}
	}
}

func (s *scanner) actionAggregate() func(*scanner) {
	name := strings.ToLower(s.name("the aggregate's name"))
	if s.actionsNamed(name) != nil {
		s.fail("*AGGREGATE: the name " + quote(name) + " is taken")
	}
	s.rest = "" // its description
	return func(s *scanner) {
		for ; !s.done(); s.take(",") {
			s.actionGroups[name] = union(s.actionGroups[name], s.actionNames())
		}
	}
}

// union returns what is in either list, in order.
func union[T cmp.Ordered](a, b []T) []T {
	return slices.Compact(slices.Sorted(slices.Values(slices.Concat(a, b))))
}
