package cli

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"greenup/app/internal/explain"
	"greenup/internal/testkit/trackstest"
)

func tracks(t *testing.T) (m *trackstest.Model, dir, pin string) {
	t.Helper()
	m, dir = trackstest.New(3, 120, 8, 3, 12), t.TempDir()
	pin, err := m.Write(dir)
	if err != nil {
		t.Fatal(err)
	}
	return m, dir, pin
}

func linesOf(t *testing.T, path string) (lines []trackstest.Line) {
	t.Helper()
	for _, row := range strings.Fields(get(t, path))[1:] {
		cells := strings.Split(row, ",")
		year, _ := strconv.Atoi(cells[1])
		lines = append(lines, trackstest.Line{Block: cells[0], Year: year, Treatment: cells[2]})
	}
	return lines
}

func TestAPatchworksReplayAgreesWithAYearByYearSimulation(t *testing.T) {
	m, dir, pin := tracks(t)
	idle, _ := m.Accounts(nil)
	sameAccounts(t, summary(t, "check", pin).Accounts, idle)

	lines, text := m.Schedule(1), "TREATMENT,BLOCK,DELTA,NOTE\n"
	for _, l := range slices.Backward(lines) {
		text += fmt.Sprintf("%s,%s,%d,\n", l.Treatment, l.Block, l.Year)
	}
	want, _ := m.Accounts(lines)
	// As targets, the accounts are worked out a second time, by the growths that a search would follow.
	targeted := []string{trackstest.Harvest, trackstest.Old(1), "product.Value", "product.Entries", "feature.Share.managed", "product.Yield.TwoZones", "feature.Seral.old.unmanaged"}
	written, export := filepath.Join(dir, "written.csv"), filepath.Join(dir, "plan.geojson")
	s := summary(t, "check", filepath.Join(dir, "tracks"), filepath.Join(dir, "spatial", "blocks.geojson"), "--periods", "12", "--schedule", put(t, "schedule.csv", text),
		"--targets", put(t, "t.csv", "measure\n"+strings.Join(targeted, "\n")), "--write-schedule", written, "-o", export)
	sameAccounts(t, s.Accounts, want)
	for i, name := range targeted {
		sameSeries(t, name+" as a target", s.Targets[i].Values, want[name], 1e-4)
	}
	if !slices.Equal(linesOf(t, written), lines) {
		t.Errorf("the schedule is written back as %v", linesOf(t, written))
	}
	if err := os.RemoveAll(filepath.Join(dir, "tracks")); err != nil {
		t.Fatal(err)
	}
	sameAccounts(t, summary(t, "check", export).Accounts, want)
}

func TestAPatchworksPlanEarnsWhatItsScheduleDoes(t *testing.T) {
	m, dir, pin := tracks(t)
	written := filepath.Join(dir, "schedule.csv")
	s := summary(t, "solve", pin, "--scenario", "BASE", "--greenup", "1", "--iterations", "200", "--write-schedule", written)
	lines := linesOf(t, written)
	want, refused := m.Accounts(lines)
	sameAccounts(t, s.Accounts, want)
	var penalty float64
	for i, target := range s.Targets {
		for period, v := range want[target.Name] {
			penalty += []float64{1, 0.5, 120, 120, 120}[i] * max(*target.Min[period]-v, 0)
		}
	}
	if refused != 0 || len(s.Targets) != 5 || !near(s.Objective, -penalty, 1e-9) || s.Objective > *s.Bound || *s.Bound > s.NonSpatial.Optimum+1e-3 || s.Pairs != 218 {
		t.Errorf("%d lines are not eligible, and the penalties come to %g: %+v", refused, penalty, s)
	}
	for _, l := range lines {
		if l.Treatment == "Salvage" {
			t.Errorf("a manual treatment is scheduled: %v", l)
		}
	}
	if !slices.ContainsFunc(lines, func(l trackstest.Line) bool { return l.Treatment == "CT" && l.Year%10 != 5 }) {
		t.Error("no thinning is made in a window of one year away from the middle")
	}
	if corners := summary(t, "check", dir, "--corners"); corners.Pairs != 218+99 {
		t.Errorf("with corners the topology gives %d pairs", corners.Pairs)
	}
}

// fewTracks is one block of 10 ha at offset 30, whose yield is its offset. Its tables are replaced by any that are given.
func fewTracks(t *testing.T, changes map[string]string) string {
	t.Helper()
	files := map[string]string{
		"blocks.csv": "BLOCK,TYPE,TRACK,OFFSET,AREA\n7,managed,a,30,10", "curves.csv": "CURVE,X,Y\nc,100,100\nc,0,0",
		"features.csv": "TRACK,LABEL,CURVE\na,feature.Yield,c", "products.csv": "TRACK,TREATMENT,LABEL,CURVE\na,CC,product.Yield,c",
		"treatments.csv": "TRACK,TREATMENT,BEGIN,END,NEWTRACK,ADJUST,OFFSET\na,CC,30,999,a,A,0",
	}
	maps.Copy(files, changes)
	return folderOf(t, files)
}

func TestATreatmentTakesTheEligibleYearNearestTheMiddle(t *testing.T) {
	for windows, year := range map[string]float64{"0,99": 5, "38,99": 8, "0,32": 2, "40,40": 10, "31,31 38,38": 8, "33,33 37,37": 3, "41,99": -30} {
		rows := "TRACK,TREATMENT,BEGIN,END,NEWTRACK"
		for _, w := range strings.Fields(windows) {
			rows += "\na,CC," + w + ",a"
		}
		s := summary(t, "solve", fewTracks(t, sections{"treatments.csv": rows}), "--periods", "1")
		sameSeries(t, windows, s.Accounts["product.Yield"], []float64{10 * (30 + year)}, 1e-9)
	}
}

func TestAMapAndTracksNeedNotHoldTheSameBlocks(t *testing.T) {
	dir := fewTracks(t, sections{"blocks.csv": "BLOCK,TYPE,TRACK,OFFSET,AREA\n7,managed,a,30,10\n=8,managed,a,60,1"})
	export, schedule := filepath.Join(dir, "p.geojson"), filepath.Join(dir, "s.csv")
	o := succeed(t, "solve", dir, forest(t, square(0, `"n":1,"key":7`), square(1, `"n":2,"key":9`)), "--periods", "1", "-o", export, "--write-schedule", schedule, "--json")
	contains(t, o.err, "joined to the map by key", "as the model has no such blocks: 9.", "planned but not drawn: =8.")
	contains(t, get(t, schedule), "7,5,CC\n'=8,5,CC\n")
	sameSeries(t, "the cut", decoded[explain.Summary](t, o.out).Volumes, []float64{415}, 1e-9)
	sameSeries(t, "that of the export", summary(t, "check", export).Volumes, []float64{415}, 1e-9)
}

func TestWhatPatchworksTracksCannotMeanIsRefused(t *testing.T) {
	const treatments, summary = "TRACK,TREATMENT,BEGIN,END,NEWTRACK,ADJUST,CYCLE\n", "TARGET,PERIOD,MINIMUM,MINWEIGHT\n"
	for _, c := range []struct {
		sections
		args []string
		want string
	}{
		{sections{"treatments.csv": treatments + "a,CC,0,9,a,A,3"}, nil, `treatments.csv, line 2: CYCLE: "3" is not understood`},
		{sections{"treatments.csv": treatments + "a,CC,0,9,a,X,"}, nil, `treatments.csv, line 2: ADJUST: "X"`},
		{sections{"treatments.csv": treatments + "a,CC,0,9,z,A,"}, nil, `treatments.csv, line 2: NEWTRACK: no table describes the track "z"`},
		{sections{"features.csv": "TRACK,LABEL,CURVE\na,f,none"}, nil, `features.csv, line 2: CURVE: there is no curve "none"`},
		{sections{"blocks.csv": "BLOCK,TYPE,TRACK,OFFSET,AREA\n7,managed,a,1,1\n7,Managed,a,1,1"}, nil, "blocks.csv, line 3: TYPE: block 7 has a second"},
		{sections{"blocks.csv": "BLOCK,TYPE,TRACK,AREA\n7,managed,a,1"}, nil, "blocks.csv: there is no column OFFSET"},
		{sections{"packages.csv": "PACKAGE,TREATMENT\np,CC"}, nil, "packages.csv, line 2: packages"},
		{sections{"s.csv": "BLOCK,DELTA,TREATMENT\n7,1,CC\n7,20,CC"}, []string{"s.csv"}, "s.csv, line 3: TREATMENT: in year 20 block 7 is at offset 19"},
		{sections{"s/targetSummary.csv": summary + "flow.even.x,1,0,1"}, []string{"s/targetSummary.csv"}, "line 2: TARGET: flow.even.x is active"},
		{
			sections{"accounts.csv": "GROUP,ATTRIBUTE,ACCOUNT\nAU.1,feature.Yield,a", "t.csv": "measure,min\na,1"}, []string{"t.csv"},
			`accounts.csv, line 2: GROUP: no table of groups has "AU.1"`,
		},
		{sections{"m.pin": "blocks = \"blocks.csv\";\nif (x) { blocks = \"other.csv\"; }"}, []string{"m.pin"}, "m.pin, line 2: blocks is not a plain assignment"},
		{sections{"m.pin": `sourceRelative("m.pin");`}, []string{"m.pin"}, "beyond the limit of 10 deep"},
	} {
		dir := fewTracks(t, c.sections)
		args := []string{"check", dir}
		for _, name := range c.args {
			if name == "m.pin" {
				args = args[:1]
			}
			args = append(args, filepath.Join(dir, name))
		}
		if o := greenup(t, args...); o.status != exitFailure || !strings.Contains(o.err, c.want) {
			t.Errorf("%v: status %d, and %q is not in: %s", c.sections, o.status, c.want, o.err)
		}
	}
}

func TestASolveFromAScheduleReportsWhatItPlanned(t *testing.T) {
	// The schedule cuts in year 18, the first that is eligible after year 5. Once the first cut is dropped, year 15 is.
	dir := fewTracks(t, sections{"treatments.csv": "TRACK,TREATMENT,BEGIN,END,NEWTRACK\na,CC,13,999,a"})
	s := summary(t, "solve", dir, "--periods", "2", "--schedule", put(t, "s.csv", "BLOCK,DELTA,TREATMENT\n7,5,CC\n7,18,CC"),
		"--targets", put(t, "t.csv", "measure,periods,max\nproduct.Yield,1,0"))
	sameSeries(t, "the account", s.Accounts["product.Yield"], []float64{0, 450}, 1e-9)
	sameSeries(t, "the volume", s.Volumes, []float64{0, 450}, 1e-9)
}
