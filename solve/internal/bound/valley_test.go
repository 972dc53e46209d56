package bound

import (
	"math"
	"math/rand/v2"
	"testing"

	"greenup/solve/internal/flat"
)

// The first two rows' excesses jump wildly but always add up to 3, as a cut and a stock's fall do. The third's is its own.
func TestPricesMoveTogetherAlongAValley(t *testing.T) {
	f := &flat.Forest{}
	for figure := range int32(3) {
		f.Rows = append(f.Rows, flat.Row{Figure: figure, Base: 3, Sign: 1, Unit: 1, Crowd: 1})
	}
	watched := func(prices Prices) *valleys {
		v, r := newValleys(f), rand.New(rand.NewPCG(1, 1))
		for range 2 * lookSteps {
			cut := 100 * r.NormFloat64()
			v.watch(f.Rows, []float64{cut, 3 - cut, 100 * r.NormFloat64(), 0}, prices)
		}
		return v
	}
	for _, c := range []struct {
		name        string
		from        Prices
		money, rise float64
	}{
		{"a short step", Prices{10, 30, 20}, 1e-6, 1e-6 / leastJumps * 3 / 2},
		{"a long one is held to a share of the prices", Prices{10, 30, 20}, 1, longestStride * 40 / 2},
		{"a row with hardly a price makes no valley", Prices{0.1, 30, 20}, 1, 0},
	} {
		got := append(Prices{}, c.from...)
		watched(c.from).descend(got, c.money)
		for i, rise := range []float64{c.rise, c.rise, 0} {
			if math.Abs(got[i]-c.from[i]-rise) > 1e-6 {
				t.Errorf("%s: %v becomes %v, where the first two should rise by %g", c.name, c.from, got, c.rise)
			}
		}
	}
	falling := Prices{0.05, 30, 20}
	if watched(Prices{10, 30, 20}).descend(falling, -1); math.Abs(falling[0]) > 1e-9 || math.Abs(falling[1]-29.95) > 1e-9 {
		t.Errorf("a step down ends at %v, and should stop where the first price is 0", falling)
	}
}
