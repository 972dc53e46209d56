package roadnet

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"greenup/internal/testkit/planetest"
	"greenup/internal/testkit/roadtest"
)

// scattered returns short roads that do not meet, one to each square of 300 m, with the mill on the first.
func scattered(t *testing.T, seed uint64, across int) *Graph {
	t.Helper()
	random := rand.New(rand.NewPCG(seed, 0))
	var lines []Line
	for i := range across * across {
		near := func(square int) float64 { return 150 + 300*float64(square) + 250*random.Float64() }
		x, y := i%across, i/across
		path := planetest.Line(near(x), near(y), near(x), near(y), near(x), near(y))
		lines = append(lines, Line{Geometry: orb.MultiLineString{path}})
	}
	g, _, err := Connect(t.Context(), lines, lines[0].Geometry[0][:1], nil, 0, 1)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

// shortestLinks is Prim's method over the distances from each road's points to each other road.
func shortestLinks(g *Graph) (metres float64) {
	roads := map[int]orb.MultiLineString{}
	for _, e := range g.Edges {
		roads[e.Line] = append(roads[e.Line], e.Path...)
	}
	for joined := roads[0]; len(roads) > 1; {
		next, least := 0, math.Inf(1)
		for i, road := range roads {
			for _, pair := range [][2]orb.MultiLineString{{road, joined}, {joined, road}} {
				for _, p := range slices.Concat(pair[0]...) {
					if d := planar.DistanceFrom(pair[1], p); i > 0 && d < least {
						next, least = i, d
					}
				}
			}
		}
		joined, metres = append(joined, roads[next]...), metres+least
		delete(roads, next)
	}
	return metres
}

func TestStraightLinksAreTheShortest(t *testing.T) {
	for seed := range uint64(20) {
		g := scattered(t, seed, 4)
		links, err := g.Links(t.Context(), site{rules: Rules{PerMetre: 1}}.ground(), quietly)
		left := shortestLinks(g)
		for i, l := range links { // each joins one more piece to the mill's
			g.Join(links[i : i+1])
			if left -= l.Cost; len(g.Pieces()) != 14-i || !g.Tree().Reaches(g.Edges[len(g.Edges)-1].Ends[1]) {
				t.Fatalf("seed %d: link %d leaves %d pieces", seed, i, len(g.Pieces()))
			}
		}
		if err != nil || math.Abs(left) > 1e-6 {
			t.Errorf("seed %d: %g m from the shortest, %v", seed, left, err)
		}
	}
}

func TestLinksFollowTheTerrain(t *testing.T) {
	g, s := scattered(t, 1, 3), hills(1, 1200, 15, 0.3, 300)
	links, err := g.Links(t.Context(), s.ground(), quietly)
	for _, l := range links {
		if grade := roadtest.Steepest(l.Path, s.grid.Size, s.grid.At); !(grade <= rules.MaxGrade) {
			t.Errorf("a link has a grade of %g", grade)
		}
	}
	if g.Join(links); err != nil || len(links) != 8 || len(g.Pieces()) != 0 {
		t.Errorf("%d links leave %d pieces, %v", len(links), len(g.Pieces()), err)
	}
}
