package main

import (
	"os/exec"
	"slices"
	"strings"
	"testing"
)

func under(path string, roots ...string) bool {
	return slices.ContainsFunc(roots, func(root string) bool { return strings.HasPrefix(path+"/", root+"/") })
}

func TestImportsPointOneWay(t *testing.T) {
	out, err := exec.Command("go", "list", "-f", `{{.ImportPath}} {{join .Deps " "}}`, "./...").Output()
	if err != nil || len(out) == 0 {
		t.Fatalf("go list: %v", err)
	}
	forbidden := map[string][]string{
		"greenup/solve":        {"greenup/app", "greenup/canvas", "greenup/geo", "greenup/internal/geo"},
		"greenup/internal/geo": {"greenup/app", "greenup/canvas", "greenup/solve"},
		"greenup/geo":          {"greenup/app", "greenup/canvas", "greenup/solve"},
		"greenup/canvas":       {"greenup/app", "greenup/solve"},
	}
	withFyne := []string{
		"greenup", "greenup/app", "greenup/app/internal/ui", "greenup/app/internal/learn",
		"greenup/app/internal/kit", "greenup/app/internal/kit/kittest", "greenup/canvas/mapview",
	}
	for line := range strings.Lines(string(out)) {
		fields := strings.Fields(line)
		for _, dependency := range fields[1:] {
			for root, others := range forbidden {
				if under(fields[0], root) && under(dependency, others...) {
					t.Errorf("%s depends on %s", fields[0], dependency)
				}
			}
			if dependency == "fyne.io/fyne/v2" && !slices.Contains(withFyne, fields[0]) {
				t.Errorf("%s depends on Fyne", fields[0])
			}
		}
	}
}
