package main

import (
	"bufio"
	"cmp"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"greenup/internal/testkit/testenv"
)

// BenchmarkPit times the whole of greenup pit on bauxitemed, from start to exit. A baseline takes turns with the
// program. Times are medians, and the output is thrown away:
//
//	go test ./bench -bench Pit -benchtime 11x -greenup $PWD/bin/greenup [-baseline OTHER]
func BenchmarkPit(b *testing.B) {
	if _, err := exec.LookPath(*program); err != nil {
		b.Skipf("name the program with -greenup: %v", err)
	}
	values := testenv.Data(b, "data/pit/bauxitemed.dat")
	grid := []string{values, "--grid", "120x120x26"}
	for _, r := range []row{
		{name: "grid", args: grid},
		{name: "json", args: append(grid, "--json")},
		{name: "periods", args: append(grid, "--prices", "1,1.2,1.3", "--mining-cost", "100", "--stockpile")},
		{name: "minelib", args: writeMineLib(b, values, 120, 120)},
	} {
		b.Run(r.name, func(b *testing.B) {
			var ours, theirs []pitRun
			for b.Loop() {
				if ours = append(ours, runPit(b, *program, r)); *baseline != "" {
					theirs = append(theirs, runPit(b, *baseline, r))
				}
			}
			b.ReportMetric(0, "ns/op")
			if reportPit(b, "", ours); *baseline != "" {
				reportPit(b, "baseline-", theirs)
			}
		})
	}
}

// A pitRun is milliseconds on the clock and on the processors, and megabytes at the peak.
type pitRun [3]float64

func runPit(b *testing.B, program string, r row) pitRun {
	cmd := exec.Command(program, append([]string{"pit"}, r.args...)...)
	began := time.Now()
	if err := cmd.Run(); err != nil {
		b.Fatalf("%s: %v", cmd, err)
	}
	took, state := time.Since(began), cmd.ProcessState
	return pitRun{1000 * took.Seconds(), 1000 * (state.UserTime() + state.SystemTime()).Seconds(), float64(peakMemory(state))}
}

func reportPit(b *testing.B, prefix string, runs []pitRun) {
	for i, unit := range []string{"ms", "cpu-ms", "MB"} {
		slices.SortFunc(runs, func(x, y pitRun) int { return cmp.Compare(x[i], y[i]) })
		b.ReportMetric(runs[len(runs)/2][i], prefix+unit)
	}
}

// writeMineLib writes a grid's values in MineLib's files, with each block under a cross of five.
func writeMineLib(b *testing.B, grid string, nx, ny int) (paths []string) {
	text, err := os.ReadFile(grid)
	if err != nil {
		b.Fatal(err)
	}
	values := strings.Fields(string(text))
	write := func(name, heading string, rest func(block int) string) string {
		file, err := os.Create(filepath.Join(b.TempDir(), name))
		if err != nil {
			b.Fatal(err)
		}
		w := bufio.NewWriter(file)
		fmt.Fprint(w, heading)
		for block := range values {
			fmt.Fprintln(w, block, rest(block))
		}
		if err := cmp.Or(w.Flush(), file.Close()); err != nil {
			b.Fatal(err)
		}
		return file.Name()
	}
	cross := func(block int) string {
		var above []int
		for _, step := range [][2]int{{0, -1}, {-1, 0}, {0, 0}, {1, 0}, {0, 1}} {
			x, y, a := block%nx+step[0], block/nx%ny+step[1], block+step[0]+nx*(step[1]+ny)
			if 0 <= x && x < nx && 0 <= y && y < ny && a < len(values) {
				above = append(above, a)
			}
		}
		return fmt.Sprint(len(above), " ", strings.Trim(fmt.Sprint(above), "[]"))
	}
	heading := fmt.Sprintf("NBLOCKS: %d\nOBJECTIVE_FUNCTION:\n", len(values))
	return []string{write("a.upit", heading, func(block int) string { return values[block] }), write("a.prec", "", cross)}
}
