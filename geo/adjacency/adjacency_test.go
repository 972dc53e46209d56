package adjacency

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"greenup/internal/geo/plane"
	"greenup/internal/testkit/planetest"
)

var box, polygon = planetest.Box, planetest.Polygon

// redraw returns the same blocks as another program might hold them: turned,
// far from the origin, in any winding, from any first vertex, and with extra
// vertices about spacing metres apart.
func redraw(random *rand.Rand, spacing float64, blocks ...orb.MultiPolygon) []orb.MultiPolygon {
	sin, cos := math.Sincos(random.Float64() * 2 * math.Pi)
	var result []orb.MultiPolygon
	for _, block := range blocks {
		block = block.Clone()
		for _, part := range block {
			for r, ring := range part {
				var drawn orb.Ring
				for i := range ring[1:] {
					edge := plane.Segment{P: ring[i], Q: ring[i+1]}
					for t := 0.0; t < 0.999; t += spacing * (0.5 + random.Float64()) / edge.Length() {
						p := edge.At(t)
						drawn = append(drawn, orb.Point{4e5 + p[0]*cos - p[1]*sin, 5e6 + p[0]*sin + p[1]*cos})
					}
				}
				first := random.IntN(len(drawn))
				part[r] = slices.Concat(drawn[first:], drawn[:first+random.IntN(2)])
				if random.IntN(2) == 0 {
					part[r].Reverse()
				}
			}
		}
		result = append(result, block)
	}
	return result
}

// eachDrawing checks many drawings of two blocks, in both orders.
func eachDrawing(a, b orb.MultiPolygon, check func(blocks []orb.MultiPolygon)) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 10 {
		for _, spacing := range []float64{1e6, 30, 2} {
			check(redraw(random, spacing, a, b))
			check(redraw(random, spacing, b, a))
		}
	}
}

func TestBorders(t *testing.T) {
	square := box(0, 0, 100, 100)
	holed := orb.MultiPolygon{{square[0][0], box(20, 20, 40, 40)[0][0]}}
	for _, c := range []struct {
		name         string
		a, b         orb.MultiPolygon
		snap, length float64
		overlap      bool
	}{
		{"whole side", square, box(100, 0, 200, 100), 0, 100, false},
		{"T-junction", square, box(100, 30, 200, 70), 0, 40, false},
		{"staggered", square, box(100, 60, 200, 160), 0.5, 40, false},
		{"shorter than the snap", square, box(100, 99.7, 200, 200), 5, 0.3, false},
		{"hairline gap", square, box(100.3, 0, 200, 100), 0.5, 100, false},
		{"gap of the snap itself", square, box(100.5, 0, 200, 100), 0.5, 100, false},
		{"gap when exact", square, box(100.01, 0, 200, 100), 0, 0, false},
		{"gap past the snap", square, box(100.6, 0, 200, 100), 0.5, 0, false},
		{"right of way", square, box(108, 0, 200, 100), 10, 100, false},
		{"sliver from a corner", square, polygon(100, 0, 200, 0, 200, 100, 100.3, 100), 0.5, 100, false},
		{"sliver between corners", square, polygon(100, 0, 200, 0, 200, 100, 100, 100, 100.3, 50), 0.5, 100, false},
		{"slight overlap", square, box(99.8, 0, 200, 100), 0.5, 100, false},
		{"weaving", square, polygon(100, 0, 200, 0, 200, 100, 100, 100, 100.3, 70, 99.7, 40, 100.2, 20), 0.5, 100, false},
		{"filling a hole", holed, box(20, 20, 40, 40), 0, 80, false},
		{"loose in a hole", holed, box(20.2, 20.2, 39.8, 39.8), 0.5, 78.4, false},
		{"island in a hole", holed, box(25, 25, 35, 35), 0.5, 0, false},
		{"two parts", square, slices.Concat(box(100, 0, 150, 10), box(-50, 0, 0, 20)), 0, 30, false},
		{"deep overlap", square, box(80, 80, 200, 200), 0.5, 40, true},
		{"one inside another", square, box(20, 20, 40, 40), 0.5, 80, true},
		{"corners on the other's sides", square, polygon(50, 0, 100, 50, 50, 100, 0, 50), 0, 282.8, true},
		{"drawn twice", square, square, 0.5, 400, true},
	} {
		t.Run(c.name, func(t *testing.T) {
			eachDrawing(c.a, c.b, func(blocks []orb.MultiPolygon) {
				found := find(t, blocks, Options{Snap: c.snap})
				if (len(found.Pairs) == 1) != (c.length > 0) || (len(found.Faults) == 1) != c.overlap {
					t.Fatalf("%d pairs, faults %v", len(found.Pairs), found.Faults)
				}
				for _, p := range found.Pairs {
					if math.Abs(p.Length-c.length) > 0.01*c.length || math.Abs(planar.Length(p.Border)-p.Length) > 0.01 {
						t.Fatalf("length %v, drawn as %v, want %v", p.Length, planar.Length(p.Border), c.length)
					}
				}
				for _, f := range found.Faults {
					for _, block := range blocks {
						outline := plane.NewOutline(block)
						if _, _, away := outline.Approach(plane.Segment{P: f.At, Q: f.At}, 1); f.Kind != Overlap || !outline.Contains(f.At) && away > 1 {
							t.Fatalf("%v is not an overlap of the blocks", f)
						}
					}
				}
			})
		})
	}
}

func TestCornersAreNotBorders(t *testing.T) {
	square := box(0, 0, 100, 100)
	var disc []float64
	for i := range 60 {
		sin, cos := math.Sincos(float64(i) * math.Pi / 30)
		disc = append(disc, 140-40*cos, 50+40*sin)
	}
	for name, other := range map[string]orb.MultiPolygon{
		"chequerboard":  box(100, 100, 200, 200),
		"tip on a side": polygon(100, 50, 200, 0, 200, 100),
		"20 degrees":    polygon(100, 0, 200, 0, 136, 100),
		"3 degrees":     polygon(100, 0, 200, 0, 105, 100),
		"two corners":   polygon(100, 0, 200, 0, 200, 100, 100, 100, 110, 50),
		"two teeth":     polygon(100, 20, 200, 0, 200, 100, 100, 80, 130, 50),
		"two parts":     slices.Concat(box(100, 100, 200, 200), box(100, -100, 200, 0)),
		"disc":          polygon(disc...),
	} {
		t.Run(name, func(t *testing.T) {
			eachDrawing(square, other, func(blocks []orb.MultiPolygon) {
				for _, snap := range []float64{0, 0.1, 0.5, 3, 20, 60} {
					if found := find(t, blocks, Options{Snap: snap}); len(found.Pairs)+len(found.Faults) > 0 {
						t.Fatalf("snap %v: %v", snap, found)
					}
				}
				if pairs := find(t, blocks, Options{Corners: true}).Pairs; len(pairs) != 1 || pairs[0].Length != 0 || len(pairs[0].Border) != 1 {
					t.Fatalf("with corners: %v", pairs)
				}
			})
		})
	}
}

func TestCarelessCornersAreNotBorders(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 500 {
		x, y := 100+0.6*(random.Float64()-0.5), 100+0.6*(random.Float64()-0.5)
		if min(math.Abs(x-100), math.Abs(y-100)) <= 2*plane.Hair {
			continue // the sides lie on each other, which is a border however short
		}
		blocks := redraw(random, 1e6, box(0, 0, 100, 100), box(x, y, 200, 200))
		if found := find(t, blocks, Options{Snap: 0.5}); len(found.Pairs)+len(found.Faults) > 0 {
			t.Fatalf("corner at %v, %v: %v", x, y, found)
		}
	}
}

func TestTJunctionSurvivesProjection(t *testing.T) {
	// A kilometre of parallel at 55° north bows by 28 mm.
	blocks := []orb.MultiPolygon{box(0, 0, 1000, 500), box(400, 500.027, 600, 700), box(400, -200, 600, 0.027)}
	if found := find(t, blocks, Options{}); len(found.Pairs) != 2 || len(found.Faults) > 0 {
		t.Errorf("got %v, want two pairs and no fault", found)
	}
}

// Rectangles on a grid of whole metres can be compared by arithmetic.
func TestAgreesWithBruteForce(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for range 30 {
		var blocks []orb.MultiPolygon
		for range 150 {
			x, y := float64(10*random.IntN(30)), float64(10*random.IntN(30))
			blocks = append(blocks, box(x, y, x+float64(10+10*random.IntN(4)), y+float64(10+10*random.IntN(4))))
		}
		var wantPairs, wantFaults [][2]int
		for a := range blocks {
			for b := a + 1; b < len(blocks); b++ {
				p, q := blocks[a].Bound(), blocks[b].Bound()
				w, h := min(p.Right(), q.Right())-max(p.Left(), q.Left()), min(p.Top(), q.Top())-max(p.Bottom(), q.Bottom())
				if w >= 0 && h >= 0 && w+h > 0 {
					wantPairs = append(wantPairs, [2]int{a, b})
				}
				if w > 0 && h > 0 {
					wantFaults = append(wantFaults, [2]int{a, b})
				}
			}
		}
		found := find(t, redraw(random, 15, blocks...), Options{Snap: 0.5 * float64(random.IntN(3))})
		if !slices.EqualFunc(found.Pairs, wantPairs, func(p Pair, w [2]int) bool { return w == [2]int{p.A, p.B} }) {
			t.Fatalf("%d pairs differ from the %d by brute force", len(found.Pairs), len(wantPairs))
		}
		if !slices.EqualFunc(found.Faults, wantFaults, func(f Fault, w [2]int) bool { return w == [2]int{f.A, f.B} }) {
			t.Fatalf("%d faults differ from the %d by brute force", len(found.Faults), len(wantFaults))
		}
	}
}

func TestSelfCrossing(t *testing.T) {
	for name, c := range map[string]struct {
		block   orb.MultiPolygon
		crossed bool
	}{
		"bow tie":             {polygon(0, 0, 100, 100, 100, 0, 0, 100), true},
		"through one vertex":  {polygon(0, 0, 50, 50, 100, 100, 100, 0, 0, 100), true},
		"through two":         {polygon(0, 0, 50, 50, 100, 100, 100, 0, 50, 50, 0, 100), true},
		"hourglass":           {polygon(0, 0, 100, 0, 50, 50, 100, 100, 0, 100, 50, 50), false},
		"hole touching shell": {orb.MultiPolygon{{box(0, 0, 100, 100)[0][0], polygon(0, 50, 50, 20, 50, 80)[0][0]}}, false},
		"parts side by side":  {slices.Concat(box(0, 0, 50, 50), box(50, 10, 90, 70)), false},
	} {
		faults := find(t, []orb.MultiPolygon{c.block}, Options{}).Faults
		if c.crossed && !slices.Equal(faults, []Fault{{SelfCrossing, 0, 0, orb.Point{50, 50}}}) || !c.crossed && len(faults) > 0 {
			t.Errorf("%s: %v", name, faults)
		}
	}
	// Both lobes of a bow tie keep their neighbours.
	blocks := []orb.MultiPolygon{polygon(0, 0, 100, 100, 100, 0, 0, 100), box(-50, 0, -0.2, 100), box(100.2, 0, 150, 100)}
	if found := find(t, blocks, Options{Snap: 0.5}); len(found.Pairs) != 2 || len(found.Faults) != 1 {
		t.Errorf("bow tie between two blocks: %v", found)
	}
}

func TestBlocksWithoutShapeAreSkipped(t *testing.T) {
	blocks := []orb.MultiPolygon{nil, {{}}, {{{}}}, polygon(0, 0), polygon(0, 0, 1, 0), polygon(math.NaN(), 0, 1, 1, math.Inf(1), 2), box(0, 0, 1, 1), box(1, 0, 2, 1)}
	if pairs := find(t, blocks, Options{Within: 5}).Pairs; len(pairs) != 1 || pairs[0].A != 6 {
		t.Errorf("got %v", pairs)
	}
	if pair := Between(blocks, 6, 0, 0); pair.A != 0 || pair.Border != nil {
		t.Errorf("got %v", pair)
	}
}

func TestBetween(t *testing.T) {
	blocks := []orb.MultiPolygon{box(0, 0, 10, 10), box(10, 0, 20, 10), box(50, 50, 60, 60)}
	if pair := Between(blocks, 1, 0, 0); pair.Length != 10 {
		t.Errorf("touching: %v", pair)
	}
	if pair := Between(blocks, 1, 2, 0); pair.Length != 0 || planar.Length(pair.Border) != 50 {
		t.Errorf("apart: %v", pair)
	}
}

func TestRefusals(t *testing.T) {
	for _, opts := range []Options{{Snap: -1}, {Within: math.NaN()}, {MinBorder: math.Inf(1)}, {MinBorder: 1, Corners: true}} {
		if _, err := Find(t.Context(), nil, opts); err == nil {
			t.Errorf("%+v was accepted", opts)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Find(ctx, []orb.MultiPolygon{box(0, 0, 1, 1)}, Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}
}
