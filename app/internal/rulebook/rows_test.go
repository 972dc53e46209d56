package rulebook_test

import (
	"fmt"
	"strings"
	"testing"

	"greenup/app/internal/project/projecttest"
	"greenup/app/internal/rulebook"
	"greenup/internal/testkit/testenv"
	"greenup/solve/estate"
)

var stands = projecttest.Row{Blocks: []string{`"zone":10`, `"zone":null`, `"zone":9`, `"zone":10,"age":40`},
	Grows: true}

func TestARowOfTargetsIsReadOrNamed(t *testing.T) {
	const heading = "targets measure,periods,min,max,of,per,where|"
	for row, want := range map[string]string{
		"cut:area,2-last":            "2-3 [] [] ",
		"cut:area,last":              "3-3 [] [] ",
		"cut:area,2 to 9":            "2-3 [] [] ",
		"cut:area,4-last":            "4-3 [] [] …lie past the horizon of 3…",
		"cut:area,3-2":               "refused: …are reversed",
		"cut:area,0-2":               "refused: …is not like 3, 2-8…",
		"cut:area,1.5":               "refused: …is not like 3, 2-8…",
		"cut:area,,2,1":              "refused: …2 is above the max of 1",
		"cut:area,,,5%":              "refused: …a share needs something to be a share of…",
		"cut:area,,,5,luck":          `refused: …"luck" is none of…`,
		"cut:area,,,5,today":         "1-3 [] [] …its limits of today come to 0…",
		"standing:area,,1,,area":     "1-3 [] [] ",
		"standing:area,,20,,area":    "1-3 [] [] …for a percentage write 20%.",
		"standing:volume,,20,,area":  "1-3 [] [] ",
		"standing:area,,2,,today":    "1-3 [] [] ",
		"cut:area,,,,,zone":          "1-3 [9 10] [1 -1 0 1] …for want of a value of zone…[1]",
		"cut:area,,,,,zone,age > 50": "1-3 [9 10] [1 -1 0 -1] …[1]",
		"cut:area,,,,,,age < 50":     "1-3 [] [-1 -1 -1 0] ",
		"area":                       "refused: …is not cut:OUTPUT…",
		"standing:":                  "refused: …is not cut:OUTPUT…",
	} {
		p, said := stands.Told(t, heading+row+strings.Repeat(",", 6-strings.Count(row, ",")))
		if p != nil {
			target := p.Problem.Targets[0]
			said = fmt.Sprintf("%d-%d %v %v %s", target.First, target.Last, target.Groups, target.Member, said)
		}
		testenv.Says(t, row+": "+said, row+": "+want)
	}
}

// The last of the three periods begins in 20 years, when the oldest blocks are 120.
func TestATreatmentThatFitsNoBlockIsNamed(t *testing.T) {
	const heading = "treatments treatment,min_age,max_age,age_after,removes,where|"
	for rows, want := range map[string]string{
		"cut,120,,,,":                     "",
		"cut,121,,,,":                     "refused: …the first is old enough in 21 years",
		"cut,50,,,,|late,121,,,,":         `…"late" fits no block within the horizon…in 21 years.`,
		"cut,,39,,,":                      "refused: …none is ever on its curves…",
		"cut,110,,5,,|weed,15,20,keep,0,": "",
		"cut,110,,5,,|weed,16,20,keep,0,": `…"weed" fits no block within the horizon…in 21 years.`,
		"cut,70,,,,age < 50":              "refused: …the first is old enough in 30 years",
		"cut,,,,120%,":                    "refused: …is more than the whole…",
		"thin,,,keep,30%,":                "…what it removes stands again at once…",
		"cut,50,,,,|see the note,,,,,":    `…"see the note" has nothing but a name…`,
	} {
		_, said := stands.Told(t, heading+rows)
		testenv.Says(t, rows+": "+said, rows+": "+want)
	}
}

func TestAStandWaitsWholePeriods(t *testing.T) {
	for wait, want := range map[int]string{0: "[2 3]", 10: "[2 3]", 11: "[3]", 20: "[3]", 21: "[]"} {
		p, _ := stands.Told(t, fmt.Sprint("treatments treatment,wait|cut,", wait))
		fits := []int{}
		for period := 2; period <= 3; period++ {
			if !p.Problem.History(0, estate.Regime{{Period: 1}, {Period: period}})[period-1].Misfit {
				fits = append(fits, period)
			}
		}
		testenv.Prints(t, fits, want)
	}
}

func TestAMisfitIsExplained(t *testing.T) {
	for _, c := range []struct {
		row  projecttest.Row
		want string
	}{
		{projecttest.Row{}, "already cut"},
		{projecttest.Row{Grows: true}, "already cut"},
		{projecttest.Row{Grows: true, Treatments: "treatment,wait\ncut,20"}, "waiting until period 3"},
		{projecttest.Row{Grows: true, Treatments: "treatment,min_age\ncut,11"}, "too young, at 10 years"},
		{projecttest.Row{Grows: true, Treatments: "treatment,max_age,age_after\nx,100,keep"}, "too old, at 110 years"},
	} {
		c.row.Blocks = projecttest.Plain(1)
		p := c.row.Plan(t).Problem
		second := p.History(0, estate.Regime{{Period: 1}})[1]
		testenv.Prints(t, rulebook.Misfit(&p.Blocks[0], second, 0), c.want)
	}
}
