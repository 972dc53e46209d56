package batch

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestARowOfTotalsIsNoScenario(t *testing.T) {
	const above = "name,price,flow-tolerance,notes\nBase,50.1,10%,today\nLow,42.2,25%,a slump\n"
	for _, c := range []struct {
		table, want string
		warned      bool
	}{
		{above + "Total,92.3,35%,\n", "Base Low", true},
		{above + "GRAND TOTAL:,92.3,0.35,2\n", "Base Low", true},
		{above + "Sum,,,\n", "Base Low", true},
		{above + "Total,60,,\n", "Base Low Total", false},
		{above + "Total,,,all of the estate\n", "Base Low Total", false},
		{above + "High,92.3,35%,\n", "Base Low High", false},
		{"name,price\nTotal,\n", "Total", false},
	} {
		path := filepath.Join(t.TempDir(), "table.csv")
		if err := os.WriteFile(path, []byte(c.table), 0o600); err != nil {
			t.Fatal(err)
		}
		table, err := Read(path)
		if err != nil {
			t.Fatal(err)
		}
		var names []string
		for _, row := range table.Rows {
			names = append(names, row.Name)
		}
		warned := len(table.Warnings) == 1 && strings.Contains(table.Warnings[0], "line 4")
		if got := strings.Join(names, " "); got != c.want || warned != c.warned {
			t.Errorf("%q gives %q, with the warnings %q", c.table, got, table.Warnings)
		}
	}
}
