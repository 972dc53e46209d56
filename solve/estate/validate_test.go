package estate_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"greenup/internal/testkit/testenv"
	"greenup/solve"
	"greenup/solve/estate"
)

// whole returns a problem with one of everything, over three periods.
func whole() *estate.Problem {
	values := []float64{100, 100, 100}
	p := estate.From(&solve.Problem{
		Periods: 3, PeriodYears: 10, Legs: []solve.Leg{{Parent: solve.NoLeg}},
		Blocks: []solve.Block{{Volume: values, Margin: values, Area: 10}},
	})
	b, parts := &p.Blocks[0], func() []estate.Part { return []estate.Part{{Period: 1, Weight: 1}} }
	b.Rest, b.Kept, b.Fixed = &estate.Stand{Growth: b.Growth, Size: 0.5, Area: 2}, 0.25, estate.Regime{{Period: 2}}
	p.Aim, p.Upkeep = &estate.Aim{Parts: parts()}, []float64{1}
	p.Targets = []estate.Target{{
		Measure: estate.Cut(estate.Volume), First: 1, Last: 3, Min: 0, Max: 9, Member: []int32{0}, Wish: true,
		Penalty: 1,
		Stated:  []estate.Row{{Period: 1, From: 1, To: 2, Parts: parts(), Weight: 2}},
	}}
	return p
}

func TestEveryMalformedPartIsNamed(t *testing.T) {
	var p *estate.Problem
	var b *estate.Block
	var target *estate.Target
	var row *estate.Row
	for want, spoilers := range map[string][]func(){
		"<nil>":           {func() {}, func() { row.From, row.To = 0, 0 }, func() { target.Wish, row.Weight = false, 0 }},
		"begin with":      {func() { p.Outputs = p.Outputs[:1] }},
		"over the limit":  {func() { p.Treatments = make([]string, 251) }},
		`"carbon" to max`: {func() { p.Maximise = "carbon" }},
		"the objective counts": {
			func() { p.Aim.Constant = math.NaN() }, func() { p.Aim.Parts[0].Output = -1 },
			func() { p.Aim.Parts[0].Output = 2 },
			func() { p.Aim.Parts[0].Period = 0 }, func() { p.Aim.Parts[0].Period = 4 },
			func() { p.Aim.Parts[0].Weight = 1e16 },
		},
		"block 0: it has no growth": {func() { b.Growth = nil }},
		"its size is":               {func() { b.Size = math.NaN() }, func() { b.Size = -1 }, func() { b.Price = 1e16 }},
		"the rest of it":            {func() { b.Rest.Growth = nil }, func() { b.Rest.Size = -1 }, func() { b.Rest.Area = -1 }},
		"the share kept":            {func() { b.Kept = -1 }},
		"locked to period":          {func() { b.Lock = -1 }, func() { b.Lock = 4 }},
		"period is negative":        {func() { b.First = -1 }, func() { b.Last = -1 }},
		"treated in period":         {func() { b.Fixed[0].Period = 0 }, func() { b.Fixed[0].Period = 4 }},
		"not in the order":          {func() { b.Fixed = append(b.Fixed, b.Fixed[0]) }},
		"there is no treatment": {
			func() { b.Fixed[0].Treatment = -1 }, func() { b.Fixed[0].Treatment = 1 },
			func() { target.Measure.Treatment = -2 }, func() { target.Measure.Treatment = 1 },
		},
		"to measure": {
			func() { target.Measure.Output = -2 }, func() { target.Measure.Output = 2 },
			func() { target.Measure.Output, target.Measure.Standing = estate.Income, true },
		},
		"it runs from":      {func() { target.First = 0 }, func() { target.Last = 4 }},
		"there is no basis": {func() { target.Of = "moon" }},
		"its limits and penalty": {
			func() { target.Min = math.Inf(1) }, func() { target.Max = math.Inf(-1) }, func() { target.Penalty = -1 },
		},
		"only a wish":         {func() { target.Spread, target.Wish = true, false }},
		"2 members for 1":     {func() { target.Member = []int32{0, 0} }},
		"group that it lacks": {func() { target.Member[0] = -2 }, func() { target.Member[0] = 1 }},
		"lies outside": {
			func() { row.Period = 0 }, func() { row.Period = 4 }, func() { row.From = -1 }, func() { row.From = 3 },
			func() { row.To = 4 }, func() { row.From = 0 },
		},
		"a limit counts":     {func() { row.Group = -1 }, func() { row.Group = 1 }, func() { row.Parts[0].Period = 9 }},
		"its limits may not": {func() { row.Fixed = math.NaN() }, func() { row.Share = 1e16 }},
		"has the weight":     {func() { row.Weight = 0 }, func() { row.Weight = 1e16 }, func() { target.Spread = true }},
	} {
		for i, spoil := range spoilers {
			p = whole()
			b, target, row = &p.Blocks[0], &p.Targets[0], &p.Targets[0].Stated[0]
			if spoil(); !strings.Contains(fmt.Sprint(p.Validate()), want) {
				t.Errorf("fault %d gives %v, want %q", i+1, p.Validate(), want)
			}
		}
	}
}

func TestABlocksPartsAddUp(t *testing.T) {
	b := whole().Blocks[0]
	parts := ""
	for _, s := range append(b.Untreatable(), b.Treatable()) {
		parts += fmt.Sprintf("%g of %g ha, ", s.Size, s.Area)
	}
	testenv.Prints(t, parts, "0.5 of 2 ha, 0.25 of 2 ha, 0.75 of 6 ha, ")
	b.Rest = nil
	testenv.Prints(t, b.Opened(), "7.5")
}

func TestATargetLimitsOnlyIfItHasALimitThatCosts(t *testing.T) {
	none, stated := math.Inf(1), []estate.Row{{}}
	for i, c := range []struct {
		estate.Target
		limits bool
	}{
		{estate.Target{Min: -none, Max: none}, false}, {estate.Target{Min: 1, Max: none}, true},
		{estate.Target{Min: -none, Max: 1}, true},
		{estate.Target{First: 2, Last: 1}, false}, {estate.Target{Min: -none, Max: none, Stated: stated}, true},
		{estate.Target{Wish: true}, false}, {estate.Target{Wish: true, Penalty: 1}, true},
	} {
		if c.Limits() != c.limits {
			t.Errorf("target %d limits: %v", i+1, !c.limits)
		}
	}
}
