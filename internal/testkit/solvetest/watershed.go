package solvetest

import (
	"encoding/json"
	"fmt"
	"os"
	"testing"

	"greenup/internal/testkit/testenv"
	"greenup/solve"
)

// Watershed returns the synthetic reference forest of 40, 219, 491 or 5000
// blocks under the default rules. It reads the file on its own, so that the
// solvers' tests do not depend on the product's readers.
func Watershed(tb testing.TB, blocks, periods int) *solve.Problem {
	tb.Helper()
	data, err := os.ReadFile(testenv.Data(tb, fmt.Sprintf("bench/watershed-%d.geojson", blocks)))
	if err != nil {
		tb.Fatal(err)
	}
	var file struct{ Features []feature }
	decode(tb, data, &file)

	p := &solve.Problem{
		Periods: periods, PeriodYears: 10, DiscountRate: 0.04,
		Rules: solve.Rules{Greenup: 2, FlowBand: true, FlowTolerance: 0.1},
	}
	legs := map[string]int{"null": solve.NoLeg}
	for _, f := range file.Features {
		if f.Geometry.Type == "LineString" {
			legs[string(f.Properties["id"])] = len(legs) - 1
		}
	}
	borders := borders{}
	for _, f := range file.Features {
		switch f.Geometry.Type {
		case "LineString":
			p.Legs = append(p.Legs, solve.Leg{Parent: legs[string(f.Properties["parent"])], Cost: f.number(tb, "cost")})
		case "Polygon":
			var rings [][][2]float64
			decode(tb, f.Geometry.Coordinates, &rings)
			b := solve.Block{
				Leg:  legs[string(f.Properties["road"])],
				Age:  f.number(tb, "age"),
				Area: hectares(rings[0]),
			}
			for t := 1; t <= periods; t++ {
				b.Volume = append(b.Volume, f.number(tb, fmt.Sprint("volume_", t)))
				b.Margin = append(b.Margin, f.number(tb, fmt.Sprint("margin_", t)))
			}
			for _, other := range borders.add(len(p.Blocks), rings[0]) {
				p.Pairs = append(p.Pairs, solve.Pair{A: other, B: len(p.Blocks)})
			}
			p.Blocks = append(p.Blocks, b)
		}
	}
	return p
}

type feature struct {
	Properties map[string]json.RawMessage
	Geometry   struct {
		Type        string
		Coordinates json.RawMessage
	}
}

func (f feature) number(tb testing.TB, name string) (v float64) {
	decode(tb, f.Properties[name], &v)
	return v
}

func decode[T any](tb testing.TB, data []byte, into *T) {
	if err := json.Unmarshal(data, into); err != nil {
		tb.Fatal(err)
	}
}

// borders holds the block on each directed edge. The reference forests share
// borders vertex for vertex.
type borders map[[2][2]float64]int

// add records a block's ring and returns the earlier blocks that share an edge with it.
func (m borders) add(block int, ring [][2]float64) (neighbours []int) {
	seen := map[int]bool{block: true}
	for i := 1; i < len(ring); i++ {
		if other, ok := m[[2][2]float64{ring[i], ring[i-1]}]; ok && !seen[other] {
			seen[other] = true
			neighbours = append(neighbours, other)
		}
		m[[2][2]float64{ring[i-1], ring[i]}] = block
	}
	return neighbours
}

func hectares(ring [][2]float64) float64 {
	var twice float64
	for i := 1; i < len(ring); i++ {
		twice += (ring[i-1][0] - ring[i][0]) * (ring[i-1][1] + ring[i][1] - 2*ring[0][1])
	}
	return max(twice, -twice) / 2e4
}
