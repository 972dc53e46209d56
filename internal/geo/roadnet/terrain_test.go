package roadnet

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
)

// saddle is ground that interpolation gives exactly.
func saddle(p orb.Point) float64 { return 50 + p[0]/8 - p[1]/4 + p[0]*p[1]/512 }

// saddled has cells of 8 m over a square of 160.
func saddled() *Terrain {
	t := &Terrain{Columns: 20, Rows: 20, Bound: orb.Bound{Max: orb.Point{160, 160}}}
	t.Cell = func(p orb.Point) orb.Point { return orb.Point{p[0] / 8, (160 - p[1]) / 8} }
	for i := range 400 {
		t.Elevations = append(t.Elevations, float32(saddle(orb.Point{float64(i%20*8 + 4), float64(156 - i/20*8)})))
	}
	return t
}

func TestAProfileFollowsItsPathOverTheGround(t *testing.T) {
	path := orb.LineString{{10, 10}, {40, 10}, {40, 60}, {100, 60}, {100, 80}}
	metres, elevations := saddled().Profile(path)
	for i, got := range elevations {
		along := 8 * float64(i)
		at := orb.Point{10 + min(along, 30) + min(max(along-80, 0), 60),
			10 + min(max(along-30, 0), 50) + max(along-140, 0)}
		if math.Abs(got-saddle(at)) > 1e-4 || metres[i] != along {
			t.Errorf("%g m along it is %g high, want %g at %v", metres[i], got, saddle(at), at)
		}
	}
	if none, _ := saddled().Profile(path[:1]); len(metres) != 21 || none != nil {
		t.Errorf("there are %d steps, and a point has %v", len(metres), none)
	}
}

func TestASurveyPricesLengthRiseAndCrossings(t *testing.T) {
	lake := orb.MultiPolygon{{orb.Bound{Min: orb.Point{100, 100}, Max: orb.Point{140, 140}}.ToRing()}}
	streams := orb.MultiLineString{{{40, 0}, {40, 64}, {40, 90}}}
	g := NewGround(lake, streams, Rules{PerMetre: 2, PerRise: 10, PerCrossing: 1000}).Over(saddled())
	for _, c := range []struct {
		path orb.LineString
		want Survey
	}{
		{orb.LineString{{16, 64}, {40, 64}, {80, 64}}, Survey{Cost: 128 + 160 + 1000, Steepest: 0.25}},
		{orb.LineString{{128, 80}, {128, 112}}, Survey{Cost: 64, Trespasses: true}},
		{orb.LineString{{128, 104}, {128, 112}}, Survey{Cost: 16, Trespasses: true}},
		{orb.LineString{{128, 16}, {128, -16}}, Survey{Cost: 64, OffTerrain: true}},
		{nil, Survey{}},
	} {
		got := g.Survey(c.path)
		if got.Cost, got.Steepest = math.Round(got.Cost), math.Round(100*got.Steepest)/100; got != c.want {
			t.Errorf("%v: %+v, want %+v", c.path, got, c.want)
		}
	}
	for p, open := range map[orb.Point]bool{
		{9, 9}: true, {120, 120}: false, {2, 50}: false, {158, 50}: false, {50, 2}: false, {50, 158}: false,
	} {
		if g.Open(p) != open {
			t.Errorf("%v is open: %v", p, !open)
		}
	}
}

func TestAChartGivesTheCellsOfABentGrid(t *testing.T) {
	bent := func(p orb.Point) orb.Point {
		return orb.Point{p[0]/8 + p[1]/50 + p[0]*p[1]/1e4, p[0]/30 - p[1]/9 - p[0]*p[1]/2e4}
	}
	c, random := newChart(&Terrain{Cell: bent}, orb.Bound{Min: orb.Point{100, 200}, Max: orb.Point{700, 600}}),
		rand.New(rand.NewPCG(1, 1))
	for range 50 {
		p := orb.Point{100 + 600*random.Float64(), 200 + 400*random.Float64()}
		f, beside := c.near(p), orb.Point{p[0] + 3, p[1] - 2}
		if u, v := f.cellOf(beside); planar.Distance(orb.Point{u + 0.5, v + 0.5}, bent(beside)) > 1e-3 {
			t.Fatalf("%v is at %g, %g, want %v less a half", beside, u, v, bent(beside))
		}
	}
}

func TestAStrideHasTheGroundsSlopesAndEndsWithItsPatch(t *testing.T) {
	walker, random := tracer{Ground: NewGround(nil, nil, Rules{}).Over(saddled())}, rand.New(rand.NewPCG(1, 1))
	height := func(u, v float64) float64 { return saddle(orb.Point{8*u + 4, 156 - 8*v}) }
	offGrid := func(place float64) float64 { return math.Abs(math.Remainder(place, 1)) }
	for range 200 {
		u, v, most := 2+15*random.Float64(), 2+15*random.Float64(), 12*random.Float64()
		north, east := math.Sincos(7 * random.Float64())
		east, north = east/8, north/8
		s, ok := walker.stride(u, v, east, north, most)
		slope := func(along, du, dv float64) float64 {
			u, v := u+along*east, v+along*north
			return (height(u+du, v+dv) - height(u-du, v-dv)) / 2
		}
		misses := []float64{
			s.first - slope(0, east, north), s.last - slope(s.length, east, north),
			s.du - slope(s.length/2, 1, 0), s.dv - slope(s.length/2, 0, 1),
			min(most-s.length, offGrid(u+s.length*east), offGrid(v+s.length*north)),
		}
		if !ok || slices.Max(misses) > 1e-4 || slices.Min(misses) < -1e-4 {
			t.Fatalf("from %g, %g the stride %+v is out by %v", u, v, s, misses)
		}
	}
}
