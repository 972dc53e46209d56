package export

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"greenup/app/internal/project"
	"greenup/app/internal/project/projecttest"
	"greenup/geo/layer"
	"greenup/internal/testkit/testenv"
	"greenup/solve/optimize"
)

// varied has a block that is thinned and cut, one only thinned, one left and one reserved. Money halves in a period.
func varied(t *testing.T) *project.Plan {
	return projecttest.Row{
		Blocks: []string{`"age":70,"fill":"red"`, `"age":80`, "", `"harvestable":0`}, Grows: true, Roads: true,
		Treatments: projecttest.Thinning,
		Flags:      "discount-rate=0.0717734625363 base-year=2030 upkeep=100",
		Targets:    "name,measure,periods,min,penalty\nSupply,cut:volume,2-3,50,1",
	}.Plan(t, "2:thin;3:clearcut", "3:thin")
}

func csvOf(g grid) string {
	var lines []string
	for _, record := range g.records() {
		lines = append(lines, strings.Join(record, ","))
	}
	return strings.Join(lines, "\n")
}

func TestTheTablesHoldThePlansFigures(t *testing.T) {
	p := varied(t)
	testenv.Prints(t, csvOf(periodGrid(p, nil)), `period,year,blocks,area_ha,volume,margin,road_cost,upkeep_cost,net_income,standing_volume,calendar_year
1,0,0,0.00,0.00,0.00,0.00,0.00,0.00,350.00,2030
2,10,1,1.00,20.00,100.00,150.00,50.00,-100.00,390.00,2040
3,20,2,2.00,115.00,287.50,75.00,50.00,162.50,340.00,2050`)
	testenv.Prints(t, csvOf(treatmentGrid(p, false)), `id,area_ha,road,harvest_period,harvest_year,harvest_volume,harvest_margin,treatment,age,treated_ha,calendar_year
A,1.0000,1,2,10,20.00,100.00,thin,80,1.0000,2040
A,1.0000,1,3,20,90.00,225.00,clearcut,90,1.0000,2050
B,1.0000,2,3,20,25.00,62.50,thin,100,1.0000,2050`)
	testenv.Prints(t, csvOf(legGrid(p)), `id,parent,length_km,cost,build_period,build_cost,calendar_year
1,,0.100,300.00,2,150.00,2040
2,1,0.100,300.00,3,75.00,2050
3,2,0.100,300.00,,,
4,3,0.100,300.00,,,`)
	p.Bounds = &optimize.EstateBounds{Prices: [][][]float64{{{0, 1.5, 0}}}}
	testenv.Prints(t, csvOf(targetGrid(p)), `target,group,period,value,min,max,miss,price,calendar_year
Supply,,1,0.00,,,0.00,0.0000,2030
Supply,,2,20.00,50.00,,30.00,1.5000,2040
Supply,,3,115.00,50.00,,0.00,0.0000,2050`)
	once := projecttest.Row{Blocks: projecttest.Plain(2)}.Plan(t, "", "2")
	testenv.Prints(t, csvOf(treatmentGrid(once, true)),
		"id,area_ha,road,harvest_period,harvest_year,harvest_volume,harvest_margin\n"+
			"A,1.0000,,,,,\nB,1.0000,,2,10,100.00,800.00")
}

func TestEachFeatureIsGivenWhatThePlanDoesWithIt(t *testing.T) {
	var out bytes.Buffer
	var file struct {
		Features []struct{ Properties map[string]json.RawMessage }
	}
	if err := writeGeoJSON(varied(t), &out, Options{}); err != nil || json.Unmarshal(out.Bytes(), &file) != nil {
		t.Fatal(err)
	}
	var got []string
	for _, f := range file.Features {
		var values []string
		for _, name := range strings.Fields("id harvest_period harvest_year calendar_year harvest_volume regime " +
			"total_volume fill " +
			"build_period build_cost carried_volume upkeep_cost") {
			var number float64
			if text := string(f.Properties[name]); text != "null" &&
				json.Unmarshal(f.Properties[name], &number) == nil {
				values = append(values, fmt.Sprintf("%.0f", number))
			} else if text != "" {
				values = append(values, strings.Trim(text, `"`))
			}
		}
		got = append(got, strings.ReplaceAll(strings.Join(values, " "), "null", "-"))
	}
	slices.Sort(got)
	testenv.Prints(t, strings.Join(got, "\n"), `1 2040 2 150 135 75
2 2050 3 75 25 25
3 - - - 0 0
4 - - - 0 0
A 3 20 2050 90 2:thin;3:clearcut 110 red
B - - - - 3:thin 25 #d9d9d9
C - - - - - - #d9d9d9
D - - - - - - #8c8c8c`)
	p := varied(t)
	if both := lineProperties(p, []int{1, 0, 2}); both.Get("build_period") != "2" ||
		!strings.HasPrefix(string(both.Get("build_cost")), "22") {
		t.Errorf("a line of three legs has %v", both)
	}
}

// GDAL applies each rule's filter, as a GIS would.
func TestEachFeatureTakesOneRuleOfItsStyle(t *testing.T) {
	p, path := varied(t), filepath.Join(t.TempDir(), "plan.gpkg")
	if err := Write(p, path, Options{}); err != nil {
		t.Fatal(err)
	}
	blocks := &layer.Layer{Features: []layer.Feature{{Properties: blockProperties(p, 0, true)}}}
	var queries []string
	for name, k := range map[string]look{"blocks": blockLook(p, blocks), "roads": roadLook(p)} {
		for _, r := range k.Rules {
			queries = append(queries, fmt.Sprintf("SELECT id || ' %s %v' AS x FROM %s WHERE %s",
				strings.ReplaceAll(r.Label, ",", ""), r.Pattern, name, r.Filter()))
		}
	}
	out, err := exec.Command(testenv.Tool(t, "ogr2ogr"), "-f", "CSV", "/vsistdout/", path, "-sql",
		strings.Join(queries, " UNION ALL ")+" ORDER BY 1").Output()
	testenv.Prints(t, fmt.Sprint(strings.ReplaceAll(strings.Replace(string(out), "x,\n", "x\n", 1), "\n", "; "), err),
		"x; 1 Period 2 (2040) false; 2 Period 3 (2050) false; 3 Not used true; 4 Not used true; "+
			"A Period 3 (2050) false; B Treated never opened false; C Not cut false; D Reserved true; <nil>")
}

func TestAWorkbookShowsItsNumbersInColumnsThatFitThem(t *testing.T) {
	var out bytes.Buffer
	if err := writeWorkbook(varied(t), &out, Options{}); err != nil {
		t.Fatal(err)
	}
	file, err := excelize.OpenReader(&out)
	if err != nil {
		t.Fatal(err)
	}
	testenv.Prints(t, file.GetSheetList(), "[Summary Periods Blocks Treatments Roads Targets Treatment rules "+
		"Target rules]")
	summary, _ := file.GetRows("Summary")
	for _, want := range []string{
		"[The schedule keeps every rule.]", "[Volume 135 m³]", "[Blocks treated 2 of 4]", "[Left to harvest 3.0 ha]",
		"[Base year 2030]",
		"[Targets targets.csv]", "[Missed wishes] [Supply is missed in period 2, at a penalty of 30.]",
	} {
		if text := strings.ReplaceAll(fmt.Sprint(summary), " ]", "]"); !strings.Contains(text, want) ||
			strings.Contains(text, "Broken rules") {
			t.Errorf("%s is not in %s", want, text)
		}
	}
	blocks, _ := file.GetRows("Blocks")
	testenv.Prints(t, strings.Join(blocks[0][:11], "|")+"\n"+strings.Join(blocks[1][:11], "|"),
		"Block|Area (ha)|Road|First opening: period|First opening: calendar year|First opening: volume (m³)|"+
			"First opening: margin|"+
			"Regime|Total volume (m³)|Total margin|area_ha\nA|1.0000|1|3|2050|90.00|225.00|2:thin;3:clearcut|"+
			"110.00|325.00|1")

	g := grid{rows: 2000}
	g.text("", "Id", func(row int) string { return []string{"a", "森林森林森林"}[row/1990] })
	g.number("", "A long heading here", 0, func(int) float64 { return 7 })
	g.number("", "N", 2, func(int) float64 { return 1234567.891 })
	g.number("", "N", -1, func(int) float64 { return 1.0 / 3 })
	g.text("", "Text", func(int) string { return strings.Repeat("x", 99) })
	widths, _ := newBook("").fit(g)
	testenv.Prints(t, widths, "[15 18 15 15 60]")
	for text, want := range map[string]string{
		"−1,234.50 ha": "-1234.50 2 ha", "2030": "2030 -1 ", "1,000": "1000 0 ", "5%": "5 -1 %", "007": `"007" -1 `,
	} {
		value, decimals, unit := amountIn(text)
		testenv.Prints(t, fmt.Sprintf("%s %d %s", value, decimals, unit), want)
	}
}

func TestASheetOfOnePeriodHasItsOwnFigures(t *testing.T) {
	p := varied(t)
	p.Bounds = &optimize.EstateBounds{Tight: 65, Relaxed: 99}
	page := wholePlan(p)
	testenv.Prints(t, page.Subtitle+". "+page.Verdict,
		"Harvest plan for 3 periods of 10 years from 2030 · 4 ha in 4 blocks. "+
			"The schedule keeps every rule. It is proved to be within 50.00% of the best possible.")
	testenv.Prints(t, len(page.Figures), "9")
	testenv.Prints(t, append(periodFigures(p, 2), headline(page.Figures)[1]),
		"[[Volume cut 20 m³] [Area treated 1.0 ha] [Blocks 1] [Road cost 150] [Road upkeep 50] [Net income -100] "+
			"[Gap, all periods 50.00%]]")
	testenv.Prints(t, periodFigures(p, 1), "[[Volume cut 0 m³] [Area treated 0.0 ha] [Blocks 0] [Net income 0]]")
	testenv.Prints(t, fmt.Sprintf("%s, %.0f", wholePlan(p.Plan(nil)).Subtitle, roomyLabels(p)[1].Room),
		"4 ha in 4 blocks, 90")
}

func TestAComparisonHasARowForEachScenario(t *testing.T) {
	r := projecttest.Row{Blocks: projecttest.Plain(1), Flags: "periods=2"}
	short := project.NamedPlan{Name: "short", Plan: r.Plan(t, "2")}
	r.Flags = ""
	plans := []project.NamedPlan{short, {Name: "long", Plan: r.Plan(t, "3")}}
	path := filepath.Join(t.TempDir(), "all.csv")
	err := WriteComparison(plans, path, Unsolved{"bad", "why"})
	text, _ := os.ReadFile(path)
	testenv.Prints(t, fmt.Sprint(string(text), err),
		"name,feasible,objective,bound,gap,net_income,volume,unevenness,harvestable_area,"+
			"area_treated,blocks_cut,rule: periods,volume_1,volume_2,volume_3,not_solved\n"+
			"short,true,800,,,800,100,100,1,1,1,2,0.00,100.00,,\nlong,true,600,,,600,100,100,1,1,1,3,0.00,0.00,100.00,\nbad,,,,,,,,,,,,,,,why\n<nil>")
	if len(compared(short.Plan, plans)) != 2 || compared(short.Plan, plans[1:])[0].Name != "This plan" ||
		compared(short.Plan, nil) != nil {
		t.Error("a plan must lead the scenarios just when it is not among them")
	}
}
