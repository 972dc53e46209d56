package project

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"greenup/app/internal/picture"
	"greenup/solve/estate"
	"greenup/solve/optimize"
	"greenup/solve/relaxed"
)

// A Sweep is the relaxed plan at every value of timber, where 1 is today's.
type Sweep struct {
	*relaxed.Sweep
	Project *Project

	relaxation *optimize.Relaxation
}

// Sweep finds every value at which the relaxed plan changes.
// It weighs timber against roads, so its objective is always money.
func (p *Project) Sweep(ctx context.Context) (*Sweep, error) {
	if p.Model != nil {
		return nil, fmt.Errorf("a sweep weighs the value of timber against roads, "+
			"and a %s model has its own objective in the place of both", p.Model.Program)
	}
	forMoney := *p.Problem
	forMoney.Maximise = ""
	relaxation, err := optimize.Relax(ctx, &forMoney)
	if err != nil {
		return nil, err
	}
	s, err := relaxed.NewSweep(relaxation.Problem)
	return &Sweep{s, p, relaxation}, err
}

// A SweepStep is the relaxed plan at one value.
type SweepStep struct {
	Value      float64 `json:"value"`
	Blocks     int     `json:"blocks_cut"`
	Legs       int     `json:"legs_built"`
	Volume     float64 `json:"volume"`
	RoadCost   float64 `json:"road_cost"`
	UpkeepCost float64 `json:"upkeep_cost"` // which the plan pays, but was chosen without
	NetIncome  float64 `json:"net_income"`  // with margins at that value
	Plan       *Plan   `json:"-"`
}

// At returns the plan at a value.
func (s *Sweep) At(value float64) SweepStep {
	plan := s.Project.Plan(s.relaxation.Schedule(s.Plan(value)))
	e := plan.Evaluation
	step := SweepStep{
		Value: value, Blocks: plan.Treated(), Volume: floats.Sum(e.Cut[estate.Volume]), Plan: plan,
		RoadCost: e.RoadCost, UpkeepCost: e.UpkeepCost, NetIncome: value*e.Margin - e.RoadCost - e.UpkeepCost,
	}
	for _, period := range e.BuildPeriods {
		step.Legs += min(period, 1)
	}
	return step
}

// Caveat says what the plans were chosen without.
func (s *Sweep) Caveat() string {
	if s.Project.Problem.Upkeep != nil {
		return relaxed.Caveat + ", and pays upkeep that it was chosen without"
	}
	return relaxed.Caveat
}

// Theme colours blocks and legs by the value at which they first pay.
func (s *Sweep) Theme() *picture.Theme {
	shown := func(values []float64) []float64 {
		numbers := make([]float64, len(values))
		for i, v := range values {
			if numbers[i] = v; math.IsInf(v, 1) {
				numbers[i] = math.NaN()
			}
		}
		return numbers
	}
	return &picture.Theme{
		Title:   "First pays at timber value ×",
		Note:    s.Caveat(),
		Missing: "Never pays",
		Numbers: shown(s.Blocks[:len(s.Project.IDs)]),
		Legs:    shown(s.Legs),
	}
}
