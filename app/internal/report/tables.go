package report

import (
	"slices"
	"strconv"
	"strings"

	"greenup/app/internal/picture"
	"greenup/app/internal/project"
	"greenup/internal/words"
	"greenup/solve"
	"greenup/solve/estate"
)

func accountTable(plan picture.Plan, accounts []project.Account) *table {
	grid := [][]string{{words.Capital(plan.PeriodWord())}}
	for period := 1; period <= plan.Problem.Periods; period++ {
		grid[0] = append(grid[0], plan.PeriodLabel(period))
	}
	for _, a := range accounts {
		largest := max(slices.Max(a.Values), -slices.Min(a.Values))
		row, decimals := []string{a.Name}, map[bool]int{true: 2}[largest < 1000]
		for _, v := range a.Values {
			row = append(row, words.Number(v, decimals))
		}
		grid = append(grid, row)
	}
	return gridTable(grid)
}

func gridTable(grid [][]string) *table {
	if len(grid) < 2 {
		return nil
	}
	return &table{Head: grid[0], Rows: grid[1:]}
}

func periodTable(plan picture.Plan) table {
	e, periods := plan.Evaluation, plan.Problem.Periods
	t := table{Head: []string{words.Capital(plan.PeriodWord())}, Foot: []string{"Total"}}
	for i := range periods {
		t.Rows = append(t.Rows, []string{plan.PeriodLabel(i + 1)})
	}
	column := func(head string, values []float64, decimals int) {
		total := 0.0
		for i, v := range values {
			t.Rows[i] = append(t.Rows[i], words.Number(v, decimals))
			total += v
		}
		t.Head, t.Foot = append(t.Head, plan.Units.Label(head)), append(t.Foot, words.Number(total, decimals))
	}
	column("Blocks", picture.Treated(plan.Problem, plan.Schedule), 0)
	column("Area (ha)", e.Cut[estate.Area], 1)
	column("Volume (m³)", e.Cut[estate.Volume], 0)
	if !plan.Imported {
		column("Margin", e.Margins, 0)
		column("Road cost", e.RoadCosts, 0)
		if plan.Problem.Upkeep != nil {
			column("Road upkeep", e.UpkeepCosts, 0)
		}
		column("Net income", e.NetIncomes(), 0)
	}
	return t
}

// blockTable lists blocks in the order of their first treatments, and the untreated ones last.
func blockTable(plan picture.Plan) table {
	label := plan.Units.Label
	t := table{Head: []string{
		"Block", words.Capital(plan.PeriodWord()), label("Area (ha)"), label("Volume (m³)"), "Margin",
	}}
	if plan.Regrows {
		t.Head[1] = "Regime"
	}
	byPeriod := make([][][]string, plan.Problem.Periods+1)
	for b, period := range plan.Schedule.FirstPeriods() {
		block, fate := &plan.Problem.Blocks[b], &plan.Evaluation.Fates[b]
		id, when, volume, margin := strconv.Itoa(b+1), "Not cut", "", ""
		if b < len(plan.IDs) {
			id = plan.IDs[b]
		}
		if period != solve.Never {
			when, volume, margin = plan.PeriodLabel(period), words.Number(fate.Volume, 0), words.Number(fate.Margin, 0)
			if plan.Regrows {
				when = strings.ReplaceAll(plan.Problem.FormatRegime(plan.Schedule[b]), ";", "; ")
			}
			if block.Locked() {
				when = "Locked in " + when
			}
		} else if block.Reserved {
			when = "Reserved"
		}
		byPeriod[period] = append(byPeriod[period], []string{id, when, words.Number(block.Area, 1), volume, margin})
	}
	if t.Rows = append(slices.Concat(byPeriod[1:]...), byPeriod[solve.Never]...); plan.Imported { // it has no margins
		for i, row := range t.Rows {
			t.Rows[i] = row[:len(row)-1]
		}
		t.Head = t.Head[:len(t.Head)-1]
	}
	return t
}
