package export

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/width"

	"greenup/geo/layer"
	"greenup/internal/words"
)

// A book is a workbook that is written a row at a time. It keeps its first error for close.
type book struct {
	file    *excelize.File
	styles  map[cellStyle]int
	current *page
	mostRow int // of a sheet
	err     error
}

// A page is the sheet that is being written.
type page struct {
	*book
	stream *excelize.StreamWriter
	rows   int
}

// A cellStyle is how a cell is shown.
type cellStyle struct {
	format string // of a number
	size   float64
	bold   bool
	banner bool // white on green
	side   string
	indent int
}

var (
	plainCell  = cellStyle{}
	textCell   = cellStyle{format: "@", side: "left", indent: 1}
	titleCell  = cellStyle{size: 15, bold: true}
	bannerCell = cellStyle{bold: true, banner: true}
)

func newBook(title string) *book {
	b := &book{file: excelize.NewFile(), styles: map[cellStyle]int{}, mostRow: excelize.TotalRows}
	b.keep(b.file.SetDocProps(&excelize.DocProperties{Title: title, Creator: "Greenup"}))
	return b
}

func (b *book) keep(err error) { b.err = cmp.Or(b.err, err) }

func (b *book) style(s cellStyle) int {
	id, known := b.styles[s]
	if known || s == plainCell {
		return id
	}
	style := &excelize.Style{
		Font:      &excelize.Font{Family: "Calibri", Size: cmp.Or(s.size, 11), Bold: s.bold},
		Alignment: &excelize.Alignment{Horizontal: s.side, Indent: s.indent, WrapText: s.banner},
	}
	if s.format != "" {
		style.CustomNumFmt = &s.format
	}
	if s.banner {
		style.Font.Color, style.Fill = "FFFFFF", excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{"2F6B4F"}}
	}
	id, err := b.file.NewStyle(style)
	b.keep(err)
	b.styles[s] = id
	return id
}

// begin ends the sheet before, and adds one.
func (b *book) begin(name string) {
	if b.current == nil {
		b.keep(b.file.SetSheetName(b.file.GetSheetName(0), name))
		return
	}
	if b.err == nil {
		b.keep(b.current.stream.Flush())
	}
	_, err := b.file.NewSheet(name)
	b.keep(err)
}

// open starts on the rows of a sheet that has been begun, given the widths of its columns in letters.
func (b *book) open(name string, widths []float64) *page {
	stream, err := b.file.NewStreamWriter(name)
	b.keep(err)
	for c := len(widths); c > 0 && b.err == nil; c-- { // each is put before the others, and Excel wants them in order
		b.keep(stream.SetColWidth(c, c, widths[c-1]))
	}
	b.current = &page{book: b, stream: stream}
	return b.current
}

// page adds a sheet to be filled line by line.
func (b *book) page(name string, widths ...float64) *page {
	b.begin(name)
	b.keep(b.file.SetSheetView(name, 0, &excelize.ViewOptions{ShowGridLines: new(false)}))
	return b.open(name, widths)
}

func (p *page) add(cells ...any) { p.addTall(0, cells) }

// addTall adds a row of so many points, or of the usual height if that is 0.
func (p *page) addTall(height float64, cells []any) {
	if p.rows++; p.err == nil {
		p.keep(p.stream.SetRow(fmt.Sprint("A", p.rows), cells, excelize.RowOpts{Height: height}))
	}
}

func (p *page) line(style cellStyle, text string) {
	p.add(excelize.Cell{StyleID: p.style(style), Value: text})
}

func (p *page) heading(text string) {
	p.add()
	blank := excelize.Cell{StyleID: p.style(bannerCell)}
	p.add(excelize.Cell{StyleID: blank.StyleID, Value: text}, blank, blank)
}

func (p *page) figure(label string, value layer.Value, decimals int, unit string) {
	cell := p.cell(value, decimals)
	if _, isText := cell.Value.(string); isText {
		cell.StyleID = p.style(cellStyle{side: "right"})
	}
	p.add(label, cell, excelize.Cell{StyleID: p.style(textCell), Value: unit})
}

// cell returns a number with its format, a truth, or text, which is never taken for a formula.
// A whole number with more digits than a spreadsheet keeps is text too.
func (b *book) cell(v layer.Value, decimals int) excelize.Cell {
	const mostDigits = 15
	switch v {
	case "", layer.Null, `""`:
		return excelize.Cell{}
	case "true", "false":
		return excelize.Cell{Value: v == "true"}
	}
	if v[0] != '"' && (len(v) <= mostDigits || strings.ContainsAny(string(v), ".eE")) {
		if number, err := strconv.ParseFloat(string(v), 64); err == nil && decimals < 0 {
			return excelize.Cell{Value: number}
		} else if err == nil {
			format := strings.TrimSuffix("#,##0."+strings.Repeat("0", decimals), ".")
			return excelize.Cell{Value: number, StyleID: b.style(cellStyle{format: format})}
		}
	}
	return excelize.Cell{Value: v.Text(), StyleID: b.style(textCell)}
}

// table adds a grid under a heading that stays in view and filters it. What one sheet cannot hold goes on in another.
func (b *book) table(name string, g grid) {
	if g.rows == 0 {
		return
	}
	widths, heading := b.fit(g)
	cells := make([]any, len(g.columns))
	for first, part := 0, 1; first < g.rows; first, part = first+b.mostRow-1, part+1 {
		sheet, end := name, min(first+b.mostRow-1, g.rows)
		if part > 1 {
			sheet = fmt.Sprint(name, " ", part)
		}
		b.begin(sheet)
		corner, err := excelize.CoordinatesToCellName(len(cells), 1+end-first)
		b.keep(cmp.Or(err, b.file.AutoFilter(sheet, "A1:"+corner, nil)))
		frozen := excelize.Panes{Freeze: true, XSplit: 1, YSplit: 1, TopLeftCell: "B2", ActivePane: "bottomRight"}
		b.keep(b.file.SetPanes(sheet, &frozen))
		p := b.open(sheet, widths)
		p.addTall(32, heading)
		for row := first; row < end && b.err == nil; row++ {
			for i, c := range g.columns {
				if cell := b.cell(c.value(row), c.decimals); cell.Value == nil {
					cells[i] = nil
				} else {
					cells[i] = cell
				}
			}
			p.add(cells...)
		}
	}
}

// fit returns the columns' widths, judged by rows from all over the grid, and their headings.
// A long heading takes two lines, and one over numbers stands to the right, clear of its filter's button.
func (b *book) fit(g grid) (widths []float64, heading []any) {
	const sampled, widest, button = 500, 60, 5
	for _, c := range g.columns {
		most, style := letters(c.title), bannerCell
		if most > 14 && strings.Contains(c.title, " ") {
			most = most*2/3 + 1
		}
		most, style.side, style.indent = most+button, "left", 1
		for row := 0; row < g.rows; row += 1 + g.rows/sampled {
			v := c.value(row)
			text := v.Text()
			if number, ok := b.cell(v, c.decimals).Value.(float64); ok {
				style.side, style.indent = "right", 2
				// A spreadsheet shows no more, unless it is told to.
				if text = text[:min(len(text), 12)]; c.decimals >= 0 {
					text = words.Number(number, c.decimals)
				}
			}
			most = max(most, letters(text)+3)
		}
		widths = append(widths, float64(min(most, widest)))
		heading = append(heading, excelize.Cell{StyleID: b.style(style), Value: c.title})
	}
	return widths, heading
}

// letters returns the width of text, in which an East Asian letter counts twice.
func letters(text string) (count int) {
	for _, letter := range text {
		if count++; width.LookupRune(letter).Kind() == width.EastAsianWide {
			count++
		}
	}
	return count
}

func (b *book) close(w io.Writer) error {
	if b.err == nil {
		b.keep(b.current.stream.Flush())
	}
	if b.err == nil {
		b.keep(b.file.Write(w))
	}
	return errors.Join(b.err, b.file.Close())
}
