// Package rulebook reads the tables of treatments and targets, and turns them into the parts of an estate problem.
package rulebook

import (
	"cmp"
	"encoding/csv"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"greenup/app/internal/intake"
	"greenup/app/internal/settings"
	"greenup/geo/table"
	"greenup/internal/faults"
	"greenup/internal/words"
	"greenup/solve/estate"
)

// mostRows is the limit on either table.
const mostRows = 20_000

// A Form describes one of the tables, for its reader and for the window's editor alike.
type Form struct {
	Option  *settings.Option
	Needs   string // the one column that must be there
	Columns []Column
}

// A Column is one column of a Form.
type Column struct {
	Name, Label string
	Blank       string // what an empty cell means
}

// remarks are the headings of columns that are kept but not read.
var remarks = []string{"note", "notes", "comment", "comments", "remark", "remarks", "description", "source", "reference"}

// otherNames are the headings that the costs may have in US units.
var otherNames = map[string]string{"costacre": "cost_ha", "costac": "cost_ha", "costmbf": "cost_m3"}

// A Sheet is one of the tables as it was read.
type Sheet struct {
	Form   *Form
	Source string
	Rows   []Row
	table.Remarks
}

// A Row holds the filled cells of one row.
type Row struct {
	Number int // in its file, or from 1 in a table that the settings hold
	Cells  map[string]string
}

// Read returns the table that the settings name or hold. It has no rows if there is none.
func (f *Form) Read(set settings.Settings) (*Sheet, error) {
	t, err := set.Table(f.Option, f.Needs)
	if err != nil {
		return nil, err
	}
	if t.Columns == nil {
		return &Sheet{Form: f, Source: t.File}, nil
	}
	names, err := f.match(t)
	if err != nil {
		return nil, err
	}
	s := &Sheet{Form: f, Source: t.File, Remarks: t.Remarks}
	for _, given := range t.Rows {
		row := Row{given.Line, map[string]string{}}
		for c, cell := range given.Cells {
			if cell = strings.TrimSpace(cell); cell != "" && (c >= len(names) || names[c] == "") {
				return nil, fmt.Errorf("%s, row %d: %q stands under no heading", t.File, given.Line, cell)
			} else if cell != "" {
				row.Cells[names[c]] = cell
			}
		}
		s.Rows = append(s.Rows, row)
	}
	return s, nil
}

// match returns the name of each of a table's columns.
func (f *Form) match(t *table.Table) ([]string, error) {
	var known []string
	for _, c := range f.Columns {
		known = append(known, c.Name)
	}
	if len(t.Rows) > mostRows {
		return nil, fmt.Errorf("%s: %s are over the limit of %s", t.File, words.Count(len(t.Rows), "row"), words.Number(mostRows, 0))
	}
	if t.Column(f.Needs) < 0 {
		return nil, fmt.Errorf("%s: there is no column %q; its heading has %s", t.File, f.Needs, words.List(t.Columns, 20))
	}
	names, all := make([]string, len(t.Columns)), slices.Concat(known, remarks)
	for c, heading := range t.Columns {
		heading = cmp.Or(otherNames[table.Fold(heading)], heading)
		i := slices.IndexFunc(all, func(name string) bool { return table.Fold(name) == table.Fold(heading) })
		switch {
		case heading == "":
		case i < 0:
			return nil, fmt.Errorf("%s, heading row: the column %q is unknown; the columns are %s, and notes for any remark",
				t.File, heading, strings.Join(known, ", "))
		case slices.Contains(names, all[i]):
			return nil, fmt.Errorf("%s, heading row: there are two columns %q", t.File, all[i])
		default:
			names[c] = all[i]
		}
	}
	return names, nil
}

// Grid returns the rows under a heading, with only the columns that are in use.
func (s *Sheet) Grid() [][]string {
	var heading []string
	for _, c := range s.Form.Columns {
		heading = append(heading, c.Name)
	}
	heading = slices.DeleteFunc(append(heading, remarks...), func(name string) bool {
		return name != s.Form.Needs && !slices.ContainsFunc(s.Rows, func(r Row) bool { return r.Cells[name] != "" })
	})
	grid := [][]string{heading}
	for _, row := range s.Rows {
		cells := make([]string, len(heading))
		for c, name := range heading {
			cells[c] = row.Cells[name]
		}
		grid = append(grid, cells)
	}
	return grid
}

// WriteCSV writes a Grid. A cell that a spreadsheet would run as a formula gets an apostrophe, which Read takes off again.
func WriteCSV(w io.Writer, grid [][]string) error {
	out := csv.NewWriter(w)
	for _, row := range grid {
		cells := slices.Clone(row)
		for c := range cells {
			cells[c] = table.Escape(cells[c])
		}
		if err := out.Write(cells); err != nil {
			return err
		}
	}
	out.Flush()
	return out.Error()
}

// Into returns the settings holding the sheet's rows in the place of any file.
func (s *Sheet) Into(set settings.Settings) settings.Settings {
	return set.WithRows(s.Form.Option, s.Grid())
}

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
		r.Add(fmt.Errorf("%s: %s: %w", r.place(), column, err))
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
	ages := estate.Ages{Min: r.number("min_age", -unbounded, -unbounded), Max: r.number("max_age", unbounded, -unbounded)}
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
