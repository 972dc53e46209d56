package project

import (
	"strconv"

	"greenup/app/internal/filter"
	"greenup/geo/table"
	"greenup/solve"
)

// PlanColumns are those that a filter may test besides the blocks' own, and before them.
var PlanColumns = []string{"harvest_period", "regime", "total_volume", "total_margin", "locked"}

// Selected returns the blocks that a filter selects, by their columns and by what the plan does with them.
func (p *Plan) Selected(text string) (blocks []int, err error) {
	chosen, err := filter.Select(text, len(p.IDs), p.column)
	for b, yes := range chosen {
		if yes {
			blocks = append(blocks, b)
		}
	}
	return blocks, err
}

func (p *Plan) column(name string) (filter.Column, error) {
	number := func(v float64) string { return strconv.FormatFloat(v, 'f', -1, 64) }
	for i, column := range []filter.Column{
		func(b int) (string, bool) { return strconv.Itoa(p.MainPeriod(b)), p.MainPeriod(b) != solve.Never },
		func(b int) (string, bool) { return p.Problem.FormatRegime(p.Schedule[b]), len(p.Schedule[b]) > 0 },
		func(b int) (string, bool) { return number(p.Evaluation.Fates[b].Volume), true },
		func(b int) (string, bool) { return number(p.Evaluation.Fates[b].Margin), true },
		func(b int) (string, bool) {
			_, byUser := p.Locks[p.Keys[b]]
			return map[bool]string{false: "0", true: "1"}[byUser || p.Problem.Blocks[b].Locked()], true
		},
	} {
		if table.Fold(name) == table.Fold(PlanColumns[i]) {
			return column, nil
		}
	}
	switch column, err := p.Find(name); {
	case err == nil:
		return column.Text, nil
	case table.Fold(name) == table.Fold("area_ha"):
		return func(b int) (string, bool) { return number(p.Stands[b].Area), true }, nil
	default:
		return nil, err
	}
}
