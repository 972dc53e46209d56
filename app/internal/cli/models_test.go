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
