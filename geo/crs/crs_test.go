package crs

import (
	"fmt"
	"maps"
	"math"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/geo"
	"github.com/paulmach/orb/planar"

	"greenup/internal/testkit/testenv"
)

func mustParse(t *testing.T, text string) *CRS {
	t.Helper()
	c, err := Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func TestKnownPoints(t *testing.T) {
	for name, p := range map[string][2]orb.Point{
		"urn:ogc:def:crs:EPSG::3005": {{1112711.0041, 1120816.4051}, {-124.230573196, 55.073263587}},
		"epsg:32611":                 {{430000, 5680000}, {-118.003364609, 51.267043864}},
		"32635":                      {{100000, 6700000}, {19.766714043, 60.239081911}},
	} {
		if d := geo.Distance(mustParse(t, name).ToLonLat(p[0]), p[1]); d > 0.001 {
			t.Errorf("%s is %g m off", name, d)
		}
	}
}

// Every code is compared with GDAL, as a code and, for some, in each wording of well-known text.
func TestAgreesWithGDAL(t *testing.T) {
	transform, info := testenv.Tool(t, "gdaltransform"), testenv.Tool(t, "gdalsrsinfo")
	codes := append(slices.Collect(maps.Keys(grids)), 3857, 3395)
	for _, s := range utmSeries {
		if s.ellipsoid.a == wgs84.a {
			codes = append(codes, s.code+s.endZone-s.zone)
		}
	}
	for _, code := range codes {
		t.Run(fmt.Sprint(code), func(t *testing.T) {
			t.Parallel()
			name := fmt.Sprint("EPSG:", code)
			texts := []string{name}
			if slices.Contains([]int{3005, 2927, 2193, 3857, 3395, 3111}, code) {
				for _, format := range []string{"wkt1", "wkt_esri", "wkt2"} {
					out, _ := exec.Command(info, "-o", format, name).Output()
					texts = append(texts, string(out))
				}
			}
			c := mustParse(t, name)
			place := orb.Point{c.meridian + 2.5, 48}
			if c.origin[1] == 1e7 || c.meridian > 100 && c.meridian < 150 {
				place[1] = -38
			}
			// Longitude and latitude on the same ellipsoid, so that GDAL shifts no datum.
			cmd := exec.Command(transform, "-s_srs", "+proj=longlat +ellps=GRS80", "-t_srs", name)
			cmd.Stdin = strings.NewReader(fmt.Sprintln(place[0], place[1]))
			out, _ := cmd.Output()
			var want orb.Point
			if _, err := fmt.Sscan(string(out), &want[0], &want[1]); err != nil {
				t.Fatalf("%v in %q", err, out)
			}
			for _, text := range texts {
				c := mustParse(t, text)
				if forth, back := planar.Distance(c.FromLonLat(place), want), geo.Distance(c.ToLonLat(want), place); forth > 0.01 || back > 0.01 {
					t.Errorf("off by %g forth and %g back: %s", forth, back, text)
				}
			}
		})
	}
}

func TestAreaIsOnTheGround(t *testing.T) {
	albers := mustParse(t, "3005")
	square := orb.Ring{{11e5, 11e5}, {11e5 + 100, 11e5}, {11e5 + 100, 11e5 + 100}, {11e5, 11e5 + 100}, {11e5, 11e5}}
	for _, code := range []string{"3005", "4326", "3857", "2285"} {
		c := mustParse(t, code)
		var ring orb.Ring
		for _, p := range square {
			ring = append(ring, c.FromLonLat(albers.ToLonLat(p)))
		}
		if got := c.RingArea(ring); math.Abs(got-1e4) > 0.01 {
			t.Errorf("a hectare in %s has %g m²", code, got)
		}
	}
	across := WGS84.RingArea(orb.Ring{{179.99, 0}, {-179.99, 0}, {-179.99, 0.01}, {179.99, 0}})
	if beside := WGS84.RingArea(orb.Ring{{0, 0}, {0.02, 0}, {0.02, 0.01}, {0, 0}}); math.Abs(across-beside) > 0.01 {
		t.Errorf("%g m² across 180°, %g elsewhere", across, beside)
	}
}

func FuzzParse(f *testing.F) {
	f.Add(Local(10).Definition)
	f.Add("EPSG:3005")
	f.Add(`PROJCS["x",GEOGCS["y",DATUM["z",SPHEROID["s",6378137,298.2]]],PROJECTION["Albers"],PARAMETER["standard_parallel_1",50]]`)
	f.Fuzz(func(t *testing.T, text string) {
		if c, err := Parse(text); err == nil {
			c.FromLonLat(c.ToLonLat(orb.Point{1, 2}))
			mustParse(t, c.Definition)
		}
	})
}
