package cli

import (
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"greenup/internal/testkit/testenv"
)

func TestBadInputNamesThePlaceAndCause(t *testing.T) {
	good := square(0, `"id":"A",`+values)
	for _, c := range []struct {
		file string
		want []string
	}{
		{filepath.Join(t.TempDir(), "gone.geojson"), []string{"gone.geojson: no such file"}},
		{put(t, "cut.geojson", "{\n\"type\": ]"), []string{"cut.geojson: line 2, column 9: broken JSON"}},
		{forest(t, square(0, `"volume_1":1,"Height":3`)), []string{"forest.geojson", "no margin_1 field", "volume_1 and Height"}},
		{forest(t, square(0, `"volume_1":1,"margin_1":1`)), []string{"no volume_2 field", "--periods 1"}},
		{forest(t, good, square(1, `"id":"B","volume_1":"NA","volume_2":1,"margin_1":1,"margin_2":1`)), []string{"block B (feature 2): volume_1: the value is missing"}},
		{forest(t, square(0, `"volume_1":-4,"volume_2":"NaN","margin_1":1,"margin_2":1`)), []string{"2 problems", "-4 is negative", `"NaN" is not a finite`}},
		{forest(t, square(0, `"road":"R9",`+values), road(0, 1, `"id":"R1","parent":null`)), []string{"block 1 (feature 1): road: unknown road", `"R9"`}},
		{forest(t, good, road(0, 1, `"id":"a","parent":"b"`), road(1, 2, `"id":"b","parent":"a"`)), []string{"leg a (feature 2)", "cycle (a → b → a)"}},
		{forest(t, good, road(0, 1, `"id":"a"`)), []string{"no mill", "--mill X,Y"}},
		{forest(t, square(0, `"lock":7,`+values)), []string{"lock: period 7 is past the horizon"}},
		{forest(t, road(0, 1, "")), []string{"no polygons"}},
		{put(t, "f.geojson", `{"type":"FeatureCollection","greenup":{"format":99},"features":[]}`), []string{"newer Greenup"}},
		{put(t, "p.greenup", `{"greenup_project":99,"files":7}`), []string{"p.greenup", "newer Greenup"}},
	} {
		o := greenup(t, with(small, "solve", c.file)...)
		if contains(t, o.err, c.want...); o.status != exitFailure || o.out != "" {
			t.Errorf("%v: status %d, output %q", c.want, o.status, o.out)
		}
	}
}

func TestBadUsage(t *testing.T) {
	for want, args := range map[string][]string{
		"unknown flag":            {"solve", "--fast"},
		"limit of 100":            {"solve", "--periods", "101"},
		"share from 0 to 1":       {"solve", "--flow-tolerance", "10"},
		"tuned or tabu or thesis": {"solve", "--method", "best"},
		"is no field":             {"solve", "--field", "hight=H"},
		"cannot tell the format":  {"solve", "-o", "plan.dwg"},
		"needs a flow tolerance":  {"solve", "--flow-target", "9", "--flow-tolerance", "off"},
		"did you mean solve":      {"sovle"},
		`"output" not set`:        {"render"},
	} {
		if o := greenup(t, args...); o.status != exitUsage || !strings.Contains(o.err, want) {
			t.Errorf("%q: status %d: %s", args, o.status, o.err)
		}
	}
}

func TestImpossibleRulesSayWhichAndByHowMuch(t *testing.T) {
	locked := forest(t, square(0, `"id":"A","lock":1,`+values), square(1, `"id":"B","lock":1,`+values))
	o := greenup(t, with(small, "solve", locked)...)
	contains(t, o.err, "cannot all hold", "blocks A and B are cut in periods 1 and 1", "both are locked")
	target := greenup(t, "solve", forest(t, square(0, values)), "--periods", "2", "--flow-target", "1000", "--json")
	contains(t, target.err, "Flow band: period 1 has 100 m³, which is 800 m³ below", "m³ below the limit of 900", "needs 1,800 m³")
	if o.status != exitIllegal || target.status != exitIllegal || !strings.Contains(target.out, `"feasible":false`) {
		t.Errorf("statuses %d and %d: %s", o.status, target.status, target.out)
	}
	contains(t, succeed(t, with(small, "solve", forest(t, square(0, `"harvestable":"no",`+values)))...).err, "No block may be cut")

	broken := greenup(t, with(small, "check", forest(t, square(0, `"HARVEST_PE":2,`+values), square(1, `"HARVEST_PE":"2",`+values)))...)
	if contains(t, broken.out, "Green-up: blocks 1 and 2"); broken.status != exitIllegal {
		t.Errorf("status %d", broken.status)
	}
}

func TestYieldsUnderTheUsersOwnNames(t *testing.T) {
	blocks := forest(t, square(0, `"StandID":7.0,"PROJ_AGE_1":"50"`), square(1, `"StandID":"8","PROJ_AGE_1":100`), `{"type":"Feature","properties":{"id":"lake"},"geometry":null}`)
	attributes := put(t, "more.csv", "StandID;Curve;price\n7;fir;\n8.0;fir;60,5\n9;fir;1\n")
	yields := put(t, "yields.csv", "age,fir\n100,400\n")
	out := filepath.Join(t.TempDir(), "plan.geojson")
	args := with(small, "solve", blocks, "--attributes", attributes, "--yields", yields, "--price", "30", "--logging-cost", "10", "--discount-rate", "0", "-o", out)
	contains(t, succeed(t, args...).err, "StandID as id", "PROJ_AGE_1 as age", "no block has the id 9", "(id lake)")
	// The younger block waits a period, to 240 m³ at 20; the older gives 400 m³ at 50.5.
	s := summary(t, args...)
	if !near(s.NetIncome, 240*20+400*50.5, 1e-6) {
		t.Errorf("net income %g", s.NetIncome)
	}
	sameFigures(t, summary(t, "check", out), s)
	contains(t, get(t, out), `"StandID":7.0`, `"id":"lake"},"geometry":null`)
}

func TestRoadsFromGeometryAndProposed(t *testing.T) {
	out := filepath.Join(t.TempDir(), "plan.geojson")
	blocks := []string{square(0, values), square(2, values), square(9, `"id":"far",`+values)}
	lines := forest(t, append(blocks, road(4, 0, `"cost":4000`), road(8, 10, ""))...)
	args := with(small, "solve", lines, "--mill", "1100000,1099990", "--haul-cost", "10", "-o", out)
	contains(t, succeed(t, args...).err, "Never cut, as their road reaches no mill: block far")
	// 250 m of the 400 m line are built, and 100 m³ are hauled 50 m and 250 m.
	s := summary(t, args...)
	if !near(s.RoadCost, 2500, 1e-9) || !near(s.NetIncome, 10000-2500-50-250, 1e-9) {
		t.Errorf("%+v", s)
	}
	sameFigures(t, summary(t, "check", out), s)

	s = summary(t, with(small, "solve", forest(t, blocks...), "--propose-roads", "--mill", "1099950,1100050", "--road-cost", "1000", "-o", out)...)
	if !near(s.RoadCost, 1000, 1e-9) || !strings.Contains(s.Roads, "proposed") {
		t.Errorf("%+v", s)
	}
	sameFigures(t, summary(t, "check", out, "-o", out), s)
	if n := strings.Count(get(t, out), `"greenup_proposed":true`); n != 3 {
		t.Errorf("%d proposed legs after two exports", n)
	}
}

func TestDefinitionsOfANeighbour(t *testing.T) {
	corner := feature(values, "Polygon", "[[[1100200,1100100],[1100300,1100100],[1100300,1100200],[1100200,1100100]]]")
	file := forest(t, square(0, values), square(1, values), corner, square(4, values))
	contains(t, succeed(t, "adjacency", file).out, "a,b,length\n1,2,100.000\n")
	own := put(t, "pairs.csv", "1,4\n4,1\n2,4\n3,4\n")
	for flags, pairs := range map[string]int{"--snap 5": 1, "--corners": 2, "--min-border 150": 0, "--within 100": 4, "--neighbours " + own: 3} {
		if s := summary(t, append([]string{"adjacency", file}, strings.Fields(flags)...)...); s.Pairs != pairs {
			t.Errorf("%s: %d pairs, want %d", flags, s.Pairs, pairs)
		}
	}
	out := filepath.Join(t.TempDir(), "plan.geojson")
	solved := summary(t, with(small, "solve", file, "--neighbours", own, "-o", out)...)
	sameFigures(t, summary(t, "check", out), solved)
}

func TestCoordinateSystems(t *testing.T) {
	out := filepath.Join(t.TempDir(), "plan.geojson")
	bare := put(t, "bare.geojson", square(0, values))
	contains(t, succeed(t, with(small, "solve", bare, "-o", out)...).err, "CRS is unknown")
	contains(t, get(t, out), "[1100000,1100000]")
	succeed(t, with(small, "solve", bare, "--crs", "3005", "-o", out)...)
	contains(t, get(t, out), "[-124.4")
	succeed(t, with(small, "solve", bare, "--crs", "3005", "--keep-crs", "-o", out)...)
	contains(t, get(t, out), "[1100000,1100000]", "EPSG::3005")

	east := feature("", "Polygon", "[[[179.999,-17],[180,-17],[180,-16.999],[179.999,-16.999]]]")
	west := feature("", "Polygon", "[[[-180,-17],[-179.999,-17],[-179.999,-16.999],[-180,-16.999]]]")
	contains(t, succeed(t, "adjacency", put(t, "fiji.geojson", east+"\n"+west)).out, "1,2,110.6")

	// The same blocks and roads, with the roads in feet on another projection, in a second layer.
	blocks, roads := forest(t, square(0, values), square(3, values)), forest(t, road(0, 1, `"id":1,"parent":null,"cost":10`), road(1, 4, `"id":2,"parent":1.0,"cost":9000`))
	both := filepath.Join(t.TempDir(), "both.gpkg")
	for _, args := range [][]string{{"-nln", "stands", both, blocks}, {"-update", "-nln", "roads", "-t_srs", "EPSG:2285", both, roads}, {"-update", "-nln", "parks", both, blocks}} {
		if text, err := exec.Command(testenv.Tool(t, "ogr2ogr"), args...).CombinedOutput(); err != nil {
			t.Fatalf("%v: %s", err, text)
		}
	}
	contains(t, greenup(t, "adjacency", both).err, "choose with --layer among: stands, roads and parks")
	sameFigures(t, summary(t, with(small, "solve", both, "--layer", "stands", "--layer", "roads")...), summary(t, with(small, "solve", blocks, roads)...))
}

func TestCurvesSpeltNearlyAlikeAreNamed(t *testing.T) {
	yields := put(t, "yields.csv", "curve,age,volume\nFir,40,100\nfir,80,300\n")
	o := succeed(t, with(small, "bound", forest(t, square(0, `"age":90,"curve":"fir"`)), "--yields", yields, "--price", "40")...)
	contains(t, o.err, `"Fir" and "fir" are taken for two curves`)
}

func TestAnEmptyTableOfNeighboursIsNotPassedOver(t *testing.T) {
	o := succeed(t, "adjacency", forest(t, square(0, values), square(1, values)), "--neighbours", put(t, "pairs.csv", "a,b\n"))
	contains(t, o.err, "neighbours is empty", "1 pair")
}
