package graph

import "greenup/solve/estate"

// Earned returns what a step in a period adds to an objective other than net income.
func (s *Set) Earned(t int, step *estate.Step) (worth float64) {
	for _, part := range s.parts[t] {
		if part.Standing {
			worth += part.Weight * step.Standing[part.Output]
		} else {
			worth += part.Weight * step.Cut[part.Output]
		}
	}
	return worth
}

// A valuer works out what land adds to the objective by only standing. Waiting earns nothing in a graph, so
// a treatment's arc holds the difference that it makes to that, and the untreated forest's worth is kept apart.
type valuer struct {
	*Set
	step  *estate.Step
	known map[waiting]float64 // nil if nothing that stands counts
}

type waiting struct {
	growth estate.Growth
	state  estate.State
	period int
}

func (s *Set) newValuer() *valuer {
	v := &valuer{Set: s, step: s.Problem.NewStep()}
	for _, parts := range s.parts {
		for _, part := range parts {
			if part.Standing && v.known == nil {
				v.known = map[waiting]float64{}
			}
		}
	}
	return v
}

// idle returns the worth of land of size 1 that is left alone from a period on.
func (v *valuer) idle(g estate.Growth, from estate.State, t int) float64 {
	if v.known == nil || t == v.T {
		return 0
	}
	worth, known := v.known[waiting{g, from, t}]
	if !known {
		g.Step(from, t+1, estate.None, v.step)
		worth = v.Earned(t, v.step)
		worth += v.idle(g, v.step.Next, t+1)
		v.known[waiting{g, from, t}] = worth
	}
	return worth
}

// untreated returns the objective of the untreated forest, before any penalty.
func (v *valuer) untreated() (worth float64) {
	for b := 0; b < len(v.Problem.Blocks) && v.known != nil; b++ {
		block := &v.Problem.Blocks[b]
		for _, stand := range append(block.Untreatable(), block.Treatable()) {
			worth += stand.Size * v.idle(stand.Growth, stand.Start, 0)
		}
	}
	if aim := v.Problem.Aim; aim != nil {
		worth += aim.Constant
	}
	return worth
}
