package project

import (
	"fmt"

	"greenup/app/internal/picture"
	"greenup/solve"
	"greenup/solve/estate"
)

// Theme returns the values by which to colour the map: age, volume, margin, or any column. Volume and margin
// are those of each block's regime or, if it has none, of opening it in period 1.
func (p *Plan) Theme(name string) (*picture.Theme, error) {
	numbers := make([]float64, len(p.IDs))
	titles := map[string]string{"age": "Age today (years)", "volume": "Volume (m³)", "margin": "Margin"}
	if title, own := titles[name]; own {
		for b, fate := range p.Evaluation.Fates {
			if len(p.Schedule[b]) == 0 && name != "age" {
				s := p.Problem.History(b, p.Moved(b, nil, solve.Never, 1))[0]
				fate.Volume, fate.Margin = s.Cut[estate.Volume], s.Margin
			}
			numbers[b] = map[string]float64{"age": p.Stands[b].Age, "volume": fate.Volume, "margin": fate.Margin}[name]
		}
		return &picture.Theme{Title: p.Units.Label(title), Numbers: numbers}, nil
	}
	column, err := p.Find(name)
	if err != nil {
		return nil, fmt.Errorf("cannot colour the map: %w", err)
	}
	texts := make([]string, len(p.IDs))
	for b := range texts {
		if text, ok := column.Text(b); ok {
			texts[b] = text
		}
	}
	return picture.ThemeOf(name, texts), nil
}
