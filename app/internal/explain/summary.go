package explain

import (
	"encoding/json"
	"math"
	"slices"

	"greenup/app/internal/intake"
	"greenup/app/internal/picture"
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
	UpkeepCost   float64         `json:"upkeep_cost"`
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
	Optimal      *bool           `json:"proved_optimal,omitempty"`
	BoundNote    string          `json:"bound_note,omitempty"` // for an illegal plan, or a tree that was chosen
	Roads        string          `json:"roads"`

	// These are a model's. Where it Minimises, its bounds lie below its objective.
	Accounts   map[string][]float64 `json:"accounts,omitzero"`
	Minimises  bool                 `json:"minimises,omitempty"`
	NonSpatial *NonSpatial          `json:"non_spatial,omitempty"`

	LandBase intake.LandBase `json:"land_base"`
	Units    UnitNames       `json:"units"`
	Years    []float64       `json:"calendar_years,omitempty"`
}

// A NonSpatial is what a model could earn with no map, and so what whole blocks and the spatial rules cost.
type NonSpatial struct {
	Optimum float64  `json:"optimum"`
	Reached bool     `json:"reached"`        // if not, the time ran out and Optimum is only a bound on that
	Cost    *float64 `json:"cost,omitempty"` // by how much a legal plan falls short of it
}

func nonSpatial(p *project.Plan) *NonSpatial {
	if p.Bounds == nil || p.Bounds.NonSpatial == nil {
		return nil
	}
	n := &NonSpatial{Optimum: picture.Shown(p.Problem, p.Bounds.NonSpatial.Bound), Reached: p.Bounds.NonSpatial.Reached}
	if p.Evaluation.Feasible() {
		n.Cost = new(max(p.Bounds.NonSpatial.Bound-p.Evaluation.Objective, 0))
	}
	return n
}

// UnitNames are those of a Summary's areas and volumes, but for area_ha, which is always in hectares.
type UnitNames struct {
	Area   string `json:"area"`
	Volume string `json:"volume"`
}

// A TargetSummary is one group's standing against one row of the table of targets, or one of
// a model's constraints, by period.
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
		Blocks:      len(p.IDs),
		Pairs:       len(p.Neighbours),
		Legs:        len(p.Roads.Legs),
		BlocksCut:   p.Treated(),
		Objective:   picture.Shown(p.Problem, e.Objective),
		NetIncome:   e.NetIncome,
		RoadCost:    e.RoadCost,
		Penalties:   penalties(p),
		UpkeepCost:  e.UpkeepCost,
		Volumes:     e.Cut[estate.Volume],
		Unevenness:  e.Unevenness,
		OldShares:   oldShares(p),
		Targets:     Targets(p),
		Violations:  len(e.Violations),
		Feasible:    e.Feasible(),
		BrokenRules: intake.Texts(Breaches(p)),
		Roads:       p.Roads.Account,
	}
	s.Area = p.LandBase.Forest * p.Units.Hectares()
	s.LandBase = p.LandBase
	s.Units = UnitNames{p.Units.AreaUnit(), p.Units.VolumeUnit()}
	for period := 1; period <= p.Problem.Periods && p.Calendar.Dated(); period++ {
		s.Years = append(s.Years, p.Calendar.Year(period))
	}
	if p.Bounds != nil {
		s.BoundNote, s.Optimal = BoundNote(p), new(p.Optimal())
		gap, legal := p.Gap()
		if !legal { // nothing is proved about a schedule that breaks the rules
			gap = 1
		}
		s.RelaxedBound = new(picture.Shown(p.Problem, p.Bounds.Relaxed))
		s.Bound = new(picture.Shown(p.Problem, p.Bounds.Tight))
		s.Gap = &gap
	}
	if p.Model != nil {
		s.Accounts = map[string][]float64{}
		s.Minimises = p.Problem.Aim != nil && p.Problem.Aim.Negated
		s.NonSpatial = nonSpatial(p)
		for _, a := range p.Accounts() {
			s.Accounts[a.Name] = a.Values
		}
	}
	return s
}

// Named returns the targets that have names of the user's: a model's, and those of the table.
func Named(p *project.Project) (targets []int) {
	for i, t := range p.Problem.Targets {
		if i >= p.FirstListed() || t.Stated != nil && !t.Spread {
			targets = append(targets, i)
		}
	}
	return targets
}

// penalties returns what their missed wishes cost.
func penalties(p *project.Plan) (cost float64) {
	for _, i := range Named(p.Project) {
		for _, a := range p.Evaluation.Accounts[i] {
			cost += a.Cost
		}
	}
	return cost
}

// oldShares returns the values of the target that --old-share makes, as shares of the area; nil without one.
func oldShares(p *project.Plan) (shares []float64) {
	target := slices.IndexFunc(p.Problem.Targets[:p.FirstListed()], func(t estate.Target) bool {
		return t.Of == estate.OfArea
	})
	if target < 0 {
		return nil
	}
	a := p.Evaluation.Accounts[target][0]
	for t, old := range a.Values {
		shares = append(shares, old*p.Settings.Number(settings.OldShare)/max(a.Min[t], math.SmallestNonzeroFloat64))
	}
	return shares
}

// Targets returns the standing of each group of each Named target.
func Targets(p *project.Plan) []TargetSummary {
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
	for _, i := range Named(p.Project) {
		t := &p.Problem.Targets[i]
		for group, a := range p.Evaluation.Accounts[i] {
			s := TargetSummary{
				t.Name, json.RawMessage(layer.Null), a.Values, limits(a.Min), limits(a.Max), a.Met(), nil,
			}
			if t.Groups != nil && slices.Contains(t.Member, int32(group)) {
				per, _ := p.Find(p.Targets.Rows[i-p.FirstListed()].Cells["per"]) // found when it was posed
				s.Group = json.RawMessage(per.Value(slices.Index(t.Member, int32(group))))
			} else if t.Groups != nil { // an account's own group leaves none of its blocks
				s.Group = json.RawMessage(layer.String(t.Groups[group]))
			}
			if p.Bounds != nil && p.Bounds.Prices != nil {
				s.Prices = p.Bounds.Prices[i][group]
			}
			summaries = append(summaries, s)
		}
	}
	return summaries
}
