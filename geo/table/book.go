package table

import (
	"bytes"
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"greenup/geo/layer"
	"greenup/internal/codepage"
	"greenup/internal/filepart"
	"greenup/internal/textfile"
	"greenup/internal/words"
)

// A book is the sheets of a workbook, the tables of a database, or the one sheet of a CSV file.
type book struct {
	file   string
	sheets []*sheet
	Remarks
}

type sheet struct {
	name   string
	hidden bool
	rows   []Row
}

// open reads a file. Known names of columns help to find a CSV file's separator.
func open(path string, columns []string) (*book, error) {
	file, part := filepart.Split(path)
	b := &book{file: file}
	var err error
	extension := strings.ToLower(filepath.Ext(filepath.Clean(file)))
	if slices.Contains([]string{".gpkg", ".gdb", ".dbf", ".shp", ".zip"}, extension) {
		err = b.readLayers(part)
	} else if data, readErr := textfile.Read(file); readErr != nil {
		err = fmt.Errorf("%s: %w", file, readErr)
	} else {
		err = b.parse(data, columns)
	}
	if err != nil || part == "" {
		return b, err
	}
	var names []string
	for _, s := range b.sheets {
		if names = append(names, s.name); strings.EqualFold(s.name, part) {
			s.hidden, b.sheets = false, []*sheet{s}
			return b, nil
		}
	}
	return nil, fmt.Errorf("%s: there is no sheet or table %q; it has %s", file, part, words.List(names, 20))
}

func (b *book) parse(data []byte, columns []string) (err error) {
	if bytes.HasPrefix(data, []byte("PK\x03\x04")) {
		err = b.readWorkbook(data)
	} else {
		err = b.readCSV(data, columns)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", b.file, err)
	}
	return nil
}

// readLayers takes the plain tables of a GIS file, or the attributes of its layers if it has none or one is named.
func (b *book) readLayers(part string) error {
	layers, err := layer.Open(context.Background(), b.file)
	if part == "" && slices.ContainsFunc(layers, func(l *layer.Layer) bool { return l.Table }) {
		layers = slices.DeleteFunc(layers, func(l *layer.Layer) bool { return !l.Table })
	}
	for _, l := range layers {
		if l.Err != nil && (part == "" || strings.EqualFold(l.Name, part)) {
			return l.Err
		}
		s, places := &sheet{name: l.Name, rows: []Row{{}}}, map[string]int{}
		for i, f := range l.Features {
			cells := make([]string, len(places))
			for _, p := range f.Properties {
				if _, known := places[p.Name]; !known {
					places[p.Name] = len(places)
					s.rows[0].Cells = append(s.rows[0].Cells, p.Name)
					cells = append(cells, "")
				}
				cells[places[p.Name]] = p.Value.Text()
			}
			s.rows = appendRow(s.rows, i+1, cells)
		}
		b.sheets = append(b.sheets, s)
	}
	if err == nil && len(layers) == 0 {
		return fmt.Errorf("%s: %w", b.file, errNoTable)
	}
	return err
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

// source names a sheet in messages.
func (b *book) source(s *sheet) string {
	if len(b.sheets) == 1 {
		return b.file
	}
	return fmt.Sprintf("%s (%s)", b.file, s.name)
}

// choose returns the first sheet on show that has one of the columns, or else that has a table.
func (b *book) choose(columns []string) *sheet {
	for _, fits := range []func(s *sheet) bool{
		func(s *sheet) bool { return headingOf(s.rows, columns) >= 0 },
		func(s *sheet) bool { return commonWidth(s.rows) > 1 },
		func(s *sheet) bool { return len(s.rows) > 0 },
	} {
		if i := slices.IndexFunc(b.sheets, func(s *sheet) bool { return !s.hidden && fits(s) }); i >= 0 {
			return b.sheets[i]
		}
	}
	return b.sheets[0]
}

// passOver names the filled sheets that are not used, with a warning if one on show is headed like the first that is.
func (b *book) passOver(used ...*sheet) {
	heading := func(s *sheet) []string { return s.rows[max(findHeading(s.rows, nil), 0)].Cells }
	var others, alike []string
	for _, s := range b.sheets {
		switch name := strconv.Quote(s.name); {
		case len(s.rows) == 0 || slices.Contains(used, s):
		case s.hidden:
			others = append(others, name+" (hidden)")
		case len(used[0].rows) > 0 && slices.Equal(heading(s), heading(used[0])):
			alike = append(alike, name)
		default:
			others = append(others, name)
		}
	}
	if alike != nil {
		b.Warnings = append(b.Warnings, fmt.Sprintf("%s: %q is read, and not %s, with the same heading; "+
			"%s:NAME picks another.",
			b.file, used[0].name, words.List(alike, 10), filepath.Base(b.file)))
	}
	if others != nil {
		b.Notes = append(b.Notes, fmt.Sprintf("%s: %q is read, and not %s.",
			b.file, used[0].name, words.List(others, 10)))
	}
}

func (b *book) table(columns []string) (*Table, error) {
	chosen := b.choose(columns)
	b.passOver(chosen)
	t, err := &Table{File: b.source(chosen), Remarks: b.Remarks}, errNoTable
	if heading := findHeading(chosen.rows, columns); heading >= 0 {
		err = t.fill(chosen.rows[heading:])
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", t.File, err)
	}
	t.doubtCodePage()
	return t, nil
}

// doubtCodePage warns of the first cell near the top that seems to be misread. A CSV file does not name its code page.
func (t *Table) doubtCodePage() {
	for _, row := range t.Rows[:min(len(t.Rows), 500)] {
		if i := slices.IndexFunc(row.Cells, codepage.Garbled); i >= 0 {
			t.Warnings = append(slices.Clip(t.Warnings), fmt.Sprintf("%s, line %d, has text such as %.40q, "+
				"which seems to be in another code page; save it as UTF-8.", t.File, row.Line, row.Cells[i]))
			return
		}
	}
}
