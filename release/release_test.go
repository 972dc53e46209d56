// Package release holds the test of the promise that a program written against a release works with every
// later one. Each file in testdata lists what one release offered, a line for each exported Go name,
// command, flag and JSON key. Every line must still be true.
package release

import (
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"greenup/internal/testkit/testenv"
)

var (
	record   = flag.String("record", "", "write the list of a new release, under this name")
	checkout = flag.String("checkout", "", "the source to list, if it is not this one")
)

func TestWhatWasReleasedIsStillOffered(t *testing.T) {
	root := *checkout
	if root == "" {
		root = testenv.Root(t)
	}
	program := filepath.Join(t.TempDir(), "greenup")
	goTool(t, root, "build", "-o", program, ".")
	offered := slices.Concat(goNames(t, root), commands(t, program), jsonKeys(t, program))
	slices.Sort(offered)
	offered = slices.Compact(offered)
	if *record != "" {
		if err := os.WriteFile(filepath.Join("testdata", *record+".txt"), []byte(strings.Join(offered, "\n")+"\n"), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	lists, _ := filepath.Glob(filepath.Join("testdata", "*.txt"))
	if len(lists) == 0 {
		t.Fatal("no release is listed")
	}
	for _, list := range lists {
		for line := range strings.Lines(read(t, list)) {
			if _, found := slices.BinarySearch(offered, strings.TrimSpace(line)); !found {
				t.Errorf("%s has, and this version lacks: %s", list, line)
			}
		}
	}
}

func read(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// goTool runs the go command in a folder. The program built has no window, which adds no command.
func goTool(t *testing.T, dir string, args ...string) string {
	t.Helper()
	var problems strings.Builder
	cmd := exec.Command("go", args...)
	cmd.Dir, cmd.Env, cmd.Stderr = dir, append(os.Environ(), "CGO_ENABLED=0"), &problems
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("go %s: %v: %s", args[0], err, problems.String())
	}
	return string(out)
}
