package main

import (
	"fmt"
	"go/token"
	"strings"
)

// A rewriter puts the mutants of one file behind switches, which are numbered by their places in the sample.
type rewriter struct {
	file, text string
	sample     []*mutant
}

// span returns part of the file, with a switch for each mutant that lies within it.
func (r rewriter) span(from, to int) string {
	var out strings.Builder
	for id, m := range r.sample {
		if m.File == r.file && m.start >= from && m.end <= to {
			out.WriteString(r.text[from:m.start] +
				switched(id, m.Operator, r.span(m.start, m.at), r.span(m.after(), m.end)))
			from = m.end
		}
	}
	return out.String() + r.text[from:to]
}

var arithmetic = map[token.Token]string{
	token.ADD: "Add", token.SUB: "Subtract", token.MUL: "Multiply", token.QUO: "Divide",
}

func switched(id int, operator token.Token, left, right string) string {
	not := func(truth string) string { return fmt.Sprintf("_flip.Not(%d, %s)", id, truth) }
	plain := left + operator.String() + right
	switch {
	case arithmetic[operator] != "":
		return fmt.Sprintf("_flip.%s(%d, %s, %s)", arithmetic[operator], id, left, right)
	case operator == token.LAND || operator == token.LOR: // by De Morgan's law, which keeps the short circuit
		return not(not(left) + operator.String() + not(right))
	case operator.Precedence() > token.LowestPrec:
		return not(plain)
	}
	flipped := left + opposites[operator].String() + right
	return fmt.Sprintf("func() { if _flip.On(%d) { %s } else { %s } }()", id, flipped, plain)
}
