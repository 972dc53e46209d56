package model

import (
	"fmt"

	"greenup/solve/estate"
)

// targets adds a row for each of the targets' limits.
func (b *builder) targets() {
	spreads, named := map[estate.Side]int{}, map[string]int{}
	for _, r := range b.set.Given {
		var terms []term
		for _, m := range b.set.Difference(&r) {
			terms = append(terms, term{b.figure(int(m.Figure)), m.Weight})
		}
		name, s, sign := "low", atLeast, 1.0
		if r.Upper {
			name, s, sign = "high", atMost, -1
		}
		name = fmt.Sprintf("%s_%d_%d_%d", name, r.Target+1, r.Group+1, r.Period)
		if named[name]++; named[name] > 1 {
			name = fmt.Sprint(name, "_", named[name])
		}
		if t := &b.p.Targets[r.Target]; t.Wish {
			if _, known := spreads[r.Side()]; !known || !t.Spread {
				spreads[r.Side()] = b.variable("miss_"+name, -b.p.Penalty(&r), false)
			}
			terms = append(terms, term{spreads[r.Side()], sign})
		}
		b.add(name, terms, s, r.Fixed)
	}
}

// figure returns the variable that holds a figure, and defines it the first time.
// The periods' volumes come first of all.
func (b *builder) figure(figure int) int {
	if figure < b.p.Periods {
		return figure
	}
	v, known := b.defined[figure]
	if !known {
		v = b.variable(fmt.Sprintf("f_%d_%d", figure/b.p.Periods, figure%b.p.Periods+1), 0, false)
		b.defined[figure], b.variables[v].free = v, true
		b.define(figure, v, fmt.Sprint("figure_", figure))
	}
	return v
}

func (b *builder) define(figure, v int, name string) {
	b.add(name, append(b.figures[figure], term{v, -1}), equal, -b.constants[figure])
}
