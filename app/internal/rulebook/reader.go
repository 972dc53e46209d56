package rulebook

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"greenup/app/internal/intake"
	"greenup/geo/table"
	"greenup/internal/faults"
	"greenup/internal/words"
	"greenup/solve/estate"
)

// A reader reads a sheet's cells against a forest, and gathers what is wrong with them.
type reader struct {
	sheet  *Sheet
	forest *intake.Forest
	row    Row
	faults.List
	warnings []intake.Warning
	filters  map[string][]bool
}

func (r *reader) place() string { return fmt.Sprintf("%s, row %d", r.sheet.Source, r.row.Number) }

func (r *reader) fail(column string, err error) {
	if err != nil {
		r.Addf("%s: %s: %w", r.place(), column, err)
	}
}

func (r *reader) warn(text string) {
	r.warnings = append(r.warnings, intake.Warning{Text: r.place() + ": " + text})
}

// text returns a cell, or "" for one that is blank or holds a usual word for that.
func (r *reader) text(column string) string {
	if cell := r.row.Cells[column]; !table.Missing(cell) {
		return cell
	}
	return ""
}

// number returns a cell's number, or blank. It must be no less than least.
func (r *reader) number(column string, blank, least float64) float64 {
	return r.parse(column, r.text(column), blank, least)
}

// share is number for a cell that may be written as a percentage.
func (r *reader) share(column string, blank, least float64) (v float64, percent bool) {
	digits, percent := strings.CutSuffix(r.text(column), "%")
	if percent && strings.TrimSpace(digits) != "" {
		return r.parse(column, digits, blank, 100*least) / 100, true
	}
	return r.number(column, blank, least), false
}

func (r *reader) parse(column, text string, blank, least float64) float64 {
	const most = 1e12
	if text == "" {
		return blank
	}
	v, err := table.Number(text)
	switch {
	case err != nil:
	case v < least:
		err = fmt.Errorf("%s is below %g", text, least)
	case math.Abs(v) > most:
		err = fmt.Errorf("%s is over the limit of %s", text, words.Number(most, 0))
	default:
		return v
	}
	r.fail(column, err)
	return blank
}

var unbounded = math.Inf(1)

func (r *reader) ages() estate.Ages {
	ages := estate.Ages{
		Min: r.number("min_age", -unbounded, -unbounded),
		Max: r.number("max_age", unbounded, -unbounded),
	}
	if ages.Min > ages.Max {
		r.fail("min_age", fmt.Errorf("the ages are reversed: %g is above the max_age of %g", ages.Min, ages.Max))
	}
	return ages
}

// where returns the blocks that the row's filter selects, or nil for all.
func (r *reader) where() []bool {
	text := r.text("where")
	if selected, known := r.filters[text]; known || text == "" {
		return selected
	}
	selected, err := r.forest.Select(text)
	if err == nil && !slices.Contains(selected, true) {
		err = fmt.Errorf("the filter %q: selects no block", text)
	}
	if err != nil {
		r.fail("where", err)
		return nil
	}
	if r.filters == nil {
		r.filters = map[string][]bool{}
	}
	r.filters[text] = selected
	return selected
}

// place returns the first of the names that is the one wanted, but for letter case, or -1.
func place(names []string, wanted string) int {
	if i := slices.Index(names, wanted); i >= 0 {
		return i
	}
	return slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(name, wanted) })
}
