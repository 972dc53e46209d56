package roads

import (
	"encoding/binary"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"greenup/geo/internal/planetest"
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
