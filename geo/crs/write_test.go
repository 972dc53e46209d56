package crs

import (
	"encoding/hex"
	"fmt"
	"regexp"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
)

// GDAL is given the text alone, with no code to go by, for a few systems of each method, unit and meridian.
func TestGDALProjectsByOurTextAsWeDo(t *testing.T) {
	t.Parallel()
	var questions []question
	var systems []*CRS
	seen := map[string]int{}
	for _, c := range builtIn(t, true) {
		row := rowOf(systemTable, c.Definition)
		kind := fmt.Sprintf("%.4s %.14s %T %g %g", row[0], row[5], c.projection, c.unit, c.datum.meridian)
		if seen[kind]++; seen[kind]%400 == 1 || c.Definition == "ESRI:102485" {
			place, text := somewhereIn(c), &CRS{Definition: hex.EncodeToString([]byte(c.WKT()))}
			questions = append(questions, question{"written", text, orb.Point{wrap(place[0] - c.datum.meridian), place[1]}})
			systems = append(systems, c)
		}
	}
	for i, a := range askGDAL(t, questions) {
		c := systems[i]
		want := unshifted(c).FromLonLat(somewhereIn(c))
		again, err := Parse(c.WKT())
		if err != nil || a.Point == nil {
			t.Errorf("%s is not read: %v: %s", c.Definition, err, c.WKT())
		} else if off := max(planar.Distance(*a.Point, want), planar.Distance(unshifted(again).FromLonLat(somewhereIn(c)), want)); !(off < 0.01) {
			t.Errorf("%s is off by %g: %s", c.Definition, off, c.WKT())
		}
	}
	if again, err := Parse(WGS84.WKT()); err != nil || again.Code != 4326 || !again.Geographic() || len(systems) < 50 {
		t.Errorf("%d systems; WGS 84 is %s: %v", len(systems), WGS84.WKT(), err)
	}
}

func TestOurTextForDegreesAndGradsMeansWhatTheCodeDoes(t *testing.T) {
	codes := regexp.MustCompile(`,AUTHORITY\["EPSG","4\d+"\]`)
	for _, code := range []string{"4269", "4807"} {
		c := mustParse(t, code)
		at := orb.Point{3, 50}
		if again := mustParse(t, codes.ReplaceAllString(c.WKT(), "")); planar.Distance(again.ToLonLat(at), c.ToLonLat(at)) > 1e-7 {
			t.Errorf("%v is %v by the code, and %v by %s", at, c.ToLonLat(at), again.ToLonLat(at), c.WKT())
		}
	}
	for a, want := range map[area]string{{10, 0, 30, 8}: "20 [20 4] 164", {170, 0, -160, 8}: "30 [-175 4] 0"} {
		if got := fmt.Sprint(a.width(), a.centre(), a.beyond(orb.Point{-166, 4})); got != want {
			t.Errorf("%v has the width, centre and distance %s", a, got)
		}
	}
}
