package lesson

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"greenup/app/internal/intake"
	"greenup/app/internal/rulebook"
	"greenup/solve/estate"
)

// harvest names the treatment of a lesson that lists none. Lessons keep the word "cut" for that of a network.
const harvest = "harvest"

// largest is the limit on a block's figures.
const largest = 1e12

// A cell of the table of treatments may be written as a number or as text.
type cell string

// UnmarshalJSON implements json.Unmarshaler.
func (c *cell) UnmarshalJSON(data []byte) error {
	if *c = cell(data); data[0] == '"' {
		return json.Unmarshal(data, (*string)(c))
	}
	return nil
}

// growBlocks gives each block its growth, in the one way that the lesson has.
func (l *Lesson) growBlocks() error {
	tabled := l.Blocks[l.IDs[0]].States != nil
	for _, id := range l.IDs {
		given := l.Blocks[id]
		switch curved := l.Curves != nil; {
		case (given.Margin != 0 || given.Volume != 0) && (curved || tabled), tabled != (given.States != nil),
			(given.Curve != "" || given.Age != 0 || given.Price != 0) && !curved, curved && tabled:
			return fmt.Errorf("block %s: all blocks have margins, or all are on the lesson's curves, "+
				"or all have states", id)
		case max(given.Margin, -given.Margin, given.Volume, given.Age) > largest || min(given.Volume, given.Age) < 0:
			return fmt.Errorf("block %s: its volume and age cannot be negative, nor any figure beyond %g", id, largest)
		}
	}
	switch {
	case l.Curves != nil:
		return l.growOnCurves()
	case l.Treatments != nil:
		return errors.New("treatments need curves for the blocks to grow on")
	case tabled:
		return l.growByStates()
	}
	p := l.Problem
	p.Treatments = []string{harvest}
	for b, id := range l.IDs {
		block, given := &p.Blocks[b], l.Blocks[id]
		growth := &estate.Listed{Area: block.Area, PeriodYears: p.PeriodYears}
		for period := 1; period <= p.Periods; period++ {
			growth.Volume = append(growth.Volume, given.Volume)
			growth.Margin = append(growth.Margin, given.Margin*p.Discount(period))
		}
		block.Growth, block.Start, block.Size = growth, estate.State{Age: 100}, 1
	}
	return nil
}

// growOnCurves has the rulebook grow the blocks, as it does those of a forest with a yield table.
func (l *Lesson) growOnCurves() error {
	for _, name := range slices.Sorted(maps.Keys(l.Curves)) {
		before := -1.0
		for _, point := range l.Curves[name] {
			if point[0] <= before || min(point[0], point[1]) < 0 || max(point[0], point[1]) > largest {
				return fmt.Errorf("curve %s: its points are [age, volume], by rising age, and none is negative", name)
			}
			before = point[0]
		}
	}
	stands := make([]intake.Stand, len(l.IDs))
	for b, id := range l.IDs {
		given := l.Blocks[id]
		if len(l.Curves[given.Curve]) == 0 {
			return fmt.Errorf("block %s: there is no curve %q", id, given.Curve)
		}
		stands[b] = intake.Stand{Area: l.Problem.Blocks[b].Area, Age: given.Age, Curve: given.Curve}
		l.Problem.Blocks[b].Price = given.Price
	}
	sheet, err := l.treatments()
	if err == nil {
		forest := &intake.Forest{Yields: &intake.Yields{Source: "the lesson", Volume: l.Curves}}
		_, err = rulebook.Treat(l.Problem, forest, stands, sheet, nil)
	}
	return err
}

// treatments returns the lesson's as a table. With none there is a harvest, which may be repeated.
func (l *Lesson) treatments() (*rulebook.Sheet, error) {
	var known []string
	for _, c := range rulebook.Treatments.Columns {
		if c.Name != "where" { // the blocks have no columns to test
			known = append(known, c.Name)
		}
	}
	rows := l.Treatments
	if len(rows) == 0 {
		rows = []map[string]cell{{"treatment": harvest}}
	}
	sheet := &rulebook.Sheet{Form: rulebook.Treatments, Source: "treatments"}
	for i, given := range rows {
		row := rulebook.Row{Number: i + 1, Cells: map[string]string{}}
		for column, text := range given {
			if !slices.Contains(known, column) {
				return nil, fmt.Errorf("treatments, row %d: %q is not one of %s",
					i+1, column, strings.Join(known, ", "))
			}
			row.Cells[column] = strings.TrimSpace(string(text))
		}
		sheet.Rows = append(sheet.Rows, row)
	}
	return sheet, nil
}
