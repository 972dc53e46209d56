package export

import (
	"fmt"
	"math"

	"greenup/app/internal/explain"
	"greenup/app/internal/project"
	"greenup/geo/layer"
	"greenup/internal/words"
)

// This file holds the tables that only workbooks and GeoPackages have.

// moneyOf leaves the margins out of a model's table, as a model has none.
func moneyOf(p *project.Plan, g grid) grid {
	if p.Model == nil {
		return g
	}
	if len(p.Problem.Legs) == 0 {
		g = g.without("road", "road_cost")
	}
	return g.without("margin", "net_income", "harvest_margin", "total_margin")
}

// legGrid has a row for each leg of the road tree.
func legGrid(p *project.Plan) grid {
	legs, built := p.Problem.Legs, p.Evaluation.BuildPeriods
	g, unit := grid{rows: len(legs)}, "km"
	if p.Units.US {
		unit = "miles"
	}
	g.text("id", "Leg", at(p.Roads.Names))
	g.text("parent", "Leads to", func(l int) string { return legName(p, legs[l].Parent) })
	g.number("length_"+unit, "Length ("+unit+")", 3, func(l int) float64 { return p.Roads.Metres[l] / p.Units.Long() })
	g.number("cost", "Cost", 2, func(l int) float64 { return legs[l].Cost })
	g.number("build_period", "Period first used", 0, func(l int) float64 { return ifEver(built[l], float64(built[l])) })
	g.number("build_cost", "Discounted cost", 2, func(l int) float64 {
		return ifEver(built[l], legs[l].Cost*p.Problem.Discount(max(built[l], 1)))
	})
	g.date(p, at(built))
	return g
}

// targetGrid has a row for each group of each named target in each period.
func targetGrid(p *project.Plan) grid {
	type place struct {
		*explain.TargetSummary
		t    int
		miss float64
	}
	var rows []place
	summaries, next := explain.Targets(p), 0
	for _, target := range explain.Named(p.Project) {
		for _, a := range p.Evaluation.Accounts[target] {
			for t := range a.Values {
				rows = append(rows, place{&summaries[next], t, a.Misses[t]})
			}
			next++
		}
	}
	limit := func(limits []*float64, t int) float64 {
		if limits[t] == nil {
			return math.NaN()
		}
		return *limits[t]
	}
	g := grid{rows: len(rows)}
	g.text("target", "Target", func(i int) string { return rows[i].Name })
	g.text("group", "Group", func(i int) string { return layer.Value(rows[i].Group).Text() })
	g.number("period", "Period", 0, func(i int) float64 { return float64(rows[i].t + 1) })
	g.number("value", "Value", 2, func(i int) float64 { return rows[i].Values[rows[i].t] })
	g.number("min", "At least", 2, func(i int) float64 { return limit(rows[i].Min, rows[i].t) })
	g.number("max", "At most", 2, func(i int) float64 { return limit(rows[i].Max, rows[i].t) })
	g.number("miss", "Missed by", 2, func(i int) float64 { return rows[i].miss })
	g.number("price", "Price of one more", 4, func(i int) float64 {
		if rows[i].t >= len(rows[i].Prices) {
			return math.NaN()
		}
		return rows[i].Prices[rows[i].t]
	})
	g.date(p, func(i int) int { return rows[i].t + 1 })
	return g
}

// accountGrid has a row for each of a model's accounts, and a column for each period.
func accountGrid(p *project.Plan) grid {
	accounts := p.Accounts()
	g := grid{rows: len(accounts)}
	g.text("account", "Account", func(a int) string { return accounts[a].Name })
	for t := range p.Problem.Periods {
		title := words.Capital(p.Calendar.When(t + 1))
		g.number(fmt.Sprint("period_", t+1), title, 2, func(a int) float64 { return accounts[a].Values[t] })
	}
	return g
}
