package picture

import (
	"slices"

	"greenup/canvas"
)

// A Backdrop is what a map shows besides its blocks and roads.
type Backdrop struct {
	NotForest int                   // polygons, which follow the blocks on the map
	Stack     func(dark bool) Stack // nil for the blocks and roads alone
}

// A Stack is a map's layers, with their rows of the legend.
type Stack struct {
	Layers           []canvas.Layer
	Entries          []canvas.Entry
	NoRoads, NoMills bool
}

// backdrop follows the fills.
func (s *styler) backdrop() {
	if s.NotForest > 0 {
		s.style.Fills = append(s.style.Fills, slices.Repeat([]canvas.Fill{{Colour: s.notForest}}, s.NotForest)...)
		s.explain("Not forest", s.notForest, canvas.SymbolFill)
	}
	if s.Stack == nil {
		return
	}
	stack := s.Stack(s.view.Dark)
	s.style.Layers, s.style.NoMills, s.view.HideRoads = stack.Layers, stack.NoMills, s.view.HideRoads || stack.NoRoads
	for b, fill := range s.style.Fills {
		s.style.Fills[b].Faint = fill.Colour == s.uncut || fill.Colour == s.notForest
	}
	if !slices.ContainsFunc(stack.Layers, func(l canvas.Layer) bool { return l.Kind == canvas.BlockLayer }) {
		s.style.Legend = canvas.Legend{}
	}
	for _, e := range stack.Entries {
		s.explain(e.Text, e.Colour, e.Symbol)
	}
}
