package project

import (
	"fmt"
	"math"
	"slices"

	"greenup/app/internal/picture"
	"greenup/geo/table"
	"greenup/solve"
	"greenup/solve/estate"
)

// Theme returns the values by which to colour the map: age, volume, margin, or any column. Volume and margin
// are those of each block's regime or, if it has none, of opening it in period 1.
func (p *Plan) Theme(name string) (*picture.Theme, error) {
	numbers := make([]float64, len(p.IDs))
	if title, own := map[string]string{"age": "Age today (years)", "volume": "Volume (m³)", "margin": "Margin"}[name]; own {
		for b, fate := range p.Evaluation.Fates {
			if len(p.Schedule[b]) == 0 && name != "age" {
				s := p.Problem.History(b, p.Moved(b, nil, solve.Never, 1))[0]
				fate.Volume, fate.Margin = s.Cut[estate.Volume], s.Margin
			}
			numbers[b] = map[string]float64{"age": p.Stands[b].Age, "volume": fate.Volume, "margin": fate.Margin}[name]
		}
		return &picture.Theme{Title: title, Numbers: numbers}, nil
	}
	column, err := p.Find(name)
	if err != nil {
		return nil, fmt.Errorf("cannot colour the map: %w", err)
	}
	classes, numeric := make([]string, len(p.IDs)), true
	for b := range classes {
		text, ok := column.Text(b)
		if numbers[b] = math.NaN(); ok {
			var err error
			numbers[b], err = table.Number(text)
			classes[b], numeric = text, numeric && err == nil
		}
	}
	// A handful of distinct numbers are codes, not amounts.
	if numeric && len(slices.Compact(slices.Sorted(slices.Values(classes)))) > 8 {
		return &picture.Theme{Title: name, Numbers: numbers}, nil
	}
	return &picture.Theme{Title: name, Classes: classes}, nil
}
