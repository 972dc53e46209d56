package rulebook

import (
	"bytes"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"greenup/app/internal/settings"
)

func TestASavedTableOpensAsItWas(t *testing.T) {
	grid := [][]string{{"treatment", "where", "age_after", "notes"}, {"=cut()", `"my zone" in ('a,b', c)`, "-5", "two\nlines"}, {"thin", "", "keep", ""}}
	var text bytes.Buffer
	path := filepath.Join(t.TempDir(), "treatments.csv")
	if err := WriteCSV(&text, grid); err != nil || !strings.Contains(text.String(), "'=cut()") {
		t.Fatalf("%v: %s", err, &text)
	}
	if err := os.WriteFile(path, text.Bytes(), 0o600); err != nil {
		t.Fatal(err)
	}
	sheet, err := Treatments.Read(settings.Settings{settings.Treatments: path})
	if err != nil {
		t.Fatal(err)
	}
	held, err := Treatments.Read(sheet.Into(settings.Settings{}))
	if err != nil || !reflect.DeepEqual(held.Grid(), grid) {
		t.Errorf("got %q, %v", held.Grid(), err)
	}
}
