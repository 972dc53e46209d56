package pit

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// listAbove compares every pair of a grid's blocks.
func listAbove(g Grid) [][]int32 {
	above := make([][]int32, g.X*g.Y*g.Z)
	for b := range above {
		for a := range above {
			dx, dy, dz := a%g.X-b%g.X, a/g.X%g.Y-b/g.X%g.Y, a/g.X/g.Y-b/g.X/g.Y
			if dz == 1 && dx*dx <= 1 && dy*dy <= 1 {
				above[b] = append(above[b], int32(a))
			}
		}
	}
	return above
}

// randomGrid has air over uneven ground, and under it ore, waste and blocks of no worth.
func randomGrid(r *rand.Rand) *Mine {
	g := Grid{1 + r.IntN(8), 1 + r.IntN(6), 1 + r.IntN(6)}
	m := &Mine{Grid: g, Periods: 1 + r.IntN(3)}
	sums, rarity := make([][4][2]float64, g.blocks()), 1+r.IntN(12)
	for b := range sums {
		if b/g.X/g.Y >= g.Z-r.IntN(4) || r.IntN(8) == 0 {
			continue
		}
		ore := r.IntN(rarity) == 0
		for t := range sums[b] {
			if sums[b][t][0] = float64(r.IntN(3)); ore {
				sums[b][t][1] = float64(r.IntN(4 * rarity))
			}
		}
	}
	m.Worth = func(b, t int) (float64, float64) { return sums[b][t][0], sums[b][t][1] }
	return m
}

func TestAGridHasThePlanOfTheWholeNetwork(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 4))
	for i := range 1000 {
		m := randomGrid(r)
		g := m.Grid
		listed := &Mine{Above: listAbove(g), Periods: m.Periods, Worth: m.Worth}
		_, above, err := ReadGrid(strings.NewReader(strings.Repeat("0\n", g.blocks())), g.X, g.Y, g.Z)
		if err != nil || !reflect.DeepEqual(above, listed.Above) {
			t.Fatalf("grid %v: got %v, want %v (%v)", g, above, listed.Above, err)
		}
		dug, value := wholePlan(t, listed)
		if got := mustSolve(t, listed); got.Value != value || !slices.Equal(got.Dug, dug) {
			t.Fatalf("mine %d: got %v by %v, want %v by %v", i, got.Value, got.Dug, value, dug)
		}
		m.Stockpile, listed.Stockpile = i%2 == 1, i%2 == 1
		if got, err := Solve(m); err != nil || !reflect.DeepEqual(got, mustSolve(t, listed)) {
			t.Fatalf("mine %d: the grid gives %v, and its lists %v (%v)", i, got, mustSolve(t, listed), err)
		}
	}
}

func TestShortDecimalsAreReadExactly(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 5))
	var read int
	for range 50_000 {
		field := make([]byte, r.IntN(19))
		for i := range field {
			field[i] = "00112233445566778899..-e"[r.IntN(24)]
		}
		got, ok := shortDecimal(string(field))
		if !ok {
			continue
		}
		read++
		if want, err := strconv.ParseFloat(string(field), 64); err != nil || math.Float64bits(got) != math.Float64bits(want) {
			t.Fatalf("%s: got %v, want %v (%v)", field, got, want, err)
		}
	}
	if read < 10_000 {
		t.Errorf("only %d were read", read)
	}
}
