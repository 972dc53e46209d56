// Package testenv finds what tests need from outside the project: reference
// data and the programs used as judges. What is missing skips the test, or
// fails it under CI=true.
package testenv

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

// Data returns the path of a reference file, such as "bench/watershed-40.geojson",
// in the folder GREENUP_TESTDATA. That is ../shared by default, and a relative
// one is taken from the project's root.
func Data(tb testing.TB, name string) string {
	tb.Helper()
	dir := os.Getenv("GREENUP_TESTDATA")
	if dir == "" {
		dir = filepath.Join("..", "shared")
	}
	if !filepath.IsAbs(dir) {
		dir = filepath.Join(Root(tb), dir)
	}
	path := filepath.Join(dir, filepath.FromSlash(name))
	if _, err := os.Stat(path); err != nil {
		missing(tb, "reference data is absent (set GREENUP_TESTDATA): "+err.Error())
	}
	return path
}

// Tool returns the path of an outside program, such as ogrinfo.
func Tool(tb testing.TB, name string) string {
	tb.Helper()
	path, err := exec.LookPath(name)
	if err != nil {
		missing(tb, name+" is not installed; make test installs it")
	}
	return path
}

// Root returns the folder that holds go.mod.
func Root(tb testing.TB) string {
	tb.Helper()
	if root == "" {
		tb.Fatal("the test was not started inside the project")
	}
	return root
}

// root is found before any test can change the working folder.
var root = func() string {
	dir, err := os.Getwd()
	for err == nil && dir != filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return dir
		}
		dir = filepath.Dir(dir)
	}
	return ""
}()

func missing(tb testing.TB, what string) {
	tb.Helper()
	if os.Getenv("CI") == "true" {
		tb.Fatal(what)
	}
	tb.Skip(what)
}

// GDALPython returns a Python that has GDAL's module, which need not be the first on the path.
func GDALPython(tb testing.TB) string {
	tb.Helper()
	for _, python := range []string{"/usr/bin/python3", "python3"} {
		if exec.Command(python, "-c", "import osgeo").Run() == nil {
			return python
		}
	}
	missing(tb, "python3-gdal is not installed; make test installs it")
	return ""
}
