package table

import (
	"os"
	"path/filepath"
	"slices"
	"testing"
)

func TestAColumnOfIDsIsNoOutput(t *testing.T) {
	path := filepath.Join(t.TempDir(), "yields.csv")
	text := "record_id,OBJECTID,fid,curve,age,volume,solid,pulp\n1,1,1,a,10,5,3,2\n2,2,2,a,20,50,30,20\n"
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	yields, err := ReadYields(path, "")
	if err != nil {
		t.Fatal(err)
	}
	var names []string
	for _, o := range yields.Others {
		names = append(names, o.Name)
	}
	if !slices.Equal(names, []string{"solid", "pulp"}) {
		t.Errorf("the outputs are %q", names)
	}
}
