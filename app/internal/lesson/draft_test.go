package lesson

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"greenup/app/internal/project/projecttest"
	"greenup/app/internal/settings"
	"greenup/internal/testkit/testenv"
)

func TestALessonsBlocksAreLetteredAsAPageIsRead(t *testing.T) {
	var features []string
	for i, at := range [][2]int{{200, 5}, {0, 110}, {100, 0}, {200, 105}, {0, 8}, {100, 115}} {
		x, y := 1_100_000+at[0], 1_000_050+at[1]
		ring := fmt.Sprintf("[[%d,%d],[%d,%[2]d],[%[3]d,%d],[%[1]d,%[4]d],[%[1]d,%[2]d]]", x, y, x+90, y+90)
		const feature = `{"type":"Feature","properties":{"volume_1":%d,"margin_1":1},"geometry":` +
			`{"type":"Polygon","coordinates":[%s]}}`
		features = append(features, fmt.Sprintf(feature, i, ring))
	}
	path := filepath.Join(t.TempDir(), "grid.geojson")
	text := `{"type":"FeatureCollection","crs":"EPSG:3005","features":[` + strings.Join(features, ",") + "]}"
	same(t, os.WriteFile(path, []byte(text), 0o600), nil)
	p := posed(t, settings.Settings{settings.Periods: "1"}, path)
	testenv.Prints(t, readingOrder(p, []int{0, 1, 2, 3, 4, 5}), "[1 5 3 4 2 0]")
	testenv.Prints(t, []string{letters(0), letters(25), letters(26), letters(27)}, "[A Z AA AB]")
}

func TestALessonSaysItsRulesAndWhatItLeavesOut(t *testing.T) {
	const begins = "A period is 10 years. …may not be treated."
	for _, c := range []struct {
		row         projecttest.Row
		text, notes string
	}{
		{projecttest.Row{}, begins, "[]"},
		{
			projecttest.Row{Flags: "greenup=2"}, begins + " Neighbours must be harvested at least 2 periods apart…bar.",
			"[]",
		},
		{projecttest.Row{Flags: "greenup=1 max-opening=2"}, begins + " …open for 1 period. …may cover 2 ha.", "[]"},
		{projecttest.Row{Targets: "name,measure,max\ncap,cut:area,2\nseen,cut:area,"}, begins, "[…left out: cap.]"},
		{
			projecttest.Row{Roads: true, Flags: "upkeep=1"}, begins + " A road is paid for once…",
			"[The road that all of the blocks need is taken as built. The roads' upkeep is left out.]",
		},
	} {
		c.row.Blocks = projecttest.Plain(4)
		p := c.row.Plan(t).Project
		l, notes, err := Make(t.Context(), p, []int{3, 1}, NewDraft(p))
		if err != nil {
			t.Fatal(err)
		}
		testenv.Says(t, l.Text, c.text)
		testenv.Says(t, notes, c.notes)
		if c.row.Roads && (len(l.Problem.Legs) != 1 || l.Problem.Legs[0].Cost != 600) {
			t.Errorf("the two legs beyond the first block are %+v", l.Problem.Legs)
		}
	}
}
