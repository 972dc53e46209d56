package table

import (
	"bytes"
	"fmt"
	"regexp"
	"strconv"

	"github.com/xuri/excelize/v2"

	"greenup/internal/textfile"
	"greenup/internal/words"
)

func (b *book) readWorkbook(data []byte) error {
	if _, err := textfile.OpenZip(data); err != nil {
		return err
	}
	file, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{RawCellValue: true})
	if err != nil {
		return fmt.Errorf("it is not an Excel workbook: %w", err)
	}
	defer file.Close()
	for _, name := range file.GetSheetList() {
		shown, _ := file.GetSheetVisible(name) // the name is its own
		s := &sheet{name: name, hidden: !shown}
		cells, err := b.readCells(file, name)
		if err != nil && shown {
			return fmt.Errorf("sheet %q: %w", name, err)
		}
		for i, row := range cells {
			s.rows = appendRow(s.rows, i+1, row)
		}
		b.sheets = append(b.sheets, s)
	}
	if len(b.sheets) == 0 {
		return errNoTable
	}
	return nil
}

// readCells returns a sheet as a spreadsheet would show it.
func (b *book) readCells(file *excelize.File, sheet string) ([][]string, error) {
	cells, err := file.GetRows(sheet)
	if err != nil || len(cells) == 0 {
		return nil, err
	}
	var uncomputed []string
	for r, row := range cells {
		for c := range row {
			// A script that writes a formula leaves its value empty, or 0.
			if place, _ := excelize.CoordinatesToCellName(c+1, r+1); row[c] == "" || row[c] == "0" {
				if formula, _ := file.GetCellFormula(sheet, place); formula != "" {
					raw := excelize.Options{RawCellValue: true}
					if value, err := file.CalcCellValue(sheet, place, raw); err == nil {
						row[c] = value
					} else {
						uncomputed = append(uncomputed, place)
					}
				}
			}
			row[c] = asTyped(row[c])
		}
	}
	if uncomputed != nil {
		b.Warnings = append(b.Warnings, fmt.Sprintf("%s (%s): the formulas in %s are read as blank or 0, "+
			"which is all that was saved of them. "+
			"If that is wrong, open the workbook in a spreadsheet and save it.",
			b.file, sheet, words.List(uncomputed, 10)))
	}
	merges, err := file.GetMergeCells(sheet, true)
	for _, merged := range merges {
		column, top, _ := excelize.CellNameToCoordinates(merged.GetStartAxis()) // a damaged name gives -1
		_, bottom, _ := excelize.CellNameToCoordinates(merged.GetEndAxis())
		for r := top; top > 0 && r < min(bottom, len(cells)) && column <= len(cells[top-1]); r++ {
			if len(cells[r]) > 0 {
				cells[r] = append(cells[r], make([]string, max(0, column-len(cells[r])))...)
				cells[r][column-1] = cells[top-1][column-1]
			}
		}
	}
	return cells, err
}

// stored matches a number as a spreadsheet stores it: to 17 digits, of which it shows 15, or with an exponent.
var stored = regexp.MustCompile(`^-?\d+(\.\d+)?E[-+]\d+$|^-?\d+\.\d+$`)

// asTyped makes 4.1 of 4.0999999999999996.
func asTyped(cell string) string {
	if len(cell) < 17 || !stored.MatchString(cell) {
		return cell
	}
	v, _ := strconv.ParseFloat(cell, 64)
	v, _ = strconv.ParseFloat(strconv.FormatFloat(v, 'g', 15, 64), 64)
	return strconv.FormatFloat(v, 'f', -1, 64)
}
