package graph

import (
	"math"
	"math/rand/v2"
	"testing"

	"greenup/internal/testkit/estatetest"
	"greenup/internal/testkit/solvetest"
)

func randomPricing(s *Set, g *Graph, random *rand.Rand) *Pricing {
	p := s.NewPricing()
	p.Margin = random.Float64()
	for _, rates := range [][]float64{p.Slots, p.Openings[Fresh][:s.T], p.Openings[Repeat][:s.T], p.Loads[:s.T]} {
		for i := range rates {
			rates[i] = 10 * random.NormFloat64()
		}
	}
	if len(g.Arcs) > 0 && random.IntN(3) == 0 {
		p.Ceiling = g.Arcs[random.IntN(len(g.Arcs))].Volume
	}
	return p
}

func TestQuartetFindsEachBlocksBestRegimes(t *testing.T) {
	t.Parallel()
	var q Quartet
	for seed := range solvetest.Seeds(500) {
		s, err := Unroll(t.Context(), estatetest.Small(seed).Problem(), nil)
		if err != nil {
			t.Fatal(err)
		}
		random := rand.New(rand.NewPCG(seed, 0))
		for _, g := range s.Graphs {
			var pricings [4]*Pricing
			for i := range pricings {
				pricings[i] = randomPricing(s, g, random)
				q.Seat(i, pricings[i], make([]uint8, g.Nodes()), make([]float64, s.T+1))
			}
			q.Price(g)
			for i, p := range pricings {
				for first, got := range q.gains[i] {
					want := math.Inf(-1)
					for _, r := range g.All() {
						if int(r.First) == first {
							want = max(want, p.Gain(r))
						}
					}
					if math.IsInf(want, -1) && got == want {
						continue
					}
					traced := p.Gain(g.Regime(g.Path(nil, q.picks[i], first)))
					if !(math.Abs(got-want)+math.Abs(traced-want) <= 1e-9*(1+math.Abs(got))) {
						t.Fatalf("seed %d: from period %d the best regime gains %g, not %g or %g", seed, first, want, got, traced)
					}
				}
			}
		}
	}
}
