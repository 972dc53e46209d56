package crs

import (
	"errors"
	"fmt"
	"math"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/geo"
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

func TestSpellingsOfACode(t *testing.T) {
	for text, want := range map[string]string{
		"EPSG 25832": "EPSG:25832", "http://www.opengis.net/def/crs/EPSG/0/25832": "EPSG:25832", "urn:ogc:def:crs:EPSG:6.9:25832": "EPSG:25832",
		"http://www.opengis.net/gml/srs/epsg.xml#25832": "EPSG:25832", "EPSG:25832+5941": "EPSG:25832", "5972": "EPSG:25832",
		"ESRI:102100": "EPSG:3857", "urn:ogc:def:crs:EPSG::102001": "ESRI:102001", "CRS:84": "EPSG:4326",
	} {
		if got := mustParse(t, text).Definition; got != want {
			t.Errorf("%s is %s, want %s", text, got, want)
		}
	}
}

func TestAnUnplacedSystemKeepsItsUnit(t *testing.T) {
	for text, want := range map[string]UnplacedError{
		"EPSG:2314":           {"Trinidad 1903 / Trinidad Grid (ftCla)", "Cassini-Soldner", 0.3047972654},
		"+proj=lcc +units=ft": {"+proj=lcc +units=ft", "PROJ or ArcInfo text", 0.3048},
		`LOCAL_CS["Mill site",UNIT["foot",0.3048]]`: {"Mill site", "", 0.3048},
	} {
		_, err := Parse(text)
		if got, ok := errors.AsType[*UnplacedError](err); !ok || *got != want {
			t.Errorf("%s: %#v", text, err)
		}
	}
}

func TestTheShiftSuitsThePlace(t *testing.T) {
	nad27 := mustParse(t, "4267")
	for want, place := range map[string]orb.Point{"NAD27 to WGS 84 (6), 7 m": {-122, 44}, "NAD27 to WGS 84 (7), 12 m": {-150, 62}} {
		near := nad27.Near(place)
		if name, accuracy := near.Shift(); fmt.Sprintf("%s, %g m", name, accuracy) != want || !near.OldDatum {
			t.Errorf("at %v: %s, %g m", place, name, accuracy)
		}
		if d := geo.Distance(near.FromLonLat(near.ToLonLat(place)), place); d > 1e-6 {
			t.Errorf("there and back is %g m off", d)
		}
	}
	if name, _ := mustParse(t, "3005").Shift(); name != "" || !mustParse(t, "2100").OldDatum || mustParse(t, "2953").OldDatum {
		t.Error("NAD83 needs no shift, NAD83(CSRS) a small one, and the Greek datum is far off despite its ellipsoid")
	}
}

// A shift of 100 m along the Earth's axis moves a place on the equator 100 m north.
func TestAShiftInTheTextComesFirst(t *testing.T) {
	const system = `["x",DATUM["OSGB_1936",SPHEROID["s",6378137,298.257223563]%s],UNIT["degree",0.01745329252]]`
	for _, text := range []string{
		"GEOGCS" + fmt.Sprintf(system, ",TOWGS84[0,0,100]"),
		"BOUNDCRS[SOURCECRS[GEOGCRS" + fmt.Sprintf(system, "") + `],TARGETCRS[GEOGCRS["WGS 84"]],ABRIDGEDTRANSFORMATION["t",PARAMETER["Z-axis translation",100]]]`,
	} {
		if p := mustParse(t, text).ToLonLat(orb.Point{10, 0}); math.Abs(p[0]-10) > 1e-9 || math.Abs(p[1]*110574.276-100) > 0.001 {
			t.Errorf("%v from %s", p, text)
		}
	}
	if name, accuracy := mustParse(t, "GEOGCS"+fmt.Sprintf(system, ",TOWGS84[375,-111,431]")).Shift(); name != "OSGB36 to WGS 84 (1)" || accuracy != 21 {
		t.Errorf("a published shift is not known again: %s, %g m", name, accuracy)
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
