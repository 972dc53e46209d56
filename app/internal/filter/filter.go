// Package filter selects blocks by their columns, in the words of a QGIS expression:
// comparisons, "in" and "is null", joined by "and", "or", "not" and brackets.
package filter

import (
	"cmp"
	"fmt"
	"strings"

	"golang.org/x/text/unicode/norm"

	"greenup/geo/table"
)

// A Column gives a block's value, and false if that is missing.
type Column func(block int) (text string, present bool)

// Select returns, for each of so many blocks, whether a filter selects it. find gives the column of a name.
func Select(filter string, blocks int, find func(name string) (Column, error)) ([]bool, error) {
	tokens, err := split(filter)
	if err != nil {
		return nil, err
	}
	p := &parser{tokens: tokens, find: find, blocks: blocks}
	test := p.either(0)
	if p.err == nil && p.peek().kind != end {
		p.expected("and, or, or the end")
	}
	selected := make([]bool, blocks)
	for b := 0; b < blocks && p.err == nil; b++ {
		selected[b] = test(b) == yes
	}
	return selected, p.err
}

// A truth is unknown where a value is missing, and stays so under "not". Only yes selects.
type truth int

const (
	no truth = iota
	unknown
	yes
)

func truthOf(holds bool) truth {
	if holds {
		return yes
	}
	return no
}

type test func(block int) truth

func negated(t test) test { return func(b int) truth { return yes - t(b) } }

// outcomes gives, for each operator, whether it holds of a value that is less, equal and greater.
var outcomes = map[string][3]bool{
	"=": {false, true, false}, "==": {false, true, false}, "!=": {true, false, true}, "<>": {true, false, true},
	"<": {true, false, false}, "<=": {true, true, false}, ">": {false, false, true}, ">=": {false, true, true},
}

// plain is text as it is compared: an accent is the same whether it was saved with its letter or after it.
func plain(text string) string { return norm.NFC.String(table.Key(text)) }

// checkSpelling refuses a value that the column holds only in another letter case, as a filter
// with it would miss without a sign.
func (p *parser) checkSpelling(name string, column Column, wanted string) (err error) {
	for b := range p.blocks {
		switch text, _ := column(b); {
		case plain(text) == wanted:
			return nil
		case err == nil && strings.EqualFold(plain(text), wanted):
			err = fmt.Errorf("%s never holds %q, but it does hold %q; letter case counts", name, wanted, text)
		}
	}
	return err
}

// comparison compares as numbers where both sides are, and otherwise as text.
func (p *parser) comparison(name string, column Column, operator string, value token) test {
	number, err := table.Number(value.text)
	numeric, outcome := err == nil, outcomes[operator]
	ordered := outcome[0] != outcome[2]
	wanted := plain(value.text)
	if !numeric && !ordered && p.err == nil {
		p.err = p.checkSpelling(name, column, wanted)
	}
	return func(b int) truth {
		text, present := column(b)
		order := strings.Compare(plain(text), wanted)
		switch own, err := table.Number(text); {
		case !present && order != 0: // a class may be called "none" or "NA"
			return unknown
		case numeric && err == nil && (ordered || value.kind == word):
			order = cmp.Compare(own, number)
		case numeric && ordered && value.kind == word:
			p.err = cmp.Or(p.err, fmt.Errorf("%s holds %q, which cannot be compared with the number %s",
				name, text, value.text))
		}
		return truthOf(outcome[order+1])
	}
}
