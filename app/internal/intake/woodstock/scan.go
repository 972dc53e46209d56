package woodstock

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"unicode"
)

// A scanner reads one statement from left to right. It keeps its first fault, and is at the end from then on.
type scanner struct {
	*model
	at   line
	rest string
	err  error

	listing bool // commas part the items of a list, and not the thousands of a number
	parts   int  // of expressions, so far
}

func (m *model) scan(l line) *scanner { return &scanner{model: m, at: l, rest: l.text} }

func isSpace(r rune) bool  { return unicode.IsSpace(r) }
func isLetter(r rune) bool { return unicode.IsLetter(r) }

// endsName is true of what cannot be part of a name.
func endsName(r rune) bool { return isSpace(r) || strings.ContainsRune("+-*/^(),[]<>=@%", r) }

func (s *scanner) fail(cause string) {
	if s.rest = ""; s.err == nil {
		s.err = s.at.fault(cause)
	}
}

func (s *scanner) failf(format string, values ...any) { s.fail(fmt.Sprintf(format, values...)) }

// expected fails on what comes next.
func (s *scanner) expected(what string) {
	if s.done() {
		s.fail(what + " is missing")
	} else {
		s.failf("%s stands where %s should", quote(s.peek(isSpace)), what)
	}
}

func (s *scanner) done() bool {
	s.rest = strings.TrimLeftFunc(s.rest, isSpace)
	return s.rest == ""
}

// end returns the fault, which may be that something is left over.
func (s *scanner) end() error {
	if !s.done() {
		s.fail(quote(s.peek(isSpace)) + " is not understood here")
	}
	return s.err
}

// peek returns what comes before the next letter that ends it.
func (s *scanner) peek(ends func(rune) bool) string {
	s.done()
	if end := strings.IndexFunc(s.rest, ends); end >= 0 {
		return s.rest[:end]
	}
	return s.rest
}

func (s *scanner) next(ends func(rune) bool, what string) string {
	text := s.peek(ends)
	if s.rest = s.rest[len(text):]; text == "" {
		s.expected(what)
	}
	return text
}

// word reads up to a space, and name up to an operator too.
func (s *scanner) word(what string) string { return s.next(isSpace, what) }
func (s *scanner) name(what string) string { return s.next(endsName, what) }

// take passes over a sign or a whole keyword, if it comes next.
func (s *scanner) take(token string) bool {
	s.done()
	found := strings.HasPrefix(s.rest, token)
	if isLetter(rune(token[len(token)-1])) {
		found = len(s.rest) >= len(token) && strings.EqualFold(s.rest[:len(token)], token)
		found = found && (len(s.rest) == len(token) || s.rest[len(token)] == '.' || endsName(rune(s.rest[len(token)])))
	}
	if found {
		s.rest = s.rest[len(token):]
	}
	return found
}

func (s *scanner) need(token string) {
	if !s.take(token) {
		s.expected(token)
	}
}

var (
	plainNumber   = regexp.MustCompile(`^[-+]?(\d+(\.\d+)?|\.\d+)([eE][-+]?\d+)?`)
	groupedNumber = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d+)?\b`)
)

// largest is the limit on a number in a file.
const largest = 1e15

// numeral reads a number, if one comes next.
func (s *scanner) numeral() (v float64, found bool) {
	if s.take("_LENGTH") {
		return float64(s.about.Periods), true
	}
	text := ""
	if !s.listing && strings.Contains(s.peek(isSpace), ",") {
		text = groupedNumber.FindString(s.rest)
	}
	if text == "" {
		text = plainNumber.FindString(s.peek(isSpace))
	}
	after := s.rest[len(text):]
	if !strings.HasPrefix(after, "..") {
		after = strings.TrimPrefix(after, ".")
	}
	if text == "" || after != "" && !strings.HasPrefix(after, "..") && !endsName(rune(after[0])) {
		return 0, false
	}
	s.rest = after
	// Out of range, it is infinite.
	if v, _ = strconv.ParseFloat(strings.ReplaceAll(text, ",", ""), 64); math.Abs(v) > largest {
		s.failf("%s is over the limit of %g", quote(text), largest)
		return 0, true
	}
	return v, true
}

func (s *scanner) number(what string) float64 {
	v, found := s.numeral()
	if !found {
		s.expected(what)
	}
	return v
}

func (s *scanner) whole(what string, least, most float64) int {
	v := s.number(what)
	if v != math.Trunc(v) || v < least || v > most {
		s.failf("%s is %g; it must be a whole number from %g to %g", what, v, least, most)
		return int(least)
	}
	return int(v)
}

// list reads the items between brackets.
func (s *scanner) list(item func()) {
	before := s.listing
	s.listing = true
	s.need("(")
	for more := true; more; more = s.take(",") {
		item()
	}
	s.need(")")
	s.listing = before
}

// periods reads a list such as 1,3..5, and returns those within the horizon in order.
func (s *scanner) periods() (periods []int) {
	listed := make([]bool, s.about.Periods+1)
	s.listing = true
	for more := true; more; more = s.take(",") {
		first := s.whole("a period", 1, mostAge)
		last := first
		if s.take("..") {
			written := !strings.HasPrefix(strings.ToUpper(s.peek(isSpace)), "_LENGTH")
			if last = s.whole("a period", 1, mostAge); !written && s.take("-") {
				last -= s.whole("a number of periods", 0, mostAge)
			} else if written && last < first {
				s.failf("the periods %d..%d are reversed", first, last)
			}
		}
		for p := first; p <= min(last, s.about.Periods); p++ {
			listed[p] = true
		}
	}
	s.listing = false
	for p, yes := range listed {
		if yes {
			periods = append(periods, p)
		}
	}
	return periods
}

// startsNumber reports whether a number comes next.
func (s *scanner) startsNumber() bool {
	ahead := *s
	_, found := ahead.numeral()
	return found
}
