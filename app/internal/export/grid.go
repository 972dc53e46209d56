package export

import (
	"slices"
	"strconv"
	"strings"

	"greenup/geo/layer"
	"greenup/geo/table"
)

// A grid is a table of a plan's figures, as CSV files, workbooks and GeoPackages hold them.
type grid struct {
	rows    int
	columns []column
}

// A column gives its values by row.
type column struct {
	name     string // for programs
	title    string // for people, with its unit
	kind     layer.Type
	decimals int // that are shown of a number; -1 for all that it has
	value    func(row int) layer.Value
}

func (g *grid) text(name, title string, value func(row int) string) {
	g.columns = append(g.columns, column{name, title, layer.Text, -1, func(row int) layer.Value {
		if text := value(row); text != "" {
			return layer.String(text)
		}
		return layer.Null
	}})
}

// number adds a column that is blank where its value is NaN.
func (g *grid) number(name, title string, decimals int, value func(row int) float64) {
	kind := layer.Real
	if decimals == 0 {
		kind = layer.Integer
	}
	g.columns = append(g.columns, column{name, title, kind, decimals, func(row int) layer.Value {
		return layer.Number(value(row))
	}})
}

// at returns the values of a column that is a list already.
func at[T any](values []T) func(row int) T { return func(row int) T { return values[row] } }

func (g grid) without(names ...string) grid {
	g.columns = slices.DeleteFunc(slices.Clone(g.columns), func(c column) bool {
		return slices.Contains(names, c.name)
	})
	return g
}

// records returns the grid as a CSV file has it, heading first.
func (g grid) records() [][]string {
	records := make([][]string, 1+g.rows)
	for _, c := range g.columns {
		records[0] = append(records[0], table.Escape(c.name))
		for row := range g.rows {
			v := c.value(row)
			text := table.Escape(v.Text())
			if number, err := strconv.ParseFloat(text, 64); err == nil && !strings.HasPrefix(string(v), `"`) {
				text = Cell(number, c.decimals)
			}
			records[1+row] = append(records[1+row], text)
		}
	}
	return records
}
