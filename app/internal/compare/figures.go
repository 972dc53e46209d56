package compare

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"greenup/app/internal/explain"
	"greenup/app/internal/intake"
	"greenup/app/internal/picture"
	"greenup/app/internal/project"
	"greenup/internal/words"
	"greenup/solve"
	"greenup/solve/estate"
)

// A measure is a figure that is a number.
type measure struct {
	label, key string
	decimals   int
	value      func(*project.Plan) float64 // NaN where a plan has none
	// unit says what the value is in, where that may differ between plans.
	// Only values in one unit are set against each other.
	unit func(*project.Plan) string
}

func when(has bool, value float64) float64 {
	if !has {
		return math.NaN()
	}
	return value
}

func volumeUnit(p *project.Plan) string { return p.Units.VolumeUnit() }
func areaUnit(p *project.Plan) string   { return p.Units.AreaUnit() }
func lengthUnit(p *project.Plan) string { return p.Units.Label("km") }
func hasRoads(p *project.Plan) bool     { return len(p.Problem.Legs) > 0 }

// aim names what is maximised. Penalties are in its unit.
func aim(p *project.Plan) string {
	if p.Problem.Aim != nil {
		return p.Problem.Aim.Name
	}
	return cmp.Or(p.Problem.Maximise, "money")
}

// amounts are the figures that follow the objective and its proof.
var amounts = []measure{
	{
		"Net income",
		"net_income",
		0,
		func(p *project.Plan) float64 { return when(p.Model == nil, p.Evaluation.NetIncome) },
		nil,
	},
	{
		"Road cost",
		"road_cost",
		0,
		func(p *project.Plan) float64 { return when(hasRoads(p), p.Evaluation.RoadCost) },
		nil,
	},
	{
		"Road upkeep",
		"upkeep_cost",
		0,
		func(p *project.Plan) float64 { return when(p.Problem.Upkeep != nil, p.Evaluation.UpkeepCost) },
		nil,
	},
	{
		"New road (km)",
		"new_road",
		1,
		func(p *project.Plan) float64 { return when(hasRoads(p), newRoad(p)) },
		lengthUnit,
	},
	{
		"Volume (m³)",
		"volume",
		0,
		func(p *project.Plan) float64 { return floats.Sum(p.Evaluation.Cut[estate.Volume]) },
		volumeUnit,
	},
	{"Unevenness (m³)", "unevenness", 0, func(p *project.Plan) float64 { return p.Evaluation.Unevenness }, volumeUnit},
	{"Ending stock (m³)", "ending_stock", 0, func(p *project.Plan) float64 {
		return when(hasStock(p), p.Evaluation.Standing[estate.Volume][p.Problem.Periods-1])
	}, volumeUnit},
	{
		"Left to harvest (ha)",
		"harvestable_area",
		1,
		func(p *project.Plan) float64 { return p.LandBase.Harvestable },
		areaUnit,
	},
	{
		"Area treated (ha)",
		"area_treated",
		1,
		func(p *project.Plan) float64 { return floats.Sum(p.Evaluation.Cut[estate.Area]) },
		areaUnit,
	},
	{
		"Blocks treated",
		"blocks_cut",
		0,
		func(p *project.Plan) float64 { return when(p.Division == nil, float64(p.Treated())) },
		nil,
	},
	{"Violations", "violations", 0, func(p *project.Plan) float64 {
		return when(p.Problem.Adjacency.Pairwise(), float64(len(p.Evaluation.Violations)))
	}, nil},
}

func hasStock(p *project.Plan) bool { return p.Yields != nil || p.Model != nil }

func newRoad(p *project.Plan) (length float64) {
	for leg, period := range p.Evaluation.BuildPeriods {
		if period != solve.Never && p.Problem.Legs[leg].Cost > 0 {
			length += p.Roads.Metres[leg]
		}
	}
	return length / p.Units.Long()
}

func (c *Comparison) figures() []Row {
	rows := c.proofs()
	for _, m := range amounts {
		if c.some(func(p *project.Plan) bool { return !math.IsNaN(m.value(p)) }) {
			rows = append(rows, c.measure(m))
		}
	}
	if rows = append(rows, c.targets()...); c.some(stale) {
		rows = append(rows, c.row("Data", "", func(p *project.Plan) Cell {
			return Cell{Text: map[bool]string{true: "changed since it was kept", false: none}[stale(p)], Bad: stale(p)}
		}))
	}
	return rows
}

func stale(p *project.Plan) bool {
	return slices.Contains(intake.Texts(p.Warnings), project.DataChanged)
}

// proofs returns whether each plan is legal, its objective, and what is proved of that.
func (c *Comparison) proofs() []Row {
	decimals := 0
	for _, p := range c.Plans {
		decimals = max(decimals, explain.Decimals(p.Plan))
	}
	legal := c.row("Legal", "feasible", func(p *project.Plan) Cell {
		ok := p.Evaluation.Feasible()
		return Cell{Text: yesOrNo(ok), Data: strconv.FormatBool(ok), Bad: !ok}
	})
	objective := c.measure(measure{explain.LabelObjective, "objective", decimals, func(p *project.Plan) float64 {
		return picture.Shown(p.Problem, p.Evaluation.Objective)
	}, aim})
	bound := c.measure(measure{explain.LabelBound, "bound", decimals, func(p *project.Plan) float64 {
		if _, proved := p.Gap(); !proved {
			return math.NaN()
		}
		return picture.Shown(p.Problem, p.Bounds.Tight)
	}, aim})
	for i, p := range c.Plans {
		switch {
		case p.Bounds == nil || p.Evaluation.Feasible():
		case p.Bounds.Infeasible:
			bound.Cells[i].Text = explain.NoLegalPlan
		default:
			bound.Cells[i].Text = words.Number(picture.Shown(p.Problem, p.Bounds.Tight), decimals) + " for legal plans"
		}
	}
	gap := c.row(explain.LabelGap, "gap", func(p *project.Plan) Cell {
		if gap, proved := p.Gap(); proved {
			return Cell{Text: words.Percent(gap, 2), Data: strconv.FormatFloat(gap, 'f', 6, 64)}
		}
		return plain("")
	})
	return []Row{legal, objective, bound, gap}
}

func (c *Comparison) measure(m measure) Row {
	first := c.Plans[0].Plan
	base := m.value(first)
	return c.row(first.Units.Label(m.label), m.key, func(p *project.Plan) Cell {
		v := m.value(p)
		if math.IsNaN(v) {
			return plain("")
		}
		cell := Cell{Text: words.Number(v, m.decimals), Data: strconv.FormatFloat(math.Round(100*v)/100, 'f', -1, 64)}
		if m.unit != nil && m.unit(p) != m.unit(first) {
			cell.Change = "in " + m.unit(p)
		} else {
			cell.Change = change(base, v, m.decimals)
		}
		return cell
	})
}

// change words the step from one value to another, or is "" where there is none to see.
func change(from, to float64, decimals int) string {
	if math.IsNaN(from) || words.Number(to-from, decimals) == words.Number(0, decimals) {
		return ""
	}
	sign := map[bool]string{true: "+", false: "−"}[to > from]
	text := sign + words.Number(math.Abs(to-from), decimals)
	if from > 0 && to >= 0 {
		text += " (" + sign + words.Percent(math.Abs(to-from)/from, 1) + ")"
	}
	return text
}

// targets has a row for each named target that any plan misses.
func (c *Comparison) targets() (rows []Row) {
	var missed []string
	standings := map[*project.Plan]map[string]Cell{}
	for _, p := range c.Plans {
		standings[p.Plan] = map[string]Cell{}
		for _, i := range explain.Named(p.Project) {
			name := picture.TargetTitle(&p.Problem.Targets[i])
			text, bad := explain.Standing(p.Plan, i)
			if !standings[p.Plan][name].Bad {
				standings[p.Plan][name] = Cell{Text: text, Bad: bad}
			}
			if bad && !slices.Contains(missed, name) {
				missed = append(missed, name)
			}
		}
	}
	for _, name := range missed {
		rows = append(rows, c.row("Target: "+name, "", func(p *project.Plan) Cell {
			return cmp.Or(standings[p][name], plain(""))
		}))
	}
	return rows
}

// Overview returns a heading, and a row for each plan with its main figures.
func (c *Comparison) Overview() [][]string {
	grid := [][]string{{"Scenario"}}
	for _, name := range c.Names {
		grid = append(grid, []string{name})
	}
	column := func(label string, cells []Cell, text func(Cell) string) {
		grid[0] = append(grid[0], label)
		for i, cell := range cells {
			grid[i+1] = append(grid[i+1], text(cell))
		}
	}
	for _, row := range c.Figures {
		if slices.Contains([]string{"feasible", "objective", "gap", "volume"}, row.Key) {
			column(row.Label, row.Cells, func(cell Cell) string { return cell.Text })
		}
		if row.Key == "objective" {
			column("Difference", row.Cells, func(cell Cell) string { return cell.Change })
		}
	}
	return grid
}
