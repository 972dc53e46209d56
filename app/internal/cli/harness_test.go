package cli

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"greenup/app/internal/explain"
	"greenup/internal/testkit/testenv"
)

type outcome struct {
	status   int
	out, err string
}

func greenup(t *testing.T, args ...string) outcome {
	t.Helper()
	var out, err bytes.Buffer
	status := Program{Version: "test", Out: &out, Err: &err}.Run(t.Context(), args)
	return outcome{status, out.String(), err.String()}
}

func succeed(t *testing.T, args ...string) outcome {
	t.Helper()
	o := greenup(t, args...)
	if o.status != exitDone {
		t.Fatalf("%q: status %d: %s", args, o.status, o.err)
	}
	return o
}

func decoded[T any](t *testing.T, text string) (value T) {
	t.Helper()
	if err := json.Unmarshal([]byte(text), &value); err != nil {
		t.Fatalf("%v in %s", err, text)
	}
	return value
}

func summary(t *testing.T, args ...string) explain.Summary {
	t.Helper()
	return decoded[explain.Summary](t, succeed(t, append(args, "--json")...).out)
}

func near(a, b, share float64) bool { return math.Abs(a-b) <= share*math.Abs(b) }

func sameFigures(t *testing.T, a, b explain.Summary) {
	t.Helper()
	alike := func(x, y float64) bool { return near(x, y, 1e-7) }
	if a.Blocks != b.Blocks || a.Pairs != b.Pairs || a.Violations != b.Violations || a.Feasible != b.Feasible ||
		!alike(a.Objective, b.Objective) || !alike(a.RoadCost, b.RoadCost) || !slices.EqualFunc(a.Volumes, b.Volumes, alike) {
		t.Errorf("the figures differ:\n%+v\n%+v", a, b)
	}
}

func contains(t *testing.T, text string, wanted ...string) {
	t.Helper()
	for _, want := range wanted {
		if !strings.Contains(text, want) {
			t.Errorf("%q is not in: %.1500s", want, text)
		}
	}
}

func put(t *testing.T, name, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func get(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func feature(properties, kind, coordinates string) string {
	return fmt.Sprintf(`{"type":"Feature","properties":{%s},"geometry":{"type":%q,"coordinates":%s}}`, properties, kind, coordinates)
}

// square is the n-th hectare of a row, in BC Albers.
func square(n int, properties string) string {
	x := 1_100_000 + 100*n
	return feature(properties, "Polygon", fmt.Sprintf("[[[%d,1100000],[%d,1100000],[%d,1100100],[%d,1100100],[%d,1100000]]]", x, x+100, x+100, x, x))
}

// road runs under the squares, from the west edge of one to that of another.
func road(from, to int, properties string) string {
	return feature(properties, "LineString", fmt.Sprintf("[[%d,1099990],[%d,1099990]]", 1_100_000+100*from, 1_100_000+100*to))
}

func forest(t *testing.T, features ...string) string {
	t.Helper()
	return put(t, "forest.geojson", `{"type":"FeatureCollection","crs":{"type":"name","properties":{"name":"EPSG:3005"}},"features":[`+strings.Join(features, ",")+"]}")
}

const values = `"volume_1":100,"volume_2":100,"margin_1":5000,"margin_2":3000`

// small are the flags for a forest with those values.
var small = []string{"--periods", "2", "--greenup", "1", "--flow-tolerance", "off"}

func with(flags []string, args ...string) []string { return append(args, flags...) }

func tsa24(t *testing.T, command, file string, more ...string) []string {
	t.Helper()
	return append([]string{
		command, testenv.Data(t, "data/tsa24/"+file), "--yields", testenv.Data(t, "data/tsa24/curve_points_table.csv"),
		"--field", "curve=curve1", "--field", "harvestable=theme1", "--price", "50", "--logging-cost", "25", "--min-age", "80",
	}, more...)
}

// savedSummary returns the figures that an export was saved with.
func savedSummary(t *testing.T, export string) explain.Summary {
	t.Helper()
	return decoded[struct {
		Greenup struct{ Summary explain.Summary }
	}](t, get(t, export)).Greenup.Summary
}
