package cli

import (
	"os"
	"regexp"
	"strings"
	"testing"

	"greenup/app/internal/project/projecttest"
	"greenup/internal/testkit/testenv"
)

// printed returns what a command prints, with single spaces, and a bar between lines.
func printed(t *testing.T, args ...string) string {
	t.Helper()
	var lines []string
	for line := range strings.Lines(strings.TrimSpace(succeed(t, args...).out)) {
		lines = append(lines, strings.Join(strings.Fields(line), " "))
	}
	return strings.Join(lines, " | ")
}

// twoOnARoad earn 1,000, 800 or 600 each, and their legs cost 300 each.
func twoOnARoad(t *testing.T, command string, more ...string) []string {
	file, _ := projecttest.Row{Blocks: projecttest.Plain(2), Roads: true}.Write(t)
	return append([]string{
		command, file, "--periods", "2", "--discount-rate", "0", "--greenup", "1", "--flow-tolerance", "off",
		"--iterations", "50",
	}, more...)
}

func TestEachStudyPrintsItsTable(t *testing.T) {
	t.Chdir(t.TempDir())
	contains(t, printed(t, twoOnARoad(t, "costs", "--flow-tolerance", "0", "--flow-target", "100")...),
		"Rules Net income Change Bound | No rules 1,400 1,400 | + green-up 1,200 -200 1,200 |"+
			" + flow band 1,200 0 1,200 |  | "+
			"Green-up Net income Change Bound | 0 periods 1,200 1,200 | 1 period 1,200 0 1,200 | 2 periods none legal")
	contains(t, printed(t, twoOnARoad(t, "bound")...), "Relaxed bound 1,400 ",
		"| Bound 1,200 no legal schedule does better")
	if text := printed(t, twoOnARoad(t, "bound", "--relaxed")...); strings.Contains(text, "| Bound") {
		t.Error(text)
	}
	contains(t, printed(t, twoOnARoad(t, "sweep", "--values", "0.2,2", "-o", "s.csv")...), "at 1 value.", "Wrote s.csv",
		"| 0.2 0 0 0 0 0 | 2 2 2 200 600 3,400")
	testenv.Prints(t, get(t, "s.csv"), "value,blocks_cut,legs_built,volume,road_cost,net_income\n0.2,0,0,0,0,0\n"+
		"2,2,2,200,600,3400\n")
	testenv.Prints(t, printed(t, twoOnARoad(t, "adjacency", "--units", "us")...), "a,b,length | A,B,328.084")
	contains(t, printed(t, twoOnARoad(t, "adjacency", "--units", "us", "--json")...), `"area_ha":2.00`)

	untimed := regexp.MustCompile(` \d+\.\d\b|,\d+\.\d\d\n`)
	frontier := twoOnARoad(t, "frontier", "-o", "f.csv", "--export", "p{}.csv", "--row", "2")
	text := untimed.ReplaceAllString(printed(t, frontier...), "")
	testenv.Prints(t, text, "Row Violations Net income Total volume m³ Unevenness m³ Road cost Found at s | "+
		"1 0 1,200 200 0 600 | 2 1 1,400 200 200 600 | Wrote p2.csv")
	contains(t, untimed.ReplaceAllString(get(t, "f.csv"), "|"), "seconds\n1,0,1200.00,200.00,0.00,600.00|2,1,")
	if _, err := os.Stat("p1.csv"); err == nil || strings.Count(get(t, "p2.csv"), ",1000.00") != 2 {
		t.Errorf("the first row is exported too, or the second is %s", get(t, "p2.csv"))
	}
	contains(t, printed(t, twoOnARoad(t, "frontier", "--maximise", "volume")...), "Found at s Volume |")
}

func TestFlagsOutOfRangeAreRefused(t *testing.T) {
	t.Chdir(t.TempDir())
	for want, lines := range map[string][]string{
		"--steps must be":       {"sweep --steps 0", "sweep --steps 10001", "sweep --values -1", "sweep --values 1,1e13"},
		"--row needs":           {"frontier --row 1"},
		"put {} in":             {"frontier --export p.csv", "frontier --export p.csv --row 1,2"},
		"-o writes the table":   {"frontier -o p.png"},
		"cannot tell the":       {"frontier --export p{}.doc"},
		"there is no row":       {"frontier --export p.csv --row 0", "frontier --export p.csv --row 3"},
		"must be from 100":      {"render -o p.png --width 99", "render -o p.png --height 10001"},
		"--period must be":      {"render -o p.png --period -1", "render -o p.png --period 3"},
		"there is no paper":     {"render -o p.pdf --paper B9"},
		"cannot all hold":       {"bound --flow-tolerance 0 --flow-target 900"},
		"no legal schedule was": {"frontier --flow-tolerance 0 --flow-target 900"},
	} {
		for _, line := range lines {
			args := strings.Fields(line)
			if o := greenup(t, twoOnARoad(t, args[0], args[1:]...)...); o.status == exitDone ||
				!strings.Contains(o.err, want) {
				t.Errorf("%s: %+v", line, o)
			}
		}
	}
	for _, flag := range []string{"--blocks=0", "--blocks=1000001", "--vertices=5", "--vertices=601"} {
		contains(t, greenup(t, "generate", "-o", "g.geojson", flag).err, strings.Split(flag, "=")[0]+" must be from")
	}
	input := put(t, "pairs.csv", "A,B")
	for _, command := range []string{"sweep", "frontier", "adjacency"} {
		contains(t, greenup(t, twoOnARoad(t, command, "--neighbours", input, "-o", input)...).err, "is an input")
	}
}

func TestAGeneratedEstateCarriesTheTablesBesideIt(t *testing.T) {
	t.Chdir(t.TempDir())
	testenv.Prints(t, printed(t, "generate", "--blocks", "4", "-o", "w.geojson"), "Wrote w.geojson")
	contains(t, printed(t, "generate", "--estate", "--blocks", "4", "-o", "e.geojson"),
		"e-yields.csv | Wrote e-treatments.csv | Wrote e-targets.csv")
	bound := []string{"bound", "e.geojson", "--relaxed", "--periods", "3"}
	tables := []string{"--yields", "e-yields.csv", "--treatments", "e-treatments.csv"}
	testenv.Prints(t, printed(t, bound...), printed(t, append(bound, tables...)...))
}
