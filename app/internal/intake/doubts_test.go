package intake_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"greenup/app/internal/intake"
	"greenup/app/internal/project/projecttest"
	"greenup/internal/testkit/testenv"
)

type row = projecttest.Row

// valued gives each block its value of a column, in JSON.
func valued(column, values string) (blocks []string) {
	for value := range strings.FieldsSeq(values) {
		blocks = append(blocks, fmt.Sprintf("%q:%s", column, value))
	}
	return blocks
}

// Each doubt is tried on both sides of its edge.
func TestDoubtsAboutTheBlocksNameThemAndNoOthers(t *testing.T) {
	for _, c := range []struct{ column, values, flags, says string }{
		{"age", "1599 1600 2200 90", "min-age=50", "…Ages such as 1600 look like calendar years…[1 2]…"},
		{"age", "90 999 2201 887", "min-age=50", "…An age of 999 looks like a code…[1 2]…"},
		{"age", "0 0 0 0", "", "Every block's age is 0…"},
		{"age", "0 0 0", "", ""},
		{"age", "4 1 2 3", "", "No block's age is over 4, and no curve has any volume before 10.…"},
		{"age", "1 2 3 11", "", ""},
		{"price", "5 0 null", "", "A price of 0 is taken as meant…[1]"},
		{"logging_cost", "0 3", "logging-cost=2", "A logging cost of 0 is taken as meant…[0]"},
		{"logging_cost", "0 3", "", ""},
		{"harvestable", "0 0", "", "Every block's harvestable is 0 or no…"},
		{"harvestable", "0 1 50 0.5", "", "A harvestable above 1 is taken for yes…[2]"},
		{"harvestable", "1 null 0", "", "Taken as harvestable, for want of a value…[1]"},
		{"lock", "null 0 2", "", "A lock of 0 is taken as no lock…[1]"},
		{"net", "1 1 1 1 1.14 1.16 2 0.46", "field=area_ha=net", "The area in net is more than the polygon's…[5 6]"},
		{"net", "1 1 1 1 0.46 0.44", "field=area_ha=net", "The area in net is under half of the polygon's…[5]"},
		{"age_class", "50 60", "field=age=age_class", `The ages under "age_class" are read as years.`},
		{"zone", "1", "haul-cost=1", "There are no roads, so the haul cost comes to nothing."},
	} {
		_, said := row{Blocks: valued(c.column, c.values), Flags: c.flags, Grows: true}.Told(t)
		testenv.Says(t, said, c.says)
	}
	for flags, says := range map[string]string{
		"": "", "price=5": "The price and logging cost apply only…", "logging-cost=5": "The price and logging cost…",
	} {
		_, said := row{Blocks: valued("age", "1950 999"), Flags: flags}.Told(t)
		testenv.Says(t, said, says)
	}
}

func TestDoubtsAboutAYieldTable(t *testing.T) {
	const heading, fir = "yields curve,age,volume|", "fir,10,10|fir,300,300|"
	for _, c := range []struct{ table, flags, says string }{
		{heading + fir + "oak,10,5|oak,20,5000", "", ""},
		{heading + fir + "oak,10,5|oak,20,5001", "", "…yields reach 5,001, more than any forest holds…"},
		{heading + fir + "Fir.,10,5|Fir.,20,9", "", `…"Fir." and "fir" are taken for two curves…`},
		{heading + fir + "oak,10,5|oak,20,9|fri,50,80|bare,0,0|ash,9,9|ash,10,9", "", `…only one yield for "fri", as…`},
		{heading + fir + "oak,10,5", "", ""},
		{heading + "fir,10,900|fir,300,1.25", "", `…curve "fir" falls from 900 to 1.250 at age 300.…`},
		{heading + "fir,10,900|fir,200,9.25|fir,250,800|fir,300,1", "", ""},
		{heading + "fir,10,0|fir,300,0", "", "…every yield is 0.…"},
		{heading + "fir,1,10|fir,40,300", "", "…Most blocks' ages are 100 or more, and the curves end at 40.…"},
		{"yields curve,age,volume (m3/ha)|" + fir, "", ""},
		{"yields curve,age,volume (m3/ha)|" + fir, "units=us", "…converted from hectares to acres…"},
		{"yields curve,age,volume (mbf/acre)|" + fir, "", "…converted from acres to hectares…"},
		{"yields curve,age,volume (mbf/acre)|" + fir, "units=us", ""},
		{"yields curve,age,volume (m3/ha)|" + fir, "volume-unit=cords", "…but --volume-unit calls the volumes cords…"},
	} {
		r := row{Blocks: valued("curve", `"fir" "fir" "fir" "fir"`), Grows: true, Flags: c.flags}
		_, said := r.Told(t, c.table)
		testenv.Says(t, said, c.says)
	}
}

func TestLargeStandsAreSplitUnlessTheyAreLocked(t *testing.T) {
	blocks := valued("lock", `null 2 "never"`)
	p, said := row{Blocks: blocks, Flags: "max-block=0.6"}.Told(t, "neighbours a,b|A,B|B,C")
	testenv.Says(t, said, "Still over --max-block, being locked…: B.")
	testenv.Says(t, p.Notes, "…Split 2 stands of over 0.6 ha into 4 pieces.…")
	testenv.Prints(t, p.IDs, "[A-1 A-2 B C-1 C-2]")
	for b, stand := range p.Stands {
		share := map[bool]float64{true: 1, false: 0.5}[b == 2]
		if math.Abs(stand.Area-share) > 0.01 || math.Abs(stand.Volume[0]-100*share) > 1 {
			t.Errorf("block %d has %g ha and %g m³", b, stand.Area, stand.Volume[0])
		}
	}
	bordering, _ := row{Blocks: blocks, Flags: "max-block=0.6"}.Told(t)
	testenv.Prints(t, p.Problem.Pairs, fmt.Sprint(bordering.Problem.Pairs))
	_, said = row{Blocks: blocks, Flags: "max-block=0.000001"}.Told(t)
	testenv.Says(t, said, "refused: …raise --max-block")
}

func TestRoutingFillsTheBarInOrder(t *testing.T) {
	files := []string{
		sheet{albers, 11e5, 1e6, 100, ""}.write(t, "blocks"), sheet{albers, 1_099_500, 1e6, 0, ""}.write(t, "mill"),
	}
	lake := sheet{albers, 1_099_700, 999_950, 100, ""}.write(t, "lake")
	set := projecttest.Flags(map[string]string{"propose-roads": "true", "avoid": lake})
	var done []float64
	must(intake.Survey(t.Context(), must(intake.Read(t.Context(), files, "")), set, func(step string, share float64) {
		if step == "Routing roads" {
			done = append(done, share)
		}
	}))
	if len(done) < 3 || !slices.IsSorted(done) || done[0] < 0 || done[len(done)-1] < 0.5 || done[len(done)-1] > 1 {
		t.Error(done)
	}
}
