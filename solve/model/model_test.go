package model

import (
	"bytes"
	"fmt"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"greenup/internal/testkit/solvetest"
	"greenup/internal/testkit/testenv"
	"greenup/solve"
)

// TestCBCFindsTheBruteForceOptimum takes the two formats in turn.
func TestCBCFindsTheBruteForceOptimum(t *testing.T) {
	cbc, dir := testenv.Tool(t, "cbc"), t.TempDir()
	problems, infeasible := uint64(2000), 0
	if testing.Short() {
		problems = 100
	}
	for seed := range problems {
		p := solvetest.Random(seed, 6, 3)
		_, want := solvetest.Optimum(p)
		write, name, sign := WriteLP, "m.lp", 1.0
		if seed%2 == 1 {
			write, name, sign = WriteMPS, "m.mps", -1
		}
		got, feasible := runCBC(t, cbc, filepath.Join(dir, name), write, p)
		if feasible == math.IsInf(want, -1) || feasible && !solvetest.Close(sign*got, want) {
			t.Fatalf("seed %d, %s: CBC finds %g (feasible: %v), brute force %g", seed, name, sign*got, feasible, want)
		}
		if !feasible {
			infeasible++
		}
	}
	if infeasible == 0 || infeasible > int(problems)/2 {
		t.Errorf("%d of %d problems were infeasible, which is no fair mix", infeasible, problems)
	}
}

func runCBC(t *testing.T, cbc, path string, write func(io.Writer, *solve.Problem) error, p *solve.Problem) (value float64, feasible bool) {
	t.Helper()
	var text bytes.Buffer
	if err := write(&text, p); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, text.Bytes(), 0o600); err != nil {
		t.Fatal(err)
	}
	// CBC 2.10 crashes on a few tiny models with its preprocessing off, and on others with it on.
	var out []byte
	var err error
	for _, preprocess := range []string{"off", "on"} {
		if out, err = exec.Command(cbc, path, "-preprocess", preprocess, "-cuts", "off", "-heuristics", "off", "solve", "solution", "stdout").Output(); err == nil {
			break
		}
	}
	if err != nil {
		t.Fatalf("%v\n%s", err, &text)
	}
	_, after, optimal := strings.Cut(string(out), "\nOptimal - objective value ")
	if !optimal {
		if !strings.Contains(string(out), "nfeasible - objective value") {
			t.Fatalf("CBC gave no answer:\n%s\n%s", out, &text)
		}
		return 0, false
	}
	if value, err = strconv.ParseFloat(strings.Fields(after)[0], 64); err != nil {
		t.Fatal(err)
	}
	return value, true
}

func TestOpeningOfTooManyBlocksIsRefused(t *testing.T) {
	p := &solve.Problem{Periods: 1, Rules: solve.Rules{Greenup: 1, MaxOpening: 100}}
	for b := range 30 {
		p.Blocks = append(p.Blocks, solve.Block{Volume: []float64{1}, Margin: []float64{1}, Leg: solve.NoLeg, Area: 1})
		for a := range b {
			p.Pairs = append(p.Pairs, solve.Pair{A: a, B: b})
		}
	}
	if err := WriteLP(io.Discard, p); !strings.Contains(fmt.Sprint(err), "100 ha spans too many blocks") {
		t.Errorf("got %v", err)
	}
}
