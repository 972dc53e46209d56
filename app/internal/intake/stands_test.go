package intake_test

import (
	"fmt"
	"strings"
	"testing"

	"greenup/app/internal/project/projecttest"
	"greenup/app/internal/settings"
	"greenup/internal/testkit/testenv"
)

func TestTheLandBaseTakesEachHectareOnce(t *testing.T) {
	blocks := []string{
		`"kind":"lake"`, `"kind":"lake"`, `"kind":"old","harvestable":0.75`,
		`"kind":"a","harvestable":0.5,"reserved_share":0.25`,
		`"kind":"a","lock":"never"`, `"kind":"a","harvestable":0,"lock":"never"`, `"kind":"a"`,
	}
	p, _ := row{Blocks: blocks, Flags: "where=kind!=lake reserve=kind=old"}.Told(t)
	testenv.Says(t, p.LandBase, "{7 [{…lake 2 2}] 5 [{Not harvestable 1.75 3} {Reserved: kind=old 0.75 1} "+
		"{Covered by reserves 0.125 1} {Locked as never 1 1}] 1.375}")
	var stands []string
	for _, s := range p.Stands {
		stands = append(stands, fmt.Sprint(s.Kept, s.Reserved, s.LockedOut))
	}
	testenv.Prints(t, stands[1:], "[0.625 false false 0 true true 0 true false 0 false false]")
}

func TestABlocksValuesAreReadOrItsFaultIsNamed(t *testing.T) {
	for _, c := range []struct{ properties, flags, want string }{
		{`"price":30,"logging_cost":4`, "logging-cost=1", "100 years, 26 a m³"},
		{`"price":null`, "logging-cost=1 haul-cost=20", "100 years, 7 a m³"},
		{`"established":1990`, "base-year=2030", "40 years…"},
		{`"established":"14/03/2001"`, "base-year=2030", "29 years…"},
		{`"established":20010314`, "base-year=2030", "29 years…"},
		{`"established":36526`, "base-year=2030", "30 years…"},
		{`"established":36525`, "base-year=2030", "31 years…"},
		{`"established":0`, "base-year=2030", "100 years…"},
		{`"established":1990`, "", "100 years…"},
		{`"established":2031`, "base-year=2030", "refused: …2031 is after the base year, 2030"},
		{`"established":"long ago"`, "base-year=2030", `refused: …"long ago" is no year`},
		{`"age":null`, "", "refused: …block A…age…--reserve keeps a block standing without such values"},
		{`"age":null,"curve":"oak","lock":"never"`, "", "0 years…"},
		{`"curve":"oak"`, "", `refused: …the curve "oak" is not in…which has fir`},
		{`"first_period":3,"last_period":2`, "", "refused: …3 is after the last period, 2"},
		{`"first_period":3,"lock":3`, "", "100 years…"},
		{`"lock":4`, "", "refused: …period 4 is past the horizon of 3"},
		{`"reserved_share":1.5`, "", "refused: …1.5 is more than the whole…"},
	} {
		p, got := row{Blocks: []string{c.properties}, Flags: c.flags, Grows: true, Roads: true}.Told(t)
		if p != nil {
			got = fmt.Sprintf("%g years, %.0f a m³", p.Stands[0].Age, p.Stands[0].Price)
		}
		testenv.Says(t, c.properties+got, c.properties+c.want)
	}
	for properties, want := range map[string]string{
		`"last_period":3`: "", `"first_period":5`: "", `"lock":"never"`: "",
		`"last_period":4`:               "refused: …block B…volume_4…",
		`"volume_4":1,"first_period":4`: "refused: …block B…margin_4…",
	} {
		const later = `"volume_5":1,"margin_5":1,`
		blocks := []string{later + `"volume_4":1,"margin_4":1`, later + properties}
		_, said := row{Blocks: blocks, Flags: "periods=5"}.Told(t)
		testenv.Says(t, said, want)
	}
	_, said := row{Blocks: projecttest.Plain(1), Flags: "periods=5"}.Told(t)
	testenv.Says(t, said, "refused: …with values for only 3 of 5 periods, use --periods 3 …")
}

func TestEachBlockTakesTheFirstCurveRuleThatFits(t *testing.T) {
	const yields = "yields curve,age,volume|fir,10,10|fir,300,300|oak,10,5|oak,300,90"
	for rules, want := range map[string]string{
		"n > 2,oak|,fir":           "[fir fir oak] …fit 3 of 3 polygons.…",
		"n > 1,fir|n > 2,oak|,oak": `[oak fir fir] …row 3: the filter "n > 2" selects no block…`,
		"n > 1,fir":                "refused: …no curve rule fits block A;…",
		"n > 1,ash|,oak":           `refused: …row 2: the curve "ash" is not in…`,
		"n > 1,|,oak":              "refused: …row 2: it has no curve",
	} {
		p, got := row{Blocks: valued("n", "1 2 3"), Grows: true}.Told(t, yields, "curve-rules where,curve|"+rules)
		if p != nil {
			got = fmt.Sprint([]string{p.Stands[0].Curve, p.Stands[1].Curve, p.Stands[2].Curve}, " ", got, p.Notes)
		}
		testenv.Says(t, got, want)
	}
}

func TestReservesOfPointsTakeTheirBuffers(t *testing.T) {
	blocks := sheet{albers, 11e5, 1e6, 100, `"volume_1":1,"margin_1":1`}.write(t, "blocks")
	nest, den := sheet{albers, 1_100_020, 1_000_070, 0, ""}.write(t, "nest"),
		sheet{albers, 1_100_070, 1_000_070, 0, ""}.write(t, "den")
	bog, heath := sheet{albers, 11e5, 1e6, 40, ""}.write(t, "bog"),
		sheet{albers, 1_100_020, 1e6, 40, ""}.write(t, "heath")
	for buffers, want := range map[string]string{
		"10":       "In bog 0.16; In heath 0.08; In nest, 10 m a side 0.03; In den, 10 m a side 0.03; ",
		"10 20":    "…; In nest, 10 m a side 0.03; In den, 20 m a side 0.13; ",
		"1 1 20 5": "…; In nest, 20 m a side 0.13; In den, 5 m a side 0.01; ",
		"1 2 3":    "--buffer is given 3 times for 4 files…", "": "…nest has lines or points…",
	} {
		set := settings.Settings{settings.Periods: "1"}.WithList(settings.Reserves, []string{bog, heath, nest, den})
		p, err := projecttest.Pose(t, set.WithList(settings.Buffer, strings.Fields(buffers)), blocks)
		if err != nil {
			testenv.Says(t, err, want)
			continue
		}
		got := ""
		for _, d := range p.LandBase.Reserved {
			got += fmt.Sprintf("%s %.2f; ", d.Name, d.Area)
		}
		testenv.Says(t, got, want)
	}
}
