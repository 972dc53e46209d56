package pit

import (
	"os"
	"slices"
	"strings"
	"testing"

	"greenup/internal/testkit/testenv"
)

func TestReferencePits(t *testing.T) {
	for _, c := range []struct {
		name            string
		nx, ny, nz, dug int
		value           float64
	}{{"sim2d76", 75, 1, 40, 945, 295_932}, {"bauxitemed", 120, 120, 26, 77_677, 25_697_179}} {
		data, err := os.ReadFile(testenv.Data(t, "data/pit/"+c.name+".dat"))
		if err != nil {
			t.Fatal(err)
		}
		values, above, err := ReadGrid(strings.NewReader(string(data)), c.nx, c.ny, c.nz)
		if err != nil {
			t.Fatal(err)
		}
		m := Ultimate(values, above)
		plan := mustSolve(t, m)
		m.Above, m.Grid = nil, Grid{c.nx, c.ny, c.nz}
		if same, err := Solve(m); err != nil || !slices.Equal(same.Dug, plan.Dug) {
			t.Errorf("%s: the grid and its lists give different pits (%v)", c.name, err)
		}
		if dug := len(slices.DeleteFunc(plan.Dug, func(p int) bool { return p == Never })); plan.Value != c.value || dug != c.dug {
			t.Errorf("%s: %v in %d blocks, want %v in %d", c.name, plan.Value, dug, c.value, c.dug)
		}
	}
}

const (
	heading    = "% a note\nNAME: small\nTYPE: UPIT\nNBLOCKS: 3\nOBJECTIVE_FUNCTION:\n"
	smallUpit  = heading + "0 -1.5\n2 4e0 % ore\n1\t-2\nEOF\n"
	smallAbove = "0 0\n1 0\n2 2 0 1\n"
)

func solveText(upit, prec string) (Plan, error) {
	values, err := ReadValues(strings.NewReader(upit))
	if err != nil {
		return Plan{}, err
	}
	above, err := ReadPrecedence(strings.NewReader(prec), len(values))
	if err != nil {
		return Plan{}, err
	}
	return Solve(Ultimate(values, above))
}

func TestReadMineLib(t *testing.T) {
	if plan, err := solveText(smallUpit, smallAbove); err != nil || plan.Value != 0.5 {
		t.Errorf("got %+v, %v", plan, err)
	}
}

var malformed = [][3]string{
	{"", "", "not a MineLib .upit file"},
	{smallAbove, "", `line 1: expected a heading`},
	{"TYPE: CPIT", "", "only UPIT"},
	{"NBLOCKS: 50000000\nOBJECTIVE_FUNCTION:\n0 1", "", "but 1 blocks have values"},
	{"OBJECTIVE_FUNCTION:\n0 1", "", "cut short"},
	{"OBJECTIVE_FUNCTION:\n1 1\nEOF", "", "numbered from 0"},
	{heading + "3 1", "", `line 6: the block is "3"`},
	{heading + "0 1\n0 1\n1 1", "", "block 0 has two values"},
	{heading + "0 1,5", "", "not a number"},
	{heading + "0 1e300", "", "would overflow"},
	{smallUpit + "0 1", "", "more after EOF"},
	{smallUpit, "2 999999999 0", "but 1 predecessors follow"},
	{smallUpit, "2 1 3", `line 1: a predecessor is "3"`},
	{smallUpit, "2 0\n2 0", "line 2: block 2 has a second line"},
	{smallUpit, "% empty", "no block has a line"},
	{smallUpit, "2", `expected "BLOCK COUNT`},
	{smallUpit, "0 1 2\n2 1 0", "cycle"},
}

func TestReadersNameTheFault(t *testing.T) {
	for _, c := range malformed {
		if _, err := solveText(c[0], c[1]); err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("%q, %q: got %v, want %q", c[0], c[1], err, c[2])
		}
	}
	if _, _, err := ReadGrid(strings.NewReader("1\n2\n"), 3, 1, 1); err == nil || !strings.Contains(err.Error(), "there are 2 values") {
		t.Errorf("a short grid gave %v", err)
	}
}

func FuzzReadMineLib(f *testing.F) {
	f.Add(smallUpit, smallAbove)
	for _, c := range malformed {
		f.Add(c[0], c[1])
	}
	f.Fuzz(func(t *testing.T, upit, prec string) {
		if plan, err := solveText(upit, prec); err == nil && !(plan.Value >= 0) {
			t.Fatalf("digging nothing is worth more than %v", plan.Value)
		}
	})
}
