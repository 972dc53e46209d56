package table

import (
	"fmt"
	"reflect"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

const long = "curve,age,volume\nÉpicéa,20,50.5\nÉpicéa,60,1250\n7,40,80\n"

func curves(data string) (map[string]Curve, error) {
	t, err := parse("y.csv", []byte(data), "")
	if err != nil {
		return nil, err
	}
	return t.Curves()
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
