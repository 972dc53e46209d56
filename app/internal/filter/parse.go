package filter

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// deepest is the limit on brackets and nots within each other.
const deepest = 100

type kind int

const (
	end kind = iota
	word
	quoted
	symbol // an operator, a bracket or a comma
)

type token struct {
	kind kind
	text string
}

var (
	straighten = strings.NewReplacer(
		"‘", "'", "’", "'", "“", `"`, "”", `"`, "≤", "<=", "≥", ">=", "≠", "!=", "\u00A0", " ",
	)
	nextToken = regexp.MustCompile(`^(?:'((?:[^']|'')*)'|"((?:[^"]|"")*)"|` +
		`(<=|>=|<>|!=|==|[=<>(),])|([^\s=<>!(),'"][^\s=<>!(),"]*))`)
)

func split(filter string) (tokens []token, err error) {
	for rest := strings.TrimSpace(straighten.Replace(filter)); rest != ""; {
		m := nextToken.FindStringSubmatch(rest)
		switch {
		case m == nil && rest[0] == '!':
			return nil, errors.New("! stands only in !=")
		case m == nil:
			return nil, fmt.Errorf("the quote in %s is not closed", rest)
		case m[3] != "":
			tokens = append(tokens, token{symbol, m[3]})
		case m[4] != "":
			tokens = append(tokens, token{word, m[4]})
		default:
			tokens = append(tokens, token{quoted, strings.ReplaceAll(m[1]+m[2], rest[:1]+rest[:1], rest[:1])})
		}
		rest = strings.TrimSpace(rest[len(m[0]):])
	}
	return tokens, nil
}

// A parser keeps its first error, after which its tests are not to be run.
type parser struct {
	blocks int
	tokens []token
	find   func(name string) (Column, error)
	err    error
}

func (p *parser) peek() token {
	if len(p.tokens) == 0 || p.err != nil {
		return token{}
	}
	return p.tokens[0]
}

func (p *parser) at(texts ...string) bool {
	return p.peek().kind != quoted && slices.Contains(texts, strings.ToLower(p.peek().text))
}

// take passes over a keyword or symbol, if that comes next.
func (p *parser) take(text string) bool {
	found := p.at(text)
	if found {
		p.tokens = p.tokens[1:]
	}
	return found
}

func (p *parser) expected(what string) {
	found := "it ends"
	if t := p.peek(); t.kind != end {
		found = fmt.Sprintf("it has %q", t.text)
	}
	p.err = cmp.Or(p.err, fmt.Errorf("%s where %s should be", found, what))
}

func (p *parser) need(text string) {
	if !p.take(text) {
		p.expected(text)
	}
}

// phrase reads quoted text, or else the words up to one of those that end it.
func (p *parser) phrase(what string, ends ...string) token {
	first := p.peek()
	if first.kind != word && first.kind != quoted {
		p.expected(what)
		return first
	}
	goesOn := func() bool { return first.kind == word && p.peek().kind == word && !p.at(ends...) }
	for p.tokens = p.tokens[1:]; goesOn(); p.tokens = p.tokens[1:] {
		first.text += " " + p.peek().text
	}
	return first
}

func (p *parser) either(depth int) test {
	tests := []test{p.both(depth)}
	for p.take("or") {
		tests = append(tests, p.both(depth))
	}
	return anyOf(tests)
}

func (p *parser) both(depth int) test {
	failures := []test{negated(p.single(depth))}
	for p.take("and") {
		failures = append(failures, negated(p.single(depth)))
	}
	return negated(anyOf(failures))
}

func anyOf(tests []test) test {
	return func(b int) (most truth) {
		for i := 0; i < len(tests) && most != yes; i++ {
			most = max(most, tests[i](b))
		}
		return most
	}
}

func (p *parser) single(depth int) test {
	switch {
	case depth > deepest:
		p.err = cmp.Or(p.err, fmt.Errorf("it is nested more than %d deep", deepest))
		return nil
	case p.take("not"):
		return negated(p.single(depth + 1))
	case p.take("("):
		defer p.need(")")
		return p.either(depth + 1)
	}
	name := p.phrase("a column", "in", "is", "not", "and", "or").text
	if p.err != nil {
		return nil
	}
	column, err := p.find(name)
	p.err = err
	return p.condition(name, column)
}

// condition reads what is asked of a column.
func (p *parser) condition(name string, column Column) test {
	operator := p.peek()
	if _, known := outcomes[operator.text]; known && p.take(operator.text) {
		return p.comparison(name, column, operator.text, p.phrase("a value", "and", "or"))
	}
	is := p.take("is")
	not := p.take("not")
	var t test
	switch {
	case is:
		p.need("null")
		t = func(b int) truth {
			_, present := column(b)
			return truthOf(!present)
		}
	case p.take("in"):
		var tests []test
		for p.need("("); len(tests) == 0 || p.take(","); {
			tests = append(tests, p.comparison(name, column, "=", p.phrase("a value")))
		}
		p.need(")")
		t = anyOf(tests)
	default:
		p.expected("=, !=, <, <=, >, >=, in or is null")
	}
	if not {
		return negated(t)
	}
	return t
}
