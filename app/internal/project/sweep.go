package project

import (
	"io"
	"math"

	"greenup/app/internal/picture"
	"greenup/geo/layer"
	"greenup/solve"
	"greenup/solve/relaxed"
)

// A Sweep is the relaxed plan at every value of timber, where 1 is today's.
type Sweep struct {
	*relaxed.Sweep
	project *Project
}

// Sweep finds every value at which the relaxed plan changes.
func (p *Project) Sweep() (*Sweep, error) {
	s, err := relaxed.NewSweep(p.Problem)
	return &Sweep{s, p}, err
}

// A SweepStep is the relaxed plan at one value.
type SweepStep struct {
	Value     float64        `json:"value"`
	Blocks    int            `json:"blocks_cut"`
	Legs      int            `json:"legs_built"`
	Volume    float64        `json:"volume"`
	RoadCost  float64        `json:"road_cost"`
	NetIncome float64        `json:"net_income"` // with margins at that value
	Schedule  solve.Schedule `json:"-"`
}

// At returns the plan at a value.
func (s *Sweep) At(value float64) SweepStep {
	plan := s.project.Plan(s.Plan(value))
	e := plan.Evaluation
	step := SweepStep{value, plan.cuts(), 0, Total(e.Volumes), e.RoadCost, value*e.Margin - e.RoadCost, plan.Schedule}
	for _, period := range e.BuildPeriods {
		step.Legs += min(period, 1)
	}
	return step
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
	return &picture.Theme{Title: "First pays at timber value ×", Note: relaxed.Caveat, Missing: "Never pays", Numbers: shown(s.Blocks), Legs: shown(s.Legs)}
}

// WriteGeoJSON exports the features with pays_from, which is null for those that never pay.
func (s *Sweep) WriteGeoJSON(w io.Writer, keepCRS bool) error {
	paysFrom := func(v float64) layer.Properties { return layer.Properties{{Name: "pays_from", Value: layer.Number(v)}} }
	return s.project.writeFeatures(w, s.project.member("pays_from is the value of timber, with today's as 1, above which a block or leg is in the relaxed plan, which "+relaxed.Caveat+"."),
		additions{
			block: func(b int) layer.Properties { return paysFrom(s.Blocks[b]) },
			line: func(legs []int) layer.Properties {
				first := math.Inf(1)
				for _, leg := range legs {
					first = min(first, s.Legs[leg])
				}
				return paysFrom(first)
			},
		}, keepCRS)
}
