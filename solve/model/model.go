// Package model writes a problem as a mixed-integer programme, for outside solvers.
//
// Blocks, legs and periods are numbered from 1 in the problem's order, so no
// text of the user's reaches the file. The variables are:
//
//	x_B_P   1 if block B is cut in period P
//	y_L_P   1 if leg L is built by period P
//	z_A_B   1 if neighbours A and B may break green-up
//	v_P     the volume cut in period P
//	most, least   the largest and smallest v_P
package model

import (
	"fmt"
	"slices"

	"greenup/solve"
)

// A programme maximises the sum of its variables' gains. Every variable is at least 0.
type programme struct {
	variables []variable
	rows      []row
}

type variable struct {
	name   string
	gain   float64
	binary bool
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

// none stands for a variable that is always 0.
const none = -1

type builder struct {
	programme
	p     *solve.Problem
	cut   [][]int // by block and period from 1
	built [][]int // by leg and period from 1
	depth []int   // by leg
}

func build(p *solve.Problem) (*programme, error) {
	if err := p.Validate(); err != nil {
		return nil, err
	}
	b := &builder{p: p}
	b.flow(b.blocks())
	b.roads()
	b.oldForest()
	if err := b.adjacency(); err != nil {
		return nil, err
	}
	return &b.programme, nil
}

func (b *builder) variable(name string, gain float64, binary bool) int {
	b.variables = append(b.variables, variable{name, gain, binary})
	return len(b.variables) - 1
}

// add appends a row. One left with no terms is given a term of weight 0, as the
// formats have no empty rows, and its limit may still make the problem infeasible.
func (b *builder) add(name string, terms []term, s sense, limit float64) {
	terms = slices.DeleteFunc(slices.Clone(terms), func(t term) bool { return t.variable == none || t.weight == 0 })
	if len(terms) == 0 {
		terms = []term{{0, 0}}
	}
	b.rows = append(b.rows, row{name, terms, s, limit})
}

// cuts returns the terms for block's cut in any period from first to last.
func (b *builder) cuts(block, first, last int) (terms []term) {
	for period := max(1, first); period <= last; period++ {
		if v := b.cut[block][period]; v != none {
			terms = append(terms, term{v, 1})
		}
	}
	return terms
}

// blocks adds the cuts, and returns the variable of each period's volume.
func (b *builder) blocks() (volumes []int) {
	p := b.p
	sums := make([][]term, p.Periods)
	for t := range sums {
		volumes = append(volumes, b.variable(fmt.Sprint("v_", t+1), 0, false))
		sums[t] = []term{{volumes[t], -1}}
	}
	for i, block := range p.Blocks {
		b.cut = append(b.cut, slices.Repeat([]int{none}, p.Periods+1))
		for t := range p.Periods {
			if p.Allowed(i, t+1) {
				b.cut[i][t+1] = b.variable(fmt.Sprintf("x_%d_%d", i+1, t+1), block.Margin[t], true)
				sums[t] = append(sums[t], term{b.cut[i][t+1], block.Volume[t]})
			}
		}
		if terms := b.cuts(i, 1, p.Periods); block.Lock != 0 {
			b.add(fmt.Sprint("lock_", i+1), terms, equal, 1)
		} else if len(terms) > 0 {
			b.add(fmt.Sprint("once_", i+1), terms, atMost, 1)
		}
	}
	for t, terms := range sums {
		b.add(fmt.Sprint("volume_", t+1), terms, equal, 0)
	}
	return volumes
}

func (b *builder) flow(volumes []int) {
	r := b.p.Rules
	edge := func(name string, t int, s sense, factor float64) {
		terms := make([]term, len(volumes))
		for u, v := range volumes {
			terms[u].variable = v
			if r.FlowTarget == 0 {
				terms[u].weight = -factor / float64(len(volumes))
			}
		}
		terms[t].weight++
		b.add(fmt.Sprint(name, t+1), terms, s, factor*r.FlowTarget)
	}
	if r.FlowBand {
		for t := range volumes {
			edge("high_", t, atMost, 1+r.FlowTolerance)
			edge("low_", t, atLeast, 1-r.FlowTolerance)
		}
	}
	if r.UnevenWeight > 0 {
		most, least := b.variable("most", -r.UnevenWeight, false), b.variable("least", r.UnevenWeight, false)
		for t, v := range volumes {
			b.add(fmt.Sprint("most_", t+1), []term{{v, 1}, {most, -1}}, atMost, 0)
			b.add(fmt.Sprint("least_", t+1), []term{{v, 1}, {least, -1}}, atLeast, 0)
		}
	}
}

func (b *builder) oldForest() {
	p := b.p
	if p.Rules.OldShare == 0 {
		return
	}
	for period := 1; period <= p.Periods; period++ {
		var lost []term
		var spare float64
		for i, block := range p.Blocks {
			spare -= p.Rules.OldShare * block.Area
			if !p.Old(i, solve.Never, period) {
				continue
			}
			spare += block.Area
			for cut := 1; cut <= period; cut++ {
				if !p.Old(i, cut, period) {
					lost = append(lost, term{b.cut[i][cut], block.Area})
				}
			}
		}
		b.add(fmt.Sprint("old_", period), lost, atMost, spare)
	}
}
