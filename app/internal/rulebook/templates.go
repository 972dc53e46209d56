package rulebook

import (
	"slices"
	"strings"

	"greenup/app/internal/intake"
	"greenup/geo/table"
	"greenup/internal/words"
	"greenup/solve/estate"
)

// A Template is a row to start from, fitted to a forest.
type Template struct {
	Label string
	Cells map[string]string
}

// Templates returns the form's ready rows.
func (f *Form) Templates(forest *intake.Forest) []Template {
	if f == Treatments {
		return treatmentTemplates(forest)
	}
	outputs := Outputs(forest)
	product := outputs[estate.Volume]
	if len(outputs) > estate.Area+1 {
		product = outputs[estate.Area+1]
	}
	type row = map[string]string
	return []Template{
		{
			"Non-declining flow",
			row{"name": "Non-declining flow", "measure": "cut:volume", "min": "100%", "of": "previous"},
		},
		{"Ending inventory", row{
			"name": "Ending inventory", "measure": "standing:volume", "periods": "last", "min": "70%", "of": "today",
		}},
		{"Old forest by zone", row{
			"name": "Old forest", "measure": "standing:area", "per": columnLike(forest, "zone", "bec", "unit"),
			"min_age": "140", "min": "20%", "of": "area", "penalty": "500",
		}},
		{"Young forest by watershed", row{
			"name": "Young forest", "measure": "standing:area", "per": columnLike(forest, "shed", "basin", "catch"),
			"max_age": "19", "max": "25%", "of": "area", "penalty": "500",
		}},
		{"A product's supply", row{
			"name": words.Capital(product) + " supply", "measure": "cut:" + product, "min": "90%", "of": "previous",
		}},
		{"Something else", row{"name": "New target", "measure": "cut:area"}},
	}
}

func treatmentTemplates(forest *intake.Forest) []Template {
	thinning := map[string]string{
		"treatment": "thin", "min_age": "30", "max_age": "50", "removes": "30%", "age_after": "keep", "wait": "20",
	}
	if names := curveNames(forest); slices.ContainsFunc(names, isThinned) {
		thinning["becomes"] = names[slices.IndexFunc(names, isThinned)]
		stem := strings.TrimRightFunc(thinning["becomes"], func(c rune) bool { return !strings.ContainsRune("-_ ", c) })
		if stem != "" {
			thinning["curve"] = stem + "*"
		}
	}
	return []Template{
		{"Clear-cut", map[string]string{"treatment": "clearcut", "min_age": "80"}},
		{
			"Clear-cut, regrowing after a delay",
			map[string]string{"treatment": "clearcut", "min_age": "80", "age_after": "-5"},
		},
		{"Thinning", thinning},
	}
}

func isThinned(curve string) bool { return strings.Contains(strings.ToLower(curve), "thin") }

func curveNames(forest *intake.Forest) []string {
	if forest.Yields == nil {
		return nil
	}
	return forest.Yields.Names()
}

// columnLike returns the first of the blocks' columns whose name holds one of the parts, or "".
func columnLike(forest *intake.Forest, parts ...string) string {
	for _, part := range parts {
		for _, column := range forest.ThemeColumns() {
			if strings.Contains(table.Fold(column), part) {
				return column
			}
		}
	}
	return ""
}

// Choices returns what a cell of a column could hold, where that is one of a few things; otherwise nil.
func Choices(column string, forest *intake.Forest, treatments []string) (choices []string) {
	switch column {
	case "measure":
		for _, kind := range []string{"cut:", "standing:"} {
			for _, output := range Outputs(forest) {
				choices = append(choices, kind+output)
			}
		}
		if forest.Model != nil {
			return append(choices, forest.Model.Accounts...)
		}
		return append(choices, "cut:income")
	case "of":
		return basisNames()
	case "treatment":
		return treatments
	case "per":
		return forest.ThemeColumns()
	case "curve", "becomes":
		return curveNames(forest)
	case "opening":
		return []string{"yes", "no"}
	}
	return nil
}

func basisNames() (names []string) {
	for _, basis := range estate.Bases() {
		names = append(names, string(basis))
	}
	return names
}
