// Package release holds the tests of two promises: a program written against a release works with every later one,
// and so does a file saved by it.
//
// testdata/NAME.txt lists what a release offered, a line for each exported Go name, command, flag and JSON key.
// Every line must still be true. The folder testdata/NAME holds files that it saved, with the figures that it gave
// them. Each must still open to those figures. docs/releasing.md tells how to add both.
package release

import (
	"errors"
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"greenup/internal/testkit/testenv"
)

var record = flag.String("record", "", "write the list and the saved files of a new release, under this name")

func TestWhatWasReleasedIsStillOffered(t *testing.T) {
	root := testenv.Root(t)
	program := filepath.Join(t.TempDir(), "greenup")
	goTool(t, root, "build", "-o", program, ".")
	dir := copyOf(t, filepath.Join("testdata", "inputs"))
	offered := slices.Concat(goNames(t, root), commands(t, program), jsonKeys(t, program, dir))
	slices.Sort(offered)
	offered = slices.Compact(offered)
	if *record != "" {
		write(t, filepath.Join("testdata", *record+".txt"), strings.Join(offered, "\n")+"\n")
		keepSaved(t, program, dir, filepath.Join("testdata", *record))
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
		openSaved(t, program, strings.TrimSuffix(list, ".txt"))
	}
}

// copyOf copies a folder, so that commands may write in it.
func copyOf(t *testing.T, folder string) string {
	t.Helper()
	dir := t.TempDir()
	if err := os.CopyFS(dir, os.DirFS(folder)); err != nil {
		t.Fatal(err)
	}
	return dir
}

func write(t *testing.T, path, text string) {
	t.Helper()
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o750), os.WriteFile(path, []byte(text), 0o600)); err != nil {
		t.Fatal(err)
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
