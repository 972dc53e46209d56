package model

import (
	"fmt"

	"greenup/solve/estate"
)

// targets adds a row for each of the targets' limits.
func (b *builder) targets() {
	misses := map[estate.Row]int{}
	for _, r := range b.set.Given {
		t := &b.p.Targets[r.Target]
		at := b.set.Ledgers[b.set.LedgerOf[r.Target]].At + r.Group*b.p.Periods - 1
		terms := []term{{b.figure(at + r.Period), 1}}
		for period := r.From; period > 0 && period <= r.To; period++ {
			terms = append(terms, term{b.figure(at + period), -r.Share / float64(r.To-r.From+1)})
		}
		name, s, sign := "low", atLeast, 1.0
		if r.Upper {
			name, s, sign = "high", atMost, -1
		}
		name = fmt.Sprintf("%s_%d_%d_%d", name, r.Target+1, r.Group+1, r.Period)
		if t.Wish {
			shared := r
			if t.Spread {
				shared = estate.Row{Target: r.Target, Group: r.Group, Upper: r.Upper}
			}
			if _, known := misses[shared]; !known {
				misses[shared] = b.variable("miss_"+name, -t.Penalty, false)
			}
			terms = append(terms, term{misses[shared], sign})
		}
		b.add(name, terms, s, r.Fixed)
	}
}

// figure returns the variable that holds a figure, and defines it the first time. The periods' volumes come first of all.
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
