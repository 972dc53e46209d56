//go:build cgo && linux

package main

import (
	"encoding/csv"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"greenup/internal/testkit/testenv"
)

// guideGap is the gap at which the guide's solves stop. Any two plans that are proved so close to the best are as close
// to each other, which is how the guide's money can be checked whatever the search finds.
const guideGap = 0.03

var (
	tableName  = regexp.MustCompile("Save this as `(.+)`:\\s*$")
	exitStatus = regexp.MustCompile(`# exit status (\d)$`)
	windowLine = regexp.MustCompile(`^greenup (\S+\.greenup)$`)
	figure     = regexp.MustCompile(`\d{1,3}(,\d{3})+|\d+\.\d\d%`) // money or a volume; a gap
)

// The guide is followed as a reader would: each table is saved, each command is run, and each line of output that is
// shown must be printed.
func TestTheGuideComesOutAsItSays(t *testing.T) {
	stands, _ := filepath.Glob(filepath.Join(testenv.Data(t, "data/tsa24"), "stands.[scdp]??"))
	d := newDesktop(t)
	d.run("cp", append(stands, testenv.Data(t, "data/tsa24/curve_points_table.csv"), ".")...)

	var printed string
	for _, block := range fences(read(t, "docs", "guide.md")) {
		switch name := tableName.FindStringSubmatch(block.before); {
		case block.kind == "csv" && name != nil:
			if err := os.WriteFile(filepath.Join(d.dir, name[1]), []byte(block.text), 0o600); err != nil {
				t.Fatal(err)
			}
		case block.kind == "sh":
			for _, line := range block.lines() {
				printed = d.follow(line)
			}
		case block.kind == "text":
			findInOrder(t, block.lines(), strings.Split(printed, "\n"))
		default:
			t.Fatalf("this part of the guide would go untested:\n%s", block.text)
		}
	}
	checkGuideExports(d)
}

// follow runs one line of the guide, and returns what it printed.
func (d *desktop) follow(line string) string {
	d.Helper()
	// Bounded by its work and not by the clock, a solve is quicker, and comes out the same on a busy machine.
	cmd := d.command("sh", "-c", "exec "+strings.Replace(line, "greenup solve", "greenup solve --iterations 400", 1))
	if project := windowLine.FindStringSubmatch(line); project != nil {
		d.launch(cmd)
		d.titled("^" + project[1] + " .* Greenup$")
		return ""
	}
	want := "0"
	if status := exitStatus.FindStringSubmatch(line); status != nil {
		want = status[1]
	}
	out, err := cmd.CombinedOutput()
	if strconv.Itoa(cmd.ProcessState.ExitCode()) != want {
		d.Fatalf("%s: %v, want status %s: %s", line, err, want, out)
	}
	return string(out)
}

func findInOrder(t *testing.T, shown, printed []string) {
	t.Helper()
	rest := printed
	for _, want := range shown {
		at := slices.IndexFunc(rest, func(got string) bool { return reads(got, want) })
		if at < 0 {
			t.Errorf("the guide shows %q, but the command printed:\n%s", want, strings.Join(printed, "\n"))
			return
		}
		rest = rest[at+1:]
	}
}

// reads reports whether a line is as the guide shows it, where … stands for anything. The figures of a line with a
// unit are facts of the data, and must be exact. The others depend on the search.
func reads(got, want string) bool {
	pattern := regexp.QuoteMeta(strings.Join(strings.Fields(want), " "))
	var shown []string
	if !strings.Contains(want, " ha") && !strings.Contains(want, " m³") {
		shown = figure.FindAllString(want, -1)
		for _, text := range shown {
			pattern = strings.Replace(pattern, regexp.QuoteMeta(text), `([\d,.]+%?)`, 1)
		}
	}
	line := regexp.MustCompile("^" + strings.ReplaceAll(pattern, "…", ".*") + "$")
	found := line.FindStringSubmatch(strings.Join(strings.Fields(got), " "))
	if found == nil {
		return false
	}
	for i, text := range shown {
		a, b := number(found[i+1]), number(text)
		if gap := strings.HasSuffix(text, "%"); gap && a > 100*guideGap || !gap && min(a, b) < (1-guideGap)*max(a, b) {
			return false
		}
	}
	return true
}

func number(text string) float64 {
	value, err := strconv.ParseFloat(strings.NewReplacer(",", "", "%", "").Replace(text), 64)
	if err != nil {
		return math.Inf(1)
	}
	return value
}

// checkGuideExports checks what the guide says of its files, with other programs where they can read them.
func checkGuideExports(d *desktop) {
	rows, err := csv.NewReader(strings.NewReader(read(d.T, d.dir, "plan.csv"))).ReadAll()
	if err != nil {
		d.Fatal(err)
	}
	years, treatments := map[string]bool{}, map[string]bool{}
	for _, row := range rows[1:] {
		years[row[slices.Index(rows[0], "calendar_year")]] = true
		treatments[row[slices.Index(rows[0], "treatment")]] = true
	}
	if len(years) < 15 || !years["2030"] || !years["2170"] || !treatments["clearcut"] || !treatments["plant"] {
		d.Errorf("plan.csv has the years %v and the treatments %v", years, treatments)
	}
	ogrinfo := testenv.Tool(d, "ogrinfo")
	rotations := "select count(*) as blocks, max(regime like '%;%') as again from blocks"
	for _, file := range []struct{ holds, pattern string }{
		{d.run(ogrinfo, "-q", "plan.gpkg", "-sql", rotations), `blocks .*= 209\s+again .*= 1`},
		{d.run(ogrinfo, "-q", "plan.xlsx"), `(?s)Periods.*Treatments.*Targets`},
		{d.run(testenv.Tool(d, "pdftotext"), "plan.pdf", "-"), `(?s)TSA 24.*UBC-FRESH ws3`},
		{read(d.T, d.dir, "plan.html"), `Ending inventory`},
		{read(d.T, d.dir, "results", "comparison.html"), `Low price`},
	} {
		if !regexp.MustCompile(file.pattern).MatchString(file.holds) {
			d.Errorf("an export lacks %s: %.1000s", file.pattern, file.holds)
		}
	}
}
