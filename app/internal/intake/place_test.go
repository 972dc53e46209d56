package intake_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"greenup/app/internal/intake"
	"greenup/app/internal/project/projecttest"
	"greenup/internal/testkit/testenv"
)

// A sheet is a file of one feature: a square of some size, or else a point.
type sheet struct {
	crs        string
	x, y, size float64
	properties string
}

func (s sheet) write(t *testing.T, name string) string {
	geometry := fmt.Sprintf(`"Point","coordinates":[%f,%f]`, s.x, s.y)
	if s.size > 0 {
		geometry = fmt.Sprintf(`"Polygon","coordinates":[[[%f,%f],[%f,%[2]f],[%[3]f,%f],[%[1]f,%[4]f],[%[1]f,%[2]f]]]`,
			s.x, s.y, s.x+s.size, s.y+s.size)
	}
	declared := ""
	if s.crs != "" {
		declared = fmt.Sprintf(`"crs":{"type":"name","properties":{"name":%q}},`, s.crs)
	}
	path := filepath.Join(t.TempDir(), name+".geojson")
	feature := fmt.Sprintf(`{"type":"Feature","properties":{%s},"geometry":{"type":%s}}`, s.properties, geometry)
	text := fmt.Sprintf(`{"type":"FeatureCollection",%s"features":[%s]}`, declared, feature)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// surveyed returns the forest of some files, with all that was said of them.
func surveyed(t *testing.T, flags map[string]string, files ...string) (*intake.Forest, string) {
	t.Helper()
	sources, err := intake.Read(t.Context(), files, "")
	if err != nil {
		t.Fatal(err)
	}
	f, err := intake.Survey(t.Context(), sources, projecttest.Flags(flags), intake.Unreported)
	if err != nil {
		return nil, "refused: " + err.Error()
	}
	return f, strings.Join(append(intake.Texts(f.Warnings), f.Notes...), " ")
}

const (
	albers, utm, degrees = "EPSG:3005", "EPSG:32610", "EPSG:4326"
	site                 = `LOCAL_CS["Site",UNIT["foot",0.3048]]`
)

func TestALayersCRSIsTheOneThatItsCoordinatesFit(t *testing.T) {
	for _, c := range []struct {
		sheet
		flag, name string
		hectares   float64
		says       string
	}{
		{sheet{albers, 11e5, 1e6, 100, ""}, "3005", "BC Albers", 1, ""},
		{sheet{albers, 11e5, 1e6, 100, ""}, utm, "BC Albers", 1, "--crs does not apply"},
		{sheet{"", 5e5, 55e5, 100, ""}, utm, "UTM zone 10N", 1, ""},
		{sheet{"", -123, 60, 0.001, ""}, "", "WGS 84", 0.622, ""},
		{sheet{"", -123, 60, 0.001, ""}, utm, "WGS 84", 0.622, ""},
		{sheet{"", -123, 60, 0.001, ""}, "4269", "NAD83", 0.622, ""},
		{sheet{"", 60, -123, 0.001, ""}, "", "WGS 84", 0.622, "axes swapped"},
		{sheet{"EPSG:4269", 60, -123, 0.001, ""}, "", "NAD83", 0.622, "no latitude is beyond 90"},
		{sheet{"EPSG:2193", 55e5, 16e5, 100, ""}, "", "New Zealand", 1, "only then does it lie where"},
		{sheet{degrees, 5e5, 55e5, 100, ""}, utm, "UTM zone 10N", 1, ""},
		{sheet{degrees, 5e5, 55e5, 100, ""}, "", "", 0, "cannot be in WGS 84 as it declares"},
		{sheet{"", 5e5, 55e5, 100, ""}, degrees, "", 0, "which --crs names"},
		{sheet{"", -2e9, 0, 100, ""}, "", "", 0, "beyond the limit"},
		{sheet{"EPSG:3857", 3e8, 0, 100, ""}, "", "", 0, "as it declares"},
		{sheet{"EPSG:999999", -123, 60, 0.001, ""}, "", "WGS 84", 0.622, "taken for WGS 84 degrees"},
		{sheet{"EPSG:999999", 5e5, 55e5, 100, ""}, "", "unknown", 1, "999999"},
		{sheet{"", 10, 20, 10, ""}, "", "unknown", 0.01, "taken for metres"},
		{sheet{site, 5e5, 55e5, 1000, ""}, "", "unknown", 9.290, "taken for feet"},
		{sheet{`LOCAL_CS["Site",UNIT["chain",20]]`, 500, 500, 5, ""}, "", "unknown", 1, "units of 20 m"},
		{sheet{"EPSG:2285", 2e6, 5e5, 1000, ""}, "", "Washington North", 9.291, ""},
		{sheet{"EPSG:4267", -122, 44, 0.001, ""}, "", "NAD27", 0.891, "good to about 7 m"},
	} {
		f, said := surveyed(t, map[string]string{"crs": c.flag}, c.write(t, "blocks"))
		if !strings.Contains(said, c.says) || (f == nil) != (c.name == "") ||
			f != nil && (!strings.Contains(f.CRSName(), c.name) || math.Abs(f.Area()/c.hectares-1) > 0.002 ||
				c.says == "" && f.Warnings != nil) {
			t.Errorf("%+v: %s", c, said)
		} else if f != nil {
			b := f.Map.Bound()
			if drawn := (b.Right() - b.Left()) * (b.Top() - b.Bottom()) / 1e4; math.Abs(drawn/c.hectares-1) > 0.04 {
				t.Errorf("%+v is drawn as %g ha", c, drawn)
			}
		}
	}
}

func TestASecondLayerIsLinedUpWithTheBlocksOrRefused(t *testing.T) {
	inUTM, inDegrees, unplaced := sheet{utm, 5e5, 55e5, 100, ""}, sheet{"", 25, 62, 0.001, ""},
		sheet{site, 5e5, 55e5, 100, ""}
	for _, c := range []struct {
		blocks, mill sheet
		at, says     string
	}{
		{inUTM, sheet{x: 500_050, y: 5_500_020}, "500050, 5500020", "taken to be in WGS 84 / UTM zone 10N, like"},
		{
			sheet{"", 5e5, 55e5, 100, ""}, sheet{crs: utm, x: 500_050, y: 5_500_020}, "500050, 5500020",
			"blocks.geojson has no usable CRS",
		},
		{inUTM, sheet{x: -123, y: 49.6525429}, "500000, 5500000", ""},
		{inUTM, sheet{x: 900_000, y: 5_500_020}, "", "cannot be lined up"},
		{inDegrees, sheet{x: 500_050, y: 5_500_020}, "", "cannot be lined up"},
		{inDegrees, sheet{x: 62.002, y: 25.003}, "25.00300, 62.00200", "only then does it lie by"},
		{unplaced, sheet{crs: site, x: 500_050, y: 5_500_020}, "500050, 5500020", "taken for feet"},
		{unplaced, sheet{crs: `LOCAL_CS["Site",UNIT["m",1]]`, x: 500_050, y: 5_500_020}, "", "cannot be lined up"},
		{
			unplaced, sheet{crs: `LOCAL_CS["Other",UNIT["foot",0.3048]]`, x: 500_050, y: 5_500_020}, "",
			"cannot be lined up",
		},
	} {
		f, said := surveyed(t, nil, c.blocks.write(t, "blocks"), c.mill.write(t, "mill"))
		if !strings.Contains(said, c.says) || c.says == "" && strings.Contains(said, "swapped") ||
			c.at != "" && (f == nil || f.Coordinates(f.Mills()[0]) != c.at) {
			t.Errorf("%+v: %s", c, said)
		}
	}
	f, said := surveyed(t, nil, sheet{"", 62, 25, 0.001, ""}.write(t, "blocks"),
		sheet{crs: "EPSG:32635", x: 400_000, y: 6_876_000}.write(t, "mill"))
	if !strings.Contains(said, "blocks.geojson is read with its axes swapped") ||
		f.Coordinates(f.Map.Bound().Min)[:3] != "25." {
		t.Error(said)
	}
}

func TestAColumnOfAreasIsReadInTheUnitThatAgreesWithThePolygons(t *testing.T) {
	read := func(properties, units string) string {
		name, _, _ := strings.Cut(properties[1:], `"`)
		file := sheet{albers, 11e5, 1e6, 200, properties + `,"volume_1":1,"margin_1":1`}.write(t, "blocks")
		flags := map[string]string{"field": "area_ha=" + name, "periods": "1", "units": units}
		p, err := projecttest.Pose(t, projecttest.Flags(flags), file)
		if err != nil {
			t.Fatal(err)
		}
		_, unit, _ := strings.Cut(strings.Join(intake.Texts(p.Warnings), " "), "is read as ")
		unit, _, _ = strings.Cut(unit, ",")
		return fmt.Sprintf("%.2f %s", p.Stands[0].Area, unit)
	}
	for properties, want := range map[string]string{
		`"area_ha":3`: "3.00 ", `"area":4.05`: "4.05 ", `"area":40100`: "4.01 square metres",
		`"area":9.9`: "4.01 acres",
		`"acres":5`:  "2.02 ", `"area":0.04`: "4.00 square kilometres", `"area":430000`: "3.99 square feet",
	} {
		testenv.Prints(t, read(properties, ""), want)
	}
	testenv.Prints(t, read(`"area_ha":2`, "us"), "4.94 ")
}

func TestTheGridRoundAMapIsTheBlocksOwnOrDegrees(t *testing.T) {
	for _, c := range []struct {
		sheet
		says  string
		north float64 // degrees
	}{
		{sheet{utm, 7e5, 55e5, 100, ""}, "UTM zone 10N (EPSG:32610), in metres.", -2.11},
		{sheet{"EPSG:2285", 1_640_416, 5e5, 100, ""}, "(EPSG:2285), in feet.", 0},
		{sheet{"", -123, 60, 0.001, ""}, "Longitude and latitude", 0},
		{sheet{site, 5e5, 55e5, 100, ""}, "unknown CRS", 0},
	} {
		f, _ := surveyed(t, nil, c.write(t, "blocks"))
		grid, about := f.Graticule()
		corner := grid.At(f.Map.Bound().Min)
		if !strings.Contains(about, c.says) || math.Abs(grid.North*180/math.Pi-c.north) > 0.01 ||
			grid.Degrees != (c.size < 1) ||
			!corner.Bound().Pad(c.size/100).Contains(orb.Point{c.x, c.y}) {
			t.Errorf("%+v: %s North is %g, and the corner %v", c, about, grid.North, corner)
		}
	}
}
