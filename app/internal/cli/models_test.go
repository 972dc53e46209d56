package cli

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"greenup/internal/testkit/testenv"
)

func TestWoodstockStatementsOverSeveralLinesAndLevelsInTurn(t *testing.T) {
	operable := func(condition string) string {
		model := tiny(t, sections{
			"m.act": "*ACTION cut Y\n*OPERABLE cut\ntrees ? " + condition,
			"m.out": "*OUTPUT x\n*SOURCE _INVENT(cut) _AREA",
		})
		return fmt.Sprint(summary(t, "check", model, "--schedule", put(t, "s.seq", "")).Accounts["x"])
	}
	testenv.Prints(t, operable("_AGE >= 6 AND\n _AGE <= 6"), "[0 100 0]")
	testenv.Prints(t, operable("_AGE = 5\n OR _AGE = 7"), "[100 0 100]")

	const outputs = "*OUTPUT x\n*SOURCE cut vol\n*OUTPUT stock\n*SOURCE _INVENT vol\n*LEVEL a\n*LEVEL b"
	model := func(optimize string) string {
		return tiny(t, sections{"m.trn": "*CASE cut\n*SOURCE ? ?\n*TARGET bare ? 100",
			"m.opt": "*OBJECTIVE\n" + optimize, "m.out": outputs})
	}
	for optimize, want := range map[string]float64{
		"_MAX a 1\n*CONSTRAINTS\n2 * a - b <= 0 1\nb - x <= 0 1":  2000,
		"_MAX b 1\n*CONSTRAINTS\n2 * b - a <= 0 1\na - x <= 0 1":  2000,
		"_MAX 3 * a 1\n*CONSTRAINTS\n2 * a - x = 0 1\na <= 500 1": 1500, "_MAX x 1\n*CONSTRAINTS\nx = 700 1": 700,
		"_MAX x 1\n*CONSTRAINTS\n_NDY(x,100%) 1..2": 4000, "_MAX x 2\n*CONSTRAINTS\n_SEQ(x,25%) 1..2": 2500,
	} {
		optimal(t, optimize, summary(t, "solve", model(optimize)), want)
	}
	for optimize, want := range map[string]string{
		"_MAX x 1\n*CONSTRAINTS\nx / (stock - x) <= 1 1": "a ratio over a difference",
		"_MAX x 1\n*CONSTRAINTS\nx / (stock - 5) <= 1 1": "a ratio over a difference",
		"_MAX x / stock 1":          "can only be compared",
		"_MAX x + _PENALTY(_ALL) 1": "must count against",
		"_MAX x - _PENALTY(g) 1":    `there is no goal "g"`,
		"_MAX a 1":                  "nothing to limit it",
		"_MAX x 1\n*CONSTRAINTS\nx - a >= 0 1 _GOAL(g,1)":        "in a goal",
		"_MAX a + b 1\n*CONSTRAINTS\na + b - x <= 0 1\nb <= 9 1": "together with another",
	} {
		contains(t, greenup(t, "solve", model(optimize)).err, want)
	}
}

func TestFaultyWoodstockDeclarationsAreNamed(t *testing.T) {
	for want, changed := range map[string][]sections{
		"is not supported as a name": {{"m.act": "*ACTION _cut Y"}, {"m.act": "*ACTION c:t Y"}},
		"is declared twice":          {{"m.act": "*ACTION cut Y\n*ACTION CUT N"}, {"m.out": "*LEVEL x\n*LEVEL X"}},
		"Y or N":                     {{"m.act": "*ACTION cut maybe"}},
		`the name "cut" is taken`:    {{"m.act": "*ACTION cut Y\n*AGGREGATE cut"}},
		"has no *SOURCE":             {{"m.out": "*OUTPUT x"}},
		"is not understood": {
			{"m.out": "*SOURCE cut vol"}, {"m.out": "*LEVEL x\n*SOURCE 1\n*SOURCE 2"}, {"m.lan": "pine"},
			{"m.lan": "*THEME\n*OTHER"}, {"m.lan": "*THEME\n_INDEX"},
		},
		"a name that is no code's":   {{"m.lan": "*THEME\npine\n*AGGREGATE pine"}, {"m.lan": "*THEME\npine\n*AGGREGATE"}},
		"no single code of theme 1":  {{"m.are": "*A trees 1 4 100"}, {"m.are": "*A ? 1 4 100"}},
		"the code of theme 2 of 2":   {{"m.are": "*A pine"}},
		"an area is negative":        {{"m.are": "*A pine 1 4 -5"}},
		"declare \"9\" for theme 2":  {{"m.are": "*A pine 9 4 5"}},
		"theme 2 has no code":        {{"m.yld": "*Y pine 9\nvol 1 5"}},
		"code for theme 2 of 2":      {{"m.yld": "*Y pine"}},
		"where that of theme 2":      {{"m.act": "*ACTION cut Y\n*OPERABLE cut\n? _AGE > 1"}},
		"its theme does not declare": {{"m.lan": "*THEME\npine\nfir\n*AGGREGATE trees\npine oak\n*THEME\n1"}},
	} {
		for _, c := range changed {
			contains(t, greenup(t, "check", tiny(t, c)).err, want)
		}
	}
	for schedule, want := range map[string]string{
		"pine": "the code of theme 2 of 2", "pine 1 4 -1 cut 1": "an area of 0 or more",
		"pine 1 4 5 1 cut 1": "or it is locked",
	} {
		contains(t, greenup(t, "check", tiny(t, nil), "--schedule", put(t, "s.seq", schedule)).err, want)
	}
	// Land of one type and age is drawn from each record in turn, and written as one line.
	model := tiny(t, sections{"m.are": "*A pine 1 4 30\n*A pine 1 4 70 _LOCK 1"})
	out := filepath.Join(t.TempDir(), "out.seq")
	schedule := put(t, "s.seq", "pine 1 4 10 cut 1\npine 1 5 50 cut 2\npine 1 5 35 cut 2\npine 1 6 5 cut 9")
	o := succeed(t, "check", model, "--schedule", schedule, "--periods", "3", "--json", "--write-schedule", out)
	contains(t, o.out+o.err, `"x":[400,4250,0]`, "period 9")
	contains(t, get(t, out), "\npine 1 4 10.000000000 cut 1\npine 1 5 85.000000000 cut 2\n")
}

func TestPatchworksSchedulesAndTargetsAtTheirEdges(t *testing.T) {
	check := func(changed sections, file string, more ...string) outcome {
		dir := fewTracks(t, changed)
		return greenup(t, append([]string{"check", dir, filepath.Join(dir, file), "--json"}, more...)...)
	}
	const heading = "BLOCK,DELTA,TREATMENT\n"
	for rows, want := range map[string]string{
		"8,1,CC": `no block "8"`, "7,1,X": `no treatment "X"`, "7,0,CC": "no year of the plan", "7,45,CC": "period 5",
	} {
		contains(t, check(sections{"s.csv": heading + rows}, "s.csv", "--periods", "2").err, want)
	}
	unsorted := sections{"s.csv": heading + "7,40,CC\n7,2,CC"}
	if o := check(unsorted, "s.csv", "--periods", "4"); strings.Contains(o.err, "warning") {
		t.Error(o.err)
	} else {
		contains(t, o.out, `"product.Yield":[320,0,0,380]`)
	}
	retained := sections{"treatments.csv": "TRACK,TREATMENT,BEGIN,END,NEWTRACK,RETAIN\na,CC,0,999,a,20",
		"s.csv": heading + "7,1,CC\n7,9,CC"}
	contains(t, check(retained, "s.csv").err, "not eligible for CC, as it is retained")

	for status, want := range map[string]string{
		"TARGET,ACTIVE\nproduct.Yield,true": `"penalties":20,`, "TARGET,ACTIVE\nproduct.Yield,false": `"penalties":0,`,
		"TARGET,MINACTIVE\nproduct.Yield,false": `"penalties":0,`,
		"TARGET,MAXACTIVE\nproduct.Yield,false": `"penalties":20,`,
		"TARGET,OTHER\nproduct.Yield,true":      "there is no such column",
	} {
		dir := fewTracks(t, sections{
			"scenarios/s/targetSummary.csv": "TARGET,PERIOD,MINIMUM,MAXIMUM,WEIGHT\nproduct.Yield,0,999,,1\n" +
				"product.Yield,1,410,1e30,2",
			"scenarios/s/targetStatus.csv": status,
		})
		o := greenup(t, "check", dir, "--scenario", "S", "--schedule", put(t, "s.csv", heading+"7,10,CC"), "--json")
		contains(t, o.out+o.err, want)
	}
}

func TestAModelsOwnBordersCountUnderTheSettings(t *testing.T) {
	dir := fewTracks(t, sections{
		"blocks.csv": "BLOCK,TYPE,TRACK,OFFSET,AREA\n1,managed,a,30,1\n2,managed,a,30,1\n3,managed,a,30,1\n" +
			"4,managed,a,30,1",
		"topology.csv": "BLOCK1,BLOCK2,DISTANCE,LENGTH\n3,4,0,80\n2,1,0,20\n1,2,0,20\n1,3,0,0\n2,4,15,0",
	})
	for flags, want := range map[string]string{
		"": "1,2,20.000 | 3,4,80.000", "--min-border 50": "3,4,80.000",
		"--corners":   "1,2,20.000 | 1,3,0.000 | 3,4,80.000",
		"--within 10": "1,2,20.000 | 1,3,0.000 | 3,4,80.000",
		"--within 20": "1,2,20.000 | 1,3,0.000 | 2,4,0.000 | 3,4,80.000",
	} {
		testenv.Prints(t, printed(t, with(strings.Fields(flags), "adjacency", dir, "--neighbours",
			filepath.Join(dir, "topology.csv"))...), "a,b,length | "+want)
	}
}

func TestAWoodstockFilterCountsWhereverItStands(t *testing.T) {
	for _, source := range []string{
		"@AGE(6..6) _INVENT _AREA", "_INVENT @AGE(6..6) _AREA", "_INVENT _AREA @AGE(6..6)",
	} {
		model := tiny(t, sections{"m.out": "*OUTPUT x\n*SOURCE " + source})
		testenv.Prints(t, summary(t, "check", model, "--schedule", put(t, "s.seq", "")).Accounts["x"], "[0 100 0]")
	}
}

// The map is two hectares: one of pine that is 4 periods old, and one of fir that is 2.
func TestAMapIsHeldAgainstWoodstocksAreas(t *testing.T) {
	const areas, pine, fir = "*A pine 1 4 1\n*A fir 2 2 1", `"sp":"Pine","site":1,"age":`, `"sp":"fir","site":2,"age":`
	for _, c := range []struct{ areas, pine, fir, flags, says string }{
		{areas, "4", "2", "", `…Reading sp as theme1 and site as theme2;…"stock":[65,80,90]…`},
		{areas, "4", "2", "--field theme2=site", `…"stock":[65,80,90]…`},
		{areas, "4", "2", "--field theme3=site", "…themes are numbered from 1 to 2…"},
		{areas, "4", "2", "--field theme1=site", "…the column site holds none of the codes of theme 1…"},
		{areas, "49", "29", "", "…as years, rounded down to whole periods but to 1 at least…"},
		{areas, "31", "11", "", "…as years, rounded up to whole periods…"},
		{areas, "36", "24", "", "…as years, rounded to whole periods…"},
		{areas, "4", "-1", "", `…"-1" is no age…`},
		{areas, "4", "3", "", "…area of 2.00 against 2.00; by type and age it has 1.00 more and 1.00 less. Largest…" +
			"no record of the type and age of 1 stand, with an area of 1.00…"},
		{"*A pine 1 4 1.5\n*A fir 2 2 0.25", "4", "2", "",
			"…area of 2.00 against 1.75; by type and age it has 0.75 more and " +
				"0.50 less, and the codes of theme 1 and theme 2 differ. " +
				"Largest: fir 2 2 (1.00 on the map, 0.25 in AREAS)…"},
		{"*A pine 1 4 0.5 _LOCK 2\n*A pine 1 4 0.5\n*A fir 2 2 1", "4", "2", "", "…so all take its longest _LOCK…"},
	} {
		model, stands := tiny(t, sections{"m.are": c.areas}), forest(t, square(0, pine+c.pine), square(1, fir+c.fir))
		o := greenup(t, with(strings.Fields(c.flags), "check", model, stands, "--schedule", put(t, "s.seq", ""),
			"--json")...)
		testenv.Says(t, o.err+o.out, c.says)
		if strings.Contains(o.err, "disagree") != strings.Contains(c.says, "against") {
			t.Errorf("%+v: %s", c, o.err)
		}
	}
}

func TestAMapsCodeThatIsBlankOrUndeclaredIsNamed(t *testing.T) {
	for code, want := range map[string]string{
		"": `"" is no code`, "old pine": `"old pine" is no code`, "oak": `does not declare the code in theme1`,
	} {
		const stand = `"theme1":%q,"theme2":1,"age":4`
		stands := forest(t, square(0, fmt.Sprintf(stand, "pine")), square(1, fmt.Sprintf(stand, code)))
		contains(t, greenup(t, "check", tiny(t, nil), stands, "--schedule", put(t, "s.seq", "")).err, want)
	}
}

func TestATopologysStrangersAreNamedOnceButNotTheOutside(t *testing.T) {
	dir := fewTracks(t, sections{"topology.csv": "BLOCK1,BLOCK2,DISTANCE,LENGTH\n7,-9999,0,5\n7,8,0,5\n9,8,0,5"})
	o := succeed(t, "adjacency", dir, "--neighbours", filepath.Join(dir, "topology.csv"))
	contains(t, o.err, "that the tracks lack, such as 8 and 9;")
}

func TestAWoodstockModelSaysWhatWasUnderstood(t *testing.T) {
	model := tiny(t, sections{
		"m.act": "*ACTION cut Y\n*OPERABLE cut\ntrees ? _AGE >= 2\n*ACTION thin N\n*OPERABLE thin\npine ? _AGE = 4",
		"m.opt": "*OBJECTIVE\n_MAX x 1\n*CONSTRAINTS\nx <= 500 1",
	})
	o := succeed(t, "solve", model)
	testenv.Says(t, o.err+o.out, "…Woodstock model m: 2 themes, 1 area record, 1 yield, 2 outputs and 1 constraint, "+
		"over 3 periods.…Actions: cut and thin. Green-up, if it is asked for, applies to cut.…Objective: _MAX x 1.…"+
		"Volume is the yield vol;…")
	contains(t, o.err+o.out, "no *SOURCE for thin on some types, such as pine 1,")
	for name, want := range map[string]float64{"stock": 18000, "VOL": 6000, "volume": 6000} {
		optimal(t, name, summary(t, "solve", tiny(t, nil), "--maximise", name), want)
	}
	for optimize, want := range map[string]string{
		"stock[0] >= 4001 1": "cannot hold in period 1", "stock[0] = 3999 1": "cannot hold in period 1",
	} {
		model := tiny(t, sections{"m.opt": "*OBJECTIVE\n_MAX x 1\n*CONSTRAINTS\n" + optimize})
		contains(t, greenup(t, "solve", model).err, want)
	}
	goal := "*OBJECTIVE\n_MAX x - _PENALTY(_ALL) 1\n*CONSTRAINTS\nstock[0] >= 4010 1 _GOAL(g,3)"
	optimal(t, goal, summary(t, "solve", tiny(t, sections{"m.opt": goal})), 3970)
}

func TestEachFaultyCellOfTheTracksIsNamed(t *testing.T) {
	const blocks, windows = "BLOCK,TYPE,TRACK,OFFSET,AREA\n", "TRACK,TREATMENT,BEGIN,END,NEWTRACK,ADJUST,RETAIN,CYCLE\n"
	for _, c := range [][3]string{
		{"blocks.csv", blocks + ",managed,a,30,1", "line 2: BLOCK: it is blank"},
		{"blocks.csv", blocks + "7,managed,a,,1", `OFFSET: "" is not a number`},
		{"blocks.csv", blocks + "7,managed,a,NaN,1", `OFFSET: "NaN" is not a number`},
		{"blocks.csv", blocks + "7,managed,a,-2e12,1", "-2e12 is over the limit"},
		{"blocks.csv", blocks + "7,m,a,30,-1", "AREA: -1 is negative"},
		{"blocks.csv", blocks + "7,u,a,30,1\n7,Unmanaged,a,30,1", "line 3: TYPE: block 7 has a second"},
		{"blocks.csv", blocks + "7,wild,a,30,1", "neither managed nor unmanaged"},
		{"blocks.csv", blocks + "7,m,b,30,1", `no table describes the track "b"`},
		{"curves.csv", "CURVE,X,Y\nc,0,0\nc,0,0\nc,0,1", "line 4: X: the curve c has two values at 0"},
		{"treatments.csv", windows + "a,CC,0,99,a,A,1.5,0", "1.5 is not a whole number"},
		{"treatments.csv", windows + "a,CC,0,99,a,A,2e6,", "is not a whole number up to a million"},
		{"treatments.csv", windows + "a,CC,0,99,a,AR,0,0", "it must be one of A, R"},
		{"treatments.csv", windows + "a,CC,0,99,a,x,0,0", "it must be one of A, R"},
		{"treatments.csv", windows + "a,CC,0,99,a,r,0,2", `CYCLE: "2" is not understood`},
		{"treatments.csv", windows + "a,C:C,0,99,a,,,", "a name with a colon"},
	} {
		said := greenup(t, "solve", fewTracks(t, sections{c[0]: c[1]})).err
		if contains(t, said, c[2]); strings.Count(said, ", line ") != 1 {
			t.Errorf("one fault gives: %s", said)
		}
	}
}

// A treatment opens a block if it takes more than half of its age away.
func TestOnlyAPatchworksTreatmentThatResetsAStandNeedsGreenUp(t *testing.T) {
	for after, blocks := range map[string]float64{"A,0": 1, "A,17": 1, "A,18": 2, "R,-18": 1, "R,-17": 2} {
		dir := fewTracks(t, sections{
			"blocks.csv":     "BLOCK,TYPE,TRACK,OFFSET,AREA\n1,m,a,30,1\n2,m,a,30,1",
			"topology.csv":   "BLOCK1,BLOCK2,DISTANCE,LENGTH\n1,2,0,20",
			"treatments.csv": "TRACK,TREATMENT,BEGIN,END,NEWTRACK,ADJUST,OFFSET\na,CC,30,999,a," + after,
		})
		s := summary(t, "solve", dir, "--neighbours", filepath.Join(dir, "topology.csv"), "--periods", "1", "--greenup",
			"1")
		sameSeries(t, after, s.Accounts["product.Yield"], []float64{35 * blocks}, 1e-9)
	}
}
