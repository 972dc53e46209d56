package layer

import (
	"archive/zip"
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"greenup/internal/testkit/testenv"
)

const feature = `{"type":"Feature","id":9007199254740993,"properties":{"n":"Érable <b>","v":7.0,"o":{"a":[1,"]"]}},` +
	`"geometry":{"type":"Polygon","coordinates":[[[0,0,1],[0,1,2],[1,1,3],[0,0,1]]]}}`

func written(tb testing.TB, l *Layer, degrees bool) string {
	tb.Helper()
	var out bytes.Buffer
	if err := WriteGeoJSON(&out, l.Members, len(l.Features), func(i int) Placed { return Placed{Feature: l.Features[i], Degrees: degrees} }); err != nil {
		tb.Fatal(err)
	}
	return out.String()
}

func TestFeaturesSurviveEveryForm(t *testing.T) {
	clean := `{"type":"FeatureCollection","features":[` + feature + "," + feature + `]}`
	utf16, _ := unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewEncoder().String(clean)
	legacy, _ := charmap.Windows1252.NewEncoder().String(clean)
	want := "{\"type\":\"FeatureCollection\",\"features\":[\n" + feature + ",\n" + feature + "\n]}\n"
	for name, data := range map[string]string{
		"clean": clean, "mark": "\uFEFF" + clean, "UTF-16": utf16, "Windows-1252": legacy,
		"one a line": feature + "\r\n" + feature + "\r\n", "sequence": "\x1e" + feature + "\n\x1e" + feature,
		"unclosed": strings.ReplaceAll(clean, ",[0,0,1]]]", "]]"), "with M": strings.ReplaceAll(clean, "[0,1,2]", "[0,1,2,null]"),
	} {
		l, err := Parse(t.Context(), "f", []byte(data))
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		if got := written(t, l, false); got != want {
			t.Errorf("%s: %s", name, got)
		}
		if got := written(t, l, true); !strings.Contains(got, "[[[0,0,1],[1,1,3],[0,1,2],[0,0,1]]]") {
			t.Errorf("%s: the ring is not rewound with its heights: %s", name, got)
		}
	}
}

func TestBadGeoJSONNamesThePlace(t *testing.T) {
	deep := strings.Repeat(`{"type":"GeometryCollection","geometries":[`, 40) + strings.Repeat("]}", 40)
	for data, want := range map[string]string{
		"{\n\"type\": \"Feature\",\n  oops}":               "line 3, column 3: broken JSON",
		feature[:60]:                                       "unexpected end",
		strings.Replace(feature, "[0,1,2]", "[null,3]", 1): "feature 1: the coordinates do not fit",
		`{"type":"Topology"}`:                              `"Topology"`,
		"id,age\n":                                         "it is not GeoJSON",
		strings.Repeat("[", 20000):                         "limit of 10,000",
		deep:                                               "limit of 32",
		"[" + strings.Repeat("1,", 29) + "1]":              "30 problems",
	} {
		if _, err := Parse(t.Context(), "f.json", []byte(data)); !strings.Contains(fmt.Sprint(err), want) || !strings.HasPrefix(fmt.Sprint(err), "f.json: ") {
			t.Errorf("%.50q: got %v, want %q", data, err, want)
		}
	}
}

func convert(tb testing.TB, name string, args ...string) string {
	tb.Helper()
	return convertFrom(tb, "testdata/stands.geojson", name, args...)
}

func convertFrom(tb testing.TB, source, name string, args ...string) string {
	tb.Helper()
	path := filepath.Join(tb.TempDir(), name)
	if out, err := exec.Command(testenv.Tool(tb, "ogr2ogr"), append(args, path, source)...).CombinedOutput(); err != nil {
		tb.Fatalf("%v: %s", err, out)
	}
	return path
}

func TestFilesWrittenByGDAL(t *testing.T) {
	for name, args := range map[string][]string{
		"utf8.shp": {"-lco", "ENCODING=UTF-8"}, "latin.shp": nil, "dos.shp": {"-lco", "ENCODING=CP850"},
		"measured.shp": {"-dim", "XYZM"}, "s.shp.zip": nil, "a b#?.gpkg": nil,
	} {
		layers, err := Read(t.Context(), convert(t, name, args...))
		if err != nil || len(layers) != 1 || len(layers[0].Features) != 2 {
			t.Fatalf("%s: %v", name, err)
		}
		f, empty := layers[0].Features[0], layers[0].Features[1]
		if got := fmt.Sprint(f.Properties, empty.Properties); got != `[{name "Érable"} {age 80} {ratio 0.5}] [{name null} {age null} {ratio 2.25}]` {
			t.Errorf("%s: properties %s", name, got)
		}
		polygons := Split(f.Geometry).Polygons
		corner := slices.Index(polygons[0][0], orb.Point{1100100, 1100100})
		if planar.Area(polygons) != 10000-400+5000 || len(f.Z) != 14 || f.Z[corner] != 7 || empty.Geometry != nil || !strings.Contains(layers[0].CRS, "Albers") {
			t.Errorf("%s: %v, heights %v, CRS %s", name, f.Geometry, f.Z, layers[0].CRS)
		}
	}
}

func TestDamagedShapefiles(t *testing.T) {
	for want, damage := range map[string]func(stem string) error{
		".dbf file, which holds the attributes, is missing": func(stem string) error { return os.Remove(stem + ".dbf") },
		"s.shp: it is cut short":                            func(stem string) error { return os.Truncate(stem+".shp", 200) },
		".dbf file: it is cut short":                        func(stem string) error { return os.Truncate(stem+".dbf", 150) },
		`code page "Klingon"`:                               func(stem string) error { return os.WriteFile(stem+".cpg", []byte("Klingon"), 0o600) },
		"over the limit of 2 GB":                            func(stem string) error { return os.Truncate(stem+".shp", 3<<30) },
	} {
		path := convert(t, "s.shp")
		if err := damage(stem(path)); err != nil {
			t.Fatal(err)
		}
		if _, err := Read(t.Context(), path); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestZipThatExpandsTooFarIsRefused(t *testing.T) {
	var data bytes.Buffer
	archive := zip.NewWriter(&data)
	if _, err := archive.CreateRaw(&zip.FileHeader{Name: "s.shp", Method: zip.Deflate, UncompressedSize64: 1 << 30}); err != nil || archive.Close() != nil {
		t.Fatal(err)
	}
	if _, err := parseZip(t.Context(), data.Bytes(), 0); !strings.Contains(fmt.Sprint(err), "200 times its size") {
		t.Error(err)
	}
}

func TestReferenceCasesAreReadOrRefused(t *testing.T) {
	files, _ := filepath.Glob(filepath.Join(testenv.Data(t, "data/geojson-cases"), "*", "*.geojson"))
	if len(files) != 74 {
		t.Fatalf("%d files", len(files))
	}
	for _, file := range files {
		layers, err := Read(t.Context(), file)
		switch {
		case err == nil:
			roundTrip(t, layers[0])
		case !strings.Contains(filepath.Base(filepath.Dir(file)), "invalid"):
			t.Error(err)
		}
	}
}

// roundTrip checks that whatever was read is written as JSON that reads back the same.
func roundTrip(tb testing.TB, l *Layer) {
	tb.Helper()
	first := written(tb, l, false)
	again, err := Parse(context.Background(), l.File, []byte(first))
	if err != nil || !json.Valid([]byte(first)) || written(tb, again, false) != first {
		tb.Fatalf("%v in %s", err, first)
	}
}

func FuzzJSON(f *testing.F) {
	f.Add([]byte(feature))
	f.Add([]byte(`{"type":"FeatureCollection","crs":null,"x":1,"features":[{"type":"GeometryCollection","geometries":[{"type":"MultiPoint","coordinates":[[1,2]]}]}]}`))
	f.Add([]byte(esriCurves))
	f.Fuzz(func(t *testing.T, data []byte) {
		if l, err := Parse(t.Context(), "f", data); err == nil {
			roundTrip(t, l)
		}
	})
}

func FuzzShapefile(f *testing.F) {
	path := convert(f, "s.shp")
	shapes, _ := os.ReadFile(path)
	table, _ := os.ReadFile(stem(path) + ".dbf")
	index, _ := os.ReadFile(stem(path) + ".shx")
	f.Add(shapes, index, table)
	f.Fuzz(func(t *testing.T, shapes, index, table []byte) {
		if l, err := assemble(t.Context(), map[string][]byte{".shp": shapes, ".shx": index, ".dbf": table}); err == nil {
			roundTrip(t, l)
		}
	})
}

func FuzzGeoPackageGeometry(f *testing.F) {
	f.Add(append([]byte("GP\x00\x01\x00\x00\x00\x00\x01\x03\x00\x00\x00\x01\x00\x00\x00\x02\x00\x00\x00"), make([]byte, 32)...))
	f.Add(append([]byte("GP\x00\x01\x00\x00\x00\x00\x01\x09\x00\x00\x00\x01\x00\x00\x00\x01\xf0\x03\x00\x00\x03\x00\x00\x00"), bytes.Repeat([]byte("abcdef0@1"), 8)...))
	f.Fuzz(func(t *testing.T, blob []byte) {
		if features := make([]Feature, 1); features[0].readBlob(blob) == nil {
			roundTrip(t, &Layer{Features: features})
		}
	})
}
