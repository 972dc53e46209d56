package cli

import (
	"encoding/csv"
	"encoding/xml"
	"fmt"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"greenup/canvas"
	"greenup/internal/testkit/testenv"
)

func judge(t *testing.T, program string, args ...string) string {
	t.Helper()
	var complaints strings.Builder
	cmd := exec.Command(program, args...)
	cmd.Stderr = &complaints
	out, err := cmd.Output()
	if err != nil || complaints.Len() > 0 {
		t.Fatalf("%s: %v: %s%s", program, err, out, &complaints)
	}
	return string(out)
}

func records(t *testing.T, text string) [][]string {
	t.Helper()
	rows, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	return rows
}

// query returns GDAL's answer, without its heading.
func query(t *testing.T, file, sql string) [][]string {
	t.Helper()
	return records(t, judge(t, testenv.Tool(t, "ogr2ogr"), "-f", "CSV", "/vsistdout/", file, "-sql", sql))[1:]
}

func numberIn(text string) float64 {
	v, _ := strconv.ParseFloat(text, 64)
	return v
}

func TestAGeoPackageHoldsThePlanStyledAndOpensAgain(t *testing.T) {
	t.Parallel()
	path := filepath.Join(t.TempDir(), "plan.gpkg")
	solved := summary(t, tsa24(t, "solve", "stands.shp", "--iterations", "2000", "--periods", "3", "--where", "age > 10", "-o", path)...)
	again := succeed(t, "check", path)
	sameFigures(t, summary(t, "check", path), solved)
	if contains(t, again.out, "Gap"); strings.Contains(again.err, "warning") || strings.Contains(again.err, "is not used") {
		t.Error(again.err)
	}
	judge(t, testenv.GDALPython(t), "-m", "osgeo_utils.samples.validate_gpkg", "-k", "--extra", "--warning-as-error", path)
	source := judge(t, testenv.Tool(t, "ogrinfo"), "-so", "-al", testenv.Data(t, "data/tsa24/stands.shp"))
	report := judge(t, testenv.Tool(t, "ogrinfo"), "-so", "-nomd", path, "blocks")
	contains(t, report, "Feature Count: 190", "BC Albers", "harvest_period: Integer", "harvest_volume: Real", "age: Integer", "area: Real",
		regexp.MustCompile(`Extent: .*`).FindAllString(source, 1)[0])

	var style struct {
		Rules []struct {
			Label  string `xml:"label,attr"`
			Filter string `xml:"filter,attr"`
		} `xml:"renderer-v2>rules>rule"`
	}
	documents := query(t, path, "SELECT styleQML, styleSLD FROM layer_styles WHERE f_table_name = 'blocks' AND useAsDefault")[0]
	if err := xml.Unmarshal([]byte(documents[0]), &style); err != nil || xml.Unmarshal([]byte(documents[1]), new(struct{})) != nil {
		t.Fatalf("%v in %s", err, documents)
	}
	var counts []string
	for _, r := range style.Rules {
		counts = append(counts, fmt.Sprintf("SELECT '%s', COUNT(*), TOTAL(harvest_volume) FROM blocks WHERE %s", r.Label, r.Filter))
	}
	drawn, classes := 0.0, query(t, path, strings.Join(counts, " UNION ALL "))
	for _, class := range classes {
		drawn += numberIn(class[1])
	}
	if drawn != 190 || len(classes) != 6 {
		t.Errorf("the style's rules do not take each polygon once: %v", classes)
	}
	for i, row := range query(t, path, "SELECT period, volume FROM periods") {
		c := canvas.PeriodColour(i+1, 3)
		for _, document := range documents {
			contains(t, document, fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B))
		}
		if !near(numberIn(row[1]), solved.Volumes[i], 1e-9) || !near(numberIn(classes[i][2]), solved.Volumes[i], 1e-9) {
			t.Errorf("%v and %v do not cut %g", row, classes[i], solved.Volumes[i])
		}
	}
}

func TestAGeoPackageOfAnExportIsInTheBlocksFirstCRS(t *testing.T) {
	t.Parallel()
	source := forest(t, square(0, values+`,"id":"a","road":"r","Harvest_Period":"mine"`), square(1, values+`,"id":"b","road":"r"`),
		road(0, 2, `"id":"r","cost":100,"parent":null`), feature(`"name":"mill"`, "Point", "[1100000,1099990]"))
	export, path := filepath.Join(t.TempDir(), "plan.geojson"), filepath.Join(t.TempDir(), "plan.gpkg")
	solved := summary(t, with(small, "solve", source, "--iterations", "100", "--mill", "1100200,1099980", "-o", export)...)
	succeed(t, "check", export, "-o", path)
	sameFigures(t, summary(t, "check", path), solved)
	got := query(t, path, `SELECT id, Harvest_Period_2, ROUND(ST_MinX(geom)) FROM blocks
		UNION ALL SELECT id, build_cost, build_period FROM roads UNION ALL SELECT name, '', ROUND(ST_MinY(geom)) FROM mills`)
	if want := "[[a mine 1100000] [b  1100100] [r 100.0 1] [mill  1099990] [  1099980]]"; fmt.Sprint(got) != want {
		t.Errorf("got %v, want %s", got, want)
	}
	contains(t, greenup(t, "check", path, "-o", path).err, "is an input")
	contains(t, greenup(t, "check", export, "-o", strings.TrimSuffix(put(t, "open.gpkg-wal", "edits"), "-wal")).err, "close it in your GIS")
}

func workbook(t *testing.T, path string) (*excelize.File, func(sheet string) [][]string) {
	t.Helper()
	book, err := excelize.OpenFile(path)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { book.Close() })
	return book, func(sheet string) [][]string {
		rows, err := book.GetRows(sheet, excelize.Options{RawCellValue: true})
		if err != nil {
			t.Fatal(err)
		}
		return rows
	}
}

func TestAWorkbookKeepsNumbersAsNumbersAndTextAsText(t *testing.T) {
	t.Parallel()
	source := forest(t, square(0, values+`,"id":"007","road":"=r","=note":"=1+1","key":12345678901234567`),
		square(1, values+`,"id":"+b","road":"=r","=note":"<b>&"`), road(0, 2, `"id":"=r","cost":1234.5,"parent":null`), feature("", "Point", "[1100000,1099990]"))
	path := filepath.Join(t.TempDir(), "plan.xlsx")
	solved := summary(t, with(small, "solve", source, "--iterations", "100", "--base-year", "2030", "-o", path)...)
	book, rows := workbook(t, path)
	if names := book.GetSheetList(); !slices.Equal(names, []string{"Summary", "Periods", "Blocks", "Treatments", "Roads"}) {
		t.Errorf("the sheets are %v", names)
	}
	// GDAL says what type each cell has.
	contains(t, judge(t, testenv.Tool(t, "ogrinfo"), "-al", "--config", "OGR_XLSX_HEADERS", "FORCE", path, "Blocks", "Roads"),
		"Block (String) = 007", "Block (String) = +b", "=note (String) = =1+1", "=note (String) = <b>&", "key (String) = 12345678901234567",
		"Volume (m³) (Integer) = 100", "Leg (String) = =r", "Cost (Real) = 1234.5", "Length (km) (Real) = 0.2", "Calendar year (Integer) = 2030")
	income := 0.0
	for _, row := range rows("Periods")[1:] {
		income += numberIn(row[slices.Index(rows("Periods")[0], "Net income")])
	}
	shown, _ := book.GetCellValue("Roads", "D2")
	panes, _ := book.GetPanes("Blocks")
	if !near(income, solved.NetIncome, 1e-12) || shown != "1,234.50" || !panes.Freeze || panes.YSplit != 1 {
		t.Errorf("the income is %g, not %g; a cost shows as %s; the panes are %+v", income, solved.NetIncome, shown, panes)
	}
	contains(t, fmt.Sprint(rows("Summary")), "[Volume 200 m³]", "[Blocks cut 2 of 2]", "[Gap 0 %]", "[Total area 2 ha]", "[Periods 2", "keeps every rule")
}

func TestAModelWithNoMapHasAWorkbookOfItsAccounts(t *testing.T) {
	t.Parallel()
	model, path := realModel(t, "tsa24-clipped/tsa24_clipped.pri"), filepath.Join(t.TempDir(), "plan.xlsx")
	replayed := figuresOf(t, "check", model, realModel(t, "tsa24-clipped/tsa24_clipped.seq"), "-o", path)
	_, rows := workbook(t, path)
	accounts := rows("Accounts")[1:]
	for _, row := range accounts {
		for i, want := range replayed.Accounts[row[0]] {
			if !near(numberIn(row[1+i]), want, 1e-12) {
				t.Errorf("%s is %s in period %d, not %g", row[0], row[1+i], i+1, want)
			}
		}
	}
	if heading := rows("Periods")[0]; len(accounts) == 0 || len(accounts) != len(replayed.Accounts) || slices.Contains(heading, "Margin") {
		t.Errorf("%d accounts of %d, and periods of %v", len(accounts), len(replayed.Accounts), heading)
	}
	contains(t, greenup(t, "solve", model, "-o", path+".gpkg").err, "map")
}

func TestASheetSaysWhatThePlanIsAndWhatIsProved(t *testing.T) {
	t.Parallel()
	export, path := filepath.Join(t.TempDir(), "plan.geojson"), filepath.Join(t.TempDir(), "plan.pdf")
	read := func() (info, text string) {
		return judge(t, testenv.Tool(t, "pdfinfo"), path), strings.Join(strings.Fields(judge(t, testenv.Tool(t, "pdftotext"), "-raw", path, "-")), " ")
	}
	source := forest(t, square(0, values+`,"id":"north"`), square(1, values+`,"id":"south"`))
	succeed(t, with(small, "solve", source, "--iterations", "100", "--base-year", "2030", "-o", export, "-o", path, "--credit", "Data: ours.")...)
	info, text := read()
	contains(t, info, "Pages:           1", "841.89 x 595.28 pts (A4)", "Title:           forest")
	contains(t, text, "2 periods of 10 years from 2030", time.Now().Format("2006"), "Net income 8,000", "Gap 0.00%", "keeps every rule", "Scale 1:1,000",
		"north", "south", "Harvest year", "1,100,000", "NAD83 / BC Albers (EPSG:3005), in metres", "true on A4", "Data: ours.")

	succeed(t, "render", export, "--by-period", "--paper", "tabloid", "--orientation", "portrait", "--title", "Mine (draft)", "-o", path)
	info, text = read()
	contains(t, info, "Pages:           2", "792 x 1224 pts")
	contains(t, text, "Mine (draft) Period 1 (2030)", "Mine (draft) Period 2 (2040)", "Net income 5,000", "Net income 3,000", "all periods 8,000")

	both := forest(t, square(0, values+`,"harvest_period":1`), square(1, values+`,"harvest_period":1`))
	succeed(t, with(small, "render", both, "-o", path)...)
	if _, text = read(); strings.Contains(text, "proved") {
		t.Errorf("an illegal plan is said to be proved: %s", text)
	}
	contains(t, text, "breaks its rules", "Green-up broken")
	for flag, want := range map[string]string{"--paper": "A4, A3", "--orientation": "landscape"} {
		if o := greenup(t, "solve", flag, "B9", "-o", path); o.status != exitUsage || !strings.Contains(o.err, want) {
			t.Errorf("%s: %+v", flag, o)
		}
	}
}
