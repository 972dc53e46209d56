package project

import (
	"fmt"
	"slices"

	"greenup/app/internal/report"
	"greenup/app/internal/settings"
	"greenup/internal/words"
	"greenup/solve"
)

// A Summary is a plan's figures, as --json prints them and exports hold them.
type Summary struct {
	Blocks       int       `json:"blocks"`
	Pairs        int       `json:"pairs"`
	Legs         int       `json:"legs"`
	Area         float64   `json:"area_ha"`
	BlocksCut    int       `json:"blocks_cut"`
	Objective    float64   `json:"objective"`
	NetIncome    float64   `json:"net_income"`
	RoadCost     float64   `json:"road_cost"`
	Volumes      []float64 `json:"volumes"`
	Unevenness   float64   `json:"unevenness"`
	OldShares    []float64 `json:"old_shares,omitempty"`
	Violations   int       `json:"violations"`
	Feasible     bool      `json:"feasible"`
	BrokenRules  []string  `json:"broken_rules"`
	RelaxedBound *float64  `json:"relaxed_bound,omitempty"`
	Bound        *float64  `json:"bound,omitempty"`
	Gap          *float64  `json:"gap,omitempty"`
	Roads        string    `json:"roads"`
}

// Summary returns the plan's figures.
func (p *Plan) Summary() Summary {
	e := p.Evaluation
	s := Summary{
		Blocks: len(p.IDs), Pairs: len(p.Neighbours), Legs: len(p.Roads.Legs), BlocksCut: p.cuts(),
		Objective: e.Objective, NetIncome: e.NetIncome, RoadCost: e.RoadCost, Volumes: e.Volumes, Unevenness: e.Unevenness,
		OldShares: e.OldShares, Violations: len(e.Violations), Feasible: e.Feasible(), BrokenRules: Texts(p.Breaches()), Roads: p.Roads.Account,
	}
	for _, b := range p.Problem.Blocks {
		s.Area += b.Area
	}
	if p.Bounds != nil {
		gap, legal := p.Gap()
		if !legal { // nothing is proved about a schedule that breaks the rules
			gap = 1
		}
		s.RelaxedBound, s.Bound, s.Gap = &p.Bounds.Relaxed, &p.Bounds.Tight, &gap
	}
	return s
}

// Texts returns the warnings' sentences; never nil.
func Texts(warnings []Warning) []string {
	texts := make([]string, len(warnings))
	for i, w := range warnings {
		texts[i] = w.Text
	}
	return texts
}

func (p *Plan) cuts() (n int) {
	for _, period := range p.Schedule {
		n += min(period, 1)
	}
	return n
}

// Description says in a line what was found in the files.
func (f *Forest) Description() string {
	return fmt.Sprintf("%s, %s ha, %s of neighbours, %s", words.Count(len(f.IDs), "block"), words.Number(f.Hectares(), 1),
		words.Count(len(f.Neighbours), "pair"), words.Count(len(f.Roads.Legs), "leg"))
}

// Figures returns the plan's main figures for people, the most important first.
func (p *Plan) Figures() []report.Row {
	e := p.Evaluation
	var rows []report.Row
	add := func(label, value string) { rows = append(rows, report.Row{Label: label, Value: value}) }
	add("Net income", words.Number(e.NetIncome, 0))
	if p.Problem.Rules.UnevenWeight > 0 {
		add("Objective", words.Number(e.Objective, 0))
	}
	if p.Bounds != nil && !p.Bounds.Infeasible {
		add("Bound", words.Number(p.Bounds.Tight, 0))
		if gap, ok := p.Gap(); ok {
			add("Gap", words.Percent(gap, 2))
		}
		if p.Bounds.Relaxed >= p.Bounds.Tight {
			add("Relaxed bound", words.Number(p.Bounds.Relaxed, 0))
		}
	}
	add("Road cost", words.Number(e.RoadCost, 0))
	add("Volume", words.Number(Total(e.Volumes), 0)+" m³")
	add("Unevenness", words.Number(e.Unevenness, 0)+" m³")
	add("Blocks cut", words.Number(float64(p.cuts()), 0)+" of "+words.Number(float64(len(p.IDs)), 0))
	if p.Problem.Rules.Pairwise() {
		add("Violations", words.Number(float64(len(e.Violations)), 0))
	}
	if e.OldShares != nil {
		add("Least old forest", words.Percent(slices.Min(e.OldShares), 1))
	}
	return rows
}

// Total adds up figures by period.
func Total(values []float64) (sum float64) {
	for _, v := range values {
		sum += v
	}
	return sum
}

// ruleRows lists the settings that shape the plan.
func (p *Project) ruleRows() (rows []report.Row) {
	for _, o := range settings.All {
		idle := o == settings.OldAge && !p.Settings.On(settings.OldShare) || !p.Settings.On(o) && o != settings.FlowTolerance ||
			p.Settings.Text(o) == "0" && o != settings.Greenup
		if (o.Stage == settings.Posing || o == settings.Snap) && !idle {
			rows = append(rows, report.Row{Label: o.Label, Value: p.Settings.Text(o)})
		}
	}
	return rows
}

// PeriodName names a period, or solve.Never, in a sentence.
func PeriodName(period int) string {
	if period == solve.Never {
		return "never"
	}
	return fmt.Sprint("period ", period)
}
