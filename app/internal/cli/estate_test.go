package cli

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"greenup/app/internal/explain"
	"greenup/internal/testkit/testenv"
)

const (
	thinning = "treatment,min_age,max_age,removes,age_after,becomes\nthin,40,50,0.3,keep,b\nclearcut,60,,,,\n"
	stock    = "name,measure\nstock,standing:volume\n"
)

// stand returns the arguments for one block of 10 ha at age 40, over three periods with no discount.
func stand(t *testing.T, command, properties, treatments, targets string, more ...string) []string {
	return append([]string{
		command, forest(t, square(0, `"area_ha":10,"age":40,"curve":"a","zone":"A"`+properties)),
		"--yields", put(t, "yields.csv", "curve,age,volume\na,40,100\na,60,200\nb,40,70\nb,60,180\n"),
		"--treatments", put(t, "treatments.csv", treatments), "--targets", put(t, "targets.csv", targets),
		"--periods", "3", "--discount-rate", "0", "--price", "10", "--flow-tolerance", "off",
	}, more...)
}

func TestTheWorkedExample(t *testing.T) {
	o := succeed(t, stand(t, "check", `,"regime":"1:thin;3:clearcut"`, thinning, stock, "--json")...)
	contains(t, o.out, `"objective":21000,`, `"volumes":[300,0,1800]`, `"penalties":0`,
		`{"name":"stock","group":null,"values":[700,1250,0],"min":[null,null,null],"max":[null,null,null],"met":true`)
	if s := summary(t, stand(t, "check", `,"regime":"3:clearcut"`, thinning, stock)...); s.Objective != 20_000 {
		t.Errorf("without the thinning it earns %g", s.Objective)
	}
	out := filepath.Join(t.TempDir(), "plan")
	succeed(t, stand(t, "solve", "", thinning, stock, "-o", out+".geojson", "-o", out+".csv")...)
	contains(t, get(t, out+".geojson"), `"regime":"1:thin;2:thin;3:clearcut"`, `"harvest_period":3`, `"harvest_volume":1800`, `"total_volume":2475`, `"format":2`)
	if rows := strings.Split(strings.TrimSpace(get(t, out+".csv")), "\n"); len(rows) != 4 || !strings.Contains(rows[1], "thin") {
		t.Errorf("the CSV does not have a row for each treatment: %q", rows)
	}
}

func TestLocksOnAnEstate(t *testing.T) {
	for lock, want := range map[string][]float64{`"never"`: {0, 0, 0}, `3`: {300, 375, 1800}, `"1:thin"`: {300, 0, 0}} {
		if s := summary(t, stand(t, "solve", `,"lock":`+lock, thinning, stock)...); !slices.Equal(s.Volumes, want) {
			t.Errorf("locked to %s it removes %v, want %v", lock, s.Volumes, want)
		}
	}
}

func TestRotationsNeedNoTable(t *testing.T) {
	args := []string{
		"solve", forest(t, square(0, `"area_ha":10,"age":40`)), "--yields", put(t, "yields.csv", "curve,age,volume\na,20,100\na,40,120"),
		"--periods", "5", "--discount-rate", "0", "--price", "10", "--flow-tolerance", "off", "--min-age", "20",
	}
	once, again := summary(t, args...), summary(t, append(args, "--rotations")...)
	if once.Objective != 12_000 || !slices.Equal(again.Volumes, []float64{1200, 0, 1000, 0, 1000}) {
		t.Errorf("one cut earns %g, and rotations remove %v", once.Objective, again.Volumes)
	}
}

func TestARegimeOverrulesAHarvestPeriod(t *testing.T) {
	o := succeed(t, stand(t, "check", `,"regime":"3:clearcut","harvest_period":2`, thinning, stock, "--json")...)
	contains(t, o.out, `"objective":20000,`)
	contains(t, o.err, "regime", "harvest_period")
}

func TestWishesAndLimitsOutOfReach(t *testing.T) {
	const heading = "name,measure,periods,min,penalty\n"
	contains(t, succeed(t, stand(t, "solve", "", thinning, heading+"stock,standing:volume,last,500,2", "--json")...).out, `"objective":23750,`, `"penalties":1000`, `"met":false`)
	o := greenup(t, stand(t, "solve", "", thinning, heading+"stock,standing:volume,last,2500,")...)
	if contains(t, o.err, "Stock cannot hold, even with nothing cut: in period 3", "500 m³", "give it a penalty"); o.status != exitIllegal {
		t.Errorf("the status is %d", o.status)
	}
}

func TestBadTablesNameTheFileRowAndCause(t *testing.T) {
	for _, c := range []struct{ treatments, targets, place, cause string }{
		{"treatment,becomes\nthin,oak", stock, "treatments.csv, row 2", `"oak"`},
		{"treatment,curve\ncut,\nthin,oak*", stock, "treatments.csv, row 3", "oak*"},
		{"treatment,min_age,max_age\ncut,60,40", stock, "treatments.csv, row 2", "reversed"},
		{"treatment,max_age\ncut,10", stock, "treatments.csv, row 2", "no block"},
		{"treatment,removes\ncut,30", stock, "treatments.csv, row 2", "removes"},
		{"treatment,minimum\ncut,30", stock, "treatments.csv, heading row", `"minimum" is unknown`},
		{"treatment,where\ncut,site = 1", stock, "treatments.csv, row 2", "site"},
		{thinning, "measure\ncut:gold", "targets.csv, row 2", `no output "gold"`},
		{thinning, "measure,treatment\ncut:area,burn", "targets.csv, row 2", `"burn"`},
		{thinning, "measure,per\ncut:area,basin", "targets.csv, row 2", "basin"},
		{thinning, "measure,where\ncut:area,zone = B", "targets.csv, row 2", "no block"},
		{thinning, "measure,min,max\ncut:area,5,4", "targets.csv, row 2", "reversed"},
		{thinning, "measure,periods\ncut:area,2-Mar", "targets.csv, row 2", "date"},
		{thinning, "measure,min\ncut:area,5%", "targets.csv, row 2", "share of"},
	} {
		o := greenup(t, stand(t, "solve", "", c.treatments, c.targets)...)
		if contains(t, o.err, c.place, c.cause); o.status != exitFailure {
			t.Errorf("%+v: the status is %d", c, o.status)
		}
	}
}

func TestDoubtfulTreatmentsBringAWarning(t *testing.T) {
	contains(t, succeed(t, stand(t, "solve", "", thinning+"From the 2019 licence", stock)...).err, "row 4", "nothing but a name")
	contains(t, succeed(t, stand(t, "solve", "", thinning+"prune,,,0.1,keep,", stock)...).err, "row 4", "stands again at once")
}

func TestTablesOpenFromAWorkbook(t *testing.T) {
	book, path := excelize.NewFile(), filepath.Join(t.TempDir(), "treatments.xlsx")
	for i, row := range [][]string{{"Our treatments"}, {}, {"Treatment", "Min Age", "Notes"}, {"clearcut", "60", "as licensed"}} {
		if err := book.SetSheetRow("Sheet1", fmt.Sprint("A", i+1), &row); err != nil {
			t.Fatal(err)
		}
	}
	if err := book.SaveAs(path); err != nil {
		t.Fatal(err)
	}
	if s := summary(t, stand(t, "solve", "", thinning, stock, "--treatments", path)...); s.Objective != 20_000 {
		t.Errorf("it earns %g", s.Objective)
	}
}

func TestEveryCommandTakesAGeneratedEstate(t *testing.T) {
	t.Chdir(t.TempDir())
	succeed(t, "generate", "--estate", "--blocks", "60", "-o", "e.geojson")
	run := func(command string, more ...string) outcome {
		return succeed(t, append([]string{command, "e.geojson", "--periods", "8", "--flow-tolerance", "0.3", "--iterations", "600"}, more...)...)
	}
	solved := decoded[explain.Summary](t, run("solve", "--json", "-o", "p.geojson", "-o", "p.greenup", "-o", "p.html").out)
	if !solved.Feasible || *solved.Gap > 0.25 {
		t.Errorf("%+v", solved)
	}
	sameFigures(t, summary(t, "check", "p.geojson"), solved)
	sameFigures(t, summary(t, "check", "p.greenup"), solved)
	contains(t, get(t, "p.html"), "Ending inventory", "Growing stock", "Age classes", "awlog")
	if s := decoded[explain.Summary](t, run("solve", "--json", "--method", "thesis", "--iterations", "3000").out); s.Objective < 0.5*solved.Objective {
		t.Errorf("the thesis's method earns %g of %g", s.Objective, solved.Objective)
	}
	if s := decoded[explain.Summary](t, run("solve", "--json", "--max-opening", "60").out); s.Objective < 0.97*solved.Objective || s.Objective > *s.Bound {
		t.Errorf("under a maximum opening: %+v", s)
	}
	contains(t, run("costs", "--iterations", "100").out, "+ sawlog supply", "+ old forest")
	contains(t, run("frontier", "--iterations", "100").out, "Unevenness")
	contains(t, run("sweep").out, "Blocks")
	run("model", "-o", "e.lp")
	contains(t, get(t, "e.lp"), "Maximize")
}

func TestRealStandsOverFifteenPeriods(t *testing.T) {
	tables, out := testenv.Data(t, "bench/estate"), filepath.Join(t.TempDir(), "plan.geojson")
	solved := summary(t, tsa24(t, "solve", "stands.geojson", "--snap", "0", "--min-age", "0", "--periods", "15", "--iterations", "6000", "-o", out,
		"--yields", filepath.Join(tables, "tsa24-curves.csv"), "--treatments", filepath.Join(tables, "tsa24-treatments.csv"),
		"--targets", filepath.Join(tables, "targets-rotations.csv"))...)
	if !solved.Feasible || solved.Objective < 0.99*1_150_287 || *solved.Bound < 1_150_287 || *solved.Bound > 1_231_810 {
		t.Errorf("%g under the bound %g", solved.Objective, *solved.Bound)
	}
	sameFigures(t, summary(t, "check", out), solved)
}

// These files were saved in format 2, and must always open whole.
func TestEstateFormatsStillOpen(t *testing.T) {
	for _, file := range []string{"testdata/export-2.geojson", "testdata/project-2.greenup"} {
		o := succeed(t, "check", file, "--json")
		s := decoded[explain.Summary](t, o.out)
		if contains(t, o.out, `"name":"Ending stock"`); o.err != "" || !near(s.Objective, savedObjective, 1e-6) || s.Gap == nil || *s.Gap > 1e-6 {
			t.Errorf("%s: %s%s", file, o.err, o.out)
		}
	}
}

const savedObjective = 17024.728
