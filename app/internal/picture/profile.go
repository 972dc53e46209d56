package picture

import (
	"greenup/app/internal/units"
	"greenup/canvas"
)

// ProfileChart shows the elevation along a road. Both are given in metres.
func ProfileChart(along, elevations []float64, u units.System) canvas.Chart {
	ground := canvas.Series{Kind: canvas.Lines, Colour: canvas.RGB(0xa8743a)}
	for i := range along {
		ground.X, ground.Y = append(ground.X, along[i]/u.Short()), append(ground.Y, elevations[i]/u.Short())
	}
	return canvas.Chart{
		Title: u.Label("Elevation (m)"), XTitle: u.Label("From the mill's side (m)"), Series: []canvas.Series{ground},
		Empty: "It lies off the terrain",
	}
}
