package roadnet

import (
	"encoding/binary"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"runtime"
	"slices"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"greenup/internal/testkit/planetest"
	"greenup/internal/testkit/roadtest"
	"greenup/internal/testkit/testenv"
)

// rules are 30,000 a km, and 1,500 for each km and per cent.
var rules = Rules{MaxGrade: 0.12, PerMetre: 30, PerRise: 150}

func quietly(float64) {}

// A site is a forest with no roads yet.
type site struct {
	grid    *roadtest.Grid
	blocks  []orb.MultiPolygon
	mill    orb.Point
	avoid   orb.MultiPolygon
	streams orb.MultiLineString
	rules   Rules
}

func (s site) ground() *Ground {
	var terrain *Terrain
	if g := s.grid; g != nil {
		terrain = &Terrain{g.Columns, g.Rows, g.Elevations, g.Cell, g.Bound()}
	}
	return NewGround(s.avoid, s.streams, s.rules).Over(terrain)
}

func (s site) extend(tb testing.TB) *Graph {
	tb.Helper()
	g := &Graph{Nodes: 1, Mills: []orb.Point{s.mill}, Blocks: slices.Repeat([]int{Unreachable}, len(s.blocks))}
	if err := g.Extend(tb.Context(), s.ground(), s.blocks, quietly); err != nil {
		tb.Fatal(err)
	}
	return g
}

// judge checks every rule, and returns the cost of the tree and the blocks that it does not reach.
func (s site) judge(tb testing.TB, g *Graph) (cost float64, unreached []int) {
	tb.Helper()
	tree, paths := g.Tree(), []orb.LineString{}
	for _, b := range tree.Branches {
		path, start := g.Outward(b)[0], orb.LineString{s.mill}
		if b.Parent != AtMill {
			start = g.Outward(tree.Branches[b.Parent])[0]
		}
		if gap := planar.Distance(start[len(start)-1], path[0]); gap > 0.06 {
			tb.Errorf("edge %d starts %g m from its parent's end", b.Edge, gap)
		}
		paths, cost = append(paths, slices.Concat(start, path)), cost+g.Edges[b.Edge].Cost
	}
	for _, e := range g.Edges {
		paths = append(paths, e.Path[0])
	}
	for _, path := range paths {
		if s.grid != nil {
			if grade := roadtest.Steepest(path, s.grid.Size, s.grid.At); !(grade <= s.rules.MaxGrade) {
				tb.Errorf("the road from %v has a grade of %g", path[0], grade)
			}
		}
		if roadtest.Enters(path, s.avoid) {
			tb.Errorf("the road from %v enters avoided ground", path[0])
		}
	}
	for b, node := range g.Blocks {
		switch {
		case !tree.Reaches(node):
			unreached = append(unreached, b)
		case node == 0 && planar.MultiPolygonContains(s.blocks[b], s.mill):
		case node == 0 || !roadtest.Enters(g.Edges[tree.Branches[tree.To[node]].Edge].Path[0], s.blocks[b]):
			tb.Errorf("block %d is not touched by its leg", b)
		}
	}
	return cost, unreached
}

// terrain219 is the synthetic benchmark, as GDAL reads it.
func terrain219(tb testing.TB) site {
	tb.Helper()
	raw := filepath.Join(tb.TempDir(), "ground.bin")
	convert := exec.Command(testenv.Tool(tb, "gdal_translate"), "-of", "ENVI", testenv.Data(tb, "bench/terrain-219.tif"), raw)
	if err := convert.Run(); err != nil {
		tb.Fatal(err)
	}
	data, err := os.ReadFile(raw)
	grid := roadtest.Grid{West: 424700, North: 5683200, Size: 20, Columns: 506, Rows: 441, Elevations: make([]float32, 506*441)}
	if n, _ := binary.Decode(data, binary.NativeEndian, grid.Elevations); err != nil || n != len(data) {
		tb.Fatal(n, err)
	}
	forest := planetest.Convert(tb, testenv.Data(tb, "bench/terrain-219.geojson"))
	return site{grid: &grid, blocks: forest.Blocks, mill: forest.Mills[0], rules: rules}
}

// hills is synthetic ground, so many metres square, with blocks on it and the mill in its middle.
func hills(seed uint64, side, cell, slope, block float64) site {
	n := int(side / cell)
	grid := roadtest.NewGrid(0, side, cell, n, n, roadtest.Hills(seed, slope))
	blocks := roadtest.Blocks(seed, grid.Bound().Pad(-block), block)
	return site{grid: &grid, blocks: blocks, mill: grid.Bound().Center(), rules: rules}
}

func TestRoadsKeepTheGradeOnAnyGround(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for name, c := range map[string]struct {
		cell, slope, limit float64
		spoil              func(z float64) float64
	}{
		"steep":        {25, 0.5, 0.12, nil},
		"coarse":       {90, 0.3, 0.06, nil},
		"noisy":        {5, 0.25, 0.12, func(z float64) float64 { return z + 0.25*random.NormFloat64() }},
		"whole metres": {10, 0.3, 0.1, math.Round},
	} {
		s := hills(7, 1500, c.cell, c.slope, 300)
		for i := 0; i < len(s.grid.Elevations) && c.spoil != nil; i++ {
			s.grid.Elevations[i] = float32(c.spoil(float64(s.grid.Elevations[i])))
		}
		s.rules.MaxGrade = c.limit
		g := s.extend(t)
		cost, unreached := s.judge(t, g)
		measured := 0.0
		for _, b := range g.Tree().Branches {
			measured += s.grid.Cost(g.Edges[b.Edge].Path[0], 30000, 1500)
		}
		if len(unreached) > 0 || math.Abs(cost/measured-1) > 0.02 {
			t.Errorf("%s: it costs %.0f and is measured at %.0f; %v are not reached", name, cost, measured, unreached)
		}
		if name == "steep" && !reflect.DeepEqual(g, s.extend(t)) {
			t.Error("the same ground gave other roads")
		}
	}
}

// Each has the mill at 0, 0, and a cheapest road that is known.
func TestRoadsComeCloseToTheCheapest(t *testing.T) {
	box := planetest.Box
	east, stream := []orb.MultiPolygon{box(600, -50, 700, 50)}, orb.MultiLineString{planetest.Line(300, -2000, 300, 400)}
	tilted := roadtest.NewGrid(-1000, 1000, 20, 100, 100, func(x, _ float64) float64 { return 0.2 * x })
	level := Rules{PerMetre: 1}
	for name, c := range map[string]struct {
		site
		want float64
	}{
		"straight":       {site{blocks: east, rules: level}, 600},
		"a tiny block":   {site{blocks: []orb.MultiPolygon{east[0], box(0, -301, 0.3, -300)}, rules: level}, 874.8},
		"one in another": {site{blocks: []orb.MultiPolygon{east[0], east[0], box(650, -5, 660, 5)}, rules: level}, 650},
		"round a lake":   {site{blocks: east, avoid: box(200, -150, 400, 150), rules: level}, 250 + 200 + math.Hypot(200, 100)},
		"far round":      {site{blocks: east, avoid: box(300, -900, 301, 900), rules: level}, math.Hypot(300, 900) + math.Hypot(300, 850)},
		"over a stream":  {site{blocks: east, streams: stream, rules: Rules{PerMetre: 1, PerCrossing: 200}}, 800},
		"round a stream": {site{blocks: east, streams: stream, rules: Rules{PerMetre: 1, PerCrossing: 500}}, 500 + math.Hypot(300, 350)},
		// 120 m must be climbed, which takes a km at 12%.
		"up a slope": {site{grid: &tilted, blocks: []orb.MultiPolygon{box(600, -900, 700, 900)}, rules: rules}, 30000 + 12*1500},
	} {
		cost, unreached := c.judge(t, c.extend(t))
		if len(unreached) > 0 || cost < 0.995*c.want || cost > 1.05*c.want {
			t.Errorf("%s: it costs %.1f, not %.1f; %v are not reached", name, cost, c.want, unreached)
		}
	}
}

func TestBlocksThatCannotBeReached(t *testing.T) {
	// Land at sea level, with an island among missing cells in the north-east.
	grid := roadtest.NewGrid(-500, 1000, 20, 75, 75, func(x, y float64) float64 {
		if r := math.Hypot(x-600, y-600); r > 120 && r < 150 {
			return math.NaN()
		}
		return 0
	})
	box := planetest.Box
	s := site{grid: &grid, rules: rules, avoid: orb.MultiPolygon{{box(-400, 300, 0, 700)[0][0], box(-350, 350, -50, 650)[0][0]}}}
	s.blocks = []orb.MultiPolygon{
		box(550, 550, 650, 650), box(2000, 0, 2100, 100), box(-250, 450, -150, 550), // cut off, off the terrain, walled in
		box(900, -300, 1300, -200), box(800, 800, 900, 900), box(-50, 400, 20, 500), box(-20, -20, 20, 20),
	}
	if _, unreached := s.judge(t, s.extend(t)); !slices.Equal(unreached, []int{0, 1, 2}) {
		t.Errorf("%v are not reached", unreached)
	}
}

func TestAStrideAlongABorderGoesItsWholeWay(t *testing.T) {
	s := hills(1, 300, 10, 0, 100)
	tracer := newTracer(s.ground(), s.grid.Bound())
	for _, east := range []float64{0, 1e-17, -1e-17, 1e-9, -1e-9} {
		if stride, ok := tracer.stride(20, 5, east, 0.1, 50); !ok || stride.length != 10 {
			t.Errorf("drifting by %g, it goes %g m", east, stride.length)
		}
	}
}

// baseline219 is the cost of joining the nearest block again and again, over 16 directions.
const baseline219 = 2_413_169

func TestTheBenchmarkIsCheaperThanItsBaseline(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes some seconds")
	}
	s := terrain219(t)
	if cost, unreached := s.judge(t, s.extend(t)); len(unreached) > 0 || cost > 0.85*baseline219 {
		t.Errorf("it costs %.0f, and %v are not reached", cost, unreached)
	}
}

func benchmark(b *testing.B, s site) {
	var g *Graph
	for b.Loop() {
		g = s.extend(b)
	}
	var memory runtime.MemStats
	runtime.ReadMemStats(&memory)
	cost, unreached := s.judge(b, g)
	b.ReportMetric(cost, "cost")
	b.ReportMetric(float64(len(s.blocks)), "blocks")
	b.ReportMetric(float64(len(unreached)), "unreached")
	b.ReportMetric(float64(memory.Sys>>20), "MB")
}

func BenchmarkTerrain219(b *testing.B) { benchmark(b, terrain219(b)) }

// The ground has 5,000 by 5,000 cells, and a little over 5,000 blocks.
func BenchmarkLargeTerrain(b *testing.B) { benchmark(b, hills(4, 40000, 8, 0.2, 490)) }
