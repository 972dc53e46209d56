// Bench runs the search methods, both bounds and an exact solver (CBC) on the same
// problems, one after another, and prints Markdown tables.
package main

import (
	"cmp"
	"encoding/json"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"greenup/internal/words"
)

// A row is one problem. LP and best are reference values from HiGHS 1.15.1 given 300 s; 0 if there is none.
type row struct {
	name     string
	args     []string
	lp, best float64
}

func rows(data string) (all []row) {
	watershed := func(blocks, periods int, flow string, lp, best float64) {
		path := filepath.Join(data, "bench", fmt.Sprintf("watershed-%d.geojson", blocks))
		args := []string{path, "--periods", strconv.Itoa(periods)}
		if flow == "weight" {
			args = append(args, "--flow-tolerance", "off", "--uneven-weight", "50")
		}
		all = append(all, row{fmt.Sprintf("%d × %d %s", blocks, periods, flow), args, lp, best})
	}
	watershed(40, 6, "band", 1_564_348, 1_522_245)
	watershed(40, 6, "weight", 1_509_516, 1_435_250)
	watershed(219, 6, "band", 6_442_319, 6_348_792)
	watershed(219, 12, "band", 4_864_915, 4_807_847)
	watershed(219, 6, "weight", 6_206_130, 6_099_590)
	watershed(219, 12, "weight", 4_558_161, 4_458_863)
	watershed(491, 6, "band", 13_643_834, 13_448_625)
	watershed(491, 12, "band", 10_287_241, 10_222_134)
	watershed(491, 6, "weight", 13_166_155, 12_927_327)
	watershed(491, 12, "weight", 9_625_176, 9_505_495)
	args := tsa24(data, "--field", "harvestable=theme1", "--min-age", "80")
	return append(all, row{"tsa24 × 6 band", args, 2_019_198, 2_013_458})
}

func tsa24(data string, more ...string) []string {
	dir := filepath.Join(data, "data", "tsa24")
	return append([]string{
		filepath.Join(dir, "stands.geojson"),
		"--yields", filepath.Join(dir, "curve_points_table.csv"), "--field", "curve=curve1",
		"--price", "50", "--logging-cost", "25",
	}, more...)
}

type result struct {
	Objective, Bound, Gap float64
	Relaxed               float64 `json:"relaxed_bound"`
	Upkeep                float64 `json:"upkeep_cost"`

	took time.Duration
	peak int64 // of memory, in megabytes; 0 where the system does not say
}

var (
	program = flag.String("greenup", "greenup", "the program to measure")
	limit   = flag.Duration("time", 10*time.Second, "for each solver on each problem")
	seed    = flag.String("seed", "1", "for the searches")
)

type table struct {
	name  string
	print func(data, dir string)
}

func tables() []table {
	return []table{
		{"cut", printOneCut},
		{"upkeep", printUpkeep},
		{"estates", printEstates},
		{"tabu", printTabu},
		{"quick", printQuick},
		{"gaps", printGaps},
		{"forests", printForests},
		{"stands", printStands},
		{"scale", printScale},
		{"huge", printHuge},
		{"input", printInput},
		{"models", printModels},
	}
}

func tableNames() (names []string) {
	for _, t := range tables() {
		names = append(names, t.name)
	}
	return names
}

// runs holds the default method's results by problem and time, as several tables show them.
var runs = map[string]result{}

func solved(r row, in time.Duration) result {
	key := fmt.Sprint(r.args, in)
	if _, done := runs[key]; !done {
		runs[key] = greenup("solve", r, "--time", in.String())
	}
	return runs[key]
}

// generate writes a synthetic forest, and returns its path.
func generate(dir, name string, args ...string) string {
	path := filepath.Join(dir, name+".geojson")
	cmd := exec.Command(*program, append([]string{"generate", "-o", path}, args...)...)
	if out, err := cmd.CombinedOutput(); err != nil {
		log.Fatalf("%v: %s", err, out)
	}
	return path
}

// greenup runs one command. An illegal schedule is a failure.
func greenup(command string, r row, more ...string) result {
	return runProgram(*program, command, r, more...)
}

func runProgram(program, command string, r row, more ...string) (out result) {
	common := []string{command, "--json", "--snap", "0", "--seed", *seed}
	cmd := exec.Command(program, slices.Concat(common, r.args, more)...)
	cmd.Stderr = os.Stderr
	began := time.Now()
	text, err := cmd.Output()
	if err = cmp.Or(err, json.Unmarshal(text, &out)); err != nil {
		log.Fatalf("%s %s: %v", command, r.name, err)
	}
	out.took, out.peak = time.Since(began), peakMemory(cmd.ProcessState)
	return out
}

// cbc returns the best objective that CBC finds in the time; 0 is the empty schedule.
func cbc(r row, dir string) float64 {
	model := filepath.Join(dir, "model.lp")
	greenup("model", r, "-o", model)
	seconds := fmt.Sprint(limit.Seconds())
	text, err := exec.Command("cbc", model, "timeMode", "elapsed", "seconds", seconds, "threads", "2", "solve").Output()
	if err != nil {
		log.Fatalf("cbc %s: %v", r.name, err)
	}
	var best float64
	if m := regexp.MustCompile(`(?m)^Objective value:\s+(\S+)`).FindSubmatch(text); m != nil {
		best, _ = strconv.ParseFloat(string(m[1]), 64)
	}
	return best
}

func main() {
	names := strings.Join(tableNames(), ", ")
	only := flag.String("only", "", "print just these tables, with commas between them: "+names)
	flag.Parse()
	wanted := strings.Split(*only, ",")
	for _, name := range wanted {
		if *only != "" && !slices.Contains(tableNames(), name) {
			log.Fatalf("there is no table %q: use %s", name, strings.Join(tableNames(), ", "))
		}
	}
	dir, err := os.MkdirTemp("", "greenup-bench")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(dir)
	data := cmp.Or(os.Getenv("GREENUP_TESTDATA"), filepath.Join("..", "shared"))
	for _, table := range tables() {
		if *only == "" || slices.Contains(wanted, table.name) {
			table.print(data, dir)
			fmt.Println()
		}
	}
}

func printOneCut(data, dir string) {
	fmt.Println("| Problem | Relaxed | Bound at 3 s | ÷ LP | Tuned | Gap | Tuned ÷ Best | at 1 s | Thesis | CBC |")
	fmt.Println("|---|--:|--:|--:|--:|--:|--:|--:|--:|--:|")
	for _, r := range rows(data) {
		bound := greenup("bound", r, "--time", "3s")
		first := solved(r, time.Second)
		tuned := solved(r, *limit)
		thesis := greenup("solve", r, "--time", limit.String(), "--method", "thesis")
		fmt.Printf("| %s | %s | %s | %.4f | %s | %s | %.4f | %.4f | %.3f | %.3f |\n", r.name,
			words.Number(bound.Relaxed, 0), words.Number(bound.Bound, 0), bound.Bound/r.lp,
			words.Number(tuned.Objective, 0), words.Percent(tuned.Gap, 2),
			tuned.Objective/r.best, first.Objective/r.best, thesis.Objective/r.best, cbc(r, dir)/r.best)
	}
}
