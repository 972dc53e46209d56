package intake_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestEachLayerIsTakenForWhatItsFieldsAndNameSay(t *testing.T) {
	file := func(x int, name, properties, kind string, count int) string {
		shape := map[string]string{
			"Point": "[%d,1e6]", "LineString": "[[%d,1e6],[1100000,999990]]",
			"Polygon": "[[[%d,1e6],[%[1]d,1000100],[1099000,1e6]]]",
		}[kind]
		features := strings.Repeat(fmt.Sprintf(`,{"type":"Feature","properties":{%s},"geometry":{"type":%q,"coordinates":%s}}`,
			properties, kind, fmt.Sprintf(shape, 1_100_000+100*x)), count)
		path := filepath.Join(t.TempDir(), name+".geojson")
		text := `{"type":"FeatureCollection","crs":"EPSG:3005","features":[` + features[1:] + "]}"
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		return path
	}
	area := func(name, properties string) string { return file(len(name), name, properties, "Polygon", 1) }
	line := func(name, properties string) string { return file(1, name, properties, "LineString", 1) }
	stands, mill := area("a", `"age":1`), file(0, "saw", "", "Point", 1)
	for _, c := range []struct {
		files       []string
		taken, says string
	}{
		{
			[]string{area("zones", `"n":1`), stands}, "zones as context and a as blocks",
			"none of the fields of the stands in",
		},
		{[]string{stands, area("more", `"curve":"x"`)}, "a as blocks and more as blocks", ""},
		{[]string{area("x", `"id":1`), area("north stands", `"n":1`)}, "x as context and north stands as blocks", ""},
		{
			[]string{area("south", `"n":1`), area("north stands", `"n":1`)},
			"south as blocks and north stands as blocks", "",
		},
		{
			[]string{area("lakes", `"n":1`), area("Bear Creek", `"k":1`)}, "lakes as context and Bear Creek as blocks",
			"",
		},
		{
			[]string{stands, mill, line("streams", "")}, "saw as mills and streams as context",
			"not taken for roads; if it holds roads, name the file",
		},
		{[]string{stands, mill, line("streams", `"cost":5`)}, "saw as mills and streams as roads", ""},
		{[]string{stands, mill, line("x", "")}, "saw as mills and x as roads", ""},
		{
			[]string{stands, mill, line("x", ""), line("roads", "")}, "x as roads and roads as roads",
			"x.geojson is taken for roads",
		},
		{[]string{stands, file(0, "x", "", "Point", 6)}, "x as mills", "x.geojson is taken for mills"},
	} {
		_, said := surveyed(t, nil, c.files...)
		if !strings.Contains(said, c.taken+".") || !strings.Contains(said, c.says) ||
			c.says == "" && strings.Contains(said, "is taken for") {
			t.Errorf("want %q and %q in: %s", c.taken, c.says, said)
		}
	}
}
