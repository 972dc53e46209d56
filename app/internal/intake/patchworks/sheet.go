package patchworks

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"greenup/app/internal/intake/imported"
	"greenup/geo/table"
	"greenup/internal/faults"
	"greenup/internal/words"
)

// A sheet is a table being read, at one of its rows. It gathers what is wrong.
type sheet struct {
	*table.Table
	faults.List
	row     table.Row
	columns map[string]int
}

// each visits the rows of a table that must have some columns.
func (m *model) each(file *imported.File, needs []string, visit func(*sheet)) error {
	if strings.TrimSpace(file.Text) == "" {
		return nil
	}
	t, err := table.Parse(file.Shown, []byte(file.Text), needs[0])
	if err != nil {
		return err
	}
	for _, name := range needs {
		if t.Column(name) < 0 {
			return fmt.Errorf("%s: there is no column %s; its heading has %s",
				file.Shown, name, words.List(t.Columns, 20))
		}
	}
	for _, text := range t.Warnings {
		m.about.Warn(text)
	}
	s := &sheet{Table: t, columns: map[string]int{}}
	for _, s.row = range t.Rows {
		visit(s)
	}
	return s.Err()
}

// eachOf is each for all the files of one of a model's tables.
func (m *model) eachOf(l layout, name string, needs []string, visit func(*sheet)) error {
	for _, key := range l.tables[name] {
		file, err := m.folder.Read(key)
		if err == nil {
			err = m.each(file, needs, visit)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (s *sheet) fail(column, cause string) {
	s.Addf("%s, line %d: %s: %s", s.File, s.row.Line, column, cause)
}

// text returns a cell, which is blank if the table lacks its column.
func (s *sheet) text(column string) string {
	c, known := s.columns[column]
	if !known {
		c = s.Column(column)
		s.columns[column] = c
	}
	if c < 0 {
		return ""
	}
	return strings.TrimSpace(s.row.Cells[c])
}

// id returns a cell that must name something.
func (s *sheet) id(column string) string {
	if s.text(column) == "" {
		s.fail(column, "it is blank")
	}
	return table.Key(s.text(column))
}

// largest is the limit on a number.
const largest = 1e12

// number returns a cell's, or the one given if it is blank. With NaN there, it may not be.
func (s *sheet) number(column string, blank float64) float64 {
	text := s.text(column)
	if text == "" && !math.IsNaN(blank) {
		return blank
	}
	v, err := strconv.ParseFloat(text, 64)
	if err != nil {
		v, err = table.Number(text)
	}
	switch {
	case err != nil || math.IsNaN(v):
		s.fail(column, fmt.Sprintf("%q is not a number", text))
	case math.Abs(v) > largest:
		s.fail(column, fmt.Sprintf("%s is over the limit of %s", text, words.Number(largest, 0)))
	default:
		return v
	}
	return 0
}

func (s *sheet) needed(column string) float64 { return s.number(column, math.NaN()) }

// whole returns a cell of whole years or periods; 0 if it is blank.
func (s *sheet) whole(column string) int {
	v := s.number(column, 0)
	if v != math.Trunc(v) || math.Abs(v) > 1e6 {
		s.fail(column, fmt.Sprintf("%g is not a whole number up to a million", v))
		return 0
	}
	return int(v)
}

// flag returns a cell of yes or no, or what is given if it is blank.
func (s *sheet) flag(column string, blank bool) bool {
	if s.text(column) == "" {
		return blank
	}
	yes, err := table.Flag(s.text(column))
	if err != nil {
		s.fail(column, err.Error())
	}
	return yes
}

// letter returns a cell that must be one of some letters, of which the first is meant by a blank.
func (s *sheet) letter(column, letters string) byte {
	text := strings.ToUpper(s.text(column))
	if len(text) > 1 || !strings.Contains(letters, text) {
		s.fail(column, fmt.Sprintf("%q is not understood; it must be one of %s",
			s.text(column), strings.Join(strings.Split(letters, ""), ", ")))
	}
	return (text + letters)[0]
}
