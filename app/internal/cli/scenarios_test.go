package cli

import (
	"context"
	"encoding/csv"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"greenup/app/internal/explain"
)

func rewrite(t *testing.T, path, text string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
}

// A study is a copy of the sample forest, with a table of scenarios.
type study struct {
	*testing.T
	dir string
}

func newStudy(t *testing.T, table string) study {
	s := study{t, t.TempDir()}
	if err := os.CopyFS(s.dir, os.DirFS("testdata")); err != nil {
		t.Fatal(err)
	}
	rewrite(t, s.at("table.csv"), table)
	return s
}

func (s study) at(name string) string { return filepath.Join(s.dir, name) }

func (s study) flags(more ...string) []string {
	return append([]string{s.at("blocks.geojson"), "--yields", s.at("yields.csv"), "--price", "40", "--periods", "3", "--flow-tolerance", "off", "--iterations", "50"}, more...)
}

func (s study) args(more ...string) []string {
	return with(s.flags(more...), "scenarios", "--table", s.at("table.csv"), "-o", s.at("out"), "--json")
}

type scenarioFigures struct {
	explain.Summary
	Name    string
	Resumed bool
	Outputs []string
}

func scenariosIn(t *testing.T, o outcome) []scenarioFigures {
	t.Helper()
	return decoded[struct{ Scenarios []scenarioFigures }](t, o.out).Scenarios
}

// solves runs the table, and checks which rows are solved and not resumed.
func (s study) solves(want string, more ...string) []scenarioFigures {
	s.Helper()
	all, solved := scenariosIn(s.T, succeed(s.T, s.args(more...)...)), ""
	for _, row := range all {
		if !row.Resumed {
			solved += row.Name
		}
	}
	if solved != want {
		s.Errorf("solved %q, want %q", solved, want)
	}
	return all
}

func TestEachRowIsSolvedAsItsFlagsWouldBe(t *testing.T) {
	s := newStudy(t, `Name,--price,min_age,Periods,treatments,reserve,reserve,corners,notes
Base,,,,,,,,as it is
Dear,70,100,4,,,,yes,
Thinned,,,8,treatments.csv,id = A,id = C,,
`)
	rows := s.solves("BaseDearThinned")
	for i, flags := range [][]string{nil, {"--price", "70", "--min-age", "100", "--periods", "4", "--corners"},
		{"--periods", "8", "--treatments", s.at("treatments.csv"), "--reserve", "id = A", "--reserve", "id = C"}} {
		alone := summary(t, with(s.flags(flags...), "solve")...)
		sameFigures(t, rows[i].Summary, alone)
		sameFigures(t, summary(t, "check", s.at("out/"+rows[i].Name+".geojson")), alone)
	}
	grid, err := csv.NewReader(strings.NewReader(get(t, s.at("out/comparison.csv")))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for heading, want := range map[string]string{"name": "Base Dear Thinned", "rule: price": "40 70 40", "blocks_cut": "3 2 1", "feasible": "true true true"} {
		if c := slices.Index(grid[0], heading); c < 0 || grid[1][c]+" "+grid[2][c]+" "+grid[3][c] != want {
			t.Errorf("%s is not %s in %q", heading, want, grid)
		}
	}
	succeed(t, "report", s.at("out/comparison.greenup"), "-o", s.at("plan.html"))
	for _, page := range []string{get(t, s.at("out/comparison.html")), get(t, s.at("plan.html"))} {
		if contains(t, page, "Price per m³", "Treatment: thin", "Dear against Base"); strings.Contains(page, "This plan") {
			t.Error("the first scenario is there twice")
		}
	}
}

func TestAReportGoesOnWithoutAScenarioWhoseFileIsGone(t *testing.T) {
	s := newStudy(t, "name,yields,price\nA,,\nB,other.csv,\nC,,70\n")
	rewrite(t, s.at("other.csv"), get(t, s.at("yields.csv")))
	s.solves("ABC")
	if err := os.Remove(s.at("other.csv")); err != nil {
		t.Fatal(err)
	}
	contains(t, succeed(t, "report", s.at("out/comparison.greenup"), "-o", s.at("plan.html"), "--price", "45").err, `the scenario "B"`, "other.csv")
	contains(t, get(t, s.at("plan.html")), "A against This plan", "C against This plan")
}

func TestOnlyWhatChangedIsSolvedAgain(t *testing.T) {
	s := newStudy(t, "name,price,targets\nA,50,\nB,60,\nC,,targets.csv\n")
	first := s.solves("ABC")
	if err := os.Remove(s.at("out/B.geojson")); err != nil {
		t.Fatal(err)
	}
	for i, again := range s.solves("", "--threads", "1") {
		if sameFigures(t, again.Summary, first[i].Summary); again.Gap == nil || *again.Bound != *first[i].Bound {
			t.Errorf("%s has lost its proof", again.Name)
		}
	}
	sameFigures(t, summary(t, "check", s.at("out/B.geojson")), first[1].Summary)
	s.solves("C", "--price", "41")
	rewrite(t, s.at("table.csv"), "name,price,targets\nC,40,targets.csv\nB,61,\nA,50,\n")
	s.solves("CB")
	rewrite(t, s.at("targets.csv"), strings.Replace(get(t, s.at("targets.csv")), "20%", "21%", 1))
	s.solves("C")
	rewrite(t, s.at("out/.finished/A.json"), get(t, s.at("out/.finished/A.json"))[:90])
	s.solves("A")
	rewrite(t, s.at("blocks.geojson"), strings.Replace(get(t, s.at("blocks.geojson")), `"age": 90`, `"age": 91`, 1))
	s.solves("CBA")
	s.solves("CBA", "--seed", "2")
}

// interrupter ends a run when it says a certain thing.
type interrupter struct {
	at     string
	cancel func()
}

func (w interrupter) Write(text []byte) (int, error) {
	if strings.Contains(string(text), w.at) {
		w.cancel()
	}
	return len(text), nil
}

func TestARowCutShortIsNotFinished(t *testing.T) {
	s := newStudy(t, "name,price\nA,50\nB,60\nC,70\n")
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	if status := (Program{Out: io.Discard, Err: interrupter{"B: solving", cancel}}).Run(ctx, s.args()); status != exitFailure {
		t.Errorf("status %d", status)
	}
	contains(t, get(t, s.at("out/comparison.html")), "B: the run was interrupted")
	s.solves("BC")
}

func TestAnImpossibleRowLosesNoOther(t *testing.T) {
	s := newStudy(t, "name,flow-target,flow-tolerance\nGreedy,9000,0.1\nModest,,\n")
	for range 2 {
		o := greenup(t, s.args()...)
		if rows := scenariosIn(t, o); o.status != exitIllegal || rows[0].Feasible || !rows[1].Feasible || rows[1].NetIncome <= 0 {
			t.Errorf("%+v", o)
		}
		contains(t, o.err+get(t, s.at("out/comparison.html")), "no legal schedule in 1 of 2 scenarios", explain.NoLegalPlan, "Rules that Greedy breaks")
	}
}

func TestARowThatCutsNothingSaysWhy(t *testing.T) {
	s := newStudy(t, "name,logging-cost\nDear logging,90\n")
	contains(t, succeed(t, s.args()...).err, "Dear logging: Net income 0, gap 0.00%. Nothing is cut, as no block has a positive margin")
}

func TestTheWholeTableIsCheckedFirst(t *testing.T) {
	for table, want := range map[string][]string{
		"name,prise,time (min)\nA,1,2\n":          {"table.csv, heading row, column prise: it is no flag", "column time (min)"},
		"name,price,--price\nA,1,2\n":             {"column --price: there is another column"},
		"title,price\nA,1\n":                      {`no column "name"`},
		"name,price\n":                            {"no row"},
		"name,periods\nA,2\nB,0\nA,x\n,3\n":       {`line 3, column periods: "0": it must be at least 1`, `line 4, column name: "A" is on line 2`, "line 5, column name"},
		"name,targets\nA,\nB,absent.csv\n":        {"line 3, column targets: absent.csv"},
		"name,price,reserve\nA,,\nB,3,zone = 1\n": {"line 3, column reserve:", "zone"},
		"name,seed,flow-target\nA,,\nB,2,5\n":     {"line 3, column flow-target: a flow target needs"},
	} {
		s := newStudy(t, table)
		o := greenup(t, s.args()...)
		if _, err := os.Stat(s.at("out")); o.status != exitFailure || err == nil {
			t.Errorf("%q: %+v", table, o)
		}
		contains(t, o.err, want...)
	}
}

func TestAwkwardNamesAreSafe(t *testing.T) {
	names := []string{"base", "Base", "base-2", "../up", "CON", "comparison", "=1+1", "<b>é</b>", "<b>e\u0301</b>", "...", strings.Repeat("森", 200)}
	s := newStudy(t, "name\n"+strings.Join(names, "\n"))
	seen := map[string]bool{}
	for _, row := range s.solves(strings.Join(names, ""), "--export", "csv") {
		file := strings.ToLower(filepath.Base(row.Outputs[0]))
		if seen[file] || filepath.Dir(row.Outputs[0]) != s.at("out") || file[0] == '.' || file == "con.csv" || file == "comparison.csv" {
			t.Errorf("%q is written to %s", row.Name, row.Outputs[0])
		}
		seen[file] = true
	}
	if contains(t, get(t, s.at("out/comparison.csv")), "'=1+1"); strings.Contains(get(t, s.at("out/comparison.html")), "<b>") {
		t.Error("a name is taken for markup")
	}
	rewrite(t, s.at("table.csv"), "name\nyields\n")
	contains(t, greenup(t, append(s.args("--export", "csv"), "-o", s.dir)...).err, "yields.csv is an input")
}

func TestScenariosOfAModelWithNoMap(t *testing.T) {
	s := newStudy(t, "name,periods\nOwn,\nShort,2\n")
	args := []string{"scenarios", s.at("model.pri"), "--table", s.at("table.csv"), "-o", s.at("out"), "--json"}
	for _, resumed := range []bool{false, true} {
		rows := scenariosIn(t, succeed(t, args...))
		sameFigures(t, rows[1].Summary, summary(t, "solve", s.at("model.pri"), "--periods", "2"))
		if !near(rows[0].Objective, 1875, 1e-6) || rows[0].Resumed != resumed || rows[0].Outputs[0] != s.at("out/Own.csv") {
			t.Errorf("%+v", rows[0])
		}
	}
}
