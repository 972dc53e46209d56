package solvetest

import (
	"bytes"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"greenup/internal/testkit/testenv"
)

// CBC writes a model to a path that ends in .lp or .mps, and returns the optimum
// that CBC finds for the problem it states, or minus infinity if there is none.
func CBC(tb testing.TB, path string, write func(io.Writer) error) float64 {
	tb.Helper()
	var text bytes.Buffer
	if err := write(&text); err != nil {
		tb.Fatal(err)
	}
	if err := os.WriteFile(path, text.Bytes(), 0o600); err != nil {
		tb.Fatal(err)
	}
	// CBC 2.10 crashes on a few tiny models with its preprocessing off, and on others with it on.
	var out []byte
	var err error
	for _, preprocess := range []string{"off", "on"} {
		cmd := exec.Command(testenv.Tool(tb, "cbc"), path, "-preprocess", preprocess,
			"-cuts", "off", "-heuristics", "off", "solve", "solution", "stdout")
		cmd.Env = append(os.Environ(), "OPENBLAS_NUM_THREADS=1") // or its idle threads spin on every other core
		if out, err = cmd.Output(); err == nil {
			break
		}
	}
	if err != nil {
		tb.Fatalf("%v\n%s", err, &text)
	}
	_, after, optimal := strings.Cut(string(out), "\nOptimal - objective value ")
	if !optimal {
		if !strings.Contains(string(out), "nfeasible - objective value") {
			tb.Fatalf("CBC gave no answer:\n%s\n%s", out, &text)
		}
		return math.Inf(-1)
	}
	value, err := strconv.ParseFloat(strings.Fields(after)[0], 64)
	if err != nil {
		tb.Fatal(err)
	}
	if filepath.Ext(path) == ".mps" {
		return -value
	}
	return value
}

// Size returns one of two sizes for a test: the second in a short one, which the race detector slows tenfold.
func Size[T any](long, short T) T {
	if testing.Short() {
		return short
	}
	return long
}

// Seeds returns the number of random problems to try: so many, or a twentieth of them in a short test.
func Seeds(long uint64) uint64 { return Size(long, long/20) }
