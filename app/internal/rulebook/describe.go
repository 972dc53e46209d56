package rulebook

import (
	"cmp"
	"fmt"
	"strings"

	"greenup/solve/estate"
)

// Label names a row in a list, with its number.
func (s *Sheet) Label(row int) string {
	cells := s.Rows[row].Cells
	label := fmt.Sprint(row+1, ".  ", cmp.Or(cells["name"], cells[s.Form.Needs], "(no name)"))
	if cells["curve"] != "" {
		label += " on " + cells["curve"]
	}
	return strings.ReplaceAll(label, "\n", " ")
}

// Describe says in a sentence what a row asks, going by its cells as they are written.
func (f *Form) Describe(r Row) string {
	// with returns a cell between two texts, or the blank if it is empty.
	with := func(before, column, after, blank string) string {
		if r.Cells[column] == "" {
			return blank
		}
		return before + r.Cells[column] + after
	}
	ages := with(" aged ", "min_age", with(" to ", "max_age", "", " or more"), with(" aged up to ", "max_age", "", ""))
	stands := ages + with(" where ", "where", "", "")
	if f == Treatments {
		age := with("age ", "age_after", "", "age 0")
		if strings.EqualFold(r.Cells["age_after"], "keep") {
			age = "the same age"
		}
		taken := with("", "removes", "", "all")
		return "Takes " + taken + " of the timber from stands" + with(" on ", "curve", "", "") + stands +
			". They then grow on " + with("", "becomes", "", "the same curve") + " from " + age +
			with(", and rest for ", "wait", " years", "") + "."
	}
	kind, output, _ := strings.Cut(r.Cells["measure"], ":")
	if stands != "" {
		stands = " in stands" + stands
	}
	measure := kind // a model's account
	if output != "" {
		measure = "The " + output + " " + kind
	}
	subject := measure + with(" by ", "treatment", "", "") + stands + with(", in each ", "per", ",", "")
	when := with(" in period ", "periods", "", " in every period")
	if strings.EqualFold(r.Cells["periods"], "last") {
		when = " in the last period"
	}
	limits := with("at least ", "min", with(" and at most ", "max", "", ""), with("at most ", "max", "", ""))
	if limits == "" {
		return subject + " is only reported."
	}
	basis := map[estate.Basis]string{
		estate.OfArea: " of the area", estate.OfToday: " of today's", estate.OfPrevious: " of the period before's",
		estate.OfFirst: " of the first period's", estate.OfMean: " of its mean",
	}[estate.Basis(strings.ToLower(r.Cells["of"]))]
	if r.Cells["penalty"] == "" {
		return subject + " must be " + limits + basis + when + "."
	}
	return subject + " should be " + limits + basis + when + with(". Each unit missed costs ", "penalty", ".", "")
}
