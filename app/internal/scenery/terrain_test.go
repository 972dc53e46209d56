package scenery

import (
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"greenup/geo/crs"
	"greenup/internal/testkit/testenv"
)

func gdal(tb testing.TB, tool string, args ...string) string {
	tb.Helper()
	out, err := exec.Command(testenv.Tool(tb, tool), args...).CombinedOutput()
	if err != nil {
		tb.Fatalf("%s: %v: %s", tool, err, out)
	}
	return strings.TrimSpace(string(out))
}

// utm returns a plane with a forest of so many metres on each side of a point.
func utm(x, y, reach float64) Plane {
	system, _ := crs.Parse("EPSG:32610")
	return Plane{CRS: system, Given: system, Metres: 1, Forest: orb.Point{x, y}.Bound().Pad(reach)}
}

// ground writes a synthetic terrain of 40 by 40 cells, whose corners the options place.
func ground(t *testing.T, height func(x, y int) float64, options string) string {
	text := []byte("ncols 40\nnrows 40\nxllcorner 500000\nyllcorner 5000000\ncellsize 20\n")
	for i := range 40 * 40 {
		text = append(strconv.AppendFloat(text, height(i%40, i/40), 'f', 2, 64), ' ')
	}
	path := filepath.Join(t.TempDir(), "ground.asc")
	if err := os.WriteFile(path, text, 0o600); err != nil {
		t.Fatal(err)
	}
	gdal(t, "gdal_translate", append(strings.Fields(options), path, path+".tif")...)
	return path + ".tif"
}

func countMissing(values []float32) (n int) {
	for _, v := range values {
		if v != v {
			n++
		}
	}
	return n
}

func TestOregonsZerosAreMissingAndItsCellsLieWhereGDALHasThem(t *testing.T) {
	path, at := testenv.Data(t, "data/oregon-stands/elevation.tif"), orb.Point{390000, 4759500}
	terrain, err := OpenTerrain(path, "", utm(at[0], at[1], 300))
	if err != nil {
		t.Fatal(err)
	}
	all, _ := terrain.Elevations(t.Context(), terrain.bounds, 1)
	if n := countMissing(all); n != 657 || len(terrain.Warnings) != 1 || !strings.Contains(terrain.Warnings[0], "657 cells of 0") {
		t.Errorf("%d cells are missing, with the warnings %q", n, terrain.Warnings)
	}
	want, _ := strconv.ParseFloat(gdal(t, "gdallocationinfo", "-valonly", "-l_srs", "EPSG:32610", path, "390000", "4759500"), 64)
	if got, err := terrain.Elevations(t.Context(), terrain.Window(at.Bound()), 1); err != nil || got[0] != float32(want) {
		t.Errorf("the elevation is %v (%v), want %v", got, err, want)
	}
}

func TestMissingCellsAndFeetAreToldFromRealGround(t *testing.T) {
	const metric = "-a_srs EPSG:32610"
	slope := func(x, _ int) float64 { return 100 + 5*float64(x) }
	holed := func(value float64) func(x, y int) float64 {
		return func(x, y int) float64 {
			if x/5 == 2 && y/5 == 3 {
				return value
			}
			return slope(x, y)
		}
	}
	for name, c := range map[string]struct {
		height                 func(x, y int) float64
		options, unit, warning string
		missing                int
		last                   float64
	}{
		"a slope":         {slope, metric, "", "", 0, 295},
		"a hole of 0":     {holed(0), metric, "", "25 cells of 0", 25, 295},
		"a hole of -9999": {holed(-9999), metric, "", "25 cells at an elevation", 25, 295},
		"a stated hole":   {holed(-9999), metric + " -a_nodata -9999", "", "", 25, 295},
		"a steep shore":   {func(x, y int) float64 { return max(0, 14*float64(x+y-30)) }, metric, "", "", 0, 672},
		"a flat at 0":     {func(int, int) float64 { return 0 }, metric, "", "", 0, 0},
		"stated feet":     {slope, metric + "+8228", "", "", 0, 295 * 0.3048},
		"feet by flag":    {slope, metric, "ft", "", 0, 295 * 0.3048},
		"high feet":       {func(x, _ int) float64 { return 8900 + 5*float64(x) }, metric, "", "too high for metres", 0, 9095 * 0.3048},
		"a CRS in feet":   {slope, "-a_srs EPSG:2992 -a_ullr 600000 1300000 900000 1000000", "", "coordinates are in feet", 0, 295 * 0.3048},
		"no CRS":          {slope, "", "", "has no CRS", 0, 295},
	} {
		terrain, err := OpenTerrain(ground(t, c.height, c.options), c.unit, utm(500400, 5000400, 300))
		if err != nil {
			t.Fatal(name, err)
		}
		all, _ := terrain.Elevations(t.Context(), terrain.bounds, 1)
		said := strings.Join(terrain.Warnings, " ")
		if countMissing(all) != c.missing || math.Abs(float64(all[len(all)-1])-c.last) > 0.01 ||
			!strings.Contains(said, c.warning) || c.warning == "" && said != "" {
			t.Errorf("%s: %d missing, the last at %g m, and the warnings %q", name, countMissing(all), all[len(all)-1], said)
		}
	}
}
