// Package table reads CSV and Excel tables as people save them, and yield curves from those.
package table

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"greenup/geo/internal/textfile"
)

// A Table is a heading and the rows under it.
type Table struct {
	File    string
	Columns []string
	Rows    []Row
}

// A Row has one cell for each column.
type Row struct {
	Line  int // in the file, from 1
	Cells []string
}

// Read reads a CSV file with commas, semicolons, tabs or bars, or the first filled sheet of an
// .xlsx workbook. Title rows above the heading, and empty rows, are passed over.
func Read(path string) (*Table, error) { return ReadHeaded(path, "") }

// ReadHeaded is Read for a table that has a column of a known name, by which its heading, and its sheet
// in a workbook, are found. That may be its only column.
func ReadHeaded(path, column string) (*Table, error) {
	data, err := textfile.Read(path)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return parse(path, data, column)
}

// parse is ReadHeaded for a file already in memory.
func parse(name string, data []byte, column string) (*Table, error) {
	read := readCSV
	if bytes.HasPrefix(data, []byte("PK\x03\x04")) {
		read = readWorkbook
	}
	rows, err := read(data, column)
	t := &Table{File: name}
	if err == nil {
		err = t.fill(rows, column)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return t, nil
}

// headingOf returns the first of the top rows that has a cell with a column's name, or -1.
func headingOf(rows []Row, column string) int {
	return slices.IndexFunc(rows[:min(len(rows), 50)], func(r Row) bool {
		return column != "" && slices.ContainsFunc(r.Cells, func(cell string) bool { return Fold(cell) == Fold(column) })
	})
}

func readWorkbook(data []byte, column string) ([]Row, error) {
	if _, err := textfile.OpenZip(data); err != nil {
		return nil, err
	}
	book, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{RawCellValue: true})
	if err != nil {
		return nil, fmt.Errorf("it is not an Excel workbook: %w", err)
	}
	defer book.Close()
	var filled []Row
	for _, sheet := range book.GetSheetList() {
		cells, err := book.GetRows(sheet)
		if err != nil {
			return nil, fmt.Errorf("sheet %q: %w", sheet, err)
		}
		var rows []Row
		for i, row := range cells {
			rows = appendRow(rows, i+1, row)
		}
		if headingOf(rows, column) >= 0 || column == "" && commonWidth(rows) > 1 {
			return rows, nil
		}
		if commonWidth(filled) <= 1 {
			filled = rows
		}
	}
	return filled, nil
}

// appendRow trims the cells, drops empty ones from the end, and skips a row with none left.
func appendRow(rows []Row, line int, cells []string) []Row {
	for i := range cells {
		cells[i] = strings.TrimSpace(cells[i])
	}
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	if len(cells) == 0 {
		return rows
	}
	return append(rows, Row{line, cells})
}

func readCSV(data []byte, column string) ([]Row, error) {
	text := bytes.TrimRight(textfile.Decode(data), "\x1a")
	if bytes.IndexByte(text, 0) >= 0 {
		return nil, errors.New("it is not a text table; save it as CSV or .xlsx")
	}
	if !bytes.ContainsRune(text, '\n') {
		text = bytes.ReplaceAll(text, []byte("\r"), []byte("\n"))
	}
	// Commas come last, as they also stand inside numbers.
	delimiter := ','
	for _, d := range "\t;|" {
		sample, _ := split(text[:min(len(text), 1<<16)], d)
		if heading := headingOf(sample, column); heading >= 0 && len(sample[heading].Cells) > 1 || commonWidth(sample) > 1 {
			delimiter = d
			break
		}
	}
	rows, err := split(text, delimiter)
	settleCommas(rows, delimiter)
	return rows, err
}

func split(text []byte, delimiter rune) (rows []Row, err error) {
	r := csv.NewReader(bytes.NewReader(text))
	r.Comma, r.FieldsPerRecord, r.TrimLeadingSpace = delimiter, -1, delimiter != '\t'
	for {
		cells, err := r.Read()
		if errors.Is(err, io.EOF) {
			return rows, nil
		}
		if err != nil {
			return rows, err
		}
		line, _ := r.FieldPos(0)
		if !strings.HasPrefix(cells[0], "sep=") && (len(cells) > 1 || !strings.HasPrefix(cells[0], "#")) {
			rows = appendRow(rows, line, cells)
		}
	}
}

// settleCommas rewrites numbers such as 1,234 and 1.234 where the rest of the table
// shows which mark is the decimal one.
func settleCommas(rows []Row, delimiter rune) {
	var commas, points bool
	for _, row := range rows {
		for _, cell := range row.Cells {
			if strings.Contains(cell, ",") {
				commas = commas || decimalComma.MatchString(cell) && !ambiguous(cell)
			} else if strings.Contains(cell, ".") && !points {
				_, err := Number(cell)
				points = err == nil && !pointGroups.MatchString(cell)
			}
		}
	}
	for _, row := range rows {
		for i, cell := range row.Cells {
			switch {
			case commas && !points && ambiguous(cell):
				row.Cells[i] = strings.Replace(cell, ",", ".", 1)
			case commas && !points && pointGroups.MatchString(cell):
				row.Cells[i] = strings.ReplaceAll(cell, ".", "")
			case points && !commas && delimiter == ',' && strings.Contains(cell, ",") && ambiguous(cell):
				row.Cells[i] = strings.Replace(cell, ",", "", 1)
			}
		}
	}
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

func (t *Table) fill(rows []Row, column string) error {
	width, heading := commonWidth(rows), headingOf(rows, column)
	if heading < 0 {
		heading = slices.IndexFunc(rows, func(r Row) bool { return len(r.Cells) > 1 && 2*len(r.Cells) > width })
	}
	if heading < 0 {
		return errors.New("it has no table of two or more columns")
	}
	t.Columns, t.Rows = rows[heading].Cells, rows[heading+1:]
	if len(t.Rows)*len(t.Columns) > 100_000_000 {
		return errors.New("it is over the limit of 100,000,000 cells")
	}
	for i, row := range t.Rows {
		if len(row.Cells) > len(t.Columns) {
			return fmt.Errorf("line %d has %d cells under a heading of %d; put quotes round any cell that holds the separator",
				row.Line, len(row.Cells), len(t.Columns))
		}
		t.Rows[i].Cells = append(t.Rows[i].Cells, make([]string, len(t.Columns)-len(row.Cells))...)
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
	name, _, _ = strings.Cut(strings.ToLower(name), "(")
	return strings.Map(func(r rune) rune {
		if strings.ContainsRune(" _-./\u00A0\t", r) {
			return -1
		}
		return r
	}, strings.ReplaceAll(name, "³", "3"))
}
