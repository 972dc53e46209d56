package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"testing"

	"greenup/internal/testkit/testenv"
)

// The cases are files as people really have them, each with the right result.
func TestInputCases(t *testing.T) {
	if testing.Short() {
		t.Skip("it builds the program")
	}
	check, python := testenv.Data(t, "cases/check"), testenv.Tool(t, "python3")
	program := filepath.Join(t.TempDir(), "greenup")
	build := exec.Command("go", "build", "-o", program, ".")
	build.Env = append(os.Environ(), "CGO_ENABLED=0")
	if out, err := build.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	out, err := exec.Command(python, check, program).CombinedOutput()
	if err != nil || !regexp.MustCompile(`[1-9]\d* passed, 0 failed`).Match(out) {
		t.Errorf("%v: %s", err, out)
	}
}
