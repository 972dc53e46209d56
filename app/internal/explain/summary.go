package explain

import (
	"encoding/json"
	"math"
	"slices"

	"greenup/app/internal/intake"
	"greenup/app/internal/project"
	"greenup/app/internal/settings"
	"greenup/geo/layer"
	"greenup/solve/estate"
)

// A Summary is a plan's figures, as --json prints them and exports hold them.
type Summary struct {
	Blocks       int             `json:"blocks"`
	Pairs        int             `json:"pairs"`
	Legs         int             `json:"legs"`
	Area         float64         `json:"area_ha"`
	BlocksCut    int             `json:"blocks_cut"`
	Objective    float64         `json:"objective"`
	NetIncome    float64         `json:"net_income"`
	RoadCost     float64         `json:"road_cost"`
	Penalties    float64         `json:"penalties"`
	Volumes      []float64       `json:"volumes"`
	Unevenness   float64         `json:"unevenness"`
	OldShares    []float64       `json:"old_shares,omitempty"`
	Targets      []TargetSummary `json:"targets"`
	Violations   int             `json:"violations"`
	Feasible     bool            `json:"feasible"`
	BrokenRules  []string        `json:"broken_rules"`
	RelaxedBound *float64        `json:"relaxed_bound,omitempty"`
	Bound        *float64        `json:"bound,omitempty"`
	Gap          *float64        `json:"gap,omitempty"`
	Roads        string          `json:"roads"`

	LandBase intake.LandBase `json:"land_base"`
	Units    UnitNames       `json:"units"`
	Years    []float64       `json:"calendar_years,omitempty"`
}

// UnitNames are those of a Summary's areas and volumes, but for area_ha, which is always in hectares.
type UnitNames struct {
	Area   string `json:"area"`
	Volume string `json:"volume"`
}

// A TargetSummary is one group's standing against one row of the table of targets, by period.
type TargetSummary struct {
	Name   string          `json:"name"`
	Group  json.RawMessage `json:"group"` // as the blocks' file has it
	Values []float64       `json:"values"`
	Min    []*float64      `json:"min"`
	Max    []*float64      `json:"max"`
	Met    bool            `json:"met"`
	Prices []float64       `json:"prices,omitempty"`
}

// Summarise returns the plan's figures.
func Summarise(p *project.Plan) Summary {
	e := p.Evaluation
	s := Summary{
		Blocks: len(p.IDs), Pairs: len(p.Neighbours), Legs: len(p.Roads.Legs), BlocksCut: p.Treated(),
		Objective: e.Objective, NetIncome: e.NetIncome, RoadCost: e.RoadCost, Penalties: penalties(p),
		Volumes: e.Cut[estate.Volume], Unevenness: e.Unevenness, OldShares: oldShares(p), Targets: targetSummaries(p),
		Violations: len(e.Violations), Feasible: e.Feasible(), BrokenRules: intake.Texts(Breaches(p)), Roads: p.Roads.Account,
	}
	s.Area, s.LandBase, s.Units = p.LandBase.Forest*p.Units.Hectares(), p.LandBase, UnitNames{p.Units.AreaUnit(), p.Units.VolumeUnit()}
	for period := 1; period <= p.Problem.Periods && p.Calendar.Dated(); period++ {
		s.Years = append(s.Years, p.Calendar.Year(period))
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

// penalties returns what the table's missed wishes cost.
func penalties(p *project.Plan) (cost float64) {
	for _, accounts := range p.Evaluation.Accounts[p.FirstListed():] {
		for _, a := range accounts {
			cost += a.Cost
		}
	}
	return cost
}

// oldShares returns the values of the target that --old-share makes, as shares of the area; nil without one.
func oldShares(p *project.Plan) (shares []float64) {
	target := slices.IndexFunc(p.Problem.Targets[:p.FirstListed()], func(t estate.Target) bool { return t.Of == estate.OfArea })
	if target < 0 {
		return nil
	}
	a := p.Evaluation.Accounts[target][0]
	for t, old := range a.Values {
		shares = append(shares, old*p.Settings.Number(settings.OldShare)/max(a.Min[t], math.SmallestNonzeroFloat64))
	}
	return shares
}

func targetSummaries(p *project.Plan) []TargetSummary {
	limits := func(values []float64) []*float64 {
		numbers := make([]*float64, len(values))
		for t := range values {
			if !math.IsNaN(values[t]) {
				numbers[t] = &values[t]
			}
		}
		return numbers
	}
	summaries := []TargetSummary{}
	for row, given := range p.Targets.Rows {
		i := p.FirstListed() + row
		t := &p.Problem.Targets[i]
		per, _ := p.Find(given.Cells["per"]) // found when it was posed, if it has groups
		for group, a := range p.Evaluation.Accounts[i] {
			s := TargetSummary{t.Name, json.RawMessage(layer.Null), a.Values, limits(a.Min), limits(a.Max), a.Met(), nil}
			if t.Groups != nil {
				s.Group = json.RawMessage(per.Value(slices.Index(t.Member, int32(group))))
			}
			if p.Bounds != nil && p.Bounds.Prices != nil {
				s.Prices = p.Bounds.Prices[i][group]
			}
			summaries = append(summaries, s)
		}
	}
	return summaries
}
