package model

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"greenup/internal/testkit/estatetest"
	"greenup/internal/testkit/testenv"
	"greenup/solve"
	"greenup/solve/estate"
)

func names(t *testing.T, p *estate.Problem) (variables, rows []string) {
	m, err := build(p)
	if err != nil {
		t.Fatal(err)
	}
	for _, v := range m.variables {
		variables = append(variables, v.name)
	}
	for _, r := range m.rows {
		rows = append(rows, r.name)
	}
	return variables, rows
}

// A user reads an outside solver's answer by these names.
func TestNamesCountFromOne(t *testing.T) {
	values := []float64{1, 1}
	p := estate.From(&solve.Problem{
		Periods: 2, PeriodYears: 1, Legs: []solve.Leg{{Parent: solve.NoLeg}, {Parent: 0}},
		Pairs: []solve.Pair{{A: 0, B: 1}},
		Blocks: []solve.Block{{Volume: values, Margin: values, Area: 1, Last: 1},
			{Volume: values, Margin: values, Area: 1, Leg: 1, Lock: 2}},
		Rules: solve.Rules{Greenup: 2, MaxViolations: 1},
	})
	p.Upkeep = []float64{1, 1}
	p.Targets = []estate.Target{
		{Measure: estate.Cut(estate.Area), First: 2, Last: 2, Min: 1, Max: 2, Wish: true, Penalty: 1},
	}
	variables, rows := names(t, p)
	testenv.Prints(t, variables, "[v_1 v_2 x_1_1 x_2_2 f_1_2 miss_low_1_1_2 miss_high_1_1_2 y_1_1 y_1_2 y_2_1 y_2_2 "+
		"u_1_1 u_1_2 u_2_1 u_2_2 z_1_2]")
	testenv.Prints(t, rows, "[once_1 lock_2 volume_1 volume_2 figure_3 low_1_1_2 high_1_1_2 stays_1_1 parent_2_1 "+
		"stays_2_1 parent_2_2 "+
		"road_1_1 road_2_2 onward_2_1 hauls_1_1 onward_2_2 hauls_2_2 greenup_1_2_2 violations]")
	p.Adjacency.MaxViolations = 0
	if variables, rows = names(t, p); slices.Contains(variables, "z_1_2") || !slices.Contains(rows, "greenup_1_2") {
		t.Errorf("with no violations allowed it has %v and %v", variables, rows)
	}
}

func TestEveryNameIsItsOwnAndWithinTheProblem(t *testing.T) {
	numbered := regexp.MustCompile(`^(x|w|g|z|path|once|lock|road|greens)_(\d+)`)
	for seed := range uint64(150) {
		p := estatetest.Small(seed).Problem()
		variables, rows := names(t, p)
		all := slices.Sorted(slices.Values(append(variables, rows...)))
		for i, name := range all {
			block := 1
			if m := numbered.FindStringSubmatch(name); m != nil {
				_, _ = fmt.Sscan(m[2], &block) // it is digits
			}
			if i > 0 && name == all[i-1] || strings.Contains(name, "-") || block < 1 || block > len(p.Blocks) {
				t.Fatalf("seed %d: %s is among %v", seed, name, all)
			}
		}
	}
}
