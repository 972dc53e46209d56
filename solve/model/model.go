// Package model writes a problem as a mixed-integer programme, for outside solvers.
//
// Blocks, legs and periods are numbered from 1 in the problem's order, so no
// text of the user's reaches the file. The variables are:
//
//	x_B_P       1 if block B is cut in period P
//	x_B_P_T     the same where there are several treatments: its first is the T-th
//	x_B_P_T_N   1 if it takes treatment T in period P from its N-th state, after an earlier one
//	w_B_N       1 if it is left to grow from that state
//	g_B_P       1 if it is greening up in period P, for a block that can open twice within green-up
//	y_L_P       1 if leg L is built by period P
//	u_L_P       1 if wood goes over leg L in period P, where roads have upkeep
//	z_A_B       1 if neighbours A and B may break green-up; z_A_B_P_Q, with openings in periods P and Q
//	v_P         the volume cut in period P
//	f_K_P       the K-th other figure that targets limit, in period P
//	miss_…      by how much a wish is missed
//	one         always 1; it carries what the untreated forest adds to the objective
package model

import (
	"context"
	"fmt"
	"slices"

	"greenup/solve/estate"
	"greenup/solve/internal/graph"
)

// A programme maximises the sum of its variables' gains. Every variable is at least 0, unless it is free.
type programme struct {
	variables []variable
	rows      []row
}

type variable struct {
	name   string
	gain   float64
	binary bool
	free   bool // it may be negative
}

type term struct {
	variable int
	weight   float64
}

type sense byte

const (
	atMost  sense = 'L'
	atLeast sense = 'G'
	equal   sense = 'E'
)

type row struct {
	name  string
	terms []term
	sense sense
	limit float64
}

type builder struct {
	programme
	p   *estate.Problem
	set *graph.Set

	firsts, opens [][][]term     // by block and period from 1: its first treatments, and its openings
	loads         [][][]term     // likewise, its treatments that yield wood
	greens        map[[2]int]int // by block and period
	built         [][]int        // by leg and period from 1
	open          [][]int        // likewise; nil unless upkeep counts
	depth         []int          // by leg

	// Each figure is its terms plus its constant.
	figures   [][]term
	constants []float64
	defined   map[int]int
}

func build(p *estate.Problem) (*programme, error) {
	if err := p.Validate(); err != nil {
		return nil, err
	}
	set, err := graph.Unroll(context.Background(), p, nil)
	if err != nil {
		return nil, err
	}
	b := &builder{
		p: p, set: set, greens: map[[2]int]int{},
		figures: make([][]term, set.Entries), constants: set.Fixed(), defined: map[int]int{},
	}
	for t := range p.Periods {
		b.variable(fmt.Sprint("v_", t+1), 0, false)
	}
	for i := range p.Blocks {
		b.block(i)
	}
	for t := range p.Periods {
		b.define(t, t, fmt.Sprint("volume_", t+1))
	}
	if set.Untreated != 0 {
		b.add("constant", []term{{b.variable("one", set.Untreated, false), 1}}, equal, 1)
	}
	b.targets()
	b.roads()
	b.upkeep()
	if err := b.adjacency(); err != nil {
		return nil, err
	}
	return &b.programme, nil
}

func (b *builder) variable(name string, gain float64, binary bool) int {
	b.variables = append(b.variables, variable{name: name, gain: gain, binary: binary})
	return len(b.variables) - 1
}

// add appends a row, with one term for each variable. One left with no terms is given a term of weight 0,
// as the formats have no empty rows, and its limit may still make the problem infeasible.
func (b *builder) add(name string, terms []term, s sense, limit float64) {
	var merged []term
	byVariable := func(a, b term) int { return a.variable - b.variable }
	for _, t := range slices.SortedStableFunc(slices.Values(terms), byVariable) {
		if n := len(merged); n > 0 && merged[n-1].variable == t.variable {
			merged[n-1].weight += t.weight
		} else {
			merged = append(merged, t)
		}
	}
	if merged = slices.DeleteFunc(merged, func(t term) bool { return t.weight == 0 }); len(merged) == 0 {
		merged = []term{{0, 0}}
	}
	b.rows = append(b.rows, row{name, merged, s, limit})
}
