package table

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"greenup/internal/textfile"
)

func (b *book) readCSV(data []byte, columns []string) error {
	text := bytes.TrimRight(textfile.Decode(data), "\x1a")
	if bytes.IndexByte(text, 0) >= 0 {
		return errors.New("it is not a text table; save it as CSV or .xlsx")
	}
	if !bytes.ContainsRune(text, '\n') {
		text = bytes.ReplaceAll(text, []byte("\r"), []byte("\n"))
	}
	// Commas come last, as they also stand inside numbers.
	delimiter := ','
	for _, d := range "\t;|" {
		sample, _ := split(text[:min(len(text), 1<<16)], d)
		heading := headingOf(sample, columns)
		if heading >= 0 && len(sample[heading].Cells) > 1 || commonWidth(sample) > 1 {
			delimiter = d
			break
		}
	}
	rows, err := split(text, delimiter)
	if doubt := settleMarks(rows, delimiter); doubt != "" {
		b.Warnings = append(b.Warnings, b.file+", "+doubt)
	}
	b.sheets = append(b.sheets, &sheet{rows: rows})
	return err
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
		for i, cell := range cells {
			if bare, guarded := strings.CutPrefix(cell, "'"); guarded && Escape(bare) == cell {
				cells[i] = bare
			}
		}
		remark := len(cells) == 1 && (strings.HasPrefix(cells[0], "#") || strings.HasPrefix(cells[0], "```"))
		if !strings.HasPrefix(cells[0], "sep=") && !remark {
			rows = appendRow(rows, line, cells)
		}
	}
}

// settleMarks rewrites numbers such as 1,234 and 1.234 where the rest of the table shows which mark is the decimal one.
// Where it does not, and the table may come from a country that parts thousands by points, it returns what it decided.
func settleMarks(rows []Row, delimiter rune) (doubt string) {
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
	if commas || points || delimiter == ',' {
		return ""
	}
	return settlePoints(rows, delimiter == ';')
}

// settlePoints takes points for parting thousands if that puts every such number near the whole numbers of the table.
func settlePoints(rows []Row, likely bool) (doubt string) {
	var cells []*string
	var line int
	var whole, least float64 = 0, math.Inf(1)
	for _, row := range rows {
		for i, cell := range row.Cells {
			switch v, err := strconv.ParseFloat(cell, 64); {
			case err != nil:
			case pointGroups.MatchString(cell):
				cells, line, least = append(cells, &row.Cells[i]), cmp.Or(line, row.Line), min(least, v)
			default:
				whole = max(whole, v)
			}
		}
	}
	if cells == nil {
		return ""
	}
	first := *cells[0]
	if len(cells) > len(rows)/2*(commonWidth(rows)-1) || whole < 200 || 1000*least > 5*whole {
		if !likely {
			return ""
		}
		return fmt.Sprintf("line %d: %s and its like are read as decimals. "+
			"If the point parts thousands, save the table without it.", line, first)
	}
	for _, cell := range cells {
		*cell = strings.ReplaceAll(*cell, ".", "")
	}
	return fmt.Sprintf("line %d: %s is read as %s, and so are its like, as the point seems to part thousands. "+
		"If it is a decimal point, write four decimals.",
		line, first, *cells[0])
}
