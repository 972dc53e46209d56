package table

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"greenup/internal/testkit/testenv"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

const long = "curve,age,volume\nÉpicéa,20,50.5\nÉpicéa,60,1250\n7,40,80\n"

func curves(data string) (map[string]Curve, error) {
	y, err := yields(data)
	if err != nil {
		return nil, err
	}
	return y.Volume, nil
}

func yields(data string) (*Yields, error) {
	b := &book{file: "y.csv"}
	if err := b.parse([]byte(data), nil); err != nil {
		return nil, err
	}
	return b.yields("")
}

func workbook(t *testing.T) string {
	book := excelize.NewFile()
	for cell, row := range map[string][]string{"A1": {"Yields"}, "A3": {"curve", "age", "volume"}} {
		if err := book.SetSheetRow("Sheet1", cell, &row); err != nil {
			t.Fatal(err)
		}
	}
	for i, p := range []struct {
		name string
		row  []float64
	}{{"Épicéa", []float64{20, 50.5}}, {"Épicéa", []float64{60, 1250}}, {"7", []float64{40, 80}}} {
		if book.SetCellStr("Sheet1", fmt.Sprint("A", i+4), p.name) != nil || book.SetSheetRow("Sheet1", fmt.Sprint("B", i+4), &p.row) != nil {
			t.Fatal("cannot fill the workbook")
		}
	}
	data, err := book.WriteToBuffer()
	if err != nil {
		t.Fatal(err)
	}
	return data.String()
}

// sheets makes a workbook of names and CSV texts in turn. A sheet called "hidden" is, and a cell that begins with = is a formula with no value.
func sheets(tb testing.TB, namesAndTexts ...string) string {
	book := excelize.NewFile()
	var err error
	for i := 0; i < len(namesAndTexts); i += 2 {
		name := namesAndTexts[i]
		place, _ := book.NewSheet(name)
		book.SetActiveSheet(place)
		for r, line := range strings.Split(namesAndTexts[i+1], "\n") {
			for c, text := range strings.Split(line, ",") {
				cell, _ := excelize.CoordinatesToCellName(c+1, r+1)
				switch above, _ := excelize.CoordinatesToCellName(c+1, r); {
				case strings.HasPrefix(text, "="):
					err = errors.Join(err, book.SetCellFormula(name, cell, text[1:]))
				case text == "":
					err = errors.Join(err, book.MergeCell(name, above, cell))
				default:
					err = errors.Join(err, book.SetCellDefault(name, cell, text))
				}
			}
		}
	}
	err = errors.Join(err, book.DeleteSheet("Sheet1"), book.SetSheetVisible("hidden", false))
	data, _ := book.WriteToBuffer()
	if err != nil {
		tb.Fatal(err)
	}
	return data.String()
}

func TestWhatIsNotUsedIsNamed(t *testing.T) {
	for data, want := range map[string]string{
		long: "[] []",
		"curve,age,vol (total),vol (net)\na,10,5,4\n":            `[y.csv: "vol (total)" is taken for the volume, and not "vol (net)"`,
		"curve,age,volume,merch_vol\na,10,5,4\n":                 `"volume" is taken for the volume, and not "merch_vol"`,
		"curve,20,41-60\na,5,9\n":                                `[y.csv: the column "41-60" is left out`,
		"species,age,volume\na,10,5\na,20,9\nb,10,4\nb,20,8\n":   `[] [y.csv: "species" is taken for the curves' names.]`,
		"age,a,remarks\n10,5,thin\n":                             `[] [y.csv: column 3, "remarks", is no curve.]`,
		"age\ta\n10\t640\n20\t1.100\n":                           "line 3: 1.100 is read as 1100",
		"age;a\n10;4.125\n20;9.250\n":                            "line 2: 4.125 and its like are read as decimals",
		"age\ta\n10\t4.125\n20\t9.250\n":                         "[] []",
		sheets(t, "2024", "age,a\n10,5", "2009", "age,a\n10,4"):  `[y.csv: "2024" is read, and not "2009", with the same heading`,
		sheets(t, "hidden", "age,a\n10,5", "now", "age,a\n10,4"): `[] [y.csv: "now" is read, and not "hidden" (hidden).]`,
		sheets(t, "now", "age,a\n10,5\n20,=NOSUCH(B2)\n30,9"):    "the formulas in B3 are read as blank",
	} {
		y, err := yields(data)
		if err != nil {
			t.Errorf("%.40q: %v", data, err)
		} else if got := fmt.Sprint(y.Warnings, y.Notes); !strings.Contains(got, want) {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestAPathPicksASheetOrTable(t *testing.T) {
	folder := t.TempDir()
	book, plain, database := filepath.Join(folder, "b.xlsx"), filepath.Join(folder, "ages.csv"), filepath.Join(folder, "d.gpkg")
	if os.WriteFile(book, []byte(sheets(t, "hidden", "id,age\n4.0999999999999996,80", "now", "id,age\n1,2")), 0o600) != nil ||
		os.WriteFile(plain, []byte("id,age\n4.1,80\n"), 0o600) != nil {
		t.Fatal("cannot write the tables")
	}
	for _, args := range [][]string{{database, plain}, {filepath.Join(folder, "ages.dbf"), plain}} {
		if out, err := exec.Command(testenv.Tool(t, "ogr2ogr"), args...).CombinedOutput(); err != nil {
			t.Fatalf("%v: %s", err, out)
		}
	}
	for _, path := range []string{book + ":Hidden", database, database + ":ages", filepath.Join(folder, "ages.dbf")} {
		if got, err := Read(path); err != nil || fmt.Sprint(got.Columns, got.Rows[0].Cells, len(got.Rows)) != "[id age] [4.1 80] 1" {
			t.Errorf("%s: %+v, %v", path, got, err)
		}
	}
	if _, err := Read(book + ":then"); !strings.Contains(fmt.Sprint(err), `no sheet or table "then"; it has hidden and now`) {
		t.Error(err)
	}
}

func TestEveryFormGivesTheSameCurves(t *testing.T) {
	want := map[string]Curve{"Épicéa": {{20, 50.5}, {60, 1250}}, "7": {{40, 80}}}
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(long)
	legacy, _ := charmap.Windows1252.NewEncoder().String(long)
	for name, data := range map[string]string{
		"clean": long, "mark and CRLF": "\uFEFF" + strings.ReplaceAll(long, "\n", "\r\n"), "UTF-16": utf16, "Windows-1252": legacy,
		"tabs":               strings.ReplaceAll(long, ",", "\t"),
		"semicolons":         "Curve;Age;Volume (m³/ha)\nÉpicéa;20;50,5\nÉpicéa;60;1.250\n7;40;80\n",
		"thousands":          strings.Replace(long, "1250", `"1,250"`, 1),
		"title, gaps, extra": "Yields 2026,,,\n\nnote,curve_id,x,y\na,7.0,40,80\n,,,\nb,Épicéa,60,1250\nc,Épicéa,20,50.5\n",
		"column per curve":   "age,Épicéa,7\n20,50.5,\n40,,80\n60,1250,NA\n",
		"column per age":     "curve,20,40,60\nÉpicéa,50.5,,1250\n7,,80,\n",
		"workbook":           workbook(t),
		"units under names":  "curve,age,volume\n-,(yr),m³/ha\n" + long[17:],
		"names given once":   "curve,age,volume\nÉpicéa,20,50.5\n,60,1250\n7,40,80\nSource: our own plots\n",
		"dashes for units":   "curve,age,volume\n,-,-\n" + long[17:],
		"odd units":          "curve,age,volume\nname,years,solid m3 over bark\n" + long[17:],
		"side by side":       "Épicéa,,,7\nage,volume,,age,volume\n20,50.5,,40,80\n60,1250\n",
		"each with its ages": "age,Épicéa,age,7\n20,５０．５,40,80\n60,1250\n",
		"heading repeated":   strings.Replace(long, "7,40", "curve,age,volume\n7,40", 1),
		"stacked":            "Curve: Épicéa\nage,volume\n20,50.5\n60,1250\n\nCurve: 7\nAge,Volume\n40,80\n",
		"stacked and wide":   "age,Épicéa\n20,50.5\n60,1250\nage,7\n40,80\n",
		"remarks and dashes": "age,Épicéa (m3/ha),note,7\n20,50.5,thin,-\n40,-,,80\n60+,1250,,-\n",
		"ages in words":      "curve,Age 20,40 yrs,>60,source\nÉpicéa,50.5,,1250,plots\n7,,80,,\n",
		"other headings":     strings.Replace(long, "volume", "net [m3/ha]", 1),
		"sheet for each":     sheets(t, "Read me", "x", "Épicéa", "age,volume\n20,50.5\n60,1250", "7", "age,volume\n40,80"),
		"hidden, formulas":   sheets(t, "hidden", "curve,age,volume\n7,40,1", "now", "curve,age,volume\nÉpicéa,20,50.500000000000007\n,60,=C2*20+240\n7,40,=2*B4"),
	} {
		if got, err := curves(data); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%s: %v, %v", name, got, err)
		}
	}
}

func TestBadTablesNameThePlace(t *testing.T) {
	for data, want := range map[string]string{
		"curve,age,volume\na,10,many\n":       `line 2: column volume: "many" is not a finite number`,
		"curve,age,volume\na,10,-1\n":         "line 2: column volume: -1 is negative",
		"curve,age,volume\na,10,\n":           "line 2: column volume",
		"curve,age,volume\na,10,5\na,10,6\n":  `lines 2 and 3: curve "a" has two yields at age 10`,
		"curve;age;volume\na;10;1,234\n":      "could be 1234 or 1.234",
		"curve,age,volume\na,1,2\na,10,5,5\n": "line 3 has 4 cells",
		"species,height\nfir,30\n":            "under the columns species, height",
		"curve,age,volume\n\"a,10,5\n":        "line 2",
	} {
		if _, err := curves(data); !strings.Contains(fmt.Sprint(err), want) || !strings.Contains(fmt.Sprint(err), "y.csv") {
			t.Errorf("%q: got %v, want %q", data, err, want)
		}
	}
}

func TestCurveAt(t *testing.T) {
	c := Curve{{20, 100}, {60, 300}}
	for age, want := range map[float64]float64{0: 0, 10: 50, 20: 100, 30: 150, 60: 300, 500: 300} {
		if got := c.At(age); got != want {
			t.Errorf("at %g: %g, want %g", age, got, want)
		}
	}
}

func TestCells(t *testing.T) {
	for cell, want := range map[string]float64{" 12 ": 12, "12,5": 12.5, "1,234.5": 1234.5, "1.234,5": 1234.5, "1 234,5": 1234.5, "0,125": 0.125, "−3": -3} {
		if got, err := Number(cell); err != nil || got != want {
			t.Errorf("%q is %g, %v", cell, got, err)
		}
	}
	for _, cell := range []string{"NaN", "Inf", "1e999", "0x10", "1_0", "1,2,3", ""} {
		if v, err := Number(cell); err == nil {
			t.Errorf("%q was read as %g", cell, v)
		}
	}
	if Key("7.00") != "7" || Key("007") == "7" || Key("9007199254740993") == Key("9007199254740992") {
		t.Error("ids are not joined as a person would")
	}
	if Escape("=SUM(A1)") != "'=SUM(A1)" || Escape("-5") != "-5" {
		t.Error("formulas and only formulas must be escaped")
	}
}

func FuzzCurves(f *testing.F) {
	f.Add(long)
	f.Add("fir\nage,volume\nyears,m3/ha\n10,5\n\npine\nage,volume\n10,4\n")
	f.Add("age;a;b\n10;1,5;\n")
	f.Add("curve\t10\t20\na\t1\t2\n")
	f.Fuzz(func(t *testing.T, data string) {
		all, err := curves(data)
		for name, c := range all {
			if v := c.At(35); err == nil && !(v >= 0) {
				t.Errorf("curve %q yields %g", name, v)
			}
		}
	})
}
