package main

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
)

var opposites = func() map[token.Token]token.Token {
	both := map[token.Token]token.Token{}
	for a, b := range map[token.Token]token.Token{
		token.EQL: token.NEQ, token.LSS: token.GEQ, token.GTR: token.LEQ, token.LAND: token.LOR,
		token.ADD: token.SUB, token.MUL: token.QUO, token.INC: token.DEC,
		token.ADD_ASSIGN: token.SUB_ASSIGN, token.MUL_ASSIGN: token.QUO_ASSIGN,
	} {
		both[a], both[b] = b, a
	}
	return both
}()

// A mutant is one operator turned into its opposite.
type mutant struct {
	File         string // from the module's root
	Line, Column int
	Operator     token.Token
	Code         string // the expression or statement, with the operator marked
	Reached      bool
	CaughtBy     string // the test that fails under it

	start, at, end int // the offsets of the code and of its operator
}

func (m *mutant) String() string {
	return fmt.Sprintf("%s:%d:%d: %s", m.File, m.Line, m.Column, m.Code)
}

// mutantsOf returns every mutant of a file, each before those within it.
func mutantsOf(name string, text []byte, file *ast.File, set *token.FileSet, info *types.Info) (all []*mutant) {
	ast.Inspect(file, func(n ast.Node) bool {
		if operator, at := flippable(n, info); opposites[operator] != token.ILLEGAL {
			place := set.Position(at)
			m := &mutant{File: name, Line: place.Line, Column: place.Column, Operator: operator}
			m.start, m.at, m.end = set.Position(n.Pos()).Offset, place.Offset, set.Position(n.End()).Offset
			code := fmt.Appendf(nil, "%s«%s to %s»%s", text[m.start:m.at], operator, opposites[operator],
				text[m.after():m.end])
			m.Code = string(bytes.Join(bytes.Fields(code), []byte(" ")))
			all = append(all, m)
		}
		return true
	})
	return all
}

func (m *mutant) after() int { return m.at + len(m.Operator.String()) }

// flippable returns a node's operator and its place, if it has one that can be switched as the program runs.
// Checks of an error against nil are left out: they are many, and any test that passes by would catch them.
func flippable(n ast.Node, info *types.Info) (token.Token, token.Pos) {
	isText := func(e ast.Expr) bool {
		t := info.TypeOf(e)
		return t == nil || !isBasic(t.Underlying(), types.IsNumeric)
	}
	switch n := n.(type) {
	case *ast.IncDecStmt:
		return n.Tok, n.TokPos
	case *ast.AssignStmt:
		if !isText(n.Lhs[0]) {
			return n.Tok, n.TokPos
		}
	case *ast.BinaryExpr:
		switch result := info.Types[n]; {
		case result.Value != nil || !result.IsValue():
		case isBasic(result.Type, types.IsBoolean):
			if !info.Types[n.Y].IsNil() || info.TypeOf(n.X) != types.Universe.Lookup("error").Type() {
				return n.Op, n.OpPos
			}
		case !isText(n) && (!untyped(n.X, info) || !untyped(n.Y, info)):
			return n.Op, n.OpPos
		}
	}
	return token.ILLEGAL, token.NoPos
}

func isBasic(t types.Type, kind types.BasicInfo) bool {
	basic, ok := t.(*types.Basic)
	return ok && basic.Info()&kind != 0
}

// untyped reports whether an expression may take its type from what is around it, as 1<<n does.
func untyped(e ast.Expr, info *types.Info) bool {
	if b, ok := ast.Unparen(e).(*ast.BinaryExpr); ok {
		return untyped(b.X, info) && (b.Op == token.SHL || b.Op == token.SHR || untyped(b.Y, info))
	}
	return info.Types[e].Value != nil
}

// sample draws so many mutants, and keeps their order. Each one's lot comes from the seed and its own text, so a
// change elsewhere in the program leaves the draw much as it was.
func sample(all []*mutant, seed uint64, count int) []*mutant {
	lots, seen := map[*mutant]string{}, map[string]int{}
	for _, m := range all {
		seen[m.File+m.Code]++
		lot := sha256.Sum256(fmt.Appendln(nil, seed, m.File, m.Code, seen[m.File+m.Code]))
		lots[m] = string(lot[:])
	}
	drawn := slices.SortedFunc(slices.Values(all), func(a, b *mutant) int { return cmp.Compare(lots[a], lots[b]) })
	for _, m := range drawn[min(count, len(drawn)):] {
		delete(lots, m)
	}
	return slices.DeleteFunc(slices.Clone(all), func(m *mutant) bool { return lots[m] == "" })
}
