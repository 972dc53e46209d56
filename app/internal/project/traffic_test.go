package project

import (
	"reflect"
	"testing"

	"greenup/solve"
	"greenup/solve/estate"
)

func TestALegIsPaidForByTheWoodThatGoesOverIt(t *testing.T) {
	p := &solve.Problem{Periods: 2, PeriodYears: 10, Legs: []solve.Leg{{Parent: 2, Cost: 50}, {Parent: 2, Cost: 70}, {Parent: solve.NoLeg, Cost: 1000}}}
	for b, volume := range []float64{100, 300, 600, 900} {
		p.Blocks = append(p.Blocks, solve.Block{Volume: []float64{volume, volume}, Margin: []float64{1, 1}, Leg: b % 3})
	}
	problem := estate.From(p)
	problem.Upkeep = []float64{1, 2, 4}
	plan := &Plan{Project: &Project{Problem: problem}, Evaluation: estate.Evaluate(problem, estate.ScheduleFrom(solve.Schedule{1, 1, 2, 0}))}
	for leg, want := range map[int]LegUse{
		2: {1, 1000, []float64{400, 600}, []float64{40, 40}, []Payer{{2, 600, 640}, {1, 300, 330}, {0, 100, 110}}},
		0: {1, 50, []float64{100, 0}, []float64{10, 0}, []Payer{{0, 100, 60}}},
	} {
		if got := plan.LegUse(leg); !reflect.DeepEqual(got, want) {
			t.Errorf("leg %d: %+v, want %+v", leg, got, want)
		}
	}
}
