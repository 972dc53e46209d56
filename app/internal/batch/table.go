// Package batch runs a table of scenarios: it reads and checks the rows, and keeps count in a
// folder of those that are finished.
package batch

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"greenup/app/internal/settings"
	"greenup/geo/table"
	"greenup/internal/faults"
	"greenup/internal/filepart"
	"greenup/internal/words"
)

// mostRows is the limit on a table.
const mostRows = 1000

// remarks are the headings of columns that are not read.
var remarks = []string{"note", "notes", "comment", "comments", "remark", "remarks", "description"}

// A Table is the scenarios that a file asks for.
type Table struct {
	File string
	Rows []Row
	table.Remarks
}

// A Row is one scenario.
type Row struct {
	Name string
	Stem string // of the names of its files
	Line int

	cells []cell
}

// Read reads a CSV file or a workbook whose columns are name and any flags.
func Read(path string) (*Table, error) {
	given, err := table.ReadHeaded(path, "name")
	if err != nil {
		return nil, err
	}
	t, name := &Table{File: given.File, Remarks: given.Remarks}, given.Column("name")
	switch {
	case name < 0:
		return nil, fmt.Errorf("%s: there is no column \"name\"; its heading has %s",
			t.File, words.List(given.Columns, 20))
	case len(given.Rows) == 0:
		return nil, fmt.Errorf("%s: there is no row under its heading", t.File)
	case len(given.Rows) > mostRows:
		return nil, fmt.Errorf("%s: %s are over the limit of %s",
			t.File, words.Count(len(given.Rows), "row"), words.Number(mostRows, 0))
	}
	if last := len(given.Rows) - 1; isTotal(given.Rows[last], given.Rows[:last], name) {
		t.Warnings = append(t.Warnings, fmt.Sprintf("%s: line %d, %q, is taken for a row of totals, and is not solved.",
			t.File, given.Rows[last].Line, strings.TrimSpace(given.Rows[last].Cells[name])))
		given.Rows = given.Rows[:last]
	}
	var wrong faults.List
	options := t.match(given.Columns, name, &wrong)
	file, _ := filepart.Split(path)
	for _, line := range given.Rows {
		row := Row{Name: strings.Join(strings.Fields(line.Cells[name]), " "), Line: line.Line}
		wrong.Add(t.fault(row, given.Columns[name], t.checkName(row.Name)))
		for c, text := range line.Cells {
			switch text = strings.TrimSpace(text); {
			case text != "" && given.Columns[c] == "":
				wrong.Add(t.fault(row, fmt.Sprint(c+1), fmt.Errorf("%q stands under no heading", text)))
			case text != "" && options[c] != nil:
				value, err := readCell(options[c], text, filepath.Dir(file))
				row.cells = append(row.cells, cell{given.Columns[c], options[c], value})
				wrong.Add(t.fault(row, given.Columns[c], err))
			}
		}
		t.Rows = append(t.Rows, row)
	}
	giveStems(t.Rows)
	return t, wrong.Err()
}

// fault places an error, which may be nil, in a row and any column.
func (t *Table) fault(r Row, column string, err error) error {
	switch {
	case err == nil:
		return nil
	case column == "":
		return fmt.Errorf("%s, line %d: %w", t.File, r.Line, err)
	}
	return fmt.Errorf("%s, line %d, column %s: %w", t.File, r.Line, column, err)
}

func (t *Table) checkName(name string) error {
	if name == "" {
		return errors.New("the scenario needs a name")
	}
	if i := slices.IndexFunc(t.Rows, func(r Row) bool { return r.Name == name }); i >= 0 {
		return fmt.Errorf("%q is on line %d too", name, t.Rows[i].Line)
	}
	return nil
}

// match returns each column's option, or nil. A heading is a flag, or its label in the window.
func (t *Table) match(headings []string, name int, wrong *faults.List) []*settings.Option {
	options := make([]*settings.Option, len(headings))
	for c, heading := range headings {
		folded := table.Fold(strings.TrimLeft(heading, "–—")) // a word processor's dashes
		if c == name || heading == "" || slices.Contains(remarks, folded) {
			continue
		}
		i := slices.IndexFunc(settings.All, func(o *settings.Option) bool {
			// A unit in brackets could only be misread.
			isFlag := table.Fold(o.Name) == folded && !strings.ContainsAny(heading, "([")
			return isFlag || strings.EqualFold(o.Label, heading)
		})
		var err error
		switch {
		case folded == "name":
			err = errors.New("there is another column of names")
		case i < 0:
			err = errors.New("it is no flag of rules or data; " +
				"see greenup scenarios --help, and head any remarks with notes")
		case slices.Contains(options, settings.All[i]) && !settings.All[i].Repeats():
			err = fmt.Errorf("there is another column for --%s", settings.All[i].Name)
		default:
			options[c] = settings.All[i]
		}
		if err != nil {
			wrong.Addf("%s, heading row, column %s: %w", t.File, heading, err)
		}
	}
	return options
}
