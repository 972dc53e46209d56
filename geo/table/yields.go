package table

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"greenup/internal/faults"
)

// A Curve is points of age in years and yield in m³/ha, by rising age.
type Curve [][2]float64

// At returns the yield at an age: linear between points, from (0, 0) below the
// first, and flat past the last.
func (c Curve) At(age float64) float64 {
	i, _ := slices.BinarySearchFunc(c, age, func(p [2]float64, age float64) int { return cmp.Compare(p[0], age) })
	var before [2]float64
	if i > 0 {
		before = c[i-1]
	}
	switch {
	case i == len(c):
		return before[1]
	case c[i][0] == age:
		return c[i][1]
	}
	return before[1] + (c[i][1]-before[1])*(age-before[0])/(c[i][0]-before[0])
}

// Curves reads yield curves, by the Key of their names. The table is long (curve, age
// and yield columns) or wide (a column for each curve, or for each age).
func (t *Table) Curves() (map[string]Curve, error) {
	name, age, yield := t.yieldColumns()
	r := curveReader{table: t, points: map[string][]curvePoint{}}
	for _, row := range t.Rows {
		switch {
		case age >= 0 && yield >= 0 && name >= 0:
			r.add(row, row.Cells[name], row.Cells[age], yield)
		case age >= 0 && name < 0:
			for c, heading := range t.Columns {
				if c != age && heading != "" && !Missing(row.Cells[c]) {
					r.add(row, heading, row.Cells[age], c)
				}
			}
		case age < 0:
			for c, heading := range t.Columns {
				heading = strings.TrimLeft(strings.ToLower(heading), "age_ ")
				if _, err := Number(heading); err == nil && !Missing(row.Cells[c]) {
					r.add(row, row.Cells[max(name, 0)], heading, c)
				}
			}
		}
	}
	if len(r.points) == 0 && r.faults.Err() == nil {
		return nil, fmt.Errorf("%s: no yield curves under the columns %s; head them curve, age and volume (m³/ha)",
			t.File, strings.Join(t.Columns, ", "))
	}
	return r.curves(), r.faults.Err()
}

func (t *Table) yieldColumns() (name, age, yield int) {
	return t.Column("curve", "curve_id", "yield_curve", "curve_name", "analysis_unit", "au", "stratum", "id"),
		t.Column("age", "x", "stand_age", "age_years", "years"),
		t.Column("y", "volume", "yield", "m3_ha", "m3_per_ha", "volume_ha", "volume_m3_ha", "yield_m3_ha", "vol", "vol_ha", "vph")
}

// OtherColumns returns the headed columns of a long yield table that Curves does not read.
func (t *Table) OtherColumns() (others []int) {
	name, age, yield := t.yieldColumns()
	for c, heading := range t.Columns {
		if min(name, age, yield) >= 0 && c != name && c != age && c != yield && heading != "" {
			others = append(others, c)
		}
	}
	return others
}

// CurvesOf is Curves for one of the OtherColumns, whose values may be negative or left blank.
func (t *Table) CurvesOf(column int) (map[string]Curve, error) {
	name, age, _ := t.yieldColumns()
	r := curveReader{table: t, points: map[string][]curvePoint{}, signed: true}
	for _, row := range t.Rows {
		if !Missing(row.Cells[column]) {
			r.add(row, row.Cells[name], row.Cells[age], column)
		}
	}
	if len(r.points) == 0 {
		return nil, fmt.Errorf("%s: the column %s is empty", t.File, t.Columns[column])
	}
	return r.curves(), r.faults.Err()
}

type curvePoint struct {
	age, yield float64
	line       int
}

type curveReader struct {
	table  *Table
	names  []string
	points map[string][]curvePoint
	signed bool
	faults faults.List
}

func (r *curveReader) add(row Row, name, age string, column int) {
	number := func(what, cell string) float64 {
		v, err := Number(cell)
		if err == nil && v < 0 && !r.signed {
			err = fmt.Errorf("%s is negative", cell)
		}
		if err != nil {
			r.faults.Add(fmt.Errorf("%s, line %d: %s: %w", r.table.File, row.Line, what, err))
		}
		return v
	}
	if name = Key(name); name == "" {
		r.faults.Add(fmt.Errorf("%s, line %d: the curve has no name", r.table.File, row.Line))
	}
	if r.points[name] == nil {
		r.names = append(r.names, name)
	}
	r.points[name] = append(r.points[name], curvePoint{number("age", age), number("column "+r.table.Columns[column], row.Cells[column]), row.Line})
}

func (r *curveReader) curves() map[string]Curve {
	curves := map[string]Curve{}
	for _, name := range r.names {
		points := r.points[name]
		slices.SortStableFunc(points, func(a, b curvePoint) int { return cmp.Compare(a.age, b.age) })
		for i, p := range points {
			if i == 0 || p.age != points[i-1].age {
				curves[name] = append(curves[name], [2]float64{p.age, p.yield})
			} else if p.yield != points[i-1].yield {
				r.faults.Add(fmt.Errorf("%s, lines %d and %d: curve %q has two yields at age %g", r.table.File, points[i-1].line, p.line, name, p.age))
			}
		}
	}
	return curves
}
