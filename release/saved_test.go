package release

import (
	"encoding/json"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// figures are what check says of a saved plan. The bound is there only if the saved proof is still taken to hold.
type figures struct {
	Blocks, Pairs, Violations int
	Feasible                  bool
	Objective, Bound          float64
	RoadCost                  float64 `json:"road_cost"`
	Volumes                   []float64
}

func (f figures) near(g figures) bool {
	sums := func(f figures) []float64 { return append([]float64{f.Objective, f.Bound, f.RoadCost}, f.Volumes...) }
	near := func(a, b float64) bool { return math.Abs(a-b) <= 1e-6*max(1, math.Abs(b)) }
	return f.Blocks == g.Blocks && f.Pairs == g.Pairs && f.Violations == g.Violations && f.Feasible == g.Feasible &&
		slices.EqualFunc(sums(f), sums(g), near)
}

func checked(t *testing.T, program, dir, name string) (f figures) {
	t.Helper()
	if err := json.Unmarshal([]byte(run(t, program, dir, "check", name, "--json")), &f); err != nil {
		t.Fatalf("%s: %v", name, err)
	}
	return f
}

const figuresFile = "figures.json"

// keepSaved copies the plans that the solves among the commands saved in dir, with the files that they read.
func keepSaved(t *testing.T, program, dir, folder string) {
	t.Helper()
	plans := map[string]figures{}
	for line := range strings.Lines(read(t, filepath.Join(dir, "commands"))) {
		args := strings.Fields(line)
		for i, arg := range args[1:] {
			if files, _ := filepath.Glob(filepath.Join(dir, arg)); args[0] != "solve" || files == nil {
				continue
			}
			write(t, filepath.Join(folder, arg), read(t, filepath.Join(dir, arg)))
			if args[i] == "-o" {
				plans[arg] = checked(t, program, dir, arg)
			}
		}
	}
	text, err := json.MarshalIndent(plans, "", " ")
	if err != nil {
		t.Fatal(err)
	}
	write(t, filepath.Join(folder, figuresFile), string(text)+"\n")
}

func openSaved(t *testing.T, program, folder string) {
	t.Helper()
	var plans map[string]figures
	text := read(t, filepath.Join(folder, figuresFile))
	if err := json.Unmarshal([]byte(text), &plans); err != nil || len(plans) == 0 {
		t.Fatalf("%s lists no plan: %v", folder, err)
	}
	dir := copyOf(t, folder)
	for name, want := range plans {
		if got := checked(t, program, dir, name); !got.near(want) {
			t.Errorf("%s was saved as %+v, and opens as %+v", filepath.Join(folder, name), want, got)
		}
	}
}
