package selection_test

import (
	"strings"
	"testing"

	"greenup/solve/selection"
)

var wellFormed = map[string]float64{
	`{"lambda": 2, "facilities": [{"id": 1, "cost": 4, "tasks": [1, "2"]}],
	  "jobs": [{"id": "j", "revenue": 3, "tasks": ["1", 2], "parent": null, "comment": "mixed names"}]}`: 2,
	"\ufeff" + `{"facilities": [{"id": "saw", "cost": 4}], "jobs": [{"id": "j", "revenue": 5, "tasks": ["saw"]}]}`: 1,
	`{"legs": [{"id": "a", "costs": [10, 7]}, {"id": "b", "parent": "a", "costs": [2, 1]}],
	  "clients": [{"id": "c", "leg": "b", "revenues": [13, 11]}]}`: 3,
	`{"facilities": [], "jobs": []}`: 0,
}

func solveText(text string) (float64, error) {
	m, lambda, err := selection.Read(strings.NewReader(text))
	if err != nil {
		return 0, err
	}
	plan, err := selection.Solve(m, lambda)
	return plan.Value(lambda), err
}

func TestRead(t *testing.T) {
	for text, want := range wellFormed {
		if got, err := solveText(text); err != nil || got != want {
			t.Errorf("%s: got %v, %v; want %v", text, got, err, want)
		}
	}
}

var malformed = map[string]string{
	``:                                 "empty or cut short",
	"{\n,}":                            "line 2: broken JSON",
	`[]`:                               "the model must be an object",
	`{}`:                               `has the lists "facilities" and "jobs"`,
	"{}\n{}":                           "line 2: there is more text",
	"\xe9":                             "not UTF-8",
	`{"jobs": [{"parnet": 1}]}`:        `unknown field "parnet"`,
	`{"jobs": [{"id": true}]}`:         "true is not an id",
	`{"jobs": [{"revenue": "3"}]}`:     "line 1: jobs.revenue must be a number",
	`{"jobs": [{"revenue": 1e999}]}`:   "too small to overflow",
	`{"legs": [{"id": 1}]}`:            `leg "1" has 0 sums`,
	`{"legs": [{"costs": [null]}]}`:    "period 1 has null",
	`{"legs": [{"id":1, "parent":1}]}`: "cycle",
	`{"clients": [{"id":1, "leg":2}]}`: "no such leg",

	`{"facilities": [{"id": "f"}], "jobs": []}`:                                `facility number 1 ("f") has no "cost"`,
	`{"facilities": [{"cost": 1}], "jobs": []}`:                                "facility number 1 has no id",
	`{"facilities": [], "jobs": [{"id": 1, "revenue": 1}]}`:                    `a list of "tasks"`,
	`{"facilities": [{"id": 1, "cost": 1}, {"id": 1, "cost": 1}], "jobs": []}`: `number 2 repeats the id "1"`,
}

func TestReadNamesTheFault(t *testing.T) {
	for text, want := range malformed {
		if _, err := solveText(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", text, err, want)
		}
	}
}

func FuzzRead(f *testing.F) {
	for text := range wellFormed {
		f.Add(text)
	}
	for text := range malformed {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		// Sums are rounded to 15 figures, and none is above 1e15.
		if value, err := solveText(text); err == nil && !(value >= -float64(len(text))) {
			t.Fatalf("doing nothing is worth more than %v", value)
		}
	})
}
