package lesson

import (
	"slices"

	"greenup/internal/words"
	"greenup/solve"
	"greenup/solve/estate"
	"greenup/solve/optimize"
)

// A Figure is a label and its value.
type Figure struct{ Label, Value string }

// Figures returns those of some work. The answer may be nil, and its own are given only once the work is checked.
func (l *Lesson) Figures(s Standing, a *Answer, checked bool) (figures []Figure) {
	add := func(label string, v float64) { figures = append(figures, Figure{label, Number(v)}) }
	switch l.Kind {
	case Neighbours:
		return nil
	case Prices:
		if a == nil {
			return []Figure{{"Best legal plan", "–"}, {"Bound", Number(s.Value)}, {"Gap", "–"}}
		}
		add("Best legal plan", a.Other)
		add("Bound", s.Value)
		return append(figures, Figure{"Gap", words.Percent(optimize.Gap(a.Other, s.Value), 1)})
	}
	if figures = l.planFigures(s.Evaluation); l.Kind == Tabu && s.Fault == "" {
		add("Best so far", s.Value)
	}
	if a == nil || !checked {
		return figures
	}
	switch {
	case l.Kind == Cut:
		add("The bound", a.Value)
	case a.Proved:
		add("Best legal plan", a.Value)
	default:
		add("The solver's best", a.Value)
	}
	if label := comparisons[l.Compare]; label != "" && label != figures[len(figures)-1].Label {
		add(label, a.Other)
	}
	return figures
}

func (l *Lesson) planFigures(e *estate.Evaluation) (figures []Figure) {
	u := l.Picture.Units
	if len(l.Legs) > 0 && l.Maximise == "" {
		figures = append(figures, Figure{"Margins", Number(e.Margin)}, Figure{"Roads", Number(-e.RoadCost)})
	}
	switch {
	case l.Kind == Cut:
		figures = append(figures, Figure{"Your relaxed income", Number(e.Objective)})
	case l.Maximise == "":
		figures = append(figures, Figure{"Your net income", Number(e.Objective)})
	default:
		figures = append(figures, Figure{"Your harvest", u.Volume(e.Objective)})
	}
	if l.judged().Adjacency.LimitsOpenings() {
		areas := []float64{0}
		for period := 1; period <= l.Periods; period++ {
			for _, o := range e.Openings(l.Problem, period) {
				areas = append(areas, o.Area)
			}
		}
		figures = append(figures, Figure{"Largest opening", Number(slices.Max(areas)) + " " + u.AreaUnit()})
	}
	if l.EndingInventory > 0 {
		figures = append(figures, Figure{"Standing at the end", u.Volume(e.Standing[estate.Volume][l.Periods-1])})
	}
	return figures
}

// About says what a real map is too crowded to show of a block: its neighbours, and what its road costs.
func (l *Lesson) About(block int, e *estate.Evaluation) string {
	p, text := l.Problem, l.IDs[block]+" has no neighbour here."
	var ids []string
	for _, b := range slices.Sorted(slices.Values(p.Neighbours()[block])) {
		ids = append(ids, l.IDs[b])
	}
	if ids != nil {
		text = l.IDs[block] + " borders " + words.List(ids, MostBlocks) + "."
	}
	var cost, built float64
	for leg := p.Blocks[block].Leg; leg != solve.NoLeg; leg = p.Legs[leg].Parent {
		if cost += p.Legs[leg].Cost; e.BuildPeriods[leg] != solve.Never {
			built += p.Legs[leg].Cost
		}
	}
	if cost > 0 {
		text += " Its road costs " + Number(cost) + " today, of which your plan builds " + Number(built) + "."
	}
	return text
}

// An Arc of the relaxed problem's network leads from the margins to a block, or from a leg to the costs.
type Arc struct {
	Capacity float64
	Severed  float64 // the part of that which a plan gives up, or pays
}

// Network returns the arcs of the blocks and of the legs, as a plan severs them. The blocks' capacities, less all
// that is severed, come to its net income.
func (l *Lesson) Network(e *estate.Evaluation) (blocks, legs []Arc) {
	for b := range l.IDs {
		var most float64
		for period := 1; period <= l.Periods; period++ {
			most = max(most, l.Offer(b, nil, estate.Action{Period: period}).Value)
		}
		blocks = append(blocks, Arc{most, most - e.Fates[b].Margin})
	}
	for i, leg := range l.Problem.Legs {
		arc := Arc{Capacity: leg.Cost}
		if built := e.BuildPeriods[i]; built != solve.Never {
			arc.Severed = leg.Cost * l.Problem.Discount(built)
		}
		legs = append(legs, arc)
	}
	return blocks, legs
}
