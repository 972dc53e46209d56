package cli

import (
	"os"
	"strings"
	"testing"

	"github.com/spf13/cobra"
)

var generalFiles = map[string]string{
	"plain.dimacs":  "p max 4 4\nn 1 s\nn 4 t\na 1 2 5\na 2 4 2.5\na 1 3 1\na 3 4 9\n",
	"figure.dimacs": "p max 5 4\nn 1 s\nn 5 t\na 1 2 1.1 -1\na 2 3 0.1 1\na 3 4 0.1 1\na 4 5 1.1 -1\n",
	"apart.dimacs":  "p max 4 4\nn 1 s\nn 4 t\na 1 2 1 1\na 2 4 2\na 1 3 2\na 3 4 1 1\n",
	"bad.dimacs":    "p max 2 1\nn 1 s\nn 2 t\na 1 2 -3\n",
	"shop.json": `{"facilities": [{"id": "saw", "cost": 4, "tasks": [1]}, {"id": "mill", "cost": 10, "tasks": [1, 2]}],
		"jobs": [{"id": "posts", "revenue": 8, "tasks": [1]}, {"id": "boards", "revenue": 4, "tasks": [1, 2]}]}`,
	"tangle.json": `{"facilities": [{"id": "a", "cost": 1, "tasks": [1, 2]}, {"id": "b", "cost": 1, "tasks": [2, 3]}],
		"jobs": [{"id": "j", "revenue": 5, "tasks": [1, 3]}, {"id": "k", "revenue": 5, "tasks": ["3 "]}]}`,
	"mine.upit":  "TYPE: UPIT\nNBLOCKS: 3\nOBJECTIVE_FUNCTION:\n0 -2\n1 -1\n2 10\nEOF\n",
	"mine.prec":  "0 0\n1 0\n2 1 0\n",
	"short.prec": "0 0\n",
	"loop.prec":  "0 1 2\n1 0\n2 1 0\n",
	"grid.dat":   "5\n-9\n-1\n-1\n",
}

// generalRun runs a command line among generalFiles, and returns all that it prints and its error.
func generalRun(t *testing.T, line string) string {
	t.Helper()
	t.Chdir(t.TempDir())
	for name, text := range generalFiles {
		if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	var out strings.Builder
	root := &cobra.Command{SilenceUsage: true}
	root.AddCommand(cutCommand(), selectCommand(), pitCommand())
	root.SetOut(&out)
	root.SetErr(&out)
	root.SetArgs(strings.Fields(line))
	_ = root.Execute() // it prints the error
	return strings.Join(strings.Fields(out.String()), " ")
}

func TestModelCommands(t *testing.T) {
	for line, wants := range map[string][]string{
		"cut plain.dimacs":                      {"Minimum cut 3.5 Source side 1 and 2 Arcs cut 2→4 and 1→3"},
		"cut plain.dimacs --json":               {`{"value":3.5,"nodes":4,"arcs":4,"source_side":[1,2],`},
		"cut figure.dimacs":                     {"1 0 1/2 0.1 + 1λ 2 none 2 1/2 11/10 1.1 - 1λ none 2", "side: 2 and 1.", "2.14 guarantees an order"},
		"cut figure.dimacs --lambda 3/4 --json": {`"value":0.35,`, `"breakpoints":[0.5]`, `"order_guaranteed":true`},
		"cut figure.dimacs --to 2":              {"Error: figure.dimacs: a capacity is negative for λ above 11/10"},
		"cut apart.dimacs":                      {"do not form a chain", "arcs 1→2 (number 1) and 3→4 (number 4) prevent it"},
		"cut bad.dimacs":                        {"Error: bad.dimacs: line 4: the capacity -3 is negative"},
		"cut absent":                            {"Error: absent: "},
		"cut plain.dimacs --lambda -1":          {`invalid argument "-1"`},

		"select shop.json --json":     {`{"value":4,"lambda":1,"revenue":8,"cost":4,"facilities":["saw"],"jobs":["posts"],"model":"NF"}`},
		"select shop.json --lambda 2": {"Net return 14 = 2 × 12 revenue − 10 cost Facilities mill Jobs posts and boards"},
		"select shop.json --sweep":    {"posts From λ Revenue Cost Added Dropped", "0.5 8 4 saw and posts none 1.5 12 10 mill and boards saw"},
		"select tangle.json":          {`facilities "a" and "b" share task "2"`, "Net return 3 ", `no facility performs: "3 "`},
		"select mine.upit":            {"Error: mine.upit: line 1: broken JSON"},

		"pit mine.upit mine.prec":                    {"block,period 0,1 1, 2,1 Value 8 Dug 2 of 3 blocks"},
		"pit mine.upit mine.prec --periods 3 --json": {`{"value":8,"blocks":3,"dug":2,"dug_by_period":[2,0,0]`},
		"pit grid.dat --grid 2x1x2 --json":           {`"value":3,`},
		"pit mine.upit short.prec --json":            {"short.prec has no line for 2 blocks"},
		"pit mine.upit loop.prec":                    {"form a cycle"},
		"pit mine.upit":                              {"give a .upit file and a .prec file"},
		"pit mine.upit mine.prec -o mine.prec":       {"mine.prec is an input"},
		"pit grid.dat --grid 2x2":                    {"three sizes"},

		"pit mine.upit mine.prec --periods 3 --prices 1,2":                    {"2 prices for 3 periods"},
		"pit mine.upit mine.prec --prices 1,2 --discount-rate 0.25":           {"0,2 1, 2,2 Value 14.4 "},
		"pit mine.upit mine.prec --prices 1,2 --discount-rate 0 --stockpile":  {"block,period,processed 0,2, 1,, 2,2,2 Value 18 "},
		"pit mine.upit mine.prec --prices 2 --mining-cost 2 --json":           {`"value":20,`},
		"pit mine.upit mine.prec --periods 2 --discount-rate NaN --stockpile": {"not a number of 0 or more"},
	} {
		t.Run(line, func(t *testing.T) {
			got := generalRun(t, line)
			for _, want := range wants {
				if !strings.Contains(got, want) {
					t.Errorf("got %q, want %q", got, want)
				}
			}
		})
	}
}

func TestPitWritesItsFile(t *testing.T) {
	out := generalRun(t, "pit mine.upit mine.prec -o periods.csv")
	data, err := os.ReadFile("periods.csv")
	if err != nil || string(data) != "block,period\n0,1\n1,\n2,1\n" || !strings.HasPrefix(out, "Value 8") {
		t.Errorf("wrote %q (%v) and printed %q", data, err, out)
	}
}
