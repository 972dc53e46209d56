// Package table reads tables as people save them, and yield curves from those.
package table

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// A Table is a heading and the rows under it.
type Table struct {
	File    string
	Columns []string
	Rows    []Row
	Remarks

	title    string   // the text that sets it apart from other tables of its file
	captions []string // all the text above its heading
	above    []string // the row just above its heading
}

// Remarks are what a reader has to tell of a file, each a sentence that names it.
type Remarks struct {
	Warnings []string // it may have been misread
	Notes    []string // what was taken for what, or passed over
}

// A Row has one cell for each column.
type Row struct {
	Line  int // in the file, from 1
	Cells []string
}

// Read reads a CSV file with commas, semicolons, tabs or bars, the first filled sheet that an .xlsx workbook shows, or
// the first table of a GeoPackage, geodatabase or .dbf file. A path that ends in :NAME picks the sheet or table. Title
// rows above the heading, empty rows and repeats of the heading are passed over, and a row of units joins the heading.
func Read(path string) (*Table, error) { return ReadHeaded(path) }

// ReadHeaded is Read for a table that has a column of a known name, by which its heading, and its sheet
// in a workbook, are found. That may be its only column.
func ReadHeaded(path string, columns ...string) (*Table, error) {
	b, err := open(path, columns)
	if err != nil {
		return nil, err
	}
	return b.table(columns)
}

// Parse is ReadHeaded for the contents of a CSV file or a workbook. The name stands in messages.
func Parse(name string, data []byte, columns ...string) (*Table, error) {
	b := &book{file: name}
	if err := b.parse(data, columns); err != nil {
		return nil, err
	}
	return b.table(columns)
}

// ReadRows is Read for a table that may have no heading, and rows of any length. It has no Columns.
func ReadRows(path string) (*Table, error) {
	b, err := open(path, nil)
	if err != nil {
		return nil, err
	}
	chosen := b.choose(nil)
	b.passOver(chosen)
	return &Table{File: b.source(chosen), Rows: chosen.rows, Remarks: b.Remarks}, nil
}

// headingOf returns the first of the top rows that has a cell with one of these names, or -1.
func headingOf(rows []Row, columns []string) int {
	return slices.IndexFunc(rows[:min(len(rows), 50)], func(r Row) bool {
		return (&Table{Columns: r.Cells}).Column(columns...) >= 0
	})
}

// commonWidth returns the median width of the first rows.
func commonWidth(rows []Row) int {
	widths := []int{}
	for _, row := range rows[:min(len(rows), 50)] {
		widths = append(widths, len(row.Cells))
	}
	if len(widths) == 0 {
		return 0
	}
	slices.Sort(widths)
	return widths[len(widths)/2]
}

// findHeading returns the row with one of the names or, failing that, the first that is about as wide as most; or -1.
func findHeading(rows []Row, columns []string) int {
	if heading := headingOf(rows, columns); heading >= 0 {
		return heading
	}
	width := commonWidth(rows)
	return slices.IndexFunc(rows, func(r Row) bool { return len(r.Cells) > 1 && 2*len(r.Cells) > width })
}

var (
	errNoTable = errors.New("it has no table of two or more columns")
	unitWords  = regexp.MustCompile(`(?i)^[(\[]?\s*(?:(?:years?|yrs?|a|periods?|decades?|m\^?[23²³]?|ha|hectares?|` +
		`ac|acres?|m?bf|ft\^?[3³]?|cu\.?|[cm]cf|cords?|` +
		`t|tons?|tonnes?|bd|board|feet|cubic|met(?:er|re)s?|cm|km|sk|ob|ub|[ev]?fm|per|⁻¹|-1|[-/%$€£·.])\s*)+[)\]]?$`)
)

// isUnitRow is true of a row such as "years, m³/ha": it has no number, and either nothing
// but units or a unit over a number.
func isUnitRow(r, next Row) bool {
	only, overNumber := true, false
	for c, cell := range r.Cells {
		if _, err := Number(cell); err == nil {
			return false
		}
		_, err := Number(next.Cells[c])
		unit := unitWords.MatchString(cell)
		only, overNumber = only && (unit || cell == ""), overNumber || unit && err == nil && !gap(cell)
	}
	return overNumber || only && gap(r.Cells[0])
}

// fill takes a heading and the rows under it.
func (t *Table) fill(rows []Row) error {
	t.Columns = slices.Clone(rows[0].Cells)
	t.Rows = slices.DeleteFunc(slices.Clone(rows[1:]), func(r Row) bool { return slices.Equal(r.Cells, t.Columns) })
	if len(t.Rows)*len(t.Columns) > 100_000_000 {
		return errors.New("it is over the limit of 100,000,000 cells")
	}
	for i, row := range t.Rows {
		if len(row.Cells) > len(t.Columns) {
			return fmt.Errorf("line %d has %d cells under a heading of %d; "+
				"put quotes round any cell that holds the separator",
				row.Line, len(row.Cells), len(t.Columns))
		}
		t.Rows[i].Cells = append(slices.Clip(row.Cells), make([]string, len(t.Columns)-len(row.Cells))...)
	}
	if len(t.Rows) > 1 && isUnitRow(t.Rows[0], t.Rows[1]) {
		for c, unit := range t.Rows[0].Cells {
			if !gap(unit) {
				t.Columns[c] += " (" + strings.Trim(unit, "()[]") + ")"
			}
		}
		t.Rows = t.Rows[1:]
	}
	return nil
}

// Column returns the first of these names that heads a column, or -1. Letter case,
// punctuation and a unit in brackets are ignored.
func (t *Table) Column(names ...string) int {
	for _, name := range names {
		if i := slices.IndexFunc(t.Columns, func(c string) bool { return Fold(c) == Fold(name) }); i >= 0 {
			return i
		}
	}
	return -1
}

// Fold reduces a column's name to what matters in matching it: "Stand ID" is "standid".
func Fold(name string) string {
	if bracket := strings.IndexAny(name, "(["); bracket >= 0 {
		name = name[:bracket]
	}
	name = strings.ToLower(norm.NFC.String(name))
	return strings.Map(func(r rune) rune {
		if strings.ContainsRune(" _-./\u00A0\t", r) {
			return -1
		}
		return r
	}, strings.ReplaceAll(name, "³", "3"))
}
