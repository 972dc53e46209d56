package explain

import (
	"math"
	"path/filepath"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"greenup/app/internal/intake"
	"greenup/app/internal/picture"
	"greenup/app/internal/project"
	"greenup/app/internal/settings"
	"greenup/internal/words"
	"greenup/solve/estate"
	"greenup/solve/optimize"
)

// A Figure is one named number, or rule, for people to read.
type Figure struct{ Label, Value string }

// The labels of the figures that the window sets apart.
const (
	LabelObjective = "Objective"
	LabelBound     = "Bound"
	LabelGap       = "Gap"
)

// Figures returns the plan's main figures, the most important first.
func Figures(p *project.Plan) []Figure {
	e := p.Evaluation
	var rows []Figure
	add := func(label, value string) { rows = append(rows, Figure{label, value}) }
	amount := func(objective float64) string {
		return words.Number(picture.Shown(p.Problem, objective), Decimals(p))
	}
	maximised := slices.Index(p.Problem.Outputs, p.Problem.Maximise)
	total := func(output int) {
		name := p.Problem.Outputs[output]
		sum := floats.Sum(e.Cut[output])
		add(words.Capital(name), picture.Amount(p.Units, estate.Cut(output), sum, sum))
	}
	income := func() { add("Net income", words.Number(e.NetIncome, 0)) }
	wishes := slices.ContainsFunc(p.Problem.Targets, func(t estate.Target) bool { return t.Wish && t.Limits() })
	switch aim := p.Problem.Aim; {
	case aim != nil && aim.Name == LabelObjective: // a model's own, of which its penalties are a part
		add(aim.Name, amount(e.Objective))
		wishes = false
	case aim != nil:
		add(aim.Name, amount(aim.Constant+e.Total(aim.Parts)))
	case maximised >= 0:
		total(maximised)
	default:
		income()
	}
	if wishes {
		add(LabelObjective, amount(e.Objective))
	}
	rows = append(rows, proofFigures(p)...)
	_, proved := p.Gap()
	if proved && p.Bounds.Relaxed >= p.Bounds.Tight && p.Model == nil {
		add("Relaxed bound", amount(p.Bounds.Relaxed))
	}
	if n := nonSpatial(p); n != nil && proved {
		label := map[bool]string{true: "Non-spatial best", false: "Non-spatial bound"}[n.Reached]
		if add(label, words.Number(n.Optimum, Decimals(p))); n.Cost != nil {
			share := words.Percent(optimize.Gap(e.Objective, p.Bounds.NonSpatial.Bound), 1)
			atMost := map[bool]string{false: "≤ "}[n.Reached]
			add("Spatial cost", atMost+words.Number(*n.Cost, Decimals(p))+" ("+share+")")
		}
	}
	if maximised >= 0 && p.Model == nil {
		income()
	}
	if p.Model == nil || len(p.Problem.Legs) > 0 {
		add("Road cost", words.Number(e.RoadCost, 0))
	}
	if p.Problem.Upkeep != nil {
		add("Road upkeep", words.Number(e.UpkeepCost, 0))
	}
	if cost := penalties(p); cost > 0 {
		add("Penalties", words.Number(cost, 0))
	}
	if maximised != estate.Volume {
		total(estate.Volume)
	}
	add("Unevenness", p.Units.Volume(e.Unevenness))
	if p.Division != nil {
		add("Area treated", p.Units.Area(floats.Sum(e.Cut[estate.Area]), 1))
		return rows
	}
	add(map[bool]string{false: "Blocks cut", true: "Blocks treated"}[p.Regrows()],
		words.Number(float64(p.Treated()), 0)+" of "+words.Number(float64(len(p.IDs)), 0))
	if p.Problem.Adjacency.Pairwise() {
		add("Violations", words.Number(float64(len(e.Violations)), 0))
	}
	if shares := oldShares(p); shares != nil {
		add("Least old forest", words.Percent(slices.Min(shares), 1))
	}
	return rows
}

// Decimals returns those of the objective. A model's may be small, as an area is.
func Decimals(p *project.Plan) int {
	if p.Problem.Aim != nil && math.Abs(p.Evaluation.Objective) < 1e4 {
		return 2
	}
	return 0
}

// Rules lists the settings that shape the plan.
func Rules(p *project.Project) (rows []Figure) {
	set := p.Settings
	for _, o := range settings.All {
		idle := o == settings.OldAge && !set.On(settings.OldShare) || !set.On(o) && o != settings.FlowTolerance ||
			set.Text(o) == "0" && o != settings.Greenup || p.Model != nil && o == settings.DiscountRate
		switch label := p.Units.Label(o.Label); {
		case !shapesPlan(o) || idle || set.Rows(o) != nil:
		case o.Kind == settings.Table:
			rows = append(rows, Figure{label, filepath.Base(set[o])})
		case o.Kind == settings.Switch:
			rows = append(rows, Figure{label, "yes"})
		default:
			rows = append(rows, Figure{label, strings.ReplaceAll(set.Text(o), "\n", ", ")})
		}
	}
	return rows
}

// shapesPlan is true of the rules, and of the few options for reading that are listed with them.
func shapesPlan(o *settings.Option) bool {
	listed := []*settings.Option{settings.Snap, settings.MaxBlock, settings.BaseYear, settings.Scenario}
	return o.Stage == settings.Posing || slices.Contains(listed, o)
}

// LandBase returns the land base as a table, from the total area down to what is left to harvest.
func LandBase(p *project.Project) []Figure {
	base := p.LandBase
	rows := []Figure{{"Total area", p.Units.Area(base.Total, 1)}}
	less := func(deductions []intake.Deduction) {
		for _, d := range deductions {
			rows = append(rows, Figure{d.Name, "−" + p.Units.Area(d.Area, 1)})
		}
	}
	if less(base.NotForest); len(base.NotForest) > 0 {
		rows = append(rows, Figure{"Forest", p.Units.Area(base.Forest, 1)})
	}
	less(base.Reserved)
	return append(rows, Figure{"Left to harvest", p.Units.Area(base.Harvestable, 1)})
}

// Standing says in a few words how a plan stands against a target, and whether it misses it.
func Standing(p *project.Plan, target int) (text string, missed bool) {
	t, accounts := &p.Problem.Targets[target], p.Evaluation.Accounts[target]
	misses, cost := 0, 0.0
	for _, a := range accounts {
		misses, cost = misses+floats.Count(func(miss float64) bool { return miss > 0 }, a.Misses), cost+a.Cost
	}
	switch {
	case t.Spread && !t.Unevenness():
		return "maximised", false
	case t.Spread:
		return "costs " + words.Number(cost, 0), false
	case misses == 1:
		return "1 miss", true
	case misses > 0:
		return words.Number(float64(misses), 0) + " misses", true
	case !t.Limits():
		return "reported", false
	}
	return "met", false
}
