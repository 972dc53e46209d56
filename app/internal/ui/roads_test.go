package ui

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"
	"github.com/paulmach/orb"
	"gonum.org/v1/gonum/floats"

	"greenup/app/internal/kit/kittest"
	"greenup/app/internal/settings"
	"greenup/internal/testkit/testenv"
)

// roadForest is four squares of 100 m in a row. A road runs from the mill under the first two, and a piece lies apart under the last.
func roadForest(t *testing.T) (b *bench, place func(x, y float64) fyne.Position) {
	feature := func(properties, kind, coordinates string) string {
		return fmt.Sprintf(`{"type":"Feature","properties":{%s},"geometry":{"type":%q,"coordinates":%s}}`, properties, kind, coordinates)
	}
	features := []string{
		feature(``, "Point", `[500000,5600000]`), feature(`"id":"main"`, "LineString", `[[500000,5600000],[500200,5600000]]`),
		feature(`"id":"apart"`, "LineString", `[[500300,5600000],[500400,5600000]]`),
	}
	for x := 500000; x < 500400; x += 100 {
		features = append(features, feature(fmt.Sprintf(`"id":"B%d","volume_1":100,"margin_1":9000`, x%1000/100+1), "Polygon",
			fmt.Sprintf(`[[[%d,5600005],[%d,5600005],[%[2]d,5600100],[%[1]d,5600100]]]`, x, x+100)))
	}
	b = newBench(t, t.TempDir())
	path := filepath.Join(b.dir, "roads.geojson")
	text := `{"type":"FeatureCollection","crs":"EPSG:32611","features":[` + strings.Join(features, ",") + `]}`
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	b.w.open([]string{path}, settings.Settings{settings.Periods: "1", settings.Greenup: "0", settings.RoadCost: "10000", settings.Iterations: "5"})
	b.settle()
	b.w.left.SelectIndex(2)
	mill := b.w.plan().Mills()[0]
	return b, func(x, y float64) fyne.Position { return b.w.area.view.PositionOf(orb.Point{mill[0] + x, mill[1] + y}) }
}

func (b *bench) roadsCost(want float64, pieces int) {
	b.Helper()
	b.settle()
	var cost float64
	for _, leg := range b.w.plan().Roads.Legs {
		cost += leg.Cost
	}
	if math.Abs(cost-want) > 5 || b.w.plan().Pieces() != pieces {
		b.Fatalf("the roads cost %.0f, not %.0f, with %d pieces apart: %s", cost, want, b.w.plan().Pieces(), b.w.status.Text)
	}
}

func TestAPieceOfRoadIsJoinedWithAClick(t *testing.T) {
	b, place := roadForest(t)
	b.roadsCost(2000, 1)
	b.Tap("Join a piece")
	b.settle()
	if marks := b.w.roads.marks(); len(marks) != 2 || !strings.HasPrefix(b.w.roads.all.Text, "Lay 1 link for 1,00") {
		t.Errorf("%d lines are drawn for “%s”", len(marks), b.w.roads.all.Text)
	}
	b.Click(b.w.area.view, place(350, 0), 0)
	b.roadsCost(4000, 0)
	b.Press(fyne.KeyF5)
	if b.settle(); b.w.plan().Treated() != 4 {
		t.Errorf("%d blocks are cut", b.w.plan().Treated())
	}
	b.Tap("Discard my road edits")
	b.roadsCost(2000, 1)
	b.Tap("Join a piece")
	b.settle()
	b.Tap(b.w.roads.all.Text)
	b.roadsCost(4000, 0)
}

func TestALegIsDrawnInspectedMarkedAndDeleted(t *testing.T) {
	b, place := roadForest(t)
	view, leg := b.w.area.view, b.w.leg
	b.Tap("Draw a leg")
	for _, at := range []fyne.Position{place(201, 1), place(200, -30), place(300, -30), place(299, -1)} {
		b.Click(view, at, 0)
	}
	b.Press(fyne.KeyReturn)
	b.roadsCost(4600, 0)
	b.Press(fyne.KeyF5)
	b.settle()

	b.Tap("Inspect a leg")
	b.Click(view, place(250, -30), 0)
	b.settle()
	if got := listed(leg.facts); !strings.Contains(got, "Cost to build 1,60") || !strings.Contains(listed(leg.payers), "B4 (100 m³)") {
		t.Errorf("the leg shows %s, paid by %s", got, listed(leg.payers))
	}
	b.Click(leg.existing, fyne.NewPos(8, 8), 0)
	b.roadsCost(3000, 0)
	again := b.reopened(b.saveAs("plan"))
	again.roadsCost(3000, 0)
	b.Press(fyne.KeyDelete)
	if b.roadsCost(2000, 1); slices.Contains(b.w.side.Items, leg.tab) {
		t.Error("the deleted leg still has its tab")
	}
}

func TestRealStandsGetRoadsOnTheirTerrain(t *testing.T) {
	b := newBench(t, t.TempDir())
	_, _, yields := rawFiles(t, b.dir)
	b.w.open([]string{testenv.Data(t, "data/oregon-stands/test_stands.shp"), yields}, settings.Settings{
		settings.Field: "age=AVERAGE_AG", settings.Price: "60", settings.Iterations: "20",
	}.WithRows(settings.CurveRules, [][]string{{"where", "curve"}, {"", "fir"}}))
	b.settle()
	b.drop(testenv.Data(t, "data/oregon-stands/elevation.tif"))
	b.rule(settings.Propose, "true")
	b.sees("place one with a right click")
	b.RightClick(b.w.area.view, b.at(0))
	b.pick("Place a mill here")
	b.Press(fyne.KeyF5)
	b.settle()
	plan := b.w.plan()
	if !strings.Contains(plan.Roads.Account, "over the terrain") || plan.Evaluation.RoadCost <= 0 || slices.ContainsFunc(b.w.everyBlock(), plan.CutOff) {
		t.Fatal(plan.Roads.Account)
	}
	longest := plan.Road(floats.MaxIdx(plan.Roads.Metres)).Path[0]
	b.w.selectRoadAt(longest[:2].Bound().Center())
	b.settle()
	row := b.w.leg.facts.List[1]
	if grade, _ := strconv.ParseFloat(strings.TrimSuffix(row.Value, "%"), 64); row.Label != "Steepest grade" || grade <= 0 || grade > 12 {
		t.Errorf("the longest leg has %+v", row)
	}
}

func TestAMillIsPlacedInTheImportStep(t *testing.T) {
	b := newBench(t, t.TempDir())
	stands, line, _ := rawFiles(t, b.dir)
	road := filepath.Join(b.dir, "roads.geojson")
	if err := os.Rename(line, road); err != nil {
		t.Fatal(err)
	}
	m := b.w.showImport([]string{stands, road}, nil, nil)
	b.settle()
	b.sees("place one with a right click")
	b.RightClick(m.viewer.view, m.viewer.view.PositionOf(m.viewer.sight.Map.Anchor(1)))
	b.pick("Place a mill here")
	b.settle()
	if got := m.forest.Coordinates(m.forest.Mills()[0]); got != "1100150, 1000050" || len(m.forest.Roads.Legs) == 0 {
		t.Errorf("the mill is at %s, with %d legs", got, len(m.forest.Roads.Legs))
	}
}

func TestNoControlFailsBeforeAForestIsOpen(t *testing.T) {
	b := newBench(t, t.TempDir())
	for _, tabs := range []*container.AppTabs{b.w.left, b.w.side, b.w.drawer.tabs} {
		for i := range tabs.Items {
			tabs.SelectIndex(i)
			for _, button := range kittest.Within[*widget.Button](tabs) {
				b.Click(button, fyne.NewPos(2, 2), 0)
			}
		}
	}
	b.Press(fyne.KeyF5, fyne.KeyEscape, fyne.KeyDelete, fyne.KeyLeft)
	b.RightClick(b.w.area.view, fyne.NewPos(9, 9))
	if b.settle(); b.dialogs() != 0 || b.w.now != nil {
		t.Error(b.Text())
	}
}
