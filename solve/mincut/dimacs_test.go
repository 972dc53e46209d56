package mincut_test

import (
	"os"
	"slices"
	"strings"
	"testing"

	"greenup/internal/testkit/testenv"
	"greenup/solve/mincut"
)

func TestReferenceNetworks(t *testing.T) {
	for name, want := range map[string]int64{"": 13, "3": 387, "4": 0, "6": 112, "7": 124, "9": 640} {
		data, err := os.ReadFile(testenv.Data(t, "data/dimacs/max_flow"+name+".dat"))
		if err != nil {
			t.Fatal(err)
		}
		n, _, err := mincut.ReadDIMACS(strings.NewReader(string(data)))
		if err != nil {
			t.Fatal(err)
		}
		if cut, err := mincut.MinCut(n); err != nil || cut.Value != want {
			t.Errorf("max_flow%s: got %d, %v; want %d", name, cut.Value, err, want)
		}
	}
}

const heading = "p max 3 2\nn 1 s\nn 3 t\n"

func TestReadDIMACSKeepsDecimalsExactly(t *testing.T) {
	n, decimals, err := mincut.ReadDIMACS(strings.NewReader("\ufeffc note\r\n" + heading + "a 1 2 3e1 -.5\ra\t2 3 1.10 125e-3"))
	want := []mincut.Arc{{From: 0, To: 1, Capacity: 30000, Slope: -500}, {From: 1, To: 2, Capacity: 1100, Slope: 125}}
	if err != nil || decimals != 3 || !slices.Equal(n.Arcs, want) {
		t.Errorf("got %+v with %d decimals, %v", n, decimals, err)
	}
}

var malformed = map[string]string{
	"":                                  `no "p max`,
	"a 1 2 3":                           `line 1: the "p max NODES ARCS" line must come first`,
	"p min 3 2":                         "only maximum-flow",
	"p max 3 0\nn 1 s":                  "no sink",
	"p max 3 0\nn 1 s\nn 1 t":           "line 3: node 1 is both",
	"p max 999999999 0\nn 1 s\nn 2 t":   "far more than 0 arcs",
	"p max 3 999999999\nn 1 s\nn 2 t":   "but there are 0",
	"\x1f\x8b\x08\x00":                  "not text",
	heading + "n 2 s":                   "line 4: a second source",
	heading + "a 1 4 1":                 `line 4: the node is "4", but must be a whole number from 1 to 3`,
	heading + "a 1 2 -1":                "line 4: the capacity -1 is negative",
	heading + "a 1 2 1,5":               "not a number",
	heading + "a 1 2 .":                 "not a number",
	heading + "a 1 2 1 NaN":             `the slope "NaN"`,
	heading + "a 1 2":                   `expected "a FROM TO CAPACITY"`,
	heading + "a 1 2 1e400":             "overflow",
	heading + "a 1 2 1e18\na 2 3 1e18":  "line 5: the capacity \"1e18\": the capacities or slopes add up",
	heading + "a 1 2 1e12\na 2 3 1e-12": "this many decimals",
}

func TestReadDIMACSNamesTheFault(t *testing.T) {
	for text, want := range malformed {
		if _, _, err := mincut.ReadDIMACS(strings.NewReader(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func TestParseRatio(t *testing.T) {
	for text, want := range map[string]string{
		"2": "2", "0.75": "3/4", "6/8": "3/4", "infinity": "infinity", "-1": "", "1/0": "", "0.5/2": "", "x": "",
	} {
		if r, err := mincut.ParseRatio(text); (err != nil) != (want == "") || err == nil && r.String() != want {
			t.Errorf("%q: got %v, %v", text, r, err)
		}
	}
}

// Whatever is read must be solved, and the parametric cut must start at the plain one.
func FuzzReadDIMACS(f *testing.F) {
	f.Add(heading + "a 1 2 1.1 -1\na 2 3 0.1 1\n")
	f.Add("p max 4 5\nn 1 s\nn 4 t\na 1 2 3 1\na 1 3 2\na 2 3 5 2\na 2 4 2\na 3 4 30 -1\n")
	for text := range malformed {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		n, _, err := mincut.ReadDIMACS(strings.NewReader(text))
		if err != nil || n.Nodes > 1000 {
			return
		}
		cut, err := mincut.MinCut(n)
		if err != nil {
			t.Fatal(err)
		}
		if pieces, err := mincut.Parametric(n, zero, mincut.Limit(n)); err != nil || pieces[0].Capacity != cut.Value {
			t.Fatalf("cut %d, pieces %+v, %v", cut.Value, pieces, err)
		}
	})
}
