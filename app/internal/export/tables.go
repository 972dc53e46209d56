package export

import (
	"math"

	"greenup/app/internal/picture"
	"greenup/app/internal/project"
	"greenup/solve"
	"greenup/solve/estate"
)

// This file holds the tables of periods and of treatments, which CSV files, workbooks and GeoPackages share.

// startYear counts from the start of the plan.
func startYear(p *project.Plan, period int) float64 { return float64(period-1) * p.Problem.PeriodYears }

// ifEver returns a value for a period, or NaN for solve.Never.
func ifEver(period int, v float64) float64 {
	if period == solve.Never {
		return math.NaN()
	}
	return v
}

// date adds the calendar year of each row's period, if there is one.
func (g *grid) date(p *project.Plan, period func(row int) int) {
	if p.Calendar.Dated() {
		g.number("calendar_year", "Calendar year", -1, func(row int) float64 {
			return ifEver(period(row), p.Calendar.Year(period(row)))
		})
	}
}

// otherOutputs adds those after volume and area. A model's are among its accounts.
func (g *grid) otherOutputs(p *project.Plan, amount func(row, output int) float64) {
	for output := estate.Area + 1; output < len(p.Problem.Outputs) && p.Model == nil; output++ {
		name := p.Problem.Outputs[output]
		g.number(name, name, 2, func(row int) float64 { return amount(row, output) })
	}
}

// periodGrid has a row for each period, and a column for each of these accounts.
func periodGrid(p *project.Plan, accounts []project.Account) grid {
	e, g, label := p.Evaluation, grid{rows: p.Problem.Periods}, p.Units.Label
	g.number("period", "Period", 0, func(t int) float64 { return float64(t + 1) })
	g.number("year", "Years from start", -1, func(t int) float64 { return startYear(p, t+1) })
	g.number("blocks", "Blocks", 0, at(picture.Treated(p.Problem, p.Schedule)))
	g.number("area_"+p.Units.AreaUnit(), label("Area (ha)"), 2, at(e.Cut[estate.Area]))
	g.number("volume", label("Volume (m³)"), 2, at(e.Cut[estate.Volume]))
	g.number("margin", "Margin", 2, at(e.Margins))
	g.number("road_cost", "Road cost", 2, at(e.RoadCosts))
	if p.Problem.Upkeep != nil {
		g.number("upkeep_cost", "Road upkeep", 2, at(e.UpkeepCosts))
	}
	g.number("net_income", "Net income", 2, at(e.NetIncomes()))
	if p.IsEstate() {
		g.number("standing_volume", label("Standing volume (m³)"), 2, at(e.Standing[estate.Volume]))
		g.otherOutputs(p, func(t, output int) float64 { return e.Cut[output][t] })
	}
	for _, a := range accounts {
		g.number(a.Name, a.Name, 2, at(a.Values))
	}
	g.date(p, func(t int) int { return t + 1 })
	return g
}

// stagesOf returns those in which a block, or some of it, is treated.
func stagesOf(p *project.Plan, b int) (stages []estate.Stage) {
	switch {
	case len(p.Schedule[b]) == 0:
		return nil
	case p.Division != nil:
		return p.Problem.Dosing(b, p.Division[b])
	}
	history := p.Problem.History(b, p.Schedule[b])
	for _, a := range p.Schedule[b] {
		history[a.Period-1].Treatment = a.Treatment // even if it does not fit
		stages = append(stages, history[a.Period-1])
	}
	return stages
}

// treatmentGrid has a row for each treatment, and if asked, one for each block that has none.
func treatmentGrid(p *project.Plan, withUncut bool) grid {
	var blocks []int
	var stages []estate.Stage
	uncut := estate.Stage{Period: solve.Never, Treatment: estate.None}
	uncut.Cut = make([]float64, len(p.Problem.Outputs))
	for b := range p.Stands {
		own := stagesOf(p, b)
		if own == nil && withUncut {
			own = []estate.Stage{uncut}
		}
		for _, s := range own {
			blocks, stages = append(blocks, b), append(stages, s)
		}
	}
	g, label := blockGrid(p, blocks), p.Units.Label
	figure := func(name, title string, decimals int, of func(s *estate.Stage) float64) {
		g.number(name, title, decimals, func(row int) float64 { return ifEver(stages[row].Period, of(&stages[row])) })
	}
	figure("harvest_period", "Period", 0, func(s *estate.Stage) float64 { return float64(s.Period) })
	figure("harvest_year", "Years from start", -1, func(s *estate.Stage) float64 { return startYear(p, s.Period) })
	figure("harvest_volume", label("Volume (m³)"), 2, func(s *estate.Stage) float64 { return s.Cut[estate.Volume] })
	figure("harvest_margin", "Margin", 2, func(s *estate.Stage) float64 { return s.Margin })
	if p.Regrows() && !withUncut {
		g.text("treatment", "Treatment", func(row int) string { return p.Problem.Treatments[stages[row].Treatment] })
		figure("age", "Age", -1, func(s *estate.Stage) float64 { return s.Age })
		figure("treated_"+p.Units.AreaUnit(), label("Treated (ha)"), 4, func(s *estate.Stage) float64 {
			return s.Cut[estate.Area]
		})
		g.otherOutputs(p, func(row, output int) float64 { return stages[row].Cut[output] })
	}
	g.date(p, func(row int) int { return stages[row].Period })
	return g
}

// blockGrid begins a table with a row for each of these blocks.
func blockGrid(p *project.Plan, blocks []int) grid {
	g := grid{rows: len(blocks)}
	g.text("id", "Block", func(row int) string { return p.IDs[blocks[row]] })
	g.number("area_"+p.Units.AreaUnit(), p.Units.Label("Area (ha)"), 4, func(row int) float64 {
		return p.Stands[blocks[row]].Area
	})
	g.text("road", "Road", func(row int) string { return legName(p, p.Stands[blocks[row]].Leg) })
	return g
}

func legName(p *project.Plan, leg int) string {
	if leg == solve.NoLeg {
		return ""
	}
	return p.Roads.Names[leg]
}
