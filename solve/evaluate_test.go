package solve

import (
	"fmt"
	"reflect"
	"testing"
)

// row is three 10 ha blocks side by side. The first two share leg 1, beyond leg 0, and the third has a mill of its own.
func row(rules Rules) *Problem {
	p := &Problem{
		Periods: 3, PeriodYears: 1, DiscountRate: 1, Rules: rules,
		Legs: []Leg{{NoLeg, 40}, {0, 80}, {NoLeg, 16}}, Pairs: []Pair{{0, 1}, {1, 2}},
	}
	for _, leg := range []int{1, 1, 2} {
		p.Blocks = append(p.Blocks, Block{Volume: []float64{90, 100, 110}, Margin: []float64{300, 200, -10}, Leg: leg, Area: 10, Age: 50})
	}
	return p
}

func TestEvaluateByHand(t *testing.T) {
	e := Evaluate(row(Rules{UnevenWeight: 2}), Schedule{3, 2, 3})
	got := fmt.Sprint(e.Margin, e.RoadCost, e.NetIncome, e.Volumes, e.Unevenness, e.Objective, e.BuildPeriods, e.Feasible())
	if want := "180 64 116 [0 100 220] 220 -324 [2 2 3] true"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestBreaches(t *testing.T) {
	for name, c := range map[string]struct {
		rules    Rules
		schedule Schedule
		want     []Breach
	}{
		"far enough apart": {Rules{Greenup: 2}, Schedule{1, 3, 1}, nil},
		"too close":        {Rules{Greenup: 2, MaxViolations: 1}, Schedule{1, 2, 3}, []Breach{{RuleGreenup, 0, nil, 2, 1}}},
		"allowed":          {Rules{Greenup: 2, MaxViolations: 2}, Schedule{1, 2, 3}, nil},
		"opening at limit": {Rules{Greenup: 2, MaxOpening: 20}, Schedule{1, 2, 3}, nil},
		"opening over":     {Rules{Greenup: 2, MaxOpening: 20}, Schedule{1, 2, 1}, []Breach{{RuleOpening, 2, []int{0, 1, 2}, 30, 20}}},
		"large but alone":  {Rules{Greenup: 2, MaxOpening: 5}, Schedule{1, Never, 1}, nil},
		"on the band":      {Rules{FlowBand: true, FlowTolerance: 0.1}, Schedule{1, 2, 3}, nil},
		"under the target": {Rules{FlowBand: true, FlowTolerance: 0.5, FlowTarget: 200}, Schedule{1, 2, 3}, []Breach{{RuleFlow, 1, nil, 90, 100}}},
		"too young":        {Rules{MinAge: 51}, Schedule{1, 2, 3}, []Breach{{RuleMinAge, 1, []int{0}, 50, 51}}},
		"too little old":   {Rules{OldShare: 0.5, OldAge: 2}, Schedule{1, 2, Never}, []Breach{{RuleOldForest, 2, nil, 1.0 / 3, 0.5}}},
	} {
		if got := Evaluate(row(c.rules), c.schedule).Breaches; !reflect.DeepEqual(got, c.want) {
			t.Errorf("%s: got %+v, want %+v", name, got, c.want)
		}
	}
	p := row(Rules{})
	p.Blocks[0].Lock, p.Blocks[1].Reserved, p.Blocks[2].Last = 2, true, 2
	want := []Breach{{RuleLock, Never, []int{0}, 0, 0}, {RuleReserved, 1, []int{1}, 0, 0}, {RulePeriods, 3, []int{2}, 0, 0}}
	if got := Evaluate(p, Schedule{Never, 1, 3}).Breaches; !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}
