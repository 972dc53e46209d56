package table

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"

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

type curvePoint struct {
	age, yield float64
	file       string
	line       int
}

// A curveReader gathers the points of curves from one table or several.
type curveReader struct {
	names  []string
	points map[string][]curvePoint
	signed bool
	faults faults.List
}

// ageWording matches an age as it is written at the head of a column or the end of a printed
// table: 40, age_40, 40 years, 120+.
var ageWording = regexp.MustCompile(`(?i)^(?:(?:age|years?|yrs?|vol(?:ume)?|[agextvy>≥=])[\s_]*)*` +
	`(\d+(?:[.,]\d+)?)\s*(?:\+|y|yrs?|years?|a|and over|or more|\(.*\)|\s)*$`)

func bareAge(text string) (age string, ok bool) {
	if m := ageWording.FindStringSubmatch(text); m != nil {
		return m[1], true
	}
	return text, false
}

func (r *curveReader) add(t *Table, row Row, name, age string, column int) {
	number := func(what, cell string) float64 {
		v, err := Number(cell)
		if err == nil && v < 0 && !r.signed {
			err = fmt.Errorf("%s is negative", cell)
		}
		if err != nil {
			r.faults.Addf("%s, line %d: %s: %w", t.File, row.Line, what, err)
		}
		return v
	}
	if name = Key(name); name == "" {
		r.faults.Addf("%s, line %d: the curve has no name", t.File, row.Line)
	}
	if r.points == nil {
		r.points = map[string][]curvePoint{}
	}
	if r.points[name] == nil {
		r.names = append(r.names, name)
	}
	if _, err := strconv.Atoi(age); err != nil {
		age, _ = bareAge(age)
	}
	r.points[name] = append(r.points[name], curvePoint{
		number("age", age), number("column "+t.Columns[column], row.Cells[column]), t.File, row.Line,
	})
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
				r.faults.Addf("%s, lines %d and %d: curve %q has two yields at age %g",
					p.file, points[i-1].line, p.line, name, p.age)
			}
		}
	}
	return curves
}
