// Package rulebook reads the tables of treatments and targets, and turns them into the parts of an estate problem.
package rulebook

import (
	"cmp"
	"encoding/csv"
	"fmt"
	"io"
	"slices"
	"strings"

	"greenup/app/internal/settings"
	"greenup/geo/table"
	"greenup/internal/words"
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
var remarks = []string{
	"note", "notes", "comment", "comments", "remark", "remarks", "description", "source", "reference",
}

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
		return nil, fmt.Errorf("%s: %s are over the limit of %s",
			t.File, words.Count(len(t.Rows), "row"), words.Number(mostRows, 0))
	}
	if t.Column(f.Needs) < 0 {
		return nil, fmt.Errorf("%s: there is no column %q; its heading has %s",
			t.File, f.Needs, words.List(t.Columns, 20))
	}
	names, all := make([]string, len(t.Columns)), slices.Concat(known, remarks)
	for c, heading := range t.Columns {
		heading = cmp.Or(otherNames[table.Fold(heading)], heading)
		i := slices.IndexFunc(all, func(name string) bool { return table.Fold(name) == table.Fold(heading) })
		switch {
		case heading == "":
		case i < 0:
			return nil, fmt.Errorf("%s, heading row: the column %q is unknown; "+
				"the columns are %s, and notes for any remark",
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

// WriteCSV writes a Grid.
// A cell that a spreadsheet would run as a formula gets an apostrophe, which Read takes off again.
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
