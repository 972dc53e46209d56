package project

import (
	"fmt"
	"math"
	"slices"

	"greenup/app/internal/picture"
	"greenup/geo/table"
	"greenup/internal/words"
)

// Theme returns the values by which to colour the map: age, volume, margin, or any column.
// Volume and margin are those of each block's harvest period, or of period 1 if it is not cut.
func (p *Plan) Theme(name string) (*picture.Theme, error) {
	numbers := make([]float64, len(p.IDs))
	if title, own := map[string]string{"age": "Age today (years)", "volume": "Volume (m³)", "margin": "Margin"}[name]; own {
		for b, block := range p.Problem.Blocks {
			t := max(p.Schedule[b], 1) - 1
			numbers[b] = map[string]float64{"age": block.Age, "volume": block.Volume[t], "margin": block.Margin[t]}[name]
		}
		return &picture.Theme{Title: title, Numbers: numbers}, nil
	}
	column := field{name, p.blocks.folded[table.Fold(name)]}
	if !column.present() {
		return nil, fmt.Errorf("there is no column %q to colour by; the columns are %s", name, words.List(p.blocks.columns, 40))
	}
	classes, numeric := make([]string, len(p.IDs)), true
	for b := range classes {
		text, ok := column.text(&p.blocks.items[b])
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
