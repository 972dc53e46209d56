package cli

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"greenup/app/internal/explain"
	"greenup/internal/testkit/testenv"
)

// planned returns the flags of cutAll for a command that gives a whole plan, with no rules between blocks.
func planned(t *testing.T, args ...string) []string {
	return append(append([]string{"solve", "--greenup", "0", "--flow-tolerance", "off", "--iterations", "50"}, cutAll(t, curveTable)[3:]...), args...)
}

func landBase(s explain.Summary) string {
	return regexp.MustCompile(`\d+\.\d+`).ReplaceAllStringFunc(fmt.Sprint(s.LandBase), func(number string) string {
		v, _ := strconv.ParseFloat(number, 64)
		return fmt.Sprintf("%.4g", v)
	})
}

func TestTheLandBaseFromFiltersAndOverlays(t *testing.T) {
	fir := func(more string) string { return `"age":80,"curve":"fir",` + more }
	blocks := stands(t, fir(`"own":"crown","harvestable":0.5`), fir(`"own":"crown","harvestable":1`), fir(`"own":"crown","harvestable":1,"slope":70`),
		fir(`"own":"private"`), `"own":"crown"`, fir(`"own":"crown","harvestable":1`))
	stream := renamed(t, forest(t, feature("", "LineString", "[[1099000,1100050],[1100450,1100050]]")), "creek.geojson")
	park := renamed(t, forest(t, feature("", "Polygon", "[[[1100150,1100000],[1100300,1100000],[1100300,1100100],[1100150,1100100]]]"), square(5, "")), "park.geojson")
	folder := t.TempDir()
	out, page, project := filepath.Join(folder, "plan.geojson"), filepath.Join(folder, "plan.html"), filepath.Join(folder, "plan.greenup")
	args := planned(t, blocks, "--where", "own = crown", "--reserve", "slope > 60", "--reserves", park, "--reserves", stream, "--buffer", "10",
		"--context", stream, "-o", out, "-o", page, "-o", project)
	s := summary(t, args...)
	// Of the first block 0.5 × 0.8 is left, and of the second 0.5 × 0.8 too.
	const want = "{6 [{Outside: own = crown 1 1} {No age or curve 1 1}] 4 [{Not harvestable 0.5 1} {Reserved: slope > 60 1 1} {In park 1.5 2} {In creek, 10 m a side 0.2 2}] 0.8}"
	if got := landBase(s); got != want || s.Blocks != 4 || s.Pairs != 2 || !near(s.NetIncome, 0.8*300, 1e-5) {
		t.Errorf("%s in %+v", got, s)
	}
	contains(t, get(t, page), "Land base", "In creek, 10 m a side</th><td>−0.2 ha", "Left to harvest</th><td>0.8 ha", "Not forest", "Reserve or buffer", "Creek 2")
	contains(t, succeed(t, args...).out, "Total area", "Left to harvest")
	contains(t, get(t, out), `"own":"private","greenup_left_out":"Outside: own = crown"}`, `"format":2`)

	if saved := summary(t, "check", project); landBase(saved) != want || saved.Bound == nil {
		t.Errorf("the project has %s", landBase(saved))
	}
	exported := summary(t, "check", out)
	if sameFigures(t, exported, s); exported.Bound == nil || !strings.Contains(landBase(exported), "{Covered by reserves 1.7 3}] 0.8}") {
		t.Errorf("the export has %s", landBase(exported))
	}
	narrower := filepath.Join(folder, "narrower.geojson")
	if s := summary(t, "check", out, "--where", "harvestable = 1", "-o", narrower); s.Blocks != 3 || strings.Count(get(t, narrower), `"harvest_period":1`) != 1 {
		t.Errorf("%d blocks in %s", s.Blocks, get(t, narrower))
	}

	for want, flags := range map[string][]string{
		`--where: the filter "own = nobody" selects no polygon`: {"--where", "own = nobody"}, `no column "owner"`: {"--reserve", "owner = a"},
		"give the width on each side with --buffer": {"--reserves", stream}, `"slope > 90" selects no block`: {"--reserve", "slope > 90"},
		"given 3 times for 2 files":   {"--reserves", stream, "--reserves", park, "--buffer", "1", "--buffer", "2", "--buffer", "3"},
		"covers no part of any block": {"--reserves", park, "--reserves", park}, "and there are none": {"--buffer", "5"},
		"is an input": {"--reserves", park, "-o", park},
	} {
		contains(t, greenup(t, planned(t, append(flags, blocks)...)...).err, want)
	}
}

func TestOneLayerOfAFileAsReserves(t *testing.T) {
	both := filepath.Join(t.TempDir(), "estate.gpkg")
	for _, args := range [][]string{{"-nln", "map", both, four(t)}, {"-update", "-nln", "brooks", "-t_srs", "EPSG:4326", both, forest(t, road(0, 4, ""))}} {
		if text, err := exec.Command(testenv.Tool(t, "ogr2ogr"), args...).CombinedOutput(); err != nil {
			t.Fatalf("%v: %s", err, text)
		}
	}
	if s := summary(t, planned(t, both, "--reserves", both+":brooks", "--buffer", "35")...); !near(s.NetIncome, 600, 1e-4) || s.Legs != 0 {
		t.Errorf("%+v", s)
	}
	contains(t, greenup(t, planned(t, both, "--reserves", both)...).err, "as estate.gpkg:LAYER; they are: map and brooks")
	contains(t, succeed(t, planned(t, both, testenv.Data(t, "data/tsa24/stands.gpkg"), "--layer", "map")...).err, "stands.gpkg is read, as --layer names none")
}

func TestCurvesByRulesAndAgesByYears(t *testing.T) {
	blocks := stands(t, `"sp":"FD","si":30,"planted":1986,"curve":"pine"`, `"sp":"FD","si":12,"planted":"1946-05-01"`, `"sp":"PL","planted":0,"age":120,"curve":"pine"`)
	rules := put(t, "rules.csv", "where,curve\nsp = FD and si >= 20,FIR\nsp = FD,pine\nsi > 25,pine\n")
	folder := t.TempDir()
	out, table, page := filepath.Join(folder, "plan.geojson"), filepath.Join(folder, "plan.csv"), filepath.Join(folder, "plan.html")
	args := planned(t, blocks, "--curve-rules", rules, "--base-year", "2026", "--periods", "2", "--reserve", "age > 100", "--discount-rate", "0", "-o", out, "-o", table, "-o", page)
	contains(t, succeed(t, args...).err, `row 4: the filter "si > 25" selects no block that an earlier row has not taken`, "Ages are those in 2026, by planted")
	s := summary(t, args...)
	if !near(s.NetIncome, 150+180, 1e-6) || fmt.Sprint(s.Years) != "[2026 2036]" { // fir at 50 and pine at 90
		t.Errorf("%+v", s)
	}
	sameFigures(t, summary(t, "check", out), s)
	contains(t, get(t, out), `"curve":"pine","age_in_base_year":40,"assigned_curve":"FIR"`, `"calendar_year":2036`, `"calendar_year":null`)
	contains(t, get(t, table), "harvest_margin,calendar_year\n", "150.00,2036\n")
	contains(t, get(t, page), ">Harvest year<", ">2036</text>", `<th scope="row">2036</th>`)

	contains(t, greenup(t, planned(t, blocks, "--base-year", "1950")...).err, "planted: 1986 is after the base year")
	contains(t, greenup(t, planned(t, stands(t, `"established":1990,"curve":"fir"`))...).err, "give --base-year to work it out from established")
	contains(t, greenup(t, planned(t, blocks, put(t, "r.csv", "where,curve\n,larch\n"))...).err, `r.csv, row 2: the curve "larch" is not in`)
	contains(t, greenup(t, planned(t, blocks, "--base-year", "2026", put(t, "r.csv", "where,curve\nsi > 20,fir\n"))...).err, "no curve rule fits block 2;")
	for _, date := range []string{"1946", "1946.0", `"19460501"`, `"1.5.1946"`, `"4 Mar 1946"`, `"12/31/1946 00:00"`, "16923"} {
		if s := summary(t, planned(t, stands(t, `"curve":"fir","age":`+date), "--base-year", "2026", "--field", "established=age")...); !near(s.NetIncome, 300, 1e-6) {
			t.Errorf("%s gives %g", date, s.NetIncome)
		}
	}
}

func TestLargeStandsAreNamedAndSplit(t *testing.T) {
	wide := feature(`"id":7,"area_ha":3.6,"volume_1":800,"volume_2":800,"margin_1":80,"margin_2":40`, "Polygon",
		"[[[1100200,1100000],[1100600,1100000],[1100600,1100100],[1100200,1100100]]]")
	blocks := forest(t, square(0, `"id":"7-1",`+values), square(1, `"id":"b",`+values), wide)
	flags := []string{"--periods", "2", "--greenup", "1", "--iterations", "200"}
	contains(t, succeed(t, with(flags, "solve", blocks)...).err, "each alone holds more than the band allows in a period (--max-block splits such stands): block 7.")
	contains(t, succeed(t, with(small, "bound", blocks, "--max-opening", "2")...).err, "Larger than the maximum opening", "--max-block", "block 7.")

	out := filepath.Join(t.TempDir(), "plan.geojson")
	args := with(flags, "solve", blocks, "--max-block", "1", "-o", out)
	s := summary(t, args...)
	if s.Blocks != 6 || s.Pairs != 5 || !near(s.Area, 5.6, 1e-6) || !near(s.Volumes[0], 500, 1e-6) || !near(s.NetIncome, 8000+2*20+2*10, 1e-6) {
		t.Errorf("%+v", s)
	}
	sameFigures(t, summary(t, "check", out), s)
	if text := get(t, out); strings.Count(text, `"source_id":7,`) != 4 || !strings.Contains(text, `"id":"7-5"`) || !strings.Contains(text, `"source_id":"b"`) {
		t.Error(text)
	}
	for _, file := range [][]string{{blocks, "--max-block", "1"}, {out}} {
		if s := summary(t, with(small, append([]string{"solve", "--reserve", "id = 7"}, file...)...)...); !near(s.LandBase.Harvestable, 2, 1e-6) {
			t.Errorf("the pieces do not answer to their stand's id: %+v", s.LandBase)
		}
	}
	pairs := succeed(t, "adjacency", blocks, "--max-block", "2", "--neighbours", put(t, "n.csv", "from,to\nb,7\n")).out
	if strings.Count(pairs, "\n") != 3 || strings.Contains(pairs, "7-1") {
		t.Error(pairs)
	}
	contains(t, greenup(t, with(flags, "solve", blocks, "--max-block", "1", "-o", blocks)...).err, "is an input")
	contains(t, succeed(t, "adjacency", stands(t, `"lock":1`), "--max-block", "0.5").err, "Still over --max-block")
}

func TestSplittingRealStandsInDegrees(t *testing.T) {
	out := filepath.Join(t.TempDir(), "plan.geojson")
	whole := summary(t, append(tsa24(t, "solve", "stands-wgs84.geojson"), "--iterations", "1")...)
	s := summary(t, append(tsa24(t, "solve", "stands-wgs84.geojson"), "--iterations", "20", "--max-block", "10", "-o", out)...)
	sameFigures(t, summary(t, "check", out), s)
	albers := filepath.Join(t.TempDir(), "albers.geojson")
	if text, err := exec.Command(testenv.Tool(t, "ogr2ogr"), "-t_srs", "EPSG:3005", "-nln", "pieces", albers, out).CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, text)
	}
	text, err := exec.Command("ogr2ogr", "-f", "CSV", "/vsistdout/", albers, "-dialect", "sqlite", "-sql",
		"SELECT COUNT(DISTINCT source_id), MIN(ST_IsValid(geometry)), MAX(ST_Area(geometry)) < 100001 FROM pieces").Output()
	if err != nil || !strings.HasSuffix(strings.ReplaceAll(string(text), `"`, ""), "190,1,1\n") || !near(s.Area, whole.Area, 1e-6) || s.Blocks < 250 {
		t.Errorf("%s %v: %d blocks with %g ha of %g", text, err, s.Blocks, s.Area, whole.Area)
	}
}

func TestPiecesInDegreesKeepTheirNeighboursAtNoSnap(t *testing.T) {
	south, north := "[[[10,60],[10.04,60],[10.04,60.002],[10,60.002]]]", "[[[10,60.002],[10.04,60.002],[10.04,60.0025],[10,60.0025]]]"
	file := put(t, "long.geojson", feature("", "Polygon", south)+"\n"+feature("", "Polygon", north))
	if s := summary(t, "adjacency", file, "--max-block", "20", "--snap", "0"); s.Blocks != 4 || s.Pairs != 5 {
		t.Errorf("%d blocks and %d pairs", s.Blocks, s.Pairs)
	}
}

func TestUSUnitsThroughout(t *testing.T) {
	const acres, mile = 1 / 0.40468564224, 1609.344
	blocks := forest(t, square(0, `"age":80,"curve":"fir"`), square(2, `"age":80,"curve":"fir","acres":2`), road(0, 3, `"id":1,"parent":null`))
	yields := put(t, "yields.csv", "curve,age,Volume (MBF/ac)\nfir,80,30\n")
	folder := t.TempDir()
	out, table, page := filepath.Join(folder, "plan.geojson"), filepath.Join(folder, "plan.csv"), filepath.Join(folder, "plan.html")
	args := []string{
		"solve", blocks, "--yields", yields, "--units", "us", "--price", "400", "--periods", "1", "--iterations", "50", "--road-cost", "1000", "--within", "330",
		"--max-opening", "4.5", "--greenup", "1", "--treatments", put(t, "t.csv", "treatment,cost_acre\nclearcut,100\n"), "-o", out, "-o", table, "-o", page,
	}
	o, s := succeed(t, args...), summary(t, args...)
	if area := acres + 2; !near(s.NetIncome, area*(30*400-100)-1000*300/mile, 1e-6) || !near(s.Area, area/acres, 1e-6) || s.Pairs != 1 ||
		s.Units != (explain.UnitNames{Area: "acres", Volume: "MBF"}) || !near(s.LandBase.Total, area, 1e-6) || strings.Contains(o.err, "warning") {
		t.Errorf("%+v %s", s, o.err)
	}
	sameFigures(t, summary(t, "check", out), s)
	contains(t, o.out, "4.5 acres", "Volume MBF", "134 MBF")
	contains(t, get(t, table), "id,area_acres,", "treated_acres")
	contains(t, get(t, page), "Max. opening (acres)", "Snap (ft)</th><td>1.64", "Volume cut (MBF)", "Age classes (acres)", " ft</text>")
	if metric := regexp.MustCompile(`.{20}(m³|\bha\b|\bkm\b)`).FindString(o.out + get(t, page)); metric != "" {
		t.Error("a metric unit is left: ", metric)
	}
	contains(t, succeed(t, "adjacency", four(t), "--units", "us").out, "1,2,328.084")
	contains(t, greenup(t, "check", out, "--units", "metric").err, "saved with its figures in us units")
	contains(t, succeed(t, append(args, "--volume-unit", "cords")...).err, "only a label")
}

// The sample was saved in format 2 with every step of preparing, from a stand on NAD27, and must always open whole.
func TestAPreparedExportStillOpens(t *testing.T) {
	const sample = "testdata/prepared-2.geojson"
	saved := savedSummary(t, sample)
	s := summary(t, "check", sample)
	if sameFigures(t, s, saved); s.Blocks != 2 || s.Bound == nil || s.Units != saved.Units || !near(s.LandBase.Harvestable, saved.LandBase.Harvestable, 1e-7) {
		t.Errorf("%+v", s)
	}
}

func TestALayerIsDrawnBeforeItHasYields(t *testing.T) {
	out := filepath.Join(t.TempDir(), "map.svg")
	contains(t, succeed(t, "render", stands(t, `"sp":"<fir>"`, `"sp":"pine"`), "--colour-by", "SP", "-o", out).err, "drawn with no plan")
	contains(t, get(t, out), "&lt;fir&gt;", "pine")
	succeed(t, "render", forest(t, road(0, 3, `"class":"spur"`)), "--colour-by", "class", "-o", out)
	contains(t, get(t, out), "spur")
}
