package export

import (
	"bytes"
	"fmt"
	"testing"

	"github.com/xuri/excelize/v2"
)

func TestATableTooLongForASheetGoesOnInAnother(t *testing.T) {
	g, b := grid{rows: 5}, newBook("")
	g.number("n", "N", 0, func(row int) float64 { return float64(row) })
	b.mostRow = 3
	b.table("Rows", g)
	var data bytes.Buffer
	if err := b.close(&data); err != nil {
		t.Fatal(err)
	}
	read, err := excelize.OpenReader(&data)
	if err != nil {
		t.Fatal(err)
	}
	got := ""
	for _, sheet := range read.GetSheetList() {
		rows, _ := read.GetRows(sheet)
		got += fmt.Sprint(sheet, rows)
	}
	if want := "Rows[[N] [0] [1]]Rows 2[[N] [2] [3]]Rows 3[[N] [4]]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
