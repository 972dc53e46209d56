package cli

import (
	"fmt"
	"math"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"greenup/internal/testkit/roadtest"
	"greenup/internal/testkit/testenv"
)

func runGDAL(t *testing.T, input, tool string, args ...string) string {
	t.Helper()
	command := exec.Command(testenv.Tool(t, tool), args...)
	command.Stdin = strings.NewReader(input)
	out, err := command.Output()
	if err != nil {
		t.Fatalf("%s %q: %v", tool, args, err)
	}
	return string(out)
}

// terrainOf has GDAL write a grid as a GeoTIFF.
func terrainOf(t *testing.T, g roadtest.Grid, crs string) string {
	t.Helper()
	text := fmt.Sprintf("ncols %d\nnrows %d\nxllcorner %.9f\nyllcorner %.9f\ncellsize %.9f\n%s\n",
		g.Columns, g.Rows, g.West, g.Bound().Bottom(), g.Size, strings.Trim(fmt.Sprint(g.Elevations), "[]"))
	path := filepath.Join(t.TempDir(), "ground.tif")
	runGDAL(t, "", "gdal_translate", "-ot", "Float32", "-a_srs", crs, put(t, "ground.asc", text), path)
	return path
}

// proposals returns an export's proposed legs as GDAL projects them, each after its parent, and their cost.
func proposals(t *testing.T, export string) (paths []orb.LineString, cost float64) {
	t.Helper()
	type leg struct {
		Properties struct {
			ID, Parent string
			Cost       float64
		}
		Geometry struct{ Coordinates orb.LineString }
	}
	legs := decoded[struct{ Features []leg }](t, runGDAL(t, "", "ogr2ogr",
		"-f", "GeoJSON", "-t_srs", "EPSG:3005", "-where", "greenup_proposed = 1", "/vsistdout/", export)).Features
	byID := map[string]orb.LineString{}
	for _, l := range legs {
		byID[l.Properties.ID] = l.Geometry.Coordinates
	}
	for _, l := range legs {
		paths, cost = append(paths, slices.Concat(byID[l.Properties.Parent], l.Geometry.Coordinates)), cost+l.Properties.Cost
	}
	return paths, cost
}

func TestRoadsOverATerrainInDegrees(t *testing.T) {
	// Cells of 13 m by 22 m, over all the squares but the last.
	hills := roadtest.Hills(3, 0.3)
	grid := roadtest.NewGrid(-124.444, 54.897, 0.0002, 130, 60, func(x, y float64) float64 { return hills(x*64000, y*111000) })
	terrain, out := terrainOf(t, grid, "EPSG:4326"), filepath.Join(t.TempDir(), "plan.geojson")
	blocks := forest(t, square(1, values), square(4, values), square(8, values), square(30, `"id":"far",`+values))
	args := with(small, "solve", blocks, "--terrain", terrain, "--propose-roads", "--max-grade", "8%", "--road-cost", "100", "-o", out)
	o := succeed(t, append(args, "--mill", "1100000,1100300")...)
	contains(t, o.err, "Never cut, as no road reaches them on the terrain at no more than 8%: block far.")
	contains(t, o.out, "New roads are proposed over the terrain", "3 of 4")

	paths, _ := proposals(t, out)
	var steepest float64
	for _, path := range paths {
		var places strings.Builder
		for _, p := range roadtest.Samples(path, 13.0/16) {
			fmt.Fprintf(&places, "%f %f\n", p[0], p[1])
		}
		degrees := strings.NewReader(runGDAL(t, places.String(), "gdaltransform", "-s_srs", "EPSG:3005", "-t_srs", "EPSG:4326", "-output_xy"))
		steepest = max(steepest, roadtest.Steepest(path, 13, func(orb.Point) float64 { // it asks for those same places
			var p orb.Point
			if _, err := fmt.Fscan(degrees, &p[0], &p[1]); err != nil {
				t.Fatal(err)
			}
			return grid.At(p)
		}))
	}
	if !(steepest > 0.06 && steepest <= 0.08) {
		t.Errorf("the steepest grade is %g", steepest)
	}
	if again := summary(t, "check", out); strings.Contains(get(t, out), "ground.tif") || again.BlocksCut != 3 {
		t.Errorf("the export names its terrain, or opens as %+v", again)
	}
	sameFigures(t, summary(t, "check", out), savedSummary(t, out))
	contains(t, greenup(t, append(args, "--mill", "1090000,1100300")...).err, "no new road can start at the mill at 1090000, 1100300")
}

func TestNewRoadsArePricedInEitherUnits(t *testing.T) {
	grid := roadtest.NewGrid(1_099_800, 1_100_300, 20, 50, 25, func(x, _ float64) float64 { return 500 + 0.05*(x-1_100_000) })
	stream := forest(t, feature("", "LineString", "[[1100200,1090000],[1100200,1110000]]"))
	out := filepath.Join(t.TempDir(), "plan.geojson")
	args := with(small, "solve", forest(t, square(5, values)), "--mill", "1100000,1100050", "-o", out,
		"--terrain", terrainOf(t, grid, "EPSG:3005"), "--road-cost", "3000", "--grade-cost", "200", "--streams", stream, "--crossing-cost", "700")
	for units, long := range map[string]float64{"metric": 1000, "us": 1609.344} {
		want := 500/long*(3000+200*5) + 700
		succeed(t, append(args, "--units", units, "--propose-roads")...)
		if _, cost := proposals(t, out); !near(cost, want, 0.005) {
			t.Errorf("%s: the proposal costs %g, not %g", units, cost, want)
		}
		if s := summary(t, append(args, "--units", units, "--road-edit", "draw 1100000,1100050 1100500,1100050")...); math.Abs(s.RoadCost-want) > 0.01 {
			t.Errorf("%s: a drawn leg costs %g, not %g", units, s.RoadCost, want)
		}
	}
	steep := succeed(t, append(args, "--max-grade", "4%", "--avoid", forest(t, square(3, "")), "--road-edit", "draw 1100000,1100050 1100500,1100050")...)
	contains(t, steep.err, "The leg drawn from 1100000, 1100050 has a grade of 5.0% (the limit is 4%) and enters avoided ground.")
	contains(t, greenup(t, append(args, "--avoid", stream)...).err, "has no polygons; --avoid takes polygons, and --streams lines")
}

func TestAFormat1ExportKeepsItsProposedRoads(t *testing.T) {
	const export = "testdata/proposed-1.geojson"
	s, was := summary(t, "check", export), savedSummary(t, export)
	if sameFigures(t, s, was); s.Roads != was.Roads || s.Bound == nil || s.RoadCost == 0 {
		t.Errorf("it opens as %+v", s)
	}
}
