package cli

import (
	"bytes"
	"context"
	"encoding/csv"
	"encoding/xml"
	"errors"
	"image/gif"
	"image/png"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"greenup/app/internal/explain"
	"greenup/assets"
)

func TestUsersTextStaysText(t *testing.T) {
	dir := t.TempDir()
	file := forest(t, square(0, `"id":"=SUM(A1)\n<script>alert(1)</script>","fill":"#123456",`+values), square(1, `"id":9007199254740993,`+values))
	out := func(name string) string { return filepath.Join(dir, name) }
	succeed(t, with(small, "solve", file, "-o", out("p.geojson"), "-o", out("p.csv"))...)
	succeed(t, "report", out("p.geojson"), "-o", out("p.html"))
	succeed(t, "render", out("p.geojson"), "--labels", "-o", out("p.svg"))
	succeed(t, "model", out("p.geojson"), "-o", out("p.lp"))
	contains(t, get(t, out("p.geojson")), `"id":"=SUM(A1)\n<script>alert(1)</script>","fill":"#123456"`, `"id":9007199254740993`)
	contains(t, get(t, out("p.html")), "&lt;script&gt;", "Gap")
	if rows, err := csv.NewReader(strings.NewReader(get(t, out("p.csv")))).ReadAll(); err != nil || len(rows) != 3 || !strings.HasPrefix(rows[1][0], "'=SUM") {
		t.Errorf("%q, %v", rows, err)
	}
	for _, name := range []string{"p.html", "p.svg", "p.lp"} {
		if strings.Contains(get(t, out(name)), "<script>") {
			t.Errorf("%s holds the user's markup", name)
		}
	}
	for decoder := xml.NewDecoder(strings.NewReader(get(t, out("p.svg")))); ; {
		if _, err := decoder.Token(); errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			t.Fatal(err)
		}
	}
}

func TestSolveSaveAndDrawAGeneratedForest(t *testing.T) {
	t.Chdir(t.TempDir())
	succeed(t, "generate", "--blocks", "60", "--seed", "3", "-o", "f.geojson")
	solved := summary(t, "solve", "f.geojson", "--iterations", "1000", "--old-share", "0.1", "-o", "p.geojson", "-o", "p.greenup")
	if solved.Blocks != 60 || solved.Legs < 60 || !solved.Feasible || len(solved.OldShares) != 6 || *solved.Gap > 0.1 {
		t.Errorf("%+v", solved)
	}
	for _, saved := range []string{"p.geojson", "p.greenup"} {
		checked := summary(t, "check", saved)
		if sameFigures(t, checked, solved); checked.Bound == nil || *checked.Bound != *solved.Bound {
			t.Errorf("%s has lost its bound", saved)
		}
	}
	if o := greenup(t, "check", "p.geojson", "--greenup", "4", "--json"); o.status != exitIllegal || strings.Contains(o.out, `"bound"`) {
		t.Errorf("flags must override an export's settings, and void its bound: %s", o.out)
	}
	if again := summary(t, "solve", "p.geojson", "--start", "--iterations", "1"); again.Objective < solved.Objective*(1-1e-9) {
		t.Errorf("%g from a start of %g", again.Objective, solved.Objective)
	}

	succeed(t, "render", "p.greenup", "--width", "400", "--height", "300", "--colour-by", "age", "-o", "m.png")
	succeed(t, "render", "p.greenup", "--width", "200", "--height", "150", "-o", "m.gif")
	still, err := png.DecodeConfig(strings.NewReader(get(t, "m.png")))
	film, gifErr := gif.DecodeAll(strings.NewReader(get(t, "m.gif")))
	if err != nil || gifErr != nil || still.Width != 400 || len(film.Image) < 6 {
		t.Errorf("%v, %v", err, gifErr)
	}

	if err := os.WriteFile("f.geojson", []byte(strings.Replace(get(t, "f.geojson"), `"age":`, `"age":1`, 1)), 0o600); err != nil {
		t.Fatal(err)
	}
	contains(t, greenup(t, "check", "p.greenup").err, "The data has changed")
}

func TestStudiesOfAGeneratedForest(t *testing.T) {
	t.Chdir(t.TempDir())
	succeed(t, "generate", "--blocks", "60", "--seed", "3", "-o", "f.geojson")
	frontier := decoded[frontierResult](t, succeed(t, "frontier", "f.geojson", "--iterations", "6000", "--export", "row{}.geojson", "-o", "f.csv", "--json").out)
	last := frontier.Schedules[len(frontier.Schedules)-1]
	if row := summary(t, "check", last.Export); !near(row.NetIncome, last.NetIncome, 1e-9) || row.Violations != last.Violations || last.Violations == 0 {
		t.Errorf("the row %+v was exported as %+v", last, row)
	}
	contains(t, get(t, "f.csv"), "violations,net_income,total_volume,unevenness,road_cost,seconds")

	costs := decoded[costsResult](t, succeed(t, "costs", "f.geojson", "--iterations", "4000", "--json").out)
	for _, series := range [][]explain.RuleCost{costs.Rules, costs.Greenups} {
		for i, c := range series {
			if c.NetIncome > c.Bound || i > 0 && c.NetIncome > series[i-1].NetIncome {
				t.Errorf("%+v", series)
			}
		}
	}
	sweep := decoded[sweepResult](t, succeed(t, "sweep", "f.geojson", "--values", "0.1,1", "-o", "s.geojson", "--json").out)
	if relaxed := *summary(t, "bound", "f.geojson", "--relaxed").RelaxedBound; len(costs.Greenups) != 5 || !near(costs.Rules[0].NetIncome, relaxed, 1e-6) ||
		!near(sweep.Steps[1].NetIncome, relaxed, 1e-6) || sweep.Steps[0].Legs >= sweep.Steps[1].Legs {
		t.Errorf("relaxed bound %g, costs %+v, sweep %+v", relaxed, costs, sweep.Steps)
	}
	contains(t, get(t, "s.geojson"), `"pays_from":`, "ignores adjacency and flow")
}

func TestTheDemoIsTheGeneratorsOwn(t *testing.T) {
	path := filepath.Join(t.TempDir(), "demo.geojson")
	succeed(t, "generate", "--blocks", "500", "--seed", "1", "-o", path)
	made, built := summary(t, "bound", path, "--relaxed"), summary(t, "bound", "--relaxed")
	if made.Pairs != built.Pairs || !near(*made.RelaxedBound, *built.RelaxedBound, 1e-6) || !bytes.Contains(assets.Demo, []byte("Synthetic")) {
		t.Errorf("run go generate ./assets: %+v, %+v", made, built)
	}
	if o := succeed(t, "adjacency"); o.err != "" {
		t.Errorf("the demo has faults: %s", o.err)
	}
}

func TestAnInputIsNeverOverwritten(t *testing.T) {
	yields := put(t, "yields.csv", "age,fir\n100,400\n")
	o := greenup(t, "solve", forest(t, square(0, `"age":90`)), "--yields", yields, "--price", "9", "-o", yields)
	if contains(t, o.err, "is an input"); get(t, yields) != "age,fir\n100,400\n" {
		t.Error("the yield table was replaced")
	}
}

func TestAnInterruptWritesTheBestSoFar(t *testing.T) {
	out := filepath.Join(t.TempDir(), "plan.geojson")
	for wait := 200 * time.Millisecond; wait < time.Minute; wait *= 2 { // until it comes after the reading
		ctx, cancel := context.WithTimeout(t.Context(), wait)
		status := Program{Out: io.Discard, Err: io.Discard}.Run(ctx, []string{"solve", "--time", "1h", "-o", out})
		if cancel(); status == exitDone {
			break
		}
	}
	if s := summary(t, "check", out); !s.Feasible {
		t.Errorf("%+v", s)
	}
}

// These files were saved in each released format, and must always open whole.
func TestSavedFormatsStillOpen(t *testing.T) {
	for _, file := range []string{"testdata/export-1.geojson", "testdata/project-1.greenup"} {
		o := succeed(t, "check", file, "--json")
		s := decoded[explain.Summary](t, o.out)
		if o.err != "" || s.Blocks != 3 || len(s.Volumes) != 3 || !near(s.NetIncome, savedIncome, 1e-6) || s.Gap == nil || *s.Gap > 1e-6 {
			t.Errorf("%s: %s%s", file, o.err, o.out)
		}
	}
}

const savedIncome = 17833.884
