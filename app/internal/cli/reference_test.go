package cli

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"greenup/app/internal/explain"
	"greenup/internal/testkit/testenv"
)

func TestRealStandsEndToEnd(t *testing.T) {
	const optimum = 2_013_458
	out := filepath.Join(t.TempDir(), "plan.geojson")
	for method, share := range map[string]float64{"tuned": 0.997, "tabu": 0.995, "thesis": 0.9} {
		var solved explain.Summary
		for _, iterations := range []string{"4000", "15000", "60000"} { // no more than it needs
			if solved.Objective < share*optimum || !solved.Feasible {
				solved = summary(t, tsa24(t, "solve", "stands.geojson", "--method", method, "--iterations", iterations, "-o", out)...)
			}
		}
		if solved.Pairs != 349 || !solved.Feasible || solved.Objective < share*optimum || *solved.Bound < optimum {
			t.Errorf("%s: %+v", method, solved)
		}
		sameFigures(t, summary(t, "check", out), solved)
	}
	info, err := exec.Command(testenv.Tool(t, "ogrinfo"), "-so", "-al", out).Output()
	if err != nil {
		t.Fatal(err)
	}
	contains(t, string(info), "Feature Count: 190", "Extent: (-124.24", ", 55.07", "WGS 84", "harvest_period: Integer")
}

// Over a long horizon some of these stands hold more than a whole period's cut.
func TestStandsTooLargeForAPeriodDoNotSpoilThePlan(t *testing.T) {
	for periods, widest := range map[string]float64{"12": 0.1, "20": 0.06} {
		s := summary(t, tsa24(t, "solve", "stands.geojson", "--field", "harvestable=", "--periods", periods,
			"--flow-tolerance", "0.05", "--iterations", "20000", "--gap", fmt.Sprint(widest))...)
		if !s.Feasible || *s.Gap > widest {
			t.Errorf("%s periods: objective %g, gap %g", periods, s.Objective, *s.Gap)
		}
	}
}

func TestEveryFormatGivesTheSameForest(t *testing.T) {
	for _, file := range []string{"stands.geojson", "stands-wgs84.geojson", "stands.shp", "stands.gpkg"} {
		found := summary(t, tsa24(t, "adjacency", file, "--snap", "0")...)
		bound := summary(t, tsa24(t, "bound", file, "--relaxed")...)
		if found.Pairs != 349 || bound.Pairs != 349 || !near(found.Area, 1366.74, 1e-4) || !near(*bound.RelaxedBound, 3_381_189, 1e-4) {
			t.Errorf("%s: %d and %d pairs, %g ha, relaxed bound %g", file, found.Pairs, bound.Pairs, found.Area, *bound.RelaxedBound)
		}
	}
}

func TestMercatorStandsHaveGroundArea(t *testing.T) {
	path := testenv.Data(t, "data/oregon-stands/test_stands.shp")
	out, err := exec.Command(testenv.Tool(t, "ogrinfo"), "-q", "-dialect", "SQLite", "-sql",
		"SELECT SUM(ST_Area(ST_Transform(SetSRID(geometry, 3395), 5070))) / 1e4 AS ha FROM test_stands", path).Output()
	_, after, _ := strings.Cut(string(out), "= ")
	var want float64
	if _, scanErr := fmt.Sscan(after, &want); err != nil || scanErr != nil {
		t.Fatalf("%v: %s", err, out)
	}
	if s := summary(t, "adjacency", path); s.Pairs != 83 || !near(s.Area, want, 1e-4) {
		t.Errorf("%d pairs and %g ha; GDAL measures %g", s.Pairs, s.Area, want)
	}
	for file, blocks := range map[string]int{"test_stands_holes.zip": 35, "test_stands_multi.zip": 27} {
		if s := summary(t, "adjacency", testenv.Data(t, "data/oregon-stands/"+file)); s.Blocks != blocks {
			t.Errorf("%s has %d blocks", file, s.Blocks)
		}
	}
}

func TestRealRoadsBecomeATree(t *testing.T) {
	roads := testenv.Data(t, "data/barkerville-roads/Barkerville_obs_lines.shp")
	block := forest(t, feature(values, "Polygon", "[[[1290000,905000],[1290300,905000],[1290300,905300],[1290000,905000]]]"))
	o := succeed(t, with(small, "solve", block, roads, "--mill", "1290000,905000")...)
	contains(t, o.out, "The road tree was made from 399 lines", "made within lines")
	contains(t, o.err, "No mill is reached by", "Road ends were joined", "feature 115 to feature 63 (9.9 m)")
}

func TestReferenceCasesNeverPanic(t *testing.T) {
	files, _ := filepath.Glob(filepath.Join(testenv.Data(t, "data/geojson-cases"), "*", "*.geojson"))
	for _, file := range files {
		if o := greenup(t, "adjacency", file); o.status != exitDone && (o.status != exitFailure || !strings.Contains(o.err, filepath.Base(file))) {
			t.Errorf("%s: status %d: %s", file, o.status, o.err)
		}
	}
}

// 13,525,280 is HiGHS's proved bound on the pairwise rule for this forest.
func TestMaximumOpeningEarnsMoreThanThePairwiseRule(t *testing.T) {
	s := summary(t, "solve", testenv.Data(t, "bench/watershed-491.geojson"), "--max-opening", "40", "--iterations", "2000")
	if !s.Feasible || s.Objective <= 13_525_280 || *s.Bound < s.Objective {
		t.Errorf("%+v", s)
	}
}
