package project_test

import (
	"fmt"
	"testing"

	"greenup/app/internal/intake"
	"greenup/internal/testkit/testenv"
)

func TestASchedulesColumnsAreReadOrToldApart(t *testing.T) {
	for _, c := range []struct {
		row
		want string
	}{
		{
			thinned("", `"regime":"1:thin;3:clearcut"`, `"regime":" Never "`, `"regime":null`),
			"[1:thin;3:clearcut  ] []",
		},
		{thinned("", `"regime":null,"harvest_period":2`), "[] […the regime is followed…]"},
		{thinned("", `"regime":"1:thin;2:clearcut","harvest_period":2`), "[1:thin;2:clearcut] []"},
		{thinned("", `"regime":"even-aged","harvest_period":2`, `"regime":"none"`), "[2:clearcut ] []"},
		{thinned("", `"harvest_period":3`, `"harvest_period":"never"`), "[3:clearcut ] []"},
		{row{Blocks: []string{`"regime":null,"harvest_period":2`}}, "[2:clearcut] []"},
		{thinned("", `"regime":"even-aged"`), "there is no schedule: …"},
		{thinned("", `"regime":"1:burn"`), "…block A…burn…"},
		{thinned("", `"harvest_period":4`), "…period 4 is past the horizon of 3; raise --periods"},
	} {
		posed := c.Plan(t)
		plan, err := posed.SavedPlan()
		got := fmt.Sprint(err)
		if err == nil {
			var texts []string
			for _, r := range plan.Schedule {
				texts = append(texts, plan.Problem.FormatRegime(r))
			}
			got = fmt.Sprint(texts, intake.Texts(plan.Warnings[len(posed.Warnings):]))
		}
		testenv.Says(t, got, c.want)
	}
}
