package export

import (
	"encoding/csv"
	"io"
	"slices"
	"strconv"

	"greenup/app/internal/project"
	"greenup/geo/table"
	"greenup/solve"
	"greenup/solve/estate"
)

// Cell writes a number for a CSV file.
func Cell(v float64, decimals int) string { return strconv.FormatFloat(v, 'f', decimals, 64) }

func year(p *project.Plan, period int) float64 { return float64(period-1) * p.Problem.PeriodYears }

func writeCSV(p *project.Plan, w io.Writer, o Options) error {
	rows, period := blockRows, "harvest_period"
	if o.ByPeriod {
		rows, period = periodRows, "period"
	}
	return csv.NewWriter(w).WriteAll(dated(p, rows(p), period))
}

// dated adds the calendar year of the period in a column, if there is one.
func dated(p *project.Plan, rows [][]string, heading string) [][]string {
	column := slices.Index(rows[0], heading)
	for i := 0; i < len(rows) && p.Calendar.Dated(); i++ {
		cell := map[bool]string{true: "calendar_year"}[i == 0]
		if period, err := strconv.Atoi(rows[i][column]); err == nil {
			cell = Cell(p.Calendar.Year(period), -1)
		}
		rows[i] = append(rows[i], cell)
	}
	return rows
}

// otherOutputs returns the headings of the outputs after volume and area, or their amounts.
func otherOutputs(p *project.Plan, amount func(output int) float64) (cells []string) {
	for output := estate.Area + 1; output < len(p.Problem.Outputs) && p.Model == nil; output++ { // a model's are among its accounts
		if amount == nil {
			cells = append(cells, table.Escape(p.Problem.Outputs[output]))
		} else {
			cells = append(cells, Cell(amount(output), 2))
		}
	}
	return cells
}

func periodRows(p *project.Plan) [][]string {
	e, blocks := p.Evaluation, p.Picture().Treated()
	rows := [][]string{{"period", "year", "blocks", "area_" + p.Units.AreaUnit(), "volume", "margin", "road_cost", "net_income"}}
	if p.IsEstate() {
		rows[0] = append(append(rows[0], "standing_volume"), otherOutputs(p, nil)...)
	}
	for t, volume := range e.Cut[estate.Volume] {
		row := []string{
			strconv.Itoa(t + 1), Cell(year(p, t+1), -1), Cell(blocks[t], 0), Cell(e.Cut[estate.Area][t], 2), Cell(volume, 2),
			Cell(e.Margins[t], 2), Cell(e.RoadCosts[t], 2), Cell(e.Margins[t]-e.RoadCosts[t], 2),
		}
		if p.IsEstate() {
			row = append(append(row, Cell(e.Standing[estate.Volume][t], 2)), otherOutputs(p, func(output int) float64 { return e.Cut[output][t] })...)
		}
		rows = append(rows, row)
	}
	for _, a := range p.Accounts() {
		rows[0] = append(rows[0], table.Escape(a.Name))
		for t, v := range a.Values {
			rows[t+1] = append(rows[t+1], Cell(v, 2))
		}
	}
	return rows
}

// treatments returns the stages in which a block, or some of it, is treated.
func treatments(p *project.Plan, b int) (stages []estate.Stage) {
	if p.Division != nil {
		return p.Problem.Dosing(b, p.Division[b])
	}
	history := p.Problem.History(b, p.Schedule[b])
	for _, a := range p.Schedule[b] {
		history[a.Period-1].Treatment = a.Treatment // even if it does not fit
		stages = append(stages, history[a.Period-1])
	}
	return stages
}

// blockRows has a row for each treatment. Where each block is cut once at most, it has one for each uncut block too.
func blockRows(p *project.Plan) [][]string {
	rows := [][]string{{"id", "area_" + p.Units.AreaUnit(), "road", "harvest_period", "harvest_year", "harvest_volume", "harvest_margin"}}
	if p.Regrows() {
		rows[0] = append(append(rows[0], "treatment", "age", "treated_"+p.Units.AreaUnit()), otherOutputs(p, nil)...)
	}
	for b, stand := range p.Stands {
		id, area, road := table.Escape(p.IDs[b]), Cell(stand.Area, 4), ""
		if stand.Leg != solve.NoLeg {
			road = table.Escape(p.Roads.Names[stand.Leg])
		}
		if len(p.Schedule[b]) == 0 {
			if !p.Regrows() {
				rows = append(rows, []string{id, area, road, "", "", "", ""})
			}
			continue
		}
		for _, s := range treatments(p, b) {
			row := []string{id, area, road, strconv.Itoa(s.Period), Cell(year(p, s.Period), -1), Cell(s.Cut[estate.Volume], 2), Cell(s.Margin, 2)}
			if p.Regrows() {
				row = append(row, table.Escape(p.Problem.Treatments[s.Treatment]), Cell(s.Age, -1), Cell(s.Cut[estate.Area], 4))
				row = append(row, otherOutputs(p, func(output int) float64 { return s.Cut[output] })...)
			}
			rows = append(rows, row)
		}
	}
	return rows
}
