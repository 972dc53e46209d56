package cli

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"greenup/app/internal/explain"
	"greenup/internal/testkit/testenv"
)

// woodstockFigures are the reference values of the three real models.
type woodstockFigures map[string]struct {
	Area      float64            `json:"total_area"`
	Standing  []float64          `json:"no_harvest_standing_volume_periods_0_to_10"`
	Inventory []float64          `json:"no_harvest_volinvent_periods_0_to_10"`
	Optima    map[string]figures `json:"further_optima"`
	Replay    map[string]figures `json:"scenario_LP_schedule_replay_periods_1_to_10"`
	Scenarios map[string]struct {
		Periods int
		Optimum float64 `json:"lp_optimum"`
	}
}

// figures are a number or a list of them; a note among them has none.
type figures []float64

func (f *figures) UnmarshalJSON(data []byte) error {
	for _, text := range strings.FieldsFunc(string(data), func(r rune) bool { return strings.ContainsRune("[], \r\n", r) }) {
		if v, err := strconv.ParseFloat(text, 64); err == nil && data[0] != '"' {
			*f = append(*f, v)
		}
	}
	return nil
}

func realModel(t *testing.T, path string) string { return testenv.Data(t, "data/woodstock/"+path) }

func expectedOfWoodstock(t *testing.T) woodstockFigures {
	notes := regexp.MustCompile(`(?m)^ {1,2}"(units|timing|computed_by)": ".*$`)
	return decoded[woodstockFigures](t, notes.ReplaceAllString(get(t, realModel(t, "expected.json")), ""))
}

// figuresOf returns what a command prints, whether or not the plan is legal.
func figuresOf(t *testing.T, args ...string) explain.Summary {
	t.Helper()
	o := greenup(t, append(args, "--json")...)
	if o.status != exitDone && o.status != exitIllegal {
		t.Fatalf("%q: status %d: %s", args, o.status, o.err)
	}
	return decoded[explain.Summary](t, o.out)
}

func sameSeries(t *testing.T, name string, got, want []float64, within float64) {
	t.Helper()
	if len(want) == 0 || !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) <= within }) {
		t.Errorf("%s is %v, not %v", name, got, want)
	}
}

func sameAccounts(t *testing.T, got, want map[string][]float64) {
	t.Helper()
	if len(got) != len(want) || len(want) == 0 {
		t.Errorf("there are %d accounts, not %d", len(got), len(want))
	}
	for name, values := range want {
		sameSeries(t, name, got[name], values, 1e-4)
	}
}

func optimal(t *testing.T, name string, s explain.Summary, want float64) {
	t.Helper()
	if !s.Feasible || math.Abs(s.Objective-want) > 0.011 || math.Abs(*s.Bound-want) > 0.011 {
		t.Errorf("%s: %.3f under a bound of %.3f, legal: %v; the optimum is %.2f", name, s.Objective, *s.Bound, s.Feasible, want)
	}
}

// folderOf writes files, by their paths, into a new folder.
func folderOf(t *testing.T, files map[string]string) string {
	t.Helper()
	dir := t.TempDir()
	for name, text := range files {
		path := filepath.Join(dir, name)
		if err := cmp.Or(os.MkdirAll(filepath.Dir(path), 0o750), os.WriteFile(path, []byte(text), 0o600)); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

// aimed copies one of the two Timber Supply Area models without its primary file, and gives it outputs and an OPTIMIZE section.
func aimed(t *testing.T, name, optimize string) string {
	t.Helper()
	files := map[string]string{"m.run": "*LENGTH 10", "m.opt": optimize, "m.out": `
		*OUTPUT cut
		*SOURCE harvest totvol
		*OUTPUT area
		*SOURCE harvest _AREA
		*OUTPUT stock
		*SOURCE _INVENT totvol`}
	for _, extension := range []string{".lan", ".are", ".yld", ".act", ".trn"} {
		files["m"+extension] = get(t, realModel(t, name+"/"+strings.ReplaceAll(name, "-", "_")+extension))
	}
	return folderOf(t, files)
}

func TestAReplayGivesWoodstocksOwnReport(t *testing.T) {
	want := map[string][]float64{}
	for _, line := range regexp.MustCompile(`(?m)^([a-z_]+) +([\d,.]+)`).FindAllStringSubmatch(get(t, realModel(t, "tsa24-clipped/everything.txt")), -1) {
		v, _ := strconv.ParseFloat(strings.ReplaceAll(line[2], ",", ""), 64)
		want[line[1]] = append(want[line[1]], v)
	}
	got := summary(t, "check", realModel(t, "tsa24-clipped/tsa24_clipped.pri"), "--schedule", realModel(t, "tsa24-clipped/tsa24_clipped.seq"))
	for _, name := range []string{"harvested_area", "harvested_volume", "growing_stock"} {
		sameSeries(t, name, got.Accounts[name], want[name], 0.01)
	}
	twd := figuresOf(t, "check", realModel(t, "twd-land"), "--scenario", "lp", realModel(t, "twd-land/Scenarios/LP/TWD_land._seq"))
	for name, values := range expectedOfWoodstock(t)["twd-land"].Replay {
		if name != "note" {
			sameSeries(t, name, twd.Accounts[name], values, 0.01)
		}
	}
	contains(t, twd.BrokenRules[0], "P2area - 0.6 * P2area[0] >= 0: period 3")
}

func TestRealModelsReachTheirLinearOptima(t *testing.T) {
	expected := expectedOfWoodstock(t)
	const total = "*OBJECTIVE\n_MAX cut 1.._LENGTH\n*CONSTRAINTS\n"
	sections := map[string]string{
		"max_period_1": "*OBJECTIVE\n_MAX cut 1", "max_total": total, "max_total_even": total + "_EVEN(cut) 1..10", "max_total_non_declining": total + "_NDY(cut) 1.._LENGTH",
		"max_total_lowest_at_least_90_percent_of_highest":   total + "_EVEN(cut,10%) 1.._LENGTH",
		"max_total_even_and_closing_stock_at_least_opening": total + "_EVEN(cut) 1..10\nstock - stock[0] >= 0 _LENGTH",
		"max_total_with_100_ha_cut_each_period":             total + "area = 100 1.._LENGTH",
	}
	for _, name := range []string{"tsa24-clipped", "tsa22"} {
		idle := summary(t, "check", aimed(t, name, ""))
		sameSeries(t, name, append(idle.Accounts["stock"], idle.Area), append(expected[name].Standing[1:], expected[name].Area), 0.01)
		for kind, want := range expected[name].Optima {
			if kind != "note" {
				optimal(t, name+" "+kind, summary(t, "solve", aimed(t, name, sections[kind])), want[0])
			}
		}
	}
	optimal(t, "its own", summary(t, "solve", realModel(t, "tsa24-clipped")), 116330.38)
	optimal(t, "by flags", summary(t, "solve", realModel(t, "tsa24-clipped"), "--maximise", "HARVESTED_volume",
		"--targets", put(t, "t.csv", "measure,min,of\nharvested_volume,100%,previous")), expected["tsa24-clipped"].Optima["max_total_non_declining"][0])

	twd := realModel(t, "twd-land/TWD_land.pri")
	sameSeries(t, "volinvent", summary(t, "check", twd, "--periods", "10").Accounts["volinvent"], expected["twd-land"].Inventory[1:], 0.01)
	for name, s := range expected["twd-land"].Scenarios {
		args, seq := []string{twd, "--scenario", name, "--periods", fmt.Sprint(s.Periods)}, filepath.Join(t.TempDir(), "plan.seq")
		solved := summary(t, with(args, "solve", "--write-schedule", seq)...)
		optimal(t, name, solved, s.Optimum)
		sameAccounts(t, summary(t, with(args, "check", "--schedule", seq)...).Accounts, solved.Accounts)
	}
}

func TestAModelIsPlannedOnItsMapAndItsExportOpensAlone(t *testing.T) {
	model, dir := aimed(t, "tsa24-clipped", "*OBJECTIVE\n_MAX cut 1.._LENGTH\n*CONSTRAINTS\n_NDY(cut) 1.._LENGTH"), t.TempDir()
	stands, export, seq, file := testenv.Data(t, "data/tsa24/stands.shp"), filepath.Join(dir, "p.geojson"), filepath.Join(dir, "p.seq"), filepath.Join(dir, "p.greenup")
	o := succeed(t, "solve", model, stands, "--greenup", "2", "--iterations", "300", "-o", export, "-o", file, "--write-schedule", seq, "--json")
	contains(t, o.err, "theme0 as theme1", "curve1 as theme5", "Reading age as years", "the codes of theme 2 differ", "of 37 stands, with an area of 95.48")
	s := decoded[explain.Summary](t, o.out)
	if n := s.NonSpatial; *s.Gap > 0.25 || !slices.IsSorted(s.Accounts["cut"]) || !n.Reached || n.Optimum < *s.Bound-0.01 || !near(*n.Cost, n.Optimum-s.Objective, 1e-9) {
		t.Errorf("%+v, against %+v", s, n)
	}
	sameAccounts(t, summary(t, "check", model, stands, "--schedule", seq).Accounts, s.Accounts)
	sameFigures(t, summary(t, "check", file), s)
	if err := os.RemoveAll(model); err != nil {
		t.Fatal(err)
	}
	again := summary(t, "check", export)
	if sameFigures(t, again, s); again.Bound == nil || *again.Bound != *s.Bound || again.NonSpatial.Optimum != s.NonSpatial.Optimum {
		t.Errorf("the export has lost its proof: %+v", again)
	}
	if base := s.LandBase; base.Reserved[0].Name != "Never operable" || !near(base.Harvestable, 1240.97, 1e-4) {
		t.Errorf("the land base is %+v", base)
	}
	optimal(t, "on the map", summary(t, "solve", realModel(t, "tsa24-clipped"), stands), 118618.41)
	twd := summary(t, "check", realModel(t, "twd-land"), realModel(t, "twd-land/Carte/TWD_land.shp"), "--periods", "10", "-o", export)
	sameSeries(t, "volinvent on the map", twd.Accounts["volinvent"], expectedOfWoodstock(t)["twd-land"].Inventory[1:], 0.01)
	sameAccounts(t, summary(t, "check", export).Accounts, twd.Accounts)
}

// tiny is a model of 100 ha of pine, aged 4, whose volume is 10 for each period of age. Its sections are replaced by any that are given.
func tiny(t *testing.T, changes map[string]string) string {
	t.Helper()
	files := map[string]string{
		"m.run": "*LENGTH 3",
		"m.lan": "*THEME species\npine\nfir\nbare\n*AGGREGATE trees\npine fir\n*THEME site\n1\n2\n3",
		"m.are": "*A pine 1 4 100",
		"m.yld": "*Y pine ?\n_AGE vol\n100 1,000\n*Y fir ?\nvol 1 5 10 15 20",
		"m.act": "*ACTION cut Y\n*OPERABLE cut\ntrees ? _AGE >= 2",
		"m.trn": "*CASE cut\n*SOURCE ? ?\n*TARGET ? ? 100",
		"m.out": "*OUTPUT x\n*SOURCE cut vol\n*OUTPUT stock\n*SOURCE _INVENT vol",
	}
	maps.Copy(files, changes)
	return folderOf(t, files)
}

type sections = map[string]string

func TestEachWoodstockKeywordGivesItsFigure(t *testing.T) {
	const cutHalf, inventory = "pine 1 4 50 cut 1", "*OUTPUT x\n*SOURCE "
	const thin = "*ACTION thin N\n*OPERABLE thin\n? ? _AGE > 0\n*PARTIAL thin\nvol\n"
	for name, c := range map[string]struct {
		sections
		schedule string
		want     []float64 // of x
	}{
		"cut before ageing": {nil, cutHalf + "\nPINE 1 5 50 CUT 2 _EXISTING\npine 1 2 10 0 cut 3 _FUTURE", []float64{2000, 2500, 200}},
		"inventory after":   {sections{"m.out": inventory + "_INVENT vol"}, cutHalf, []float64{3000, 4000, 5000}},
		"areas by age":      {sections{"m.are": "*A pine 1 1 1,000 0\n 5 |3|\n*A PINE 1 1 2 ; more", "m.out": inventory + "_INVENT vol"}, "", []float64{20240, 30310, 40380}},
		"a row wraps, and its last value holds": {
			sections{"m.yld": "*Y ? ?\nvol 6 1 {none\nof this} \n 2", "m.out": inventory + "_INVENT vol"}, "", []float64{0, 100, 200},
		},
		"first match, and override": {sections{
			"m.yld": "*Y pine ?\na 0 1\n*Y ? ?\na 0 2\nb 0 10\n*YC ? 1 _OVERRIDE\nb _MULTIPLY(b,3)\n*YC ? ?\nvol _SUM(a,b,none)", "m.out": inventory + "_INVENT vol",
		}, "", []float64{3100, 3100, 3100}},
		"functions": {sections{"m.yld": "*Y ? ?\n_AGE v w\n0 0 4\n10 100 4\n*YC ? ?\na _SUBTRACT(v,w,1)\nb _DIVIDE(a,5)\nc _RANGE(v,60,70,w,4,4)\nd _SHIFT(v,-2)\n" +
			"vol _EQUATION(b*c + d/10 - 2^2 + _CP)", "m.out": inventory + "_INVENT vol"}, "", []float64{0, 1300, 1700}},
		"time yields": {
			sections{"m.yld": "*YT ? ?\nprice 1 2 3\n*YT ? ?\n_CP d\n1 1\n3 0.5", "m.con": "half 0.5", "m.out": inventory + "_INVENT _AREA * price * d * #HALF + 1"},
			"", []float64{101, 113.5, 76},
		},
		"partial": {sections{"m.act": thin, "m.trn": "*CASE thin\n*SOURCE pine ?\n*TARGET fir ? 100", "m.out": inventory + "thin vol"}, "pine 1 4 10 thin 1", []float64{200, 0, 0}},
		"a split, and a second action on one part of it": {sections{
			"m.act": "*ACTION cut Y\n*OPERABLE cut\npine ? _AGE >= 2\n*ACTION plant Y\n*OPERABLE plant\nbare ? _AGE = 0\n*AGGREGATE work\ncut plant",
			"m.trn": "*CASE cut\n*SOURCE ? ? @AGE(1..3)\n*TARGET ? ? 100\n*SOURCE ? ? @YLD(vol,40..99)\n*TARGET bare ? 70\n*TARGET ? ? 30 _AGE 2\n" +
				"*CASE plant\n*SOURCE ? ?\n*TARGET fir ? 100",
			"m.out": inventory + "work _AREA * 1000 + _INVENT vol",
		}, "bare 1 0 20 plant 1\npine 1 4 100 cut 1", []float64{121000, 1400, 1800}},
		"computed codes": {sections{
			"m.lan": "*THEME\npine\npinex\n*THEME\n1\n3", "m.act": "*ACTION cut Y\n*OPERABLE cut\n? ?", "m.yld": "",
			"m.trn": "*CASE cut\n*SOURCE ? ?\n*TARGET ? ? 100 _REPLACE(_TH2,_TH2+2) _APPEND(_TH1,x)", "m.out": inventory + "pinex 3 _INVENT _AREA",
		}, cutHalf, []float64{50, 50, 50}},
		"locks": {sections{"m.are": "*A pine 1 4 100 _LOCK 2\n*A pine 2 4 7", "m.out": inventory + "_INVENT(cut) _AREA"}, "", []float64{7, 107, 107}},
		"death": {sections{
			"m.lif": "pine ? 5\n? ? 99", "m.trn": "*CASE _DEATH\n*SOURCE ? ?\n*TARGET fir ? 100", "m.out": inventory + "_DEATH vol + fir ? _INVENT vol",
		}, "", []float64{0, 5500, 1000}},
		"filters and negation": {
			sections{"m.are": "*A pine 1 4 100\n*A fir 1 4 9", "m.out": inventory + "!fir ? @AGE(6..99) _INVENT _AREA\n + ? ? @YLD(vol,20..20) _INVENT _AREA"}, "", []float64{9, 109, 109},
		},
		"outputs of outputs, by theme and period": {sections{
			"m.are": "*A pine 1 4 100\n*A pine 2 1 10", "m.out": "*OUTPUT s(_TH2) by site\n*SOURCE _INVENT vol\n*OUTPUT x\n*SOURCE (s - s[-1]) / s(2)[0] - 1",
		}, "", []float64{10, 10, 10}},
		"loops and includes": {sections{
			"m.con": "n 2", "Parts/More.TXT": "FOREACH x IN (_TH1(trees), bare)\n*OUTPUT ax\n*SOURCE x ? _INVENT _AREA\nENDFOR",
			"m.out": "*INCLUDE C:\\old\\parts\\more.txt\n*OUTPUT x\n*SOURCE aFir + abare\nFOR k := 1 TO #n\nFOREACH j IN (3..4)\n + apine*k*j\nENDFOR\nENDFOR",
		}, "", []float64{2100, 2100, 2100}},
		"UTF-16 and a fixed level": {sections{"m.run": "\xff\xfe*\x00L\x00E\x00N\x00G\x00T\x00H\x00 \x003\x00", "m.out": "*LEVEL x\n*SOURCE 5 7"}, "", []float64{5, 7, 7}},
	} {
		t.Run(name, func(t *testing.T) {
			sameSeries(t, "x", summary(t, "check", tiny(t, c.sections), "--schedule", put(t, "s.seq", c.schedule)).Accounts["x"], c.want, 1e-9)
		})
	}
}

func TestEachWoodstockConstraintGivesItsOptimum(t *testing.T) {
	// Cut once, a hectare gives 40, 50 or 60; cut in period 1, it gives 20 more in period 3. In once it is bare after the first.
	once := "*CASE cut\n*SOURCE ? ?\n*TARGET bare ? 100"
	const total, even = "_MAX x 1.._LENGTH\n*CONSTRAINTS\n", 100 / (1/40.0 + 1/50.0 + 1/60.0)
	for optimize, want := range map[string]float64{
		total: 6000, "_MAX x 1,2": 5000, "_MIN stock 3": 0, "_MAXMIN x 1.._LENGTH": even, total + "_EVEN(x) 1..3": 3 * even,
		total + "_EVEN(x,50%) 1..3":    4 * 100 / (1/40.0 + 1/50.0 + 2/60.0),
		total + "_SEQ(x,100%,0%) 1..3": 7 * 100 / (1/40.0 + 2/50.0 + 4/60.0), "_MAX x 1\n*CONSTRAINTS\n_NDY(x) 1..3": even,
		total + "x >= 1,000 1\n*EXCLUDE\ncut 3":                                        1000 + 75*50,
		total + "x - 2 *\n x[1] <= 0 2..3":                                             3 * 100 / (1/40.0 + 2/60.0),
		"_MAX x - _PENALTY(g) 1..3\n*CONSTRAINTS\nx >= 400 1 _GOAL(g,0.25)":            6000 - 100,
		"_MAX x - _PENALTY(_ALL) 1..3\n*CONSTRAINTS\n2 * x >= 800 1 _GOAL(g,1)":        6000 - 200,
		"_MAX least 1\n*CONSTRAINTS\nx - least >= 0 1..3\n_EVEN(least) 1.._LENGTH":     even,
		"_MIN least 1\n*CONSTRAINTS\nstock <= least[1] 1..3\nx <= 0 1":                 5000,
		total + "x - least >= 0 1..3\nx - 2 * least <= 0 1..3\n_EVEN(least) 1..3":      4 * 100 / (1/40.0 + 1/50.0 + 2/60.0),
		"_MAX x 1\n*CONSTRAINTS\nstock / (area + 100) >= 10 1\n*FORMAT whatever it is": 40 * 4000 / 60.0,
	} {
		model := tiny(t, sections{"m.trn": once, "m.opt": "*OBJECTIVE\n" + optimize,
			"m.out": "*OUTPUT x\n*SOURCE cut vol\n*OUTPUT stock\n*SOURCE _INVENT vol\n*OUTPUT area\n*SOURCE cut _AREA\n*LEVEL least"})
		optimal(t, optimize, summary(t, "solve", model), want)
	}
	impossible := tiny(t, sections{"m.opt": "*OBJECTIVE\n" + total + "x >= 3000 1..3"})
	if o := greenup(t, "solve", impossible); o.status != exitIllegal || !strings.Contains(o.err, "the rules cannot all hold") {
		t.Errorf("status %d: %s", o.status, o.err)
	}
}

func TestAWholeBlockThatATransitionSplitsIsTreatedWhereItIsOperable(t *testing.T) {
	model := tiny(t, sections{"m.are": "*A pine 1 4 1", "m.trn": "*CASE cut\n*SOURCE ? ?\n*TARGET ? ? 75 _AGE 3\n*TARGET bare ? 25"})
	stands, seq := forest(t, square(0, `"THEME1":"Pine","THEME2":1,"AGE":4,"area_ha":1`)), filepath.Join(t.TempDir(), "p.seq")
	s := summary(t, "solve", model, stands, "--write-schedule", seq)
	sameSeries(t, "x", s.Accounts["x"], []float64{40, 30, 22.5}, 1e-9)
	contains(t, get(t, seq), "pine 1 4 0.750000000 cut 2\n", "pine 1 4 0.562500000 cut 3\n")
}

func TestADividedPlanIsSavedAndReported(t *testing.T) {
	model, dir := tiny(t, sections{"m.opt": "*OBJECTIVE\n_MAXMIN x 1..3"}), t.TempDir()
	at := func(name string) string { return filepath.Join(dir, name) }
	s := summary(t, "solve", model, "-o", at("p.greenup"), "-o", at("p.html"), "-o", at("p.csv"))
	again := summary(t, "check", at("p.greenup"), "--by-period", "-o", at("periods.csv"))
	if sameFigures(t, again, s); again.Bound == nil {
		t.Error("the project file has lost its proof")
	}
	// Cutting a, b and c ha, and a again in period 3: 40a = 50b = 60c + 20a.
	contains(t, get(t, at("p.csv")), "1,100.0000,,1,0,1875.00,0.00,cut,40,46.8750\n", "1,100.0000,,3,20,937.50,0.00,cut,20,46.8750\n")
	contains(t, get(t, at("periods.csv")), ",x,stock\n", ",1875.00,3125.00\n")
	contains(t, get(t, at("p.html")), "Outputs and accounts", "<td>1,875</td>")
	contains(t, succeed(t, "costs", model, "--flow-tolerance", "0.1").out, "+ flow band", "1,875")
	contains(t, succeed(t, "bound", model).out, "1,875")
}

func TestWhatAWoodstockModelCannotMeanIsRefused(t *testing.T) {
	for _, c := range []struct {
		sections
		want string
	}{
		{sections{"m.yld": "*Y ? ?\n\nnpv _DISCOUNTFACTOR(5%,10,HALF)"}, `m.yld, line 3: "_DISCOUNTFACTOR" is not supported`},
		{sections{"m.yld": "*YC ? ?\nvol _SUM(a,1)\na _SUM(vol,1)"}, "is worked out from itself"},
		{sections{"m.yld": "*Y ? ?\n_AGE a b\n1 2"}, "m.yld, line 3: a value for each"},
		{sections{"m.act": "*ACTION cut Y\n*REGIME r"}, `m.act, line 2: "*REGIME" is not understood`},
		{sections{"m.act": "*ACTION cut Y\n*OPERABLE cut\n? _AGE > 1"}, "m.act, line 3: the mask has too few codes"},
		{sections{"m.trn": "*CASE cut\n*SOURCE ? ?\n*TARGET ? ? 90"}, "m.trn, line 2: *SOURCE: its *TARGET lines add up to 90"},
		{sections{"m.trn": "*CASE cut\n*SOURCE ? ?\n*TARGET ? ? 100 vol 50"}, `m.trn, line 3: "vol" is not understood`},
		{sections{"m.are": "*A pine 1 4 12,5"}, `m.are, line 1: ",5" is not understood`},
		{sections{"m.out": "*OUTPUT x\n*SOURCE fell vol"}, `m.out, line 2: "fell" is no action, output or time yield`},
		{sections{"m.out": "*OUTPUT x\n*SOURCE x + 1"}, "the output x is worked out from itself"},
		{sections{"m.out": "*OUTPUT x\n*SOURCE _INVENT _AREA * vol"}, "differs between stands"},
		{sections{"m.out": "*OUTPUT x\n*SOURCE _INVENT vol * #k"}, `m.out, line 2: there is no constant "#k"`},
		{sections{"m.opt": "*OBJECTIVE\n_MAX x * stock 1"}, `m.opt, line 2: "*": it is not linear`},
		{sections{"m.opt": "*VARIABLE\nv"}, `m.opt, line 1: "*VARIABLE" is not understood`},
		{sections{"m.opt": "*CONSTRAINTS\n_EVEN(x,100) 1..3"}, "m.opt, line 2: _EVEN: 100 is not a percentage"},
		{sections{"m.opt": "*CONSTRAINTS\nstock[0] >= 9999 1"}, "cannot hold in period 1"},
		{sections{"m.run": "*LENGTH 3\n*COMPRESSTIME 2"}, `m.run, line 2: "*COMPRESSTIME"`},
		{sections{"m.con": "*INCLUDE m.con"}, "nested deeper than the limit of 20"},
		{sections{"m.con": "FOR a := 1 TO 999999999\nENDFOR"}, "longer than the limit"},
		{sections{"m.con": "FOREACH a IN (1)\nb 1"}, "m.con, line 1: FOREACH has no ENDFOR"},
		{sections{"m.lif": "\n{ ? ? 9"}, "m.lif, line 2: the comment that { opens is never closed"},
		{sections{"m.pri": "LANDSCAPE [M.LAN]\nREGIMES [m.act]"}, "m.pri, line 2: the section REGIMES is not supported"},
	} {
		if o := greenup(t, "check", tiny(t, c.sections)); o.status != exitFailure || !strings.Contains(o.err, c.want) {
			t.Errorf("%v: status %d, and %q is not in: %s", c.sections, o.status, c.want, o.err)
		}
	}
	model := tiny(t, nil)
	for want, args := range map[string][]string{
		"s.seq, line 2: cut: period 1 has an area of only 40.000": {"--schedule", put(t, "s.seq", "pine 1 4 60 cut 1\npine 1 4 60 cut 1")},
		"s.seq, line 2: cut is not operable":                      {"--schedule", put(t, "s.seq", "pine 1 4 60 cut 1\npine 1 1 60 cut 2")},
		`has no scenario "wet"; it has none`:                      {"--scenario", "wet"},
		"--greenup needs a map":                                   {"--greenup", "1"},
		"p.png needs a map":                                       {"-o", filepath.Join(t.TempDir(), "p.png")},
		"--price cannot go with a Woodstock model":                {"--price", "50"},
		`no output or account "y"; it has x and stock`:            {"--maximise", "y"},
		"no column holds the codes of theme 2":                    {forest(t, square(0, `"THEME1":"pine","AGE":44`))},
		"m.are is an input":                                       {"--write-schedule", filepath.Join(model, "m.are")},
	} {
		if o := greenup(t, with(args, "solve", model)...); o.status != exitFailure || !strings.Contains(o.err, want) {
			t.Errorf("%q: status %d, and %q is not in: %s", args, o.status, want, o.err)
		}
	}
}

// The samples were saved in format 2: an export that holds its model, and a project file with a divided plan. They must always open whole.
func TestSavedModelsStillOpen(t *testing.T) {
	const export = "testdata/model-2.geojson"
	saved, s := savedSummary(t, export), summary(t, "check", export)
	if sameAccounts(t, s.Accounts, saved.Accounts); s.Objective != saved.Objective || s.Bound == nil || *s.NonSpatial.Cost != *saved.NonSpatial.Cost {
		t.Errorf("%+v", s)
	}
	optimal(t, "the divided plan", summary(t, "check", "testdata/model-2.greenup"), 1875)
}

func TestABoundHoldsWhereAWholeBlockHasOneAgeForSeveralParts(t *testing.T) {
	// After a cut, half is aged 9 and half 1, so the block is old enough again, and both halves are cut.
	model := tiny(t, sections{
		"m.run": "*LENGTH 2", "m.are": "*A pine 1 4 1", "m.act": "*ACTION cut Y\n*OPERABLE cut\n? ?",
		"m.trn": "*CASE cut\n*SOURCE ? ?\n*TARGET ? ? 50 _AGE 8\n*TARGET ? ? 50",
	})
	optimal(t, "whole", summary(t, "solve", model, forest(t, square(0, `"THEME1":"pine","THEME2":1,"AGE":4,"area_ha":1`)), "--min-age", "40"), 40+45+5)
	if b := summary(t, "bound", model, forest(t, square(0, `"THEME1":"pine","THEME2":1,"AGE":4,"area_ha":1`)), "--min-age", "40", "--greenup", "1"); *b.Bound < 90-1e-6 {
		t.Errorf("the bound is %g", *b.Bound)
	}
}
